"""The ideas of the search: ways to make a first order, and ways to make a better one from an order.

A temperature is in removals: at T, a move that costs one more removal is taken with the chance exp(−1 / T).
A sweep is one move for each removed node.
"""

from collections.abc import Callable

import numpy as np

from ...kernels.arrays import Ints, node_array
from ..steps.tree_breaking import break_trees
from ..task import Goal
from . import cooling, costs, partition, regrouping, tidying
from .decycling import decycle
from .dissection import dissect
from .effort import Search
from .problem import Problem, Span, followed_by, is_long

Operator = Callable[[Problem, Ints], Search]

_SETTLING_SWEEPS, _SETTLING_TEMPERATURE = Span(20, 300), 0.2  # Enough to fit new cuts in, and too cool to lose them.
_WARM_SWEEPS, _WARM_TEMPERATURE = Span(100, 3000), Span(0.1, 0.6)
_WARM_TEMPERATURE_IF_LONG = Span(0.1, 0.25)  # A long order has no time to recover from more.
_MELT_SWEEPS, _MELT_TEMPERATURE = Span(500, 8000), Span(0.4, 1.5)  # In a dense network, up to its mean degree.
_MELT_TEMPERATURE_A_LINK_IF_LONG = Span(1 / 12, 1 / 6)  # Where a well-mixed network freezes. Above, time is lost.
_DISTRICT_TEMPERATURE = Span(1.2, 3)  # Several links join two districts.
_SWEEPS_IF_LONG = 20_000  # There is time for one run only, so it had better be a slow one.
_DECYCLED_SWEEPS, _DECYCLED_TEMPERATURE = Span(300, 3000), 0.15  # Cool, because a decycling set is close to the best.
_DECYCLING_ROUNDS, _MARGIN_TO_DECYCLE = Span(8, 400), 5  # More rounds remove fewer nodes each, and choose better.
_TREE_SHARE = Span(0.15, 1)  # Of the limit. Cutting trees smaller lets reinsertion close some cycles again.
_MOST_NEW_CUTS = 3  # More would replace the old order, which is what redissect does.
_UNSEPARATED = 0.9  # Cuts that leave this much of the largest component together are not worth keeping.


def tidy(problem: Problem, order: Ints) -> Search:
    return (regrouping.tidy if problem.of_links else tidying.tidy)(problem, order)


def cool(problem: Problem, order: Ints, sweeps: float, temperature: float) -> Search:
    return (partition.cool if problem.of_links else cooling.cool)(problem, order, sweeps, temperature)


def from_degrees(problem: Problem) -> Search:
    return (yield from tidy(problem, problem.finished_greedily(node_array())))


def from_cheapest(problem: Problem) -> Search:
    """Where hubs are dear, it pays to strip them of their cheap neighbours."""
    nodes = np.flatnonzero(~problem.protected)
    return (yield from tidy(problem, node_array(nodes[np.argsort(problem.prices[nodes], kind="stable")])))


def from_separators(problem: Problem) -> Search:
    """Empty if there are no separators worth the name."""
    cuts = yield from dissect(problem)
    graph = problem.graph
    if graph.components(graph.all_but(cuts))[1].max() > _UNSEPARATED * graph.components()[1].max():
        return node_array()
    return (yield from tidy(problem, problem.finished_greedily(cuts)))


def from_decycling(problem: Problem) -> Search:
    """Break every cycle, and then cut the trees."""
    affordable = problem.effort.left / _MARGIN_TO_DECYCLE / costs.belief_round(problem.graph)
    removed = yield from decycle(
        problem.graph, problem.protected, int(np.clip(affordable, *_DECYCLING_ROUNDS)), problem.rng
    )
    tree_size = max(int(problem.limit * problem.draw(_TREE_SHARE)), 1)
    return (yield from tidy(problem, break_trees(problem.graph, removed, problem.protected, tree_size)))


def settle(problem: Problem, order: Ints, sweeps: float | None = None) -> Search:
    """Make a rough order presentable, so that it can be compared with a polished one."""
    order = yield from tidy(problem, order)
    return (yield from cool(problem, order, sweeps or problem.draw(_SETTLING_SWEEPS), _SETTLING_TEMPERATURE))


def warm(problem: Problem, order: Ints) -> Search:
    """Slide the cuts into place."""
    temperature = problem.draw(_WARM_TEMPERATURE_IF_LONG if is_long(order) else _WARM_TEMPERATURE)
    return (yield from cool(problem, order, _sweeps(problem, order, _WARM_SWEEPS), temperature))


def melt(problem: Problem, order: Ints) -> Search:
    """Move whole communities across a cut, which takes a higher temperature the denser they are."""
    graph = problem.graph if problem.of_links else problem.folded.graph
    degree = len(graph.indices) / graph.size
    if is_long(order):
        temperature = problem.draw(Span(*(degree * share for share in _MELT_TEMPERATURE_A_LINK_IF_LONG)))
    else:
        temperature = problem.draw(Span(_MELT_TEMPERATURE.low, max(_MELT_TEMPERATURE.high, degree)))
    if problem.counting and not problem.of_links:
        temperature /= 2  # A set melts sooner than an order.
    return (yield from cool(problem, order, _sweeps(problem, order, _MELT_SWEEPS), temperature))


def recut(problem: Problem, order: Ints) -> Search:
    """New separators first, then what is still needed of the old order."""
    cuts = yield from dissect(problem, int(problem.rng.integers(1, _MOST_NEW_CUTS + 1)))
    return (yield from settle(problem, followed_by(cuts, order))) if len(cuts) else order


def redissect(problem: Problem, order: Ints) -> Search:
    """Start again from separators."""
    cuts = yield from dissect(problem)
    return (yield from settle(problem, problem.finished_greedily(cuts))) if len(cuts) else order


def redecycle(problem: Problem, order: Ints) -> Search:
    """Start again from a set that breaks every cycle."""
    fresh = yield from from_decycling(problem)
    return (yield from cool(problem, fresh, problem.draw(_DECYCLED_SWEEPS), _DECYCLED_TEMPERATURE))


def repartition(problem: Problem, order: Ints) -> Search:
    """For links: start again from districts. Unlike separators, these are grouped with the limit in mind."""
    sweeps, temperature = problem.draw(_MELT_SWEEPS), problem.draw(_DISTRICT_TEMPERATURE)
    return (yield from partition.cool(problem, order, sweeps, temperature, afresh=True))


def _sweeps(problem: Problem, order: Ints, span: Span) -> float:
    return _SWEEPS_IF_LONG if is_long(order) else problem.draw(span)


def for_goal(goal: Goal, *, of_links: bool = False) -> list[Operator]:
    """In the order in which they are first tried. Decycling gives a small set, and a poor order."""
    return [warm, melt, recut, redissect, *([] if goal == "curve" else [repartition if of_links else redecycle])]
