"""What an EPANET model says is closed or one-way, against the EPANET engine."""

from pathlib import Path

import networkx as nx
import pytest
from wntr.epanet.toolkit import ENepanet
from wntr.epanet.util import EN

from weaklink.core import LoadError, load, single_points

STATES = Path(__file__).parents[2] / "files" / "states"
MODEL = """[JUNCTIONS]
near 0 0
far 0 5
[RESERVOIRS]
R 60
[PIPES]
main R near 100 300 120
{link}
[CURVES]
curve 10 20
[PATTERNS]
never 0 0
sometimes 0 0
sometimes 1 0
{more}
[OPTIONS]
Units LPS
Demand Model PDA
Required Pressure 5
[TIMES]
Duration 6
[END]
"""
LINKS = {
    "pipe": "[PIPES]\n12 {} 100 300 120",
    "closed pipe": "[PIPES]\n12 {} 100 300 120 0 Closed",
    "closed pipe without a loss": "[PIPES]\n12 {} 100 300 120 closed",
    "check valve": "[PIPES]\n12 {} 100 300 120 0 CV",
    "pump": "[PUMPS]\n12 {} HEAD curve",
    "pump at speed 0": "[PUMPS]\n12 {} HEAD curve SPEED 0",
    "pump that never runs": "[PUMPS]\n12 {} HEAD curve PATTERN never",
    "pump that sometimes runs": "[PUMPS]\n12 {} HEAD curve PATTERN sometimes",
    "PRV": "[VALVES]\n12 {} 300 PRV 30",
    "PSV": "[VALVES]\n12 {} 300 PSV 30",
    "TCV": "[VALVES]\n12 {} 300 TCV 0",
    "FCV": "[VALVES]\n12 {} 300 FCV 50",
    "FCV at 0": "[VALVES]\n12 {} 300 FCV 0",
}
CLOSED = "[STATUS]\n12 Closed\n"
RULE = "[RULES]\nRULE 1\nIF SYSTEM TIME > 2\n"
SETTINGS = [
    "",
    CLOSED,
    "[STATUS]\n12 open",
    "[STATUS]\n12 0",
    "[STATUS]\n12 1.5",
    "[STATUS]\n9 100 Closed",
    "[STATUS]\n1 11 Closed",
    "[STATUS]\n0 2 Closed",
    f"{CLOSED}12 Open",
    f"{CLOSED}[CONTROLS]\nLINK 12 OPEN AT TIME 2",
    f"{CLOSED}[CONTROLS]\nLINK 12 1.5 AT TIME 2",
    f"{CLOSED}[CONTROLS]\nLINK 12 CLOSED AT TIME 2",
    "[CONTROLS]\nLINK 12 CLOSED AT TIME 0:00",
    "[CONTROLS]\nLINK 12 CLOSED AT TIME 4",
    f"{CLOSED}{RULE}THEN LINK 12 STATUS IS OPEN",
    f"{CLOSED}{RULE}THEN LINK 12 SETTING IS 1.5",
    f"{CLOSED}{RULE}THEN LINK 12 STATUS IS ACTIVE",
    f"{CLOSED}{RULE}THEN LINK main STATUS IS OPEN\nELSE LINK main STATUS IS OPEN\nAND LINK 12 STATUS IS OPEN",
    f"{CLOSED}{RULE}AND LINK 12 STATUS IS OPEN\nTHEN LINK main STATUS IS OPEN",
]


def model(link, more="", ends="near far"):
    return MODEL.format(link=LINKS.get(link, link).format(ends), more=more)


def supplied(network):
    graph = nx.empty_graph(network.ids, nx.DiGraph)
    one_way = network.links.one_way
    for link, (first, second) in enumerate(map(network.ids_at, network.links.ends)):
        graph.add_edge(first, second)
        if one_way is None or not one_way[link]:
            graph.add_edge(second, first)
    return {node for source in network.ids_at(network.utility.sources) for node in nx.descendants(graph, source)}


def engine_ever_delivers(text, folder):
    (folder / "model.inp").write_text(text)
    engine = ENepanet()
    engine.ENopen(*(str(folder / f"model.{ending}") for ending in ("inp", "rpt", "bin")))
    engine.ENopenH()
    engine.ENinitH(0)
    delivered, step = [], 1
    while step:
        engine.ENrunH()
        delivered.append(engine.ENgetnodevalue(engine.ENgetnodeindex("far"), EN.DEMAND))
        step = engine.ENnextH()
    engine.ENcloseH()
    engine.ENclose()
    return max(delivered) > 0.5


