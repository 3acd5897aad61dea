"""Each file has its own style of numbers, which must not decide how another's are read in the same column."""

import math
from collections.abc import Iterable

from ...graphs.numerals import Numerals, read_numerals
from ...phrases import quoted
from .link_cells import as_text, unlike_thousands

Spellings = dict[str, str]  # A new one for some cells.
_UNCLEAR = "(thousands or decimal comma?)"  # As text, it is refused by whatever needs a number.


def in_one_style(
    heading: str, ours: Iterable[str], theirs: Iterable[str], notes: list[str]
) -> tuple[Spellings, Spellings]:
    """How to write the cells of two files so that they read together as each does alone."""
    first, second = (read_numerals(cell for cell in cells if "," in cell or "." in cell) for cells in (ours, theirs))
    if first.style == second.style or "plain" in (first.style, second.style):
        return {}, {}
    for numerals in (first, second):
        if numerals.style == "dotted":
            notes.append(
                f"The point in {quoted(numerals.doubtful[0])} in column {quoted(heading)} is taken as a decimal point, "
                "and not as thousands."
            )
    if {first.style, second.style} == {"point", "dotted"}:
        return {}, {}
    return _with_points(first), _with_points(second)


def _with_points(numerals: Numerals) -> Spellings:
    spellings = {
        cell: unlike_thousands(as_text(value)) for cell, value in numerals.values.items() if not math.isnan(value)
    }
    if numerals.style == "unclear":
        spellings |= {cell: f"{cell} {_UNCLEAR}" for cell in numerals.doubtful}
    return spellings
