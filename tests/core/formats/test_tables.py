import csv
import io
import random
import re

import networkx as nx
import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests import reference
from weaklink.core import LoadError, load
from weaklink.core.formats.drafting.doubtful_ids import PLACEHOLDERS


def edges_of(source, **options):
    network = load(source.encode() if isinstance(source, str) else source, **options)
    return {frozenset(network.ids_at(edge)) for edge in network.graph.edges}


def pairs(text):
    return {frozenset(pair.split("-")) for pair in text.split("|")}


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b\nc d\n", "a-b|c-d"),
        ("a,b\nb,c", "a-b|b-c"),
        ("n1,n2\nn3,n4\n", "n1-n2|n3-n4"),
        ("u,v\n1,2\n2,3\n", "1-2|2-3"),
        ("Person,Friend\nAl,Bo\nBo,Cy\n", "Al-Bo|Bo-Cy"),
        ("Grid export, March\n\nKM; FROM ; TO \n1,5; Al ; Bo \n;;\n2,5;Bo;Cy\n", "Al-Bo|Bo-Cy"),
        ("Lines from A to B\n1 2\n2 3\n", "1-2|2-3"),
        ("Links\nAl,Bo\nBo,Cy\nCy,Al\n", "Al-Bo|Bo-Cy|Cy-Al"),
        ("Made,2026\nid,bus0,bus1\n1,7,8\n2,8,9\n", "7-8|8-9"),
        ("sep=|\nsource|target\nAl|Bo\n", "Al-Bo"),
        ("1 2 0,5\n2 3 1,5\n", "1-2|2-3"),
        ("1 2\t7\n2 3\t7\n", "1-2|2-3"),
        ("a b {'weight': 1, 'kind': 'x'}\nb c {}\n", "a-b|b-c"),
        ("1 2 # first\n#9 9\n2 3\n", "1-2|2-3"),
        ('"New York" Boston\nBoston "San José"\n', "New York-Boston|Boston-San José"),
        ("source,target\n#a,#b\n#b,c\n", "#a-#b|#b-c"),
        ("#a #b\n#b #c\n", "#a-#b|#b-#c"),
        ("# source, target, weight\n0,1,5\n1,2,5\n", "0-1|1-2"),
        ("1 2 1\n2 3 1\n3 1 1\n", "1-2|2-3|3-1"),
        ("a likes b\nb likes c\n", "a-b|b-c"),
        ('"from","to"\n"1","a","b"\n"2","b","c"\n', "a-b|b-c"),
        (",0,1\n0,Al,Bo\n1,Bo,Cy\n", "Al-Bo|Bo-Cy"),
        ("from_date,to_date,src,dst\n1,2,a,b\n", "a-b"),
        ("source,target\n1,2.0\n2,3.0\n3,\n", "1-2|2-3"),
        ("source,target,km\n-,-,km\n1,2,5\n2,3,5\nTotal,,10\n", "1-2|2-3"),
        ("source,target\na,b\nsource,target\nb,c\n", "a-b|b-c"),
        ("```csv\na,b\nb,c\n```", "a-b|b-c"),
        ("0,1,0\n1,0,1\n0,1,0\n", "1-2|2-3"),
        ("0\n1 0\n0 1 0\n", "1-2|2-3"),
        ("0 1 0\n0 1\n0\n", "1-2|2-3"),
        (",1,,\n,,1,\n,,,1\n,,,\n", "1-2|2-3|3-4"),
        ("Title\n,A,B,C\nA,,1,\nB,,,x\nC,,,\n", "A-B|B-C"),
        ("A B C\nA 0 1 0\nB 1 0 1\nC 0 1 0\n", "A-B|B-C"),
        ("name,A,B,C\nC,0,1,0\nA,0,1,0\nB,1,0,1\n", "A-B|B-C"),
        ("A,B,C\n0,1,0\n1,0,1\n0,1,0\n", "A-B|B-C"),
        ("A,0,1,0\nB,1,0,1\nC,0,1,0\n", "A-B|B-C"),
        (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0-1|1-2"),
        ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1|1-2"),
        (";A;B;C\nA\nB;0,5\nC;;2\n", "A-B|B-C"),
        (",source,target,z\nsource,0,1,0\ntarget,1,0,1\nz,0,1,0\n", "source-target|target-z"),
    ],
)
def test_tables_as_people_write_them(text, expected):
    assert edges_of(text) == pairs(expected)
    assert load(text.encode()).node_count == len(set().union(*pairs(expected)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Oslo,Bergen\nLyon,Paris\n", "header or an edge"),
        ("id,label\n1,Al\n2,Bo\n", "table of nodes"),
        ("1 2\n2 3\n3", "Line 3: The file is cut off"),
        ("1 2\nbroken\n2 3\n3 4\n", "Line 2"),
        ('source,target\na,b\n"c,d\ne,f\n', "Line 3: A quote"),
        ("source,target\na,b\nVarn, Upper,c\nb,c\n", "Line 3"),
        ("Oslo Bergen\nBergen New York\nOslo Lyon\n", "Line 2"),
        ("% sym unweighted\n% 3 3 3\n1 2\n", "declares 3 edges"),
        ("source,target\n", "only a header"),
        ("one\ntwo\nthree\n", "one column"),
        ("0.1,0.7\n0.2,0.9\n", "fractions"),
        ("0,1,0,0\n1,0,?,0\n0,1,0,1\n0,0,1,0\n", "Line 2: '\\?'"),
        (",A,B,C\nA,0,1,0\nB,1,0,1\n", "not square"),
        ("This is a letter to a friend.\nIt has several lines of prose in it.\nYours truly\n", "."),
    ],
)
def test_doubtful_tables_are_refused(text, cause):
    with pytest.raises(LoadError, match=cause):
        load(text.encode())


