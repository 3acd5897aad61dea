"""Trying every set of removals that some funds pay for."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ...graphs.costs import Costs
from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import UNLABELLED, Labelling, label_component, remove_only
from ...kernels.state import Scalars, work_arrays

_WORK_PER_CALL = 20_000_000
_GROWTH = 1.2  # Of the funds, from one round to the next. The last round then takes most of the work.


class Best(NamedTuple):
    """Of the sets that cost under `next_cost`: the cheapest that meets the limit, or else one that leaves least."""

    items: Ints
    left: int
    next_cost: int


class _Question(NamedTuple):
    graph: Graph
    real: int
    by_pairs: bool
    limit: int
    items: Ints  # From the cheapest up.
    costs: Ints  # Of those.


class _Progress(Scalars):
    funds: int
    depth: int = 0  # The size of the next set, or −1 when all have been tried.
    next_cost: int = 2**62
    best_left: int = 2**62
    best_spent: int = 0
    best_count: int = 0


class _Sets(NamedTuple):
    places: Ints  # The next set, as places in `items`,
    removed: Ints  # and as nodes.
    best: Ints


class EverySet:
    """What is left is the size of the largest component, or else the connected pairs."""

    def __init__(self, graph: Graph, real: int, protected: Mask, costs: Costs, limit: int, *, by_pairs: bool) -> None:
        removable = np.flatnonzero(~protected & (graph.degrees > 0))
        items = node_array(removable[np.argsort(costs.units[removable], kind="stable")])
        self._question = _Question(graph, real, by_pairs, limit, items, costs.units[items])
        self._limit, self._size, self._per_set = limit, graph.size, graph.size + 2 * graph.edge_count

    def within(self, funds: int) -> Generator[int, None, Best]:
        """Yields its work."""
        progress, tries = _Progress(funds=funds), _WORK_PER_CALL // self._per_set + 1
        sets, work = work_arrays(_Sets, self._size + 1), work_arrays(Labelling, self._size)
        while progress.depth >= 0:
            yield self._per_set * _try_sets(self._question, progress, sets, work, tries)
        return Best(sets.best[: progress.best_count].copy(), int(progress.best_left), int(progress.next_cost))

    def deepening(self, funds: int) -> Generator[int | Best, None, None]:
        """With ever more funds, until the limit is met or these are reached. Yields its work and each round's best."""
        allowed = 0
        while True:
            best = yield from self.within(allowed)
            yield best
            if best.left <= self._limit or best.next_cost > funds:
                return
            allowed = min(max(best.next_cost, int(_GROWTH * allowed)), funds)


@inline
def _left_without(question: _Question, removed: Ints, work: Labelling) -> int:
    labels, members = work
    remove_only(removed, labels)
    left = 0
    for root in range(question.real):
        if labels[root] == UNLABELLED:
            size = label_component(question.graph, root, root, labels, members, len(labels))
            if question.real < len(labels):
                for node in members[:size]:
                    if node >= question.real:
                        size -= 1
            left = left + size * (size - 1) // 2 if question.by_pairs else max(left, size)
    return left


@kernel
def _try_sets(question: _Question, progress: _Progress, sets: _Sets, work: Labelling, tries: int) -> int:
    """Depth first, with the items from the cheapest up. Returns how many sets it tried."""
    (places, removed, best), costs = sets, question.costs
    for tried in range(tries):
        depth, spent = progress.depth, 0
        for place in places[:depth]:
            spent += costs[place]
        left = max(_left_without(question, removed[:depth], work), question.limit)
        if (left, spent) < (progress.best_left, progress.best_spent):
            progress.best_left, progress.best_spent, progress.best_count = left, spent, depth
            for place in range(depth):
                best[place] = removed[place]
            if left == question.limit:
                progress.funds = spent - 1
        following = places[depth - 1] + 1 if depth else 0
        while following == len(costs) or spent + costs[following] > progress.funds:
            if following < len(costs):
                progress.next_cost = min(progress.next_cost, spent + costs[following])
            if not depth:
                progress.depth = -1
                return tried + 1
            depth -= 1
            spent -= costs[places[depth]]
            following = places[depth] + 1
        places[depth], removed[depth], progress.depth = following, question.items[following], depth + 1
    return tries
