"""What a file says of its edges beyond their ends. An edge goes by its row: its place in the draft."""

from dataclasses import dataclass, field

import numpy as np

from ..kernels.arrays import Ints

UNSTATED, FORWARD, BACKWARD, BOTH_WAYS = 0, 1, 2, 3  # Bits, so that the ways of several rows can be united.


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

    def ways(self, row_count: int, unstated: int) -> Ints:
        stated = np.frombuffer(self._ways.ljust(row_count, bytes([UNSTATED])), dtype=np.uint8)
        return np.where(stated == UNSTATED, unstated, stated)

    @property
    def states_ways(self) -> bool:
        return bool(self._ways)

    def extend(self, other: "Marks", first_row: int) -> None:
        """Add the marks of rows that follow these."""
        self.names.update((first_row + row, name) for row, name in other.names.items())
        self.off.update((first_row + row, what) for row, what in other.off.items())
        self.counts.update((first_row + row, count) for row, count in other.counts.items())
        self.circuits.update((first_row + row, circuit) for row, circuit in other.circuits.items())
        if other.states_ways:
            self.set_ways(first_row, bytes(other._ways))
