"""The sentences are read back as claims, and each claim is checked by brute force."""

import re

import pytest

from tests.failing import STATES, Case
from weaklink.core import attack, defend, load, prove, single_points

SUPPLY = {"remove": "links", "measure": "supply", "sources": ["S"]}


def percents(sentence):
    return [float(figure) for figure in re.findall(r"([\d.]+)%", sentence)]


def dark(case, failures):
    """The most that so many failures leave without supply, in percent, to the two digits of a sentence."""
    return pytest.approx(100 - 100 * case.least_left(failures) / case.whole, rel=0.05, abs=1e-9)


@pytest.mark.parametrize("remove", ["nodes", "links"])
@pytest.mark.parametrize("seed", range(24))
def test_attack_verdict_and_single_points_share_one_baseline(seed, remove):
    case, budget = Case(seed, remove, "supply", most=8), 1 + seed % 3
    stranded = case.left([]) < case.whole
    from_the_start = [dark(case, 0)] if stranded else []

    worst = attack(case.network, "optimized", goal="smallest", budget=budget, **case.options)
    if worst.removed and "over 99.9" not in worst.guarantee:
        assert ("without supply" in worst.guarantee) == stranded
        if "the fewest" not in worst.guarantee:
            assert percents(worst.guarantee) == [dark(case, len(worst.removed)), *from_the_start]

    points = single_points(case.network, **case.options)
    if points:
        alone = pytest.approx(100 * (case.left([]) - case.least_left(1)) / case.whole, rel=0.05)
        assert percents(points.sentence) == ([alone, dark(case, 1), *from_the_start] if stranded else [alone])
    else:
        assert (case.least_left(1), percents(points.sentence)) == (case.left([]), from_the_start)

    sentence = prove(case.network, 0.25, **case.options).sentence
    if claim := re.match(r"(\d+) (?:link )?failures? can (cut off|leave) 75% of the demand", sentence):
        before = case.whole if claim[2] == "leave" else case.left([])
        lost = [before - case.least_left(int(claim[1]) - fewer) for fewer in (1, 0)]
        assert lost[0] < 0.75 * case.whole <= lost[1]
        assert percents(sentence)[1:] == from_the_start
    else:
        assert case.fewest(0.25) in (0, None)


@pytest.mark.parametrize("remove", ["nodes", "links"])
@pytest.mark.parametrize("seed", range(8))
def test_a_defence_says_what_brute_force_finds_and_never_harms(seed, remove):
    case = Case(seed, remove, "supply", most=7)
    defence = defend(case.network, "links", budget=1, **case.options)
    counts = [1, len(defence.worst)] if case.left([]) == case.whole else [0, 1, len(defence.worst)]
    before = [dark(case, count) for count in counts]
    for ends in defence.links:
        case.add_link(*ends)
    if defence.links:
        said = re.findall(r"([\d.]+)%(?: of the demand)? (?:instead of ([\d.]+)%|as before)", defence.sentence)
        assert [float(now) for now, _ in said] == [dark(case, count) for count in counts]
        assert [float(was or now) for now, was in said] == before
    assert all(row["after"] <= row["before"] for row in defence.worst)


def test_stranded_demand_is_named_in_each_claim():
    network, options = load(STATES / "stranded.csv", nodes=STATES / "stranded_nodes.csv"), SUPPLY | {"demand": "d"}
    assert prove(network, **options).sentence == (
        "1 link failure can leave half of the demand without supply (40% has none from the start)."
    )
    assert attack(network, "optimized", goal="smallest", budget=1, **options).guarantee == (
        "Proven the worst: this leaves 50% of the demand without supply (40% has none from the start), "
        "and no single link failure leaves more."
    )


@pytest.mark.parametrize("budget", [1, 2, 3])
def test_a_defence_brings_supply_to_what_has_none(budget):
    defence = defend(STATES / "defend_stranded.csv", budget=budget, **SUPPLY)
    assert "the demand without supply is 0% instead of 50% when nothing fails" in defence.sentence
    assert len(set(defence.links)) == budget


def chain(*costs):
    rows = [f"n{place},n{place + 1},{cost}" for place, cost in enumerate(costs)]
    return load("\n".join(["source,target,cost", *rows]).encode())


def test_no_attack_is_cheaper_than_a_stated_bound():
    by_cost = {"remove": "links", "cost": "cost"}
    verdict = prove(chain(250_000, 123_456.6, 250_000), **by_cost)
    assert (verdict.sentence.partition(" to ")[0], verdict.figure) == ("It costs 123,456.6", "123,456.6, proven")
    defence = defend(chain(999_999.5, 1, 1_000_000), "protected-links", budget=1, **by_cost)
    assert "under 1,999,999.5 leaves" in defence.guarantee


def test_costs_with_too_many_digits_are_rounded_down_and_say_so():
    verdict = prove(chain(10**9, 1.2345678, 10**9), remove="links", cost="cost")
    assert verdict.at_least == 1.234
    assert "each cost is rounded down to a multiple of 0.001" in verdict.assumptions
    assert any("too many digits" in note for note in verdict.model.notes)


def test_a_proven_worst_loss_is_never_understated():
    network = load(b"from,to\nS,a\nS,b\nS,c\n")
    worst = attack(network, "optimized", goal="smallest", budget=1, protected=["S"], measure="supply", sources=["S"])
    assert percents(worst.guarantee) == [25]
    sentence = single_points(load(b"from,to\nS,a\nS,b\n"), **SUPPLY).sentence
    assert percents(sentence) == [33.4]
