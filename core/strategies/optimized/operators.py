"""Ways to make an order, or to make a better one from it. Each yields the work that it does."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Ints, Mask, node_array
from ...graph import Graph
from ...pieces import Pieces
from ..degree import degree_order
from ..reinsertion import reverse_greedy, without_needless
from ..tree_breaking import break_trees
from .anneal import Folded, anneal_order, anneal_set, fold_leaves
from .decycling import decycle
from .effort import Effort, Search
from .polish import polish
from .separators import separator
from .tree import Tree, grow_tree

_LONGEST_CALL = 300_000_000
_WHOLE_WINDOW = 80
LONG_ORDER = 1500


@dataclass(frozen=True)
class Problem:
    """Bring a graph within `limit`, with the least area or, if `counting`, the fewest removals."""

    graph: Graph
    protected: Mask
    limit: int
    counting: bool
    rng: np.random.Generator
    effort: Effort

    @cached_property
    def folded(self) -> Folded:
        return fold_leaves(self.graph, self.protected)

    @property
    def pass_work(self) -> int:
        """Of one pass over the graph, with the Python around it."""
        return 40_000 + (12 if self.graph.size < 200_000 else 30) * (self.graph.size + len(self.graph.indices))

    def tree(self, order: Ints) -> Tree:
        return grow_tree(self.graph, order, self.limit)

    def cost(self, tree: Tree) -> int:
        return len(tree.nodes) if self.counting else tree.cost

    def log_uniform(self, low: float, high: float) -> float:
        return float(np.exp(self.rng.uniform(np.log(low), np.log(high))))


def followed_by(first: Ints, then: Ints) -> Ints:
    return node_array(np.concatenate([first, then[~np.isin(then, first)]]))


def tidy(problem: Problem, order: Ints) -> Search:
    """Drop what is needless and put the rest in a good order."""
    graph, limit = problem.graph, problem.limit
    given = problem.tree(order).nodes
    greedy_work = problem.pass_work * (5 if len(given) <= LONG_ORDER else 20)
    if len(given) > LONG_ORDER and greedy_work > problem.effort.left / 5:  # A huge graph, and little time.
        yield 5 * problem.pass_work
        return without_needless(graph, given, limit)
    greedy, loads = reverse_greedy(graph, given, limit)
    yield greedy_work
    if problem.counting:
        return greedy
    trees = [problem.tree(without_needless(graph, given, limit)), problem.tree(greedy)]
    # Carrying each node's earlier loads lets nodes that only pay together move together (Greedy++, Boob et al. 2020).
    for _ in range(3 if len(greedy) > _WHOLE_WINDOW and greedy_work < problem.effort.left / 25 else 0):
        again, more = reverse_greedy(graph, greedy, limit, loads)
        trees.append(problem.tree(again))
        loads = loads + more
        yield greedy_work
    best = min(trees, key=problem.cost).nodes
    width, tries = (_WHOLE_WINDOW, 25) if len(best) <= _WHOLE_WINDOW else (32, 8)
    links = min(float(graph.degrees[best].sum()) / max(len(best), 1), 12)
    work = int(len(best) * tries * min(width, len(best)) * (5 + 3 * links))
    if work < min(_LONGEST_CALL, problem.effort.left / 30):
        best = polish(graph, best, limit, width, tries, problem.rng)
        yield work
    yield 5 * problem.pass_work
    return best


def anneal(problem: Problem, order: Ints, sweeps: float, heat: float) -> Search:
    """Cool from `heat`, in stages. The tree's sizes go stale as nodes move, so it is grown again for each."""
    folded, effort, rng = problem.folded, problem.effort, problem.rng
    links = float(folded.graph.degrees[folded.host[order]].sum()) / max(len(order), 1)
    per_move = (80 + 4 * min(links, 40)) * (1 if problem.counting else 1.15) * min(1 + folded.graph.size / 60_000, 4)
    work = min(sweeps * len(order) * per_move, 0.8 * effort.left)
    stage_work = min(
        max(work / (2 if problem.counting else 16), 6 * problem.pass_work), max(_LONGEST_CALL, 2 * problem.pass_work)
    )
    last_heat = 0.09 if problem.counting else 0.04
    began, spent, done = effort.used, 0.0, 0.0
    while done < 1 and len(order):
        spent += stage_work
        # Against a deadline, the schedule also keeps up with the clock.
        reached = min(max(spent / max(work, 1), (effort.used - began) / max(0.85 * (1 - began), 1e-9)), 1.0)
        heats = heat * (last_heat / heat) ** done, heat * (last_heat / heat) ** reached
        moves = int(stage_work / per_move)
        if problem.counting:
            order = anneal_set(folded, order, problem.limit, moves, heats, rng)
        else:
            order = anneal_order(folded, problem.tree(order), problem.limit, moves, heats, rng)
        done = reached
        yield int(stage_work) + 3 * problem.pass_work
        if not problem.counting and done < 1 and rng.random() < 0.3 and 100 * problem.pass_work < work:
            order = yield from tidy(problem, order)
    return (yield from tidy(problem, order))


