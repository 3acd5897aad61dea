"""Choosing the sources' outputs and the links' capacities, and saying what was taken."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import WeaklinkError
from ..graphs.network import Network, Utility
from ..kernels.arrays import Floats, Mask
from ..phrases import amount, counted, quoted
from ..supply.columns import MISSING, all_rows, amounts, link_heading, node_column, without_twin_counts
from ..supply.demand import NEGATIVE_DEMAND, Supply, check_readable, find_sources, supply_from

_DIGITS = 12  # Of all demand. The capacities of a million links must still add up within 64 bits.
_NO_LIMIT = frozenset({"inf", "+inf", "infinity", "∞", "unlimited", "no limit"})
_LIKE_A_LIMIT = re.compile(r"capacit|^cap$|limit|^rate_?a$|rating|^[sp]_nom$|^max_|bandwidth|throughput|tonnes")


@dataclass(frozen=True, eq=False)
class Limited:
    """A supply with its limits, in the unit of demand. No limit is infinite. `column` has the capacities, if any."""

    supply: Supply
    outputs: Floats
    capacities: Floats
    column: str = ""
    assumptions: tuple[str, ...] = ()


def has_own_limits(network: Network) -> bool:
    utility = network.utility or Utility()
    return bool(utility.capacity_column) or any(0 < output < math.inf for output in utility.outputs)


def likely_capacity_column(network: Network) -> str | None:
    return next((name for name in network.link_attributes if _LIKE_A_LIMIT.search(name)), None)


def find_limits(
    network: Network, *, sources: Sequence[str], source_column: str | None, demand: str | None, capacity: str | None,
    output_limit: str | None,
) -> Limited:  # fmt: skip
    """What is not chosen comes from the file, or else has no limit."""
    check_readable(network, needs_nothing=bool((sources or source_column or output_limit) and demand))
    notes, assumptions = list[str](), list[str]()
    is_source, about_sources, outputs = _outputs(network, sources, source_column, output_limit, notes, assumptions)
    supply = supply_from(network, is_source, about_sources, demand, _DIGITS)
    kept = list(supply.notes)
    if network.utility and network.utility.outputs and not (output_limit or demand or sources or source_column):
        kept = [
            note.replace("as 0, and does not make a source", "as an output")
            if note.startswith(NEGATIVE_DEMAND)
            else note
            for note in kept
        ]
    column = capacity or (network.utility or Utility()).capacity_column
    column = column and link_heading(network, column)
    capacities = _capacities(network, column, bool(capacity), notes, assumptions)
    if not column and not np.isfinite(outputs[is_source]).any():
        notes.append(
            "Nothing has a limit, so this is the same as supply. Name columns with --capacity and --output-limit."
        )
    return Limited(replace(supply, notes=(*kept, *notes)), outputs, capacities, column, tuple(assumptions))


def _outputs(
    network: Network, ids: Sequence[str], source_column: str | None, column: str | None, notes: list[str],
    assumptions: list[str],
) -> tuple[Mask, str, Floats]:  # fmt: skip
    """The sources, the words for them, and each node's output."""
    utility = network.utility or Utility()
    stated, origin = np.full(network.node_count, np.nan), "the file"
    if column:
        rows, owners = _limits(
            node_column(network, column), "output limit", lambda node: f"node {quoted(network.ids[node])}", notes
        )
        given = np.bincount(owners, ~np.isnan(rows), network.node_count) > 0
        stated[given] = np.bincount(owners, np.where(np.isnan(rows), 0, rows), network.node_count)[given]
        origin = f"the column {quoted(column)}"
    elif utility.outputs:
        stated[: len(utility.outputs)] = [output or math.nan for output in utility.outputs]
    gives = stated > 0
    if ids or source_column or not (gives.any() or column) or (column and utility.sources):
        is_source, about = find_sources(network, ids, source_column)
    elif gives.any():
        is_source, about = gives, f"{counted(int(gives.sum()), 'node')} with an output in {origin}"
    else:
        raise WeaklinkError(f"No node has an output above 0 in {origin}, so there is no source.")
    outputs = np.where(is_source, np.where(np.isnan(stated), np.inf, stated), 0)
    limited, unstated = is_source & np.isfinite(outputs), int((is_source & np.isnan(stated)).sum())
    if limited.any():
        total = amount(float(outputs[limited].sum()), "" if column else utility.unit)
        notes.append(f"Output: at most {total} from {counted(int(limited.sum()), 'source')}, by {origin}.")
    if unstated and (column or utility.outputs):
        notes.append(f"There is no output in {origin} for {counted(unstated, 'source')}, so it is taken as unlimited.")
    if unlimited := int(np.isinf(outputs).sum()):
        assumptions.append(f"the output of {counted(unlimited, 'source') if limited.any() else 'sources'} has no limit")
    if column and (unused := int((gives & ~is_source).sum())):
        notes.append(f"An output in {origin} does not make a source, so that of {counted(unused, 'node')} is not used.")
    return is_source, about, outputs


