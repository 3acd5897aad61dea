import dataclasses
import itertools
import math
import threading

import networkx as nx
import pytest

from tests import reference
from tests.seeds import seeds
from weaklink.core import WeaklinkError, attack, defend, load


def fewest_to_halve(graph, protected=()):
    return attack(graph, "exact", target=0.5, protected=protected).removals_to(0.5)


@pytest.mark.parametrize("seed", seeds(5, quick=2))
@pytest.mark.parametrize("by", ["links", "nodes"])
def test_the_verdict_is_that_of_an_exact_attacker(by, seed):
    graph = nx.connected_watts_strogatz_graph(14, 2 + seed % 2 * 2, 0.3, seed=seed)
    defence = defend(graph, by, budget=2, target=0.2, seed=seed)
    links = [tuple(reference.numbers(link)) for link in defence.links]
    assert len({*map(frozenset, links), *defence.protected}) == 2
    assert not any(graph.has_edge(*link) for link in links)
    defended = nx.Graph([*graph.edges, *links])
    assert defence.halving == (fewest_to_halve(graph), fewest_to_halve(defended, defence.protected))
    assert defence.after.largest_component == reference.curve(defended, reference.numbers(defence.after.removed))
    assert set(defence.after.removed).isdisjoint(defence.protected)


def test_the_protected_node_is_the_best_of_all():
    graph = nx.barbell_graph(5, 0)
    graph.add_edges_from([(4, 10), (4, 11), (4, 12), (12, 13)])
    areas = {str(node): attack(graph, "optimized", target=0.1, protected=[node]).area for node in graph}
    assert areas[defend(graph, "nodes", budget=1, target=0.1).protected[0]] == max(areas.values())


def test_links_beat_joining_the_least_linked_nodes():
    graph = nx.from_scipy_sparse_array(load("dolphins").adjacency)
    defence = defend(graph, "links", budget=4, target=0.1)
    lowest = sorted(graph, key=graph.degree)[:8]
    graph.add_edges_from(zip(lowest[:4], lowest[4:], strict=True))
    assert (
        attack(defence.defended, "optimized", target=0.1, seed=9).area
        > attack(graph, "optimized", target=0.1, seed=9).area
    )


def test_links_keep_to_the_maximum_length():
    network = load("germany50")
    defence = defend(network, "links", budget=3, max_length=150)
    assert len(defence.links) == 3
    for link, length in zip(defence.links, defence.lengths, strict=True):
        (lon1, lat1), (lon2, lat2) = (map(math.radians, network.positions[network.ids.index(end)]) for end in link)
        kilometres = 6371 * math.acos(
            math.sin(lat1) * math.sin(lat2) + math.cos(lat1) * math.cos(lat2) * math.cos(lon1 - lon2)
        )
        assert length == pytest.approx(kilometres)
        assert kilometres <= 150
    assert "nothing to add" in defend(network, "links", max_length=1).sentence


@pytest.mark.parametrize(
    ("graph", "by"),
    list(
        itertools.product(
            [nx.empty_graph(1), nx.empty_graph(4), nx.complete_graph(4), nx.star_graph(3)], ["links", "nodes"]
        )
    ),
)
def test_awkward_graphs_and_large_budgets(graph, by):
    defence = defend(graph, by, budget=9)
    assert len(defence.links) <= nx.complement(graph).number_of_edges()
    assert len(set(defence.protected)) == len(defence.protected) <= len(graph)
    assert defence.after is not None


def test_cancelling_keeps_the_plan_so_far_and_claims_nothing():
    cancel = threading.Event()
    defence = defend("dolphins", budget=5, cancel=cancel, on_progress=lambda so_far: so_far.links and cancel.set())
    assert (len(defence.links), defence.after, "stopped" in defence.sentence) == (1, None, True)


@pytest.mark.parametrize(
    "options", [{"by": "walls"}, {"budget": -1}, {"max_length": 5}, {"by": "nodes", "max_length": 5}]
)
def test_bad_arguments_are_refused(options):
    with pytest.raises(WeaklinkError):
        defend("karate", **options)


@pytest.mark.parametrize(("by", "seed"), [("links", 1), ("links", 5), ("nodes", 1), ("nodes", 9)])
def test_the_guarantee_holds_against_every_set_of_failures(by, seed):
    graph = nx.connected_watts_strogatz_graph(14, 4, 0.3, seed=seed)
    defence = defend(graph, by, budget=2)
    graph.add_edges_from(map(reference.numbers, defence.links))
    removable = set(graph) - set(reference.numbers(defence.protected))

    def worst(count):
        return min(
            len(reference.largest(reference.without(graph, nodes)))
            for nodes in itertools.combinations(removable, count)
        )

    fewest = defence.halving[1]
    assert (defence.at_least, worst(fewest - 1) > 7 >= worst(fewest)) == (defence.halving, True)
    assert f"any {fewest - 1} failures leave more than half connected" in defence.guarantee


def test_a_weak_second_attack_is_no_gain():
    defence = dataclasses.replace(defend("barbell:clique=5,path=0", "links", budget=2), halving=(8, 12))
    assert (
        "7–12 removals, against 6–8 before, so no gain is proven"
        in dataclasses.replace(defence, at_least=(6, 7)).sentence
    )
    assert "takes 9–12 removals instead of 8." in dataclasses.replace(defence, at_least=(8, 9)).sentence
