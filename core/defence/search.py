"""Searching for a plan by playing both sides.

Every attack that is found goes into a pool. A plan is worth the area of the strongest attack on it, where the pool's
attacks are mended and improved first, so that no plan gains from an attacker who fails to adapt.
"""

from collections.abc import Generator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..failures.model import Model
from ..graphs.curve import largest_size
from ..kernels.arrays import Ints, node_array
from ..kernels.pausing import run_out
from ..kernels.threads import on_all_cores
from ..strategies.optimized import costs, operators
from ..strategies.optimized.effort import Effort, Search
from ..strategies.optimized.problem import Problem
from ..strategies.optimized.tree import RemovalTree
from .plans import EXCHANGE_TWO_CHANCE, Defender, Plan

_POOL_SIZE = 24
_CANDIDATES = 8
_TIMES_DEFAULT_WORK = 8


class Appraisal(NamedTuple):
    """A plan, with the area of the strongest attack on it as its `value`. `attacks` are the strongest first."""

    value: int
    plan: Plan
    attacks: list[RemovalTree]
    work: float


class PlanSearch:
    def __init__(
        self, model: Model, defender: Defender, budget: int, limit: int, seed: int, first_attack: Ints
    ) -> None:
        self._defender, self._budget, self._limit = defender, budget, limit
        self._rng = np.random.default_rng(seed)
        self._allowance, self._spent = _TIMES_DEFAULT_WORK * costs.default_work(model.graph), 0.0
        self.pool = [first_attack]
        self.plan: Plan = ()

    def run(self) -> Generator[float, None, None]:
        """Yields the share that is done. `plan` is the best so far."""
        current = undefended = yield from self._examine(())
        while len(current.plan) < self._budget and (grown := (yield from self._grow(current))):
            current, self.plan = grown, grown.plan
        if not current.plan:
            return
        finalists = [current]
        for plan in self._defender.whole_plans(self._budget, undefended.attacks[0], self._rng):
            finalists.append((yield from self._examine(plan)))
        current = max(finalists, key=lambda each: each.value)
        while self._spent < self._allowance:
            self.plan = current.plan
            trial = yield from self._exchange(current)
            # Both face the pool as it is now, or the newer plan would be the only one to meet the newer attacks.
            if trial.value > current.value and len(trial.plan) == len(current.plan):
                current = max(trial, (yield from self._examine(current.plan)), key=lambda each: each.value)
                finalists.append(current)
        best_known = sorted({frozenset(each.plan): each for each in finalists}.values(), key=lambda each: -each.value)
        last_round = []
        for plan in dict.fromkeys([current.plan, *(each.plan for each in best_known[:3])]):
            last_round.append((yield from self._examine(plan)))
        self.plan = max(last_round, key=lambda each: each.value).plan

    def _exchange(self, current: Appraisal) -> Generator[float, None, Appraisal]:
        """The plan with one or two additions replaced."""
        dropped = self._rng.permutation(len(current.plan))[: 2 if self._rng.random() < EXCHANGE_TWO_CHANCE else 1]
        fewer = tuple(addition for place, addition in enumerate(current.plan) if place not in dropped)
        (trial,) = yield from self._judge([fewer], current.attacks[:3])
        for _ in dropped:
            is_last = len(trial.plan) + 1 == len(current.plan)
            trial = (yield from self._grow(trial, beat=current.value if is_last else None)) or trial
        return trial

    def _grow(self, base: Appraisal, beat: int | None = None) -> Generator[float, None, Appraisal | None]:
        """The plan with one more addition. It is examined closely only if it may be worth more than `beat`."""
        if not len(base.attacks[0].nodes):
            return None
        additions = self._defender.propose(base.plan, base.attacks[:6], _CANDIDATES, self._rng)
        if not additions:
            return None
        appraisals = yield from self._judge([(*base.plan, addition) for addition in additions], base.attacks[:3])
        best = max(appraisals, key=lambda each: each.value)
        if beat is not None and best.value <= beat:
            return best
        return (yield from self._examine(best.plan, best.attacks[0]))

    def _examine(self, plan: Plan, *known: RemovalTree) -> Generator[float, None, Appraisal]:
        """Attack with the whole pool, and afresh."""
        orders = [*(tree.nodes for tree in known), *self.pool]
        mended = on_all_cores(
            partial(self._attack, plan, False),
            [([order], seed) for order, seed in zip(orders, self._seeds(len(orders)), strict=True)],
        )
        mended.sort(key=lambda each: each.value)
        yield self._spend(mended)
        starts = [([mended[place % len(mended)].attacks[0].nodes], seed) for place, seed in enumerate(self._seeds(4))]
        fresh = on_all_cores(partial(self._attack, plan, True), starts)
        yield self._spend(fresh)
        appraisals = sorted(fresh + mended, key=lambda each: each.value)
        distinct = list({each.value: each.attacks[0] for each in appraisals}.values())
        newest = [
            tree.nodes
            for tree in distinct[:2]
            if not any(set(tree.nodes[:20]) == set(order[:20]) for order in self.pool)
        ]
        self.pool = [*newest, *self.pool][:_POOL_SIZE]
        return appraisals[0]._replace(attacks=distinct)

    def _judge(self, plans: list[Plan], attacks: list[RemovalTree]) -> Generator[float, None, list[Appraisal]]:
        orders = [tree.nodes for tree in attacks]
        appraisals = on_all_cores(
            lambda job: self._attack(job[0], False, (orders, job[1])), zip(plans, self._seeds(len(plans)), strict=True)
        )
        yield self._spend(appraisals)
        return appraisals

    def _seeds(self, count: int) -> list[int]:
        return list(self._rng.integers(2**32, size=count).tolist())

    def _spend(self, appraisals: list[Appraisal]) -> float:
        self._spent += sum(each.work for each in appraisals)
        return min(self._spent / self._allowance, 1.0)

    def _attack(self, plan: Plan, fresh: bool, start: tuple[list[Ints], int]) -> Appraisal:
        model, protected = self._defender.apply(plan)
        graph, floor = model.graph, largest_size(model.graph, protected, model.real)
        effort = Effort(self._allowance / 100, None)
        problem = Problem(
            graph, model.real, protected, max(self._limit, floor), False, np.random.default_rng(start[1]), effort,
            given_prices=model.costs.prices if model.costs.given else None,
        )  # fmt: skip

        def finish(search: Search) -> RemovalTree:
            return problem.tree(run_out(search, effort.spend))

        trees = []
        for order in start[0]:
            whole = problem.finished_greedily(self._defender.mend(plan, order))
            trees.append(finish(operators.settle(problem, whole, sweeps=60)))
        further = [operators.redissect, operators.recut, operators.melt, operators.recut] if fresh else []
        for operator in further:
            best = min(trees, key=problem.cost)
            if len(best.nodes) and effort.used < 1:
                trees.append(finish(operator(problem, best.nodes)))
        trees.sort(key=problem.cost)
        plateau = 0
        if floor > self._limit:  # Protected nodes keep the target out of reach, so the curve stays there to the end.
            plateau = floor * int(problem.prices[model.first_item :].sum() - trees[0].price[1:].sum())
        return Appraisal(trees[0].cost + plateau, plan, trees, effort.spent + 2 * costs.judging(graph))

    def attacks_on(self, plan: Plan) -> list[Ints]:
        return [node_array(self._defender.mend(plan, order)) for order in self.pool]
