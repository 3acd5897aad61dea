"""What a file's columns mean: none vanishes unsaid, and each claim names those that are not followed."""

import json

import pandas as pd
import pytest

from weaklink.core import LoadError, attack, load


def assumed(network):
    return " | ".join(each.clause for each in network.assumptions)


def by_link(network, heading):
    ends = ("".join(sorted(network.ids_at(pair))) for pair in network.links.ends)
    return dict(zip(ends, network.link_attributes[heading], strict=True))


def one_way_links(network):
    links = network.links
    return [] if links.one_way is None else ["".join(network.ids_at(pair)) for pair in links.ends[links.one_way]]


@pytest.mark.parametrize(
    ("first", "second", "values"),
    [
        ("1.500;2.25", "7,5;1,5", [1.5, 2.25, 7.5, 1.5]),
        ("7,5;1.500", "2.25;1.500", [7.5, 1500, 2.25, 1.5]),
        ("1,500;2.25", "1,500;7,5", [1500, 2.25, 1.5, 7.5]),
    ],
)
def test_each_file_has_its_own_style_of_numbers(first, second, values):
    files = [
        "from\tto\tcost\n{}\t{}\t{a}\n{}\t{}\t{b}\n".format(*ends, **dict(zip("ab", cells.split(";"), strict=True)))
        for ends, cells in (("abbc", first), ("cdde", second))
    ]
    network = load(files[0].encode(), also=[files[1].encode()])
    costs = attack(network, "degree", remove="links", cost="cost").model.costs
    assert list(map(costs.value, costs.units[network.node_count :])) == pytest.approx(values)


@pytest.mark.parametrize("heading", ["line", "route", "cable", "name", "label", "id"])
def test_a_column_whose_values_repeat_is_kept(heading):
    network = load(f"from,to,{heading}\na,b,Red\nb,c,Red\nc,d,Blue\n".encode())
    assert by_link(network, heading) == {"ab": "Red", "bc": "Red", "cd": "Blue"}


def test_every_column_is_kept_or_named():
    links = [{"source": "a", "target": "b", "wkt": "POINT (1 2)", "owner": {"x": 1}, "srlg": [1, 2], "km": 3}]
    network = load(json.dumps({"links": links}).encode())
    for heading in ("wkt", "owner", "srlg", "km"):
        assert heading in network.link_attributes or f"'{heading}'" in " ".join(network.notes)


@pytest.mark.parametrize("headings", [("region_name", "name"), ("name", "region_name"), ("owner_name", "stop_name")])
def test_names_come_from_the_plainest_column(headings):
    best = min(headings, key=len)
    nodes = pd.DataFrame({"id": ["a", "b"], **{each: [f"{each} 1", f"{each} 2"] for each in headings}})
    network = load(b"from,to\na,b\n", nodes=nodes)
    assert network.labels == (f"{best} 1", f"{best} 2")
    assert f"'{best}'" in " ".join(network.notes)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("maintenance", "yes no"),
        ("breaker_position", "1 0"),
        ("decommission_year", "2019 2040"),
        ("flap", "1 0"),
        ("remark", "fine closed"),
    ],
)
def test_what_is_not_followed_is_among_the_assumptions(heading, cells):
    first, second = cells.split()
    assert f"'{heading}'" in assumed(load(f"from,to,{heading}\na,b,{first}\nb,c,{second}\n".encode()))
    assert "colour" not in assumed(load(b"from,to,colour\na,b,red\nb,c,blue\n"))


def test_a_mesh_keeps_its_links_without_a_limit():
    rows = "L0,a,b,inf\nL1,a,c,5\nL2,a,d,5\nL3,b,c,5\nL4,b,d,5\nL5,c,d,5\n"
    assert load(f"name,from,to,cap\n{rows}".encode()).edge_count == 6


