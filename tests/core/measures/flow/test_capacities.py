"""Capacities on nodes, the columns that flow follows or names, and amounts that lose digits."""

from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from tests.failing import Case
from weaklink.core import WeaklinkError, attack, compare, load, rank_events, single_points
from weaklink.core.failures.model import Model
from weaklink.core.runs.settings import Settings

MEANINGS = Path(__file__).parents[3] / "files" / "meanings"
DEPOTS = {"measure": "flow", "sources": ["plant"], "demand": "need", "capacity": "capacity"}


def depots(**columns):
    network = load(MEANINGS / "depots.links.csv", nodes=MEANINGS / "depots.nodes.csv")
    return replace(network, attributes={**network.attributes, **columns})


def losses(network, **options):
    return {point.id: point.lost for point in single_points(network, **options)}


@pytest.mark.parametrize("remove", ["nodes", "links"])
@pytest.mark.parametrize("seed", range(2, 60, 3))  # These cases have capacities on nodes.
def test_the_worst_failures_match_brute_force_on_split_nodes(seed, remove):
    case = Case(seed, remove, "flow", most=7)
    result = attack(case.network, "optimized", goal="smallest", budget=2, **case.options)
    assert case.handles
    assert result.proven or not result.removed
    assert case.left(result.removed) == case.least_left(2)
    assert case.curve(result) == pytest.approx(
        [case.left(result.removed[:end]) for end in range(1, len(result.removed) + 1)]
    )


@pytest.mark.parametrize("seed", range(30))
def test_trials_near_the_failures_agree_with_a_flow_from_nothing(seed):
    case, rng = Case(seed, "links", "flow", most=40), np.random.default_rng(seed)
    options = {name: value for name, value in case.options.items() if name != "protected"}
    model = Model.of(case.network, Settings(**{**options, "sources": tuple(case.sources)}))
    measure, everything = model.measure, model.graph.all_but()
    for count in 1, 1, 2, 3, 8:
        gone = rng.integers(len(everything), size=count)
        present = measure.graph.all_but(gone)
        suffer = measure.kept(everything) & present[: measure.real] & ~measure.kept(present)
        assert measure.left_without(gone) == measure.left_among(present)
        assert sorted(model.impact.cut_off_by(gone)) == np.flatnonzero(suffer).tolist()


def test_links_of_a_tree_need_no_trial():
    tree = nx.balanced_tree(2, 4)
    nx.set_edge_attributes(tree, 99, "most")
    points = single_points(tree, remove="links", measure="flow", sources=[0], capacity="most")
    assert [(point.lost, point.cut_off_count) for point in points[:3]] == [(15, 15), (15, 15), (7, 7)]
    assert points.separation._is_plain[points.items].all()


def test_a_node_column_called_like_the_capacities_is_followed():
    assert losses(depots(), **DEPOTS) == {"plant": 10, "shop": 10, "dc2": 7, "dc1": 2}
    assert rank_events(depots(), groups={"east": ["dc2"]}, **DEPOTS)[0].lost == 7
    result = attack(depots(), "degree", start=["dc2"], budget=1, **DEPOTS)
    assert result.why == "dc2 fails: this region needs 10, and 3 can reach it (2 nodes, fed by 1 full node)."
    assert any("--node-capacity none" in note for note in result.notes)


def test_a_node_column_that_is_left_out_stands_among_the_assumptions():
    points = single_points(depots(), **DEPOTS, node_capacity="none")
    assert {point.id for point in points} == {"plant", "shop"}
    assert "no limit is set by the node column 'capacity'" in points.assumptions
    assert "no limit is set" not in single_points(depots(), **DEPOTS).assumptions


def test_a_column_of_outputs_is_not_also_one_of_capacities():
    assert "dc2" not in losses(depots(capacity=("10", "3", "3", "")), **DEPOTS, output_limit="capacity")


