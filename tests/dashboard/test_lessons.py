"""The statements that the lesson's text makes, and the answers to its questions."""

import itertools
import re
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm

from tests import reference
from weaklink.core import attack
from weaklink.dashboard.learn.lesson import Sketch
from weaklink.dashboard.learn.lessons import (
    LESSONS,
    drawing,
    fiedler,
    greedy_fails,
    greedy_step,
    heat,
    matrices,
    null_space,
    proof,
    spectrum,
    strengths,
    sweep,
)
from weaklink.dashboard.learn.pieces import about_the_largest

SEEDS = range(15)


def sketch_of(source):
    if isinstance(source, nx.Graph):
        return Sketch.of(len(source), list(source.edges))
    return Sketch.of(len(source.places), source.edges)


def named_nodes(question):
    return [int(name) - 1 for name in re.findall(r"\d+", question.prompt)]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_laplacian_measures_differences_across_links(seed):
    graph = reference.random_graph(seed, 3, 12)
    laplacian, values = sketch_of(graph).laplacian, np.random.default_rng(seed).normal(size=len(graph))
    assert not laplacian.sum(axis=1).any()
    assert values @ laplacian @ values == pytest.approx(sum((values[a] - values[b]) ** 2 for a, b in graph.edges))
    question = matrices.panel(sketch_of(graph), None).question
    assert int(question.answer) == 2 * reference.without(graph, named_nodes(question)).number_of_edges()


@pytest.mark.parametrize("seed", SEEDS)
def test_zero_eigenvalues_count_components_and_removing_a_link_never_raises_lambda_2(seed):
    graph = reference.random_graph(seed, 3, 12)
    sketch = sketch_of(graph)
    assert (sketch.spectrum == 0).sum() == nx.number_connected_components(graph)
    assert all(sketch.toggled(*edge).spectrum[1] <= sketch.spectrum[1] + 1e-9 for edge in graph.edges)


def test_lambda_2_falls_as_the_bridges_go():
    three, one, none = map(sketch_of, spectrum.EXAMPLES)
    assert three.spectrum[1] > one.spectrum[1] > none.spectrum[1] == 0
    assert [spectrum.panel(sketch, None).question.answer for sketch in (three, one, none)] == [
        "It falls a little",
        "It falls to 0",
        "It rises",
    ]


@pytest.mark.parametrize("threshold", np.linspace(-0.6, 0.6, 13))
def test_the_cut_size_is_a_quarter_of_the_quadratic_form(threshold):
    graph, sketch = nx.Graph(fiedler.TOWNS.edges), sketch_of(fiedler.TOWNS)
    panel = fiedler.panel(sketch, threshold)
    signs = np.where(np.array(panel.marks["values"]) > 0, 1, -1)
    above = set(np.flatnonzero(signs > 0))
    assert len(panel.marks["cut"]) / 2 == signs @ sketch.laplacian @ signs / 4 == nx.cut_size(graph, above)
    assert int(panel.question.answer) == nx.cut_size(graph, above ^ set(named_nodes(panel.question)))


