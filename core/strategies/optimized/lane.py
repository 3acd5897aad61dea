"""One line of search: pick a piece of the current order, rebuild it, and keep it if it is no worse."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...kernels.arrays import Ints, frozen, node_array
from ..task import Task
from . import costs, operators
from .effort import Effort
from .goals import Answer, judge
from .problem import LONG_ORDER, Problem, Span, followed_by, is_long
from .swaps import swap_nodes
from .tree import RemovalTree

_WELL_MIXED = 0.6  # Separators that cost more than this share of the degree order have not found any structure.
_TOO_LONG_TO_MELT = 30 * LONG_ORDER  # Annealing cannot settle this many nodes, so it must start from a better set.
_PIECES_AN_AIM = 4  # A new limit makes the problem be folded again.
_FIRST_REACH = 0.3  # How far below the best size "smallest" may aim at first. It aims closer as the effort runs out.
_CURVE_AIM = 0.9  # Of the size that the budget reaches. Removals beyond the budget do not count.
_NEAR_MISS = 3  # For "smallest", a set that needs fewer extra removals than this may still do better in the budget.
_WHOLE_GRAPH_CHANCE = 0.35  # The first cuts weigh most, and no piece holds them.
_CAME_APART = 0.9  # A piece that is this much of its parent is the same problem again.


class Lane:
    def __init__(
        self,
        task: Task,
        number: int,
        effort: Effort,
        best: Answer,
        *,
        fallback: Ints,
        in_large_mesh: bool,
        guide: "Lane | None" = None,
    ) -> None:
        """`fallback` is an order that reaches the task's limit, used to finish one that stops short of it.

        With a `guide`, the lane carries on from `best` as that lane does, and builds no first answer of its own.
        """
        self.effort, self.best = effort, best
        self._task, self._fallback = task, fallback
        self._rng = np.random.default_rng([task.seed, number])
        self._problem = Problem(
            task.graph, task.real, task.protected, task.limit, task.goal != "curve", self._rng, effort, in_large_mesh,
            task.costs.prices if task.costs.given else None,
        )  # fmt: skip
        self._current = best.order
        self._operators: list[operators.Operator] = (
            list(guide._operators) if guide else operators.for_goal(task.goal, of_links=task.of_links)
        )
        self.started = guide is not None
        self._spent, self._wins = np.zeros(len(self._operators)), np.zeros(len(self._operators))
        self._adopted = False
        self._steps = self._search()

    def advance(self, until: float) -> None:
        while self.effort.used < until:
            self.effort.spend(next(self._steps))

    def adopt(self, answer: Answer) -> None:
        self.best, self._current, self._adopted = answer, answer.order, True

    def _offer(self, order: Ints) -> Iterator[int]:
        answer = judge(self._task, order, self._fallback)
        if answer.score < self.best.score:
            self.best = answer
        yield costs.judging(self._task.graph)

    def _start(self) -> Iterator[int]:
        self._aim()
        whole = self._problem
        by_cuts = yield from operators.from_separators(whole)
        if len(by_cuts):
            yield from self._offer(by_cuts)
        # Degree order is a poor attack on anything with good separators, so it needs no tidying to tell.
        if not len(by_cuts) or whole.cost(whole.tree(by_cuts)) > _WELL_MIXED * whole.cost(whole.tree(self._fallback)):
            yield from self._start_in_a_well_mixed_network()
        self._current, self.started = self.best.order, True

    def _search(self) -> Iterator[int]:
        if not self.started:
            yield from self._start()
        while True:
            self._aim()
            for _ in range(_PIECES_AN_AIM):
                yield from self._improve_a_piece()
            if self._task.goal == "smallest":
                self._current = self.best.order
            if self._task.goal == "smallest" and not self._task.of_links and not self._problem.is_priced:
                swapped, work = swap_nodes(self._task, self.best.order, self._problem.effort.left, self._rng)
                yield work
                yield from self._offer(swapped)

    def _start_in_a_well_mixed_network(self) -> Iterator[int]:
        whole = self._problem
        if not whole.of_links and (whole.counting or len(self._fallback) > _TOO_LONG_TO_MELT):
            yield from self._offer((yield from operators.from_decycling(whole)))
        else:
            self._operators.sort(key=lambda operator: operator is not operators.melt)
            yield from self._offer((yield from operators.from_degrees(whole)))
        if whole.is_priced and not whole.of_links:
            yield from self._offer((yield from operators.from_cheapest(whole)))

    def _aim(self) -> None:
        """With a budget, there is no point in a limit far below what the budget can reach."""
        task, reached = self._task, self.best.largest
        if task.goal == "smallest":
            farthest = 2 + _FIRST_REACH * reached * (1 - min(self.effort.used, 1)) ** 2
            limit = reached - int(self._problem.draw(Span(1, farthest)))
        else:
            limit = int(_CURVE_AIM * reached) if task.goal == "curve" else 0
        limit = max(limit, task.limit)
        if limit != self._problem.limit:
            self._problem = replace(self._problem, limit=limit)

    def _improve_a_piece(self) -> Iterator[int]:
        whole, self._adopted = self._problem, False
        tree = whole.tree(followed_by(self._current, self._fallback))
        slot = self._pick_slot(tree)
        part, members, order = whole, np.arange(whole.graph.size), tree.nodes
        if slot:
            members = np.flatnonzero((tree.home >= slot) & (tree.home < tree.end[slot]))
            real = int(np.searchsorted(members, whole.real))
            part = replace(
                whole, graph=whole.graph.induced(members), real=real, protected=frozen(whole.protected[members]),
                given_prices=whole.prices[members] if whole.is_priced else None,
            )  # fmt: skip
            order = node_array(np.searchsorted(members, tree.nodes[slot - 1 : tree.end[slot] - 1]))
        yield costs.growing_trees(whole.graph)
        if not len(order):
            return
        # Each operator gets work in proportion to how often it has helped.
        choice = int(np.argmin(self._spent / (1 + self._wins)))
        before = self.effort.spent
        rebuilt = part.tree((yield from self._operators[choice](part, order)))
        gain = part.cost(part.tree(order)) - part.cost(rebuilt)
        self._spent[choice] += self.effort.spent - before
        if gain > 0:
            self._wins[choice] += 1
        if gain >= 0 or (self._task.goal == "smallest" and gain > -_NEAR_MISS * part.usual_price(order)):
            head, tail = (tree.nodes[: slot - 1], tree.nodes[tree.end[slot] - 1 :]) if slot else (order[:0], order[:0])
            result = node_array(np.concatenate([head, members[rebuilt.nodes], tail]))
            yield from self._offer(result)
            if gain >= 0 and not self._adopted:
                self._current = result

    def _pick_slot(self, tree: RemovalTree) -> int:
        """The whole graph, or the first removal in a piece that has just come apart, by its share of the cost."""
        slots = np.arange(1, len(tree.size))
        slot_costs = tree.price.astype(float) * (1 if self._problem.counting else tree.size)
        sums = np.append(0, np.cumsum(slot_costs))
        weights = (sums[tree.end[1:]] - sums[slots]) * (tree.size[1:] < _CAME_APART * tree.size[tree.parent[1:]])
        first_and_only = is_long(slots) and not self._spent.any()
        if self._rng.random() < _WHOLE_GRAPH_CHANCE or not weights.any() or first_and_only:
            return 0
        return int(self._rng.choice(slots, p=weights / weights.sum()))
