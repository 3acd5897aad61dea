"""The tables that describe events: each has a header."""

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import WeaklinkError
from ..formats.tables.names import words
from ..formats.tables.table import Row, Table
from ..phrases import quoted

_KNOWN_HEADINGS = {"group", "node", "link"}
_MOST_TITLE_ROWS = 30  # As above a table of links.


class Sheet(NamedTuple):
    name: str
    table: Table

    @property
    def header(self) -> Row:
        """The first row with two known headings, since titles may stand above it. Failing that, the first row."""
        rows = self.table.sample[:_MOST_TITLE_ROWS]
        for line, cells in rows:
            if len(_KNOWN_HEADINGS.intersection(map(_heading, cells))) >= 2:
                return line, cells
        return rows[0] if rows else (0, [])

    @property
    def headings(self) -> list[str]:
        return [_heading(cell) for cell in self.header[1]]

    def records(self, *wanted: str) -> Iterator[tuple[str, list[str]]]:
        """For each row, its place for a message, and its cells in these columns. A column that is absent is blank."""
        headings, rows = self.headings, self.table.below(self.header[0]).filled_rows()
        for name in wanted:
            if headings.count(name) > 1:
                raise WeaklinkError(f"{self.name} has two columns called {name}.")
        places = [headings.index(name) if name in headings else -1 for name in wanted]
        for line, cells in rows:
            yield (
                f"{self.name}, {self.table.unit.lower()} {line}",
                [cells[place] if 0 <= place < len(cells) else "" for place in places],
            )

    def lacks(self, columns: str) -> WeaklinkError:
        header = ", ".join(map(quoted, filter(None, self.header[1][:8]))) or "nothing"
        return WeaklinkError(f"{self.name} needs a header with the columns {columns}. Its first row has {header}.")


def _heading(cell: str) -> str:
    """ "Link ID" counts as link."""
    return "_".join(word for word in words(cell) if word not in ("id", "name"))
