import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor

import networkx as nx
import pytest

from tests import reference
from weaklink.core import WeaklinkError, attack, attack_steps, load


@pytest.mark.parametrize("seed", range(30))
def test_measures_match_networkx(seed):
    graph = reference.random_graph(seed)
    result = attack(graph, "random", target=0, seed=seed)
    order = reference.numbers(result.removed)
    for step in range(len(order)):
        rest = reference.without(graph, order[: step + 1])
        sizes = sorted(map(len, nx.connected_components(rest)), reverse=True)
        assert (result.largest_component[step], result.largest_component_edges[step]) == reference.size_and_edges(rest)
        assert (result.second_largest_component[step], result.component_count[step]) == ([*sizes, 0][1], len(sizes))
    everything = reference.curve(graph, order + [node for node in graph if node not in order])
    assert result.area == pytest.approx(sum(everything[: len(order)]) / len(graph))
    assert result.robustness == pytest.approx(sum(everything) / len(graph) ** 2)


def test_the_first_limit_to_be_met_ends_the_run():
    assert attack("karate", "degree", budget=2, target=0.5).stopped == "budget"
    result = attack("karate", "degree", budget=20, target=0.5)
    assert result.stopped == "target"
    assert result.largest_component[-1] <= 17 < result.largest_component[-2]
    assert attack("karate", budget=0).removed == attack("karate", target=1).removed == []


def test_a_target_is_not_lost_to_rounding():
    graph = nx.disjoint_union(nx.path_graph(29), nx.empty_graph(71))
    assert attack(graph, target=0.29).removed == []


def test_a_short_run_says_what_it_cannot_give():
    result = attack("us-power-grid", budget=20)
    assert (result.area, result.robustness, result.removals_to(0.1), result.removals_to(0.5)) == (None, None, None, 16)
    assert set(result.unavailable) == {"area", "robustness", "removals_to 10%", "removals_to 1%"}


def test_cancelling_keeps_the_steps_so_far():
    cancel = threading.Event()
    result = attack("football", cancel=cancel, on_progress=lambda so_far: len(so_far.removed) == 3 and cancel.set())
    assert (result.stopped, result.removed) == ("cancelled", attack("football", budget=3).removed)


def test_streamed_steps_are_those_of_the_result():
    steps = list(attack_steps("dolphins", "degree", start=["Beak"]))
    assert steps == attack("dolphins", "degree", start=["Beak"]).steps
    assert sum(step.drop for step in steps) == 61


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"strategy": "nope"}, "no strategy"),
        ({"budget": -1}, "budget"),
        ({"budget": 1.5}, "budget"),
        ({"target": 50}, "target"),
        ({"target": float("nan")}, "target"),
        ({"seed": -1}, "seed"),
        ({"protected": ["99"]}, "no node with the id '99'"),
        ({"protected": "12"}, "list"),
        ({"start": [1, 1]}, "different"),
        ({"start": [1], "protected": [1]}, "protected"),
    ],
)
def test_bad_arguments_name_their_cause(options, cause):
    with pytest.raises(WeaklinkError, match=cause):
        attack("karate", **options)


def test_results_cross_process_boundaries():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        result = pool.submit(attack, load("karate"), budget=2).result()
    assert result.steps[1].cut.edges == attack("karate", budget=2).steps[1].cut.edges
