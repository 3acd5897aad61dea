"""KML and OpenStreetMap XML, and the choice of layers that all map files share."""

import io
import zipfile
from pathlib import Path

import pytest

from weaklink.core import LoadError, load
from weaklink.core.formats.asking import Unclear

MEANINGS = Path(__file__).parents[2] / "files" / "meanings"


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


def mark(name, coordinates, more=""):
    kind = "LineString" if " " in coordinates else "Point"
    return f"<Placemark><name>{name}</name>{more}<{kind}><coordinates>{coordinates}</coordinates></{kind}></Placemark>"


def folder(name, *marks):
    return f"<Folder><name>{name}</name>{''.join(marks)}</Folder>"


def kml(*parts):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{"".join(parts)}</Document></kml>'.encode()


def osm(*parts):
    nodes = "".join(f'<node id="{n}" lon="{n}" lat="{n % 2}"/>' for n in range(1, 10))
    return f"<osm>{nodes}{''.join(parts)}</osm>".encode()


def way(number, nodes, tags, more=""):
    inside = [f'<nd ref="{node}"/>' for node in nodes] + [f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()]
    return f'<way id="{number}" {more}>{"".join(inside)}</way>'


def assumed(network):
    return "; ".join(each.clause for each in network.assumptions)


ROAD = {"highway": "primary"}
UTILITIES = kml(
    folder("Water", mark("w1", "0,0 1,0"), mark("w2", "1,0 2,0")),
    folder("Gas", mark("g1", "0,0 2,0")),
    folder("Sites", mark("Works", "0,0"), mark("Elsewhere", "5,5")),
)


@pytest.mark.parametrize("name", ["lines.kml", "map.osm"])
def test_the_samples_are_a_ring_with_a_tail(name):
    network = load(MEANINGS / name)
    assert (sorted(network.adjacency.sum(axis=0).tolist()), network.geographic) == ([1, 2, 2, 2, 3], True)


def test_several_layers_of_lines_are_asked_about():
    with pytest.raises(Unclear, match="'Water' and 'Gas'") as raised:
        load(UTILITIES)
    water, gas, both = (load(UTILITIES, **remedy.choices) for remedy in raised.value.remedies)
    assert (water.link_ids, gas.link_ids, both.link_ids) == (("w1", "w2"), ("g1",), ("w1", "w2", "g1"))
    assert tuple(both.link_attributes["map_layer"]) == ("Water", "Water", "Gas")
    assert water.labels[0] == "Works"
    assert "Left out 1 layer: 'Gas'." in water.notes
    adding = next(each for each in water.alternatives if "Gas" in each.action)
    assert load(UTILITIES, **adding.choices).link_ids == both.link_ids
    assert load(UTILITIES, sheet=2).link_ids == load(UTILITIES, sheet="gas").link_ids == ("g1",)


@pytest.mark.parametrize(("sheet", "cause"), [("Oil", "no layer 'Oil'.*'Water'"), ("Sites", "no lines in 'Sites'")])
def test_a_wrong_layer_is_refused_with_the_right_ones(sheet, cause):
    with pytest.raises(LoadError, match=cause):
        load(UTILITIES, sheet=sheet)


@pytest.mark.parametrize("names", [("All", "Rest"), ("Same", "same"), ("2", "1"), ("all", "a+b")])
def test_layers_with_awkward_names_can_be_chosen(names):
    data = kml(folder(names[0], mark("a", "0,0 1,0")), folder(names[1], mark("b", "1,0 2,0")))
    with pytest.raises(Unclear) as raised:
        load(data)
    assert [load(data, **remedy.choices).link_ids for remedy in raised.value.remedies] == [("a",), ("b",), ("a", "b")]


def test_kml_keeps_columns_and_states_even_without_their_schema():
    data = '<ExtendedData><Data name="Capacity"><displayName>x</displayName><value>1.5</value></Data></ExtendedData>'
    state = '<SimpleData name="status">off</SimpleData>'
    off = f'<ExtendedData><SchemaData schemaUrl="#s">{state}</SchemaData></ExtendedData>'
    network = load(kml(mark("a", "0,0 1,0", data), mark("b", "1,0 2,0", off), mark("c", "2,0 0,0")))
    assert (network.link_ids, tuple(network.link_attributes["capacity"])) == (("a", "c"), ("1.5", ""))


def test_kml_has_lines_in_collections_and_tracks_but_not_in_areas():
    line = "<LineString><coordinates>{}</coordinates></LineString>".format
    ring = "<LinearRing><coordinates>0,0 1,0 1,1 0,0</coordinates></LinearRing>"
    network = load(
        kml(
            f"<Placemark><MultiGeometry>{line('0,0 1,0')}{line('1,0 2,0')}</MultiGeometry></Placemark>",
            '<Placemark><g:Track xmlns:g="x"><g:coord>2 0 0</g:coord><g:coord>3 0 0</g:coord></g:Track></Placemark>',
            f"<Placemark><Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon></Placemark>",
        )
    )
    assert (network.ids, network.link_count) == (("0,0", "1,0", "2,0", "3,0"), 3)


def test_a_table_in_a_description_is_among_the_assumptions():
    table = "<description><![CDATA[<table><td>status</td><td>off</td></table>]]></description>"
    assert "description" in assumed(load(kml(mark("a", "0,0 1,0", table))))


