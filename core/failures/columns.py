"""Reading the costs of removals and the strengths of links, and saying what was taken."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..errors import WeaklinkError
from ..graphs.columns import all_rows, amounts, link_heading, node_column, without_twin_counts
from ..graphs.costs import DEGREE, Costs
from ..graphs.network import Network
from ..graphs.numerals import MISSING
from ..graphs.whole_units import FLOAT_NOISE, ROUNDED_AS_SAVED, is_whole, whole
from ..kernels.arrays import Floats, Ints, frozen
from ..phrases import counted, price, quoted
from ..spectral.laplacian import WIDEST_RANGE, Strengths

_DIGITS = 13  # Of all costs together. Their sums must be exact in a float, also with a defence's new links.
_LEAST_UNITS = 1000  # Where costs must be rounded, the smallest keeps three digits.


def find_costs(network: Network, name: str | None, *, of_links: bool) -> Costs:
    size = network.node_count + (network.link_count if of_links else 0)
    if name is None:
        return Costs.uniform(size)
    notes: list[str] = []
    if of_links:
        if name == DEGREE and DEGREE not in network.link_attributes:
            raise WeaklinkError("A degree is the cost of a node. When links fail, name a link column as the cost.")
        name = link_heading(network, name)
        values = _of_links(network, name, "cost", notes)
    elif name == DEGREE:
        values = _degrees(network, notes)
    else:
        values = _positive(node_column(network, name), "cost", lambda node: f"node {quoted(network.ids[node])}", notes)
    units, scale, is_rounded = _in_whole_units(values, to_nearest=ROUNDED_AS_SAVED in network.assumptions)
    origin = "each node's number of neighbours" if name == DEGREE and not of_links else f"the column {quoted(name)}"
    summary = f"Costs: {origin}, from {price(values.min())} to {price(values.max())}, and {price(values.sum())} in all."
    # When links fail, the real nodes cannot, so any cost will do for them.
    padded = np.pad(units, (size - len(units), 0), constant_values=_median(units))
    assumptions = []
    if is_rounded:
        step = price(1 / scale)
        notes.append(f"They have too many digits to add up exactly, so each may be up to {step} more than it counts.")
        assumptions.append(f"each cost is rounded down to a multiple of {step}")
    return Costs(frozen(padded), scale, name, (summary, *notes), tuple(assumptions))


def on_more_links(costs: Costs, network: Network, *, of_links: bool) -> Costs:
    """For the same network with further links. Each of those costs the median, and adds to the degree of its ends."""
    if not of_links:
        return find_costs(network, DEGREE, of_links=False) if costs.column == DEGREE else costs
    size = network.node_count + network.link_count
    if not costs.given:
        return Costs.uniform(size)
    padded = np.pad(costs.units, (0, size - len(costs.units)), constant_values=usual_link_cost(costs))
    return replace(costs, units=frozen(padded))


def usual_link_cost(costs: Costs) -> int:
    return int(costs.units[0])  # The real nodes were given the median.


def find_strengths(network: Network, name: str | None) -> Strengths | None:
    if name is None:
        return None
    name, notes = link_heading(network, name), list[str]()
    values = _of_links(network, name, "weight", notes)
    span = f"from {price(values.min())} to {price(values.max())}"
    if values.max() > WIDEST_RANGE * values.min():
        raise WeaklinkError(f"The weights run {span}, which is too wide for an accurate Fiedler vector.")
    summary = f"Link strengths: the column {quoted(name)}, {span}. They steer the spectral cut and GND."
    return Strengths(network.links.ends, values, (summary, *notes))


def _degrees(network: Network, notes: list[str]) -> Floats:
    degrees = network.graph.degrees
    if alone := int((degrees == 0).sum()):
        notes.append(f"A node without links costs 1, and not 0: {counted(alone, 'node')}.")
    if DEGREE in network.attributes:
        notes.append(f"The node column {quoted(DEGREE)} is not used. Rename it to take the costs from it.")
    return degrees.clip(1).astype(float)


def _of_links(network: Network, heading: str, what: str, notes: list[str]) -> Floats:
    cells, twins = without_twin_counts(network.link_attributes[heading])
    if not cells:
        raise WeaklinkError(f"{network.name} has no links to take a {what} from.")
    if shared := int((twins > 1).sum()):
        notes.append(f"Where a row counts several parallel links, each has its {what}: {counted(shared, 'link')}.")
    return _positive(cells, what, lambda link: f"link {quoted(network.link_ids[link])}", notes)


def _positive(cells: Sequence[str], what: str, name_of: Callable[[int], str], notes: list[str]) -> Floats:
    """A guess at a missing value could hide a cheap attack, so every one must be there."""
    rows, owners = all_rows(cells)
    values = np.array(amounts(rows, what, notes))
    is_blank = np.array([row.casefold() in MISSING for row in rows])
    is_faulty = ~(values > 0) & ~is_blank
    if is_faulty.any():
        row = int(is_faulty.argmax())
        fault = "not a number" if math.isnan(values[row]) else "not above 0"
        raise WeaklinkError(f"The {what} of {name_of(owners[row])} is {quoted(rows[row])}, which is {fault}.")
    least, most = np.full((2, len(cells)), np.nan)
    np.fmin.at(least, owners, values)
    np.fmax.at(most, owners, values)
    if len(blanks := np.flatnonzero(np.isnan(least))):
        others = f", and so is that of {len(blanks) - 1:,} more" if len(blanks) > 1 else ""
        raise WeaklinkError(f"The {what} of {name_of(int(blanks[0]))} is missing{others}. Give each a number above 0.")
    if differing := int((most > least).sum()):
        notes.append(f"Several rows give different {what}s in {counted(differing, 'case')}. The smallest counts.")
    return np.asarray(least)


def _in_whole_units(values: Floats, *, to_nearest: bool) -> tuple[Ints, float, bool]:
    """With the fewest decimals that keep every cost as it is written, or else as many as fit.

    Also returns the scale, and whether they were rounded down, which keeps every lower bound true.
    """
    if not 1e-100 < values.min() <= values.max() < 1e100:
        raise WeaklinkError("The costs are too large or too small to add up. Give them in another unit.")
    most_decimals = _DIGITS - 1 - math.floor(math.log10(values.sum()))
    for decimals in range(min(most_decimals, 0), most_decimals + 1):
        if is_whole(values * 10.0**decimals, FLOAT_NOISE).all():
            return whole(values * 10.0**decimals, "nearest", FLOAT_NOISE), 10.0**decimals, False
    units = whole(values * 10.0**most_decimals, "nearest" if to_nearest else "down", FLOAT_NOISE)
    if units.min() < _LEAST_UNITS:
        raise WeaklinkError(
            f"The costs run from {price(values.min())} to {price(values.max())}, which is too wide to add up. "
            "Protect what is out of reach, and give it a usual cost."
        )
    return units, 10.0**most_decimals, not to_nearest


def _median(units: np.ndarray) -> int:
    """One of the values, so that it needs no further decimal."""
    return int(np.sort(units)[(len(units) - 1) // 2])
