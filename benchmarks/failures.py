"""Link attacks beside KaHIP, worst losses beside HiGHS, and single points of failure beside networkx.

python -m benchmarks.failures links NETWORK…   needs `pip install kahip`
python -m benchmarks.failures supply FILE…
python -m benchmarks.failures flow FILE:BUDGET,BUDGET…
python -m benchmarks.failures singles
"""

import math
import sys
import time

import networkx as nx
import numpy as np
from scipy import optimize, sparse
from scipy.sparse.csgraph import connected_components
from tabulate import tabulate

from tests.programmes import worst_shortfall
from weaklink.core import attack, load, single_points

SECONDS = 20
KAHIP_STRONG = 2


def timed(work):
    began = time.perf_counter()
    return work(), time.perf_counter() - began


def by_kahip(network, limit):
    """The smallest cut in the time, over numbers of blocks and seeds, with the imbalance that the limit allows."""
    import kahip

    matrix, size = network.adjacency, network.node_count
    tails, best, began = matrix.tocoo().row, math.inf, time.perf_counter()
    arrays = [1] * size, matrix.indptr.tolist(), [1] * matrix.nnz, matrix.indices.tolist()
    for seed in range(10**6):
        blocks = math.ceil(size / limit * (1, 1.1, 1.3, 1.6)[seed % 4])
        imbalance = limit / math.ceil(size / blocks) - 1
        labels = np.array(kahip.kaffpa(*arrays, blocks, imbalance, True, seed, KAHIP_STRONG)[1])
        kept = labels[tails] == labels[matrix.indices]
        rest = sparse.csr_array((kept[kept], (tails[kept], matrix.indices[kept])), shape=matrix.shape)
        if np.bincount(connected_components(rest)[1]).max() <= limit:
            best = min(best, int((~kept).sum()) // 2)
        if time.perf_counter() - began > SECONDS:
            break
    return best


def links(names):
    for name in names:
        network = load(name)
        for target in (0.5, 0.1, 0.01):
            result = attack(network, "optimized", remove="links", goal="fewest", target=target, seconds=SECONDS)
            theirs = by_kahip(network, int(target * network.node_count))
            yield {"network": network.name, "target": target, "Weaklink": len(result.removed), "KaHIP": theirs}


def by_highs(network, remove, budget):
    """A variable "dark" for each node. Where a dark node meets a lit one, the link or the dark node is paid for."""
    size, ends, sources = network.node_count, network.links.ends, np.array(network.utility.sources)
    count, demand = len(ends) if remove == "links" else size, np.clip(network.utility.demand, 0, None)
    pick, arcs = sparse.eye_array(size + count, format="csr"), np.concatenate([ends, ends[:, ::-1]])
    payers = size + (np.tile(np.arange(count), 2) if remove == "links" else arcs[:, 0])
    if network.links.one_way is not None:  # An arc leads from the dark node to the one that would feed it.
        feeds = np.concatenate([~network.links.one_way, np.ones(len(ends), bool)])
        arcs, payers = arcs[feeds], payers[feeds]
    at_sources = pick[sources] if remove == "links" else pick[sources] - pick[size + sources]
    rules = sparse.vstack([pick[arcs[:, 0]] - pick[arcs[:, 1]] - pick[payers], at_sources])
    paid = optimize.LinearConstraint(np.pad(np.ones(count), (size, 0)), ub=budget)
    answer = optimize.milp(
        -np.pad(demand, (0, count)),
        integrality=1,
        bounds=(0, 1),
        constraints=[optimize.LinearConstraint(rules, ub=0), paid],
        options={"mip_rel_gap": 0, "time_limit": SECONDS},
    )
    return -(answer.fun or 0) / demand.sum(), answer.status == 0


def supply(names):
    attack("water-net6", "optimized", measure="supply", goal="smallest", budget=3)  # Loads the kernels.
    for network in map(load, names):
        for remove, budget in ("links", 3), ("links", 8), ("nodes", 3):
            options = {"remove": remove, "measure": "supply", "goal": "smallest", "budget": budget}
            result, ours = timed(lambda: attack(network, "optimized", **options))  # noqa: B023
            (lost, proven), theirs = timed(lambda: by_highs(network, remove, budget))  # noqa: B023
            yield {
                "network": network.name,
                "failures": f"{budget} {remove}",
                "lost": f"{1 - result.supplied[-1]:.4%}{'' if result.proven else ', not proven'}",
                "seconds": round(ours, 2),
                "HiGHS": f"{lost:.4%}{'' if proven else ', not proven'}",
                "times as fast": round(theirs / ours),
            }


def flow(cases):
    """Links fail. Both sides have the same deadline."""
    options = {"remove": "links", "measure": "flow"}
    attack("ieee-57", "optimized", goal="smallest", budget=3, **options)  # Loads the kernels.
    for name, _, budgets in (case.rpartition(":") for case in cases):
        network = load(name)
        _, for_singles = timed(lambda: single_points(network, **options))  # noqa: B023
        for budget in map(int, budgets.split(",")):
            search = {"goal": "smallest", "budget": budget, "seconds": SECONDS}
            result, ours = timed(lambda: attack(network, "optimized", **search, **options))  # noqa: B023
            (found, most), theirs = timed(lambda: worst_shortfall(result.model, budget, SECONDS))  # noqa: B023
            measure = result.model.measure
            whole, least = measure.value(measure.whole), result.floors[min(budget, len(result.floors) - 1)]
            yield {
                "network": network.name,
                "singles, s": round(for_singles, 2),
                "links": budget,
                "lost": round(whole * (1 - result.supplied[-1])),
                "at most": round(whole - measure.value(least)),
                "seconds": round(ours, 2),
                "HiGHS": found and round(whole * found),
                "its bound": most and round(whole * most),
                "its seconds": round(theirs, 2),
            }


def singles(_):
    single_points("karate")
    network = load("geometric:nodes=1000000,degree=5")
    graph = nx.from_scipy_sparse_array(network.adjacency)
    for remove, peer in ("nodes", nx.articulation_points), ("links", nx.bridges):
        points, ours = timed(lambda: single_points(network, remove=remove))  # noqa: B023
        found, theirs = timed(lambda: list(peer(graph)))  # noqa: B023
        yield {
            "fail": remove,
            "found": len(points),
            "networkx": len(found),
            "seconds": ours,
            "times as fast": theirs / ours,
        }


if __name__ == "__main__":
    benchmark = {"links": links, "supply": supply, "flow": flow, "singles": singles}[sys.argv[1]]
    print(tabulate(list(benchmark(sys.argv[2:])), "keys", "github"))
