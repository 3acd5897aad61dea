"""What tables and graph files say is off, doubled or one-way."""

import io
import json
import random
import zipfile
from collections import Counter
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io

from weaklink.core import LoadError, load
from weaklink.core.formats.asking import Unclear
from weaklink.core.measures.supply.demand import find_supply

STATES = Path(__file__).parents[2] / "files" / "states"


def links(network):
    """Each link as ab, or as a>b if it runs one way."""
    one_way = network.links.one_way
    ends = [network.ids_at(pair) for pair in network.links.ends]
    return sorted(
        ">".join(pair) if one_way is not None and one_way[link] else "".join(sorted(pair))
        for link, pair in enumerate(ends)
    )


def path_table(heading, *cells):
    rows = (f"{a},{b},{cell}\n" for a, b, cell in zip("abcdefghijkl", "bcdefghijklm", cells, strict=False))
    return f"from,to,{heading}\n{''.join(rows)}".encode()


def written(writer, graph):
    writer(graph, file := io.BytesIO())
    return file.getvalue()


def told(network):
    return " ".join(network.notes)


@pytest.mark.parametrize("seed", range(150))
def test_random_tables_against_counting_by_hand(seed):
    rng = random.Random(seed)
    rows = [(*rng.sample("abcde", 2), rng.choice("12"), rng.random() < 0.7) for _ in range(rng.randint(1, 14))]
    has_circuits, directed = rng.random() < 0.5, rng.random() < 0.5
    rows = [(a, b, circuit if has_circuits else "1", is_on) for a, b, circuit, is_on in rows]
    data = ("from,to,ckt,active\n" + "".join(f"{a},{b},{c},{on}\n" for a, b, c, on in rows)).encode()
    arcs, expected = Counter(row[:3] for row in rows if row[3]), []
    for (a, b, circuit), count in arcs.items():
        both = min(count, arcs[b, a, circuit])
        expected += [a + b] * (both if a < b else 0)
        expected += [f"{a}>{b}" if directed else min(a, b) + max(a, b)] * (count - both)
    network = load(data, directed=directed)
    assert links(network) == sorted(expected)
    bare = load(("from,to\n" + "".join(f"{a},{b}\n" for a, b, _, _ in rows)).encode())
    assert network.ids == bare.ids
    assert network.edge_count == len({frozenset(arc[:2]) for arc in arcs})
    ends = {link: set(network.ids_at(pair)) for link, pair in zip(network.link_ids, network.links.ends, strict=True)}
    ends |= {link: {a, b} for link, a, b in network.left_out.links}
    assert len(ends) == network.link_count + len(network.left_out.links)
    for link, pair in zip(bare.link_ids, bare.links.ends, strict=True):
        assert ends[link] == set(bare.ids_at(pair))
    assert sorted(load(data, keep_off=True, repeats="directions").link_ids) == sorted(bare.link_ids)


@pytest.mark.parametrize(
    ("heading", "on", "off"),
    [
        ("in_service", "True", "False"), ("BR_STATUS", "1", "0"), ("Is Active", "yes", "no"), ("enabled", "1.0", "0.0"),
        ("out_of_service", "", "x"), ("status", "In Service", "Out-of-service"), ("status", "1", "0"),
        ("switch_closed", "1", "0"), ("pipe_status", "Open", "Closed"), ("normally_open", "N", "Y"),
        ("under_construction", "f", "t"), ("num_parallel", "1", "0"),
    ],
)  # fmt: skip
def test_a_column_turns_rows_off(heading, on, off):
    network = load(data := path_table(heading, on, off, on))
    assert (links(network), network.left_out.links) == (["ab", "cd"], (("b--c", "b", "c"),))
    assert "only when chosen" not in told(network)
    assert any(assumption.about == "structure" for assumption in network.assumptions)
    kept = load(data, **network.alternatives[0].choices)
    assert links(kept) == ["ab", "bc", "cd"]
    assert kept.alternatives[0].choices == {"keep_off": False}


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [("status", "open", "closed"), ("closed", "True", "False"), ("is_open", "0", "1"), ("status", "A", "R")],
)
def test_an_unclear_column_is_asked_about(heading, first, second):
    with pytest.raises(Unclear, match=r"--off .*--keep-off") as refusal:
        load(data := path_table(heading, first, second, first))
    readings = [links(load(data, **remedy.choices)) for remedy in refusal.value.remedies]
    assert sorted(readings) == [["ab", "bc", "cd"], ["ab", "cd"], ["bc"]]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("status", ["closed"] * 3), ("status", "000"), ("state", ["TX", "IN", "OK"]), ("active", ["2.5", "7", "3"])],
)
def test_other_columns_get_a_note(heading, cells):
    network = load(path_table(heading, *cells))
    assert network.link_count == 3
    assert f"Column '{heading}' may be a state" in told(network)


