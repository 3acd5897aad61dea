import gzip
import io
import json
import pickle

import networkx as nx
import numpy as np
import pytest
import scipy.io
from scipy import sparse

from tests import reference
from weaklink.core import LoadError, load
from weaklink.core.formats import read_network
from weaklink.core.formats.limits import SizeLimits
from weaklink.core.formats.source import Source

WRITERS = {
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "pajek": nx.write_pajek,
    "node-link": lambda graph, file: file.write(json.dumps(nx.node_link_data(graph, edges="edges")).encode()),
    "cytoscape": lambda graph, file: file.write(json.dumps(nx.cytoscape_data(graph)).encode()),
}


def labelled_edges(network):
    return {frozenset(network.labels[node] for node in edge) for edge in network.graph.edges}


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("writer", WRITERS)
def test_what_networkx_writes_comes_back(writer, seed):
    graph = nx.from_numpy_array(nx.to_numpy_array(reference.random_graph(seed)), edge_attr=None)
    graph = nx.relabel_nodes(graph, lambda node: f"Zürich <{node}> & co")
    WRITERS[writer](graph, file := io.BytesIO())
    network = load(file.getvalue())
    assert (set(network.labels), labelled_edges(network)) == (set(graph), set(map(frozenset, graph.edges)))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("kind", [sparse.coo_array, np.array])
def test_what_scipy_writes_comes_back(kind, symmetry, seed):
    matrix = nx.to_numpy_array(reference.random_graph(seed))
    scipy.io.mmwrite(file := io.BytesIO(), kind(matrix * 2.5), symmetry=symmetry)
    assert (load(file.getvalue()).adjacency.toarray() == matrix).all()
    assert (load(kind(np.triu(matrix))).adjacency.toarray() == matrix).all()


@pytest.mark.parametrize(
    "text",
    [
        '<GraphML><Graph><Node ID="a"/><Edge Source="a" Target="b"/><edge source="c" target="b"/></Graph></GraphML>',
        '\n<?xml version="1.0"?><g:gexf><edge source="a" target="b"/><edge source="b" target="c"/></g:gexf>',
        'graph [ node [ id 1 label "&#97;" ] node [ id 2 label "b" ] node [ id 3 label "c" ]'
        " edge [ source 1 target 2 ] edge [ source 3 target 2 ] ]",
        '{"Nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "Links": [{"Source": "0", "Target": 1.0}, [1, 2]]}',
        '[{"data": {"id": "a"}}, {"data": {"source": "a", "target": "b"}}, {"data": {"source": "b", "target": "c"}}]',
        'strict graph { size="4,4"; subgraph s { a; c } -- "b" [label=<<b>x--y</b>>] }',
        '*vertices 3\n1 a\n2 "b"\n3 c\n*Matrix\n0 1 0\n0 0 1\n0 0 0\n*Partition x\n*Vertices 3\n1\n1\n2\n',
    ],
)
def test_other_spellings_of_a_path(text):
    assert labelled_edges(load(text.encode())) == {frozenset("ab"), frozenset("bc")}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'<!DOCTYPE graphml [<!ENTITY a "aaaa">]><graphml><node id="&a;"/></graphml>', "entities"),
        (b'<!DOCTYPE gexf [<!ENTITY a SYSTEM "other.xml">]><gexf>&a;</gexf>', "entities"),
        (b"<graphml>" + b"<a>" * 200, "nested"),
        (b"[" * 100_000, "nested"),
        (b"graph [" + b"a [" * 200, "nested"),
        (b"graph {" + b"{" * 200, "nested"),
        (b"*Vertices 99999999999\n", "limit"),
        (b"%%MatrixMarket matrix coordinate pattern general\n99999999999 99999999999 1\n1 2\n", "limit"),
        (b"%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n1 4\n", "Line 4"),
        (b"*Vertices 2\n*Edges\n1 3\n", "Line 3"),
        (b"[JUNCTIONS]\na\n[PIPES]\np a b\n[END]\n", "Line 4"),
        (b"mpc.bus = [1; 2];\nmpc.branch = [1 2 0 0 0 0 0 0 0 0 1];\nmpc.branch(1, BR_STATUS) = 0;\n", "Line 3: Code"),
        (b"mpc.bus = [1; 2];\nmpc.branch = [1 2 0", "cut off"),
        (b'{"name": "package"}', "keys are: name"),
        (pickle.dumps(nx.path_graph(2)), "pickle"),
        (gzip.compress(b"1 2\n" * 99)[:-9], "cut off"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(data, cause):
    with pytest.raises(LoadError, match=cause):
        load(data)


def test_the_unpacked_size_is_limited():
    with pytest.raises(LoadError, match="unpacks to more"):
        read_network(Source("a.gz", gzip.compress(b"1 2\n" * 10**6), limits=SizeLimits(bytes=1 << 20)))


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("karat", "Did you mean karate"),
        (".", "is a folder"),
        (np.ones((2, 3)), "square"),
        (nx.Graph([(1, "1")]), "both written"),
        (nx.Graph(), "no nodes"),
        (3, "not a network"),
    ],
)
def test_other_sources_are_refused_clearly(source, cause):
    with pytest.raises(LoadError, match=cause):
        load(source)
