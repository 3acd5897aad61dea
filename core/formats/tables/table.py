"""Rows of text cells, whether they came from a text file or a sheet."""

import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ...kernels.arrays import Ints
from ..asking import Remedy
from ..drafting.draft import number

Row = tuple[int, list[str]]  # The line or row number, and the cells.
SAMPLE_ROWS = 300
MOST_EDGE_COLUMNS = 4  # As in KONECT: two ends, a weight and a time.
_TIME = re.compile(
    r"\d{1,2}:\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?|(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})([T ]\d.{3,24})?",
    re.I,
)
CHOOSE_COLUMNS = "--columns A B"


@dataclass
class Comments:
    """What reading the rows has met so far."""

    count: int = 0
    first: list[str] = field(default_factory=list)
    sections: list[tuple[int, str]] = field(default_factory=list)  # Such as "# edges", with its line.


class Printed(NamedTuple):
    """A text whose lines have values that are not among the cells, as in networkx's dictionaries, and their keys."""

    text: str = ""
    keys: tuple[str, ...] = ()


@dataclass
class Table:
    """`rows` starts afresh at each call. Its cells may be padded, and its rows blank."""

    rows: Callable[[], Iterator[Row]]
    unit: str = "Line"
    split_at_spaces: bool = False
    ends_mid_line: bool = False
    comments: Comments = field(default_factory=Comments)
    attributes: dict[int, dict[str, str]] = field(default_factory=dict)  # By line, from networkx's dictionaries.
    printed: Printed = field(default_factory=Printed)
    # The rows from a line on as an array, and how many were blank, if they hold plain whole numbers only.
    whole_numbers: Callable[[int], tuple[Ints, int] | None] = lambda first_line: None

    def filled_rows(self) -> Iterator[Row]:
        stripped = ((line, [cell.strip() for cell in cells]) for line, cells in self.rows())
        return (row for row in stripped if any(row[1]))

    def below(self, line: int) -> "Table":
        """The rows after this line, as a table of their own."""
        below = replace(self)
        below.rows = lambda: (row for row in self.rows() if row[0] > line)
        return below

    def at(self, line: int) -> str:
        return f"{self.unit} {line}"

    @property
    def is_konect(self) -> bool:
        """KONECT's first line vouches for the layout: two ends, a weight and a time."""
        return any(re.match(r"%\s*(sym|asym|bip)\b", comment) for comment in self.comments.first[:1])

    @cached_property
    def sample(self) -> list[Row]:
        return list(itertools.islice(self.filled_rows(), SAMPLE_ROWS))


def is_number(cell: str) -> bool:
    return number(cell) == number(cell)


def is_time(cell: str) -> bool:
    """Whether it is a time of day or a date."""
    return bool(_TIME.fullmatch(cell))


def column(rows: list[Row], place: int) -> list[str]:
    """The cells of a column that are not blank."""
    return [cells[place] for _, cells in rows if place < len(cells) and cells[place]]


def is_numeric(cells: list[str]) -> bool:
    return bool(cells) and all(map(is_number, cells))


def filled(cells: list[str]) -> int:
    return len(cells) - cells.count("")


def columns_remedy(case: str, first: int, second: int) -> Remedy:
    return Remedy(case, {"columns": (f"#{first + 1}", f"#{second + 1}")})


AS_ADJACENCY = Remedy("each row is a node and its neighbours", {"format": "adjacency"})
AS_TWO_MODE = Remedy("its rows and columns are two kinds of node (two-mode)", {"format": "two-mode"})
