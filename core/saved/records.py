"""Runs and defences as plain, validated data: the parts of a saved analysis, which a browser also sends back."""

from dataclasses import replace
from typing import Annotated, Any

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, field_validator

from ..defence.result import PROTECTING, Defence, Kind, Losses, as_additions
from ..errors import WeaklinkError
from ..failures.columns import find_strengths
from ..failures.model import Model
from ..failures.scenario import Scenario
from ..graphs.network import Network
from ..kernels.arrays import Ints, frozen, node_array
from ..runs.result import Result, Stop
from ..runs.settings import Settings
from ..runs.verdict import Verdict
from ..spectral.cut import Cut, Decider
from ..strategies import strategy_named

Count = Annotated[int, Field(ge=0, le=2**31 - 1)]
Amount = Count | Annotated[float, Field(ge=0)]  # A number of removals, or their cost.
Weight = Annotated[int, Field(ge=0, le=2**53)]


def distinct_nodes(network: Network, nodes: list[int]) -> Ints:
    if max(nodes, default=0) >= network.node_count or len(set(nodes)) < len(nodes):
        raise WeaklinkError("A node is named twice, or is not in this network.")
    return node_array(nodes)


def distinct_items(model: Model, items: list[int]) -> Ints:
    """The same for whatever fails."""
    if not all(model.first_item <= item < model.graph.size for item in items) or len(set(items)) < len(items):
        raise WeaklinkError(f"A {model.noun} is named twice, or is not in this network.")
    return node_array(items)


class Record(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)


class CutRecord(Record):
    lambda2: float
    edge_count: Count
    candidate_count: Count
    tied: Count
    edges: list[tuple[Count, Count]]
    candidates: list[Count]
    scores: list[Count]
    decided_by: Decider


class RunRecord(Record):
    settings: Settings
    order: list[Count]
    cuts: dict[Count, CutRecord] = {}
    stopped: Stop
    notes: list[str] = []
    seconds: float = 0
    floors: list[Weight] | None = None
    grain: Annotated[int, Field(ge=1, le=2**53)] = 1

    @field_validator("settings", mode="before")
    @classmethod
    def _with_plain_switch(cls, settings: Any) -> Any:
        """`attack` takes anything true or false as `reinsert`, such as None."""
        if isinstance(settings, Settings):
            return replace(settings, reinsert=bool(settings.reinsert))
        if isinstance(settings, dict):
            return {**settings, "reinsert": bool(settings.get("reinsert"))}
        return settings

    @staticmethod
    def of(result: Result) -> "RunRecord":
        def plain(cut: Cut) -> dict[str, Any]:
            return {
                name: value.tolist() if isinstance(value, np.ndarray) else value for name, value in vars(cut).items()
            }

        return RunRecord(
            settings=result.settings,
            order=result.order.tolist(),
            cuts={index: CutRecord(**plain(cut)) for index, cut in result.cuts.items()},
            stopped=result.stopped,
            notes=list(result.notes),
            seconds=result.seconds,
            floors=None if result.floors is None else result.floors.tolist(),
            grain=result.grain,
        )

    def result(self, network: Network) -> Result:
        """The sizes are traced again, which is quick, so they cannot disagree with the order."""
        strategy_named(self.settings.strategy, self.settings.remove)
        model = Model.of(network, self.settings)
        model.numbers(self.settings.protected + self.settings.start)
        order = frozen(distinct_items(model, self.order))
        curve, cuts, floors = model.trace(order), {}, None if self.floors is None else np.array(self.floors, np.int64)
        if floors is not None:
            given = len(self.settings.start)
            levels = model.costs.spent(order[given:]) // self.grain
            reached = zip(floors[levels[levels < len(floors)]].tolist(), curve.left[given:].tolist(), strict=False)
            if not model.frontier_solver or any(floor > left for floor, left in reached):
                raise WeaklinkError("A run's proven floors do not fit the network.")
        find_strengths(network, self.settings.weight)
        for index, cut in self.cuts.items():
            if index == len(order):
                continue  # Earlier releases kept the cut of a step that the budget did not pay for.
            if (
                index > len(order)
                or len(cut.scores) != len(cut.candidates)
                or max(map(max, cut.edges), default=0) >= network.node_count
            ):
                raise WeaklinkError(f"The cut of step {index} does not fit the network.")
            if curve.largest[index] < 2:
                continue  # Nothing is left to cut, and whatever explains a cut would look for one.
            arrays = {"edges": node_array(cut.edges).reshape(-1, 2), "scores": node_array(cut.scores)}
            cuts[index] = Cut(**{**vars(cut), **arrays, "candidates": distinct_items(model, cut.candidates)})
        return Result(
            model=model,
            floors=floors,
            grain=self.grain,
            settings=self.settings,
            order=order,
            curve=curve,
            cuts=cuts,
            stopped="cancelled" if self.stopped == "running" else self.stopped,
            notes=tuple(dict.fromkeys([*model.notes, *self.notes])),
            seconds=self.seconds,
            progress=1.0,
        )


