"""The searches for pairs, against brute force. The curve and single failures are tested with the other measures."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest

from tests.reference import random_graph, without
from weaklink.core import WeaklinkError, attack, load, prove
from weaklink.core.measures.pairs import search
from weaklink.core.measures.pairs.counting import pairs_after_each
from weaklink.core.measures.pairs.scheduling import soonest_first
from weaklink.core.measures.pairs.walking import Walk
from weaklink.core.strategies.optimized.polish import polish


def pairs(graph):
    return sum(math.comb(len(part), 2) for part in nx.connected_components(graph))


def area(graph, order, prices):
    return int(pairs_after_each(graph, np.array(order, np.int32), graph.size)[1:] @ prices[list(order)])


@pytest.mark.parametrize("seed", range(8))
def test_breeding_alone_finds_the_best_set(seed, monkeypatch):
    monkeypatch.setattr(search, "_EXACT_UP_TO", 0)
    graph = random_graph(seed, 14, 20)
    least = min(pairs(without(graph, nodes)) for nodes in itertools.combinations(graph, 3))
    assert attack(graph, "optimized", measure="pairs", goal="smallest", budget=3).pairs[-1] == least


@pytest.mark.parametrize("of_links", [False, True])
def test_a_walks_own_count_is_right(of_links):
    for seed in range(10):
        network, rng = load(nx.connected_watts_strogatz_graph(40, 4, 0.2, seed=seed)), np.random.default_rng(seed)
        graph = network.subdivided if of_links else network.graph
        is_real, costs = np.arange(graph.size) < 40, rng.integers(1, 6, graph.size)
        protected = (rng.random(graph.size) < 0.15) | (is_real & of_links)
        walk = Walk(graph, is_real.astype(np.int32), protected, costs, 30, 0, np.flatnonzero(~protected)[:5])
        for temperature in 0.5, 0.2, 0.05:
            walk.advance(3e5, temperature, 2, 0.5, rng)
        tally = walk._state.tally
        removed = walk._state.removed[: tally.count]
        assert (tally.pairs, tally.spent) == (pairs_after_each(graph, removed, 40)[-1], costs[removed].sum())
        assert costs[walk.best].sum() <= 30
        assert not protected[walk.best].any()


@pytest.mark.parametrize("seed", range(12))
def test_ordering_reaches_the_least_area_of_a_few_removals(seed):
    graph, rng = load(nx.random_geometric_graph(24, 0.3, seed=seed)).graph, np.random.default_rng(seed)
    prices, given = rng.integers(1, 5, 24).astype(np.int32), rng.permutation(24)[:6].astype(np.int32)
    polished = polish(graph, given, 0, 6, 300, rng, prices, by_pairs=True)
    assert area(graph, polished, prices) == min(area(graph, order, prices) for order in itertools.permutations(given))
    interleaved = soonest_first(graph, given, 24, prices)
    assert area(graph, interleaved, prices) <= area(graph, given, prices)


def test_a_verdict_beyond_trying_every_set_rests_on_the_largest_component():
    verdict, by_size = prove("football", 0.25, measure="pairs", seconds=6), prove("football", 0.5, seconds=2)
    assert verdict.result().pairs[-1] <= 0.25 * math.comb(115, 2)
    assert 5 < verdict.at_least <= by_size.at_most


def test_one_node_has_no_pairs():
    with pytest.raises(WeaklinkError, match="no pairs"):
        attack(nx.empty_graph(1), measure="pairs")
