"""The worst two events together, by branch and bound over pairs of bunches.

Two harmless events can be ruinous together, so their own losses bound nothing. But no two events lose more than the two
bunches that they are in. Bunches are of events that lie close together, because scattered ones would cut off far more.
"""

import heapq
import itertools
from collections.abc import Iterator

import numpy as np

from ..kernels.arrays import Ints, node_array
from .outage import Judge, Outage

_FIRST_TRIED = 8  # The worst events, whose pairs set the first record.
_PIVOTS = 5  # Far-apart nodes. The hops from them stand in for coordinates.
_Bunch = tuple[int, int]  # A stretch of the lineup.


class WorstTwo:
    """`best` has two places in the list of outages, which lose `loss`. No two lose more than `at_most`."""

    def __init__(self, judge: Judge, outages: list[Outage], losses: list[int]) -> None:
        self._judge, self._outages = judge, outages
        self._by_loss = sorted(range(len(outages)), key=lambda place: -losses[place])
        self.best, self.loss, self.at_most = (self._by_loss[0], self._by_loss[1]), -1, judge.before

    def search(self) -> Iterator[None]:
        pairs = list(itertools.combinations(self._by_loss[:_FIRST_TRIED], 2))
        for pair, loss in zip(pairs, self._judge.losses(list(map(self._items, pairs))), strict=True):
            self._offer(pair, loss)
        yield None
        lineup, everything = self._lined_up(), (0, len(self._outages))
        waiting = [(-self.at_most, 0, everything, everything)]
        while waiting and -waiting[0][0] > self.loss:
            self.at_most = -waiting[0][0]
            parts = _parts(*heapq.heappop(waiting)[2:])
            members = [[*lineup[slice(*first)], *lineup[slice(*second)]] for first, second in parts]
            for part, places, loss in zip(
                parts, members, self._judge.losses(list(map(self._items, members))), strict=True
            ):
                if len(set(places)) == 2:
                    self._offer((places[0], places[-1]), loss)
                elif loss > self.loss:
                    heapq.heappush(waiting, (-loss, len(places), *part))
            yield None
        self.at_most = self.loss

    def _offer(self, pair: tuple[int, int], loss: int) -> None:
        if loss > self.loss:
            self.best, self.loss = pair, loss

    def _items(self, places: list[int] | tuple[int, int]) -> Ints:
        return node_array(np.unique(np.concatenate([self._outages[place].items for place in set(places)])))

    def _lined_up(self) -> list[int]:
        """So that each half, and each half of a half, lies together."""
        graph = self._judge.measure.graph
        anchors = np.array([outage.items[0] if len(outage.items) else 0 for outage in self._outages])
        hops, nearest = [], np.full(len(anchors), graph.size)
        for _ in range(_PIVOTS):
            from_pivot = graph.distances([anchors[nearest.argmax()]])[anchors]
            hops.append(np.where(from_pivot < 0, graph.size, from_pivot))
            nearest = np.minimum(nearest, hops[-1])
        coordinates, lineup, bunches = np.column_stack(hops), np.arange(len(anchors)), [(0, len(anchors))]
        while bunches:
            start, end = bunch = bunches.pop()
            own = coordinates[lineup[start:end]]
            lineup[start:end] = lineup[start:end][np.argsort(own[:, np.ptp(own, axis=0).argmax()], kind="stable")]
            bunches += [half for half in _halves(bunch) if half[1] - half[0] > 2]
        return list(lineup.tolist())


def _halves(bunch: _Bunch) -> tuple[_Bunch, _Bunch]:
    start, end = bunch
    return (start, (start + end) // 2), ((start + end) // 2, end)


def _parts(first: _Bunch, second: _Bunch) -> list[tuple[_Bunch, _Bunch]]:
    """Smaller pairs of bunches that hold the same pairs of events."""
    if first == second:
        left, right = _halves(first)
        return [(left, right), *((half, half) for half in (left, right) if half[1] - half[0] > 1)]
    smaller, larger = sorted((first, second), key=lambda bunch: bunch[1] - bunch[0])
    return [(smaller, half) for half in _halves(larger)]
