"""What a file turns off can still be named, and certificates say which reading they belong to."""

import re
from pathlib import Path

import pytest

from weaklink.core import LoadError, attack, load, prove, verify

STATES = Path(__file__).parents[2] / "files" / "states"


@pytest.mark.parametrize("remove", ["nodes", "links"])
def test_a_certificate_needs_the_reading_that_it_was_made_with(tmp_path, remove):
    whole = load(STATES / "status.inp", keep_off=True)
    verdict = prove(whole, remove=remove, certificate=tmp_path / "proof")
    with pytest.raises(LoadError, match="--keep-off"):
        verify(STATES / "status.inp", tmp_path / "proof")
    assert 1 <= verify(whole, tmp_path / "proof").at_least <= verdict.at_least


@pytest.mark.parametrize("remove", ["nodes", "links"])
def test_a_certificate_from_before_dc_lines_were_read_still_holds(tmp_path, remove):
    without = load(re.sub(rb"(?s)mpc\.dcline.*", b"", (STATES / "dcline.m").read_bytes()))
    assert without.link_count == load(STATES / "dcline.m").link_count - 1
    prove(without, 0.25, remove=remove, certificate=tmp_path / "proof")
    assert verify(STATES / "dcline.m", tmp_path / "proof") == verify(without, tmp_path / "proof") == (2, 1, [])


@pytest.mark.parametrize("role", ["protected", "start"])
@pytest.mark.parametrize(
    ("file", "remove", "name"),
    [("status.inp", "links", "4"), ("status.inp", "links", "R--C"), ("type4.m", "nodes", "3")],
)
def test_naming_what_is_left_out_changes_nothing(file, remove, name, role):
    named = attack(STATES / file, "degree", remove=remove, **{role: [name]})
    assert named.removed == attack(STATES / file, "degree", remove=remove).removed
    assert f"Naming '{name}' changes nothing" in " ".join(named.notes)


def test_a_source_that_is_left_out_supplies_nothing():
    named, plain = (
        attack(STATES / "type4.m", "degree", measure="supply", sources=each) for each in (["1", "3"], ["1"])
    )
    assert named.removed == plain.removed
    assert named.curve.left.tolist() == plain.curve.left.tolist()
