import pytest

from tests.core.formats.test_maps import MEANINGS
from weaklink.core import LoadError, attack, load

SAMPLE = (MEANINGS / "sndlib.txt").read_text()
TWINS = b"""?SNDlib native format; type: network; version: 1.0
META (
  unit = MBITPERSEC
)
NODES (
  A ( 120.00 340.00 )  # In pixels.
  B ( 300.00 200.00 )
)
LINKS (
  L1 ( A B ) 0.25 0.00 1.00 9.00 ( 40.00 3.00 160.00 7.00 )
  L2 ( B A ) 0.50 0.00 1.00 9.00 ( )
)
DEMANDS ()
ADMISSIBLE_PATHS (
  D1 (
    P_0 ( L1 )
  )
)
"""


def test_the_sample_has_its_places_and_says_that_nothing_is_installed():
    network = load(SAMPLE.encode())
    assert (network.node_count, network.link_ids[-1], network.geographic) == (5, "L4", True)
    assert network.positions[4].tolist() == [8.2, 50.2]
    assert "no capacity installed" in network.assumptions[0].clause


def test_parallel_links_keep_their_capacities():
    network = load(TWINS)
    assert (network.link_ids, network.geographic, network.assumptions) == (("L1", "L2"), False, ())
    assert [cell and float(cell) for cell in network.link_attributes["module_capacity"]] == [160, ""]
    options = {"remove": "links", "measure": "flow", "sources": ["A"], "capacity": "capacity"}
    left = [attack(network, "degree", start=[link], budget=1, **options).supplied[0] for link in ("L1", "L2")]
    assert left[0] > left[1] > 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SAMPLE[: SAMPLE.index("  L3")], "cut off"),
        (SAMPLE.replace("( Elm Ash ) 0.00", "( Elm Ash )"), "Line 16.*not a link"),
        (SAMPLE.replace("8.2 50.2", "8.2"), "Line 9.*not a node"),
        (SAMPLE.replace("type: network", "type: solution"), "holds a solution"),
        (SAMPLE.replace("LINKS", "DEMANDS"), "no links"),
    ],
    ids=["cut off", "link", "node", "solution", "demands"],
)
def test_a_faulty_file_is_refused_with_its_cause(text, cause):
    with pytest.raises(LoadError, match=cause):
        load(text.encode())
