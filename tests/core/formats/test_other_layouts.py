"""The finer points of each format, the files that are refused by name, and the limits."""

import bz2
import contextlib
import io
import json
import random
import struct
import tracemalloc
import zipfile

import networkx as nx
import numpy as np
import pytest
import scipy.io

from tests.core.formats.layouts import LAYOUTS, written
from tests.core.formats.test_samples import zipped
from tests.core.formats.test_structured import labelled_edges
from tests.seeds import seeds
from weaklink.core import LoadError, load
from weaklink.core.formats import FORMATS, read_network
from weaklink.core.formats.limits import SizeLimits
from weaklink.core.formats.source import Choices, Source

PATH = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
CASE = "mpc.bus = [1; 2; 3];\nmpc.bus_name = {'a'; 'b'; 'c'};\nmpc.branch = [1 2 0 0 0 0 0 0 0 0 1];\n"
SWITCHES = "mpc.switch = [2 3 0 0 1 9 1; 1 3 0 0 0 9 1; 1 3 0 0 1 9 0];\n"
GML_NODES = "".join(f'node [ ID 7 id {n} label "{name}" Label "x" Id 8 ] ' for n, name in enumerate("abc"))


@pytest.mark.parametrize(
    "text",
    [
        f'graph [ {GML_NODES} edge [ Source "x" source 0 target 1 ] edge [ source 1 target 2 Source 0 TARGET [ ] ] ]',
        '<graphml><node id="a" ID="x" xml:id="y"/><edge source="a" Source="x" target="b"/><edge source="b" '
        'target="c"/></graphml>',
        '{"nodes": [{"id": "a", "ID": 1}], "links": [{"source": "a", "target": "b", "Source": "x"}, ["b", "c"]]}',
        '{"nodes": [{"name": "a", "ID": 7}, {"name": "b", "ID": 8}], "links": [["a", "b"]]}'.replace(
            '"b"]]', '"b"], ["b", "c"]]'
        ).replace("8}]", '8}, {"name": "c", "ID": 9}]'),
        '{"nodes": ["a", "b", "c"], "edges": [{"from": "a", "to": "b", "Source": 1, "Target": 2}, ["b", "c"]]}',
        '[{"group": "nodes", "data": {"id": "a", "source": "x", "target": "y"}}, {"data": {"id": "b", "source": "x"}},'
        ' {"group": "edges", "data": {"source": "a", "target": "b"}}, {"data": {"source": "b", "target": "c"}}]',
        CASE + SWITCHES + "mpc.branch(:, [BR_R BR_X]) = 0;\nmpc.bus(:, 3:4) = 1;\n",
        "*Network x\n*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2\n2 3\n*Vector v\n*Vertices 3\n1\n2\n3\n*Partition "
        "p\n*Vertices 3\n1\n1\n2\n",
        "dl n=3 nm=2 format=edgelist1 labels embedded data:\na b\na c 0\n!\nb c 2\n",
        'DL N=3\nFORMAT = FULLMATRIX DIAGONAL ABSENT\nROW LABELS:\n"a" b\nc\nCOLUMN LABELS: a b c\nDATA: '
        "1 0 0\n1 0 0\n",
        "dl nr=2, nc=1, format=edgelist2\nrow labels embedded\ncol labels embedded\ndata:\na b\nc b\n",
        "nodedef> name, label\n1,'a'\n'x,y',b\n\"O'Neil\",c\nedgedef> w, node1, node2\n2,1,\"x,y\"\n2,'O'Neil','x,y'\n",
        "1 a\n2 b\n3 c\n#\n1 2 a label\n2 3\n",
    ],
    ids=lambda text: text[:25],
)
def test_a_path_of_three(text):
    network = load(text.encode())
    assert (network.node_count, labelled_edges(network)) == (3, {frozenset("ab"), frozenset("bc")})


@pytest.mark.parametrize("nodes", [[("p", "r"), ("p", "s"), ("q", "r")], [(0, 1.5), (1,), ((2, "x"), 3)]])
@pytest.mark.parametrize("write", [nx.cytoscape_data, nx.adjacency_data, nx.node_link_data])
def test_tuples_as_nodes(write, nodes):
    assert (load(json.dumps(write(nx.path_graph(nodes))).encode()).adjacency.toarray() == PATH).all()


