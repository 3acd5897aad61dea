"""Every strategy on every network in a folder. docs/results.md has the main figures.

Usage: python -m benchmarks.strategies FOLDER [SECONDS]
A rival that has not reached 1% after SECONDS (default 10) is stopped. If the folder has a targets.tsv with a
best_published column, those figures are printed too.
"""

import csv
import sys
import time
from pathlib import Path

from scipy.integrate import simpson

from benchmarks.measuring import print_table
from weaklink.core import LoadError, attack, load
from weaklink.core.strategies import STRATEGIES

SEEDS = (0, 1, 2)


class Deadline:
    def __init__(self, seconds):
        self.end = time.monotonic() + seconds

    def is_set(self):
        return time.monotonic() > self.end


def figures(result):
    """The area as MIND reports it: Simpson's rule, up to the first step below 10%."""
    steps = result.removals_to(0.1 - 1e-9)
    area = steps and simpson(result.curve.largest[1 : steps + 1] / result.network.node_count)
    return [area, *map(result.removals_to, (0.5, 0.1, 0.01)), result.seconds]


def spread(values, digits):
    if None in values:
        return "–"
    low, high = (f"{value:,.{digits}f}" for value in (min(values), max(values)))
    return low if low == high else f"{low}–{high}"


def published(folder, name):
    if not (path := folder / "targets.tsv").exists():
        return []
    rows = csv.DictReader(path.read_text().splitlines(), delimiter="\t")
    known = [row for row in rows if row["network"] == name and row["best_published"] != "-"]
    return [
        f"{'area' if row['goal'] == 'curve' else 'removals'} to {float(row['target']):.0%}: {row['best_published']}"
        for row in known
    ]


def main(folder, seconds=10):
    rivals = [name for name in STRATEGIES if name not in ("optimized", "exact")]
    for name in ("optimized", *rivals):
        attack("lattice", name)  # Compiles.
    for path in sorted(Path(folder).iterdir(), key=lambda path: path.stat().st_size):
        try:
            network = None if path.suffix in (".md", ".tsv") else load(path)
        except LoadError as error:
            network = print(error, file=sys.stderr)
        if not network:
            continue
        runs = {"optimized": [attack(network, "optimized", seed=seed) for seed in SEEDS]}
        runs |= {name: [attack(network, name, cancel=Deadline(float(seconds)))] for name in rivals}
        runs["corehd, reinserted"] = [attack(network, "corehd", reinsert=True)]
        rows = []
        for name, results in runs.items():
            columns = zip(*map(figures, results), strict=True)
            marks = " (sampled)" * any("estimated" in note for note in results[0].notes) + " (stopped)" * (
                results[0].stopped == "cancelled"
            )
            rows.append(
                [
                    name + marks,
                    *(spread(column, digits) for column, digits in zip(columns, (1, 0, 0, 0, 1), strict=True)),
                ]
            )
        name = path.name.partition(".")[0]
        print(
            f"### {name}\n\n{network.node_count:,} nodes, {network.edge_count:,} edges.",
            *(f"Published {text}." for text in published(Path(folder), name)),
            end="\n\n",
        )
        print_table(["Strategy", "Area to 10%", "To 50%", "To 10%", "To 1%", "Seconds"], rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
