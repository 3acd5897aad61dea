"""Searching for a plan by its worst cases, by playing both sides.

A plan costs the demand that the worst 0, 1, 2, … k failures leave without supply, each divided by its number of
failures. Known attacks predict what each addition would leave. The most promising are attacked afresh, and those
attacks become known too. With costs, the attacker has 0, 1, 2, … k times a usual cost to spend.
"""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ..failures.model import Model, worst_first
from ..kernels.arrays import Floats, Ints, Mask, node_array
from ..kernels.pausing import run_out
from ..kernels.threads import on_all_cores
from ..measures.frontier.levels import Levels
from ..measures.frontier.search import FrontierSolver
from ..strategies.optimized import costs
from .plans import EXCHANGE_TWO_CHANCE, Defender, Plan

_TIMES_DEFAULT_WORK = 5
_FOR_ONE_ATTACK = 1 / 60  # Of that. A network that can be eliminated needs far less.
_TRIED, _ROUNDS = 4, 2  # Additions that are attacked at once, and times that the prediction is made again from that.
_SINGLES, _POOL_SIZE = 30, 60  # Known attacks: the worst single failures under a plan, and the latest larger ones.
_PATIENCE = 4  # It ends after this many exchanges for each addition without a gain.
_LEAST_GAIN = 1e-3  # Of the mean prediction. It ranks the additions that leave the worst case as it is.
_WITHOUT_FAILURE = 3  # The weight of what is dark all the time. It is more than that of one to ten failures together.


class _Judged(NamedTuple):
    cost: float
    plan: Plan
    worst: list[Ints]
    work: int


class Horizon(NamedTuple):
    """The attacker has up to `steps` times `step` to spend. Without costs, a step is one failure."""

    steps: int
    step: float = 1

    def funds(self, model: Model) -> list[int]:
        return [model.costs.funds(count * self.step) for count in range(self.steps + 1)]

    def steps_for(self, model: Model, order: Ints) -> int:
        return math.ceil(model.costs.of(order) / model.costs.funds(self.step))


class WorstCases(NamedTuple):
    """For 0, 1, 2, … steps: the greatest loss found, its failures, and a proven bound."""

    found: Ints
    sets: list[Ints]
    most: Ints


def _solver_of(model: Model) -> FrontierSolver:
    assert model.frontier_solver, "worst cases need a frontier"
    return model.frontier_solver


def usual_cost(model: Model, spared: Mask) -> float:
    """The median, rounded up to two digits."""
    if not model.costs.given or spared.all():
        return 1
    median = float(np.median(model.costs.units[~spared])) / model.costs.scale
    digit = 10.0 ** (math.floor(math.log10(median)) - 1)
    return float(f"{math.ceil(median / digit - 1e-9) * digit:.2g}")


