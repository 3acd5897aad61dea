"""Networks that a program holds."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

from tests.reference import random_graph
from weaklink.core import LoadError, load, single_points


def pairs_of(network):
    return {frozenset(network.ids_at(edge)) for edge in network.graph.edges}


def frame_of(graph):
    return pd.DataFrame(list(graph.edges), columns=["source", "target"])


HOLDERS = {
    "pairs": lambda graph: list(graph.edges),
    "generator": lambda graph: iter(graph.edges(data=True)),
    "sets": lambda graph: set(map(frozenset, graph.edges)),
    "weighted": lambda graph: [(a, b, 0.5) for a, b in graph.edges],
    "array": lambda graph: np.array(list(graph.edges)),
    "frame": frame_of,
    "headless frame": lambda graph: pd.DataFrame(list(graph.edges)),
    "other names": lambda graph: frame_of(graph).set_axis(["giver", "taker"], axis=1),
    "ends last": lambda graph: frame_of(graph).assign(weight=2.5)[["weight", "target", "source"]],
    "filtered": lambda graph: frame_of(graph).iloc[::-1],
    "ends in the index": lambda graph: frame_of(graph).assign(weight=1).set_index(["source", "target"]),
    "crosstab": lambda graph: pd.crosstab(frame_of(graph)["source"], frame_of(graph)["target"]),
    "matrix": nx.to_pandas_adjacency,
    "matrix without row labels": lambda graph: nx.to_pandas_adjacency(graph).reset_index(drop=True),
    "polars matrix": lambda graph: pl.DataFrame(nx.to_numpy_array(graph), schema=list(map(str, graph))),
    "edge view": lambda graph: graph.edges,
    "shuffled matrix": lambda graph: nx.to_pandas_adjacency(graph).iloc[:, ::-1],
    "polars": lambda graph: pl.DataFrame(list(graph.edges), schema=["from", "to"], orient="row"),
    "igraph": lambda graph: igraph.Graph.TupleList(graph.edges),
}


@pytest.mark.parametrize("holder", HOLDERS)
@pytest.mark.parametrize("seed", range(8))
def test_every_holder_gives_the_same_links(seed, holder):
    graph = random_graph(seed, 8, 30)
    graph.add_edges_from([(0, 1), (1, 2), (2, 3), (3, 4), (4, 5)])
    graph = nx.relabel_nodes(graph, lambda node: f"N {node}") if seed % 2 else graph
    assert pairs_of(load(HOLDERS[holder](graph))) == {frozenset(map(str, edge)) for edge in graph.edges}


@pytest.mark.parametrize(
    ("source", "links"),
    [
        ([(0, 1), (1, 2)], "01 12"),
        ([(0, 1), (0, 0)], "01"),
        ([(0, 1, 1), (1, 2, 1), (2, 0, 1)], "01 12 02"),
        ([[0, 1, 0], [1, 0, 1], [0, 1, 0]], "01 12"),
        ([[0, 5, 0, 0], [0, 0, 7, 0], [0, 0, 0, 2], [0, 0, 0, 0]], "01 12 23"),
        (pd.DataFrame([(0, 1), (1, 2)]), "01 12"),
        (pd.DataFrame([[0, 1, 0], [1, 0, 1], [0, 1, 0]]), "01 12"),
        (pd.DataFrame({"from": [1, 2, 3], "to": [2, 3, None]}), "12 23"),
        (pd.DataFrame({"from": ["a", "b", "c"], "to": ["b", "c", pd.NA]}), "ab bc"),
        (pd.DataFrame({"name": ["a", "b"], "a": [0, 1], "b": [1, 0]}), "ab"),
        (pl.DataFrame({"name": ["a", "b", "c"], "a": [0, 1, 0], "b": [1, 0, 1], "c": [0, 1, 0]}), "ab bc"),
        (igraph.Graph([(0, 1), (1, 2)]), "01 12"),
        (pd.DataFrame({"a": [0, 1, 1], "b": [1, 0, 0], "c": [1, 0, 0]}), "ab ac"),
        (np.array([(0.0, 1), (1, 2), (2, 3)]), "01 12 23"),
    ],
)
def test_small_cases_that_look_alike(source, links):
    assert pairs_of(load(source)) == set(map(frozenset, links.split()))


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (["ab", "bc"], "Item 0 of the list"),
        ([("a", "b"), ("a", "b", "c")], "Item 1 of the list"),
        ([("a", None)], "not a pair"),
        ([(1, 2), ("1", 3)], "both written '1'"),
        ([[0, 1, 1], [0, 0, 1], [0, 0, 0]], "a matrix or a list of edges"),
        ([], "no nodes"),
        (np.array([(0.5, 1), (1, 2), (3, 4)]), "must be square"),
        ({"a": ["b"]}, "A dict is not a network"),
        (pd.DataFrame({"from": [], "to": []}), "no"),
        (pd.DataFrame(1, index=["a", "a"], columns=["a", "b"]), "appears twice"),
    ],
)
def test_what_is_no_network_is_refused(source, cause):
    with pytest.raises(LoadError, match=cause):
        load(source)


def test_a_frame_takes_columns_and_a_frame_of_nodes():
    pipes = pd.DataFrame({"pipe": [7, 8], "x": ["a", "b"], "y": ["b", "c"]})
    nodes = pd.DataFrame({"homes": [0, 2, 5]}, index=["a", "b", "c"])
    points = single_points(
        load(pipes, columns=("x", "y"), nodes=nodes), remove="links", measure="supply", sources=["a"], demand="homes"
    )
    assert [(point.label, point.lost) for point in points] == [("Pipe 7", 7), ("Pipe 8", 5)]
    assert pairs_of(load(pd.DataFrame([(9, "a", "b")]), columns=(1, 2))) == {frozenset("ab")}
