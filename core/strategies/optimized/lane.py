"""One line of search: pick a piece of the current order, rebuild it, and keep it if it is no worse."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...arrays import Ints, frozen, node_array
from ...task import Task
from . import operators
from .effort import Effort
from .goals import Answer, judge
from .operators import Operator, Problem, followed_by
from .swaps import swap_nodes
from .tree import Tree


class Lane:
    def __init__(
        self, task: Task, number: int, effort: Effort, best: Answer, *, fallback: Ints, guide: "Lane | None" = None
    ) -> None:
        """`fallback` is an order that reaches the task's limit, used to finish one that stops short of it.

        With a `guide`, the lane carries on from `best` as that lane does, and builds no first answer of its own.
        """
        self.effort, self.best = effort, best
        self._task, self._fallback = task, fallback
        self._rng = np.random.default_rng([task.seed, number])
        self._problem = Problem(task.graph, task.protected, task.limit, task.goal != "curve", self._rng, effort)
        self._current = best.order
        self._operators: list[Operator] = [operators.warm, operators.melt, operators.recut, operators.redissect]
        self._operators += [operators.redecycle] if task.goal != "curve" else []
        self._operators = list(guide._operators) if guide else self._operators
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
        yield 5 * self._problem.pass_work

    def _start(self) -> Iterator[int]:
        self._aim()
        whole = self._problem
        by_cuts = yield from operators.from_separators(whole)
        if len(by_cuts):
            yield from self._offer(by_cuts)
        # Degree order is a poor attack on anything with good separators, so it needs no tidying to tell.
        if not len(by_cuts) or whole.cost(whole.tree(by_cuts)) > 0.6 * whole.cost(whole.tree(self._fallback)):
            yield from self._start_in_a_well_mixed_network()
        self._current, self.started = self.best.order, True

    def _search(self) -> Iterator[int]:
        if not self.started:
            yield from self._start()
        while True:
            self._aim()
            for _ in range(4):
                yield from self._improve_a_piece()
            if self._task.goal == "smallest":
                self._current = self.best.order
                swapped, work = swap_nodes(self._task, self.best.order, self._problem.effort.left, self._rng)
                yield work
                yield from self._offer(swapped)

    def _start_in_a_well_mixed_network(self) -> Iterator[int]:
        whole = self._problem
        # Annealing cannot settle this many nodes in the time, so it has to start from the better set.
        if whole.counting or len(self._fallback) > 30 * operators.LONG_ORDER:
            yield from self._offer((yield from operators.from_decycling(whole)))
        else:
            self._operators[:2] = operators.melt, operators.warm
            yield from self._offer((yield from operators.from_degrees(whole)))

    def _aim(self) -> None:
        """With a budget, there is no point in a limit far below what the budget can reach."""
        task, reached = self._task, self.best.largest
        if task.goal == "smallest":
            limit = reached - int(self._problem.log_uniform(1, 2 + 0.3 * reached * (1 - min(self.effort.used, 1)) ** 2))
        else:
            limit = int(0.9 * reached) if task.goal == "curve" else 0
        if (limit := max(limit, task.limit)) != self._problem.limit:
            self._problem = replace(self._problem, limit=limit)

    def _improve_a_piece(self) -> Iterator[int]:
        whole, self._adopted = self._problem, False
        tree = whole.tree(followed_by(self._current, self._fallback))
        slot = self._pick_slot(tree)
        part, members, order = whole, np.arange(whole.graph.size), tree.nodes
        if slot:
            members = np.flatnonzero((tree.home >= slot) & (tree.home < tree.end[slot]))
            part = replace(whole, graph=whole.graph.induced(members), protected=frozen(whole.protected[members]))
            order = node_array(np.searchsorted(members, tree.nodes[slot - 1 : tree.end[slot] - 1]))
        yield 3 * whole.pass_work
        if not len(order):
            return
        # Each operator gets work in proportion to how often it has helped.
        choice = int(np.argmin(self._spent / (1 + self._wins)))
        before = self.effort.spent
        rebuilt = part.tree((yield from self._operators[choice](part, order)))
        gain = part.cost(part.tree(order)) - part.cost(rebuilt)
        self._spent[choice] += self.effort.spent - before
        self._wins[choice] += gain > 0
        if gain >= 0 or (self._task.goal == "smallest" and gain > -3):
            head, tail = (tree.nodes[: slot - 1], tree.nodes[tree.end[slot] - 1 :]) if slot else (order[:0], order[:0])
            result = node_array(np.concatenate([head, members[rebuilt.nodes], tail]))
            yield from self._offer(result)
            if gain >= 0 and not self._adopted:
                self._current = result

    def _pick_slot(self, tree: Tree) -> int:
        """The whole graph, or the first removal in a piece that has just come apart, by its share of the cost."""
        slots = np.arange(1, len(tree.size))
        sums = np.concatenate([[0], np.cumsum(np.ones(len(tree.size)) if self._problem.counting else tree.size)])
        weights = (sums[tree.end[1:]] - sums[slots]) * (tree.size[1:] < 0.9 * tree.size[tree.parent[1:]])
        if (
            self._rng.random() < 0.35
            or not weights.any()
            or (len(slots) > operators.LONG_ORDER and not self._spent.any())
        ):
            return 0
        return int(self._rng.choice(slots, p=weights / weights.sum()))
