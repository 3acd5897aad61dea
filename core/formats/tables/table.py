"""Rows of text cells, whether they came from a text file or a sheet."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from ...arrays import Ints
from ...errors import LoadError
from ..draft import number

Row = tuple[int, list[str]]  # The line or row number, and the cells.
SAMPLE_ROWS = 300


class AmbiguousTable(LoadError):
    """A table that can be read once a person has chosen its sheet, header row or columns."""


@dataclass
class Table:
    """`rows` starts afresh at each call. Its cells may be padded, and its rows blank."""

    rows: Callable[[], Iterator[Row]]
    unit: str = "Line"
    split_at_spaces: bool = False
    ends_mid_line: bool = False
    comments: list[str] = field(default_factory=list)
    # The rows from a line on as an array, and how many were blank, if they hold plain whole numbers only.
    whole_numbers: Callable[[int], tuple[Ints, int] | None] = lambda first_line: None

    def filled_rows(self) -> Iterator[Row]:
        stripped = ((line, [cell.strip() for cell in cells]) for line, cells in self.rows())
        return (row for row in stripped if any(row[1]))

    @cached_property
    def sample(self) -> list[Row]:
        return list(itertools.islice(self.filled_rows(), SAMPLE_ROWS))


def is_number(cell: str) -> bool:
    return number(cell) == number(cell)


def column(rows: list[Row], place: int) -> list[str]:
    """The cells of a column that are not blank."""
    return [cells[place] for _, cells in rows if place < len(cells) and cells[place]]


def is_numeric(cells: list[str]) -> bool:
    return bool(cells) and all(map(is_number, cells))


def filled(cells: list[str]) -> int:
    return len(cells) - cells.count("")
