"""Spectral steps beside an older checkout of Weaklink, and whether both remove the same nodes.

Usage: python -m benchmarks.spectral CHECKOUT NETWORK… [--steps 40]
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
from pathlib import Path

from benchmarks.measuring import print_table

# Runs in a process of its own, where `weaklink` is put together from the folders of one checkout.
_WORKER = """
import json, sys, time, types
checkout, source, steps = sys.argv[1:]
sys.meta_path[:] = [finder for finder in sys.meta_path if "editable" not in repr(finder).lower()]
sys.modules["weaklink"] = types.ModuleType("weaklink")
sys.modules["weaklink"].__path__ = [checkout]
from weaklink.core import attack, load
assert sys.modules[attack.__module__].__file__.startswith(checkout)
network = load(source)
attack("us-power-grid", budget=12)  # Compiles, as does the next line.
attack(network, budget=2)
wall, cpu = time.perf_counter(), time.process_time()
removed = attack(network, budget=int(steps)).removed
print(json.dumps({"wall": time.perf_counter() - wall, "cpu": time.process_time() - cpu, "removed": removed}))
"""


def run_in(checkout: Path, source: str, steps: int) -> dict:
    command = [sys.executable, "-c", _WORKER, str(checkout.resolve()), source, str(steps)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("checkout", type=Path)
    parser.add_argument("networks", nargs="+")
    parser.add_argument("--steps", type=int, default=40)
    given = parser.parse_args()
    if not (given.checkout / "core" / "spectral").is_dir():
        parser.error(f"{given.checkout} is not a checkout of Weaklink.")
    rows, wall_ratios, cpu_ratios, all_same = [], [], [], True
    for source in given.networks:
        older = run_in(given.checkout, source, given.steps)
        current = run_in(Path(__file__).parents[1], source, given.steps)
        wall_ratios.append(older["wall"] / current["wall"])
        cpu_ratios.append(older["cpu"] / current["cpu"])
        same = older["removed"] == current["removed"]
        all_same = all_same and same
        times = [f"{run['wall']:.1f} s" for run in (older, current)]
        ratios = [f"{wall_ratios[-1]:.2f}×", f"{cpu_ratios[-1]:.2f}×"]
        rows.append([Path(source).name.partition(".")[0], *times, *ratios, "same" if same else "DIFFERENT"])
    means = [f"{statistics.geometric_mean(ratios):.2f}×" for ratios in (wall_ratios, cpu_ratios)]
    headers = [f"{given.steps} spectral steps", "Older", "Current", "Faster by", "In CPU time", "Removals"]
    print_table(headers, [*rows, ["Geometric mean", "", "", *means, ""]])
    if hasattr(os, "getloadavg"):
        print(f"Load over the last five minutes: {os.getloadavg()[1]:.1f}")
    if not all_same:
        sys.exit("The removals differ.")


if __name__ == "__main__":
    main()
