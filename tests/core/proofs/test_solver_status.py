"""Only a programme that has no solution proves a bound. SciPy gives a faulty model the same status."""

import types

import networkx as nx
import numpy as np
import scipy.optimize

from weaklink.core import load
from weaklink.core.graphs.costs import Costs
from weaklink.core.proofs import programme
from weaklink.core.proofs.check import Tree


def programme_for_a_path():
    """Removing the middle one of five nodes leaves pieces of two."""
    tree = Tree(1, np.arange(5), np.arange(5) - 1)
    return programme.Programme(load(nx.path_graph(5)).graph, np.zeros(5, bool), 2, [tree], 0, 5, Costs.uniform(5))


def test_an_infeasible_programme_proves_the_bound():
    solver = programme_for_a_path()
    assert solver.advance(1, 60)
    assert solver.at_least == 1


def test_a_model_that_the_solver_rejects_proves_nothing(monkeypatch):
    statuses = []

    def with_a_faulty_row(costs, constraints, **options):
        too_large = scipy.optimize.LinearConstraint(np.full((1, len(costs)), 1e20), 0, np.inf)
        answer = scipy.optimize.milp(costs, constraints=[*constraints, too_large], **options)
        statuses.append(answer.status)
        return answer

    faulty = types.SimpleNamespace(**vars(scipy.optimize) | {"milp": with_a_faulty_row})
    monkeypatch.setattr(programme, "optimize", faulty)
    solver = programme_for_a_path()
    assert not solver.advance(4, 60)
    assert (statuses, solver.at_least) in [([2], 0), ([4], 0)]