def _capacities(network: Network, column: str, is_chosen: bool, notes: list[str], assumptions: list[str]) -> Floats:
    if not column:
        assumptions.append("links have no limit")
        return np.full(network.link_count, np.inf)
    cells, twins = without_twin_counts(network.link_attributes[column])
    rows, owners = _limits(cells, "capacity", lambda link: f"link {quoted(network.link_ids[link])}", notes)
    capacities, highest = np.full((2, len(cells)), np.nan)
    np.fmin.at(capacities, owners, rows)
    np.fmax.at(highest, owners, rows)
    blank = np.isnan(capacities)
    if blank.all():
        raise WeaklinkError(f"The link column {quoted(column)} is blank for every link.")
    notes.append(f"Capacity: from {f'the column {quoted(column)}' if is_chosen else 'the file'}.")
    if blank.any():
        example = quoted(network.link_ids[int(np.argmax(blank))])
        notes.append(f"It is blank, and so has no limit, for {counted(int(blank.sum()), 'link')}, such as {example}.")
    if differing := int((highest > capacities).sum()):
        notes.append(
            f"The rows of {counted(differing, 'link')} give different capacities. The smallest counts, both ways."
        )
    if shared := int((twins > 1).sum()):
        notes.append(f"Where a row counts several parallel links, they share its capacity: {counted(shared, 'link')}.")
    if empty := int((capacities == 0).sum()):
        notes.append(f"A capacity of 0 carries nothing, as in {counted(empty, 'link')}. For no limit, write inf.")
    capacities = np.where(blank, np.inf, capacities / twins)
    if unlimited := int(np.isinf(capacities).sum()):
        assumptions.append(f"{counted(unlimited, 'link')} without a capacity can carry anything")
    return capacities


def _limits(
    cells: Sequence[str], what: str, name_of: Callable[[int], str], notes: list[str]
) -> tuple[Floats, np.ndarray]:
    """The value of each row, which is NaN if it is blank, and whose row it is."""
    rows, owners = all_rows(cells)
    values = np.array(amounts(rows, what, notes))
    for row in np.flatnonzero(~(values >= 0)).tolist():
        if rows[row].casefold() in _NO_LIMIT:
            values[row] = np.inf
        elif rows[row].casefold() not in MISSING:
            fault = "negative" if values[row] < 0 else "not a number"
            raise WeaklinkError(f"The {what} of {name_of(owners[row])} is {quoted(rows[row])}, which is {fault}.")
    return values, owners


def as_cell(capacity: float) -> str:
    """In a form that reads the same whether its column has decimal points or commas."""
    if math.isinf(capacity):
        return "inf"
    digits, _, exponent = f"{capacity:.11e}".partition("e")
    whole = digits.replace(".", "").rstrip("0")
    power = int(exponent) - len(whole) + 1
    return whole + "0" * power if power >= 0 else f"{whole}e{power}"
