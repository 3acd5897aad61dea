"""The links' columns while a file is read, by the draft's rows."""

import itertools
from array import array
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ...kernels.arrays import Floats, Ints
from .link_cells import PLAIN, UNUSED, CellRun, Cells, Origins, Packed, as_cell, packed
from .unkept import GEOMETRY, NESTED, SHAPES, why_unkept

WEIGHT = "weight"  # The heading of a value that has none.
_ROWS_IN_A_RUN = 4096  # Enough to make a run's own size nothing, and few enough to hold as Python objects.


class LinkValues:
    """`unkept` says, by heading, why a column was left out."""

    def __init__(self) -> None:
        self.unkept: dict[str, str] = {}
        self._runs: dict[str, list[CellRun]] = {}
        self._open: dict[str, tuple[array[int], list[Any]]] = {}  # The latest rows, which are not packed yet.

    @property
    def headings(self) -> list[str]:
        return list(self._runs)

    def put(self, row: int, heading: str, value: Any) -> None:
        """A second value for the latest row replaces the first, which was a default."""
        if not isinstance(value, PLAIN) and (value := self._as_cell(heading, value)) is None:
            return
        if heading not in self._open:
            if value == "" or not self.has_room(heading):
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
        for heading in attributes:
            self.put(row, heading, attributes[heading])

    def put_beside(self, rows: range, attributes: Mapping[str, Any]) -> None:
        """The same for each of these rows, beside any values that it has."""
        for heading, value in attributes.items():
            if (cell := self._as_cell(heading, value)) is not None:
                self.put_column(rows, heading, [cell] * len(rows))

    def put_column(self, rows: range | Ints, heading: str, values: Sequence[Any] | np.ndarray) -> None:
        if len(values) and (own := packed(values)) is not None:
            self.put_packed(rows, heading, own)

    def put_packed(self, rows: range | Ints, heading: str, values: Packed) -> None:
        if self.has_room(heading):
            self._runs[heading].append(CellRun(rows, values))

    def fill(self, heading: str, value: float, row_count: int) -> None:
        """A format's default, for the rows that lack a column which others have."""
        if runs := self._closed().get(heading):
            lacking = np.ones(row_count, dtype=bool)
            for run in runs:
                lacking[run.rows] = False
            self.put_column(np.flatnonzero(lacking), heading, np.full(lacking.sum(), value))

    def drop(self, heading: str) -> None:
        self._closed().pop(heading, None)

    def cells(self, heading: str) -> Iterator[str]:
        """In the order of `rows`. Numbers are written so that they read the same in any column."""
        runs = self._closed().get(heading, [])
        return itertools.chain.from_iterable(run.cells(beside_commas=True) for run in runs)

    def numbers(self, heading: str) -> Floats | None:
        """The `cells`, if they came as real numbers and not as text."""
        arrays = [run.values for run in self._closed()[heading]]
        if arrays and all(isinstance(each, np.ndarray) and each.dtype.kind in "biuf" for each in arrays):
            return np.concatenate(arrays, dtype=float)  # type: ignore[arg-type]
        return None

    def rows(self, heading: str) -> Ints:
        """The row of each of the `cells`. A row may have several or none, and a cell's may be UNUSED."""
        runs = self._closed().get(heading, [])
        return np.concatenate([np.empty(0, dtype=np.int64), *(np.asarray(run.rows) for run in runs)])

    def few_words(self, heading: str, most: int) -> set[str]:
        """The distinct cells of a column of text, or none if there are more than `most`."""
        found: set[str] = set()
        for run in self._closed()[heading]:
            if isinstance(run.values, bytes):
                found.update(run.texts())
            elif not isinstance(run.values, np.ndarray):  # Reading all of it would parse the file again.
                found.update(itertools.islice(run.texts(), _ROWS_IN_A_RUN))
            if len(found) > most:
                return set()
        return found

    def respell(self, heading: str, spellings: Mapping[str, str]) -> None:
        if spellings:
            rows, cells = self.rows(heading), [spellings.get(cell, cell) for cell in self.cells(heading)]
            self._runs[heading] = []
            self.put_column(rows, heading, cells)

    def move(self, new_rows: Ints) -> None:
        """Give each row its new number, which several may share, or UNUSED."""
        moved = np.append(new_rows, UNUSED).astype(np.int32)  # The last is for rows that were unused already.
        for runs in self._closed().values():
            runs[:] = [CellRun(moved[np.asarray(run.rows)], run.values) for run in runs]

    def extend(self, other: "LinkValues", first_row: int) -> None:
        """Add the values of rows that follow these."""
        self._closed()
        self.unkept |= other.unkept
        for heading, runs in other._closed().items():
            for run in runs:
                rows = np.asarray(run.rows)
                self.put_packed(np.where(rows == UNUSED, UNUSED, rows + first_row), heading, run.values)

    def by_link(self, origins: Origins, link_count: int) -> Mapping[str, Cells]:
        return {heading: Cells(runs, origins, link_count) for heading, runs in self._closed().items()}

    def has_room(self, heading: str) -> bool:
        if heading in self._runs:
            return True
        if reason := why_unkept(heading, len(self._runs)):
            self.unkept[heading] = reason
            return False
        self._runs[heading] = []
        return True

    def _as_cell(self, heading: str, value: Any) -> Any:
        cell = None if heading in GEOMETRY else as_cell(value)
        if cell is None and value is not None:
            self.unkept[heading] = SHAPES if heading in GEOMETRY else NESTED
        return cell

    def _close(self, heading: str) -> None:
        rows, values = self._open.pop(heading)
        self.put_column(np.array(rows), heading, values)

    def _closed(self) -> dict[str, list[CellRun]]:
        for heading in list(self._open):
            self._close(heading)
        return self._runs