class VerdictRecord(Record):
    """The figures without the certificate, which can take many times the room of the network."""

    target: Annotated[float, Field(ge=0, le=1)]
    protected: list[Count]
    order: list[Count] | None
    at_least: Amount | None
    certified: Amount | None
    scenario: Scenario = Scenario()
    progress: Annotated[float, Field(ge=0, le=1)] = 1  # Below 1, it was stopped.

    @staticmethod
    def of(verdict: Verdict) -> "VerdictRecord":
        return VerdictRecord(
            target=verdict.target,
            protected=verdict.model.numbers(verdict.protected).tolist(),
            order=None if verdict.order is None else verdict.order.tolist(),
            at_least=verdict.at_least,
            certified=verdict.certified,
            scenario=verdict.model.scenario,
            progress=verdict.progress,
        )

    def verdict(self, network: Network) -> Verdict:
        model = Model.of(network, self.scenario)
        distinct_items(model, list(set(self.protected)))  # `prove` lets a person name one twice.
        protected, limit = tuple(model.ids_at(self.protected)), model.limit(self.target)
        order = None if self.order is None else frozen(distinct_items(model, self.order))
        verdict = Verdict(
            model=model,
            target=self.target,
            protected=protected,
            order=order,
            at_least=self.at_least,
            certified=self.certified,
            progress=self.progress,
        )
        if order is None:
            fits = self.at_least is None and model.floor(model.spared(protected)) > limit
        else:
            reaches = model.trace(order).left[-1] <= limit and set(order).isdisjoint(self.protected)
            fits = reaches and self.at_least is not None and self.at_least <= (verdict.at_most or 0)
        if not fits:
            raise WeaklinkError("A verdict does not fit the network.")
        return verdict


_LossesRecord = tuple[list[Weight], list[Weight], list[Count]]


class DefenceRecord(Record):
    by: Kind
    budget: Annotated[int, Field(ge=0)]
    max_length: float | None
    additions: list[list[Count]]
    before: RunRecord | None
    after: RunRecord | None
    halving: tuple[Amount | None, Amount | None]
    at_least: tuple[Amount | None, Amount | None] = (None, None)
    scenario: Scenario = Scenario()
    losses: tuple[_LossesRecord, _LossesRecord] | None = None
    stranded: tuple[Weight, Weight] = (0, 0)
    new_capacity: float | None = None
    step: Annotated[float, Field(gt=0)] = 1

    @staticmethod
    def of(defence: Defence) -> "DefenceRecord":
        return DefenceRecord(
            by=defence.by,
            budget=defence.budget,
            max_length=defence.max_length,
            additions=defence.additions.tolist(),
            before=RunRecord.of(defence.before) if defence.before else None,
            after=RunRecord.of(defence.after) if defence.after else None,
            halving=defence.halving,
            at_least=defence.at_least,
            scenario=defence.model.scenario,
            losses=defence.losses,
            stranded=defence.stranded,
            step=defence.step,
            new_capacity=defence.new_capacity,
        )

    def defence(self, network: Network) -> Defence:
        model, adds = Model.of(network, self.scenario), self.by == "links"
        rows = (distinct_nodes(network, row) if adds else distinct_items(model, row) for row in self.additions)
        lengths = {len(row) for side in self.losses or () for row in side[:2]}
        if any(len(row) != 1 + adds for row in rows) or not (adds or self.by == PROTECTING[self.scenario.remove]):
            raise WeaklinkError("The defence's plan does not fit its kind.")
        if self.losses and (len(lengths) > 1 or 0 in lengths or not model.frontier_solver):
            raise WeaklinkError("The defence's worst cases do not fit together.")
        plan = Defence(
            model=model,
            losses=self.losses and (Losses(*self.losses[0]), Losses(*self.losses[1])),
            stranded=self.stranded,
            step=self.step,
            new_capacity=self.new_capacity,
            by=self.by,
            budget=self.budget,
            max_length=self.max_length,
            additions=as_additions(self.by, self.additions),
            halving=self.halving,
            at_least=self.at_least,
            progress=1.0,
        )
        for losses, judged in zip(plan.losses or (), (network, plan.defended), strict=False):
            distinct_items(Model.of(judged, self.scenario), losses.items)
        before = self.before.result(network) if self.before else None
        return replace(plan, before=before, after=self.after.result(plan.defended) if self.after else None)
