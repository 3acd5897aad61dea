"""Compiles the kernels before the tests start, half on each of two cores.

Otherwise each worker and each server would compile the same ones at the same time.
"""

import os
from concurrent.futures import ProcessPoolExecutor

import weaklink

MESH = "lattice:rows=9,columns=9"  # Just large enough for the sparse solver.


def searches():
    for remove in ("nodes", "links"):
        for measure in ("largest", "pairs"):
            weaklink.attack(MESH, "optimized", remove=remove, measure=measure, target=0.3)
        weaklink.attack(MESH, "optimized", remove=remove, goal="fewest", target=0.3)


def all_else():
    from weaklink.core.graphs.layout import layout
    from weaklink.core.strategies import STRATEGIES

    layout(weaklink.load("erdos-renyi"))
    for strategy in STRATEGIES.keys() - {"optimized"}:
        weaklink.attack(MESH, strategy, budget=2)
    for measure in ("supply", "flow"):
        weaklink.attack("ieee-57", "optimized", remove="links", measure=measure, goal="smallest", budget=2)
        weaklink.single_points("ieee-57", remove="links", measure=measure)
    for measure in ("largest", "pairs", "supply", "flow"):
        sources = ["Kiel"] if measure in ("supply", "flow") else []
        weaklink.rank_events("germany50", radius=50, measure=measure, sources=sources)
    weaklink.prove("barbell", cost="degree")


if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with ProcessPoolExecutor(2) as pool:
        for half in [pool.submit(searches), pool.submit(all_else)]:
            half.result()
