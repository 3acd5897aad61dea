"""Joint failures against brute force, and valve segments against WNTR."""

import itertools
import math
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from tests.failing import SCENARIOS, Case
from tests.seeds import seeds
from weaklink.core import WeaklinkError, load, rank_events
from weaklink.core.graphs.geometry import Surface

every_scenario = pytest.mark.parametrize(("remove", "measure"), SCENARIOS)


def loss(case, nodes=(), links=()):
    spared, whole = set(case.protected), case.graph
    before, case.graph = case.left([]), whole.copy()
    case.graph.remove_edges_from((*case.ends[name], name) for name in set(links) - spared)
    case.graph.remove_nodes_from(set(nodes) - spared)
    after, case.graph = case.left([]), whole
    return before - after


@every_scenario
def test_groups_that_overlap_and_mix_nodes_with_links(remove, measure):
    for seed in range(12):
        case, rng = Case(seed, remove, measure, most=14), random.Random(seed)
        groups = {f"={n}": (rng.sample(list(case.graph), n % 3), rng.sample(list(case.ends), 1)) for n in range(13)}
        rows = [{"Group": name, "node": node} for name, (nodes, _) in groups.items() for node in nodes]
        rows += [{"Group": name, "Link ID": links[0]} for name, (_, links) in groups.items()]
        events = rank_events(case.network, groups=pd.DataFrame(rows), **case.options)
        losses = {name: lost for name, members in groups.items() if (lost := loss(case, *members)) > 1e-9}
        assert {event.label: event.lost for event in events} == pytest.approx(losses)
        assert [event.lost for event in events] == sorted((event.lost for event in events), reverse=True)
        for event in events:
            assert event.lost_itself + event.lost_beyond == pytest.approx(event.lost)
            assert set(event.nodes) == set(groups[event.label][0]) - set(case.protected)
            assert set(event.nodes).isdisjoint(event.cut_off)
            if measure == "supply":
                assert event.lost_beyond == pytest.approx(sum(case.graph.nodes[node]["load"] for node in event.cut_off))
        worst = max(loss(case, a[0] + b[0], a[1] + b[1]) for a, b in itertools.combinations(groups.values(), 2))
        assert (events.worst_two.lost, events.worst_two.exact) == (pytest.approx(worst), True)


def test_two_harmless_events_can_be_the_worst_two():
    ring = nx.cycle_graph(60)
    ring.add_edges_from((0, 100 + leaf) for leaf in range(20))
    groups = {f"leaf {leaf}": [(0, 100 + leaf)] for leaf in range(20)} | {
        f"duct {at}": [(at, at + 1)] for at in (3, 20, 50)
    }
    events = rank_events(ring, groups=groups, remove="links")
    assert len(events) == 20
    assert ({(each.label, each.rank) for each in events.worst_two.events}, events.worst_two.lost) == (
        {("duct 3", 0), ("duct 50", 0)},
        33,
    )


@pytest.mark.slow
def test_segments_match_wntr():
    import wntr

    water = wntr.network.WaterNetworkModel("Net3")
    valves = wntr.network.generate_valve_layer(water, "random", 60, seed=1)
    by_node, by_link, _ = wntr.metrics.valve_segments(water.to_graph(), valves)
    theirs = {(frozenset(by_node[by_node == n].index), frozenset(by_link[by_link == n].index)) for n in set(by_node)}
    network = load(wntr.library.model_library.get_filepath("Net3"), keep_off=True)
    events = rank_events(network, valves=valves)
    assert {(frozenset(each.nodes), frozenset(each.links)) for each in events if each.nodes} == theirs
    for event in events:
        closing = {
            (link, node)
            for link, node in valves.itertuples(index=False)
            if (link in event.links) != (node in event.nodes)
        }
        assert set(event.valves) == closing


