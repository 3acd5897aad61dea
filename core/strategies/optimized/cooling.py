"""The schedule of an annealing: how long it is, and how it is split into stages."""

from typing import NamedTuple

from ...kernels.arrays import Ints
from . import costs
from .anneal import anneal_order, anneal_set
from .effort import Search
from .problem import Problem
from .tidying import tidy

_MOST_OF_THE_EFFORT = 0.8  # The rest is kept for tidying and judging the result.
_MOST_OF_THE_TIME = 0.85  # The same by the clock, in case the cost model is too hopeful for this machine.
_LEAST_PASSES_A_STAGE = 6  # Twice what it costs to set a stage up.
_TIDY_CHANCE = 0.3  # Between stages. Tidying repairs the order, and too much of it undoes the annealing.
_PASSES_WORTH_TIDYING = 100


class _Schedule(NamedTuple):
    stages: int
    last_temperature: float  # In removals. Below it, hardly a move that adds one is taken.


# A tree's sizes go stale as nodes move, so an order needs many stages. A set has no tree.
_FOR_A_SET, _FOR_AN_ORDER = _Schedule(2, 0.09), _Schedule(16, 0.04)


def cool(problem: Problem, order: Ints, sweeps: float, temperature: float) -> Search:
    """Anneal from `temperature` down, with `sweeps` moves for each removed node if the effort allows."""
    folded, effort, rng = problem.folded, problem.effort, problem.rng
    stages, last_temperature = _FOR_A_SET if problem.counting else _FOR_AN_ORDER
    links = float(folded.graph.degrees[folded.host[order]].sum()) / max(len(order), 1)
    per_move = costs.annealing_move(folded.graph, links, counting=problem.counting)
    work = min(sweeps * len(order) * per_move, _MOST_OF_THE_EFFORT * effort.left)
    one_pass = costs.one_pass(problem.graph)
    stage_work = min(max(work / stages, _LEAST_PASSES_A_STAGE * one_pass), max(costs.LONGEST_CALL, 2 * one_pass))
    moves = int(stage_work / per_move)
    began, spent, done = effort.used, 0.0, 0.0
    while done < 1 and len(order):
        spent += stage_work
        by_the_clock = (effort.used - began) / max(_MOST_OF_THE_TIME * (1 - began), 1e-9)
        reached = min(max(spent / max(work, 1), by_the_clock), 1.0)
        first, fall = temperature * problem.usual_price(order), last_temperature / temperature
        temperatures = first * fall**done, first * fall**reached
        if problem.counting:
            order = anneal_set(folded, order, problem.limit, moves, temperatures, rng)
        else:
            order = anneal_order(folded, problem.tree(order), problem.limit, moves, temperatures, rng)
        done = reached
        yield int(stage_work) + costs.growing_trees(problem.graph)
        is_between_stages = not problem.counting and done < 1
        if is_between_stages and rng.random() < _TIDY_CHANCE and _PASSES_WORTH_TIDYING * one_pass < work:
            order = yield from tidy(problem, order)
    return (yield from tidy(problem, order))
