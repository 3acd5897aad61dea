"""The region that each single failure leaves short. Regions can be large, so they are worked out on demand."""

from collections.abc import Callable, Iterator

import numpy as np

from ..kernels.arrays import Ints, Mask, node_array
from .delivery import Delivery

_CELLS_AT_ONCE = 1 << 22  # Of names, which bounds the memory for a long table of large regions.


class Shortfalls:
    """Like a Separation, for the `items` of a graph with `size` nodes.

    `darkened` gives those of an item's short nodes that get nothing at all. They are named first.
    """

    def __init__(self, delivery: Delivery, items: Ints, size: int, darkened: Callable[[int], Ints]) -> None:
        self._delivery, self._darkened = delivery, darkened
        self.loss, self.counts = np.zeros((2, size), np.int64)
        self.loss[items], self.counts[items], _, _ = delivery.try_each(items)

    def cut_off(self, node: int, most: int | None = None) -> Ints:
        return next(self._firsts(node_array([node]), int(self.counts[node]) if most is None else most))

    def named(self, items: Ints, most: int, ids: tuple[str, ...]) -> Iterator[list[str]]:
        return ([ids[node] for node in nodes.tolist()] for nodes in self._firsts(items, most))

    def cutting_off(self, node: int) -> Mask:
        found, items = np.zeros(len(self.loss), dtype=bool), np.flatnonzero(self.counts)
        found[items] = self._delivery.try_each(items, watched=node).has_watched
        return found

    def _firsts(self, items: Ints, most: int) -> Iterator[Ints]:
        most = min(most, int(self.counts[items].max(initial=0)))
        batch = max(_CELLS_AT_ONCE // max(most, 1), 1)
        for start in range(0, len(items), batch):
            some = items[start : start + batch]
            trials = self._delivery.try_each(some, most)
            for item, row, count in zip(some.tolist(), trials.firsts, trials.counts.tolist(), strict=True):
                names = dict.fromkeys([*self._darkened(item)[:most].tolist(), *row[:count].tolist()])
                yield node_array(list(names)[:most])
