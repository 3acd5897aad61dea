"""Finding a column of nodes or links by its heading, and reading its numbers as people write them."""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from ..errors import WeaklinkError
from ..kernels.arrays import Floats, Ints
from ..phrases import quoted
from .network import ONE_OF, ROW_JOINER, SEVERAL_ROWS, Network
from .numerals import read_numerals

_TWINS = re.compile(re.escape(ONE_OF).replace(r"\{\}", r"([1-9]\d{0,8})") + " ")


def rows_of(cell: str) -> list[str]:
    """The value in each of the rows that a table has for one node or link."""
    return cell.removeprefix(f"{SEVERAL_ROWS} ").split(ROW_JOINER) if cell.startswith(SEVERAL_ROWS) else [cell]


def all_rows(cells: Sequence[str]) -> tuple[list[str], Ints]:
    """The rows of all these cells, and whose each is."""
    by_owner = [rows_of(cell) for cell in cells]
    return [row for own in by_owner for row in own], np.repeat(np.arange(len(cells)), list(map(len, by_owner)))


def without_twin_counts(cells: Sequence[str]) -> tuple[list[str], Floats]:
    """A link column's values, and the number of parallel links that each one's row stands for."""
    plain, twins = list(cells), np.ones(len(cells))
    for link, cell in enumerate(plain):
        if match := cell.startswith("(") and _TWINS.match(cell):
            twins[link], plain[link] = int(match[1]), cell[match.end() :]
    return plain, twins


def amounts(cells: Sequence[str], what: str, notes: list[str]) -> list[float]:
    """Where a cell could be read two ways, the rest of the column decides. Other text gives NaN."""
    style, values, doubtful = read_numerals(cells)
    if style == "unclear":
        raise WeaklinkError(
            f"The {what} {quoted(doubtful[0])} could have a decimal comma or thousands. "
            "Write the column in one style, without thousands."
        )
    if style == "dotted":
        notes.append(
            f"The point in the {what} {quoted(doubtful[0])} is taken as a decimal point, and not as thousands."
        )
    return [values.get(cell, math.nan) for cell in cells]


def heading_of(columns: Mapping[str, object], name: str) -> str | None:
    """Readers tidy a heading, so "Demand (MW)" finds demand_mw."""

    def plain(heading: str) -> str:
        return re.sub(r"[\W_]+", "", heading.casefold())

    found = [name] if name in columns else [key for key in columns if plain(key) == plain(name)]
    return found[0] if len(found) == 1 else None


def node_column(network: Network, name: str) -> tuple[str, ...]:
    if (heading := heading_of(network.attributes, name)) is None:
        known = ", ".join(map(quoted, network.attributes))
        hint = f"Its nodes have {known}." if known else "Its nodes have no columns. Add a node table with --nodes FILE."
        raise WeaklinkError(f"{network.name} has no node column {quoted(name)}. {hint}")
    cells = network.attributes[heading]
    if SEVERAL_ROWS in cells:  # In an analysis that was saved without their values.
        node = quoted(network.ids[cells.index(SEVERAL_ROWS)])
        raise WeaklinkError(
            f"The node table has several rows for {node}, so its {quoted(name)} is unclear. Merge them."
        )
    return cells


def link_heading(network: Network, name: str) -> str:
    """The key of this column in the network's `link_attributes`."""
    if (heading := heading_of(network.link_attributes, name)) is None:
        known = ", ".join(map(quoted, network.link_attributes)) or "no columns"
        raise WeaklinkError(f"{network.name} has no link column {quoted(name)}. Its links have {known}.")
    return heading


def as_cell(capacity: float) -> str:
    """In a form that reads the same whether its column has decimal points or commas."""
    if math.isinf(capacity):
        return "inf"
    digits, _, exponent = f"{capacity:.11e}".partition("e")
    whole = digits.replace(".", "").rstrip("0")
    power = int(exponent) - len(whole) + 1
    return whole + "0" * power if power >= 0 else f"{whole}e{power}"
