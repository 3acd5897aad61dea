"""Degree and betweenness beside TIGER's. Needs `pip install graph-tiger`."""

import networkx as nx
from graph_tiger.attacks import run_attack_method

from benchmarks.measuring import print_table, timed
from weaklink.core import attack, load

CASES = [("degree", "rd_node", "us-power-grid", 424), ("betweenness", "rb_node", "watts-strogatz:nodes=500", 30)]


def main():
    rows = []
    for strategy, method, source, budget in CASES:
        network = load(source)
        attack(network, strategy, budget=2)  # Compiles.
        ours = timed(attack, network, strategy, budget=budget)[1]
        theirs = timed(run_attack_method, nx.from_scipy_sparse_array(network.adjacency), method, k=budget)[1]
        rows.append(
            [
                f"{strategy}, {budget} removals",
                source,
                f"{ours:.4f} s",
                f"{method}: {theirs:.2f} s",
                f"{theirs / ours:.0f}×",
            ]
        )
    print_table(["Work", "Network", "Weaklink", "TIGER", "Faster by"], rows)


if __name__ == "__main__":
    main()
