"""The fewest connected pairs for a budget, beside cndetector, which needs `pip install cndetector`.

Usage: python -m benchmarks.pairs SECONDS FILE:BUDGET…
"""

import sys

import cndetector

from benchmarks.measuring import print_table
from weaklink.core import attack, load


def by_cndetector(network, budget, seconds):
    model = cndetector.Model()
    for first, second in network.graph.edges.tolist():
        model.add_edge(first, second)
    answer = model.solve(budget=budget, stopping_criterion=cndetector.MaxRuntime(seconds), seed=0, display=False)
    removed = network.ids_at(sorted(answer.best_solution))
    return attack(network, "degree", measure="pairs", start=removed, budget=budget).pairs[-1]


def main(seconds, cases):
    options = {"measure": "pairs", "goal": "smallest"}
    attack("football", "optimized", budget=20, **options)  # Loads the kernels.
    rows = []
    for name, _, budget in (case.rpartition(":") for case in cases):
        network = load(name)
        ours = attack(network, "optimized", budget=int(budget), seconds=seconds, **options).pairs[-1]
        theirs = by_cndetector(network, int(budget), seconds)
        rows.append([network.name, budget, ours, theirs, f"{ours / theirs:.4f}"])
    print(f"cndetector has {cndetector.get_max_threads()} threads.")
    print_table(["Network", "Budget", "Weaklink", "cndetector", "Ratio"], rows)


if __name__ == "__main__":
    main(float(sys.argv[1]), sys.argv[2:])
