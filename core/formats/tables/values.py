"""The columns of an edge table beside its ends, which become the links' columns."""

from array import array
from functools import partial
from operator import itemgetter

import numpy as np

from ...kernels.arrays import Ints
from ..drafting.link_values import WEIGHT, LinkValues
from ..drafting.unkept import why_unkept
from .names import words
from .plan import Plan
from .python_syntax import printed_values
from .table import Row, Table

# Unquoted, 1,500 is two cells, and moves those after it. Text makes a measure refuse the row, if it uses the column.
_SHIFTED = "in a row with too many cells"


class ValueColumns:
    """Whoever reads the rows adds the cells of each edge to `rows`, and calls `flush` now and then."""

    def __init__(self, table: Table, plan: Plan, body: list[Row], values: LinkValues) -> None:
        self.headings = _headings(table, plan, body, values.unkept)
        self.rows: list[list[str]] = []
        self.lines = array("i")  # Of each edge, if values were printed after its cells.
        self._table, self._values, self._done = table, values, 0
        self._width = max(self.headings, default=-1) + 1
        self._named = len(plan.header) if len(plan.header) > len(plan.ends) else 0

    def add_numbers(self, numbers: Ints) -> None:
        rows = range(len(numbers))
        for place, heading in self.headings.items():
            if place < self._named < numbers.shape[1]:
                self._values.put_column(rows, heading, [_SHIFTED] * len(rows))
            elif place < numbers.shape[1]:
                self._values.put_column(rows, heading, numbers[:, place])

    def flush(self) -> None:
        cells, rows = self.rows, range(self._done, self._done + len(self.rows))
        widths = set(map(len, cells))
        if self._named and max(widths, default=0) > self._named:
            cells = [[_SHIFTED] * self._width if "".join(row[self._named :]).strip() else row for row in cells]
        if min(widths, default=0) < self._width:
            cells = [row + [""] * (self._width - len(row)) for row in cells]
        for place, heading in self.headings.items():
            self._values.put_column(rows, heading, list(map(itemgetter(place), cells)))
        self._done = rows.stop
        self.rows.clear()

    def finish(self) -> None:
        self.flush()
        printed, lines = self._table.printed, np.array(self.lines)
        for key in printed.keys:
            if key.lower() not in self.headings.values():
                reader = partial(printed_values, printed.text, key, lines)
                self._values.put_packed(range(len(lines)), key.lower(), reader)


def _headings(table: Table, plan: Plan, body: list[Row], unkept: dict[str, str]) -> dict[int, str]:
    """By place. A column without a heading in front of the ends holds row numbers."""
    is_headed = len(plan.header) > len(plan.ends)
    width = len(plan.header) if is_headed else max((len(cells) for _, cells in body), default=0)
    after = max(plan.ends) + 1
    unnamed = {} if is_headed else {after: WEIGHT}
    if table.is_konect:
        unnamed[after + 1] = "time"
    headings: dict[int, str] = {}
    for place in range(width):
        name = "_".join(words(plan.header[place])) if place < len(plan.header) else ""
        if place in plan.ends or (not name and place < min(plan.ends)):
            continue
        name = name or unnamed.get(place, f"column_{place + 1}")
        if name in headings.values():
            name = f"{name}_column_{place + 1}"
        if reason := why_unkept(name, len(headings)):
            unkept[name] = reason
        else:
            headings[place] = name
    return headings
