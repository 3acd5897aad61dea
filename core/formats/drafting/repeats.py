"""What it means that a file lists two nodes together more than once. This matters only when links fail."""

from collections.abc import Mapping

import numpy as np

from ...kernels.arrays import Ints, Mask
from ...phrases import counted

_FEWEST_MIRRORED = 3  # Fewer pairs that are listed both ways say nothing about the file.
_HOW_TO_CHANGE = 'There are other ways to read "repeats". Choose one with --repeats.'


class Groups:
    """Rows that join the same two nodes and have the same key. Only rows of one group can be the same link."""

    def __init__(self, ends: Ints, keys: Ints | None = None) -> None:
        self._forward = ends[:, 0] < ends[:, 1]
        pairs = ends.min(axis=1).astype(np.int64) * (int(ends.max(initial=0)) + 1) + ends.max(axis=1)
        if keys is not None:
            pair_of = np.unique(pairs, return_inverse=True)[1]
            pairs = pair_of * (int(keys.max(initial=0)) + 1) + keys
        _, self._first, self._group = np.unique(pairs, return_index=True, return_inverse=True)
        self.pair_of = self._group if keys is None else pair_of
        self.pair_count = int(self.pair_of.max(initial=-1)) + 1
        self._ways = [np.bincount(self._group, way, len(self._first)) for way in (~self._forward, self._forward)]

    @property
    def is_mirrored(self) -> bool:
        """Whether most pairs are listed both ways."""
        both = int((np.minimum(*self._ways) > 0).sum())
        return both >= _FEWEST_MIRRORED and 2 * both > len(self._first)

    def kept(self, rule: str) -> Mask:
        """One row for each link."""
        if rule == "merged":
            return np.asarray(self._first[self._group] == np.arange(len(self._group)))
        if rule == "directions":  # Of each pair, the rows of its commoner direction, or else of its first.
            backward, forward = self._ways
            usual = np.where(forward == backward, self._forward[self._first], forward > backward)
            return np.asarray(self._forward == usual[self._group])
        return np.ones(len(self._group), dtype=bool)

    def links(self, rule: str, off: Mask) -> Ints:
        """A link's number for each row."""
        if rule == "merged":
            return self._group
        if rule == "parallel":
            return np.arange(len(self._group))
        # The nth row one way is the nth row the other way. Those that are on go first, or they would make twins.
        lane = 2 * self._group + self._forward
        order = np.lexsort((off, lane))
        rank = np.empty(len(order), dtype=np.int64)
        rank[order] = np.arange(len(order)) - np.searchsorted(lane[order], lane[order])
        sizes = np.maximum(*self._ways).astype(np.int64)
        return np.asarray((np.cumsum(sizes) - sizes)[self._group] + rank)


def has_own_names(names: Mapping[int, tuple[str, str]], row_count: int) -> bool:
    return len({name for name, _ in names.values()}) >= row_count


def repeats_note(repeats: int, twins: int) -> str:
    """`twins` of the repeats are links of their own."""
    if twins == repeats:
        return f"Kept {counted(twins, 'parallel link')} apart, for when links fail. {_HOW_TO_CHANGE}"
    meaning = (
        "each pair is one link"
        if not twins
        else f"those in the other direction are the same link, and the other {twins:,} are parallel links"
    )
    return (
        f"Merged {counted(repeats, 'repeated edge')} (in either direction). When links fail, {meaning}. "
        f"{_HOW_TO_CHANGE}"
    )


def counted_twins_note(twins: int, *, with_advice: bool) -> str:
    note = f"Added {counted(twins, 'parallel link')} that the file counts, for when links fail."
    return f"{note} {_HOW_TO_CHANGE}" if with_advice else note
