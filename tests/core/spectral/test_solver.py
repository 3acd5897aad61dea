"""The solver's short cuts, each against dense algebra or SciPy: a kept factor, a shift, and Davidson's skeleton."""

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csgraph

from tests import reference
from weaklink.core import attack, attack_steps, load
from weaklink.core.graphs import pieces
from weaklink.core.graphs.pieces import Pieces
from weaklink.core.spectral import factor, fiedler, inverse, skeleton
from weaklink.core.spectral.cut import largest_without_each


def numbered(graph):
    return nx.convert_node_labels_to_integers(graph)


def check(graph, nodes, value, vector, tolerance=1e-9):
    values, vectors = np.linalg.eigh(reference.laplacian(graph, nodes))
    space = vectors[:, 1:][:, values[1:] < values[1] * (1 + 1e-9)]
    expected = space @ (fiedler.probe(np.array(nodes)) @ space)
    expected /= np.linalg.norm(expected) * np.sign(expected @ vector)
    assert value == pytest.approx(values[1], rel=1e-10)
    assert vector == pytest.approx(expected, abs=tolerance)


def check_removals(graph, removals):
    """One solver follows the largest piece through these groups of removals."""
    whole = load(graph).graph
    solver, gone = fiedler.FiedlerSolver(whole.size), []
    for group in removals:
        gone += group
        piece = Pieces(whole.without(np.array(gone, int))).largest()
        check(reference.without(graph, gone), piece.nodes.tolist(), *solver.solve(piece))


@pytest.fixture
def shifts(monkeypatch):
    """Whether each shift that was tried was accepted."""
    accepted, near = [], inverse.Inverses.near

    def watched(inverses):
        tried, answer = inverses._shift, near(inverses)
        if tried:
            accepted.append(answer is not None)
        return answer

    monkeypatch.setattr(inverse.Inverses, "near", watched)
    return accepted


@pytest.mark.parametrize("short_column", [0, 1_000])
@pytest.mark.parametrize("seed", range(5))
def test_a_reworked_factor_solves_the_smaller_graph(seed, short_column, monkeypatch):
    monkeypatch.setattr(factor, "_SHORT_COLUMN", short_column)
    rng, graph = np.random.default_rng(seed), load(nx.connected_watts_strogatz_graph(60, 4, 0.2, seed=seed)).graph
    plan, adjacency = factor.SymbolicFactor(graph, 10**6), graph.adjacency().toarray()
    diagonal, right_side, made = graph.degrees + 1.0, rng.normal(size=graph.size), None
    for count in (0, 1, 1, 5, 0, 20):
        present = graph.all_but(rng.choice(graph.size, count))
        diagonal = diagonal + (rng.random(graph.size) < 0.02)
        made, solution = plan.factorise(diagonal, present, made), right_side.copy()
        made.solve_in_place(solution)
        assert (np.diag(diagonal) - adjacency * np.outer(present, present)) @ solution == pytest.approx(right_side)


def test_the_local_order_has_the_same_fill(monkeypatch):
    monkeypatch.setattr(factor, "_CACHED_COLUMNS", 50)
    graph = load("lattice:rows=30,columns=40").graph
    graph = graph.induced(np.argsort(factor.minimum_degree_ranks(graph)))
    plan = factor.SymbolicFactor(graph, 10**6)
    order = plan.local_order()
    assert sorted(order) == list(range(graph.size)) != order.tolist()
    assert factor.SymbolicFactor(graph.induced(order), 10**6).operations == plan.operations


@pytest.mark.parametrize("seed", range(4))
def test_a_long_attack_on_a_mesh_has_the_fiedler_vector_at_each_step(seed, shifts, monkeypatch):
    monkeypatch.setattr(fiedler, "_REORDER_ABOVE", 0)
    monkeypatch.setattr(inverse, "_SETTLED", 0.1)  # A removal counts for more in so small a mesh.
    monkeypatch.setattr(inverse, "_NEAR_SHIFT", 0.8)
    graph, holders = numbered(nx.grid_2d_graph(16, 18)), np.random.default_rng(seed).choice(288, 60).tolist()
    graph.add_edges_from(enumerate(holders, 288))
    for step in list(attack_steps(graph, budget=25)):
        check(graph, reference.largest(graph), step.cut.lambda2, step.cut.fiedler)
        graph.remove_node(int(step.node))
    assert set(shifts) == {True, False}


def test_an_eigenvalue_that_falls_below_the_shift_is_found(shifts):
    graph = numbered(nx.grid_2d_graph(10, 14))
    nx.add_path(graph, range(140, 160))
    graph.add_edges_from([(140, 6), (160, 7), (160, 150), (160, 159), (160, 145), (160, 155)])
    graph.add_edges_from((63, leaf) for leaf in range(161, 165))
    check_removals(graph, [[], [161], [162], [160], [163]])  # The path swings loose when node 160 goes.
    assert shifts == [True, False]


