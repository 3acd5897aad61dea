"""A link's columns follow it through every way of reading."""

import json
import pickle
import random
from collections import Counter, defaultdict

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

from tests.core.formats.layouts import lines, written
from weaklink.core import WeaklinkError, load, single_points


def column(network, heading="capacity"):
    """By the link's ends in order."""
    cells = defaultdict(list)
    for ends, cell in zip(network.links.ends, network.link_attributes[heading], strict=True):
        cells["".join(sorted(network.ids_at(ends)))].append(cell)
    return {pair: " & ".join(own) for pair, own in cells.items()}


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return written(book.save)


def as_table(records):
    return [list(records[0]), *(list(record.values()) for record in records)]


def as_gml(records):
    nodes = "".join(f'node [ id "{name}" ]\n' for name in {r[end] for r in records for end in ("source", "target")})
    edges = ("edge [ " + " ".join(f'{key} "{value}"' for key, value in r.items()) + " ]\n" for r in records)
    return f"graph [ directed 1\n{nodes}{''.join(edges)}]".encode()


def rest(record):
    return {key: value for key, value in record.items() if key not in ("source", "target")}


WRITERS = {
    "csv": lambda records: lines(as_table(records), ",").encode(),
    "xlsx": lambda records: workbook(Links=as_table(records)),
    "frame": pd.DataFrame,
    "json": lambda records: json.dumps({"directed": True, "links": records}).encode(),
    "gml": as_gml,
    "list": lambda records: [(r["source"], r["target"], rest(r)) for r in records],
    "dictionaries": lambda records: lines([(r["source"], r["target"], rest(r)) for r in records]).encode(),
}


def random_records(rng):
    """Each row has a capacity of its own, so that a cell tells which rows it came from."""
    extras = {"in_service": [1, 1, 1, 0], "num_parallel": [1, 1, 2, 3], "circuit": [1, 1, 2]}
    extras = {key: values for key, values in extras.items() if rng.random() < 0.4}
    pairs = [("a", "b"), ("b", "c"), ("c", "d")] + [rng.choices("abcdefgh", k=2) for _ in range(rng.choice([2, 14]))]
    rng.shuffle(pairs)
    records = [{"source": a, "target": b, "capacity": 100 + row} for row, (a, b) in enumerate(pairs)]
    for row, record in enumerate(records):
        record |= {key: values[0] if row < 2 else rng.choice(values) for key, values in extras.items()}
    return records


@pytest.mark.parametrize("form", WRITERS)
def test_a_capacity_follows_its_link(form):
    for seed in range(8 if form == "xlsx" else 60):
        rng = random.Random(f"{form} {seed}")
        records, keep_off = random_records(rng), rng.random() < 0.2
        repeats = rng.choice([None, None, "merged", "parallel", "directions"])
        gone = rng.choice(["", "", "d"])
        nodes = pd.DataFrame({"id": list("abcd"), "in_service": [int(name != gone) for name in "abcd"]})
        options = {"repeats": repeats, "keep_off": keep_off, "directed": rng.choice([None, True]), "nodes": nodes}
        network = load(WRITERS[form](records), **options)
        expected = {
            str(r["capacity"]): r
            for r in records
            if r["source"] != r["target"]
            and (keep_off or (r.get("in_service", 1) and gone not in (r["source"], r["target"])))
        }
        uses = Counter()
        for ends, cell in zip(network.links.ends, network.link_attributes.get("capacity", ()), strict=True):
            twins, _, values = cell.removeprefix("(one of ").partition(") ") if "one of" in cell else ("1", "", cell)
            rows = [expected[value] for value in values.removeprefix("(several rows) ").split(" | ")]
            assert all({r["source"], r["target"]} == set(network.ids_at(ends)) for r in rows), seed
            assert (len(rows) > 1) == values.startswith("(several rows) ")
            if not repeats:
                assert int(twins) == max(r.get("num_parallel", 1) for r in rows)
                assert len({r.get("circuit") for r in rows}) == 1
            if repeats != "merged":
                assert len({r["source"] for r in rows}) == len(rows) <= (1 if repeats == "parallel" else 2)
            uses.update({str(r["capacity"]): 1 / int(twins) for r in rows})
        assert dict(uses) == pytest.approx(dict.fromkeys(expected, 1)), seed


def test_named_twins_keep_their_own_values():
    network = load(b"name,from,to,capacity\nx,b,a,1\nloop,a,a,2\ny,c,b,3\nz,b,a,4\n")
    assert dict(zip(network.link_ids, network.link_attributes["capacity"], strict=True)) == {
        "x": "1", "y": "3", "z": "4",
    }  # fmt: skip


def graph_file(write, **options):
    return lambda graph: written(write, graph, **options)


def through_matrix(write):
    return lambda graph: write(nx.to_numpy_array(graph, nodelist=sorted(graph, key=int)))