def placed(case, seed, on_a_map):
    """On a coarse grid for even seeds, so that nodes coincide and share circles. A map straddles the antimeridian."""
    rng = np.random.default_rng(seed)
    spots = (
        rng.integers(0, 4, (len(case.graph), 2)).astype(float)
        if seed % 2 == 0
        else rng.uniform(0, 4, (len(case.graph), 2))
    )
    spots[:2] = (0, 0), (3, 3)
    if on_a_map:
        spots = np.column_stack([(spots[:, 0] * 2 + 357) % 360 - 180, spots[:, 1] + 60])
    return replace(case.network, positions=spots, geographic=on_a_map)


def distances(network, centres):
    if not network.geographic:
        return np.hypot(*np.moveaxis(centres[:, None] - network.positions, 2, 0))
    (lon, lat), (to_lon, to_lat) = np.radians(centres).T[:, :, None], np.radians(network.positions).T
    haversine = np.sin((lat - to_lat) / 2) ** 2 + np.cos(lat) * np.cos(to_lat) * np.sin((lon - to_lon) / 2) ** 2
    return 2 * 6371 * np.arcsin(np.sqrt(haversine))


@pytest.mark.parametrize("on_a_map", [False, True])
@pytest.mark.parametrize("measure", ["largest", "pairs", "supply", "flow"])
@pytest.mark.parametrize("seed", seeds(8, quick=3))
def test_no_circle_on_a_fine_grid_beats_the_areas(seed, measure, on_a_map):
    case = Case(seed, "nodes", measure, most=16)
    network, radius = placed(case, seed, on_a_map), (0.5, 0.8, 1)[seed % 3] * (111 if on_a_map else 1)
    events = rank_events(network, radius=radius, areas=3, **case.options)
    grid = np.array(list(itertools.product(np.linspace(-1.5, 5.5, 141), repeat=2)))
    grid = np.column_stack([grid[:, 0] * 2 + 177, grid[:, 1] + 60]) if on_a_map else grid
    assert events.exact
    for event in events:
        own = distances(network, np.array([event.centre]))[0]
        assert set(event.nodes) == set(np.array(network.ids)[own <= radius * (1 + 1e-8)]) - set(case.protected)
        assert event.lost == pytest.approx(loss(case, event.nodes))
        sets = np.unique(distances(network, grid) <= radius, axis=0)
        assert max((loss(case, np.array(network.ids)[each]) for each in sets), default=0) <= event.lost + 1e-9
        grid = grid[distances(replace(network, positions=[event.centre]), grid)[:, 0] > 2.00001 * radius]
    for first, second in itertools.combinations(events, 2):
        assert distances(replace(network, positions=[first.centre]), np.array([second.centre])) > 2 * radius


@pytest.mark.parametrize("scale", [1e-3, 1, 4e5])
def test_a_circle_that_only_just_holds_three_nodes_is_found(scale):
    corners = scale * np.array([(math.cos(turn), math.sin(turn)) for turn in (0.3, 2.4, 4.5)] + [(9, 9)]) + 1000 * scale
    network = replace(load(nx.complete_graph(4)), positions=corners)
    assert [rank_events(network, radius=scale * factor)[0].lost for factor in (1, 0.99999)] == [3, 2]


def test_a_circle_takes_the_links_that_pass_through_it():
    network = replace(load([("a", "b"), ("b", "c"), ("c", "a")]), positions=[(0, 0), (100, 3), (100, -3)])
    events = rank_events(network, radius=1, remove="links")
    assert (events[0].lost, events[0].lost_itself, len(events[0].links), events.exact) == (1, 0, 2, True)


def test_a_line_on_a_map_follows_the_great_circle():
    earth = Surface(is_sphere=True)
    west, east, pole, south = earth.points(np.array([(-45, 45), (45, 45), (0, 90), (180, -80)]))
    reach = [earth.distances_to_lines(west[None], east[None], point)[0] for point in (pole, south)]
    assert reach == pytest.approx([6371 * (math.pi / 2 - math.atan(math.sqrt(2))), float(earth.distances(west, south))])