def test_a_person_can_settle_the_doubt():
    assert edges_of("Oslo,Bergen\nLyon,Paris\n", header=0) == pairs("Oslo-Bergen|Lyon-Paris")
    assert edges_of("Oslo,Bergen\nLyon,Paris\n", header=1) == pairs("Lyon-Paris")
    table = "asset,year,owner\nMast,1998,Norvia\nPole,2004,Norvia\n"
    assert (
        edges_of(table, columns=["ASSET", "owner"])
        == edges_of(table, columns=[1, 3])
        == pairs("Mast-Norvia|Pole-Norvia")
    )
    assert edges_of("а:б\nб:в\n".encode("cp1251"), separator=":", encoding="cp1251") == pairs("а-б|б-в")
    book = workbook(Old=[["from", "to"], [1, 2]], New=[["from", "to"], [2, 3]])
    with pytest.raises(LoadError, match="'Old', 'New'"):
        load(book)
    assert edges_of(book, sheet="new") == edges_of(book, sheet=2) == pairs("2-3")


def test_a_workbook_with_notes_first_and_an_inset_matrix():
    matrix = [["Links"], [], [None, None, "A", "B", "C"], [None, "A", None, 1], [None, "B", None, None, 1], [None, "C"]]
    assert edges_of(workbook(About=[["Made by", "us"], ["Year", 2026]], Data=matrix)) == pairs("A-B|B-C")


def test_a_node_table_adds_names_places_and_lone_nodes(tmp_path):
    (tmp_path / "nodes.csv").write_text("Station ID;Station Name;Lat;Lon\n1;Kiel;54,3;10,1\n2;Ulm;48,4;10\n3;Hof;;\n")
    network = load(b"from,to\n2,1\n", nodes=tmp_path / "nodes.csv")
    assert (network.labels, network.geographic, network.positions[1].tolist()) == (
        ("Ulm", "Kiel", "Hof"),
        True,
        [10.1, 54.3],
    )
    with pytest.raises(LoadError, match=r"nodes\.csv: No column"):
        load(b"from,to\nx,y\n", nodes=tmp_path / "nodes.csv")


def test_look_alike_ids_are_kept_apart_and_pointed_out():
    network = load(b"from,to\nOslo,Lyon\noslo,Ulm\n")
    assert network.node_count == 4
    assert any("'Oslo' and 'oslo'" in note for note in network.notes)


NAMES = st.text(
    st.characters(exclude_categories=["C", "Z"]) | st.sampled_from(' ,;"#%='), min_size=1, max_size=8
).filter(lambda name: name == name.strip() and name not in PLACEHOLDERS and not re.match(r"[#%]+[ \d]", name))


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.lists(st.tuples(NAMES, NAMES), min_size=1, max_size=12),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-16"]),
)
@example([("0", ",")], ",", "utf-8")
def test_any_names_survive_csv(edges, separator, encoding):
    csv.writer(text := io.StringIO(), delimiter=separator).writerows([("Source", "Target"), *edges])
    assert edges_of(text.getvalue().encode(encoding)) == {frozenset(edge) for edge in edges if edge[0] != edge[1]}


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("separator", [",", " ", "\t"])
def test_any_matrix_survives(seed, separator):
    matrix = nx.to_numpy_array(reference.random_graph(seed, least=3), dtype=int)
    text = "".join(separator.join(map(str, row)) + "\n" for row in matrix)
    assert (load(text.encode()).adjacency.toarray() == matrix).all()


@pytest.mark.parametrize("separator", [" ", ","])
def test_the_quick_path_for_numbers_reads_the_same_network(separator):
    rng = random.Random(0)
    text = (
        "# made up\n"
        + "".join(f"{rng.randrange(5000)}{separator}{rng.randrange(5000)}\n" for _ in range(15_000))
        + "\n"
    )
    quick, slow = load(text.encode()), load(f"{text}007{separator}007\n".encode())
    assert (*quick.ids, "007") == slow.ids
    assert (quick.graph.edges == slow.graph.edges).all()
    assert "Skipped 1 comment line, 1 blank row." in set(quick.notes) & set(slow.notes)
