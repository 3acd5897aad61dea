"""How the work grows at ten times the size, in processor time. Linear growth would be 10×.

Names of networks or measures may follow NODES, to run only those.

python -m benchmarks.growth singles NODES    single points under flow
python -m benchmarks.growth tables NODES     ranking valve segments, and their whole table
python -m benchmarks.growth areas NODES      the worst area under flow, against its deadline
"""

import sys
import time
from dataclasses import replace

import networkx as nx
import numpy as np

from benchmarks.measuring import print_table
from weaklink.core import load, rank_events, single_points
from weaklink.core.events.run import EventRun, Hazard
from weaklink.core.events.singles import SinglePoints
from weaklink.core.failures.model import Model
from weaklink.core.runs.settings import Settings

NODES_A_SOURCE, LINKS_A_VALVE = 1500, 2
DEADLINE, TRIES = 2, 5
FLOW = {"measure": "flow", "demand": "load", "capacity": "most", "output_limit": "gives"}
SUPPLY = {"measure": "supply", "demand": "load", "source_column": "gives"}
MEASURES = {"largest": {}, "pairs": {"measure": "pairs"}, "supply": SUPPLY, "one-way supply": SUPPLY, "flow": FLOW}


def streets(nodes, share_of_others):
    """A random spanning tree of a grid, and this share of its other links."""
    rng, side = np.random.default_rng(0), round(nodes**0.5)
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    nx.set_edge_attributes(grid, dict(zip(grid.edges, rng.random(len(grid.edges)), strict=True)), "weight")
    graph = nx.minimum_spanning_tree(grid)
    graph.add_edges_from(link for link in grid.edges if rng.random() < share_of_others)
    return graph


def limited(graph, sources, capacities, output):
    """Each node needs 0 to 9. Capacities are drawn evenly from a range."""
    rng, size = np.random.default_rng(0), len(graph)
    network = load(nx.Graph(graph.edges))
    numbers = np.array(network.ids, int)
    gives = np.where(np.isin(numbers, rng.choice(size, sources, replace=False)), output, 0)
    return replace(
        network,
        positions=np.column_stack(divmod(numbers, round(size**0.5))),
        attributes={"load": tuple(map(str, rng.integers(10, size=size))), "gives": tuple(map(str, gives))},
        link_attributes={"most": tuple(map(str, rng.integers(*capacities, network.link_count)))},
    )


def ample(graph):
    """One source, and limits that never bind."""
    size = len(graph)
    return limited(graph, 1, (5 * size, 9 * size), 10 * size)


NETWORKS = {
    "town, ample": lambda size: limited(streets(size, 0.2), size // NODES_A_SOURCE + 1, (10**6, 10**7), 10**7),
    "town, tight": lambda size: limited(streets(size, 0.2), size // 100, (200, 900), 600),
    "town, short": lambda size: limited(streets(size, 0.2), size // 100, (20, 300), 400),
    "grid, tight": lambda size: limited(streets(size, 1), size // 100, (60, 200), 600),
    "grid, one source": lambda size: ample(streets(size, 1)),
    "tree": lambda size: ample(streets(size, 0)),
    "ring": lambda size: ample(nx.cycle_graph(size)),
    "chain": lambda size: ample(nx.path_graph(size)),
}


def timed(work, *arguments, **options):
    began = time.process_time()
    return work(*arguments, **options), time.process_time() - began


def grown(small, large):
    return f"{small:.3f} s, {large:.3f} s: {large / small:.0f}×"


def ranking_seconds(network, remove):
    """The least of a few tries, without reading the columns and finding the first flow."""
    model, tries = Model.of(network, Settings(remove=remove, **FLOW)), []
    while len(tries) < TRIES and sum(tries) < 1:
        tries.append(timed(SinglePoints, model, model.spared())[1])
    return min(tries)


def singles(nodes, *names):
    single_points(NETWORKS["town, tight"](400), remove="links", **FLOW)  # Loads the kernels.
    rows = []
    for name in names or NETWORKS:
        networks = [NETWORKS[name](size) for size in (nodes, 10 * nodes)]
        rows.append(
            [name, *(grown(*(ranking_seconds(each, what) for each in networks)) for what in ("links", "nodes"))]
        )
    print_table(["Network", "Links", "Nodes"], rows)


def valves_of(network):
    rng = np.random.default_rng(0)
    links = rng.choice(network.link_count, network.link_count // LINKS_A_VALVE, replace=False)
    rows = (f"{network.link_ids[link]},{network.ids[rng.choice(network.links.ends[link])]}" for link in links)
    return "\n".join(["link,node", *rows]).encode()


def with_check_valves(network):
    """One link in a hundred runs one way."""
    one_way = np.random.default_rng(0).random(network.link_count) < 0.01
    return replace(network, listed=replace(network.links, one_way=one_way))


def tables(nodes, *names):
    networks, rows = [NETWORKS["town, tight"](size) for size in (400, nodes, 10 * nodes)], []
    for name in names or MEASURES:
        own = map(with_check_valves, networks) if name == "one-way supply" else networks
        lists = [timed(rank_events, each, valves=valves_of(each), seconds=1e-6, **MEASURES[name]) for each in own]
        seconds = [timed(events.table)[1] for events, _ in lists]
        rows.append([name, grown(lists[1][1], lists[2][1]), grown(*seconds[1:])])  # The first loads the kernels.
    print_table(["Measure", "Ranking", "Table"], rows)


def areas(nodes, *names):
    rank_events(NETWORKS["town, tight"](400), radius=3, seconds=0.1, **FLOW).table()
    rows = []
    for name in names or ["town, ample", "town, tight", "town, short", "grid, one source"]:
        for size in nodes, 10 * nodes:
            network = NETWORKS[name](size)
            for remove in "nodes", "links":
                settings = Settings(strategy="optimized", seconds=DEADLINE, remove=remove, **FLOW)
                run, setting_up = timed(EventRun, network, settings, Hazard(radius=3))
                began = time.perf_counter()
                list(run)
                taken = (time.perf_counter() - began) / DEADLINE
                rows.append(
                    [name, f"{size:,} {remove}", f"{setting_up:.2f} s", f"{taken:.2f}×", f"{run.events[0].lost:,.0f}"]
                )
    print_table(
        ["Network", "Size, and what fails", "Setting up", "Search, by the clock, of its deadline", "Lost"], rows
    )


if __name__ == "__main__":
    {"singles": singles, "tables": tables, "areas": areas}[sys.argv[1]](int(sys.argv[2]), *sys.argv[3:])