def test_the_fiedler_vector_minimises_the_form():
    sketch = sketch_of(fiedler.TOWNS)
    vector = sketch.fiedler()[1]
    others = vector + np.random.default_rng(0).normal(0, 0.05, (200, len(vector)))
    others -= others.mean(axis=1, keepdims=True)
    assert all(
        other @ sketch.laplacian @ other / (other @ other) > vector @ sketch.laplacian @ vector for other in others
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_the_shown_basis_spans_the_null_space(seed):
    graph = reference.random_graph(seed, 3, 8)
    sketch = sketch_of(graph)
    basis = null_space.some_basis(sketch)
    assert np.abs(sketch.laplacian @ basis).max() < 1e-12
    assert np.linalg.matrix_rank(basis) == nx.number_connected_components(graph)
    question = null_space.panel(sketch, 20).question
    (graph.add_edge if question.prompt.startswith("Add") else graph.remove_edge)(*named_nodes(question)[:2])
    assert int(question.answer) == len(reference.largest(graph))


def test_the_printed_algorithm_stalls_on_the_second_example():
    basis, accepted = null_space.some_basis(sketch_of(null_space.EXAMPLES[1])), []
    for column in sorted(basis.T, key=lambda column: -len(set(column))):
        for value in set(column):
            if not any((other & (column == value)).any() for other in accepted):
                accepted.append(column == value)
    assert len(accepted) < 4


def test_the_examples_show_what_the_text_says():
    assert attack(sketch_of(greedy_step.TIE).network, budget=1).steps[0].cut.decided_by == "eigenvalue"
    pair, hubs = sketch_of(greedy_fails.PAIR).network, sketch_of(greedy_fails.HUBS).network
    assert attack(pair, budget=2).largest_component[-1] > reference.optimum(nx.Graph(greedy_fails.PAIR.edges), 2)[0]
    assert attack(hubs, "degree", budget=1).largest_component == [12]
    assert attack(hubs, budget=1).largest_component == [6]


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.name)
def test_every_page_copes_with_any_edit(lesson):
    graphs = [
        nx.empty_graph(1),
        nx.empty_graph(3),
        nx.path_graph(2),
        *(reference.random_graph(seed, 2, 13) for seed in SEEDS),
    ]
    for source, control in itertools.product([*lesson.examples, *graphs], [None, -20, 1, 20]):
        question = lesson.panel(sketch_of(source), control).question
        assert question or isinstance(source, nx.Graph)
        assert not question or question.options.count(question.answer) == 1


def shown(panel):
    """The figures of a panel, by name."""
    return {item.children[0].children: item.children[1].children.children for item in panel.children[0].children}


def connected_graph(seed):
    return nx.connected_watts_strogatz_graph(6 + seed % 7, 2 + 2 * (seed % 2), 0.5, seed=seed)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_drawing_stretches_the_links_by_its_two_eigenvalues(seed):
    graph, k = connected_graph(seed), 2 + seed % 4
    panel = drawing.panel(sketch_of(graph), k)
    places = np.array(panel.marks["places"])
    squares = sum(((places[a] - places[b]) ** 2).sum() for a, b in graph.edges)
    assert squares == pytest.approx(np.sort(nx.laplacian_spectrum(graph))[k - 1 : k + 1].sum())
    signs = [graph.subgraph(np.flatnonzero(places[:, 1] * sign > 0).tolist()) for sign in (1, -1)]
    values = np.sort(nx.laplacian_spectrum(graph))
    repeats = np.isclose(values, values[k]).sum()
    assert int(panel.question.answer) == (repeats if repeats > 1 else sum(map(nx.number_connected_components, signs)))


@pytest.mark.parametrize("seed", SEEDS)
def test_cheegers_inequality_holds_as_shown(seed):
    graph = connected_graph(seed)
    panel = sweep.panel(sketch_of(graph), 2)
    figures = {name: float(value) for name, value in shown(panel).items()}
    sides = (side for size in range(1, len(graph)) for side in itertools.combinations(graph, size))
    assert figures["Best of all"] == pytest.approx(min(nx.conductance(graph, side) for side in sides), abs=6e-4)
    assert figures["ν₂ / 2"] == pytest.approx(np.sort(nx.normalized_laplacian_spectrum(graph))[1] / 2, abs=6e-4)
    chain = [figures[name] for name in ("ν₂ / 2", "Best of all", "Best of the sweep", "√(2ν₂)")]
    assert chain == sorted(chain)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_trees_never_prove_more_than_brute_force_finds(seed):
    graph = connected_graph(seed)
    figures = shown(proof.panel(sketch_of(graph), 1 + seed % 8))
    fewest = next(count for count in itertools.count(1) if reference.optimum(graph, count)[0] <= len(graph) // 2)
    assert figures["The trees prove"] <= fewest == figures["An attack takes"]
    assert float(figures["λ₂"]) <= figures["κ"] == nx.node_connectivity(graph)


def test_more_trees_settle_the_example():
    first, last = (shown(proof.panel(sketch_of(proof.LATTICE), count)) for count in (1, 8))
    assert first["The trees prove"] < last["The trees prove"] == last["An attack takes"] > last["κ"]


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.name)
@pytest.mark.slow
def test_every_page_takes_a_teachers_graph(lesson):
    graphs = nx.gnm_random_graph(64, 400, seed=1), nx.empty_graph(64), nx.complete_graph(5), nx.star_graph(3)
    for graph in *graphs, nx.path_graph(2), nx.empty_graph(1):
        for control in None, 64, -3:
            question = lesson.panel(sketch_of(graph), control).question
            assert question is None or question.answer in question.options