def test_states_are_seen_without_a_telling_heading():
    assert "Links with 'Closed' in column 'pos'" in told(load(path_table("pos", "Open", "Closed")))
    headless = load(data := b"n1,n2,active\nn2,n3,inactive\nn2,n4,active\nn1,n3,active\n")
    assert "Links with 'inactive' in column 'weight' count like any other" in told(headless)
    assert "'inactive' in 'weight' does not mean off" in [each.clause for each in headless.assumptions]
    assert links(load(data, off="weight=inactive")) == ["n1n2", "n1n3", "n2n4"]
    assert links(load(b"a,b,active\nx,y,True\ny,z,False\nx,z,True\n")) == ["xy", "xz"]


def test_any_column_can_be_chosen_but_not_a_missing_one():
    assert links(load(path_table("Kind", "tie", "main"), off="kind=TIE")) == ["bc"]
    for rule in ("knd=tie", "kind"):
        with pytest.raises(LoadError, match=r"'knd'|COLUMN=VALUE"):
            load(path_table("kind", "tie", "main"), off=rule)


def test_a_long_table_of_whole_numbers():
    rows = "".join(f"{node},{node + 1},{int(node != 15_000)},{1 + (node == 7)}\n" for node in range(20_000))
    network = load(f"from,to,in_service,parallel\n{rows}".encode())
    assert (network.edge_count, network.link_count) == (19_999, 20_000)
    assert network.left_out.links == (("15000--15001", "15000", "15001"),)


def test_ids_stay_when_a_twin_or_namesake_is_left_out():
    assert load(b"from,to,active\nA,B,0\nA,B,1\nB,C,1\n").link_ids == ("A--B#2", "B--C")
    assert load(b"name,from,to,active\nx,A,B,0\nx,B,C,1\n").link_ids == ("B--C",)
    assert load(STATES / "num_parallel.csv").link_ids == ("L1", "L1#2", "L2", "L3", "L3#2", "L3#3", "L4")
    assert load(STATES / "num_parallel.csv", repeats="parallel").link_ids == ("L1", "L2", "L3", "L4")
    assert links(load(STATES / "reversed_circuits.csv")).count("12") == 2


def test_doubtful_counts_never_add_a_twin():
    network = load(path_table("circuits", "0.33", "1.9", "", "999", "two", "-2", "2.5"))
    assert links(network) == ["ab", "bc", "cd", "de", "ef", "fg", "gh", "gh"]


def _graph(kind):
    graph = kind([("a", "b", {"active": True, "circuits": 2}), ("b", "c", {"active": False}), ("d", "c", {})])
    graph.add_edge("d", "e")
    graph.nodes["e"]["in_service"] = False
    return graph


@pytest.mark.parametrize(
    "form",
    [
        lambda graph: graph,
        lambda graph: igraph.Graph.from_networkx(graph, vertex_attr_hashable="name"),
        lambda graph: written(nx.write_graphml, graph),
        lambda graph: written(nx.write_gexf, graph),
        lambda graph: written(nx.write_gml, graph),
        lambda graph: json.dumps(nx.node_link_data(graph, edges="links")).encode(),
        lambda graph: json.dumps(nx.adjacency_data(graph)).encode(),
        lambda graph: json.dumps(nx.cytoscape_data(graph)).encode(),
    ],
)
@pytest.mark.parametrize(("kind", "expected"), [(nx.Graph, "ab ab cd"), (nx.DiGraph, "a>b a>b d>c")])
def test_graphs_and_their_files(form, kind, expected):
    network = load(form(_graph(kind)), directed=True)
    assert network.labels == tuple("abcd")
    assert " ".join(links(network)).translate(str.maketrans("0123", "abcd")) == expected
    assert load(form(_graph(kind)), keep_off=True).edge_count == 4


