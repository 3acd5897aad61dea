"""Reading a column's numbers as people write them: with decimal points or commas, and with thousands set off."""

import math
import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

MISSING = {"", "-", "none", "nan", "na", "n/a", "#n/a", "null"}
# By the decimal mark. Thousands are set off by the other mark, a space or an apostrophe.
_WRITTEN = {
    mark: re.compile(rf"[-+−]?([1-9]\d{{0,2}}([{other}\s'’]\d{{3}})+|\d*)([{mark}]\d*)?([eE][-+]?\d+)?")
    for mark, other in (".,", ",.")
}


class Numerals(NamedTuple):
    """The value of each cell that is a number. `doubtful` are those that could be read in two ways, in order.

    A "plain" column has no mark that needs a decision. A "dotted" one has only cells like 1.500, which count as 1.5.
    An "unclear" one has cells like 1,500, and nothing that decides. A "mixed" one has both marks, each beyond doubt.
    """

    style: Literal["plain", "point", "comma", "mixed", "dotted", "unclear"]
    values: dict[str, float]
    doubtful: list[str]


def read_numerals(cells: Iterable[str]) -> Numerals:
    """Where a cell could be read in two ways, the rest of the column decides."""
    distinct = set(cells) - {""}
    by_point, by_comma = _values(distinct, ".", ","), _values(distinct, ",", ".")
    has_points, has_commas = bool(by_point.keys() - by_comma), bool(by_comma.keys() - by_point)
    if has_points and not has_commas:
        return Numerals("point", by_point, [])
    if has_commas and not has_points:
        return Numerals("comma", by_comma, [])
    doubtful = sorted(cell for cell in by_point.keys() & by_comma if "," in cell or "." in cell)
    values = by_comma | by_point
    if not doubtful:
        return Numerals("mixed" if has_commas else "plain", values, [])
    if has_commas:
        return Numerals("unclear", values, doubtful)
    if with_commas := [cell for cell in doubtful if "," in cell]:
        return Numerals("unclear", values, with_commas)
    return Numerals("dotted", values, doubtful)


def _values(cells: set[str], mark: str, thousands: str) -> dict[str, float]:
    written, separators = _WRITTEN[mark], re.compile(rf"[{thousands}\s'’]")
    return {cell: number(separators.sub("", cell)) for cell in cells if written.fullmatch(cell)}


def number(cell: str) -> float:
    try:
        value = float(cell.replace(",", ".").replace("−", "-").replace("_", " "))
    except ValueError:
        return math.nan
    return value if math.isfinite(value) else math.nan
