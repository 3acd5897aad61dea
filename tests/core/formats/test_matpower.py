"""What a MATPOWER case says is in service, and where its supply comes from."""

import math
from pathlib import Path

import pytest

from weaklink.core import LoadError, WeaklinkError, load, single_points

STATES = Path(__file__).parents[2] / "files" / "states"
CASE = """function mpc = ring
mpc.bus = [1 3 0; 2 1 10; 3 1 20];
mpc.gen = [1 0 0 0 0 1 100 1 50 0];
mpc.branch = [1 2 0 0 0 0 0 0 0 0 1; 2 3 0 0 0 0 0 0 0 0 0; 3 1 0 0 0 0 0 0 0 0 1];
"""


def losses(network):
    return {point.id: point.lost for point in single_points(network, remove="links", measure="supply")}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("type4.m", {"1": 10, "4": 20}),
        ("dcline.m", {"1": 75, "DC line 1": 65, "2": 25}),
        ("dispatchable.m", {"1": 90, "2": 80, "3": 5}),
        ("slack_pmax0.m", {"3": 20}),
        ("pmax_inf.m", {"1": 10}),
    ],
)
def test_single_points_of_the_samples(name, expected):
    assert losses(load(STATES / name)) == pytest.approx(expected)


def test_what_is_off_can_be_kept_and_keeps_its_id():
    text = f"{CASE}mpc.dcline = [2 3 0; 1 2 1];\nmpc.switch = [2 3 0 0 0 0 1];".encode()
    assert load(text).link_ids == ("1", "3", "DC line 2")
    assert load(text, keep_off=True).link_ids == ("1", "2", "3", "Switch 1", "DC line 1", "DC line 2")
    assert load(STATES / "type4.m", keep_off=True).utility.demand == (0, 10, 50, 20)


@pytest.mark.parametrize(
    ("generator", "sources", "demand"),
    [("1 0 0", ["1"], 0), ("1 INF 0", ["1"], 0), ("0 0 -5", [], 0), ("1 0 -5", [], 5), ("1 -2 -5", [], 0)],
)
def test_the_reference_bus_is_a_source_unless_its_generator_is_off_or_a_load(generator, sources, demand):
    network = load(CASE.replace("1 50 0", generator).encode())
    assert (network.ids_at(network.utility.sources), network.utility.demand[0]) == (sources, demand)


@pytest.mark.parametrize(
    "code",
    [
        "mpc.bus(2, BUS_TYPE) = NONE;",
        "mpc.bus(2, 2) = 2 + 2;",
        "mpc.dcline(:, c.BR_STATUS) = 0;",
        "mpc.dcline = other.dcline;",
    ],
)
def test_code_that_may_change_the_links_is_refused(code):
    with pytest.raises(LoadError, match=r"Line 5: Code changes the (bus|dcline) table"):
        load(f"{CASE}{code}".encode())


@pytest.mark.parametrize("code", ["mpc.gen(1, PMIN) = -5;", "mpc.bus(2, BUS_TYPE) = REF;"])
def test_code_that_may_change_the_supply_leaves_only_the_structure(code):
    network = load(f"{CASE}{code}".encode())
    assert (network.edge_count, network.utility.fault[:20]) == (2, "Line 5: Code changes")


@pytest.mark.parametrize("name", ["storage", "ne_branch", "branchdc", "dcconv", "line3p", "gizmo"])
def test_an_extension_is_named(name):
    assert repr(name) in " ".join(load(f"{CASE}mpc.{name} = [1 2 3];".encode()).notes)
    assert repr(name) not in " ".join(load(f"{CASE}mpc.{name} = [\n];".encode()).notes)


def test_the_ending_m_alone_makes_no_case(tmp_path):
    assert load(STATES / "plain_table.m", columns=(2, 3)).edge_count == 5
    (path := tmp_path / "case.m").write_text("1 2\n2 3\n")
    assert load(path).edge_count == 2
    for text in (CASE[:25], "edges = [\n1 2\n2 3\n];"):
        path.write_text(text)
        with pytest.raises(LoadError, match="MATPOWER"):
            load(path)


LIMITED = """function mpc = limited
mpc.bus = [9 4 5; 1 3 0; 2 1 40; 3 1 -7; 4 2 0];
mpc.gen = [4 0 0 0 0 1 100 1 50 0; 4 0 0 0 0 1 100 1 2.5 0; 4 0 0 0 0 1 100 0 99 0; 1 0 0 0 0 1 100 1 0 0];
mpc.branch = [
9 1 0 0 0 11 0 0 0 0 1; 2 1 0 0 0 1.250 0 0 0 0 1; 2 3 0 0 0 13 0 0 0 0 0;
3 2 0 0 0 0 0 0 0 0 1; 4 2 0 0 0 3e1 0 0 0 0 1];
mpc.dcline = [1 4 1 0 0 0 0 1 1 -8 8];
"""


def test_a_case_brings_its_limits(tmp_path):
    (nodes := tmp_path / "nodes.csv").write_text("id,label\n1,One\n2,Two\n3,Three\n4,Four\n5,Five\n")
    network = load(LIMITED.encode(), nodes=nodes)
    outputs = dict(zip(network.ids, network.utility.outputs, strict=True))
    assert outputs == {"1": math.inf, "2": 0, "3": 7, "4": 52.5, "5": 0}
    ratings = dict(zip(network.link_ids, network.link_attributes[network.utility.capacity_column], strict=True))
    assert ratings == {"2": "1.25", "4": "inf", "5": "30", "DC line 1": "8"}
    assert load(CASE.encode()).utility.capacity_column == ""


def test_a_negative_load_is_scaled_like_the_others():
    network = load(f"{LIMITED}mpc.bus(:, PD) = mpc.bus(:, PD) / 2;".encode())
    assert network.utility.outputs[1:] == (0, 3.5, 52.5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{LIMITED}mpc.branch(:, RATE_A) = 5;", "changed by code in line 8"),
        (f"{LIMITED}mpc.bus(:, PD) = mpc.bus(:, PD) * pf;", "code scales Pd"),
        (LIMITED.replace("3e1", "90/3"), "'90/3', which is not a number"),
        (LIMITED.replace("3e1", "-30"), "negative"),
    ],
)
def test_a_doubtful_rating_stops_only_flow(text, cause):
    network = load(text.encode())
    assert single_points(network, measure="supply")
    with pytest.raises(WeaklinkError, match=cause):
        single_points(network, measure="flow")