def _dissect(problem: Problem, most_cuts: int) -> Search:
    """Separators for the largest piece, again and again, for as long as there are small ones."""
    pieces, cuts = Pieces(problem.graph), [node_array()]
    chips = 0
    while pieces.largest_size > max(problem.limit, problem.graph.size // 300) and len(cuts) <= most_cuts:
        piece = pieces.largest()
        work = min(_LONGEST_CALL, problem.effort.left * len(piece.nodes) / problem.graph.size / 40)
        tries = int(problem.rng.integers(1, 5)) if len(piece.nodes) < 100_000 else 1
        cut, steps = separator(piece.graph, problem.protected[piece.nodes], tries, int(work / 6), problem.rng)
        yield 6 * steps + 60 * len(piece.graph.indices) + 100_000 * (2 + tries)
        if not len(cut) or len(cut) > 2 + len(piece.nodes) / 12:
            break
        cuts.append(piece.nodes[cut])
        pieces.remove(piece, cut)
        # In a well-mixed network the best cuts only chip at the edges, and annealing does that faster.
        chips += piece.graph.components(piece.graph.all_but(cut))[1].max() > 0.95 * len(piece.nodes)
        if chips > 2 + len(cuts) / 2:
            break
    return node_array(np.concatenate(cuts))


def finished_by_degree(problem: Problem, first: Ints) -> Ints:
    return node_array(np.concatenate([first, degree_order(problem.graph.without(first), problem.protected)]))


def settle(problem: Problem, order: Ints, sweeps: float | None = None) -> Search:
    order = yield from tidy(problem, order)
    return (yield from anneal(problem, order, sweeps or problem.log_uniform(20, 300), 0.2))


def from_degrees(problem: Problem) -> Search:
    return (yield from tidy(problem, finished_by_degree(problem, node_array())))


def from_separators(problem: Problem) -> Search:
    """Empty if there are no separators worth the name."""
    cuts = yield from _dissect(problem, 1000)
    graph = problem.graph
    if graph.components(graph.all_but(cuts))[1].max() > 0.9 * graph.components()[1].max():
        return node_array()
    return (yield from tidy(problem, finished_by_degree(problem, cuts)))


def from_decycling(problem: Problem) -> Search:
    rounds = int(np.clip(problem.effort.left / 5 / (110 * len(problem.graph.indices) + 200_000), 8, 400))
    removed = yield from decycle(problem.graph, problem.protected, rounds, problem.rng)
    smaller = int(problem.limit * problem.log_uniform(0.15, 1))
    return (yield from tidy(problem, break_trees(problem.graph, removed, problem.protected, max(smaller, 1))))


def _sweeps(problem: Problem, order: Ints, least: int, most: int) -> float:
    """With a long order there is time for one run only, so it had better be a slow one."""
    return 20_000 if len(order) > LONG_ORDER else problem.log_uniform(least, most)


def warm(problem: Problem, order: Ints) -> Search:
    """Slides the cuts into place."""
    heat = problem.log_uniform(0.1, 0.25 if len(order) > LONG_ORDER else 0.6)
    return (yield from anneal(problem, order, _sweeps(problem, order, 100, 3000), heat))


def melt(problem: Problem, order: Ints) -> Search:
    """Hot enough to move whole communities across a cut, which takes more heat the denser they are."""
    degree = len(problem.folded.graph.indices) / problem.folded.graph.size
    span = (degree / 12, degree / 6) if len(order) > LONG_ORDER else (0.4, max(1.5, degree))
    heat = problem.log_uniform(*span) / (2 if problem.counting else 1)
    return (yield from anneal(problem, order, _sweeps(problem, order, 500, 8000), heat))


def recut(problem: Problem, order: Ints) -> Search:
    """New separators first, then what is still needed of the old order."""
    cuts = yield from _dissect(problem, int(problem.rng.integers(1, 4)))
    return (yield from settle(problem, followed_by(cuts, order))) if len(cuts) else order


def redissect(problem: Problem, order: Ints) -> Search:
    cuts = yield from _dissect(problem, 1000)
    return (yield from settle(problem, finished_by_degree(problem, cuts))) if len(cuts) else order


def redecycle(problem: Problem, order: Ints) -> Search:
    fresh = yield from from_decycling(problem)
    return (yield from anneal(problem, fresh, problem.log_uniform(300, 3000), 0.15))


Operator = Callable[[Problem, Ints], Search]