def test_a_capacity_limits_what_a_node_gives_and_what_it_uses():
    for cells in ("4", "", "", ""), ("", "", "", "(several rows) 4 | 9"):
        network = depots(capacity=tuple(cells[["plant", "dc1", "dc2", "shop"].index(node)] for node in depots().ids))
        assert attack(network, "degree", budget=0, **DEPOTS).summary()["supplied_before"] == 0.4


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"capacity": "need"}, "is a node column, not a link column"),
        ({"node_capacity": "size"}, "no node column 'size'"),
        ({}, "node 'dc1' is 'big', which is not a number. To leave that node column out"),
    ],
)
def test_bad_node_capacities_are_refused(options, cause):
    with pytest.raises(WeaklinkError, match=cause):
        single_points(depots(capacity=("", "big", "8", "")), **DEPOTS | options)


def test_node_capacities_key_a_journal(tmp_path):
    rows = (
        next(
            compare(
                [depots()], ["degree"], start=["dc2"], budget=1, journal=tmp_path / "j", **DEPOTS, node_capacity=name
            )
        )
        for name in ("none", None)
    )
    assert [row["supplied_after"] for row in rows] == [1, 0.3]


def test_a_rating_counts_with_its_factors():
    options = {"remove": "links", "measure": "flow"}
    lines = load(MEANINGS / "pypsa_s_max_pu.csv", nodes=MEANINGS / "pypsa_nodes.csv")
    points = single_points(lines, sources=["a"], demand="load", capacity="s_nom", **options)
    assert [point.lost for point in points] == [30, 30]
    assert any("'usable_s_nom', the part of 's_nom'" in note for note in points.model.notes)
    assert "no limit is set" not in points.assumptions
    unrated = single_points(lines, sources=["a"], demand="load", **options)
    assert "no limit is set by the link columns 's_nom' and 's_max_pu'" in unrated.assumptions
    units = load(MEANINGS / "pp_trafo_parallel.csv", nodes=MEANINGS / "pp_load.csv")
    assert not single_points(units, sources=["0"], demand="p_mw", capacity="sn_mva", **options)


def beside_a_city(need, *capacities):
    graph = nx.MultiGraph([("plant", "city", {"most": "inf"}), *(("plant", "hut", {"most": c}) for c in capacities)])
    nx.set_node_attributes(graph, {"plant": 0, "city": 10**9, "hut": need}, "need")
    network = load(graph, repeats="parallel")
    return single_points(network, remove="links", **DEPOTS | {"capacity": "most"})


def test_a_capacity_that_is_rounded_away_is_named():
    points = beside_a_city(5, 0.004)
    assert any("rounded down" in note and "from 0.004 to 0." in note for note in points.model.notes)
    assert "limits are rounded down, and demand up, to steps of 0.01" in points.assumptions


@pytest.mark.parametrize("need", [0.01, 0.014])
@pytest.mark.parametrize("capacity", [0.006, 0.0099])
def test_rounding_never_makes_a_spare_of_what_is_too_small(need, capacity):
    points = beside_a_city(need, capacity, 1)
    assert points[-1].lost >= need - capacity
    assert len(points) == 2


def test_long_digits_alone_make_no_shortfall():
    graph = nx.Graph([("plant", "shop", {"capacity": 2 / 3})])
    nx.set_node_attributes(graph, {"plant": 0, "shop": 2 / 3}, "need")
    result = attack(graph, "degree", budget=0, **DEPOTS)
    assert (result.summary()["supplied_before"], "rounded" in result.assumptions) == (1, False)


@pytest.mark.parametrize(("own_rating", "is_named"), [("", False), ("90", True)])
def test_the_rating_of_pypsa_links_is_named_only_if_flow_passes_it_over(tmp_path, own_rating, is_named):
    (tmp_path / "lines.csv").write_text("name,bus0,bus1,s_nom\nline,a,b,100\n")
    (tmp_path / "links.csv").write_text(f"name,bus0,bus1,p_nom,p_max_pu,s_nom\ndc,b,c,1,0.5,{own_rating}\n")
    network = load(tmp_path / "lines.csv", also=[tmp_path / "links.csv"])
    result = attack(network, "degree", budget=0, measure="flow", sources=["a"], capacity="s_nom")
    assert result.summary()["supplied_before"] == pytest.approx(1 if is_named else 2.5 / 3)
    assert ("p_nom" in result.assumptions, "p_max_pu" in result.assumptions) == (is_named, is_named)