def test_eigenvalues_that_cross_above_the_shift_change_the_vector(shifts):
    graph = numbered(nx.grid_2d_graph(15, 15))
    graph.add_edges_from([(7, 225), (7, 226), (105, 227), (112, 228), (112, 229)])
    check_removals(graph, [[], [228], [229], [225], [226], [227]])  # λ₂ is repeated after the fourth and the last.
    assert shifts == [True] * 4


def test_a_factor_is_not_kept_when_links_go_and_their_ends_stay():
    graph = numbered(nx.grid_2d_graph(9, 12))
    solver = fiedler.FiedlerSolver(len(graph))
    for edge in [(5, 6), (17, 18), (29, 30)]:
        check(graph, list(graph), *solver.solve(Pieces(load(graph).graph).largest()))
        graph.remove_edge(*edge)


def test_a_tiny_pivot_counts_as_growth():
    graph = load(nx.path_graph(3)).graph
    plan = factor.SymbolicFactor(graph, 9)
    assert plan.factorise(np.array([-1e-6, 2, 2]), graph.all_but()).growth_from(0) == pytest.approx(1e6)
    assert plan.factorise(np.array([2, 2, 2 / 3]), graph.all_but()).growth_from(0) == pytest.approx(2)


def social(seed):
    """A scale-free core with cliques, stars and chains that dangle from it."""
    rng, graph = np.random.default_rng(seed), nx.barabasi_albert_graph(300, 3, seed=seed)
    for shape in (nx.complete_graph, nx.star_graph, nx.path_graph, nx.cycle_graph) * 3:
        first = len(graph)
        graph = nx.disjoint_union(graph, shape(int(rng.integers(3, 9))))
        graph.add_edge(first, int(rng.integers(300)))
    return graph


@pytest.mark.parametrize("seed", range(4))
def test_davidson_follows_an_attack_on_a_social_network(seed, monkeypatch):
    graph = social(seed)
    by_lanczos = attack(graph, budget=10).removed
    monkeypatch.setattr(fiedler.FiedlerSolver, "cheap_inverses", lambda *_: None)
    monkeypatch.setattr(fiedler, "_by_lanczos", None)  # No later solver may stand in.
    steps = list(attack_steps(graph, budget=10))
    assert [step.node for step in steps] == by_lanczos
    for step in steps:
        check(graph, reference.largest(graph), step.cut.lambda2, step.cut.fiedler, 1e-8)
        graph.remove_node(int(step.node))


@pytest.mark.parametrize("bridges", range(14, 24))
def test_davidson_finds_a_split_of_the_core_that_its_skeleton_cannot_see(bridges, monkeypatch):
    # With few bridges λ₂ belongs to the two halves, and with many to the star, which the preconditioner favours.
    graph = nx.disjoint_union_all([nx.random_regular_graph(8, 250, seed=half) for half in (1, 2)] + [nx.star_graph(7)])
    graph.add_edges_from((node, 250 + node) for node in range(bridges))
    graph.add_edge(0, 500)
    monkeypatch.setattr(fiedler.FiedlerSolver, "cheap_inverses", lambda *_: None)
    monkeypatch.setattr(fiedler, "_by_lanczos", None)
    check_removals(graph, [[]])


@pytest.mark.parametrize("seed", range(4))
def test_the_skeletons_tree_is_a_minimum_spanning_tree(seed):
    graph = load(social(seed)).graph
    weights = graph.adjacency()
    weights.data = (graph.degrees[graph.tails] + graph.degrees[graph.indices]).astype(float)
    tree = skeleton._lightest_tree(graph)
    assert nx.is_tree(nx.Graph(tree.tolist()))
    assert graph.degrees[tree].sum() == csgraph.minimum_spanning_tree(weights).sum()


@pytest.mark.parametrize("seed", range(10))
def test_the_largest_component_without_each_node(seed):
    graph = nx.gnm_random_graph(40, 45, seed=seed)
    piece = Pieces(load(graph).graph).largest()
    graph = graph.subgraph(piece.nodes.tolist())
    expected = [len(reference.largest(reference.without(graph, [node]))) for node in piece.nodes.tolist()]
    assert largest_without_each(piece.graph).tolist() == expected


@pytest.mark.parametrize("seed", range(20))
def test_searching_near_a_removal_finds_the_same_pieces(seed, monkeypatch):
    monkeypatch.setattr(pieces, "_SEARCH_NEARBY_ABOVE", 0)
    rng, graph = np.random.default_rng(seed), nx.gnm_random_graph(60, 55 + 4 * seed, seed=seed)
    left = Pieces(load(graph).graph)
    while left:
        piece, sizes = left.largest(), sorted(map(len, nx.connected_components(graph)))
        assert (piece.nodes.tolist(), left.second_size) == (reference.largest(graph), sizes[-2] if sizes[1:] else 1)
        local = rng.integers(len(piece.nodes), size=1)
        left.remove(piece, local)
        graph.remove_node(int(piece.nodes[local[0]]))
    assert not graph.edges
