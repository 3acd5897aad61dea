"""Whatever can be saved reopens the same."""

import itertools
import random
import threading
from pathlib import Path

import networkx as nx
import pytest

from tests.failing import SCENARIOS, STATES, Case
from weaklink.core import attack, defend, load, open_results, prove
from weaklink.core.formats.source import Source
from weaklink.core.saved.analysis import Analysis, analysis_bytes, read_analysis
from weaklink.core.strategies import STRATEGIES

MEANINGS = Path(__file__).parents[2] / "files" / "meanings"


def reopened(network, result=None, **others):
    saved = analysis_bytes(Analysis(network, {"run": result} if result else {}, **others))
    return read_analysis(Source("saved", saved))


def told(result):
    """All that a run says."""
    if result is None:
        return None
    cuts = [step.cut and (step.cut.edges, step.cut.candidates, step.cut.lambda2) for step in result.steps]
    return result.summary(), result.table(), result.why, cuts, sorted(result.cuts)


def check_run(result):
    assert told(reopened(result.network, result).results["run"]) == told(result)


def check_verdict(verdict):
    assert reopened(verdict.network, verdicts=(verdict,)).verdicts[0].summary() == verdict.summary()


def check_defence(defence):
    again = reopened(defence.network, defence=defence).defence
    assert again.summary() == defence.summary()
    assert (told(again.before), told(again.after)) == (told(defence.before), told(defence.after))


def random_case(rng, remove, measure):
    case = Case(rng.randrange(10**6), remove, measure, most=9)
    if rng.random() < 0.6:
        case.price(rng.randrange(10**6))
    elif remove == "nodes" and rng.random() < 0.5:
        case.options["cost"] = "degree"
    return case


def cancelling(rng):
    """Options that now and then cancel the work after a few of its pieces."""
    cancel, pieces, last = threading.Event(), itertools.count(), rng.choice([0, 1, 3, 10, 40, None, None, None, None])
    return {"cancel": cancel, "on_progress": lambda _: next(pieces) == last and cancel.set()}


@pytest.mark.parametrize(("remove", "measure"), SCENARIOS)
def test_every_run_reopens_the_same(remove, measure):
    rng = random.Random(f"{remove} {measure}")
    names = [name for name, strategy in STRATEGIES.items() if remove == "nodes" or strategy.for_links]
    for strategy in [*names, *["spectral"] * 8, "optimized"]:
        case = random_case(rng, remove, measure)
        options = {
            "budget": rng.choice([None, 0, 1, 2, 5, *[0.05, 1.5, 8.25] * ("cost" in case.options)]),
            "target": rng.choice([None, None, 0, 0.3, 0.5, 1]),
            "start": rng.sample(case.items, min(rng.choice([0, 0, 1, 3]), len(case.items))),
            "reinsert": rng.random() < 0.25,
            "seed": rng.randrange(100),
        }
        if strategy == "optimized":
            options["goal"] = rng.choice(["curve", "fewest", *["smallest"] * (options["budget"] is not None)])
        check_run(attack(case.network, strategy, **case.options, **options, **cancelling(rng)))


@pytest.mark.parametrize(("remove", "measure"), SCENARIOS)
def test_every_verdict_reopens_the_same(remove, measure):
    rng = random.Random(f"{remove} {measure}")
    for _ in range(3):
        case = random_case(rng, remove, measure)
        check_verdict(prove(case.network, rng.choice([0, 0.2, 0.5, 0.5, 1]), **case.options, **cancelling(rng)))


@pytest.mark.parametrize(("remove", "measure"), SCENARIOS)
def test_every_defence_reopens_the_same(remove, measure):
    rng = random.Random(f"{remove} {measure}")
    by = rng.choice(["links", "nodes" if remove == "nodes" else "protected-links"])
    case = random_case(rng, remove, measure)
    check_defence(defend(case.network, by, budget=rng.choice([0, 1, 2]), **case.options, **cancelling(rng)))


def test_what_is_protected_may_be_named_twice():
    check_verdict(prove("barbell:clique=4,path=2", protected=["1", "1"]))


def test_what_the_file_says_is_off_may_be_named():
    network = load(STATES / "status.inp")
    options = {"remove": "links", "measure": "supply", "protected": [network.left_out.links[0][0]]}
    check_run(attack(network, **options))
    verdict = prove(network, **options)
    assert reopened(network, verdicts=(verdict,)).verdicts[0].sentence == verdict.sentence


def test_unusual_arguments_that_work_are_saved_too():
    path = nx.path_graph(5)
    check_defence(defend(path, "nodes", budget=2**40))
    path.name = "half \ud800"
    result = attack(path, reinsert=None, seed=2**70)
    assert reopened(result.network, result).results["run"].table() == result.table()


def test_a_step_that_the_budget_does_not_pay_for_keeps_no_cut():
    result = attack("karate", cost="degree", budget=20)
    assert (result.stopped, sorted(result.cuts)) == ("budget", list(range(len(result.removed))))
    check_run(result)


def test_an_analysis_that_was_saved_with_such_a_cut_opens_whole():
    saved = open_results(MEANINGS / "karate-cost.weaklink")["spectral"]
    fresh = attack("karate", cost="degree", budget=20)
    assert (saved.table(), sorted(saved.cuts)) == (fresh.table(), sorted(fresh.cuts))