def test_a_page_about_one_piece_says_so():
    sketch = Sketch.of(6, [(0, 1), (1, 2), (2, 0), (3, 4)])
    panel = about_the_largest(sweep.panel(sketch, None), sketch)
    assert "the largest, with 3 nodes" in panel.children[0].children
    assert panel.question.prompt.startswith("Take only the largest piece.")
    whole = sweep.panel(ring := sketch_of(nx.cycle_graph(5)), None)
    assert about_the_largest(whole, ring) is whole


def test_no_question_hangs_on_an_unstated_choice():
    assert drawing.panel(sketch_of(nx.star_graph(5)), 2).question.answer == "4"  # The multiplicity of λ = 1.
    assert drawing.panel(sketch_of(nx.path_graph(5)), 2).question.answer == "3"
    assert "lowest number" in greedy_step.panel(sketch_of(nx.complete_graph(5)), None).question.prompt
    assert greedy_fails.panel(sketch_of(nx.path_graph(2)), None).question is None


@pytest.mark.parametrize("seed", SEEDS)
def test_lambda_2_rises_with_a_weight_at_the_rate_shown(seed):
    graph = nx.connected_watts_strogatz_graph(11, 4, 0.5, seed=seed)
    link = list(graph.edges)[seed]

    def lambda2(weight):
        graph.edges[link]["weight"] = weight
        return np.linalg.eigvalsh(nx.laplacian_matrix(graph).toarray())[1]

    facts = shown(strengths.panel(replace(sketch_of(graph), picked=link), 2.3))
    assert float(facts["λ₂"]) == pytest.approx(lambda2(2.3), abs=6e-4)
    assert float(facts["Its rate"]) == pytest.approx((lambda2(2.3001) - lambda2(2.3)) * 1e4, abs=1e-3)


def test_the_cut_moves_with_the_weight_and_dear_hubs_change_the_winner():
    sketch = sketch_of(strengths.RING)
    assert len({tuple(strengths.panel(sketch, weight).marks["cut"]) for weight in (0.1, 1, 4)}) > 1
    tables = (strengths.panel(replace(sketch, is_switched=dear), None).children[1] for dear in (False, True))
    winners = [[row.className == "chosen" for row in table.children[1].children] for table in tables]
    assert winners == [[True, False, False], [False, False, True]]


@pytest.mark.parametrize("seed", SEEDS)
def test_heat_follows_its_equation_and_ends_as_the_fiedler_vector(seed):
    sketch = replace(sketch_of(nx.barbell_graph(4, seed % 4)), picked=(seed % 3,))
    panel = heat.panel(sketch, 1.5)
    assert panel.chart["values"] == pytest.approx(expm(-1.5 * sketch.laplacian)[seed % 3])
    late = np.array(heat.panel(sketch, 12).marks["values"])
    assert abs(late @ sketch.fiedler()[1]) == pytest.approx(np.linalg.norm(late), rel=1e-4)
    assert shown(heat.panel(sketch, 12))["Fiedler's share of the pattern"] == "100%"


def test_heat_fades_more_slowly_after_the_answer_is_removed():
    sketch = sketch_of(fiedler.TOWNS)
    question = heat.panel(sketch, None).question
    rates = {name: sketch.without(int(name) - 1).spectrum[1] for name in question.options}
    assert min(rates, key=rates.get) == question.answer
    assert 0 < rates[question.answer] < sketch.spectrum[1]