def test_a_search_that_is_cut_short_says_so_and_keeps_a_true_bound():
    network, seen = load("geometric:nodes=1500"), []
    radius = float(np.ptp(network.positions)) / 30
    hasty = rank_events(network, radius=radius, seconds=1e-6, areas=1, on_progress=seen.append)
    assert (hasty.exact, "not exact" in hasty.sentence, bool(seen)) == (False, True, True)
    assert hasty._ranked[0].at_most >= rank_events(network, radius=radius, areas=1)[0].lost >= hasty[0].lost


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"groups": b"group,node\nA,1\nA,99\n"}, "line 3: karate has no node with the id '99'"),
        ({"groups": b"group,link\nA,1--34\n"}, "line 2: karate has no link '1--34'"),
        ({"groups": b"group,node\nA,1\nB,\n"}, "line 3: The group 'B' is empty"),
        ({"groups": b"group,node\n,1\n"}, "has no name"),
        ({"groups": b"team,member\nA,1\n"}, "columns group and node.*'team', 'member'"),
        ({"groups": b"group,node\n"}, "no groups"),
        ({"groups": {"A": []}}, "'A' is empty"),
        ({"valves": b",link,node\n0,1--2,3\n"}, "not on its link. '1--2' joins '1' and '2', not '3'"),
        ({"valves": b"link,node\n1--2,\n"}, "both a link and a node"),
        ({"group_column": "owner"}, "no node or link column 'owner'"),
        ({"radius": 3}, "a layout is no map"),
        ({"radius": -1}, "positive number"),
        ({"radius": 1, "group_column": "weight"}, "one kind"),
        ({}, "one kind"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(WeaklinkError, match=message):
        rank_events("karate", **options)


def test_a_column_groups_what_has_it():
    events = rank_events("water-net6", group_column="type", measure="supply")
    assert (events[0].label, events[0].share) == ("junction", 1)
    graph, kept = nx.karate_club_graph(), {}
    for weight in {weight for *_, weight in graph.edges(data="weight")}:
        rest = nx.restricted_view(graph, [], [(u, v) for u, v, each in graph.edges(data="weight") if each == weight])
        kept[str(weight)] = sum(len(piece) * (len(piece) - 1) // 2 for piece in nx.connected_components(rest))
    found = {each.label: each.lost for each in rank_events("karate", group_column="weight", measure="pairs")}
    assert found == {weight: 561 - pairs for weight, pairs in kept.items() if pairs < 561}


def test_untidy_names_never_make_a_group_smaller():
    cells = ["Elbe bridge", "elbe  Bridge", "Rhine; Main", "Rhine", "Main, Rhine", "Smith, Jones & Co", "1,5", "5"]
    network = load([("hub", f"n{place}", {"duct": cell}) for place, cell in enumerate(cells)])
    events = rank_events(network, group_column="duct")
    expected = {"Elbe bridge": 2, "Rhine": 3, "Main": 2, "Smith, Jones & Co": 1, "1,5": 1, "5": 1}
    assert {event.label: event.lost for event in events} == expected
    assert "such as 'Rhine; Main' was taken to name several" in events.notes[-2]
    assert "'Elbe bridge' and 'elbe  Bridge'" in events.notes[-1]
    assert rank_events("karate", groups=b"group,node\nA,1\na,34\n")[0].nodes == ["1", "34"]


def test_what_no_circle_can_hit_is_named_and_assumed():
    positions = np.array([(np.nan, np.nan), *((node, node % 2) for node in range(1, 12))])
    events = rank_events(replace(load(nx.star_graph(11)), positions=positions), radius=0.1)
    assert "such as '0'" in events.notes[-1]
    assert "no circle hits the 1 node without coordinates" in events.assumptions


def test_the_worst_two_say_what_was_lost_from_the_start():
    network = load([("S", "a"), ("S", "b"), ("c", "d")])
    events = rank_events(network, groups=b"group,node\nA,a\nB,b\n", measure="supply", sources=["S"])
    assert events.sentence_on_two.endswith("That is exact. Another 40% is lost from the start.")
