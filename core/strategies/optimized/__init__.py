"""The optimiser: several lanes of search that share their best answers. docs/optimiser.md explains it."""

import time
from collections.abc import Iterator
from functools import partial

from ...compiled import CORES, on_all_cores
from ...curve import largest_first
from ...task import Move, Strategy, Task
from .. import exact
from ..degree import degree_order
from .effort import Effort, default_work
from .goals import judge
from .lane import Lane

# Fixed, so that the default effort gives the same answer on any number of cores.
LANES = 8
_SCOUTS = 2
_EXCHANGES = 8
_EXACT_UP_TO = 20_000_000


def moves(task: Task) -> Iterator[Move]:
    began = time.monotonic()
    fallback = largest_first(task.graph, degree_order(task.graph, task.protected), task.limit)
    best = min((judge(task, order, fallback) for order in (fallback, *task.rivals)), key=lambda answer: answer.score)
    yield Move(best.order, replaces=True, progress=0.0)
    if task.goal == "smallest" and task.budget < len(fallback) and exact.work(task, task.budget) <= _EXACT_UP_TO:
        *_, optimum = exact.moves(task)
        yield Move(judge(task, optimum.nodes, fallback).order, replaces=True, progress=1.0)
        return

    count = CORES if task.seconds else LANES
    work = task.effort * default_work(task.graph) / count
    # What is left after the last round, and one kernel that overruns it, take a few passes over the graph.
    margin = 0.05 + 8e-7 * (task.graph.size + task.graph.edge_count)
    seconds = task.seconds and max(
        task.seconds - (time.monotonic() - began) - min(margin + 0.02 * task.seconds, margin + 0.4), 1e-9
    )
    new_lane = partial(Lane, task, fallback=fallback)
    lanes = [new_lane(number, Effort(work, seconds), best) for number in range(count if seconds else _SCOUTS)]
    rounds = _EXCHANGES * max(1, round((seconds / 0.25 if seconds else work * count / 4e8) / _EXCHANGES))

    def advance(until: float, progress: float) -> Move:
        nonlocal best
        on_all_cores(partial(Lane.advance, until=until), lanes)
        lanes.sort(key=lambda lane: lane.best.score)
        earlier, best = best, lanes[0].best
        return (
            Move(best.order, replaces=True, progress=progress)
            if best.score < earlier.score
            else Move(progress=progress)
        )

    # A few lanes go ahead, so that a good answer does not wait for all of them to build their first.
    for done in range(1, rounds + 1):
        if len(lanes) == count or all(lane.started for lane in lanes):
            break
        yield advance(done / rounds, 0.0)
    slow_start = lanes[0] if lanes[0].effort.spent > max(0.2 * work, 5e8) else None
    lanes += [new_lane(number, Effort(work, seconds), best, guide=slow_start) for number in range(len(lanes), count)]
    for done in range(1, rounds + 1):
        yield advance(done / rounds, done / rounds)
        if done % (rounds // _EXCHANGES) == 0 and done > rounds / 4:
            for lane in lanes[(count + 1) // 2 :]:
                lane.adopt(best)


STRATEGY = Strategy(
    title="Optimized",
    summary="Searches for the strongest attack by minimum cuts and annealing. It improves while it runs.",
    reason="belongs to the strongest plan found",
    moves=moves,
    searches=True,
)
