"""Time and peak memory at one size and at ten times that size, each case in a process of its own. Not for Windows.

Usage: python -m benchmarks.scale [NETWORK…]     20 spectral steps are also timed on each NETWORK.
"""

import multiprocessing
import resource
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np

from benchmarks.measuring import print_table, timed
from weaklink.core import attack, load

KINDS = {"road-like": "geometric:nodes={},degree=6", "social-like": "barabasi-albert:nodes={},links=2"}


def _measure(function, *arguments):
    answer, seconds = timed(function, *arguments)
    return (
        answer,
        seconds,
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
    )


def apart(function, *arguments):
    """The function's answer, seconds and peak megabytes."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_measure, function, *arguments).result()


def spectral_steps(source):
    attack(source, budget=20)


def write_edges(source, path):
    np.savetxt(path, load(source).graph.edges, fmt="%d")


def heuristics(path):
    network = load(path)
    return [(result.area, len(result.order)) for result in (attack(network, name) for name in ("degree", "corehd"))]


def optimise(path):
    result = attack(path, "optimized", seconds=60)
    return result.area, len(result.order), result.seconds


def read_with_networkx(path):
    nx.read_edgelist(path)


def read(path):
    load(path)


def pair(small, large):
    return [
        f"{small[1]:.1f} s, {small[2]:,.0f} MB",
        f"{large[1]:.1f} s, {large[2]:,.0f} MB",
        f"{large[1] / small[1]:.1f}×, {large[2] / small[2]:.1f}×",
    ]


def main(sources):
    for name in ("spectral", "corehd", "optimized"):
        attack("lattice", name)  # Compiles.
    rows = [[Path(source).name.partition(".")[0], *apart(spectral_steps, source)[1:]] for source in sources]
    print_table(
        ["20 spectral steps", "Time", "Peak memory"],
        [[name, f"{seconds:.1f} s", f"{peak:,.0f} MB"] for name, seconds, peak in rows],
    )
    growth, searches, reading = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        for kind, pattern in KINDS.items():
            growth.append(
                [
                    f"{kind}: 20 spectral steps",
                    "10,000",
                    *pair(*(apart(spectral_steps, pattern.format(size)) for size in (10**4, 10**5))),
                ]
            )
            paths = [Path(folder, f"{size}.txt") for size in (10**5, 10**6)]
            for path in paths:
                apart(write_edges, pattern.format(path.stem), path)
            small, large = (apart(heuristics, path) for path in paths)
            growth.append([f"{kind}: load a file, degree and CoreHD to 1%", "100,000", *pair(small, large)])
            (*found, seconds), _, peak = apart(optimise, paths[1])
            searches.append(
                [
                    kind,
                    *(f"{area:,.0f} / {count:,}" for area, count in (*large[0], found)),
                    f"{seconds:.1f} s",
                    f"{peak:,.0f} MB",
                ]
            )
        apart(write_edges, "erdos-renyi:nodes=400000,degree=5", paths[0])
        ours, theirs = apart(read, paths[0]), apart(read_with_networkx, paths[0])
        reading.append(["A million edges", *pair(ours, theirs)])
    print_table(["Work", "Nodes", "At that size", "At ten times", "Growth"], growth)
    print_table(
        ["A million nodes to 1%: area / removals", "Degree", "CoreHD", "Optimized, 60 s", "It took", "Peak memory"],
        searches,
    )
    print_table(["Reading an edge list", "Weaklink", "networkx", "networkx takes"], reading)


if __name__ == "__main__":
    main(sys.argv[1:])
