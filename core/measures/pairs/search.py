"""The optimiser for pairs. It starts from the attack on the largest component, whose cuts part many pairs too."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Ints, node_array
from ...kernels.threads import on_all_cores
from ...strategies import exact, optimized
from ...strategies.optimized import costs
from ...strategies.optimized.effort import Effort
from ...strategies.optimized.polish import polish
from ...strategies.optimized.problem import Span, drawn, followed_by
from ...strategies.task import Move, Task
from .breeding import Population
from .counting import most_harmful_first, pairs_after_each
from .scheduling import soonest_first

_FOR_THE_START = {"curve": 0.5, "fewest": 0.25, "smallest": 0.1}  # Of the effort. A set owes less to it than an order.
_AT_ONCE = 2  # Fixed, so that the default effort gives the same answer on any number of cores.
_WALKS = 400  # That the effort is split into, where each is still long enough.
_WORK_A_REMOVAL, _FRESH_WALKS_LONGER = 30_000, 4  # Below that, a walk has not settled. Fresh ones start hot.
_FOR_FRESH_WALKS = 0.5  # Of the work. In a dense network, only these find another arrangement.
_SETTLING_TEMPERATURE = Span(0.03, 0.3)
_WINDOW, _TRIES = Span(12, 80), 12
_EXACT_UP_TO = 50_000_000  # Steps, or a fifth of a second.


class _Scored(NamedTuple):
    score: tuple[float, ...]
    order: Ints
    made: int  # The removals up to the limit, or until the funds run out.


class _PairsSearch:
    def __init__(self, task: Task, finishing: Ints) -> None:
        self._task, self._finishing, self._rng = task, finishing, np.random.default_rng([task.seed, _WALKS])
        self.best = self._judge(finishing)

    def _judge(self, order: Ints) -> _Scored:
        task, order = self._task, followed_by(order, self._finishing)
        left = pairs_after_each(task.graph, order, task.real)
        made = min(int(np.argmax(left <= task.aim_limit)), task.affordable(order))
        area, last = task.area(order[:made], left[: made + 1], task.aim_limit), max(int(left[made]), task.aim_limit)
        return _Scored((area, last) if task.goal == "curve" else (last, task.costs.of(order[:made]), area), order, made)

    def offer(self, orders: list[Ints], progress: float) -> Move:
        earlier = self.best
        self.best = min([earlier, *map(self._judge, orders)], key=lambda answer: answer.score)
        return (
            Move(progress=progress) if self.best is earlier else Move(self.best.order, replaces=True, progress=progress)
        )

    def orders_of(self, items: Ints, rest: Ints) -> list[Ints]:
        """Ways to remove these first."""
        task = self._task
        greedy = most_harmful_first(task.graph, items, task.real, task.costs.prices)
        return [
            followed_by(soonest_first(task.graph, order, task.real, task.costs.prices), rest)
            for order in (items, greedy)
        ]

    def for_a_set(self, effort: Effort) -> Iterator[Move]:
        task, population, fresh_work = self._task, Population(self._task), 0.0
        population.admit(population.judged(self.best.order[: self.best.made]))
        while effort.used < 1:
            pairs, spent = population.members[0].score
            funds = spent - 1 if pairs <= task.aim_limit else task.funds
            if funds < task.costs.units[~task.protected].min():
                return
            afresh = fresh_work <= _FOR_FRESH_WALKS * effort.spent
            work = self._work_for(effort, _FRESH_WALKS_LONGER if afresh else 1)
            if pairs <= task.aim_limit and (afresh or self._rng.random() < 0.5):
                funds = spent  # Sets that are as cheap as the best keep the population varied.
            if afresh:
                fresh_work += work
            children = on_all_cores(partial(population.child, funds, work, afresh=afresh), self._rng.spawn(_AT_ONCE))
            for child in filter(None, children):
                population.admit(child)
            effort.spend(int(work) + costs.judging(task.graph))
            best = population.members[0]
            is_better = best.score < self.best.score[:2]
            yield self.offer(self.orders_of(best.items, self.best.order) if is_better else [], min(effort.used, 1))

    def for_the_curve(self, effort: Effort) -> Iterator[Move]:
        population = Population(replace(self._task, aim_limit=0))
        while effort.used < 1 and self.best.made > 1:
            work = self._work_for(effort, 1)
            tries = on_all_cores(partial(self._reworked, population, work), self._rng.spawn(_AT_ONCE))
            effort.spend(int(work) + 4 * costs.judging(self._task.graph))
            yield self.offer([order for orders in tries for order in orders], min(effort.used, 1))

    def _work_for(self, effort: Effort, times: int) -> float:
        work = times * max(_AT_ONCE * effort.whole / _WALKS, _WORK_A_REMOVAL * self.best.made)
        return min(work, effort.left + 1, costs.LONGEST_CALL)

    def _reworked(self, population: Population, work: float, rng: np.random.Generator) -> list[Ints]:
        """Perhaps with a better set for some start of the order, and then polished."""
        task, order, made = self._task, self.best.order, self.best.made
        if rng.random() < 0.5:
            start = order[: rng.integers(1, made + 1)]
            better = population.annealed(start, task.costs.of(start), work / 2, drawn(_SETTLING_TEMPERATURE, rng), rng)
            items = start if better is None else better.items
            order = followed_by(most_harmful_first(task.graph, items, task.real, task.costs.prices), order)
            order = soonest_first(task.graph, order, task.real, task.costs.prices)
        head, width = order[: made + int(_WINDOW.high)], int(drawn(_WINDOW, rng))
        per_try = costs.polishing(float(task.graph.degrees[head].sum()), len(head), width, 1)
        tries = int(np.clip(work / 2 / max(per_try, 1), 1, _TRIES * _WINDOW.high))
        polished = polish(task.graph, head, 0, width, tries, rng, task.costs.prices, real=task.real, by_pairs=True)
        return [
            followed_by(polished, order),
            soonest_first(task.graph, followed_by(polished, order), task.real, task.costs.prices),
        ]


def moves(task: Task, finishing: Ints) -> Iterator[Move]:
    """`finishing` leaves the fewest pairs that any attack can."""
    began, search, share = time.monotonic(), _PairsSearch(task, finishing), _FOR_THE_START[task.goal]
    search.offer(list(task.rivals), 0.0)
    yield Move(search.best.order, replaces=True, progress=0.0)
    start = replace(task, goal="curve", effort=share * task.effort, seconds=task.seconds and share * task.seconds)
    by_cuts = node_array()
    for move in optimized.shrink_the_largest(start):
        if move.replaces:
            by_cuts = move.nodes
        yield search.offer([by_cuts] if move.replaces else [], share * (move.progress or 0))
    yield search.offer(search.orders_of(by_cuts, node_array()), share)
    if task.goal != "curve" and exact.work(task, _most_removals(task, search.best), every_size=True) <= _EXACT_UP_TO:
        *_, optimum = exact.try_affordable_sets(task, task.aim_limit, by_pairs=True)
        yield search.offer(search.orders_of(optimum.nodes, search.best.order), 1.0)
        return
    work = (1 - share) * task.effort * costs.default_work(task.graph) / _AT_ONCE
    effort = Effort(work, costs.seconds_to_search(task.graph, task.seconds, began))
    for move in search.for_the_curve(effort) if task.goal == "curve" else search.for_a_set(effort):
        yield replace(move, progress=share + (1 - share) * (move.progress or 0))


def _most_removals(task: Task, best: _Scored) -> int:
    """In any set that could be better."""
    funds = task.costs.of(best.order[: best.made]) if best.score[0] <= task.aim_limit else task.funds
    return task.costs.affordable(task.costs.dearest_last(np.flatnonzero(~task.protected)), funds)
