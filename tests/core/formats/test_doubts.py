"""Tables that are not what they seem: each is read as what it is, or refused with advice that works."""

import io
import zipfile

import networkx as nx
import pytest

from tests.core.formats.test_tables import edges_of, pairs, workbook
from weaklink.core import LoadError, load
from weaklink.core.formats.asking import Unclear

KARATE = list(nx.karate_club_graph().edges)
KARATE_PAIRS = {frozenset(map(str, edge)) for edge in KARATE}


def rows(pattern):
    return "".join(pattern.format(a=a, b=b, row=row, time=10**9 + 20 * row) + "\n" for row, (a, b) in enumerate(KARATE))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Al;Bo;Cy\nBo;Cy\nCy;Di\n", "Al-Bo|Al-Cy|Bo-Cy|Cy-Di"),
        ("Who knows whom\n\nAl;Bo;Cy\nBo;Cy\nCy;Di\n", "Al-Bo|Al-Cy|Bo-Cy|Cy-Di"),
        ("Al,Bo,Cy,\nBo,Cy,,\nCy,Di,,\n", "Al-Bo|Al-Cy|Bo-Cy|Cy-Di"),
        ("name,friend 1,friend 2\nAl,Bo,Cy\nBo,Cy,Di\n", "Al-Bo|Al-Cy|Bo-Cy|Bo-Di"),
        ('node,neighbors\n1,"[2, 3]"\n2,[3]\n3,[]\n', "1-2|1-3|2-3"),
        ("New York: Boston, San José\nBoston: New York\n", "New York-Boston|New York-San José"),
        ("a:b,c\nb:c\n", "a-b|a-c|b-c"),
        ("GO:1 GO:2\nGO:2 GO:3\n", "GO:1-GO:2|GO:2-GO:3"),
        ("3\n2\n0 1\n0 2\n", "0-1|0-2"),
        ("source,target\na,b|c\nb,c\n", "a-b|a-c|b-c"),
        ("3 2\n1 2 0.5\n2 3 0.5\n", "1-2|2-3"),
        ("3 2\nAl Bo\nBo Cy\n", "Al-Bo|Bo-Cy"),
        ("3\n0 1 0\n1 0 1\n0 1 0\n", "1-2|2-3"),
        ('name,bus0,bus1,shape\n0,a,b,"4326;LINE(1 2,3 4)"\n1,b,c,"4326;LINE(3 4,\n5 6)"\n', "a-b|b-c"),
        ('source,target,shape\na,b,"' + "1 2, " * 30_000 + '"\nb,c,\n', "a-b|b-c"),
        ('"","X1","X2"\n"1",2,1\n"2",3,2\n"3",4,2\n', "1-2|2-3|2-4"),
        ("0,1\nAl,Bo\nBo,Cy\n", "Al-Bo|Bo-Cy"),
        ("0,1\n0,2\n1,2\n", "0-1|0-2|1-2"),
        ("0,1\n1,2\n2,3\n", "0-1|1-2|2-3"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)-(0, 1)|(0, 1)-(1, 1)"),
        ("('a', (1, 2)),('b', 3)\n('b', 3),('c', 4)\n", "('a', (1, 2))-('b', 3)|('b', 3)-('c', 4)"),
        ("0,4,Inf\n4,0,6\ninf,6,0\n", "1-2|2-3"),
        ("from,to,km\na,b,1\na,c,Inf\na,d,NA\nb,c,2\nb,d,0\nc,d,3\n", "a-b|b-c|c-d"),
        ("bee,plant,n\na,x,1\na,y,0\nb,x,2\nb,y,1\nc,x,0\nc,y,5\n".replace("bee,plant", "from,to"), "a-x|b-x|b-y|c-y"),
        ("from,to,km\na,b,0\nb,c,2\n", "a-b|b-c"),
        ("e1,a,b\ne2,b,c\n", "a-b|b-c"),
        ("a,b,L1\nb,c,L2\n", "a-b|b-c"),
        ("# edges\n1 2\n2 3\n", "1-2|2-3"),
        ("1 2\n1 3\n#\n3 4\n", "1-2|1-3|3-4"),
    ],
    ids=lambda text: text[:30],
)
def test_read_as_what_it_is(text, expected):
    assert edges_of(text) == pairs(expected)
    assert load(text.encode()).node_count == len(set().union(*pairs(expected)))