@pytest.mark.parametrize(
    "form",
    [
        lambda graph: list(graph.edges(data=True)),
        nx.to_pandas_edgelist,
        lambda graph: written(nx.write_edgelist, graph),
        lambda graph: written(nx.write_multiline_adjlist, graph),
        lambda graph: json.dumps(nx.to_dict_of_dicts(graph)).encode(),
    ],
)
def test_lists_of_edges_with_attributes(form):
    assert links(load(form(_graph(nx.DiGraph)), directed=True)) == ["a>b", "a>b", "d>c", "d>e"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("from,to,oneway\na,b,yes\nb,c,-1\nc,d,no\nd,e,\n", "a>b c>b cd de"),
        ("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", "a>b bc"),
        ("# Undirected graph\n1 2\n2 3\n", "12 23"),
        ("% asym\n1 2\n2 1\n3 2\n", "12 3>2"),
        ("% sym\n1 2\n3 2\n", "12 23"),
        ("# from to active\n1 2 1\n2 3 0\n3 4 1\n", "1>2 3>4"),
        (",a,b,c\na,0,1,0\nb,1,0,0\nc,0,1,0\n", "ab c>b"),
        ("a: b\nb: a\nc: b\n", "ab c>b"),
        ("*Vertices 4\n*Edges\n1 2\n*Arcs\n3 2\n*Edges\n3 4\n", "12 34 3>2"),
        ("p sp 3 2\na 1 2 5\na 3 2 5\n", "1>2 3>2"),
        ("p edge 3 2\ne 1 2\ne 3 2\n", "12 23"),
        ("1 x\n2 y\n#\n2 1\n", "2>1"),
        ("dl n=3 format=edgelist1\ndata:\n1 2\n2 1\n3 2\n", "12 3>2"),
        ("nodedef>name\na\nedgedef>node1,node2,directed BOOLEAN,active BOOLEAN default false\n"
         "a,b,true,true\nb,c,false,true\nc,d,true\n", "a>b bc"),
        ("digraph { a->b; b->c [dir=back]; {edge [dir=none]; c->d} d->e->f [active=false]; f->g; a->g [style=invis] }",
         "a>b c>b cd f>g"),
        ('Creator "yFiles" graph [ directed 1 edge [ source 1 target 2 graphics [ targetArrow "standard" ] ] '
         'edge [ source 2 target 3 graphics [ sourceArrow "delta" ] ] edge [ source 3 target 4 graphics [ width 1 ] ] '
         'edge [ source 4 target 5 graphics [ sourceArrow "delta" targetArrow "delta" ] ] ]', "1>2 3>2 34 45"),
        ('graph [ directed 1 edge [ source 1 target 2 graphics [ width 1 ] ] '
         'edge [ source 2 target 3 graphics [ arrow "first" ] ] edge [ source 3 target 4 graphics [ arrow "none" ] ] ]',
         "1>2 3>2 34"),
        ('<graphml xmlns:y="y"><graph edgedefault="directed">' + "".join(
            f'<edge source="{a}" target="{b}"><data key="d"><y:PolyLineEdge><y:Arrows source="{tail}" target="{head}"/>'
            "</y:PolyLineEdge></data></edge>"
            for a, b, tail, head in [(1, 2, "none", "standard"), (2, 3, "delta", "none"), (3, 4, "none", "none")]
         ) + "</graph></graphml>", "1>2 3>2 34"),
        ("<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n1 2 9 ;\n2 1 9 ;\n3 2 9 ;\n", "12 3>2"),
        ("from,to,junction,oneway\na,b,roundabout,\nb,c,roundabout,no\nc,d,,\nd,e,roundabout,-1\n", "a>b bc cd e>d"),
        ("strict graph { a--b; a--b; b--c [dir=forward] }", "ab b>c"),
        ('<graphml><key id="k" for="edge" attr.name="active"><default>false</default></key>'
         '<graph edgedefault="undirected"><edge source="a" target="b" directed="true"><data key="k">true</data></edge>'
         '<edge source="b" target="c"><data key="k">true</data></edge><edge source="c" target="d"/></graph></graphml>',
         "a>b bc"),
        ('<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="0" title="disabled">'
         '<default>false</default></attribute></attributes><edges><edge source="a" target="b"/>'
         '<edge source="b" target="c" type="mutual"/><edge source="c" target="d"><attvalues>'
         '<attvalue for="0" value="true"/></attvalues></edge></edges></graph></gexf>', "a>b bc"),
    ],
)  # fmt: skip
def test_directions_are_followed_only_when_asked(text, expected):
    assert links(load(text.encode(), directed=True)) == sorted(expected.split())
    network = load(text.encode())
    assert links(network) == sorted("".join(sorted(link.replace(">", ""))) for link in expected.split())
    assert ({"directed": True} in [each.choices for each in network.alternatives]) == (">" in expected)