@pytest.mark.parametrize("ends", ["near far", "far near"])
@pytest.mark.parametrize("link", LINKS)
def test_a_junction_has_supply_if_the_engine_ever_delivers_to_it(link, ends, tmp_path):
    texts = {more: model(link, more, ends) for more in (SETTINGS if link != "check valve" else ["", SETTINGS[5]])}
    if link == "PRV":  # It would be open, and leave no pressure.
        del texts["[STATUS]\n12 0"]
    ours = {more: "far" in supplied(load(text.encode())) for more, text in texts.items()}
    assert ours == {more: engine_ever_delivers(text, tmp_path) for more, text in texts.items()}


@pytest.mark.parametrize(
    ("link", "more"),
    [
        ("pipe", f"{CLOSED}[CONTROLS]\nLINK 12 OPEN AT TIME 2 DISABLED"),
        ("pipe", f"{CLOSED}{RULE}THEN LINK 12 STATUS IS OPEN\nPRIORITY 1\nDISABLED"),
        ("[VALVES]\n12 {} 300 PCV 0", ""),
        ("[PIPES]\n12 {} 100 300 120 0\xa0Closed", ""),
    ],
)
def test_what_only_newer_engines_read_is_closed_too(link, more):
    assert load(model(link, more).encode()).link_ids == ("main",)
    assert load(model(link, more).encode(), keep_off=True).link_ids == ("main", "12")


def test_a_closed_pipe_is_no_spare():
    def losses(**choices):
        points = single_points(load(STATES / "status.inp", **choices), remove="links", measure="supply")
        return {point.id: point.lost for point in points}

    assert losses() == pytest.approx({"1": 51, "2": 50, "3": 30})
    assert losses(keep_off=True) == {}


def test_a_tank_behind_a_check_valve_is_no_spare():
    for directed, ids in ((None, ["P1"]), (False, [])):
        network = load(STATES / "check_valve.inp", directed=directed)
        assert [point.id for point in single_points(network, remove="links", measure="supply")] == ids


@pytest.mark.parametrize(("levels", "said"), [("5 0 9", "tanks never empty"), ("2 2 9", "tanks hold water")])
def test_what_is_assumed_of_tanks(levels, said):
    network = load(model("pipe", f"[TANKS]\nT 50 {levels} 20\n[PIPES]\nriser T far 10 300 120").encode())
    assert [assumption.clause[: len(said)] for assumption in network.assumptions] == [said]


def test_a_tank_without_room_is_no_source(tmp_path):
    text = model("closed pipe", "[TANKS]\nT 50 5 5 5 20\n[PIPES]\nriser T far 10 300 120")
    assert not engine_ever_delivers(text, tmp_path)
    assert "far" not in supplied(load(text.encode()))


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ("[EMITTERS]\nfar 2\nnear 0", "Emitters at 1 junction are not demand"),
        ("[LEAKAGE]\n12 1 0.5", "Leaks at 1 pipe are not demand"),
        ("[CONTROLS]\nLINK 12 CLOSED AT TIME 4", "Kept 1 link that controls, rules or patterns open and close"),
        ("[CONTROLS]\nLINK 13 CLOSED AT TIME 4", "links that are not in the file, such as '13'"),
    ],
)
def test_what_is_not_followed_is_named(more, said):
    assert said in " ".join(load(model("pipe", more).encode()).notes)


@pytest.mark.parametrize(
    ("more", "cause"),
    [("[STATUS]\n12 Shut", "'Shut' is not OPEN, CLOSED"), ("[STATUS]\nMAIN Closed", "'MAIN' is closed, and is not")],
)
def test_a_status_that_cannot_be_followed_is_refused(more, cause):
    with pytest.raises(LoadError, match=cause):
        load(model("pipe", more).encode())


def test_units_and_odd_spaces():
    assert load(STATES / "units_si.inp").utility.unit == "LPS"
    network = load(STATES / "nbsp_id.inp")
    assert (network.ids, network.utility.demand) == (("J\xa01", "R1"), (100, 0))
    pasted = load(model("pipe").replace(" ", "\xa0").encode())
    assert (pasted.ids, pasted.link_ids) == (("near", "far", "R"), ("main", "12"))