@pytest.mark.parametrize(
    ("text", "cause", "expected"),
    [
        (rows("edge {a} {b}"), "tag", KARATE_PAIRS),
        (rows("{row} {a} {b} 0.5"), "row number", KARATE_PAIRS),
        (rows("{time}\t{a}\t{b}"), "a time", KARATE_PAIRS),
        (rows("1 {a} {b} 1"), "layer", KARATE_PAIRS),
        ("78\n" + rows("{a} {b}"), "count", KARATE_PAIRS),
        ("78 34\n" + rows("{a} {b}"), "counts", KARATE_PAIRS),
        ("4 3\n1 2\n2 3\n3 4\n", "counts", pairs("1-2|2-3|3-4")),
        ("0,1\n11,12\n12,13\n", "header", pairs("11-12|12-13")),
        ("1 2 3\n2 4 5\n3 6 7\n", "adjacency", pairs("1-2|1-3|2-4|2-5|3-6|3-7")),
        ("1 2 3\n2 4\n4 9 8 7\n", "adjacency", pairs("1-2|1-3|2-4|4-9|4-8|4-7")),
        ("Al,Bo,Cy\nBo,Di,Ed\n", "adjacency", pairs("Al-Bo|Al-Cy|Bo-Di|Bo-Ed")),
        ("a,b,c\na,c,d\nb,d,a\n", "adjacency", pairs("a-b|a-c|a-d|b-d")),
        ("from,to\na,b|c\nb,c\n", "several names", pairs("a-b|a-c|b-c")),
        ("id,p1,p2\nAl,Bo,Cy\nBo,Cy,Al\nCy,Al,Di\n", "adjacency", pairs("Al-Bo|Al-Cy|Bo-Cy|Cy-Di")),
        ("3 2\n0 1\n1 0 2\n2 1\n", "adjacency", pairs("0-1|1-2")),
        ("# a\nb 1.5\nc 2\n", "comments", pairs("a-b|a-c")),
    ],
    ids=lambda text: text[:20] if isinstance(text, str) else "",
)
def test_the_advice_leads_to_the_right_network(text, cause, expected):
    with pytest.raises(Unclear, match=cause) as refusal:
        load(text.encode())
    remedy = refusal.value.remedies[0]
    assert remedy.flags in str(refusal.value)
    try:
        found = edges_of(text, **remedy.choices)
    except Unclear as again:
        found = edges_of(text, **again.remedies[0].choices)
    assert found == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("34 78\n" + rows("{a} {b}")[:200], "cut off"),
        ("7\n34 78\n" + rows("e {a} {b}").replace(" 0 ", " 34 "), "DIMACS"),
        ("v 0 1\nv 1 1\nv 2 1\ne 0 1 1\ne 1 2 1\n", "its kind"),
        ("[nodes]\n1 Al\n2 Bo\n3 Cy\n[edges]\n1 2\n2 3\n", "section"),
        ("# Nodes\n1 7\n2 8\n3 9\n# Edges\n1 2\n2 3\n", "section"),
        ("id,label\n1,Al\n2,Bo\n3,Cy\n\nsource,target\n1,2\n", "section"),
        ("a,b\nb,c\nFrom,To\nc,d\n", "section"),
        (rows("{a} {b}") + "the end\n", "remark"),
        ("trip,arrives,leaves,stop\nt,08:00,08:00,a\nt,08:05,08:06,b\nt,08:06,08:07,c\n", "times"),
        ("from,to,a,b\n2026-01-02,2026-01-03,x,y\n2026-01-03,2026-01-04,y,z\n", "times"),
        ("old,new,km\nAl,Al,1\nBo,Bo,2\nCy,Cy,3\n", "equal"),
        ("".join(f"{n} name{n}\n" for n in range(9)), "No name occurs twice"),
        ("a,0,1,0,0,1\nb,1,0,0,1,0\nc,0,0,1,1,0\nd,0,1,1,0,0\n", "matrix"),
        ("New York Boston\nSan José Boston\nOslo Boston\nOslo New York\n", "spaces"),
        ("0: (1,5) (2,3)\n1: (2,1)\n2:\n", "weight"),
        ("4\n0: 1\n1: 0 2\n", "cut off"),
        ("4 0 0 0 9 9 9\n4 2 2 2 5 5 5\n", "no header"),
        ("key,type,unit,default,text\ntype,str,n/a,n/a,a\nx,float,km,0,b\ny,str,n/a,PQ,c\n", "no header|not clear"),
        ("key,kind,unit,default\nx,str,n/a,n/a\ny,float,km,NaN\nz,str,NaN,PQ\n", "not clear"),
        ("GRAPH 1\nNODES 9\n" + rows("{a} {b}") + "GRAPH 2\nNODES 2\n0 1\n", "heading"),
        ('"","X1","X2"\n', "only a header"),
        ("{1 2}\n{2 3}\n{3 1}\n", "pieces"),
        ("from,to,a,b\n1,2,0,1\n1,3,1,0\n1,4,1,1\n2,3,0,0\n2,4,1,1\n3,4,1,1\n", "every pair"),
    ],
    ids=lambda text: text[:20],
)
def test_refused_with_the_likely_layout(text, cause):
    with pytest.raises(LoadError, match=cause):
        load(text.encode())


