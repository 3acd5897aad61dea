"""Reading the capacities of links and nodes from their columns, and naming the columns that are passed over."""

from collections.abc import Callable, Collection, Mapping, Sequence

import numpy as np

from ...errors import WeaklinkError
from ...formats.drafting.unkept import columns_called
from ...graphs.columns import all_rows, amounts, heading_of, link_heading, node_column, without_twin_counts
from ...graphs.limit_columns import RATING_FACTORS, SAME_RATING, is_like_a_capacity, may_bear_on_limits, usable
from ...graphs.network import Network, Utility
from ...graphs.numerals import MISSING
from ...graphs.reading import Assumption
from ...kernels.arrays import Floats, Ints
from ...phrases import counted, quoted

NONE = "none"  # As the column of the nodes' capacities.
# The network of an older analysis has this, if its figures were worked out without a column that is now followed.
NODES_AS_SAVED = Assumption("the links' capacity column sets no limit on nodes, as when this was saved", "supply")
_NO_LIMIT = frozenset({"inf", "+inf", "infinity", "∞", "unlimited", "no limit"})


def link_capacity_column(network: Network, chosen: str | None, notes: list[str]) -> str:
    """Its heading, if any. A rating gives way to the column in which a reader has applied the file's factors to it."""
    name = chosen or (network.utility or Utility()).capacity_column
    if not name:
        return ""
    if heading_of(network.link_attributes, name) is None and heading_of(network.attributes, name):
        raise WeaklinkError(f"{quoted(name)} is a node column, not a link column. Choose it with --node-capacity.")
    heading = link_heading(network, name)
    if usable(heading) in network.link_attributes:
        notes.append(
            f"Capacity: from the column {quoted(usable(heading))}, the part of {quoted(heading)} that can be used."
        )
        return usable(heading)
    notes.append(f"Capacity: from {f'the column {quoted(heading)}' if chosen else 'the file'}.")
    return heading


def namesake(network: Network, capacity: str | None, taken: Collection[str]) -> str:
    """The node column that is called like the links' capacities and so has those of the nodes, if there is one.

    It has not if it is `taken` for something else, or is a power rating, which at a node is a generator's or a load's.
    """
    heading = capacity and heading_of(network.attributes, capacity)
    if not heading or heading in taken or NODES_AS_SAVED in network.assumptions:
        return ""
    is_a_capacity = is_like_a_capacity(heading) and heading not in RATING_FACTORS
    return heading if is_a_capacity and _says_anything(network.attributes[heading]) else ""


def link_capacities(network: Network, column: str, notes: list[str], assumptions: list[str]) -> Floats:
    if not column:
        assumptions.append("links have no limit")
        return np.full(network.link_count, np.inf)
    cells, twins = without_twin_counts(network.link_attributes[column])
    capacities = _capacities(cells, column, "link", network.link_ids, notes, assumptions)
    if shared := int((twins > 1).sum()):
        notes.append(f"Where a row counts several parallel links, they share its capacity: {counted(shared, 'link')}.")
    return np.asarray(capacities / twins)


def node_capacities(network: Network, column: str, is_chosen: bool, notes: list[str], assumptions: list[str]) -> Floats:
    if not column:
        return np.full(network.node_count, np.inf)
    advice = "" if is_chosen else f" To leave that node column out, use --node-capacity {NONE}."
    notes.append(f"Node capacity: from the column {quoted(column)}, for all that a node uses and sends on.{advice}")
    try:
        return _capacities(node_column(network, column), column, "node", network.ids, notes, assumptions)
    except WeaklinkError as error:
        raise WeaklinkError(f"{error}{advice}") from None


def _capacities(
    cells: Sequence[str], column: str, noun: str, ids: Sequence[str], notes: list[str], assumptions: list[str]
) -> Floats:
    rows, owners = limits_by_row(cells, "capacity", lambda place: f"{noun} {quoted(ids[place])}", notes)
    capacities, highest = np.full((2, len(cells)), np.nan)
    np.fmin.at(capacities, owners, rows)
    np.fmax.at(highest, owners, rows)
    blank = np.isnan(capacities)
    if blank.all():
        raise WeaklinkError(f"The {noun} column {quoted(column)} is blank for every {noun}.")
    if blank.any():
        example = quoted(ids[int(np.argmax(blank))])
        notes.append(f"It is blank, and so has no limit, for {counted(int(blank.sum()), noun)}, such as {example}.")
    if differing := int((highest > capacities).sum()):
        ways = ", both ways" if noun == "link" else ""
        notes.append(f"The rows of {counted(differing, noun)} give different capacities. The smallest counts{ways}.")
    if empty := int((capacities == 0).sum()):
        notes.append(f"A capacity of 0 carries nothing, as in {counted(empty, noun)}. For no limit, write inf.")
    capacities = np.where(blank, np.inf, capacities)
    if unlimited := int(np.isinf(capacities).sum()):
        assumptions.append(f"{counted(unlimited, noun)} without a capacity can carry anything")
    return capacities


def limits_by_row(
    cells: Sequence[str], what: str, name_of: Callable[[int], str], notes: list[str]
) -> tuple[Floats, Ints]:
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


def passed_over(network: Network, capacity: str, node_columns: Collection[str]) -> list[str]:
    """Assumptions that name the columns which may bear on limits, other than these, which are followed."""
    followed = {capacity}
    for rating, factors in RATING_FACTORS.items():
        if capacity == usable(rating):
            followed |= {rating, *factors}
            if _takes_in_the_other(network, rating):
                followed |= {SAME_RATING[rating], *RATING_FACTORS[SAME_RATING[rating]]}
        elif capacity == rating:  # Factors that change nothing give no usable column.
            followed |= {
                name for name in factors if not _says_anything(network.link_attributes.get(name, ()), "1", "1.0")
            }
    followed |= {usable(heading) for heading in network.link_attributes}  # Their ratings stand for them.
    on_links, on_nodes = _doubtful(network.link_attributes, followed), _doubtful(network.attributes, node_columns)
    if capacity not in [*node_columns, *on_nodes] and _says_anything(network.attributes.get(capacity, ())):
        on_nodes.append(capacity)
    kinds = {"link": on_links, "node": on_nodes}
    return [f"no limit is set by the {noun} {columns_called(names)}" for noun, names in kinds.items() if names]


def _takes_in_the_other(network: Network, rating: str) -> bool:
    """Whether the usable column has the other rating of each link that has one. A link with both keeps this one."""
    columns = network.link_attributes
    if rating not in columns or SAME_RATING.get(rating) not in columns:
        return False
    rows = zip(columns[SAME_RATING[rating]], columns[rating], columns[usable(rating)], strict=True)
    return all(own.casefold() in MISSING and taken for other, own, taken in rows if other.casefold() not in MISSING)


def _doubtful(columns: Mapping[str, Sequence[str]], followed: Collection[str]) -> list[str]:
    unfollowed = (heading for heading in columns if heading not in followed)
    return [heading for heading in unfollowed if may_bear_on_limits(heading) and _says_anything(columns[heading])]


def _says_anything(cells: Sequence[str], *neutral: str) -> bool:
    silent = {*MISSING, *_NO_LIMIT, *neutral}
    return any(cell.casefold() not in silent for cell in cells)
