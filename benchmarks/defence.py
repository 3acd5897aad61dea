"""Defences of 10 links or 10 protected nodes, each judged by the same fresh attacks. Needs `pip install graph-tiger`.

Usage: python -m benchmarks.defence NETWORK…
"""

import dataclasses
import sys

import networkx as nx
import numpy as np
from graph_tiger import defenses

from benchmarks.measuring import print_table, timed
from weaklink.core import attack, defend, load

BUDGET = 10
SEEDS = (101, 102)  # Not the seed that the defence searched with.
TIGER_NODES = ("ns_node", "pr_node", "eig_node", "rd_node", "ib_node", "rb_node")
TIGER_LINKS = ("add_edge_pr", "add_edge_eig", "add_edge_deg", "add_edge_preferential")


def area_under_attack(network, links=(), nodes=()):
    defended = dataclasses.replace(network, graph=network.graph.with_edges(links))
    return min(
        attack(defended, "optimized", target=0.1, seed=seed, protected=network.ids_at(nodes)).area for seed in SEEDS
    )


def tiger_plans(network):
    """TIGER's betweenness is sampled above 1,000 nodes, as its documentation advises."""
    graph = nx.from_scipy_sparse_array(network.adjacency)
    sampling = {"approx": 500, "seed": 0} if len(graph) > 1000 else {}
    plans = {}
    for name in TIGER_NODES + TIGER_LINKS:
        try:
            plans[name] = defenses.methods[name](graph, BUDGET, **(sampling if "b_" in name else {}))
        except nx.PowerIterationFailedConvergence:
            print(f"TIGER's {name} does not converge on {network.name}.")
    nodes = {name: plan for name, plan in plans.items() if name in TIGER_NODES}
    return nodes, {name: plan["added"] for name, plan in plans.items() if name in TIGER_LINKS}


def main(sources):
    for source in sources:
        network, rng = load(source), np.random.default_rng(0)
        by_degree = np.argsort(network.graph.degrees, kind="stable")
        tiger_nodes, tiger_links = tiger_plans(network)
        chance = [rng.choice(network.node_count, 2 * BUDGET, replace=False) for _ in range(3)]
        rivals = {
            "links": (
                [picks.reshape(-1, 2) for picks in chance],
                by_degree[: 2 * BUDGET].reshape(2, -1).T,
                tiger_links,
            ),
            "nodes": ([picks[:BUDGET] for picks in chance], by_degree[-BUDGET:], tiger_nodes),
        }
        rows, undefended = [], area_under_attack(network)
        for by, (random_plans, degree_plan, tiger) in rivals.items():
            ours, seconds = timed(defend, network, by, budget=BUDGET)
            tiger_areas = {name: area_under_attack(network, **{by: plan}) for name, plan in tiger.items()}
            best = max(tiger_areas, key=tiger_areas.get)
            areas = [
                undefended,
                # Ours also faces the attack that it was judged by, which the rivals are spared.
                min(area_under_attack(network, **{by: ours.additions.squeeze()}), area_to_a_tenth(ours.after)),
                max(area_under_attack(network, **{by: plan}) for plan in random_plans),
                area_under_attack(network, **{by: degree_plan}),
            ]
            rows.append(
                [
                    network.name.partition(".")[0],
                    by,
                    *(f"{area:.2f}" for area in areas),
                    f"{tiger_areas[best]:.2f} ({best})",
                    f"{seconds:.0f} s",
                ]
            )
        print_table(
            ["Network", "By", "None", "Weaklink", "Random, best of 3", "Degree", "TIGER's best", "Our time"], rows
        )


def area_to_a_tenth(result):
    return sum(result.largest_component[: result.removals_to(0.1)]) / result.network.node_count


if __name__ == "__main__":
    main(sys.argv[1:])