def test_sif_runs_from_the_first_node_to_the_others():
    assert links(load(b"a pp b c\nc pp a\nd pd b\n", format="sif", directed=True)) == ["a>b", "ac", "d>b"]


def test_a_timetable_runs_in_the_order_of_its_calls():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as feed:
        feed.writestr("stop_times.txt", "trip_id,stop_id,stop_sequence\n1,b,2\n1,c,1\n1,a,10\n2,a,1\n2,b,2\n")
    assert links(load(file.getvalue(), directed=True)) == ["ab", "c>b"]
    assert links(load(file.getvalue())) == ["ab", "bc"]


def _ways(*tags):
    lines = [{"type": "LineString", "coordinates": [[x, 0], [x + 1, 0]]} for x in range(len(tags))]
    features = [
        {"type": "Feature", "id": f"w{x}", "properties": own, "geometry": line}
        for x, (own, line) in enumerate(zip(tags, lines, strict=True))
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def test_openstreetmap_ways_that_are_not_there_are_left_out():
    data = _ways(
        {"highway": "primary"},
        {"highway": "construction"},
        {"railway": "abandoned"},
        {"railway": "abandoned", "highway": "cycleway"},
        {"disused:railway": "rail"},
    )
    assert load(data).link_ids == ("w0", "w3")
    assert "'highway=construction'" in told(load(data))
    assert load(data, keep_off=True).link_count == 5
    assert links(load(path_table("highway", "proposed", "no", "A1", "track"), off="highway=track")) == ["bc", "cd"]


def test_openstreetmap_ways_without_access_are_named():
    network = load(data := _ways({"access": "no"}, {"access": "yes"}, {"motor_vehicle": "private"}))
    assert network.link_count == 3
    assert "'access=no'" in told(network)
    assert any("'access=no'" in assumption.clause for assumption in network.assumptions)
    without = load(data, **network.alternatives[-1].choices)
    assert (without.link_ids, "Kept" in told(without)) == (("w1",), False)


def test_roundabouts_and_motorways_run_one_way():
    data = _ways({"junction": "roundabout"}, {"highway": "motorway"}, {"highway": "motorway", "oneway": "no"}, {})
    assert load(data, directed=True).links.one_way.tolist() == [True, True, False, False]
    assert "--directed" in told(load(data))


def test_rows_of_one_pair_that_each_count_circuits_are_pointed_out():
    network = load(data := b"from,to,circuits\na,b,2\na,b,2\nb,c,1\n")
    assert network.link_count == 5
    assert "--repeats parallel" in told(network)
    assert any("each row of a pair" in assumption.clause for assumption in network.assumptions)
    other = next(each for each in network.alternatives if "repeats" in each.choices)
    assert links(load(data, **other.choices)) == ["ab", "ab", "bc"]
    assert "--repeats parallel" not in told(load(b"from,to,circuits\na,b,2\nb,c,1\nb,c,1\n"))


@pytest.mark.parametrize("seed", range(40))
def test_ids_stay_when_names_of_nodes_look_like_ids_of_links(seed):
    rng = random.Random(seed)
    names = ["a", "b", "c", "a-", "-b", "b#2", "a--b", "b--c"]
    rows = [(*rng.sample(names, 2), rng.random() < 0.7) for _ in range(25)]
    network = load(pd.DataFrame(rows, columns=["from", "to", "active"]), repeats="parallel", directed=seed % 2 == 1)
    bare = load(pd.DataFrame([row[:2] for row in rows], columns=["from", "to"]), repeats="parallel")
    assert list(network.link_ids) == [link for link, row in zip(bare.link_ids, rows, strict=True) if row[2]]


def test_a_matrix_runs_from_row_to_column():
    matrix = np.array([[0, 1, 0], [0, 0, 1], [1, 1, 0]])
    assert links(load(matrix, directed=True)) == ["0>1", "12", "2>0"]
    for form in (matrix, scipy.sparse.coo_array(matrix)):
        scipy.io.mmwrite(file := io.BytesIO(), form)
        assert links(load(file.getvalue(), directed=True)) == ["1>2", "23", "3>1"]


def test_opposite_arcs_are_twins_only_if_they_are_named_links():
    water, roads = nx.MultiDiGraph(), nx.MultiDiGraph(nx.path_graph("abc"))
    for key, (ends, kind) in enumerate([("ab", "Pipe"), ("ba", "Pipe"), ("bc", "Pump")]):
        water.add_edge(*ends, key=str(key), type=kind)
    assert links(load(water, directed=True)) == ["ab", "ab", "b>c"]
    assert links(load(roads)) == ["ab", "bc"]
    named = nx.MultiDiGraph()
    named.add_edges_from((a, b, a + b, {}) for a, b in nx.cycle_graph("abcd").to_directed().edges)
    assert load(named).link_count == 4


def test_a_persons_status_is_no_outage():
    network = load(b"from,to\na,b\nb,c\n", nodes=pd.DataFrame({"id": list("abc"), "status": ["active", "retired", ""]}))
    assert network.node_count == 3
    assert "'status' may be a state" in told(network)


LINES = pd.DataFrame({"name": ["0", "1"], "from_bus": [1, 2], "to_bus": [2, 3]})
TRANSFORMERS = pd.DataFrame({"name": ["0", "1"], "hv_bus": [0, 2], "lv_bus": [1, 1], "in_service": [False, True]})


def test_several_tables_are_one_network():
    files = [frame.to_csv(index=False).encode() for frame in (LINES, TRANSFORMERS)]
    for network in (load([LINES, TRANSFORMERS]), load(files), load(LINES, also=files[1])):
        assert (links(network), network.link_ids) == (["12", "12", "23"], ("0", "1", "table 2:1"))
    assert load([STATES / "lines.csv", str(STATES / "transformers.csv")]).link_ids == ("l1", "l2", "l3", "t1")
    with pytest.raises(LoadError, match="already"):
        load([LINES, LINES])


def test_a_short_wide_table_of_transformers_is_no_matrix():
    header = ",name,std_type,hv_bus,lv_bus,sn_mva,vn_hv_kv,vn_lv_kv,vk_percent,pfe_kw,tap_pos,parallel,df,in_service"
    rows = [f"{row},,,{ends},9900,135,14,20.5,0,{tap},1,1,True" for row, ends, tap in ((0, "3,6", -1), (1, "3,8", ""))]
    assert links(load("\n".join([header, *rows, ""]).encode())) == ["36", "38"]


def test_a_workbook_offers_its_other_sheets_of_links():
    book = openpyxl.Workbook()
    for title, frame in (("line", LINES), ("trafo", TRANSFORMERS)):
        sheet = book.create_sheet(title)
        for row in [list(frame.columns), *frame.to_numpy().tolist()]:
            sheet.append(row)
    book.save(file := io.BytesIO())
    network = load(file.getvalue())
    assert "--sheet line+trafo" in told(network)
    assert links(load(file.getvalue(), **network.alternatives[-1].choices)) == ["12", "12", "23"]


def test_loads_are_summed_and_their_state_is_their_own(tmp_path):
    (loads := tmp_path / "loads.csv").write_text(
        "id;bus;p;in_service\n1;2;1,5;1\n2;2;1,5;1\n3;2;9;0\n4;3;4;0\n5;1;2;1\n"
    )
    for keep_off, expected in ((False, [2, 3, 0]), (True, [2, 12, 4])):
        supply = find_supply(load(LINES, nodes=loads, keep_off=keep_off), ["1"], None, "p")
        assert (supply.weights / supply.scale).tolist() == expected


def test_buses_go_by_their_index_and_take_their_lines_with_them():
    buses = pd.DataFrame({"name": [1, 2, 3, 4], "vn_kv": 20.0, "in_service": [True, True, True, False]})
    network = load(LINES, nodes=buses)
    assert (links(network), network.left_out.nodes, network.left_out.links) == (["12"], ("3",), (("1", "2", "3"),))


def test_a_header_behind_a_hash_and_padding_after_the_end():
    assert load(STATES / "hash_header.tsv").ids == ("GA", "GB", "GC", "GD", "GE", "GF")
    assert load(STATES / "nul_after_end.inp").edge_count == 1


def test_advice_on_flags_ends_a_note():
    sources = [path_table("status", "x", "x"), STATES / "in_service.csv", STATES / "num_parallel.csv"]
    for note in (note for source in sources for note in load(source, directed=True).notes if "--" in note):
        first, *_, last = note.split(". ")
        assert "--" in last
        assert "--" not in first
