"""The searches of a measure that has a frontier. That finds the worst sets, and this makes an order for the goal."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import WeaklinkError
from ..kernels.arrays import Ints, node_array
from ..strategies.exact import MOST_WORK
from ..strategies.optimized import costs
from ..strategies.optimized.effort import Effort
from ..strategies.optimized.problem import followed_by
from ..strategies.task import Move, Task
from ..supply.frontier import Frontier
from .measure import Measure

_OF_THE_DEFAULT_WORK = 0.6  # Most of it runs on one core.
_LEAST_WORK = 5e9  # A small network gets the time for a proof, and ends as soon as it has one.
_FOR_ORDERING = 0.2  # Of the effort.
_REPORTS = 40  # Each costs a few passes.
_MOST_IN_POOL = 300  # Failures beyond the order's own that it may take up. More would slow each try.


class _Answer(NamedTuple):
    score: tuple[int, ...]
    order: Ints


def moves(measure: Measure, task: Task) -> Iterator[Move]:
    seconds = task.seconds and max(task.seconds - costs.seconds_to_finish(task.graph, task.seconds), 1e-9)
    effort = Effort(task.effort * max(_OF_THE_DEFAULT_WORK * costs.default_work(task.graph), _LEAST_WORK), seconds)
    rng, fallback = np.random.default_rng(task.seed), measure.finishing(task.protected)
    frontier = measure.frontier(task.protected, task.budget, task.aim_limit, task.seed)
    best = _Answer((np.iinfo(np.int64).max ** 2,), fallback)  # Any order beats it.

    def report(*orders: Ints) -> Move:
        nonlocal best
        earlier = best
        for order in orders:
            answer = _judge(task, frontier, order, fallback)
            effort.spend(frontier.offer(answer.order))
            best = answer if answer.score < best.score else best
        floors, found = frontier.at_first - frontier.most, frontier.at_first - frontier.found
        move = Move(floors=floors, found=found, progress=min(effort.used, 1))
        return move if best is earlier else replace(move, nodes=best.order, replaces=True)

    yield report(fallback, *task.rivals)
    due = 0.0
    for work in frontier.search(effort.left):
        effort.spend(work)
        if effort.used >= 1 - _FOR_ORDERING or _is_settled(task, frontier):
            break
        is_due, due = (True, effort.used + 1 / _REPORTS) if effort.used >= due else (False, due)
        yield report(_order_for_goal(task, frontier)) if is_due else Move(progress=effort.used)
    yield report(_order_for_goal(task, frontier))
    polishing = _polished(task, frontier, best.order, min(effort.left, _FOR_ORDERING * effort.whole), rng)
    while effort.used < 1:
        try:
            effort.spend(next(polishing))
        except StopIteration as end:
            yield report(end.value)
            return
        yield Move(progress=min(effort.used, 1))


def exact_moves(measure: Measure, task: Task) -> Iterator[Move]:
    """The frontier answers the same question without trying every set."""
    frontier, spent = measure.frontier(task.protected, task.budget, task.aim_limit, task.seed), 0
    for step in frontier.search(MOST_WORK):
        if (spent := spent + step) > 4 * MOST_WORK:
            raise WeaklinkError(
                "This network is too meshed for an exact answer. Set a smaller budget, or use 'optimized', which "
                "says how close it came."
            )
        yield Move()
    yield Move(frontier.worst(frontier.budget), floors=frontier.at_first - frontier.most)


def _judge(task: Task, frontier: Frontier, order: Ints, fallback: Ints) -> _Answer:
    order = followed_by(order, fallback)
    left = frontier.left(order)
    count = min(int(np.argmax(left <= task.aim_limit)), task.budget)
    area, last = sum((left[1 : count + 1] - left[-1]).tolist()), int(left[count])
    scores = {
        "curve": (area, last),
        "fewest": (max(last, task.aim_limit), count, area),
        "smallest": (last, count, area),
    }
    return _Answer(scores[task.goal], order[:count])


def _is_settled(task: Task, frontier: Frontier) -> bool:
    """Whether the goal's own question has a proven answer."""
    reaches = frontier.found[-1] >= frontier.enough
    if task.goal == "curve":
        return False
    return bool(frontier.most[-2] < frontier.enough if reaches else frontier.found[-1] == frontier.most[-1])


def _order_for_goal(task: Task, frontier: Frontier) -> Ints:
    """For the curve, each set that loses most for each further failure comes next (Sidney 1975)."""
    order = node_array(np.concatenate([frontier.worst(count) for count in frontier.corners()]))
    order = order[np.sort(np.unique(order, return_index=True)[1])]
    return order if task.goal == "curve" else order[np.isin(order, frontier.worst(frontier.budget))]


def _polished(
    task: Task, frontier: Frontier, order: Ints, work: float, rng: np.random.Generator
) -> Generator[int, None, Ints]:
    if task.goal == "curve":
        others = np.concatenate([frontier.worst(count) for count in frontier.spread()])
        order = followed_by(order, others[np.sort(np.unique(others, return_index=True)[1])])[
            : len(order) + _MOST_IN_POOL
        ]
    return (yield from frontier.hastened(order, task.budget, task.aim_limit, work, rng))
