"""A defence from start to finish: attack, search for a plan, and attack again."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from numbers import Real

import numpy as np

from ..errors import WeaklinkError
from ..failures.model import Model
from ..graphs.network import Network
from ..kernels.arrays import Ints
from ..runs.driver import Run
from ..runs.proving import Proving
from ..runs.result import Result
from ..runs.settings import Settings, whole_number
from ..runs.verdict import Verdict
from ..strategies.optimized import costs
from .plans import Defender, Linking, Protecting
from .result import KINDS, PROTECTING, Defence, Kind, Losses, as_additions
from .search import PlanSearch
from .worst_cases import Horizon, WorstCasePlanSearch, WorstCases, usual_cost, worst_cases_to_show

# Nearly all of the area lies above this share, and attacks that stop here are several times quicker to try.
_SEARCH_TARGET = 0.1
# Worst cases are defended against this many failures, as utilities plan, or up to the strongest attack's first loss.
_HORIZON = 3, 10


class DefenceRun:
    """Iterate to advance it, and read `defence` at any time."""

    def __init__(
        self,
        network: Network,
        by: Kind,
        budget: int,
        max_length: float | None,
        settings: Settings,
        new_capacity: float | None = None,
    ) -> None:
        if by not in KINDS:
            raise WeaklinkError(f"A defence is by 'links', by 'nodes' or by 'protected-links', not {by!r}.")
        protecting = PROTECTING[settings.remove]
        if by not in ("links", protecting):
            raise WeaklinkError(
                f"When {settings.remove} fail, a defence adds 'links' or is by {protecting!r}, not by {by!r}. "
                "--remove chooses what fails."
            )
        if max_length is not None and not (
            by == "links" and isinstance(max_length, Real) and 0 < float(max_length) < 1e300
        ):
            raise WeaklinkError("A maximum length must be a positive number, and is for links only.")
        model = Model.of(network, settings)
        protected = model.spared(settings.protected)
        if new_capacity is not None and by != "links":
            raise WeaklinkError("A capacity is for new links only.")
        new_link = model.new_link(new_capacity)
        self._defender: Defender = (
            Linking(model, protected, max_length, new_link.values) if by == "links" else Protecting(model, protected)
        )
        self._settings = settings
        self.stage = "Attacking the network as it is"
        self.defence = Defence(
            model=model,
            by=by,
            budget=whole_number("budget", budget),
            max_length=max_length,
            new_capacity=new_link.capacity if by == "links" else None,
            additions=as_additions(by, ()),
        )

    def __iter__(self) -> Iterator[None]:
        model, network, by, settings = self.defence.model, self.defence.network, self.defence.by, self._settings
        before = yield from self._attack(network, settings, [], (0, 0.08))
        self.defence = replace(self.defence, before=before)
        self.stage = "Trying plans against an attacker who adapts"
        search = self._search(before)
        for share in search.run():
            self.defence = replace(self.defence, additions=as_additions(by, search.plan), progress=0.08 + 0.62 * share)
            yield None
        self.defence = replace(self.defence, additions=as_additions(by, search.plan))
        self.stage = "Attacking the defended network again"
        defended = self.defence.defended
        guarded = replace(settings, protected=(*settings.protected, *self.defence.protected))
        after = yield from self._attack(defended, guarded, search.attacks_on(search.plan), (0.7, 0.78))

        def undefended(*orders: Ints) -> list[Ints]:
            """An attack on the defended network also works without the defence, less any new links."""
            return [order[order < model.graph.size] for order in orders]

        rivals = undefended(before.order, after.order, *search.pool)
        before = yield from self._attack(network, settings, rivals, (0.78, 0.8), effort=0.1)
        self.stage = "Proving how much it takes, with the plan and without"
        if isinstance(search, WorstCasePlanSearch):
            new_worst = yield from self._worst(after, search.attacks_on(search.plan))
            known = undefended(*search.pool, *new_worst.sets)
            old_worst = yield from self._worst(before, known)
            losses = self._losses(model, old_worst), self._losses(after.model, new_worst)
            self.defence = replace(
                self.defence,
                losses=losses,
                step=self._horizon.step,
                stranded=(model.measure.stranded, after.model.measure.stranded),
            )
        new = yield from self._prove(defended, guarded, [after.order], (0.8, 0.9))
        old = yield from self._prove(network, settings, undefended(before.order, new.result().order), (0.9, 1))
        # The plan only adds links or protection, so the old bound holds with it too.
        floor = None if old.at_least is None or new.at_least is None else max(old.at_least, new.at_least)
        self.defence = replace(
            self.defence,
            before=before,
            after=after,
            halving=(old.at_most, new.at_most),
            at_least=(old.at_least, floor),
            progress=1.0,
        )

    def _search(self, before: Result) -> PlanSearch | WorstCasePlanSearch:
        model, budget, settings, left = self.defence.model, self.defence.budget, self._settings, before.curve.left
        if model.frontier_solver:
            one = Horizon(1, usual_cost(model, model.spared(settings.protected)))
            first_loss = one.steps_for(model, before.order[: np.argmax(left < left[0])])
            self._horizon = one._replace(steps=int(np.clip(first_loss, *_HORIZON)))
            return WorstCasePlanSearch(model, self._defender, budget, self._horizon, settings.seed)
        limit = model.limit(max(settings.target or 0, _SEARCH_TARGET))
        limit = limit if limit < left[0] else model.limit(settings.target or 0)
        limit = model.solver.piece_limit(limit, model.spared(settings.protected))
        return PlanSearch(model, self._defender, budget, limit, settings.seed, before.order)

    def _worst(self, result: Result, known: list[Ints]) -> Generator[None, None, WorstCases]:
        model, work = result.model, costs.default_work(result.model.graph)
        search = worst_cases_to_show(
            model,
            model.spared(result.settings.protected),
            self._horizon,
            [result.order, *known],
            work,
            self._settings.seed,
        )
        while True:
            try:
                next(search)
            except StopIteration as end:
                cases: WorstCases = end.value
                return cases
            yield None

    def _losses(self, model: Model, cases: WorstCases) -> Losses:
        found, most = (model.measure.stranded + row[1:] for row in (cases.found, cases.most))
        return Losses(found.tolist(), most.tolist(), cases.sets[-1].tolist())

    def _prove(
        self, network: Network, settings: Settings, rivals: list[Ints], span: tuple[float, float]
    ) -> Generator[None, None, Verdict]:
        proving = Proving(network, replace(settings, target=0.5), rivals)
        for _ in proving:
            self.defence = replace(self.defence, progress=span[0] + (span[1] - span[0]) * proving.verdict.progress)
            yield None
        return proving.verdict

    def _attack(
        self, network: Network, settings: Settings, rivals: list[Ints], span: tuple[float, float], effort: float = 1
    ) -> Generator[None, None, Result]:
        run = Run(network, settings, rivals, effort)
        for _ in run:
            self.defence = replace(self.defence, progress=span[0] + (span[1] - span[0]) * run.result.progress)
            yield None
        return run.result
