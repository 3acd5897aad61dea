"""The optimiser: several lanes of search that share their best answers. docs/optimiser.md explains it."""

import time
from collections.abc import Generator, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...graphs.curve import largest_first
from ...kernels.arrays import Ints, node_array
from ...kernels.compiled import seconds_compiling
from ...kernels.threads import on_all_cores
from .. import exact, gnd, spectral
from ..task import Move, Strategy, Task
from . import costs
from .effort import Effort
from .goals import Answer, best_single_failure, judge
from .lane import Lane
from .multilevel import is_large_mesh
from .problem import followed_by, greedy_order

# Fixed, so that the default effort gives the same answer on any number of cores. A large mesh has only the scouts,
# because one dissection of it takes more than an eighth of the effort.
LANES = 8
_SCOUTS = 2  # Lanes that go ahead, so that a good answer does not wait for all of them to build their first.
_EXCHANGES = 8  # Times that the weaker lanes adopt the best answer. More would make them all alike.
_FIRST_EXCHANGE = 1 / 4  # Of the effort. Before that, the lead says little about a lane.
_ROUND_SECONDS, _ROUND_WORK = 0.25, 4e8  # Between two reports, on all lanes together.
_SLOW_START, _SLOW_START_WORK = 0.2, 5e8  # If a first answer takes this share and this much, the others reuse it.
_NOTICEABLE = 0.01  # Of a deadline.
_SPECTRAL_START_UP_TO = 500_000  # Nodes. Above that, it would take longer than the search.
_EXACT_UP_TO = 20_000_000  # Steps, or a tenth of a second.


def moves(task: Task) -> Iterator[Move]:
    before = seconds_compiling()
    yield from task.aim.search(task)
    lost = seconds_compiling() - before
    if task.seconds and lost > _NOTICEABLE * task.seconds:
        note = f"Compiling, which is needed once, took {lost:.1f} s of the time. Run it again for the full search."
        yield Move(note=note, progress=1.0)


def shrink_the_largest(task: Task) -> Iterator[Move]:
    began = time.monotonic()
    fallback = largest_first(
        task.graph,
        greedy_order(task.graph, task.real, task.protected, task.limit, task.costs.prices),
        task.limit,
        task.real,
    )
    best = min((judge(task, order, fallback) for order in (fallback, *task.rivals)), key=lambda answer: answer.score)
    single = judge(task, best_single_failure(task), fallback)

    def showing(answer: Answer, progress: float) -> Move:
        """The lanes seek balanced cuts, and can pass over one failure that is enough. They do not start from it."""
        return Move(min(answer, single, key=lambda each: each.score).order, replaces=True, progress=progress)

    yield showing(best, 0.0)
    is_tiny = task.affordable(fallback) < len(fallback) and exact.work(task, task.budget) <= _EXACT_UP_TO
    if task.goal == "smallest" and is_tiny and (task.costs.given or not task.of_links):
        *_, optimum = exact.try_every_set(task)
        order = followed_by(optimum.nodes, fallback) if task.costs.given else judge(task, optimum.nodes, fallback).order
        yield Move(order, replaces=True, progress=1.0)
        return

    in_large_mesh = is_large_mesh(task.graph)
    if in_large_mesh and not task.seconds and task.graph.size <= _SPECTRAL_START_UP_TO:
        best = min(best, judge(task, (yield from _spectral_cuts(task)), fallback), key=lambda answer: answer.score)
        yield showing(best, 0.0)
    count = task.cores if task.seconds else _SCOUTS if in_large_mesh else LANES
    work = task.effort * costs.default_work(task.graph) / count
    seconds = costs.seconds_to_search(task.graph, task.seconds, began)
    new_lane = partial(Lane, task, fallback=fallback, in_large_mesh=in_large_mesh)
    lanes = [new_lane(number, Effort(work, seconds), best) for number in range(count if seconds else _SCOUTS)]
    rounds = _EXCHANGES * max(
        1, round((seconds / _ROUND_SECONDS if seconds else work * count / _ROUND_WORK) / _EXCHANGES)
    )

    def advance(until: float, progress: float) -> Move:
        nonlocal best
        on_all_cores(partial(Lane.advance, until=until), lanes)
        lanes.sort(key=lambda lane: lane.best.score)
        earlier, best = best, lanes[0].best
        return showing(best, progress) if best.score < earlier.score else Move(progress=progress)

    for done in range(1, rounds + 1):
        if len(lanes) == count or all(lane.started for lane in lanes):
            break
        yield advance(done / rounds, 0.0)
    slow_start = lanes[0] if lanes[0].effort.spent > max(_SLOW_START * work, _SLOW_START_WORK) else None
    lanes += [new_lane(number, Effort(work, seconds), best, guide=slow_start) for number in range(len(lanes), count)]
    for done in range(1, rounds + 1):
        yield advance(done / rounds, done / rounds)
        if done % (rounds // _EXCHANGES) == 0 and done > _FIRST_EXCHANGE * rounds:
            for lane in lanes[(count + 1) // 2 :]:
                lane.adopt(best)


def _spectral_cuts(task: Task) -> Generator[Move, None, Ints]:
    """GND's order. On a regular lattice its straight cuts are as good as any, so the search starts from them too."""
    cuts, count = [node_array()], 0
    for move in spectral.link_moves(task) if task.of_links else gnd.moves(task):
        if move:
            cuts.append(move.nodes)
            count += len(move.nodes)
        if count >= task.budget:
            break
        yield Move(progress=0.0)
    return node_array(np.concatenate(cuts))


_FOR_BOTH = Strategy(
    title="Optimized",
    summary="Searches for the strongest attack by minimum cuts and annealing. It improves while it runs.",
    reason="is one step of the best plan found",
    moves=moves,
    aims=True,
    searches=True,
)
STRATEGY = replace(_FOR_BOTH, for_links=_FOR_BOTH)
