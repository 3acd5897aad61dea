"""The region that each single failure leaves short. Regions can be large, so they are worked out on demand."""

from collections.abc import Iterator

import numpy as np

from ...graphs.separation import Separation
from ...kernels.arrays import Ints, Mask, node_array
from .delivery import Trials

_CELLS_AT_ONCE = 1 << 22  # Of names, which bounds the memory for a long table of large regions.


class Shortfalls:
    """Like a Separation, for these `items`. `by_paths` has what each would cut off if there were no limits.

    Of an item's short nodes, those that were `served` and now get nothing at all are named first.
    """

    def __init__(self, trials: Trials, items: Ints, by_paths: Separation, served: Mask) -> None:
        self._trials, self._by_paths, self._darkened = trials, by_paths, by_paths.among(served)
        self._is_plain = _only_cuts_off(trials, by_paths)
        self.loss, self.counts = np.zeros((2, len(by_paths.loss)), np.int64)
        plain, tried = items[self._is_plain[items]], items[~self._is_plain[items]]
        self.loss[plain] = by_paths.loss[plain]
        self.counts[plain] = by_paths.counts[plain] * (by_paths.loss[plain] > 0)
        self.loss[tried], self.counts[tried], _, _ = trials.each(tried)

    def cut_off(self, node: int, most: int | None = None) -> Ints:
        return next(self._firsts(node_array([node]), int(self.counts[node]) if most is None else most))

    def named(self, items: Ints, most: int, ids: tuple[str, ...]) -> Iterator[list[str]]:
        return ([ids[node] for node in nodes.tolist()] for nodes in self._firsts(items, most))

    def cutting_off(self, node: int) -> Mask:
        found = self._by_paths.cutting_off(node) & (self.counts > 0)
        tried = np.flatnonzero((self.counts > 0) & ~self._is_plain)
        found[tried] = self._trials.each(tried, watched=node).has_watched
        return np.asarray(found)

    def _firsts(self, items: Ints, most: int) -> Iterator[Ints]:
        most = min(most, int(self.counts[items].max(initial=0)))
        batch, dark_counts = max(_CELLS_AT_ONCE // max(most, 1), 1), self._darkened.counts
        for start in range(0, len(items), batch):
            some = items[start : start + batch]
            lacks_names = dark_counts[some] < np.minimum(self.counts[some], most)
            regions = self._trials.each(some[lacks_names], most)
            others = (row[:count].tolist() for row, count in zip(regions.firsts, regions.counts.tolist(), strict=True))
            for item, lacks in zip(some.tolist(), lacks_names.tolist(), strict=True):
                names = dict.fromkeys([*self._darkened.cut_off(item, most).tolist(), *(next(others) if lacks else ())])
                yield node_array(list(names)[:most])


def _only_cuts_off(trials: Trials, by_paths: Separation) -> Mask:
    """The links that lose just what lies behind them. Trying each would take quadratic time on a tree.

    All that lies behind such a link gets its demand through it, and can carry flow both ways. So the link serves
    nothing else, and any demand there leaves all of it short.
    """
    pipes = trials.delivery.pipes
    # Between inlets, a link's two ways are two pipes. So open ways are counted by item, and for each inlet.
    is_link, can_carry = pipes.link_of >= 0, (pipes.capacity > 0) & trials.delivery.open_arcs
    ways = np.bincount(pipes.link_of[is_link & can_carry], minlength=pipes.item_count)
    is_narrow = np.where(is_link, ways[pipes.link_of] < 2, ~can_carry & ~can_carry[pipes.opposite])
    is_odd = trials.short[: pipes.real].copy()
    is_odd[pipes.node_of[pipes.heads[is_narrow]]] = True
    is_plain = (by_paths.counts > 0) & (by_paths.among(is_odd).counts == 0)
    is_plain[: pipes.real] = False
    return np.asarray(is_plain)
