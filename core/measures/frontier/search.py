"""The solver of a measure that has a frontier. That finds the worst sets, and this makes an order for the goal."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import WeaklinkError
from ...kernels.arrays import Floats, Ints, Mask
from ...strategies.exact import MOST_WORK
from ...strategies.optimized import costs
from ...strategies.optimized.effort import Effort
from ...strategies.optimized.problem import followed_by
from ...strategies.task import Move, Task
from ..solver import Solver
from .frontier import Frontier, without_repeats
from .levels import USUAL_LEVELS, Levels

_OF_THE_DEFAULT_WORK = 0.6  # Most of it runs on one core.
_LEAST_WORK = 5e9  # A small network gets the time for a proof, and ends as soon as it has one.
_FOR_ORDERING = 0.2  # Of the effort.
_REPORTS = 40  # Each costs a few passes.
_MOST_IN_POOL = 300  # Failures beyond the order's own that it may take up. More would slow each try.
_FINER, _MOST_LEVELS = 4, 1024  # With costs, each frontier that is solved gives way to one with more levels.


class FrontierSolver(Solver, ABC):
    """It bounds the worst case for each number of failures, which gives runs a guarantee and defences their aim."""

    @abstractmethod
    def frontier(self, spared: Mask, levels: Levels, limit: int, seed: int) -> Frontier: ...

    @abstractmethod
    def relief(self, present: Mask, pairs: Ints) -> Floats:
        """About what a new link between each pair would win back."""

    def search(self, task: Task) -> Iterator[Move]:
        seconds = task.seconds and max(task.seconds - costs.seconds_to_finish(task.graph, task.seconds), 1e-9)
        effort = Effort(task.effort * max(_OF_THE_DEFAULT_WORK * costs.default_work(task.graph), _LEAST_WORK), seconds)
        search = _Search(self, task)

        def report(*orders: Ints) -> Move:
            move, work = search.report(*orders)
            effort.spend(work)
            return replace(move, progress=min(effort.used, 1))

        yield report(search.best.order, *task.rivals)
        due = 0.0
        for work in search.steps(effort):
            effort.spend(work)
            if effort.used >= 1 - _FOR_ORDERING or search.is_settled():
                break
            if effort.used >= due:
                due = effort.used + 1 / _REPORTS
                yield report(search.order_for_goal())
            else:
                yield Move(progress=effort.used)
        yield report(search.order_for_goal())
        polishing = search.polished(min(effort.left, _FOR_ORDERING * effort.whole))
        while effort.used < 1:
            try:
                effort.spend(next(polishing))
            except StopIteration as end:
                yield report(end.value)
                return
            yield Move(progress=min(effort.used, 1))

    def exact(self, task: Task) -> Iterator[Move]:
        """The frontier answers the same question without trying every set."""
        search, effort = _Search(self, replace(task, goal="fewest")), Effort(4 * MOST_WORK, None)
        for work in search.steps(Effort(MOST_WORK, None)):
            effort.spend(work)
            if effort.used > 1:
                break
            yield Move()
        if not search.is_settled():
            cause = "These costs have too many digits" if effort.used <= 1 else "This network is too meshed"
            advice = "Set a smaller budget, or use 'optimized', which says how close it came."
            raise WeaklinkError(f"{cause} for an exact answer. {advice}")
        frontier = search.frontier
        yield replace(search.report()[0], nodes=frontier.worst(frontier.budget))


class _Answer(NamedTuple):
    score: tuple[float, ...]
    order: Ints


class _Search:
    """`best` is the best order so far, and `frontier` the latest one."""

    def __init__(self, solver: FrontierSolver, task: Task) -> None:
        self._solver, self._task, self._fallback = solver, task, solver.finishing(task.protected)
        self._level_count = USUAL_LEVELS
        self.frontier = self._new_frontier(task.funds)
        self.best = _Answer((np.inf,), self._fallback)  # Any order beats it.

    def _new_frontier(self, funds: int) -> Frontier:
        task = self._task
        levels = Levels.of(task.costs, task.protected, funds, self._level_count)
        return self._solver.frontier(task.protected, levels, task.aim_limit, task.seed)

    def refine(self) -> bool:
        """Turn to finer levels, which start from all that the present ones have shown. False if there are none."""
        old = self.frontier
        funds = old.levels.costs.of(old.worst(old.budget)) if old.found[-1] >= old.enough else old.levels.funds
        if 2 * funds > old.levels.funds:  # Otherwise the levels get finer as it is.
            self._level_count *= _FINER
        if old.levels.is_exact or self._level_count > _MOST_LEVELS:
            return False
        new = self.frontier = self._new_frontier(funds)
        ends = np.minimum((np.arange(len(new.most)) + 1) * new.levels.grain - 1, new.levels.funds) // old.levels.grain
        new.most = np.minimum(new.most, np.append(old.most, new.most[-1])[ends.clip(max=len(old.most))])
        for level in old.spread():
            new.offer(old.worst(level))
        return True

    def report(self, *orders: Ints) -> tuple[Move, int]:
        """With the work that it took."""
        frontier, earlier, work = self.frontier, self.best, 0
        for order in orders:
            answer = self._judge(order)
            work += frontier.offer(answer.order)
            if answer.score < self.best.score:
                self.best = answer
        move = Move(floors=frontier.at_first - frontier.most, grain=frontier.levels.grain, found=frontier.sightings)
        if self.best is not earlier:
            move = replace(move, nodes=self.best.order, replaces=True)
        return move, work

    def _judge(self, order: Ints) -> _Answer:
        task, order = self._task, followed_by(order, self._fallback)
        left = self.frontier.left(order)
        count = min(int(np.argmax(left <= task.aim_limit)), task.affordable(order))
        made, last = order[:count], int(left[count])
        area, spent = task.area(made, left[: count + 1] - left[-1], task.aim_limit - int(left[-1])), task.costs.of(made)
        scores: dict[str, tuple[float, ...]] = {
            "curve": (area, last),
            "fewest": (max(last, task.aim_limit), spent, area),
            "smallest": (last, spent, area),
        }
        return _Answer(scores[task.goal], made)

    def is_settled(self) -> bool:
        """Whether the goal's own question has a proven answer."""
        frontier, levels = self.frontier, self.frontier.levels
        if self._task.goal == "curve":
            return False
        if frontier.found[-1] >= frontier.enough:
            return bool(levels.is_exact and (not frontier.budget or frontier.most[-2] < frontier.enough))
        return bool(frontier.found[-1] == frontier.most[-1])

    def order_for_goal(self) -> Ints:
        """For the curve, each set that loses most for each further failure comes next (Sidney 1975)."""
        frontier = self.frontier
        order = without_repeats(np.concatenate([frontier.worst(count) for count in frontier.corners()]))
        if self._task.goal == "curve":
            return order
        order = order[np.isin(order, frontier.worst(frontier.budget))]
        if frontier.levels.is_exact:
            return order
        # A failure that rounding has made free may have come along for nothing.
        return self._solver.needed(order, max(int(frontier.left(order)[-1]), self._task.aim_limit), self._task.costs)

    def polished(self, work: float) -> Generator[int, None, Ints]:
        task, frontier, order = self._task, self.frontier, self.best.order
        if task.goal == "curve":
            others = np.concatenate([frontier.worst(count) for count in frontier.spread()])
            order = followed_by(order, without_repeats(others))
            order = order[: len(self.best.order) + _MOST_IN_POOL]
        levels = Levels.of(task.costs, task.protected, task.funds)
        return (yield from frontier.reordered(order, levels, task.aim_limit, work, np.random.default_rng(task.seed)))

    def steps(self, effort: Effort) -> Iterator[int]:
        """Yields its work, until the goal is settled or no more can be proven."""
        while True:
            for work in self.frontier.search(effort.left):
                yield work
                if self.is_settled():
                    return
            if self.is_settled() or not self.refine():
                return
