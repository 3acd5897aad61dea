import gzip
import itertools
import json
import random
import threading
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from tests import reference
from weaklink.core import LoadError, WeaklinkError, load, prove, verify
from weaklink.core.graphs.costs import Costs
from weaklink.core.proofs import bounding, packing
from weaklink.core.proofs.check import Tree, fewest_removals
from weaklink.core.proofs.programme import Programme
from weaklink.core.runs.proving import Milestones
from weaklink.core.runs.settings import Settings

VERSION_1 = Path(__file__).parents[2] / "files" / "saved" / "version-1.proof"


def optimum(graph, limit, protected=()):
    removable = [node for node in graph if node not in protected]
    for count in range(len(removable) + 1):
        for nodes in itertools.combinations(removable, count):
            if len(reference.largest(nx.restricted_view(graph, nodes, []))) <= limit:
                return count
    return None


def random_case(seed):
    rng = random.Random(seed)
    graph = reference.random_graph(seed, 5, 11) if seed % 3 else nx.gnp_random_graph(9, 0.55, seed=seed)
    return graph, rng.randint(1, len(graph) // 2), rng.sample(list(graph), rng.choice([0, 0, 2, 4]))


@pytest.mark.parametrize("seed", range(80))
def test_the_verdict_is_the_optimum_by_brute_force(seed, tmp_path):
    graph, limit, protected = random_case(seed)
    verdict = prove(graph, limit / len(graph), protected=protected, certificate=tmp_path / "proof")
    assert verdict.at_least == verdict.at_most == optimum(graph, limit, protected)
    assert verify(graph, tmp_path / "proof") == (verdict.certified, limit, list(map(str, protected)))
    if verdict.at_most is not None:
        assert verdict.certified <= verdict.at_least
        assert set(protected).isdisjoint(removed := reference.numbers(verdict.removed))
        assert len(reference.largest(reference.without(graph, removed))) <= limit


@pytest.mark.parametrize("seed", range(60))
def test_neither_the_trees_nor_the_solver_pass_the_optimum(seed):
    """`prove` stops when it meets an attack. Here nothing holds either of them back."""
    graph, limit, protected = random_case(seed)
    if not (best := optimum(graph, limit, protected)):
        return
    network = load(graph)
    trees = packing.Packing(
        network.graph, network.mask(protected), limit, seed, network.node_count, Costs.uniform(network.node_count)
    )
    for _ in range(30):
        trees.advance()
    assert 1 <= fewest_removals(network.adjacency, limit, trees.trees(), protected) <= best
    programme = Programme(
        network.graph,
        network.mask(protected),
        limit,
        trees.trees(),
        seed,
        network.node_count,
        Costs.uniform(network.node_count),
    )
    while programme.attack is None:
        programme.advance(len(graph) + 1, 60)
        assert programme.at_least <= best
    assert len(programme.attack) == programme.at_least == best


@pytest.mark.parametrize(
    ("name", "target", "fewest"),
    [
        ("karate", 0.5, 4),
        ("karate", 0.1, 10),
        ("les-miserables", 0.5, 5),
        ("les-miserables", 0.1, 14),
        ("germany50", 0.5, 6),
        ("dolphins", 0.5, 7),
        pytest.param("germany50", 0.1, 15, marks=pytest.mark.slow),
        pytest.param("us-power-grid", 0.5, 8, marks=pytest.mark.slow),
    ],
)
def test_known_optima_are_proven(name, target, fewest):
    verdict = prove(name, target, seconds=120)
    assert (verdict.at_least, verdict.at_most, verdict.figure) == (fewest, fewest, f"{fewest}, proven")
    assert ("solver" in verdict.basis) == verdict.by_solver == (verdict.certified < fewest)
    assert name != "us-power-grid" or not verdict.by_solver


def test_a_full_pool_makes_room_and_the_bound_stays_true(monkeypatch):
    monkeypatch.setattr(packing, "_MOST_ENTRIES", 6_000)
    network = load("lattice:rows=6,columns=80")
    trees = packing.Packing(
        network.graph, network.mask([]), 240, 0, network.node_count, Costs.uniform(network.node_count)
    )
    for _ in range(60):
        trees.advance()
        assert fewest_removals(network.adjacency, 240, trees.trees()) == np.ceil(trees.estimate - 1e-6) <= 6
    assert trees.estimate > 3


def test_a_bound_that_fails_its_check_is_never_reported(monkeypatch):
    monkeypatch.setattr(packing, "_bound", lambda *_: 99.0)
    monkeypatch.setattr(bounding.Bounding, "exhausted", property(lambda self: self.certified > 0))
    verdict = prove("football", seconds=0.3)
    assert (
        verdict.at_least == fewest_removals(verdict.network.adjacency, verdict.limit, verdict.trees) < verdict.at_most
    )


def test_cancelling_keeps_a_true_verdict_and_progress_only_narrows():
    cancel, seen = threading.Event(), []

    def on_progress(verdict):
        seen.append((verdict.at_least, -verdict.at_most))
        if len(seen) == 3:
            cancel.set()

    verdict = prove("us-power-grid", 0.1, on_progress=on_progress, cancel=cancel)
    assert all(list(column) == sorted(column) for column in zip(*seen, strict=True))
    assert 0 < verdict.at_least <= 54 <= verdict.at_most
    assert (len(seen), verdict.proven) == (3, False)


def test_sentences():
    assert prove("netscience").sentence.startswith("No part of this network has more than 50%")
    assert prove(nx.path_graph(3)).sentence == "1 failure can halve this network."
    assert prove(nx.cycle_graph(8)).sentence == "2 failures can halve this network, and no single one can."
    assert prove(nx.path_graph(4), protected=[0, 1, 2]).sentence.startswith("No number of failures can halve")
    with pytest.raises(WeaklinkError, match="target"):
        prove("karate", 50)


def test_the_checker_by_hand():
    """A path of 5 with the limit 1 needs 2 removals. Its two end links show that, and protection shows the rest."""
    path = load(nx.path_graph(5)).adjacency
    links = [Tree(3, np.array(nodes), np.array([-1, 0])) for nodes in ([0, 1], [4, 3])]
    assert [fewest_removals(path, 1, links[:count]) for count in range(3)] == [0, 1, 2]
    assert fewest_removals(path, 1, links, protected=[0, 1, 3]) is None


def test_a_version_1_certificate_is_verified():
    assert verify("germany50", VERSION_1) == (5, 25, ["Kassel"])


def damage(document, tree=None, **changes):
    return {**document, "trees": [{**document["trees"][0], **(tree or {})}, *document["trees"][1:]], **changes}


def test_a_damaged_or_foreign_certificate_is_refused_with_the_cause(tmp_path):
    whole = json.loads(gzip.decompress(VERSION_1.read_bytes()))
    nodes, parents = whole["trees"][0]["nodes"], whole["trees"][0]["parents"]
    cases = [(damage(whole, {"weight": weight}), "weight") for weight in (-1, 0.5, "7", True, None)] + [
        (damage(whole, {"nodes": [*nodes[:-1], nodes[0]]}), "repeats a node"),
        (damage(whole, {"nodes": [*nodes[:-1], "Atlantis"]}), "no node with the id 'Atlantis'"),
        (damage(whole, {"nodes": nodes[::-1]}), "link that the network lacks"),
        (damage(whole, {"nodes": nodes[:25], "parents": parents[:25]}), "not above the limit"),
        (damage(whole, {"parents": [*parents[:-1], -2]}), "before its parent"),
        (damage(whole, {"parents": [*parents[:-1], len(parents) - 1]}), "before its parent"),
        (damage(whole, {"parents": [*parents[:-1], 2**32]}), "list of positions"),
        (damage(whole, {"parents": parents[:-1]}), "one parent for each"),
        (damage(whole, limit=0), "limit"),
        (damage(whole, trees=[3]), "list of trees"),
        (damage(whole, version=2), "version 2"),
        ([], "not a certificate"),
    ]
    for document, cause in cases:
        (tmp_path / "proof").write_text(json.dumps(document))
        with pytest.raises(LoadError, match=cause):
            verify("germany50", tmp_path / "proof")
    (tmp_path / "proof").write_bytes(VERSION_1.read_bytes()[:-20])
    with pytest.raises(LoadError, match="cut off"):
        verify("germany50", tmp_path / "proof")
    network = load("germany50")
    graph = nx.Graph(network.ids_at(edge) for edge in network.graph.edges[::-1])
    assert verify(graph, VERSION_1).at_least == 5
    graph.add_edge("Kiel", "Ulm")
    for other in (graph, "karate"):
        with pytest.raises(LoadError, match=r"another network \(germany50"):
            verify(other, VERSION_1)


def test_a_version_2_certificate_is_verified():
    bound = verify("barbell:clique=4,path=0", VERSION_1.with_name("version-2.proof"))
    assert (bound, bound.remove) == ((5, 4, ["4--5"]), "links")


def test_a_version_3_certificate_is_verified():
    bound = verify("barbell:clique=4,path=1", VERSION_1.with_name("version-3.proof"))
    assert (bound, bound.cost) == ((2, 4, []), "degree")


@pytest.mark.parametrize(("compiling", "by_solver"), [(0, False), (1000, True)])
def test_time_spent_compiling_is_not_taken_from_the_solver(monkeypatch, compiling, by_solver):
    readings = itertools.chain([0], itertools.repeat(compiling))
    monkeypatch.setattr("weaklink.core.runs.proving.seconds_compiling", lambda: next(readings))
    monkeypatch.setattr("weaklink.core.runs.proving._SOLVER_SECONDS", 0)
    verdict = prove("karate", 0.3, cost="degree")
    assert (verdict.proven, verdict.by_solver) == (by_solver, by_solver)


def test_a_lower_target_never_shows_a_lower_bound():
    milestones = Milestones(load("ieee-57"), Settings(strategy="optimized", measure="supply"))
    for _ in milestones:
        bounds = [verdict.at_least for verdict in milestones.verdicts]
        assert bounds == sorted(bounds)
