"""Sources, demand and links, as the readers and the choices give them."""

import statistics
from pathlib import Path

import networkx as nx
import pytest
import wntr

from weaklink.core import WeaklinkError, attack, load, single_points

WATER = """[JUNCTIONS]
a 0 10
b 0 5 peak ; comment
c 0 99 peak
d 0 -4
e 0
[RESERVOIRS]
lake 100
[TANKS]
tower 10 1 0 2 5 0
[PIPES]
p1 lake a 1 1 1
p2 a lake 1 1 1
p3 a b 1 1 1
p4 b c 1 1 1
p5 c d 1 1 1
p6 d e 1 1 1
[PUMPS]
lift a tower POWER 5
[DEMANDS]
c 1 peak ;homes
c 2
[PATTERNS]
peak 1 2
peak 6
day 0.25 0.75
[OPTIONS]
Units LPS
Pattern day
Demand Multiplier 2
[END]
"""
POWER = """mpc.bus = [1 3 0; 2 1 30; 3 1 -5; 4 2 70];
mpc.gen = [1 0 0 0 0 1 100 1 Inf; 2 0 0 0 0 1 100 0 50; 4 0 0 0 0 1 100 1 0];
mpc.branch = [1 2 0 0 0 0 0 0 0 0 0; 1 2 0 0 0 0 0 0 0 0 1; 2 1 0 0 0 0 0 0 0 0 1; 2 3 0 0 0 0 0 0 0 0 1
 3 4 0 0 0 0 0 0 0 0 1];
"""
LIBRARY = sorted((Path(wntr.__file__).parent / "library" / "networks").glob("*.inp"))


def losses(network, **options):
    return {point.id: point.lost for point in single_points(network, measure="supply", **options)}


@pytest.mark.parametrize("path", [*LIBRARY, None], ids=lambda path: path and path.name)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_epanet_is_read_as_wntr_reads_it(path, tmp_path):
    if not path:
        (path := tmp_path / "made.inp").write_text(WATER)
    model, network = wntr.network.WaterNetworkModel(str(path)), load(path)
    units = wntr.epanet.util.FlowUnits[network.utility.unit]
    expected = {
        name: model.options.hydraulic.demand_multiplier
        * sum(
            demand.base_value / units.factor * (statistics.fmean(demand.pattern.multipliers) if demand.pattern else 1)
            for demand in junction.demand_timeseries_list
        )
        for name, junction in model.junctions()
    }
    assert dict(zip(network.ids, network.utility.demand, strict=True)) == pytest.approx(
        dict.fromkeys(model.node_name_list, 0) | expected
    )
    assert set(network.ids_at(network.utility.sources)) == {*model.reservoir_name_list, *model.tank_name_list}
    assert dict(zip(network.link_ids, map(network.ids_at, network.links.ends), strict=True)) == {
        name: [link.start_node_name, link.end_node_name] for name, link in model.links()
    }


def test_what_was_taken_is_said():
    result = attack(WATER.encode(), "optimized", remove="links", measure="supply", goal="smallest", budget=1)
    assert (result.steps[0].label, result.supplied) == ("Pipe p3", [pytest.approx(10 / 48)])
    assert result.guarantee.startswith("Proven the worst: this cuts off 79.2% of the demand (38 LPS)")
    for words in ("reservoirs and tanks (2)", "48 LPS at 3 nodes", "Negative demand at 1 node", "can be larger"):
        assert words in " ".join(result.notes)


def test_matpower_has_running_generators_and_numbered_branches():
    network = load(POWER.encode())
    assert (network.edge_count, network.link_ids) == (3, ("2", "3", "4", "5"))
    assert losses(network, remove="links") == {"4": 70, "5": 70}
    assert losses(f"{POWER}mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;".encode())["1"] == pytest.approx(0.1)
    assert losses(f"{POWER}mpc.gen(:, PG) = 0;".encode())["1"] == 100


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (WATER.replace("a 0 10", "a 0 ten"), "Line 2: 'ten' is not a number"),
        (WATER.replace("5 peak", "5 night"), "no pattern 'night'"),
        (WATER.replace("c 2\n", "z 2\n"), "'z' has a demand, and is not a junction"),
        (f"{POWER}mpc.bus(2, PD) = 7;", "Line 5: Code changes the loads"),
        (f"{POWER}mpc.gen(:, GEN_STATUS) = 1;", "Code changes the loads or generators"),
        (POWER.replace("mpc.gen", "mpc.other"), "needs one gen table"),
        (POWER.replace("1 Inf", "0 Inf"), "names no source"),
    ],
)
def test_a_model_with_unreadable_supply_still_opens(text, cause):
    assert attack(text.encode(), budget=1).removed
    with pytest.raises(WeaklinkError, match=cause):
        attack(text.encode(), measure="supply")


def with_table(tmp_path, *rows):
    (tmp_path / "nodes.csv").write_text("\n".join(["id;Type;Plant;Demand (MW)", *rows]))
    return load(b"from,to\na,b\nb,c\nx,y\n", nodes=tmp_path / "nodes.csv")


