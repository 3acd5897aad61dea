"""Trying every set of removals that some funds pay for."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ...graphs.costs import Costs
from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from ...kernels.compiled import inline, kernel

_WORK_PER_CALL = 20_000_000
_LEFT, _SPENT, _COUNT, _DEPTH, _FUNDS, _NEXT_COST = range(6)
_GROWTH = 1.2  # Of the funds, from one round to the next. The last round then takes most of the work.


class Best(NamedTuple):
    """Of the sets that cost under `next_cost`: the cheapest that meets the limit, or else one that leaves least."""

    items: Ints
    left: int
    next_cost: int


class EverySet:
    """What is left is the size of the largest component, or else the connected pairs."""

    def __init__(self, graph: Graph, real: int, protected: Mask, costs: Costs, limit: int, *, by_pairs: bool) -> None:
        items = np.flatnonzero(~protected & (graph.degrees > 0))
        self._items = node_array(items[np.argsort(costs.units[items], kind="stable")])
        self._problem = *graph, real, by_pairs, limit, self._items, costs.units[self._items]
        self._limit, self._size, self._per_set = limit, graph.size, graph.size + 2 * graph.edge_count

    def within(self, funds: int) -> Generator[int, None, Best]:
        """Yields its work."""
        record = np.array([2**62, 0, 0, 0, funds, 2**62])
        chosen, best = np.zeros((2, len(self._items) + 1), np.int32)
        scratch, tries = np.zeros((2, self._size), np.int32), _WORK_PER_CALL // self._per_set + 1
        while record[_DEPTH] >= 0:
            yield self._per_set * _try_sets(*self._problem, tries, record, chosen, best, scratch)
        return Best(self._items[best[: record[_COUNT]]], int(record[_LEFT]), int(record[_NEXT_COST]))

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
def _measure(indptr: Ints, indices: Ints, real: int, by_pairs: bool, is_seen: Ints, queue: Ints) -> int:
    left = 0
    for root in range(real):
        if is_seen[root]:
            continue
        is_seen[root], queue[0] = 1, root
        head, tail, size = 0, 1, 0
        while head < tail:
            node = queue[head]
            head += 1
            size += node < real
            for entry in range(indptr[node], indptr[node + 1]):
                if not is_seen[indices[entry]]:
                    is_seen[indices[entry]], queue[tail] = 1, indices[entry]
                    tail += 1
        left = left + size * (size - 1) // 2 if by_pairs else max(left, size)
    return left


@kernel
def _try_sets(
    indptr: Ints, indices: Ints, real: int, by_pairs: bool, limit: int, items: Ints, costs: Ints, tries: int,
    record: Ints, chosen: Ints, best: Ints, scratch: Ints,
) -> int:  # fmt: skip
    """Depth first, with the items from the cheapest up. Returns how many sets it tried. The depth ends below 0."""
    is_seen, queue = scratch[0], scratch[1]
    for tried in range(tries):
        depth, spent = record[_DEPTH], 0
        for node in range(len(is_seen)):
            is_seen[node] = 0
        for place in range(depth):
            is_seen[items[chosen[place]]] = 1
            spent += costs[chosen[place]]
        left = max(_measure(indptr, indices, real, by_pairs, is_seen, queue), limit)
        if left < record[_LEFT] or (left == record[_LEFT] and spent < record[_SPENT]):
            record[_LEFT], record[_SPENT], record[_COUNT] = left, spent, depth
            for place in range(depth):
                best[place] = chosen[place]
            if left == limit:
                record[_FUNDS] = spent - 1
        following = chosen[depth - 1] + 1 if depth else 0
        while following == len(items) or spent + costs[following] > record[_FUNDS]:
            if following < len(items):
                record[_NEXT_COST] = min(record[_NEXT_COST], spent + costs[following])
            if not depth:
                record[_DEPTH] = -1
                return tried + 1
            depth -= 1
            spent, following = spent - costs[chosen[depth]], chosen[depth] + 1
        chosen[depth], record[_DEPTH] = following, depth + 1
    return tries