@pytest.mark.parametrize(
    "matrix",
    [
        PATH.astype(np.float16),
        np.where(PATH, 2.5, np.inf),
        np.ma.masked_array(np.ones((3, 3)), PATH == 0),
        np.ma.masked_invalid(np.where(PATH, 1, np.nan)),
        written(np.save, arr=np.asfortranarray(PATH.astype(">f2"))),
        b"%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 1\n3 1 Inf\n3 2 1\n",
    ],
    ids=range(6),
)
def test_entries_that_mean_no_edge(matrix):
    assert (load(matrix).adjacency.toarray() == PATH).all()


@pytest.mark.parametrize(
    "position", ["12.5,30!", "(12.5, 30)", "[12.5 30. ]", {"x": 12.5, "Y": 30}, np.array([12.5, 30])]
)
def test_positions_in_any_form(position):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: position, 1: "north", 2: {"lat": 1}}, "pos")
    assert np.array_equal(load(graph).positions, [[12.5, 30], [np.nan] * 2, [np.nan] * 2], equal_nan=True)


def test_geojson_says_where_lines_miss_each_other():
    lines = [[[0, 50], [1, 50], [2, 50, 7]], [[2.00000001, 50], [3, 50]], [[1, 50], [1, 51]], [[3.000001, 50], [4, 50]]]
    network = load(json.dumps({"type": "MultiLineString", "coordinates": lines}).encode(), join="ends")
    assert (network.node_count, network.edge_count, network.geographic, network.ids[1]) == (7, 4, True, "2,50")
    assert "In 1 place lines share an inner vertex, and were not joined" in (notes := " ".join(network.notes))
    assert "In 1 place ends almost meet" in notes


def test_one_of_several_matrices_can_be_chosen():
    data = written(scipy.io.savemat, mdict={"road": PATH, "rail": np.ones((2, 2))})
    with pytest.raises(LoadError, match="--sheet road"):
        load(data)
    assert load(data, sheet="road").edge_count == 2


def false_size_zip(method):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        archive.writestr("edges.txt", bytes(30 << 20))
    return file.getvalue().replace(struct.pack("<I", 30 << 20), struct.pack("<I", 100))