def test_sources_and_demand_come_from_columns(tmp_path):
    network = with_table(tmp_path, "a;Hydro;yes;", "b;town;no;1,5", "c;town;;2", "x;town;0;6.5")
    for choice in {"source_column": "plant"}, {"source_column": "Type=hydro"}, {"sources": ["a"]}:
        assert losses(network, remove="links", demand="Demand (MW)", **choice) == {"a--b": 3.5, "b--c": 2}
    notes = " ".join(attack(network, measure="supply", sources=["a"], demand="demand_mw").notes)
    assert "blank and counts as 0 at 2 nodes" in notes
    assert "65% of the demand has no path to a source even before any failure: 1 node, such as 'x'" in notes


@pytest.mark.parametrize(
    ("written", "values"),
    [
        (("1.200", "3,5"), (1200, 3.5)),
        (("1,200", "3,5"), (1.2, 3.5)),
        (("1,200", "3.5"), (1200, 3.5)),
        (("1.200", "3"), (1.2, 3)),
        (("1,200,000", "3,000"), (1200000, 3000)),
        (("1\xa0200,5", "1.000,25"), (1200.5, 1000.25)),
        (("1'200.5", "2e-1"), (1200.5, 0.2)),
    ],
)
def test_a_column_decides_its_decimal_mark(written, values, tmp_path):
    network = with_table(tmp_path, "a;;;", f"b;;;{written[0]}", f"c;;;{written[1]}")
    found = losses(network, remove="links", sources=["a"], demand="demand_mw")
    assert found == pytest.approx({"a--b": sum(values), "b--c": values[1]})


def test_a_row_of_totals_or_a_copied_row_adds_no_demand(tmp_path):
    network = with_table(tmp_path, "a;;;", "b;;;1", "c;;;3", "c;;;3", "Total;;;4")
    assert [point.share for point in single_points(network, measure="supply", sources=["a"], demand="demand_mw")] == [
        1,
        1,
        0.75,
    ]


@pytest.mark.parametrize(
    ("row", "options", "cause"),
    [
        ("b;town;no;12 kW", {}, "demand of node 'b' is '12 kW', which is not a number"),
        ("b;town;no;1,200", {}, "decimal comma or thousands"),
        ("b;town;no;1,5\nc;town;no;2.5\nx;town;no;1.200", {}, "'1.200' could have"),
        ("b;town;no;1,20,0", {}, "not a number"),
        ("b;town;no;0", {}, "is 0 at every node"),
        ("x;town;no;1", {}, "No demand has a path"),
        ("b;town;no;1", {"source_column": "type"}, "as in type=hydro"),
        ("b;town;no;1", {"source_column": "type=coal"}, "No node is a source"),
        ("b;town;no;1", {"demand": "load"}, "Its nodes have 'type', 'plant', 'demand_mw'"),
    ],
)
def test_columns_that_say_nothing_clear_are_refused(row, options, cause, tmp_path):
    network = with_table(tmp_path, "a;hydro;yes;0", row)
    with pytest.raises(WeaklinkError, match=cause):
        losses(network, **{"source_column": "plant", "demand": "demand_mw", **options})


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml], ids=lambda write: write.__name__)
def test_graph_files_keep_names_twins_and_attributes(write, tmp_path):
    graph = nx.MultiGraph(
        [("a", "b", {"label": "north"}), ("b", "a", {"label": "south"}), ("b", "c", {"label": "east"})]
    )
    nx.set_node_attributes(graph, {"a": 0, "b": 2, "c": 5}, "load")
    write(graph, tmp_path / "file")
    network = load(tmp_path / "file")
    assert (network.edge_count, network.link_count) == (2, 3)
    assert losses(network, remove="links", sources=network.ids[:1], demand="load") == {"east": 5}


@pytest.mark.parametrize(
    ("text", "repeats", "ids", "note"),
    [
        ("from,to\na,b\nb,a\nb,c", None, "a--b b--c", "each pair is one link"),
        ("from,to\na,b\nb,a\nb,c", "parallel", "a--b b--a b--c", "Kept 1 parallel link"),
        ("from,to\na,b\na,b\nb,a", None, "a--b a--b#2", "the other 1 are parallel links"),
        ("from,to\na,b\na,b\nb,a", "merged", "a--b", "each pair is one link"),
        ("pipe,from,to\n7,1,2\n8,2,1\n9,2,2", None, "7 8", "Kept 1 parallel link"),
        ("from,to,line\na,b,red\na,b,blue\nb,c,red", None, "a--b blue b--c", "Kept 1 parallel link"),
        ("id,from,to\n1,a,b\n2,b,a\n3,b,c\n4,c,b\n5,c,d\n6,d,c", None, "1 3 5", "each pair is one link"),
        ("digraph { a -> b [id=x]; b -> a [id=y] }", None, "x", "each pair is one link"),
        ("graph { a -- b; b -- a }", None, "a--b b--a", "Kept 1 parallel link"),
    ],
)
def test_a_repeat_is_a_twin_or_the_other_direction(text, repeats, ids, note):
    network = load(f"{text}\n".encode(), repeats=repeats)
    assert network.link_ids == tuple(ids.split())
    assert note in " ".join(network.notes)
