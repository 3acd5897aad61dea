"""The tables that describe events: each has a header."""

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import WeaklinkError
from ..formats.tables.names import words
from ..formats.tables.table import Table
from ..phrases import quoted


class Sheet(NamedTuple):
    name: str
    table: Table

    @property
    def headings(self) -> list[str]:
        """ "Link ID" counts as link."""
        header = next(self.table.filled_rows(), (0, []))[1]
        return ["_".join(word for word in words(cell) if word not in ("id", "name")) for cell in header]

    def records(self, *wanted: str) -> Iterator[tuple[str, list[str]]]:
        """For each row, its place for a message, and its cells in these columns. A column that is absent is blank."""
        headings, rows = self.headings, self.table.filled_rows()
        next(rows, None)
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
        header = ", ".join(map(quoted, filter(None, next(self.table.filled_rows(), (0, []))[1][:8]))) or "nothing"
        return WeaklinkError(f"{self.name} needs a header with the columns {columns}. Its first row has {header}.")
