"""SWMM models. The directions expected here are those in which the SWMM engine lets water through."""

import pytest

from weaklink.core import LoadError, load

SEWER = """[OPTIONS]
FLOW_UNITS CMS
[JUNCTIONS]
M1 10 2
[STORAGE]
Well 9 2 0 FUNCTIONAL 0 0 10
[DIVIDERS]
D 9 C1 OVERFLOW
[OUTFALLS]
Free 8 FREE NO
Gated 8 FIXED 9 YES
[CONDUITS]
C1 d m1 50 0.013 0 0
[COORDINATES]
m1 3 4
"""
RULE = "[CONTROLS]\nRULE 1\nIF NODE Well DEPTH > 1\n"


def read(more):
    return load(f"{SEWER}{more}\n".encode())


def test_nodes_are_named_in_any_case():
    network = read("")
    kinds = dict(zip(network.ids, network.attributes["type"], strict=True))
    assert kinds == {"M1": "junction", "Well": "storage", "D": "divider", "Free": "outfall", "Gated": "outfall"}
    assert (network.link_ids, network.positions[0].tolist(), network.utility) == (("C1",), [3, 4], None)
    assert "A sewer has no sources of supply" in " ".join(network.notes)


@pytest.mark.parametrize(
    ("more", "way"),
    [
        ("[CONDUITS]\nX Well Free 50 0.013 0 0", None),
        ("[CONDUITS]\nX Well Free 50 0.013 0 0\n[LOSSES]\nx 0 0 0 YES", ["Well", "Free"]),
        ("[CONDUITS]\nX Well Free 50 0.013 0 0\n[OPTIONS]\nFLOW_ROUTING KINWAVE", ["Well", "Free"]),
        ("[CONDUITS]\nX Gated Well 50 0.013 0 0", ["Well", "Gated"]),
        ("[PUMPS]\nX Well M1 curve ON", ["Well", "M1"]),
        ("[ORIFICES]\nX Well M1 SIDE 0 0.65 NO", None),
        ("[ORIFICES]\nX Well M1 SIDE 0 0.65 YES", ["Well", "M1"]),
        ("[WEIRS]\nX Well M1 TRANSVERSE 0 3.3 NO 0 0 YES", None),
        ("[WEIRS]\nX Well M1 TRANSVERSE 0 3.3 YES", ["Well", "M1"]),
        ("[OUTLETS]\nX Well M1 0 TABULAR/DEPTH curve YES", ["Well", "M1"]),
        ("[OUTLETS]\nX Well M1 0 FUNCTIONAL/HEAD 1 0.5 YES", ["Well", "M1"]),
        ("[OUTLETS]\nX Well M1 0 FUNCTIONAL/HEAD 1 0.5 NO", None),
    ],
)
def test_pumps_and_flap_gates_run_one_way(more, way):
    network = read(more)
    link, links = network.link_ids.index("X"), network.links
    is_one_way = links.one_way is not None and links.one_way[link]
    assert (network.ids_at(links.ends[link]) if is_one_way else None) == way


@pytest.mark.parametrize(
    ("rest", "runs"),
    [
        ("OFF 0 0", False),
        ("OFF 1.5 0.5", True),
        (f"OFF\n{RULE}THEN PUMP x STATUS = ON", True),
        (f"OFF\n{RULE}AND PUMP X STATUS = ON\nTHEN PUMP X SETTING = 0", False),
    ],
)
def test_a_pump_that_nothing_starts_is_left_out(rest, runs):
    assert ("X" in read(f"[PUMPS]\nX Well M1 curve {rest}").link_ids) == runs


def test_a_link_between_gates_that_face_each_other_is_left_out():
    assert read("[CONDUITS]\nX Gated Well 50 0.013 0 0\n[LOSSES]\nX 0 0 0 YES").link_ids == ("C1",)


@pytest.mark.parametrize(("link", "cause"), [("X Well Sea 5", "'Sea' is not a junction"), ("X Well M1", "cut off")])
def test_a_broken_link_is_refused(link, cause):
    with pytest.raises(LoadError, match=cause):
        read(f"[CONDUITS]\n{link}")
