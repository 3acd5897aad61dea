"""Valve segments: the nodes and links that no isolation valve separates. A valve is on a link, beside a node."""

import numpy as np

from ..errors import WeaklinkError
from ..failures.naming import LinkFinder
from ..graphs.network import Network
from ..kernels.arrays import Ints, node_array
from ..phrases import counted, quoted
from .outage import Outage
from .tables import Sheet


def segments(network: Network, sheet: Sheet, notes: list[str]) -> list[Outage]:
    valves = _valves(network, sheet, notes)
    labels, sizes = network.subdivided.without_arcs(np.concatenate([valves, valves[:, ::-1]])).components()
    to_close: list[list[tuple[str, str]]] = [[] for _ in sizes]
    for (link, node), sides in zip(valves.tolist(), labels[valves].tolist(), strict=True):
        if sides[0] == sides[1]:  # A valve with a way round it isolates nothing.
            continue
        for side in sides:
            to_close[side].append((network.link_ids[link - network.node_count], network.ids[node]))
    notes.append(f"Valves: {len(valves):,}, which make {counted(len(sizes), 'segment')}. Each is taken to close.")
    members = np.split(node_array(np.argsort(labels, kind="stable")), np.cumsum(sizes)[:-1])
    names = (_name(network, items) for items in members)
    return [
        Outage(f"Segment of {name}", items, tuple(closing), short_name=name)
        for name, items, closing in zip(names, members, to_close, strict=True)
    ]


def _name(network: Network, items: Ints) -> str:
    """By its first link, or else its node. Their ids can be the same, so the name says which it is."""
    links = items[items >= network.node_count] - network.node_count
    return f"link {network.link_ids[links[0]]}" if len(links) else f"node {network.ids[items[0]]}"


def _valves(network: Network, sheet: Sheet, notes: list[str]) -> Ints:
    """A row for each: its link, as numbered after the nodes, and its node."""
    if not {"link", "node"} <= set(sheet.headings):
        raise sheet.lacks("link and node")
    finder, valves, off = LinkFinder(network), set[tuple[int, int]](), 0
    for place, (link, node) in sheet.records("link", "node"):
        if not link or not node:
            raise WeaklinkError(f"{place}: A valve needs both a link and a node.")
        try:
            if (number := finder.number(link)) is None:
                off += 1
                continue
            (at,), ends = network.numbers([node]).tolist(), network.links.ends[number]
        except WeaklinkError as error:
            raise WeaklinkError(f"{place}: {error}") from None
        if at not in ends:
            first, second = map(quoted, network.ids_at(ends))
            raise WeaklinkError(
                f"{place}: The valve is not on its link. {quoted(link)} joins {first} and {second}, not {quoted(node)}."
            )
        valves.add((network.node_count + number, at))
    if not valves and not off:
        raise WeaklinkError(f"{sheet.name} has no valves.")
    if off:
        notes.append(f"Left out: {counted(off, 'valve')} on links that the network's file says are off.")
    return node_array(sorted(valves)).reshape(-1, 2)