GRAPH_WRITERS = {
    "networkx": lambda graph: graph,
    "igraph": lambda graph: igraph.Graph.TupleList(graph.edges(data="weight"), weights=True),
    "triples": lambda graph: list(graph.edges(data="weight")),
    "printed": lambda graph: lines([[edge] for edge in graph.edges(data="weight")]).encode(),
    "edge list": graph_file(nx.write_weighted_edgelist),
    "graphml": graph_file(nx.write_graphml),
    "gexf": graph_file(nx.write_gexf),
    "pajek": graph_file(nx.write_pajek),
    "multiline": graph_file(nx.write_multiline_adjlist),
    "adjacency json": lambda graph: json.dumps(nx.adjacency_data(graph)).encode(),
    "array": through_matrix(lambda matrix: matrix),
    "sparse": through_matrix(sparse.csc_array),
    "text matrix": through_matrix(lambda matrix: lines(matrix.tolist(), ",").encode()),
    "matrix market": through_matrix(
        lambda matrix: written(lambda m, f: scipy.io.mmwrite(f, m), sparse.coo_array(matrix))
    ),
}


@pytest.mark.parametrize("form", GRAPH_WRITERS)
def test_weights_as_other_programs_write_them(form):
    rng, first = random.Random(form), int(form in ("text matrix", "matrix market", "pajek"))
    graph = nx.relabel_nodes(nx.connected_watts_strogatz_graph(12, 4, 0.5, seed=1), lambda node: str(node + first))
    nx.set_edge_attributes(graph, {edge: rng.randint(3, 999) / 2 for edge in graph.edges}, "weight")
    network = pickle.loads(pickle.dumps(load(GRAPH_WRITERS[form](graph))))
    expected = [graph.edges[network.ids_at(ends)]["weight"] for ends in network.links.ends]
    assert list(map(float, network.link_attributes["weight"])) == expected
    assert len(expected) == 24


@pytest.mark.parametrize("suffix", ["", ".5"])
def test_a_long_table(suffix):
    pairs = random.Random(1).sample([(a, b) for a in range(200) for b in range(a + 1)], 12_000)
    network = load(lines([(a, b, f"{1000 * a + b}{suffix}") for a, b in pairs]).encode())
    ends = np.array(network.ids, dtype=int)[network.links.ends]
    assert network.link_attributes["weight"] == tuple(f"{1000 * max(pair) + min(pair)}{suffix}" for pair in ends)


GRAPHML = """<graphml><key id="k" for="edge" attr.name="Capacity"><default>7</default></key><graph>
<edge source="a" target="b"/><edge source="c" target="b"><data key="k">5</data></edge></graph></graphml>"""
GEXF = """<gexf><graph><attributes class="edge"><attribute id="0" title="Capacity"><default>7</default></attribute>
</attributes><edges><edge source="a" target="b" weight="3"/><edge source="c" target="b"><attvalues>
<attvalue for="0" value="5" end="1"/><attvalue for="0" value="6" start="1"/></attvalues></edge>
</edges></graph></gexf>"""
TNTP = "<NUMBER OF LINKS> 2\n~\tInit node\tTerm node\tFree Flow Time\tCapacity\t;\n2\t3\t4\t5\t;\n1\t2\t6\t7\t;\n"
EPANET = "[JUNCTIONS]\na\nb\n[RESERVOIRS]\nc\n[PIPES]\np a b 900 12 100\n[VALVES]\nv c b 8 TCV 1\n[END]\n"
DOT = "graph { edge [cap=7]; a -- b; b -- c [cap=5]; c -- d -- e [cap=2] }"
ALL_PAIRS = "from,to,capacity\na,b,0\na,c,2\na,d,3\nb,c,0\nb,d,5\nc,d,0\n"


