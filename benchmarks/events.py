"""Valve segments beside WNTR, and the worst area beside a circle on every node.

python -m benchmarks.events segments NODES…
python -m benchmarks.events areas NODES RADIUS…
"""

import sys
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
import wntr
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from benchmarks.measuring import print_table, timed
from weaklink.core import load, rank_events

NODES_A_RESERVOIR, LINKS_A_VALVE = 1500, 2
PEER_SECONDS = 10


def town(nodes):
    """Streets on a grid: a random spanning tree, and a fifth of the other links."""
    rng, side = np.random.default_rng(0), round(nodes**0.5)
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    nx.set_edge_attributes(grid, dict(zip(grid.edges, rng.random(len(grid.edges)), strict=True)), "weight")
    tree, water = nx.minimum_spanning_tree(grid), wntr.network.WaterNetworkModel()
    for node in grid:
        if node % NODES_A_RESERVOIR == 0:
            water.add_reservoir(f"n{node}", base_head=100, coordinates=divmod(node, side))
        else:
            water.add_junction(f"n{node}", base_demand=rng.integers(10) / 1000, coordinates=divmod(node, side))
    for number, (first, second) in enumerate(grid.edges):
        if tree.has_edge(first, second) or rng.random() < 0.2:
            water.add_pipe(f"p{number}", f"n{first}", f"n{second}")
    return water


def losses_by_networkx(water, of_node, of_link):
    """WNTR finds the segments and leaves their effect to a simulation of each. A path to a source is far quicker."""
    joins = nx.Graph()
    joins.add_nodes_from({*of_node, *of_link})
    for name, link in water.links():
        joins.add_edges_from((of_link[name], of_node[end]) for end in (link.start_node_name, link.end_node_name))
    joins.add_edges_from(("sources", of_node[name]) for name in water.reservoir_name_list)
    demand = dict.fromkeys(joins, 0.0)
    for name, junction in water.junctions():
        demand[of_node[name]] += junction.base_demand
    total, cutting = sum(demand.values()), set(nx.articulation_points(joins))

    def loss(segment):
        if segment not in cutting:
            return demand[segment]
        rest = nx.restricted_view(joins, [segment], [])
        return total - sum(demand[each] for each in nx.node_connected_component(rest, "sources"))

    return [loss(segment) / total for segment in joins if segment != "sources"]


def segments(sizes):
    rows = []
    for size in [100, *sizes]:  # The first loads the kernels.
        water = town(int(size))
        valves = wntr.network.generate_valve_layer(water, "random", water.num_links // LINKS_A_VALVE, seed=0)
        with tempfile.TemporaryDirectory() as folder:
            wntr.network.write_inpfile(water, str(path := Path(folder, "town.inp")))
            network = load(path)
        events, ours = timed(rank_events, network, valves=valves, measure="supply")
        _, alone = timed(rank_events, network, valves=valves, measure="supply", seconds=1e-6)
        (of_node, of_link, found), finding = timed(wntr.metrics.valve_segments, water.to_graph(), valves)
        losses, ranking = timed(losses_by_networkx, water, of_node, of_link)
        assert np.allclose([each.share for each in events], sorted(filter(None, losses), reverse=True))
        ratios = (f"{seconds:.1f} s, {seconds / alone:.0f}×" for seconds in (finding, finding + ranking))
        two = f"{ours:.1f} s, {'exact' if events.worst_two.exact else 'not exact'}"
        rows.append([f"{network.node_count:,}", f"{len(found):,}", f"{alone:.1f} s", *ratios, two])
    print_table(["Nodes", "Segments", "Weaklink", "WNTR finds", "And networkx ranks", "With the worst two"], rows[1:])


def centred_on_nodes(network, radius):
    """The worst of the circles around random nodes that SciPy tries in the time."""
    near, matrix, worst, used = KDTree(network.positions), network.adjacency, 0, 0.0

    def largest_without(gone):
        kept = np.setdiff1d(np.arange(network.node_count), gone)
        return np.bincount(connected_components(matrix[kept][:, kept], directed=False)[1]).max()

    before = largest_without([])
    for node in np.random.default_rng(0).permutation(network.node_count):
        left, seconds = timed(largest_without, near.query_ball_point(network.positions[node], radius))
        worst, used = max(worst, before - left), used + seconds
        if used > PEER_SECONDS:
            break
    return worst


def areas(nodes, *radii):
    rank_events("geometric", radius=0.1)
    network, rows = load(f"geometric:nodes={nodes}"), []
    for radius in map(float, radii):
        events, seconds = timed(rank_events, network, radius=radius, areas=1, seconds=PEER_SECONDS)
        peer = centred_on_nodes(network, radius)
        rows.append([radius, f"{events[0].lost:,}", events.doubt or "Exact", f"{seconds:.1f} s", f"{peer:,}"])
    print_table(["Radius", "Nodes lost", "Claim", "Time", "Circles on nodes"], rows)


if __name__ == "__main__":
    kind, *arguments = sys.argv[1:]
    segments(arguments) if kind == "segments" else areas(*arguments)
