"""What a file says of its edges beyond their ends. An edge goes by its row: its place in the draft."""

from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from ...kernels.arrays import Ints, Mask

UNSTATED, FORWARD, BACKWARD, BOTH_WAYS = 0, 1, 2, 3  # Bits, so that the ways of several rows can be united.
Value = TypeVar("Value")


@dataclass
class Marks:
    names: dict[int, tuple[str, str]] = field(default_factory=dict)  # A name, and a kind such as "Pipe".
    off: dict[int, str] = field(default_factory=dict)  # What to call it, such as "closed link".
    counts: dict[int, int] = field(default_factory=dict)  # Of the twins that a row stands for, if several.
    circuits: dict[int, str] = field(default_factory=dict)  # Rows of different circuits are never the same link.
    _ways: bytearray = field(default_factory=bytearray)

    def set_ways(self, first_row: int, ways: bytes) -> None:
        self._ways.extend(bytes(max(first_row - len(self._ways), 0)))
        self._ways[first_row : first_row + len(ways)] = ways

    def ways(self, row_count: int, unstated: int | Ints) -> Ints:
        stated = np.frombuffer(self._ways.ljust(row_count, bytes([UNSTATED])), dtype=np.uint8)
        return np.where(stated == UNSTATED, unstated, stated)

    def extend_ways(self, row_count: int, way: int) -> None:
        """For the rows after the last that has one."""
        self._ways.extend(bytes([way]) * (row_count - len(self._ways)))

    def fill_ways(self, ways: bytes) -> None:
        """For the rows that have none yet."""
        self._ways = bytearray(self.ways(len(ways), np.frombuffer(ways, dtype=np.uint8)).astype(np.uint8).tobytes())

    @property
    def has_one_way(self) -> bool:
        return FORWARD in self._ways or BACKWARD in self._ways

    def merged(self, pairs: Ints, edges: Ints, usual_way: int | None) -> "Marks":
        """The marks of `edges`, each of which stands for all the `pairs` with its ends. Names are dropped.

        Without a `usual_way`, directions are not wanted.
        """
        merged = Marks()
        if not (self.off or self.counts or usual_way):
            return merged
        rows = np.flatnonzero(pairs[:, 0] != pairs[:, 1])
        edge_of = np.zeros(len(pairs), dtype=np.int64)
        edge_of[rows] = np.searchsorted(_keys(edges), _keys(np.sort(pairs[rows], axis=1)))
        is_off = np.isin(rows, list(self.off))
        is_on = np.bincount(edge_of[rows[~is_off]], minlength=len(edges)) > 0
        merged.off = {int(edge_of[row]): self.off[row] for row in rows[is_off].tolist() if not is_on[edge_of[row]]}
        rows = rows[~is_off | ~is_on[edge_of[rows]]]
        merged.counts = {int(edge_of[row]): self.counts[row] for row in rows.tolist() if row in self.counts}
        if usual_way:
            ways = np.zeros(len(edges), dtype=np.uint8)
            own = turned(self.ways(len(pairs), usual_way), pairs[:, 0] > pairs[:, 1])
            np.bitwise_or.at(ways, edge_of[rows], own[rows].astype(np.uint8))
            merged.set_ways(0, ways.tobytes())
        return merged

    def of_rows(self, rows: Ints, row_count: int) -> "Marks":
        """The marks of these rows alone, which are numbered anew."""
        marks = Marks(
            names=renumbered(self.names, rows),
            off=renumbered(self.off, rows),
            counts=renumbered(self.counts, rows),
            circuits=renumbered(self.circuits, rows),
        )
        if self._ways:
            marks.set_ways(0, self.ways(row_count, UNSTATED)[rows].astype(np.uint8).tobytes())
        return marks

    def extend(self, other: "Marks", first_row: int) -> None:
        """Add the marks of rows that follow these."""
        self.names.update((first_row + row, name) for row, name in other.names.items())
        self.off.update((first_row + row, what) for row, what in other.off.items())
        self.counts.update((first_row + row, count) for row, count in other.counts.items())
        self.circuits.update((first_row + row, circuit) for row, circuit in other.circuits.items())
        if other._ways:
            self.set_ways(first_row, bytes(other._ways))


def renumbered(by_row: dict[int, Value], rows: Ints) -> dict[int, Value]:
    """What these rows have, by their places among them."""
    if not by_row:
        return {}
    return {new: by_row[old] for new, old in enumerate(rows.tolist()) if old in by_row}


def turned(ways: Ints, which: Mask) -> Ints:
    """The ways of rows once the ends of some are swapped."""
    return np.where(which & (ways != BOTH_WAYS), BOTH_WAYS - ways, ways)


def _keys(pairs: Ints) -> Ints:
    return pairs[:, 0].astype(np.int64) << 32 | pairs[:, 1]
