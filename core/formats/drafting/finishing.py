"""The shared rules on what is off, doubled or one-way, applied to a network that has all of a file's rows."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...errors import LoadError
from ...graphs.graph import Graph
from ...graphs.links import Links
from ...graphs.network import Network, Utility
from ...graphs.reading import LeftOut
from ...kernels.arrays import Ints, Mask, frozen, node_array
from ..source import Choices
from .account import Account
from .link_cells import UNUSED, Origins, edge_keys
from .link_values import LinkValues
from .linking import Linked, Rows, link_rows, plain_origins
from .marks import BOTH_WAYS, Marks
from .repeats import Groups, counted_twins_note, repeats_note


class FileRows(NamedTuple):
    """One file's rows. One that `lists_links` has each link once, unless it is mirrored or has a rule of its own."""

    first_row: int
    lists_links: bool
    own_rule: str | None

    def rule(self, groups: Groups) -> str:
        return self.own_rule or ("parallel" if self.lists_links and not groups.is_mirrored else "directions")


@dataclass(frozen=True, kw_only=True)
class Stated:
    """What a draft knows of its edges."""

    pairs: Ints
    marks: Marks
    values: LinkValues
    parts: list[FileRows]
    nodes_off: dict[int, str]
    others_off: Counter[str]
    usual_way: int
    directed: bool
    follows_direction: bool


def with_states(network: Network, stated: Stated, choices: Choices) -> tuple[Network, Account]:
    account, marks = Account(), stated.marks
    if choices.repeats:
        marks = replace(marks, counts={}, circuits={})
    follows = stated.follows_direction if choices.directed is None else choices.directed
    ways = marks.ways(len(stated.pairs), stated.usual_way)
    places = np.flatnonzero(stated.pairs[:, 0] != stated.pairs[:, 1])
    has_directions = bool((ways[places] != BOTH_WAYS).any())
    gone = np.zeros(network.node_count, dtype=bool)
    if not choices.keep_off:
        gone[list(stated.nodes_off)] = True
    repeats = len(places) - network.edge_count
    is_marked = marks.names or marks.off or stated.marks.counts or stated.nodes_off or stated.others_off
    rows, linked = None, None
    if repeats or is_marked or (follows and has_directions):
        rows = _rows(stated, marks, places, choices)
        if follows and has_directions:
            rows = replace(rows, ways=ways[places])
        linked = link_rows(rows, network.ids, gone, keep_off=choices.keep_off)
        if repeats:
            account.notes.append(repeats_note(repeats, linked.listed_count - network.edge_count))
        if linked.counted_twins:
            account.notes.append(counted_twins_note(linked.counted_twins, with_advice=not repeats))
        elif stated.marks.counts and choices.repeats:
            account.notes.append('Counts of parallel links were ignored, since a rule for "repeats" was chosen.')
        account.of_summed_counts(linked.summed_pairs)
        lost = linked.listed_count + linked.counted_twins - linked.off.total() - len(linked.links) if gone.any() else 0
        off = linked.off + Counter(stated.nodes_off.values()) + stated.others_off
        account.of_states(off, linked.partly_off, lost, keep_off=choices.keep_off)
        network = _with_links(network, linked, gone)
    if stated.values.headings:
        origins = _origins(stated.pairs, places, rows, linked, is_listed=network.listed is not None)
        network = replace(network, link_attributes=stated.values.by_link(origins, network.link_count))
    if repeats or stated.marks.counts:
        network = replace(network, has_repeats=True)
    if follows:
        one_way = None if network.listed is None else network.listed.one_way
        account.of_directions_followed(0 if one_way is None else int(one_way.sum()), asked=bool(choices.directed))
    elif has_directions:
        account.of_directions_ignored(stated=stated.directed or marks.has_one_way)
    return network, account


def _origins(pairs: Ints, places: Ints, rows: Rows | None, linked: Linked | None, *, is_listed: bool) -> Origins:
    """Links that are not listed are the graph's edges, in their order."""
    if rows is None or linked is None or not is_listed:
        keys = edge_keys(*pairs.T)
        if linked is not None and linked.origins is not None:
            keys[places[linked.origins.keys == UNUSED]] = UNUSED
        return Origins(keys)
    origins = linked.origins or plain_origins(rows)
    keys, twins = np.full(len(pairs), UNUSED), None
    keys[places] = origins.keys
    if origins.twins is not None:
        twins = np.ones(len(pairs), dtype=np.int32)
        twins[places] = origins.twins
    return Origins(keys, twins)


def _rows(stated: Stated, marks: Marks, places: Ints, choices: Choices) -> Rows:
    ends = stated.pairs[places]
    if choices.repeats or len(stated.parts) == 1:
        groups = Groups(ends)
        rule = choices.repeats or stated.parts[0].rule(groups)
        return Rows(ends, places, marks, rule, groups)
    # Rows of different tables are different links, and each table has its own rule.
    keys = np.searchsorted([part.first_row for part in stated.parts], places, side="right")
    for key, part in enumerate(stated.parts, 1):
        own = np.flatnonzero(keys == key)
        if part.rule(Groups(ends[own])) == "parallel":
            keys[own] = len(stated.parts) + 1 + own
    return Rows(ends, places, marks, "directions", Groups(ends, keys), keys)


def _with_links(network: Network, linked: Linked, gone: Mask) -> Network:
    links = linked.links
    if gone.all():
        raise LoadError("The file turns every node off. To keep them, use --keep-off.")
    if linked.left_out or gone.any():
        left_out = LeftOut(tuple(network.ids_at(np.flatnonzero(gone))), linked.left_out)
        links = replace(links, ends=frozen(node_array((np.cumsum(~gone) - 1)[links.ends])))
        graph = Graph.from_edges(int((~gone).sum()), links.ends)
        network = replace(_without_nodes(network, gone), graph=graph, left_out=left_out)
    return replace(network, listed=links if _says_more(links, network) else None)


def _says_more(links: Links, network: Network) -> bool:
    """Than the graph's edges do."""
    has_own_ids = bool(links.names) or bool(network.left_out.links and (links.ends[:, 0] > links.ends[:, 1]).any())
    return has_own_ids or len(links) > network.edge_count or links.one_way is not None


def _without_nodes(network: Network, gone: Mask) -> Network:
    """All but its graph."""
    staying = np.flatnonzero(~gone).tolist()
    return replace(
        network,
        ids=tuple(network.ids[node] for node in staying),
        labels=tuple(network.labels[node] for node in staying),
        positions=None if network.positions is None else network.positions[staying],
        attributes={name: tuple(cells[node] for node in staying) for name, cells in network.attributes.items()},
        utility=network.utility and _utility_of(network.utility, staying),
    )


def _utility_of(utility: Utility, staying: list[int]) -> Utility:
    renumbered = {old: new for new, old in enumerate(staying)}
    return utility._replace(
        sources=tuple(renumbered[node] for node in utility.sources if node in renumbered),
        demand=utility.demand and tuple(utility.demand[node] for node in staying),
        outputs=utility.outputs and tuple(utility.outputs[node] for node in staying),
    )
