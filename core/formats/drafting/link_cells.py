"""A link column as the network has it. Most are never used, so they stay packed until a cell is asked for."""

import datetime
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Number
from typing import Any, NamedTuple, overload

import numpy as np

from ...graphs.network import CUT_SHORT, ONE_OF, ROW_JOINER, SEVERAL_ROWS
from ...kernels.arrays import Ints

LONGEST_HEADING = 80
LONGEST_CELL = 1000  # For nodes and for links. It holds a list of a hundred groups, and bounds a saved analysis.
PLAIN = (str, float, int, Number, np.bool_)
LIST_JOINER = "; "
UNUSED = -1
_SEPARATOR = "\0"
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")

# Numbers, text with separators, or a function that reads them from the file's text. All of these can be pickled.
Packed = np.ndarray | bytes | Callable[[], Iterable[str]]


def as_text(value: Any) -> str:
    """NaN is blank, and a whole number has no decimals."""
    if isinstance(value, float | np.floating):
        return "" if math.isnan(value) else str(value).removesuffix(".0")
    if isinstance(value, int) and value.bit_length() > LONGEST_CELL:  # Python refuses to write the longest.
        return "a very long number"
    return shortened(str(value).strip())


def shortened(text: str) -> str:
    return text if len(text) <= LONGEST_CELL else text[: LONGEST_CELL - len(CUT_SHORT)] + CUT_SHORT


def as_cell(value: Any) -> Any:
    """A plain value as it is, a list of them as text, and None for anything nested."""
    if isinstance(value, PLAIN):
        return value
    if isinstance(value, datetime.date | datetime.time | np.generic):
        return str(value)
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim == 1):
        items = [item for item in value if item is not None]
        if all(isinstance(item, PLAIN) for item in items):
            return LIST_JOINER.join(map(as_text, items))
        return "a list"  # A blank would mean no limit.
    return None


def unlike_thousands(number: str) -> str:
    """2.1250 for 2.125, which would pass for 2125 beside decimal commas."""
    return f"{number}0" if _LIKE_THOUSANDS.fullmatch(number) else number


def packed(values: Sequence[Any] | np.ndarray) -> np.ndarray | bytes | None:
    """None if all are blank."""
    if isinstance(values, np.ndarray):
        return values.copy()
    try:
        text = _SEPARATOR.join(values)
    except TypeError:
        if set(map(type, values)) == {float}:
            return np.array(values)
        text = _SEPARATOR.join(values := list(map(as_text, values)))
    if text.count(_SEPARATOR) >= len(values) or len(text) > LONGEST_CELL * len(values):
        text = _SEPARATOR.join(as_text(each).replace(_SEPARATOR, " ") for each in values)
    return text.encode(errors="replace") if text.strip(f"{_SEPARATOR} \t") else None


class CellRun(NamedTuple):
    """Part of a column: some of the draft's rows, and their values."""

    rows: range | Ints
    values: Packed

    def texts(self) -> Iterable[str]:
        """Of values that are no array. They may be padded or too long."""
        assert not isinstance(self.values, np.ndarray)
        return self.values.decode().split(_SEPARATOR) if isinstance(self.values, bytes) else self.values()

    def cells(self, *, beside_commas: bool) -> Iterator[str]:
        if not isinstance(self.values, np.ndarray):
            return map(as_text, self.texts())
        # As a Python float, NumPy's short 0.1 would be 0.10000000149.
        numbers = map(as_text, self.values if self.values.dtype == np.float32 else self.values.tolist())
        return map(unlike_thousands, numbers) if beside_commas else numbers


@dataclass(frozen=True, eq=False)
class Origins:
    """Which link each of a draft's rows became.

    Rows with the same key are one link, and the links are in the order of their keys. The key of a row that is in
    no link is UNUSED. `twins` says for each row how many links its key stands for, unless that is always one.
    """

    keys: Ints
    twins: Ints | None = None


def edge_keys(first: Ints, second: Ints) -> Ints:
    """Keys in the order of a graph's edges. A loop is unused."""
    keys: Ints = np.minimum(first, second).astype(np.int64)
    keys <<= 32
    keys |= np.maximum(first, second)
    keys[first == second] = UNUSED
    return keys


class Cells(Sequence[str]):
    """A column with a cell for each link."""

    def __init__(self, runs: list[CellRun], origins: Origins, link_count: int) -> None:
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
        has_commas = any(isinstance(run.values, bytes) and b"," in run.values for run in self._runs)
        for run in self._runs:
            rows = np.asarray(run.rows)
            links = np.where(rows == UNUSED, UNUSED, link_of[rows]).tolist()
            for link, cell in zip(links, run.cells(beside_commas=has_commas), strict=True):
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
