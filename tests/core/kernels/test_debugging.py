"""The kernels run as plain Python, for a debugger, and stay within their arrays."""

import json
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from weaklink.core import attack, load, prove, single_points
from weaklink.core.graphs.costs import Costs
from weaklink.core.kernels.compiled import kernel
from weaklink.core.kernels.primitives import find
from weaklink.core.proofs.packing import Packing
from weaklink.core.runs.driver import Run
from weaklink.core.runs.settings import Settings
from weaklink.core.strategies import STRATEGIES

ROOT = Path(__file__).parents[3]


def answers():
    graph = nx.connected_watts_strogatz_graph(12, 4, 0.3, seed=1)
    graph.add_edges_from([(0, 12), (12, 13), (5, 14)])
    nx.set_edge_attributes(graph, 3, "capacity")
    network = load(graph)
    supply = {"measure": "supply", "sources": ("3",), "protected": ("3",)}
    flow = {**supply, "measure": "flow", "capacity": "capacity"}
    found = {name: attack(network, name, budget=2).order for name in STRATEGIES if name != "optimized"}
    for options in {}, {"remove": "links"}, {"measure": "pairs"}, {"measure": "pairs", "remove": "links"}, supply, flow:
        run = Run(network, Settings(strategy="optimized", **options), effort=0.02)
        list(run)
        found[f"optimized {options}"] = [*run.result.order, *run.result.curve.left]
        found[f"singles {options}"] = single_points(network, **options).items
    packing = Packing(network.graph, ~network.graph.all_but(), 7, 0, 15, Costs.uniform(15))
    packing.advance()
    found["trees"] = np.concatenate([tree.nodes for tree in packing.trees()])
    verdict = prove(network, **supply)
    found["verdict"] = verdict.at_least, verdict.at_most
    return {name: np.asarray(numbers).tolist() for name, numbers in found.items()}


@kernel
def root_of(parent, node):
    return find(parent, node)


def python(*words, **variables):
    done = subprocess.run(
        [sys.executable, *words], cwd=ROOT, env=os.environ | variables, capture_output=True, text=True
    )
    return done.returncode, done.stdout + done.stderr


@pytest.mark.slow
def test_without_compiling_the_answers_are_the_same():
    code = "import json; from tests.core.kernels.test_debugging import answers; print(json.dumps(answers()))"
    status, output = python("-W", "error::RuntimeWarning", "-c", code, NUMBA_DISABLE_JIT="1")
    assert status == 0, output
    assert json.loads(output) == answers()


@pytest.mark.thorough
def test_no_kernel_leaves_its_arrays(tmp_path):
    checked = {"NUMBA_BOUNDSCHECK": "1", "NUMBA_CACHE_DIR": str(tmp_path)}  # The cache does not know of the checks.
    stray = "from tests.core.kernels.test_debugging import np, root_of; root_of(np.arange(3), 3)"
    assert "IndexError" in python("-c", stray, **checked)[1]
    without_kernels = [f"--ignore=tests/core/{room}" for room in ("formats", "saved")]
    tests = "-m", "pytest", "-m", "not slow and not thorough", "-o", f"cache_dir={tmp_path / 'pytest'}", "tests/core"
    status, output = python(*tests, *without_kernels, **checked)
    assert "IndexError" not in output, output
    if status:  # Compiling can use up a search's time, so such a test gets one more try, with its kernels cached.
        status, output = python(*tests, *without_kernels, "--last-failed", **checked)
    assert status == 0, output
