"""The cost model: what each part of the search counts as, in units of work. A unit is about a nanosecond of one core.

Work is counted and not timed, so that a seed gives one answer on any machine. The figures were fitted to timings.
They decide how effort is shared, and never whether an answer is right. Changing one changes seeded results.
"""

import time

from ...graphs.graph import Graph

PER_SECOND = 1e9
LONGEST_CALL = 300_000_000  # No kernel runs longer, so a run can be cancelled within a third of a second.
PER_FLOW_STEP = 6

_GRID_SIZE, _GRID_WORK = 11_535, 5.6e9  # The power grid's nodes plus edges, and about five seconds on two cores.
_CACHE_NODES = 200_000  # Above this a pass misses the processor's cache, and each entry costs more.
_PYTHON_PER_PASS = 40_000
_PASSES_TO_JUDGE, _PASSES_TO_GROW_TREES = 5, 3


def default_work(graph: Graph) -> float:
    """Nearly in proportion to size below the power grid's, and growing slowly above it."""
    ratio = (graph.size + graph.edge_count) / _GRID_SIZE
    return float(_GRID_WORK * min(ratio**0.8, ratio**0.4))


def one_pass(graph: Graph) -> int:
    return _PYTHON_PER_PASS + (12 if graph.size < _CACHE_NODES else 30) * (graph.size + len(graph.indices))


def judging(graph: Graph) -> int:
    """Scoring an order exactly. Dropping its needless nodes costs the same."""
    return _PASSES_TO_JUDGE * one_pass(graph)


def growing_trees(graph: Graph) -> int:
    """Turning an order into its tree, and cutting out a piece or setting up a stage."""
    return _PASSES_TO_GROW_TREES * one_pass(graph)


def reinsertion(graph: Graph, *, long: bool) -> int:
    """In a long order, nodes go through the queue several times."""
    return one_pass(graph) * (20 if long else 5)


def polishing(degrees: float, length: int, width: int, tries: int) -> int:
    """Each try walks its window. `degrees` is the order's sum of them, and contraction caps a node's links."""
    links = min(degrees / max(length, 1), 12)
    return int(length * tries * min(width, length) * (5 + 3 * links))


def annealing_move(graph: Graph, links: float, *, counting: bool) -> float:
    """A move looks at its node's links, up to an early exit. Slots and cache misses add to that."""
    return (80 + 4 * min(links, 40)) * (1 if counting else 1.15) * min(1 + graph.size / 60_000, 4)


def merging(graph: Graph) -> int:
    return 300_000 + 60 * (graph.size + len(graph.indices))


def partition_move(graph: Graph, *, counting: bool) -> float:
    """A move looks at all of its node's links, and in a tree at their slots too."""
    return (45 + 8 * len(graph.indices) / graph.size) * (1 if counting else 1.4) * min(1 + graph.size / 100_000, 3)


def linkage(graph: Graph, removed: int) -> int:
    return 100_000 + 2 * one_pass(graph) + 1_000 * removed


def cutting(piece: Graph, flow_steps: int, tries: int) -> int:
    """The flow, the breadth-first searches and copies around it, and the Python for each try."""
    return PER_FLOW_STEP * flow_steps + 60 * len(piece.indices) + 100_000 * (2 + tries)


def cutting_by_levels(piece: Graph, flowed_entries: int) -> int:
    """Merging and masking at every level, the flows, and the Python for some twenty of them."""
    return 150 * (piece.size + len(piece.indices)) + 250 * flowed_entries + 15_000_000


def cheapening(piece: Graph) -> int:
    """One of SciPy's flows."""
    return 1_500_000 + 200 * len(piece.indices)


def belief_round(graph: Graph) -> int:
    return 200_000 + 110 * len(graph.indices)


def swap(graph: Graph) -> int:
    """One exchange, measured by a search of the whole graph."""
    return 5 * (graph.size + len(graph.indices))


def swapping(graph: Graph, tries: int) -> int:
    return tries * swap(graph) + 50_000


def seconds_to_finish(graph: Graph, deadline: float) -> float:
    """What to keep back from a deadline: a few passes after the last round, and one kernel that overruns it."""
    return 0.05 + 8e-7 * (graph.size + graph.edge_count) + min(0.02 * deadline, 0.4)


def seconds_to_search(graph: Graph, deadline: float | None, began: float) -> float | None:
    if not deadline:
        return None
    return max(deadline - (time.monotonic() - began) - seconds_to_finish(graph, deadline), 1e-9)
