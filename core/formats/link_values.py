"""The links' columns, from a file's rows to a cell for each link. Most are never used, so they become text late."""

import math
from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, overload

import numpy as np

from ..graphs.network import ONE_OF, ROW_JOINER, SEVERAL_ROWS
from ..kernels.arrays import Ints

MOST_COLUMNS, LONGEST_CELL = 64, 80  # For nodes and for links. They bound the size of a saved analysis.
UNUSED = -1
_SEPARATOR = "\0"
_PLAIN = (str, int, float, np.number, np.bool_)


def as_text(value: Any) -> str:
    """NaN is blank, and a whole number has no decimals."""
    if isinstance(value, float | np.floating):
        return "" if math.isnan(value) else str(value).removesuffix(".0")
    if isinstance(value, int) and value.bit_length() > 1000:  # Python refuses to write the longest numbers.
        return "(too long)"
    return str(value).strip()[:LONGEST_CELL]


class _Run(NamedTuple):
    """Part of a column: the draft's rows, and their values as an array of numbers or as one text."""

    rows: range | Ints
    values: np.ndarray | bytes

    def cells(self) -> Iterator[str]:
        if isinstance(self.values, bytes):
            return map(as_text, self.values.decode().split(_SEPARATOR))
        return map(as_text, self.values if self.values.dtype == np.float32 else self.values.tolist())


def _packed(values: Sequence[Any] | np.ndarray) -> np.ndarray | bytes:
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return values.copy()
    kinds = set(map(type, values))
    if kinds == {float}:
        return np.array(values)
    texts = list(values) if kinds == {str} else list(map(as_text, values))
    if (text := _SEPARATOR.join(texts)).count(_SEPARATOR) >= len(texts):
        text = _SEPARATOR.join(each.replace(_SEPARATOR, " ") for each in texts)
    return text.encode(errors="replace")


@dataclass(frozen=True, eq=False)
class Origins:
    """Which link each of a draft's rows became.

    Rows with the same key are one link, and the links are in the order of their keys. The key of a row that is in
    no link is UNUSED. `twins` says for each row how many links its key stands for, unless that is always one.
    """

    keys: Ints
    twins: Ints | None = None


def edge_keys(pairs: Ints) -> Ints:
    """Keys in the order of a graph's edges. A loop is unused."""
    first, second = pairs.T
    keys: Ints = np.minimum(first, second).astype(np.int64)
    keys <<= 32
    keys |= np.maximum(first, second)
    keys[first == second] = UNUSED
    return keys


class Cells(Sequence[str]):
    """A column with a cell for each link."""

    def __init__(self, runs: list[_Run], origins: Origins, link_count: int) -> None:
        self._runs, self._origins, self._link_count = runs, origins, link_count

    def __len__(self) -> int:
        return self._link_count

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[str, ...]: ...
    def __getitem__(self, index: int | slice) -> str | tuple[str, ...]:
        return self._texts[index]

    def __iter__(self) -> Iterator[str]:
        return iter(self._texts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cells | tuple) and self._texts == tuple(other)

    def __hash__(self) -> int:
        return hash(self._texts)

    def __repr__(self) -> str:
        return repr(self._texts)

    @cached_property
    def _texts(self) -> tuple[str, ...]:
        keys, twins = self._origins.keys, self._origins.twins
        used = np.flatnonzero(keys != UNUSED)
        link_of = np.full(len(keys), UNUSED)
        _, first_rows, link_of[used] = np.unique(keys[used], return_index=True, return_inverse=True)
        cells, several = [""] * len(first_rows), dict[int, dict[str, None]]()
        for run in self._runs:
            rows = np.asarray(run.rows)
            links = np.where(rows == UNUSED, UNUSED, link_of[rows]).tolist()
            for link, cell in zip(links, run.cells(), strict=True):
                if link == UNUSED or not cell:
                    continue
                if not cells[link]:
                    cells[link] = cell
                elif cells[link] != cell:
                    several.setdefault(link, {cells[link]: None})[cell] = None
        for link, values in several.items():
            cells[link] = f"{SEVERAL_ROWS} {ROW_JOINER.join(values)}"
        if twins is None:
            return tuple(cells)
        repeated = list[str]()
        for cell, count in zip(cells, twins[used[first_rows]].tolist(), strict=True):
            repeated += [f"{ONE_OF.format(count)} {cell}" if cell and count > 1 else cell] * count
        return tuple(repeated)


@dataclass
class LinkValues:
    """A draft's link columns, by row."""

    _runs: dict[str, list[_Run]] = field(default_factory=dict)
    _open: dict[str, tuple["array[int]", list[Any]]] = field(default_factory=dict)  # Filled one row at a time.

    def put(self, row: int, heading: str, value: Any) -> None:
        """A second value for the latest row replaces the first, which was a default."""
        if not isinstance(value, _PLAIN):
            return
        if heading not in self._open:
            if value == "" or not self._has_room(heading):
                return
            self._open[heading] = array("i"), []
        rows, values = self._open[heading]
        if rows and rows[-1] == row:
            values[-1] = value
        else:
            rows.append(row)
            values.append(value)

    def put_column(self, first_row: int, heading: str, values: Sequence[Any] | np.ndarray) -> None:
        """For rows that follow one another."""
        if len(values) and self._has_room(heading):
            self._runs[heading].append(_Run(range(first_row, first_row + len(values)), _packed(values)))

    def move(self, new_rows: Ints) -> None:
        """Give each row its new number, which several may share, or UNUSED."""
        moved = np.append(new_rows, UNUSED)  # So that a row that was unused stays so.
        for runs in self._closed().values():
            runs[:] = [_Run(moved[np.asarray(run.rows)], run.values) for run in runs]

    def extend(self, other: "LinkValues", first_row: int) -> None:
        """Add the values of rows that follow these."""
        self._closed()
        for heading, runs in other._closed().items():
            for run in runs if self._has_room(heading) else ():
                rows = np.asarray(run.rows)
                self._runs[heading].append(_Run(np.where(rows == UNUSED, UNUSED, rows + first_row), run.values))

    @property
    def headings(self) -> list[str]:
        return list(self._runs)

    def by_link(self, origins: Origins, link_count: int) -> Mapping[str, Cells]:
        return {heading: Cells(runs, origins, link_count) for heading, runs in self._closed().items()}

    def _has_room(self, heading: str) -> bool:
        if heading and len(self._runs) < MOST_COLUMNS:
            self._runs.setdefault(heading, [])
        return heading in self._runs

    def _closed(self) -> dict[str, list[_Run]]:
        while self._open:
            heading, (rows, values) = self._open.popitem()
            self._runs[heading].append(_Run(np.array(rows), _packed(values)))
        return self._runs
