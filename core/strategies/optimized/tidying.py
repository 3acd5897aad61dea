"""Dropping an order's needless nodes and putting the rest in a good order. Every operator ends with this."""

from ...kernels.arrays import Ints
from ..steps.reinsertion import reverse_greedy, without_needless
from . import costs
from .effort import Search
from .polish import polish
from .problem import Problem, is_long

# A step is taken only if the effort that is left would pay for it this many times, so that the search keeps most.
_MARGIN_TO_REORDER, _MARGIN_TO_REPEAT, _MARGIN_TO_POLISH = 5, 25, 30
_REPEATS = 3  # Later rounds of reinsertion seldom find more.
# A window's width and the tries for each node. A try costs the width, so only a short order is polished whole.
_WHOLE_WINDOW, _SLIDING_WINDOW = (80, 25), (32, 8)


def tidy(problem: Problem, order: Ints) -> Search:
    graph, limit, prices = problem.graph, problem.limit, problem.prices
    untouched = problem.tree(order)
    given = untouched.nodes
    # Putting a node back can reopen an early cut, which only a later one closes. In a large mesh that doubles the area.
    # And a cheap removal can pay for itself early on, though it is needless in the end.
    trees = [untouched] if (problem.in_large_mesh or problem.is_priced) and not problem.counting else []
    work = costs.reinsertion(graph, long=is_long(given))
    if is_long(given) and not problem.effort.affords(work, _MARGIN_TO_REORDER):
        yield costs.judging(graph)
        needed = without_needless(graph, given, limit, prices=prices)
        return given if trees and untouched.cost < problem.tree(needed).cost else needed
    greedy, loads = reverse_greedy(graph, given, limit, prices=prices)
    yield work
    if problem.counting:
        return greedy
    needed = given[~graph.all_but(greedy)[given]]  # The same nodes, in the order that they had.
    trees += [problem.tree(needed), problem.tree(greedy)]
    if problem.is_priced:
        limit = 0  # So that every node is ordered, and none is dropped.
        greedy, loads = reverse_greedy(graph, given, limit, prices=prices)
        trees.append(problem.tree(greedy))
        yield work
    # Carrying each node's earlier loads lets nodes that only pay together move together (Greedy++, Boob et al. 2020).
    is_worth_repeating = len(greedy) > _WHOLE_WINDOW[0] and problem.effort.affords(work, _MARGIN_TO_REPEAT)
    for _ in range(_REPEATS if is_worth_repeating else 0):
        again, more = reverse_greedy(graph, greedy, limit, loads, prices=prices)
        trees.append(problem.tree(again))
        loads = loads + more
        yield work
    best = yield from _polished(problem, min(trees, key=problem.cost).nodes)
    yield costs.judging(graph)
    return best


def _polished(problem: Problem, order: Ints) -> Search:
    width, tries = _WHOLE_WINDOW if len(order) <= _WHOLE_WINDOW[0] else _SLIDING_WINDOW
    work = costs.polishing(float(problem.graph.degrees[order].sum()), len(order), width, tries)
    if work < costs.LONGEST_CALL and problem.effort.affords(work, _MARGIN_TO_POLISH):
        order = polish(problem.graph, order, problem.limit, width, tries, problem.rng, problem.prices)
        yield work
    return order