@pytest.mark.parametrize("header", ["#score\tnode1\tnode2", "#score node1 node2", "# score node1 node2"])
def test_columns_can_be_chosen_under_a_marked_header(header):
    text = f"{header}\n5\ta\tb\n6\tb\tc\n"
    assert edges_of(text, columns=["node1", "node2"]) == edges_of(text, header=1, columns=[2, 3]) == pairs("a-b|b-c")
    assert edges_of(text, columns=["score", "node2"]) == edges_of(text, columns=["#score", "node2"]) == pairs("5-b|6-c")


def test_chosen_columns_still_skip_the_counts_and_the_unlinked_pairs():
    assert edges_of("3 3\n0 1\n1 2\n2 0\n", columns=[1, 2]) == pairs("0-1|1-2|2-0")
    table = "p,q,n\n" + "".join(f"{a},{b},{int(abs(a - b) == 1)}\n" for a in range(3) for b in range(3))
    assert edges_of(table, columns=["p", "q"]) == pairs("0-1|1-2")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("from,to\na,\\N\nb,\\N\n\\N,c\n", '"\\N" has 3 links'),
        ("from,to\na,\\N\nb,\\N\na,b\n", "taken for a missing name"),
        ("0,1\n1,2\n", "header that pandas writes"),
        ("from,to,km\na,b,0\nb,c,2\n", "Delete them if 0 means no link"),
        ("0,1,99,99\n1,0,1,99\n99,1,0,1\n99,99,1,0\n", "Every pair of nodes is linked"),
    ],
)
def test_what_may_be_wrong_is_noted(text, note):
    assert note in " ".join(load(text.encode()).notes)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_wide_text_without_a_mark(encoding):
    assert edges_of("北京南站,上海虹桥站\n上海虹桥站,杭州东站\n".encode(encoding)) == pairs(
        "北京南站-上海虹桥站|上海虹桥站-杭州东站"
    )


def test_a_refusal_names_the_encoding_if_that_may_be_its_cause():
    table = "откуда,куда\nа,б\nб,в\n"
    with pytest.raises(LoadError, match="encoding may be the cause: the text is not UTF-8"):
        load(table.encode("cp1251"), columns=["откуда", "куда"])
    with pytest.raises(LoadError, match="looks like utf-16, not cp1251"):
        load(table.encode("utf-16"), encoding="cp1251")
    with pytest.raises(LoadError, match="looks like utf-8, not utf-16"):
        load(b"a,b\nb,c\n", encoding="utf-16")
    with pytest.raises(LoadError, match=r"only a header\.$"):
        load(b"from,to\n", encoding="cp1251")


def with_saved_values(book, *values):
    """openpyxl writes formulas without values. Excel saves text results with t="str"."""
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        for name in old.namelist():
            part = old.read(name).decode().replace("<v/>", "<v></v>").replace("<v />", "<v></v>")
            for formula, value in values:
                part = part.replace(f"><f>{formula}</f><v></v>", f' t="str"><f>{formula}</f><v>{value}</v>')
            new.writestr(name, part)
    return file.getvalue()


def test_formulas_give_their_saved_values():
    book = workbook(Edges=[["from", "to", "note"], ["a", "b", '=""'], ["=B2", "c", "=A2"]])
    assert edges_of(with_saved_values(book, ('""', ""), ("B2", "b"))) == pairs("a-b|b-c")
    with pytest.raises(LoadError, match="'=B2' is a formula that was never calculated"):
        load(book)