def damaged_lzma():
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_LZMA) as archive:
        archive.writestr("edges.txt", "".join(f"{n} {n + 1}\n" for n in range(99)))
    return file.getvalue()[:48] + b"\xff" * 20 + file.getvalue()[68:]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"0, 100.0, 33\nx\ny\n1,'Bus 1', 138.0,3,1\n", "PSS/E RAW.*psse2mpc"),
        (b'{"_module": "pandapower.auxiliary", "_class": "pandapowerNet"}', "pandapower.*create_nxgraph"),
        (b"PAR1\x15\x04", "Parquet.*to_csv"),
        (b"trip_id,arrival_time,stop_id,stop_sequence\nt,08:00:00,a,1\n", "GTFS.*zip"),
        (b"\0\0\x27\x0a" + bytes(96), "shapefile.*together"),
        (zipped(**{"a.shp": "", "a.dbf": ""}), "shapefile.*cut off"),
        (b"MATLAB 7.3 MAT-file", "-v7"),
        (written(scipy.io.savemat, mdict={"mpc": {"bus": PATH, "branch": PATH}}), "MATPOWER"),
        (written(np.savez, edges=np.ones((5, 2))), "no square numeric matrix"),
        (written(np.save, arr=np.array([[None]])), "no square numeric matrix"),
        (CASE + "mpc.branch = mpc.branch(1:2, :);\n", "Line 4: Code"),
        (CASE + "mpc.branch(:, 9:12) = 0;\n", "Line 4: Code"),
        (CASE + "mpc.branch(mpc.branch(:, 1) == 2, :) = [];\n", "Line 4: Code"),
        (CASE + "mpc = remove_lines(mpc);\n", "Line 4: Code"),
        ("*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n*Network b\n*Vertices 3\n", "Line 8.*second"),
        ("*Vertices 2\n*Edges\n1 2\n*Vector p\n*Vertices 2\n1\n1\n*Vertices 3\n", "Line 8.*second"),
        ("p edge 3 3\ne 1 2\n", "cut off"),
        ("p edge 3 1\ne 1 4\n", "Line 2: '4' is not a node number"),
        ("p cnf 3 1\n1 2 0\n", "not a graph"),
        ("dl n=3\ndata:\n0 1 0\n1 0 1\n", "cut off"),
        ("dl n=2 format=edgelist1 labels embedded\ndata:\na b\nb c\n", "Line 4: 'c' is not one of the 2"),
        ("nodedef>name\na\nb\n", "cut off"),
        ("<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n1 2 ;\n", "cut off"),
        ("<NUMBER OF ZONES> 3\n<END OF METADATA>\nOrigin 1\n2 : 5;\n", "trips"),
        ('{"nodes": [{"id": "a"}], "links": [{"source": "x", "target": "y"}]}', "other ids"),
        ("[[1, 2], [0], [0]]", "adjacency list"),
        ('{"type": "FeatureCollection", "features": []}', "no lines"),
        ('<!DOCTYPE graphml [<!ATTLIST node x CDATA "long">]><graphml><node id="a"/></graphml>', "DTD"),
        (zipped(**{"[Content_Types].xml": '<!DOCTYPE a [<!ATTLIST b c CDATA "d">]>'}), "DTD"),
        (damaged_lzma(), "damaged"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refusals(data, cause):
    with pytest.raises(LoadError, match=cause):
        load(data if isinstance(data, bytes) else data.encode())


def peak_of_refusal(data, cause, **limits):
    tracemalloc.start()
    try:
        with pytest.raises(LoadError, match=cause):
            read_network(Source("file", data, limits=SizeLimits(**limits)))
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_false_size_in_a_zip_costs_no_memory(method):
    assert peak_of_refusal(false_size_zip(method), "larger than its declared size") < 25 << 20


def test_a_packed_matlab_file_is_measured_first():
    data = written(scipy.io.savemat, mdict={"A": np.zeros((2000, 2000))}, do_compression=True)
    assert peak_of_refusal(data, "unpacks to", bytes=1 << 20) < 16 << 20
    assert peak_of_refusal(bz2.compress(bytes(30 << 20)), "unpacks to", bytes=1 << 20) < 16 << 20


@pytest.mark.parametrize(
    "text",
    [
        ("1," * 599 + "1\n") * 600,
        json.dumps({"nodes": [{"id": n} for n in range(50_000)], "links": []}),
        json.dumps([{"id": n} for n in range(50_000)]),
        json.dumps({"links": [[n, 0] for n in range(50_000)]}),
        "<graphml>" + "".join(f'<node id="{n}"/>' for n in range(50_000)),
        "from,to\n" + "".join(f"a{n},b\n" for n in range(90_000)),
        "graph [" + "".join(f"node [ id {n} ] " for n in range(50_000)),
    ],
    ids=lambda text: text[:12],
)
def test_counts_are_refused_before_their_memory_is_taken(text):
    assert peak_of_refusal(text.encode(), "limit", nodes=1000, edges=1000) < 8 * len(text)


def test_reopened_subgraphs_and_unclosed_lists():
    """These would take hours if they were worse than linear. benchmarks/readers.py measures such growth."""
    nodes = " ".join(map(str, range(20_000)))
    assert (
        load(f"graph{{subgraph s{{{nodes}}}{'subgraph s{0} ' * 20_000} x--subgraph s{{}}}}".encode()).edge_count
        == 20_000
    )
    assert load(b"graph" + b" " * 150_000 + b"x\n").ids == ("graph", "x")
    assert load(("mpc.bus=[1];\nmpc.branch=[];\n" + "x.bus_name={ " * 100_000).encode()).ids == ("1",)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.slow
@pytest.mark.parametrize("seed", seeds(3, quick=1))
def test_damage_and_wrong_choices_only_raise_the_loaders_error(seed, layout):
    rng = random.Random(f"{layout} {seed}")
    original, _ = LAYOUTS[layout](nx.petersen_graph(), [f"n{node}" for node in range(10)], rng)
    splinters = [
        b"",
        b"\n",
        b'"',
        b",",
        b" ",
        b":",
        b"[",
        b"{}",
        b"#",
        b"0",
        b"-1",
        b"null",
        b"\xff",
        b"\x7f",
        b"9" * 30,
    ]
    read = 0
    for attempt in range(10 if "sheet" in layout else 40):
        data = bytearray(original)
        for _ in range(rng.randint(0, 3)):
            start, splinter = rng.randrange(len(data) + 1), rng.choice(splinters)
            data[start : start + rng.choice([len(splinter), len(splinter), 0, 5, 10_000])] = splinter
        chosen = Choices(format=rng.choice(list(FORMATS)) if attempt % 3 == 0 else None)
        with contextlib.suppress(LoadError):
            read += read_network(Source("file", bytes(data), chosen, SizeLimits(nodes=10_000))).node_count > 0
    assert read
