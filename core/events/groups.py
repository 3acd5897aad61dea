"""Groups: the nodes or links that share a name. They may overlap."""

import re
from collections.abc import Sequence

import numpy as np

from ..errors import WeaklinkError
from ..failures.naming import LinkFinder
from ..graphs.columns import heading_of, node_column, rows_of, without_twin_counts
from ..graphs.network import CUT_SHORT, Network
from ..kernels.arrays import node_array
from ..phrases import counted, plain_spelling, quoted
from .outage import Outage
from .tables import Sheet

_MOST_DISTINCT = 0.8  # Of a column's values. With more, it holds names or measurements.
_PRINTED_LIST = re.compile(r"[\[{](.*)[\]}]", re.S)  # As Python, JSON and PostgreSQL write one.
_LIST_ITEM = re.compile(r"""'([^']++)'|"([^"]++)"|([^,;|'"\s][^,;|]*+)""")
_NUMBER_LIST = re.compile(r"\d++(, \d++)++")  # With the space, the comma is no decimal mark.


def from_table(network: Network, sheet: Sheet, notes: list[str]) -> list[Outage]:
    if "group" not in sheet.headings or {"node", "link"}.isdisjoint(sheet.headings):
        raise sheet.lacks("group and node, or group and link")
    finder, members, places, off = LinkFinder(network), dict[str, list[int]](), dict[str, str](), 0
    for place, (group, node, link) in sheet.records("group", "node", "link"):
        if not group:
            raise WeaklinkError(f"{place}: The group has no name.")
        items = members.setdefault(group, [])
        places[group] = "" if node or link else places.get(group, place)
        try:
            found = network.numbers(network.without_left_out([node] if node else [])).tolist()
            if link and (number := finder.number(link)) is not None:
                found.append(network.node_count + number)
        except WeaklinkError as error:
            raise WeaklinkError(f"{place}: {error}") from None
        items += found
        off += bool(node) + bool(link) - len(found)
    for group, place in places.items():
        if place:
            raise WeaklinkError(f"{place}: The group {quoted(group)} is empty.")
    if not members:
        raise WeaklinkError(f"{sheet.name} has no groups.")
    if off:
        notes.append(f"The groups name {counted(off, 'member')} that the network's file says are off already.")
    return _tidied(members, notes)


def from_column(network: Network, name: str, notes: list[str], *, of_links: bool) -> list[Outage]:
    """If both nodes and links have the column, it is that of what fails."""
    of_node, of_link = heading_of(network.attributes, name), heading_of(network.link_attributes, name)
    if of_node is None and of_link is None:
        known = ", ".join(map(quoted, [*network.attributes, *network.link_attributes])) or "no columns"
        raise WeaklinkError(f"{network.name} has no node or link column {quoted(name)}. It has {known}.")
    if of_link is not None and (of_links or of_node is None):
        return _grouped(without_twin_counts(network.link_attributes[of_link])[0], name, network.node_count, notes)
    return _grouped(node_column(network, name), name, 0, notes)


def _grouped(cells: Sequence[str], name: str, first_item: int, notes: list[str]) -> list[Outage]:
    members, blank = dict[str, list[int]](), 0
    for item, cell in enumerate(cells, first_item):
        # "NA" and "None" can be names, such as of a region, so only an empty cell is in no group.
        groups = set(rows_of(cell)) - {"", "[]"}
        if any(group.endswith(CUT_SHORT) for group in groups):
            raise WeaklinkError(
                f"A cell of the column {quoted(name)} was too long to keep whole, so a group may lack a member. "
                "Give the groups as a table, with --groups FILE."
            )
        if not groups:
            blank += 1
        for group in sorted(groups):
            members.setdefault(group, []).append(item)
    if not members:
        raise WeaklinkError(f"The column {quoted(name)} is blank, so there are no groups.")
    noun = "link" if first_item else "node"
    blanks = f" It is blank for {counted(blank, noun)}." if blank else ""
    notes.append(f"Groups: by the {noun} column {quoted(name)}.{blanks}")
    return _tidied(members, notes)


def _tidied(members: dict[str, list[int]], notes: list[str]) -> list[Outage]:
    """Lists are split and look-alikes joined. If that is wrong, groups only grow, so no loss is understated."""
    spellings, groups, lists, slips = dict[str, str](), dict[str, list[int]](), [], []
    known = set(map(plain_spelling, members))
    for cell, items in members.items():
        names = _names_in(cell, known)
        if len(names) > 1:
            lists.append(quoted(cell))
        for name in names:
            first = spellings.setdefault(plain_spelling(name), name)
            groups.setdefault(first, []).extend(items)
            if first != name:
                slips.append(f"{quoted(first)} and {quoted(name)}")
    if lists:
        notes.append(f"A cell such as {lists[0]} was taken to name several groups.")
    if slips:
        notes.append(f"Names that look alike were taken for one group, such as {slips[0]}.")
    return [Outage(group, node_array(np.unique(items))) for group, items in groups.items()]


def _names_in(cell: str, known: set[str]) -> list[str]:
    """A comma or an "and" can be part of a name, so it divides only if it sets off a name that is used alone too."""
    if printed := _PRINTED_LIST.fullmatch(cell):
        return [next(filter(None, item), "").strip() for item in _LIST_ITEM.findall(printed[1])] or [cell]
    if _NUMBER_LIST.fullmatch(cell):
        return cell.split(", ")
    parts = re.split(r"[;|,\n]| (?:[/+&]|and) ", cell)
    if known.isdisjoint(map(plain_spelling, parts)) or not re.search(r"[^\W\d]", cell):
        parts = re.split(r"[;|\n]", cell)
    names = [part.strip() for part in parts if part.strip()]
    return names if len(names) > 1 else [cell]


def likely_columns(network: Network) -> list[str]:
    """The node and link columns whose values repeat, as the names of groups do."""

    def repeats(cells: Sequence[str]) -> bool:
        filled = [cell for cell in cells if cell]
        return 0 < len(set(filled)) <= _MOST_DISTINCT * len(filled)

    columns = [*network.attributes.items(), *network.link_attributes.items()]
    return list(dict.fromkeys(name for name, cells in columns if repeats(cells)))
