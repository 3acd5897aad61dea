"""The links' columns while a file is read, by the draft's rows."""

from array import array
from collections.abc import Mapping, Sequence
from numbers import Number
from typing import Any

import numpy as np

from ..kernels.arrays import Ints
from .link_cells import LONGEST_CELL, UNUSED, Cells, Origins, Packed, Run, packed

MOST_COLUMNS = 64  # For nodes and for links. It bounds the size of a saved analysis.
WEIGHT = "weight"  # The heading of a value that has none.
GEOMETRY = frozenset({"geometry", "geom", "the_geom", "wkt", "wkb", "coordinates", "coords", "pos"})
NOT_COLUMNS = GEOMETRY | {
    "source",
    "target",
    "from",
    "to",
    "src",
    "dst",
    "node1",
    "node2",
    "id",
    "key",
    "name",
    "label",
}
_PLAIN = (str, float, int, Number, np.bool_)
_ROWS_IN_A_RUN = 4096  # Enough to make a run's own size nothing, and few enough to hold as Python objects.


class LinkValues:
    def __init__(self) -> None:
        self._runs: dict[str, list[Run]] = {}
        self._open: dict[str, tuple[array[int], list[Any]]] = {}  # The latest rows, which are not packed yet.

    @property
    def headings(self) -> list[str]:
        return list(self._runs)

    def put(self, row: int, heading: str, value: Any) -> None:
        """A second value for the latest row replaces the first, which was a default."""
        if not isinstance(value, _PLAIN):
            if not isinstance(value, list | tuple):
                return
            value = "a list"  # A blank would mean no limit.
        if heading not in self._open:
            if value == "" or not self._has_room(heading):
                return
            self._open[heading] = array("i"), []
        rows, values = self._open[heading]
        if rows and rows[-1] == row:
            values[-1] = value
            return
        if len(rows) == _ROWS_IN_A_RUN:
            self._close(heading)
            rows, values = self._open[heading] = array("i"), []
        rows.append(row)
        values.append(value)

    def put_record(self, row: int, attributes: Mapping[str, Any]) -> None:
        """All but the ends, names and geometry."""
        for heading in attributes:
            if heading not in NOT_COLUMNS:
                self.put(row, heading, attributes[heading])

    def put_beside(self, rows: range, attributes: Mapping[str, Any]) -> None:
        """The same for each of these rows, beside any values that it has."""
        for heading, value in attributes.items():
            if heading not in NOT_COLUMNS and isinstance(value, _PLAIN):
                self.put_column(rows, heading, [value] * len(rows))

    def put_column(self, rows: range | Ints, heading: str, values: Sequence[Any] | np.ndarray) -> None:
        if len(values) and (own := packed(values)) is not None:
            self.put_packed(rows, heading, own)

    def put_packed(self, rows: range | Ints, heading: str, values: Packed) -> None:
        if self._has_room(heading):
            self._runs[heading].append(Run(rows, values))

    def fill(self, heading: str, value: float, row_count: int) -> None:
        """A format's default, for the rows that lack a column which others have."""
        if runs := self._closed().get(heading):
            lacking = np.ones(row_count, dtype=bool)
            for run in runs:
                lacking[run.rows] = False
            self.put_column(np.flatnonzero(lacking), heading, np.full(lacking.sum(), value))

    def drop(self, heading: str) -> None:
        self._closed().pop(heading, None)

    def move(self, new_rows: Ints) -> None:
        """Give each row its new number, which several may share, or UNUSED."""
        moved = np.append(new_rows, UNUSED).astype(np.int32)  # The last is for rows that were unused already.
        for runs in self._closed().values():
            runs[:] = [Run(moved[np.asarray(run.rows)], run.values) for run in runs]

    def extend(self, other: "LinkValues", first_row: int) -> None:
        """Add the values of rows that follow these."""
        self._closed()
        for heading, runs in other._closed().items():
            for run in runs:
                rows = np.asarray(run.rows)
                self.put_packed(np.where(rows == UNUSED, UNUSED, rows + first_row), heading, run.values)

    def by_link(self, origins: Origins, link_count: int) -> Mapping[str, Cells]:
        return {heading: Cells(runs, origins, link_count) for heading, runs in self._closed().items()}

    def _has_room(self, heading: str) -> bool:
        if len(self._runs) < MOST_COLUMNS and 0 < len(heading) <= LONGEST_CELL and heading.isprintable():
            self._runs.setdefault(heading, [])
        return heading in self._runs

    def _close(self, heading: str) -> None:
        rows, values = self._open.pop(heading)
        self.put_column(np.array(rows), heading, values)

    def _closed(self) -> dict[str, list[Run]]:
        for heading in list(self._open):
            self._close(heading)
        return self._runs
