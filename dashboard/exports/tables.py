"""Results as text tables, CSV and JSON."""

import csv
import io
import json
import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from tabulate import tabulate

from weaklink.core import Result
from weaklink.core.phrases import price
from weaklink.core.tabular import to_digits

_FORMULA = re.compile(r"\s*(?![-+]?\d+(\.\d+)?\Z)[-+=@＝＋－＠]|[\t\r\n]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def as_csv(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    text = io.StringIO()
    text.write(",".join(columns) + "\n")
    # Quoting all text keeps a name in one cell where the spreadsheet splits at semicolons.
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows(
        [f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row] for row in rows
    )
    return text.getvalue()


def for_spreadsheets(text: str) -> str:
    """Excel reads a file as UTF-8 only if it starts with a byte-order mark."""
    return text if text.isascii() else f"\ufeff{text}"


def printable(text: str) -> str:
    """With control characters spelled out, so that a name cannot command the terminal."""
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def as_table(columns: Sequence[str], rows: Iterable[Sequence[Any]], prices: Collection[str] = ()) -> str:
    """The columns named in `prices` have what attacks cost. That is rounded up, so that none seems to beat a bound."""

    def show(column: str, cell: Any) -> str:
        if cell is None:
            return "–"
        if column in prices:
            return price(cell, "up")
        if isinstance(cell, float):
            return f"{cell:,.2f}" if cell >= 1 else to_digits(cell, 3)
        return f"{cell:,}" if isinstance(cell, int) else printable(cell)

    listed = list(rows)
    if not listed:
        return "  ".join(columns) + "\n"
    alignment = ["left" if isinstance(cell, str) else "right" for cell in listed[0]]
    shown = [list(map(show, columns, row)) for row in listed]
    return tabulate(shown, columns, disable_numparse=True, colalign=alignment) + "\n"


def as_json(document: Any) -> str:
    return json.dumps(document) + "\n"


def removals_table(result: Result) -> str:
    return as_table([name.replace("_", " ").capitalize() for name in result.columns], result.rows(), ["Spent"])


def removals_csv(result: Result) -> str:
    return as_csv(result.columns, result.rows())


def removals_json(result: Result) -> str:
    lists = ["removed", "largest_component", "largest_component_edges", "second_largest_component", "component_count"]
    lists += ["removed_links"] if result.model.of_links else []
    columns = result.columns
    explained = {"shortfall": result.shortfall, "why": result.why} if result.shortfall else {}
    steps = [dict(zip(columns, row, strict=True)) for row in result.rows()]
    return as_json(
        {
            **result.summary(),
            **{name: getattr(result, name) for name in lists},
            **result.series,
            **explained,
            "steps": steps,
        }
    )
