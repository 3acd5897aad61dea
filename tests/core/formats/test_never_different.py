"""A random graph in any layout comes back the same, or is refused with a remedy that brings it back."""

import random

import networkx as nx
import pytest

from tests.core.formats.layouts import LAYOUTS
from weaklink.core import load
from weaklink.core.formats.asking import Unclear

SEEDS = range(40)
SYLLABLES = ["al", "ber", "co", "dun", "el", "fir", "gor", "ha", "ist", "jo", "kal", "lu"]


def random_case(rng):
    size = rng.choice([3, 4, 5, 6, 8, 12, 25])
    graph = rng.choice(
        [
            nx.gnm_random_graph(size, rng.randint(2, 2 * size), seed=rng),
            nx.gnm_random_graph(size, rng.randint(2, size), seed=rng),
            nx.random_labeled_tree(size, seed=rng),
            nx.full_rary_tree(2, size),
            nx.cycle_graph(size),
            nx.path_graph(size),
            nx.star_graph(size - 1),
            nx.complete_graph(min(size, 10)),
            nx.circular_ladder_graph(size),
        ]
    )
    words = [(a + b + c).title() for a in SYLLABLES for b in SYLLABLES for c in ("", "ton")]
    count = len(graph)
    names = [range(count), range(1, count + 1), rng.sample(range(999), count), [f"n{n}" for n in range(count)]]
    return graph, rng.choice([*names, rng.sample(words, count)])


def is_same(network, graph, layout):
    names = network.labels if layout in ("geojson", "kml", "osm") else network.ids
    edges = {frozenset(names[node] for node in edge) for edge in network.graph.edges}
    return (sorted(names), edges) == (sorted(graph), set(map(frozenset, graph.edges)))


def remedies_lead_to(graph, layout, data, choices, error, depth=2):
    for remedy in error.remedies:
        try:
            if is_same(load(data, **choices | remedy.choices), graph, layout):
                return True
        except Unclear as again:
            if depth and remedies_lead_to(graph, layout, data, choices | remedy.choices, again, depth - 1):
                return True
        except ValueError:
            continue
    return False


def outcome(layout, seed):
    rng = random.Random(f"{layout} {seed}")
    data, graph = LAYOUTS[layout](*random_case(rng), rng)
    try:
        return "same" if is_same(load(data), graph, layout) else f"different: {data[:300]}"
    except Unclear as error:
        led = remedies_lead_to(graph, layout, data, {}, error) or "--columns A B" in error.flag
        return "asked" if led else f"misled: {data[:300]} {error}"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_graph_comes_back_or_is_asked_about(layout):
    outcomes = [outcome(layout, seed) for seed in SEEDS]
    assert set(outcomes) <= {"same", "asked"}
    assert layout in ("pandas_table", "counts_first") or outcomes.count("same") > len(SEEDS) / 2
