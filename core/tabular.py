"""Tables for pandas and for a notebook's screen."""

import html
from collections.abc import Iterable, Sequence
from typing import Any

ROWS_ON_SCREEN = 20


def by_column(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> dict[str, list[Any]]:
    listed = list(rows)
    return {name: [row[place] for row in listed] for place, name in enumerate(columns)}


def to_digits(value: float, digits: int) -> str:
    """A share that is below 1 gets the further digits to show that."""
    while value < 1 and f"{value:.{digits}g}" == "1":
        digits += 1
    return f"{value:,.{digits}g}"


def _shown(cell: Any) -> str:
    if isinstance(cell, float) and abs(cell) < 1000:
        return to_digits(cell, 4)
    if isinstance(cell, int | float):
        return f"{cell:,.0f}"
    return ", ".join(cell) if isinstance(cell, list) else str(cell)


def as_html(
    lead: str, columns: Sequence[str], rows: Sequence[Sequence[Any]], total: int, notes: Iterable[str] = ()
) -> str:
    """`rows` are the first of `total`."""

    def text(cell: Any) -> str:
        # A notebook would typeset the text between two dollar signs.
        return html.escape(_shown(cell)).replace("$", "<span>$</span>")

    head = "".join(f"<th>{text(name)}</th>" for name in columns)
    body = "".join(f"<tr>{''.join(f'<td>{text(cell)}</td>' for cell in row)}</tr>" for row in rows)
    rest = [f"These are the first {len(rows):,} of {total:,} rows. table() has them all."] * (total > len(rows))
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>" * bool(rows)
    remarks = " ".join([*rest, *notes])
    return f"<div><p><strong>{text(lead)}</strong></p>{table}{f'<p>{text(remarks)}</p>' * bool(remarks)}</div>"
