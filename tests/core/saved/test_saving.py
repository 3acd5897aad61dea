import gzip
import json
import os
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from weaklink.core import LoadError, attack, load, open_results, save_results
from weaklink.core.formats.source import Source
from weaklink.core.saved.analysis import read_analysis

VERSION_1 = Path(__file__).parents[2] / "files" / "saved" / "version-1.weaklink"
VERSION_3, VERSION_4 = VERSION_1.with_name("version-3.weaklink"), VERSION_1.with_name("version-4.weaklink")


def test_results_come_back_whole(tmp_path):
    network = load("germany50")
    results = [attack(network, protected=["Kiel"], start=["Ulm"]), attack(network, "random", seed=4, budget=7)]
    save_results(tmp_path / "a.weaklink", results)
    for before, after in zip(results, open_results(tmp_path / "a.weaklink").values(), strict=True):
        assert (after.summary(), after.removed, after.component_count) == (
            before.summary(),
            before.removed,
            before.component_count,
        )
        assert [step.cut and step.cut.candidates for step in after.steps] == [
            step.cut and step.cut.candidates for step in before.steps
        ]
    assert np.array_equal(load(tmp_path / "a.weaklink").positions, network.positions)


def test_a_version_1_analysis_opens_whole():
    saved = read_analysis(Source("sample", VERSION_1.read_bytes()))
    assert (saved.network.edge_count, saved.network.geographic, saved.drawing.shape) == (88, True, (50, 2))
    assert list(saved.results) == ["spectral", "betweenness", "degree", "random", "optimized", "yours"]
    assert saved.results["yours"].removed == ["Kassel"]
    assert saved.results["spectral"].settings.protected == ("Berlin",)
    assert saved.results["spectral"].steps[0].cut.edges == attack("germany50", budget=1).steps[0].cut.edges
    assert (len(saved.defence.links), saved.defence.max_length, saved.defence.after.stopped) == (2, 300, "target")
    assert saved.view["shown"] == "yours"


def test_a_later_version_is_refused_by_name():
    with pytest.raises(LoadError, match="later Weaklink"):
        load(gzip.decompress(VERSION_1.read_bytes()).replace(b'"version":1', b'"version":99'))


@pytest.mark.parametrize("path", [VERSION_1, VERSION_3, VERSION_4], ids=["1", "3", "4"])
def test_a_damaged_analysis_only_raises_the_loaders_error(path):
    rng, text, refused = random.Random(0), gzip.decompress(path.read_bytes()), 0
    for _ in range(200):
        holder, key = {"file": (document := json.loads(text))}, "file"
        while isinstance(holder[key], dict | list) and holder[key] and (key == "file" or rng.random() < 0.85):
            holder = holder[key]
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        holder[key] = rng.choice([None, -1, 10**6, 10**30, "x", [], {}, [[]], 0.5])
        try:
            load(json.dumps(document).encode())
        except LoadError:
            refused += 1
    assert refused > 100


@pytest.mark.slow
def test_a_damaged_or_unwritable_kernel_cache_costs_only_time(tmp_path):
    def component_sizes(prelude=""):
        code = f"{prelude}from weaklink.core import load; print(load('karate').graph.components()[1])"
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).strip()

    assert component_sizes() == "[34]"
    for pattern in ("*.nbc", "*.nbi"):
        files = list(tmp_path.rglob(pattern))
        assert files
        for file in files:
            file.write_bytes(file.read_bytes()[:50])
        assert component_sizes() == "[34]"
    # Permissions do not stop root, so the test that numba makes of each folder is made to fail.
    assert component_sizes("import tempfile, os; tempfile.TemporaryFile = lambda **_: os.stat('\\n'); ") == "[34]"


def test_a_version_2_analysis_opens_whole():
    saved = read_analysis(Source("sample", VERSION_1.with_name("version-2.weaklink").read_bytes()))
    assert [(each.target, each.figure) for each in saved.verdicts] == [
        (0.5, "6, proven"),
        (0.1, "15, proven"),
        (0.01, "28, proven"),
    ]
    assert (list(saved.results), saved.defence.at_least) == (["spectral"], saved.defence.halving)


@pytest.mark.parametrize("change", [{"at_least": 7}, {"order": [1, 2, 3, 4, 5, 6]}, {"order": None}, {"target": 0.1}])
def test_a_verdict_that_does_not_fit_is_refused(change):
    document = json.loads(gzip.decompress(VERSION_1.with_name("version-2.weaklink").read_bytes()))
    document["verdicts"][0] |= change
    with pytest.raises(LoadError, match="verdict does not fit"):
        read_analysis(Source("sample", json.dumps(document).encode()))


def test_a_version_3_analysis_opens_whole():
    saved = read_analysis(Source("sample", VERSION_3.read_bytes()))
    network, worst = saved.network, saved.results["optimized"]
    assert (network.link_ids, network.utility.unit) == (("p1", "p2", "p3", "p4", "p5", "p6", "lift"), "LPS")
    assert network.attributes["type"][-2:] == ("reservoir", "tank")
    assert (worst.removed, worst.supplied, worst.proven) == (["p3"], [pytest.approx(10 / 48)], True)
    assert saved.results["spectral"].steps[0].cut.edges == attack(network, remove="links").steps[0].cut.edges
    assert (saved.verdicts[0].figure, saved.defence.protected) == ("1, proven", ["p3"])
    assert saved.defence.worst_figures[0] == (1, "79.2%", "17%")


def test_a_version_4_analysis_keeps_its_figures_where_the_rules_have_changed(tmp_path):
    """Its depots have capacities, and its costs and one capacity have too many digits."""
    saved = read_analysis(Source("sample", VERSION_1.with_name("version-4-depots.weaklink").read_bytes()))
    save_results(tmp_path / "again.weaklink", list(saved.results.values()))
    for worst in saved.results["optimized"], open_results(tmp_path / "again.weaklink")["optimized"]:
        assert (worst.supplied, worst.proven) == ([0.5], True)
        assert "sets no limit on nodes" in worst.assumptions
        assert "rounded to the nearest" in worst.assumptions
    assert saved.verdicts[0].at_most == 0.66666666667


def test_a_version_5_analysis_opens_whole():
    saved = read_analysis(Source("sample", VERSION_1.with_name("version-5.weaklink").read_bytes()))
    worst = saved.results["optimized"]
    assert (worst.settings.node_capacity, worst.removed, worst.proven) == ("handles", ["dc2"], True)
    assert worst.shortfall == {
        "nodes": ["dc1", "shop"],
        "needs": 10,
        "gets": 3,
        "full_links": [],
        "full_nodes": ["dc1"],
    }
    assert (saved.verdicts[0].figure, saved.defence.links) == ("1, proven", [("plant", "shop")])


def test_a_version_4_analysis_opens_whole():
    saved = read_analysis(Source("sample", VERSION_4.read_bytes()))
    network, worst = saved.network, saved.results["optimized"]
    assert network.links.one_way.tolist() == [False, False, False, True, False]
    assert (network.left_out.links[0][0], network.link_attributes["tonnes"][0]) == ("r6", "60")
    assert (worst.removed, worst.spent, worst.supplied, worst.proven) == (["r1"], [2.5], [pytest.approx(40 / 85)], True)
    assert (saved.results["spectral"].settings.weight, saved.verdicts[0].figure) == ("tonnes", "2.5, proven")
    assert (saved.defence.links, saved.defence.new_capacity) == ([("Port", "Hill")], 50)
    assert saved.defence.worst_figures[0] == (1.5, "29.5%", "0%")
    assert saved.view["event"] == {"circle": [5, 1, 1.5]}
