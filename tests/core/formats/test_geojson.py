"""Where the lines of a map are joined, and where joining them would invent a spare route."""

import itertools
import json
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from weaklink.core import load, single_points
from weaklink.core.graphs.layout import layout

STATES = Path(__file__).parents[2] / "files" / "states"
ACROSS, DOWN, STUB = [[0, 1], [1, 1], [2, 1]], [[1, 2], [1, 1], [1, 0]], [[1, 2], [1, 1]]
POWER = {"power": "line", "voltage": "110000"}


def feature(coordinates, properties=None, kind="LineString", **more):
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}, **more}


def read(*features, **choices):
    return load(json.dumps({"type": "FeatureCollection", "features": features}).encode(), **choices)


def piece_count(network):
    return len(network.graph.components()[1])


def random_walk(rng):
    points = [(rng.randrange(5), rng.randrange(5))]
    for _ in range(rng.randint(2, 7)):
        step = rng.choice([(0, 1), (1, 0), (0, -1), (-1, 0)])
        points.append((points[-1][0] + step[0], points[-1][1] + step[1]))
    return points


@pytest.mark.parametrize("seed", range(60))
def test_nodes_have_as_many_separate_routes_as_the_segments_give(seed):
    rng = random.Random(seed)
    walks = [random_walk(rng) for _ in range(rng.randint(2, 7))]
    segments = nx.Graph(pair for walk in walks for pair in itertools.pairwise(walk))
    network = read(*map(feature, walks))
    places = [tuple(map(int, place)) for place in network.positions]
    links = nx.empty_graph(places)
    for first, second in network.links.ends.tolist():
        known = links.get_edge_data(places[first], places[second], {"capacity": 0})
        links.add_edge(places[first], places[second], capacity=known["capacity"] + 1)
    for first, second in itertools.islice(itertools.combinations(places, 2), 30):
        assert nx.maximum_flow_value(links, first, second) == nx.edge_connectivity(segments, first, second)


@pytest.mark.parametrize(
    ("first", "other", "second", "joined"),
    [
        ({}, DOWN, {}, True),
        ({"highway": "primary", "bridge": "no"}, DOWN, {"highway": "path", "layer": "Roads"}, True),
        ({}, DOWN, {"bridge": "yes"}, False),
        ({}, DOWN, {"tags": {"tunnel": "culvert"}}, False),
        ({"bridge": "yes"}, DOWN, {"bridge": "yes", "layer": 2}, False),
        ({"highway": "primary"}, DOWN, {"railway": "rail"}, False),
        ({}, [[*point, 9] for point in DOWN], {}, False),
        ({}, STUB, {"bridge": "yes"}, True),
        ({"bridge": "yes"}, STUB, {}, False),
        (POWER, DOWN, POWER, False),
        (POWER, STUB, POWER, True),
        (POWER, STUB, POWER | {"voltage": "20000"}, False),
        (POWER, [[0, 2], [0, 1.5], [1, 1]], POWER, True),
    ],
)
def test_a_shared_vertex_joins_only_lines_that_can_meet(first, other, second, joined):
    network = read(feature(ACROSS, first), feature(other, second))
    assert piece_count(network) == (1 if joined else 2)
    assert ("share a vertex and were kept apart" in " ".join(network.notes)) != joined


def test_two_junctions_above_each_other_stay_two():
    slanted = [[[0, 0], [1, 1], [2, 2]], [[0, 2], [1, 1], [2, 0]]]
    network = read(feature(ACROSS), feature(DOWN), *(feature(line, {"layer": 1}) for line in slanted))
    assert network.graph.components()[1].tolist() == [5, 5]


def test_a_copied_line_is_no_spare():
    network = read(feature(ACROSS), feature(ACROSS[::-1]), feature(DOWN))
    assert len(single_points(network, remove="links")) == network.link_count == 4
    assert "drawn exactly on another" in " ".join(read(feature(ACROSS), feature(ACROSS)).notes)


def test_each_piece_has_its_own_id():
    assert load(STATES / "feature_id.geojson").link_ids == ("L7",)
    assert load(STATES / "shared_vertex.geojson").link_ids == ("way/1:1", "way/1:2", "way/2:1", "way/2:2")
    street = {"name": "High Street"}
    network = read(
        feature(ACROSS, street, id=7), feature(STUB, street, id=8), feature([[5, 5], [6, 6]], {"name": "Lane"}, id=9)
    )
    assert network.link_ids == ("7:1", "7:2", "8", "Lane")
    assert network.links.label(2, network.labels) == "High Street 8"


def test_the_old_reading_is_a_button_away():
    (other,) = (each for each in load(STATES / "shared_vertex.geojson").alternatives if "join" in each.choices)
    network = load(STATES / "shared_vertex.geojson", **other.choices)
    assert (network.link_ids, piece_count(network)) == (("way/1", "way/2"), 2)
    assert {"join": "vertices"} in [each.choices for each in network.alternatives]


def test_a_point_on_an_inner_vertex_is_a_node():
    town = feature([1, 1], {"name": "Town", "homes": 40}, "Point")
    network = read(feature(ACROSS), town)
    assert (network.labels[1], network.attributes["homes"]) == ("Town", ("", "40", ""))
    assert read(feature(ACROSS, POWER), feature(DOWN, POWER), town).node_count == 4


def test_lines_meet_across_the_antimeridian_and_are_drawn_so():
    network = load(STATES / "antimeridian.geojson")
    assert (network.ids, network.link_ids) == (("170,45", "180,45", "-170,45"), ("cable:1", "cable:2"))
    assert np.argsort(layout(network)[:, 0]).tolist() == [0, 1, 2]
    assert piece_count(read(feature([[500, 0], [180, 0]]), feature([[-180, 0], [-500, 0]]))) == 2


def test_each_piece_of_a_one_way_line_runs_its_way():
    parts = [ACROSS, [[2, 1], [3, 1]]]
    network = read(feature(parts, {"oneway": "yes"}, "MultiLineString"), feature(DOWN), directed=True)
    one_way = [network.ids_at(ends) for ends in network.links.ends[network.links.one_way]]
    assert one_way == [["0,1", "1,1"], ["1,1", "2,1"], ["2,1", "3,1"]]