def worst_cases(
    model: Model, spared: Mask, horizon: Horizon, known: list[Ints], work: float, seed: int
) -> Generator[int, None, WorstCases]:
    """The worst failures up to the horizon, as well as this work finds them. Yields its work."""
    funds, spent = horizon.funds(model), 0
    levels = Levels.of(model.costs, spared, funds[-1])
    frontier = _solver_of(model).frontier(spared, levels, model.floor(spared), seed)
    for order in known:
        yield frontier.offer(order[~spared[order]])
    for step in frontier.search(work):
        yield step
        spent += step
        if spent > work:
            break
    bounding = [min(each // levels.grain, frontier.budget) for each in funds]  # It ends early only where all is lost.
    affordable = [
        level - 1 if model.costs.of(frontier.worst(level)) > each else level
        for level, each in zip(bounding, funds, strict=True)
    ]
    sets = [frontier.worst(level) if level >= 0 else node_array() for level in affordable]
    return WorstCases(np.append(frontier.found, 0)[affordable], sets, frontier.most[bounding])


def worst_cases_to_show(
    model: Model, spared: Mask, horizon: Horizon, known: list[Ints], work: float, seed: int
) -> Generator[int, None, WorstCases]:
    """Where costs are rounded into levels, a small amount gets finer ones from a search of its own."""
    if Levels.of(model.costs, spared, horizon.funds(model)[-1]).is_exact:
        return (yield from worst_cases(model, spared, horizon, known, work, seed))
    found, sets, most = [0], [node_array()], [0]
    for count in range(1, horizon.steps + 1):
        alone = Horizon(1, count * horizon.step)
        cases = yield from worst_cases(model, spared, alone, [*known, sets[-1]], work / horizon.steps, seed)
        is_worse = cases.found[1] > found[-1]
        found.append(cases.found[1] if is_worse else found[-1])
        sets.append(cases.sets[1] if is_worse else sets[-1])
        most.append(cases.most[1])
    return WorstCases(np.array(found), sets, np.minimum.accumulate(most[::-1])[::-1])


class WorstCasePlanSearch:
    def __init__(self, model: Model, defender: Defender, budget: int, horizon: Horizon, seed: int) -> None:
        self._size, self._defender, self._budget, self._horizon = model.graph.size, defender, budget, horizon
        self._rng = np.random.default_rng(seed)
        self._by_failures = np.append(_WITHOUT_FAILURE, 1 / np.arange(1, horizon.steps + 1))
        self._allowance, self._spent = _TIMES_DEFAULT_WORK * costs.default_work(model.graph), 0.0
        self.pool: list[Ints] = []
        self.plan: Plan = ()

    def run(self) -> Generator[float, None, None]:
        """Yields the share that is done. `plan` is the best so far."""
        (current,) = yield from self._judge([()])
        while len(current.plan) < self._budget and (grown := (yield from self._grow(current))):
            current, self.plan = grown, grown.plan
        idle = 0
        while self._spent < self._allowance and idle < _PATIENCE * len(current.plan):
            kept = self._rng.permutation(len(current.plan))[2 if self._rng.random() < EXCHANGE_TWO_CHANCE else 1 :]
            (trial,) = yield from self._judge([tuple(current.plan[place] for place in sorted(kept))])
            while len(trial.plan) < len(current.plan) and (grown := (yield from self._grow(trial))):
                trial = grown
            idle += 1
            if trial.cost < current.cost:
                current, self.plan, idle = trial, trial.plan, 0

    def attacks_on(self, plan: Plan) -> list[Ints]:
        return [self._defender.mend(plan, order) for order in self.pool[: 2 * self._horizon.steps]]

    def _grow(self, base: _Judged) -> Generator[float, None, _Judged | None]:
        tried: dict[Plan, _Judged] = {}
        for _ in range(_ROUNDS if base.cost else 0):
            plans = [(*base.plan, tuple(addition)) for addition in self._promising(base).tolist()]
            judged = yield from self._judge([plan for plan in plans if plan not in tried][:_TRIED])
            tried |= {each.plan: each for each in judged}
        return min(tried.values(), key=lambda each: each.cost, default=None)

    def _promising(self, base: _Judged) -> Ints:
        """Additions, those that leave the known attacks least first."""
        model, spared = self._defender.apply(base.plan)
        singles = worst_first(model.impact.single_failures(), spared)[:_SINGLES, None]
        attacks = [*base.worst, *singles, *(order[~spared[order]] for order in self.pool)]
        of_concern = model.kept(node_array()) | (model.measure.node_weights > 0)
        dark: list[Ints] = [np.flatnonzero(of_concern & ~model.kept(order)) for order in base.worst]
        additions = self._defender.candidates(base.plan, node_array(np.concatenate(base.worst)), dark, self._rng)
        losses = np.zeros((len(attacks), self._horizon.steps + 2, len(additions)))
        for row, order in zip(losses, attacks, strict=True):
            steps = self._horizon.steps_for(model, order)
            row[steps:], row[steps + 1 :] = _losses_with(model, order, additions)
        self._spent += len(attacks) * costs.growing_trees(model.graph)
        worth = losses.max(axis=0) + _LEAST_GAIN * losses.mean(axis=0)
        predicted = self._by_failures @ worth[:-1]
        return additions[np.argsort(predicted, kind="stable")[: _TRIED * _ROUNDS]]

    def _judge(self, plans: list[Plan]) -> Generator[float, None, list[_Judged]]:
        seeds = self._rng.integers(2**32, size=len(plans)).tolist()
        judged = on_all_cores(lambda job: self._attack(*job), zip(plans, seeds, strict=True))
        self._spent += sum(each.work for each in judged)
        newest = [np.sort(order[order < self._size]) for each in judged for order in each.worst]
        self.pool = list({order.tobytes(): order for order in [*newest, *self.pool]}.values())[:_POOL_SIZE]
        yield min(self._spent / self._allowance, 1.0)
        return judged

    def _attack(self, plan: Plan, seed: int) -> _Judged:
        (model, spared), steps = self._defender.apply(plan), list[int]()
        search = worst_cases(model, spared, self._horizon, self.pool[:12], _FOR_ONE_ATTACK * self._allowance, seed)
        cases = run_out(search, steps.append)
        return _Judged(float(self._by_failures @ (model.measure.stranded + cases.found)), plan, cases.sets, sum(steps))


def _losses_with(model: Model, order: Ints, additions: Ints) -> tuple[Floats, Floats]:
    """What an attack leaves dark under each addition: as it is, and with one more failure to get round that."""
    loss = np.full(len(additions), float(model.whole - model.trace(order).left[-1]))
    if additions.shape[1] == 1:
        return np.where(np.isin(additions[:, 0], order), float(model.measure.stranded), loss), loss
    return loss - _solver_of(model).relief(model.graph.all_but(order), additions), loss