@pytest.mark.parametrize(
    ("limits", "rating", "one_way"),
    [("0 10", "10", ["12"]), ("-10 0", "10", ["21"]), ("-4 10", "4", []), ("0 10 0 0 0 0 1 0.1", "8", ["12"])],
)
def test_a_dc_line_keeps_its_limits(limits, rating, one_way):
    case = f"""function mpc = dc
mpc.bus = [1 3 0; 2 1 40; 3 1 5];
mpc.gen = [1 0 0 0 0 1 100 1 50 0];
mpc.branch = [2 3 0 0 0 11 0 0 0 0 1];
mpc.dcline = [1 2 1 0 0 0 0 1 1 {limits}];
"""
    network = load(case.encode())
    assert (by_link(network, "rate_a")["12"], one_way_links(network)) == (rating, one_way)
    assert "changed by code" in by_link(load(f"{case}mpc.dcline(1, 11) = 2;\n".encode()), "rate_a")["12"]


def test_pypsa_links_run_as_their_limits_say():
    network = load(b"name,bus0,bus1,p_nom,p_min_pu,p_max_pu\nk,a,b,100,0,0.5\nl,b,c,100,-1,1\nm,c,d,100,-0.2,0\n")
    assert one_way_links(network) == ["ab", "dc"]
    assert by_link(network, "usable_p_nom") == {"ab": "50", "bc": "100", "cd": "20"}


def streets(*properties):
    lines = ([[8 + place, 50], [9 + place, 50]] for place in range(len(properties)))
    features = [
        {"type": "Feature", "properties": own, "geometry": {"type": "LineString", "coordinates": line}}
        for own, line in zip(properties, lines, strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


@pytest.mark.parametrize(
    "nested",
    [
        {"tags": {"highway": "proposed"}},
        {"tags": '{"highway": "proposed"}'},
        {"other_tags": '"lanes"=>"2","highway"=>"proposed"'},
    ],
)
def test_nested_tags_count_like_columns(nested):
    assert load(streets({"highway": "primary"}, nested)).edge_count == 1


def test_geofabrik_letters_give_directions():
    network = load(streets({"oneway": "F"}, {"oneway": "T"}, {"oneway": "B"}), directed=True)
    assert one_way_links(network) == ["8,509,50", "10,509,50"]


FEED = {
    "stops.txt": "stop_id,stop_name,stop_lat,stop_lon\n"
    + "".join(f"{s},{s},50,8.0{n}\n" for n, s in enumerate("abcde")),
    "routes.txt": "route_id,route_short_name\nr,Red\ng,Green\n",
    "trips.txt": "trip_id,route_id\n1,r\n2,g\n3,g\n",
    "stop_times.txt": "trip_id,stop_id,stop_sequence\n1,a,1\n1,b,2\n1,c,3\n2,a,1\n2,b,2\n3,d,1\n3,e,2\n",
    "transfers.txt": "from_stop_id,to_stop_id,transfer_type\nc,d,2\na,e,3\n",
}


def test_a_feed_as_a_folder_has_its_routes_and_transfers(tmp_path):
    for name, text in FEED.items():
        (tmp_path / name).write_text(text)
    network = load(tmp_path)
    assert by_link(network, "type").keys() == {"ab", "bc", "cd", "de"}
    routes = by_link(network, "route")
    assert ("Red" in routes["ab"], "Green" in routes["ab"], routes["bc"], routes["cd"]) == (True, True, "Red", "")
    (tmp_path / "stop_times.txt").unlink()
    with pytest.raises(LoadError, match="is a folder"):
        load(tmp_path)


def test_the_advice_for_a_pandapower_workbook_works(tmp_path):
    sheets = {
        "bus": {"name": ["a", "b", "c"], "vn_kv": [110, 20, 20]},
        "line": {"name": ["l"], "from_bus": [1], "to_bus": [2], "cp0_eur": [0], "cp1_eur": [1]},
        "trafo": {"name": ["t"], "hv_bus": [0], "lv_bus": [1], "sn_mva": [40]},
        "switch": {"bus": [1], "element": [0], "closed": [False]},
        "res_line": {"p_from_mw": [0], "p_to_mw": [1]},
    }
    with pd.ExcelWriter(path := tmp_path / "net.xlsx") as book:
        for title, columns in sheets.items():
            pd.DataFrame(columns).to_excel(book, sheet_name=title)
    (choices,) = (each.choices for each in load(path).alternatives if "sheet" in each.choices)
    network = load(path, **choices)
    assert (choices, network.edge_count) == ({"sheet": "line+trafo"}, 2)
    assert "'switch'" in assumed(network)