def test_a_network_link_is_not_followed(tmp_path):
    (other := tmp_path / "other.kml").write_bytes(kml(mark("secret", "1,0 2,0")))
    link = "<NetworkLink><Link><href>{}</href></Link></NetworkLink>".format
    for address in (other, other.name, other.as_uri()):
        (path := tmp_path / "map.kml").write_bytes(kml(mark("a", "0,0 1,0"), link(address)))
        network = load(path)
        assert (network.link_ids, "only links to" in assumed(network)) == (("a",), True)
    with pytest.raises(LoadError, match="None is followed"):
        load(kml(link(other)))
    inside = load(zipped({"doc.kml": kml(link("layers/a.kml")), "layers/a.kml": other.read_bytes()}))
    assert (inside.link_ids, "only links to" in assumed(inside)) == (("secret",), False)


def test_ways_meet_at_an_inner_node_and_keep_their_tags():
    one_way = {**ROAD, "oneway": "yes", "lanes": "2"}
    network = load(osm(way(1, [1, 2, 3], one_way), way(2, [4, 2, 5], ROAD)), directed=True)
    assert network.link_ids == ("way/1:1", "way/1:2", "way/2:1", "way/2:2")
    assert network.links.one_way.tolist() == [True, True, False, False]
    assert tuple(network.link_attributes["lanes"]) == ("2", "2", "", "")


@pytest.mark.parametrize(
    "spare",
    [
        way(2, [1, 3, 2], ROAD, 'action="delete"'),
        way(2, [1, 3, 2], ROAD, 'visible="false"'),
        way(2, [1, 3, 2], {"highway": "proposed"}),
        way(2, [1, 3, 2], {"disused:highway": "primary"}),
        way(2, [1, 3, 2], {"barrier": "fence"}),
        way(2, [1, 3, 2], {"highway": "platform"}),
        way(2, [1, 3, 2, 1], {"building": "yes"}),
        way(1, [1, 2], {}),
    ],
)
def test_what_is_no_road_is_no_spare_for_one(spare):
    assert load(osm(way(1, [1, 2], ROAD), spare)).link_count == 1


def test_ways_that_share_a_node_meet_whatever_their_layers():
    network = load(osm(way(1, [1, 2, 3], {**ROAD, "bridge": "yes", "layer": "1"}), way(2, [4, 2, 5], ROAD)))
    assert (network.node_count, network.link_count) == (5, 4)


def test_each_kind_of_way_is_a_layer():
    data = osm(
        way(1, [1, 2], {**ROAD, "railway": "tram"}),
        way(2, [2, 3], {"power": "line"}),
        way(3, [3, 4, 5, 3], {"power": "substation"}),
        way(4, [2, 6], {**ROAD, "railway": "abandoned"}),
    )
    with pytest.raises(Unclear, match="'highway', 'power', and 'railway'"):
        load(data)
    counts = [load(data, sheet=sheet).link_count for sheet in ("highway", "power", "railway", "highway+railway")]
    assert counts == [2, 1, 1, 2]


def test_a_footpath_beside_a_road_is_an_assumption_that_can_be_dropped():
    data = osm(way(1, [1, 2], ROAD), way(2, [1, 3, 2], {"highway": "footway"}))
    network = load(data)
    assert "walking" in assumed(network)
    without = load(data, **next(each for each in network.alternatives if "paths" in each.action).choices)
    assert (network.link_count, without.link_count) == (2, 1)
    assert "walking" not in assumed(without)


def test_only_a_named_node_cuts_its_way():
    node = '<node id="{}" lon="{}" lat="5"><tag k="{}" v="Halt"/></node>'.format
    network = load(osm(node(20, 1, "name"), node(21, 2, "crossing"), way(1, [1, 20, 21, 2], ROAD)))
    assert network.labels == ("1,1", "Halt", "2,0")


def test_gates_and_nodes_on_top_of_each_other_are_among_the_assumptions():
    gate, twin = '<node id="20" lon="5" lat="5"><tag k="barrier" v="gate"/></node>', '<node id="21" lon="2" lat="0"/>'
    doubtful = assumed(load(osm(gate, twin, way(1, [1, 20, 2], ROAD), way(2, [21, 3], ROAD))))
    plain = assumed(load(osm(gate, twin, way(1, [1, 2], ROAD))))
    assert [words in text for text in (doubtful, plain) for words in ("barrier", "same place")] == [1, 1, 0, 0]


def test_overpass_may_put_the_positions_in_the_ways():
    nodes = '<nd ref="1" lon="8" lat="50"/><nd lon="9" lat="50"/>'
    assert load(f'<osm><way id="1">{nodes}</way></osm>'.encode()).ids == ("8,50", "9,50")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (kml(mark("a", "0,0")), "no lines"),
        (kml(mark("a", "0,0 1,x")), "Line 1: '1,x' is not a longitude"),
        (kml(mark("a", "0,0 1,0"))[:-9], "cut off"),
        (b'<!DOCTYPE kml [<!ENTITY a "b">]>' + kml(mark("&a;", "0,0 1,0")), "entities"),
        (zipped({"doc.kml": "<OGRVRTDataSource/>"}), "not KML"),
        (osm(way(1, [20, 21], ROAD)), "lacks the nodes"),
        (osm(way(1, [1, 2], ROAD), "<remark>runtime error: Query timed out</remark>"), "did not finish"),
        (osm('<node id="1" lon="east" lat="1"/>'), "not a pair of numbers"),
    ],
)
def test_a_faulty_map_is_refused_with_its_cause(data, cause):
    with pytest.raises(LoadError, match=cause):
        load(data)


def test_without_the_extra_the_error_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr("weaklink.core.formats.maps.gdal.find_spec", lambda name: None)
    with pytest.raises(LoadError, match=r"pip install .*\[geo\]"):
        load(MEANINGS / "lines.gpkg")
