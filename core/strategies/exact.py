"""The paper's problem solved by trying every set: the smallest largest component, then the fewest edges in it."""

import math
from collections.abc import Iterator

import numpy as np

from ..errors import WeaklinkError
from ..graphs.graph import Graph
from ..kernels.arrays import Ints, node_array
from ..kernels.compiled import kernel
from ..kernels.primitives import Labelling, worst_component
from ..kernels.state import Scalars, work_arrays
from .steps.every_set import Best, EverySet
from .task import Move, Strategy, Task

MOST_WORK = 2_000_000_000
_WORK_PER_CALL = 20_000_000


class _Largest(Scalars):
    nodes: int
    edge_ends: int = 0


def work(task: Task, count: int, *, every_size: bool = False) -> int:
    """The steps that it takes to try every set of `count` nodes, or at least far too many."""
    removable = int((~task.protected).sum())
    sets = math.comb(removable, max(min(count, removable - count, 40), 0))
    if every_size or task.costs.given:  # Then every smaller set is tried too.
        sets = sum(math.comb(removable, fewer) for fewer in range(min(count, 40) + 1))
    return sets * (task.graph.size + 2 * task.graph.edge_count)


def try_affordable_sets(task: Task, limit: int, *, by_pairs: bool) -> Iterator[Move]:
    """The cheapest set that meets the limit, or else the one that leaves least for the funds."""
    sets, spent = EverySet(task.graph, task.real, task.protected, task.costs, limit, by_pairs=by_pairs), 0
    for step in sets.deepening(task.funds):
        if isinstance(step, Best):
            best = step
        else:
            spent += step
        if spent > MOST_WORK:
            raise WeaklinkError(
                "An exact search would have to try too many sets. Set a smaller budget or use another strategy."
            )
        yield Move()
    yield Move(best.items)


def try_every_set(task: Task) -> Iterator[Move]:
    """The best set of `budget` nodes or, without a budget, the best of the smallest sets that meet the target."""
    if task.costs.given:
        yield from try_affordable_sets(task, task.limit, by_pairs=False)
        return
    graph = task.graph
    removable = node_array(np.flatnonzero(~task.protected))
    cost = graph.size + 2 * graph.edge_count
    counts = [task.budget] if task.budget < len(removable) else range(1, len(removable) + 1)
    allowance = MOST_WORK if len(counts) == 1 else MOST_WORK // 4
    for count in counts:
        allowance -= work(task, count)
        if allowance < 0:
            raise WeaklinkError(
                f"An exact search would try every set of {count:,} among {len(removable):,} nodes, which is too many. "
                "Set a smaller budget or use another strategy."
            )
        places, removed, best = node_array([np.arange(count)] * 3)
        least, arrays = _Largest(nodes=graph.size + 1), work_arrays(Labelling, graph.size)
        while _search(graph, removable, places, removed, best, least, arrays, _WORK_PER_CALL // cost + 1):
            yield Move()
        if least.nodes <= task.limit:
            break
    yield Move(best)


@kernel
def _search(
    graph: Graph, removable: Ints, places: Ints, removed: Ints, best: Ints, least: _Largest, work: Labelling, tries: int
) -> bool:
    """Try the next sets of `places` in `removable`, in lexicographic order. Returns whether any are left."""
    count = len(places)
    for _ in range(tries):
        for slot in range(count):
            removed[slot] = removable[places[slot]]
        worst = worst_component(graph, removed, least.nodes, work)
        if worst < (least.nodes, least.edge_ends):
            least.nodes, least.edge_ends = worst
            for slot in range(count):
                best[slot] = removed[slot]
        slot = count - 1
        while slot >= 0 and places[slot] == len(removable) - count + slot:
            slot -= 1
        if slot < 0:
            return False
        places[slot] += 1
        for later in range(slot + 1, count):
            places[later] = places[later - 1] + 1
    return True


STRATEGY = Strategy(
    title="Exact",
    summary="Tries every set within the budget: the true optimum, for small networks only.",
    reason="belongs to the best possible set",
    moves=lambda task: task.aim.exact(task),
    aims=True,
)
