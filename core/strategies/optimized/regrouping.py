"""Tidying a link attack: dropping its needless links and putting the rest in a good order."""

from ...kernels.arrays import Ints
from ..steps.linkage import by_linkage
from . import costs
from .effort import Search
from .problem import Problem, Span

_POWER = Span(0.4, 1.1)  # See by_linkage. A low power fills parts up to the limit, and a high one keeps them even.


def tidy(problem: Problem, order: Ints) -> Search:
    graph = problem.graph
    regrouped = by_linkage(graph, problem.real, order, problem.limit, problem.draw(_POWER), problem.prices)
    yield costs.linkage(graph, len(order))
    if problem.counting:
        return regrouped
    labels, starts = graph.components(graph.all_but(order))[0], graph.indptr[order]
    parting = order[labels[graph.indices[starts]] != labels[graph.indices[starts + 1]]]
    yield costs.judging(graph)
    return min(problem.tree(parting), problem.tree(regrouped), key=problem.cost).nodes
