import itertools
import threading

import networkx as nx
import numpy as np
import pytest

from tests import reference
from tests.seeds import seeds
from weaklink.core import WeaklinkError, attack, attack_steps, load
from weaklink.core.runs.driver import Run
from weaklink.core.runs.settings import Settings
from weaklink.core.strategies import optimized
from weaklink.core.strategies.optimized.separators import separator
from weaklink.core.strategies.optimized.tree import grow_tree


@pytest.mark.parametrize("seed", seeds(60, quick=25))
def test_the_search_alone_matches_exact_on_small_graphs(seed, monkeypatch):
    monkeypatch.setattr(optimized, "_EXACT_UP_TO", -1)
    graph = reference.random_graph(seed, 8, 20)
    found, best = (
        attack(graph, "optimized", goal="smallest", budget=1 + seed % 4),
        attack(graph, "exact", budget=1 + seed % 4),
    )
    assert (found.curve.largest[-1], found.curve.largest_edges[-1]) == (
        best.curve.largest[-1],
        best.curve.largest_edges[-1],
    )
    assert len(attack(graph, "optimized", goal="fewest", target=0.25).removed) == len(
        attack(graph, "exact", target=0.25).removed
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_area_is_the_least_of_all_orders(seed):
    graph = reference.random_graph(seed, 8, 9)
    largest = {
        gone: len(reference.largest(reference.without(graph, gone)))
        for size in range(len(graph))
        for gone in map(frozenset, itertools.combinations(graph, size))
    }
    least = {}
    for gone in sorted(largest, key=len, reverse=True):
        onward = (largest[gone | {node}] + least[gone | {node}] for node in set(graph) - gone)
        least[gone] = 0 if largest[gone] <= 2 else min(onward)
    assert attack(graph, "optimized", target=0.26).area * len(graph) == pytest.approx(least[frozenset()])


@pytest.mark.parametrize("seed", range(15))
def test_the_tree_prices_an_order_as_its_area(seed):
    graph = reference.random_graph(seed, 10, 60)
    result = attack(graph, "degree", target=0.1)
    tree = grow_tree(result.network.graph, result.order, max(1, len(graph) // 10))
    assert tree.cost == result.curve.largest[:-1].sum()


@pytest.mark.parametrize("seed", range(10))
def test_a_flow_finds_a_planted_separator(seed):
    halves = nx.disjoint_union(nx.random_regular_graph(6, 60, seed), nx.random_regular_graph(6, 70, seed))
    halves.add_edges_from((130 + gate, 4 * gate + end) for gate in range(3) for end in (0, 1, 2, 3, 60, 61, 62, 63))
    cut, _ = separator(load(halves).graph, np.zeros(133, bool), 12, 10**8, np.random.default_rng(seed))
    assert sorted(cut) == [130, 131, 132]


@pytest.mark.slow
def test_the_power_grid_headlines():
    assert len(attack("us-power-grid", "optimized", goal="fewest", target=0.01).removed) <= 250
    assert attack("us-power-grid", "optimized", goal="smallest", budget=11, seconds=2).largest_component[-1] <= 2470


def test_it_only_improves_and_stopping_keeps_the_best():
    areas, cancel = [], threading.Event()

    def watch(so_far):
        areas.append(so_far.area)
        if len(areas) == 4:
            cancel.set()

    result = attack("netscience", "optimized", on_progress=watch, cancel=cancel)
    assert areas == sorted(areas, reverse=True)
    assert (result.stopped, result.area) == ("cancelled", areas[-1])
    assert areas[-1] < areas[0]


def test_a_seed_gives_one_answer_on_any_number_of_cores(monkeypatch):
    first = attack("football", "optimized", seed=5).removed
    monkeypatch.setattr(optimized, "on_all_cores", lambda function, items: [function(item) for item in items[::-1]])
    run = Run(load("football"), Settings(strategy="optimized", seed=5), cores=7)
    list(run)
    assert run.result.removed == first
    assert [step.node for step in attack_steps("football", "optimized", seed=5)] == first


@pytest.mark.parametrize("options", [{"goal": "curve"}, {"goal": "fewest"}, {"goal": "smallest", "budget": 9}])
def test_it_starts_from_the_best_rival(options):
    network = load("us-power-grid")
    rival = attack(network, "spectral", budget=options.get("budget"))
    run = Run(network, Settings(strategy="optimized", **options), [rival.order])
    next(iter(run))
    assert len(run.result.order) <= len(rival.order)
    assert sum(run.result.largest_component) <= sum(rival.largest_component)


@pytest.mark.parametrize("goal", ["curve", "fewest", "smallest"])
@pytest.mark.parametrize("seed", range(4))
def test_protected_nodes_stay_for_every_goal(goal, seed):
    graph = reference.random_graph(seed, 100, 150)
    protected = sorted(graph, key=graph.degree)[-12:]
    result = attack(
        graph, "optimized", goal=goal, budget=15 if goal == "smallest" else None, target=0.1, protected=protected
    )
    assert set(reference.numbers(result.removed)).isdisjoint(protected)
    assert result.largest_component == reference.curve(graph, reference.numbers(result.removed))


@pytest.mark.parametrize(
    ("strategy", "options"),
    [
        ("optimized", {"goal": "smallest"}),
        ("optimized", {"goal": "best"}),
        ("optimized", {"seconds": 0}),
        ("degree", {"goal": "fewest"}),
    ],
)
def test_options_that_make_no_sense_are_refused(strategy, options):
    with pytest.raises(WeaklinkError):
        attack("karate", strategy, **options)


def test_a_deadline_says_how_much_of_it_went_on_compiling(monkeypatch):
    attack("karate", "optimized", seconds=0.2)
    assert attack("karate", "optimized", seconds=0.2).notes == ()
    monkeypatch.setattr(optimized, "seconds_compiling", iter([1.0, 4.5]).__next__)
    assert "took 3.5 s" in attack("karate", "optimized", seconds=0.2).notes[0]