@pytest.mark.parametrize(
    ("text", "heading", "expected"),
    [
        (GRAPHML, "capacity", {"ab": "7", "bc": "5"}),
        (GEXF, "capacity", {"ab": "7", "bc": "(several rows) 6 | 5"}),
        (GEXF, "weight", {"ab": "3", "bc": "1"}),
        (DOT, "cap", {"ab": "7", "bc": "5", "cd": "2", "de": "2"}),
        ("nodedef>name\na\nedgedef>node1,node2,cap INT default 7\na,b,\nc,b,5\n", "cap", {"ab": "7", "bc": "5"}),
        ("p max 3 2\nn 1 s\na 2 3 5\na 1 2 7\n", "capacity", {"12": "7", "23": "5"}),
        ("p min 3 2\na 2 3 0 5 1\na 1 2 0 7 1\n", "capacity", {"12": "7", "23": "5"}),
        (TNTP, "capacity", {"12": "7", "23": "5"}),
        (TNTP, "free_flow_time", {"12": "6", "23": "4"}),
        ("% sym posweighted\n2 3 5 99\n1 2 7 98\n", "weight", {"12": "7", "23": "5"}),
        ("3 2 001\n2 7\n1 7 3 5\n2 5\n", "weight", {"12": "7", "23": "5"}),
        ("dl n=3 format=edgelist1\ndata:\n2 3 5\n1 3 0\n1 2\n", "weight", {"12": "1", "23": "5"}),
        ("*Vertices 3\n*Edges\n2 3 5 l \"a b\" cap 4\n1 2\n", "cap", {"12": "", "23": "4"}),
        (EPANET, "diameter", {"ab": "12", "bc": "8"}),
        (EPANET, "length", {"ab": "900", "bc": ""}),
        (EPANET, "type", {"ab": "pipe", "bc": "valve"}),
        (ALL_PAIRS, "capacity", {"ac": "2", "ad": "3", "bd": "5"}),
        (",a,b,c\na,0,2,0\nb,3,0,4\nc,0,0,0\n", "weight", {"ab": "(several rows) 2 | 3", "bc": "4"}),
        ("from,to,cap\na,b,1,500\nb,c,9\nc,d,8\n", "cap", {"ab": "in a row with too many cells", "bc": "9", "cd": "8"}),
        ("a b {'cap': 5}\nb c {'cap': 6}\n", "cap", {"ab": "5", "bc": "6"}),
        ("a b {'cap': 5, 'old': {'cap': 9}}\nb c {}\n", "cap", {"ab": "5", "bc": ""}),
        ('{"links": [{"from": "a", "to": "b", "cap": [1, 2]}]}', "cap", {"ab": "1; 2"}),
    ],
)  # fmt: skip
def test_a_format_s_own_columns(text, heading, expected):
    assert column(load(text.encode()), heading) == expected


def test_each_piece_of_a_line_has_its_values():
    shapes = {7: [[0, 0], [1, 0], [2, 0], [3, 0]], 5: [[1, 1], [1, 0], [2, 0], [2, 1]]}
    features = [
        {"type": "Feature", "properties": {"cap": cap}, "geometry": {"type": "LineString", "coordinates": points}}
        for cap, points in shapes.items()
    ]
    network = load(json.dumps({"type": "FeatureCollection", "features": features}).encode())
    assert column(network, "cap") == {
        "0,01,0": "7", "1,02,0": "(several rows) 5 | 7", "2,03,0": "7", "1,01,1": "5", "2,02,1": "5",
    }  # fmt: skip


def test_joined_tables_are_blank_where_they_lack_a_column():
    network = load([b"from,to,Max Flow\nb,c,1\na,b,2\n", b"from,to,km,MaxFlow\nd,c,9,3\nb,a,8,4\n"])
    assert column(network, "max_flow") == {"ab": "2 & 4", "bc": "1", "cd": "3"}
    assert column(network, "km") == {"ab": " & 8", "bc": "", "cd": "9"}


def test_only_values_are_kept_and_they_are_bounded():
    header = ["", "name", "from", "to", "WKT", "Note", "note", "empty", *(f"c{place}x" for place in range(99))]
    rows = [
        [row, f"L{row}", *ends, "POINT (1 2)", "x" * 9999, "y", "", *["z"] * 99]
        for row, ends in enumerate(["ab", "bc"])
    ]
    columns = load(lines([header, *rows], ",").encode()).link_attributes
    assert (list(columns)[:3], len(columns["note"][0])) == (["note", "note_column_7", "c_0_x"], 1000)
    assert len(columns) <= 64
    assert not load(nx.MultiGraph(["ab", "ab", "bc"]).edges).link_attributes


@pytest.mark.parametrize("title", ["Depots", "Nodes", "Our yards"])
def test_a_workbook_of_depots_and_routes(title, tmp_path):
    routes = [
        ["Haulage plan"], [], ["From", "To", "Capacity (t/day)"], ["Port", "Ash", "1.200,5"], ["Port", "Elm", 2.125],
        ["Ash", "Elm", "40,5"], ["Total", None, 1243.125],
    ]  # fmt: skip
    depots = [
        ["Depot", "Output (t)", "Demand (t)"],
        ["Port", "2 000"],
        ["Ash", None, 900],
        ["Elm", None, 30],
        ["Total", 2000, 930],
    ]
    data = workbook(Routes=routes, **{title: depots})
    options = {"capacity": "Capacity (t/day)", "output_limit": "Output (t)", "demand": "Demand (t)"}
    network = load(data)
    if title == "Our yards":
        assert "'Our yards' seems to list the nodes" in " ".join(network.notes)
        with pytest.raises(WeaklinkError, match="no node column"):
            single_points(network, measure="flow", **options)
        (path := tmp_path / "plan.xlsx").write_bytes(data)
        network = load(path, nodes=path)
    points = single_points(network, remove="links", measure="flow", **options)
    assert {point.id: point.lost for point in points} == pytest.approx({"Port--Ash": 927.875, "Ash--Elm": 27.875})
