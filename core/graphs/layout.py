"""Where to draw each node: its own coordinates if it has them, or else by stress minimisation.

Pivot MDS (Brandes and Pich 2007) gives the rough shape. Stochastic gradient descent on the sparse stress model
(Zheng, Pawar and Goodman 2019; Ortmann, Klimenta and Brandes 2017) refines it.
"""

from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Floats, Ints, node_array
from ..kernels.compiled import kernel
from .graph import Graph
from .network import Network

ASPECT = 1.45
_RING_UP_TO = 3
_NODES_ABREAST = 16  # One node's pulls wait for each other. Those of several nodes overlap in the processor.


class _Pivots(NamedTuple):
    nodes: Ints
    hops: Floats  # From each node to each pivot.
    region: Floats  # For each pivot, the nodes of its region within 0, 1, 2, … hops.


def layout(network: Network) -> Floats:
    """A row (x, y) for each node, with y up and the same scale on both axes."""
    given = network.positions
    if given is None or not has_usable_positions(network):
        return stress_layout(network.graph)
    return _fill_gaps(network.graph, projected(network, given))


def projected(network: Network, positions: Floats, around: float | None = None) -> Floats:
    """Coordinates like the network's own, as they are drawn. Mercator's map keeps the shapes of regions.

    Points `around` a longitude stay together, even where the map is cut between them.
    """
    if not network.geographic:
        return positions.copy()
    west = western_edge(network)
    x = (positions[:, 0] % 360 - west) % 360
    if around is not None:
        assert network.positions is not None
        middle = np.nanmax((network.positions[:, 0] % 360 - west) % 360) / 2
        centre = middle + (around - west - middle + 180) % 360 - 180
        x = centre + (positions[:, 0] - around + 180) % 360 - 180
    return np.column_stack([x, mercator_y(positions[:, 1])])


def has_usable_positions(network: Network) -> bool:
    if network.positions is None:
        return False
    known = network.positions[np.isfinite(network.positions).all(axis=1)]
    return 2 * len(known) >= network.node_count and bool(np.ptp(known, axis=0).any())


def western_edge(network: Network) -> float:
    """The map is cut at the widest empty band of longitude."""
    assert network.positions is not None
    longitude = network.positions[:, 0] % 360
    known = np.sort(longitude[np.isfinite(longitude)])
    return float(known[np.argmax(np.diff(known, prepend=known[-1] - 360))])


def mercator_y(latitude: Floats) -> Floats:
    return np.asarray(np.degrees(np.arcsinh(np.tan(np.radians(latitude.clip(-85, 85))))))


def _fill_gaps(graph: Graph, places: Floats) -> Floats:
    """Put nodes without coordinates among their neighbours, or in a row below if they reach no placed node."""
    known = np.isfinite(places).all(axis=1)
    if known.all():
        return places
    low, span = places[known].min(axis=0), np.ptp(places[known], axis=0).max()
    rng = np.random.default_rng(0)
    hops = graph.distances(np.flatnonzero(known))
    for node in np.flatnonzero(hops > 0)[np.argsort(hops[hops > 0], kind="stable")]:
        near = graph.neighbours(node)
        places[node] = places[near[hops[near] < hops[node]]].mean(axis=0) + rng.normal(0, span / 150, 2)
    adrift = np.flatnonzero(hops < 0)
    places[adrift] = low + np.column_stack(
        [np.linspace(0, span, len(adrift)), -span * rng.uniform(0.05, 0.1, len(adrift))]
    )
    return places


def stress_layout(graph: Graph) -> Floats:
    labels, sizes = graph.components()
    grouped = node_array(np.argsort(labels, kind="stable"))
    starts = np.cumsum(sizes) - sizes
    rank = np.empty(graph.size)
    rank[grouped] = np.arange(graph.size) - np.repeat(starts, sizes)
    angle = 2 * np.pi * rank / sizes[labels]
    places = np.column_stack([np.cos(angle), np.sin(angle)]) * np.where(sizes[labels] > 1, 0.5, 0)[:, None]
    rng = np.random.default_rng(0)
    by_component = graph.induced(grouped)
    for label in np.flatnonzero(sizes > _RING_UP_TO):
        first, last = starts[label], starts[label] + sizes[label]
        rows = by_component.indptr[first : last + 1]
        part = Graph(node_array(rows - rows[0]), node_array(by_component.indices[rows[0] : rows[-1]] - first))
        part.indptr.flags.writeable = part.indices.flags.writeable = False
        places[grouped[first:last]] = _connected_layout(part, rng)
    low, high = np.minimum.reduceat(places[grouped], starts), np.maximum.reduceat(places[grouped], starts)
    return np.asarray(places + (_pack(high - low + 1.0, sizes) - low)[labels])


def _pack(boxes: Floats, sizes: Ints) -> Floats:
    """The lower left corner of each box, in columns from left to right, largest component first."""
    height = max(boxes[:, 1].max(), np.sqrt(boxes.prod(axis=1).sum() * 1.15 / ASPECT))
    corners = np.empty_like(boxes)
    left = column_width = x = y = row_height = 0.0
    order = np.lexsort((-boxes[:, 0], np.arange(len(sizes)) != np.argmax(sizes)))
    for box, (wide, tall) in zip(order.tolist(), boxes[order].tolist(), strict=True):
        if x + wide > column_width:
            x, y, row_height = 0.0, y + row_height, 0.0
        if y + tall > height or wide > column_width:
            left, column_width, x, y, row_height = left + column_width, wide, 0.0, 0.0, 0.0
        corners[box] = left + x, -y - tall
        x, row_height = x + wide, max(row_height, tall)
    return corners


def _connected_layout(graph: Graph, rng: np.random.Generator) -> Floats:
    count = min(graph.size, int(np.clip(3_000_000 // graph.size, 12, 120)))
    hops, pivots = np.empty((graph.size, count), dtype=np.float32), np.empty(count, dtype=np.int32)
    nearest = np.full(graph.size, np.inf)
    for slot in range(count):
        # Far from the pivots so far, but by chance, so that they do not all sit at the tips of long chains.
        chances = np.cumsum(nearest**2 if slot else np.ones(graph.size))
        pivots[slot] = np.searchsorted(chances, rng.random() * chances[-1], side="right")
        hops[:, slot] = graph.distances([pivots[slot]])
        nearest = np.minimum(nearest, hops[:, slot])
    places = _pivot_mds(hops) + rng.normal(0, 0.05, (graph.size, 2))
    # A pivot stands in for the nodes of its region that lie within half of the distance.
    region = np.zeros((count, int(hops.max()) + 1))
    np.add.at(region, (hops.argmin(axis=1), nearest.astype(int)), 1)
    region = region.cumsum(axis=1)
    rounds = int(np.clip(30_000_000 // hops.size, 6, 40))
    for rate in np.geomspace(max(float(hops.max()) ** 2 / region.max(), 4), 0.03, rounds):
        nodes = rng.permutation(graph.size) if graph.size < 50_000 else np.arange(graph.size)
        _descend(
            graph, places, _Pivots(pivots, hops, region), node_array(nodes), node_array(rng.permutation(count)), rate
        )
    places -= places.mean(axis=0)
    places = places @ np.linalg.eigh(places.T @ places)[1][:, ::-1]
    if graph.size > 1000:  # A crowded drawing gains more from filling a wide screen than it loses by stretching.
        wide, tall = np.ptp(places, axis=0)
        places[:, 0] *= np.clip(ASPECT * tall / wide, 1, 1.3)
    return np.asarray(places)


def _pivot_mds(hops: Floats) -> Floats:
    centred = hops**2
    centred -= centred.mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh((centred.T @ centred).astype(float))
    places = (centred @ vectors[:, [-1, -2]].astype(np.float32)).astype(float) / (values[[-1, -2]].clip(1e-9) ** 0.25)
    reach = np.linalg.norm(places - places[np.argmin(hops[:, 0])], axis=1)
    return np.ascontiguousarray(places * (reach @ hops[:, 0]) / max(reach @ reach, 1e-9))


@kernel
def _descend(graph: Graph, places: Floats, stand_ins: _Pivots, nodes: Ints, slots: Ints, rate: float) -> None:
    """Move each of these nodes towards its right distance from each pivot, and then from each neighbour."""
    pivots, hops, region = stand_ins
    for first in range(0, len(nodes), _NODES_ABREAST):
        block = nodes[first : first + _NODES_ABREAST]
        for slot in slots:
            pivot_x, pivot_y = places[pivots[slot], 0], places[pivots[slot], 1]
            for node in block:
                distance = hops[node, slot]
                if distance > 1:
                    dx, dy = places[node, 0] - pivot_x, places[node, 1] - pivot_y
                    strength = min(rate * region[slot, int(distance) // 2] / (distance * distance), 1.0) / 2
                    pull = strength * (1 - distance / (np.sqrt(dx * dx + dy * dy) + 1e-9))
                    places[node, 0] -= pull * dx
                    places[node, 1] -= pull * dy
        for node in block:
            for other in graph.neighbours(node):
                dx, dy = places[node, 0] - places[other, 0], places[node, 1] - places[other, 1]
                pull = min(rate, 1.0) / 4 * (1 - 1 / (np.sqrt(dx * dx + dy * dy) + 1e-9))
                places[node, 0] -= pull * dx
                places[node, 1] -= pull * dy
                places[other, 0] += pull * dx
                places[other, 1] += pull * dy
