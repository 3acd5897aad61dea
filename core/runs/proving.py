"""Closing in on a verdict: the optimiser looks for smaller attacks on one core, and the bound rises on another."""

import itertools
import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ..failures.model import Model
from ..graphs.network import Network
from ..kernels.arrays import Ints, node_array
from ..kernels.compiled import seconds_compiling
from ..kernels.threads import CORES, on_all_cores
from ..proofs.bounding import LowerBound
from ..strategies.optimized import costs
from .driver import Run
from .guarantee import least_cost
from .result import MILESTONES
from .settings import Settings
from .verdict import Verdict

# As multiples of the optimiser's default. The short one settles most small cases before a long one has cooled.
_FIRST_EFFORTS, _LATER_EFFORT = (0.15, 1.0, 1.0), 2.0
_CAUTION = 1.3  # A search of fixed work starts only if this many times its expected time is left.
# Without a deadline, the bound gets this many steps of a fifth of a second. It gains little after that.
_BOUND_STEPS = 40
_SOLVER_SECONDS = 10.0


class Proving:
    """Iterate to advance it, and read `verdict` at any time. Of the settings, the budget, goal and start are unused.

    Without a deadline the work is fixed, apart from the solver's on a small network.
    """

    def __init__(self, network: Network, settings: Settings, rivals: Iterable[Ints] = ()) -> None:
        self._began, self._compiling_before = time.monotonic(), seconds_compiling()
        self._network, self._rivals = network, list(rivals)
        self._settings = Settings(
            strategy="optimized",
            goal="fewest",
            target=settings.target,
            seed=settings.seed,
            protected=settings.protected,
            **settings.choices,
        )
        model = self._model = Model.of(network, settings)
        self._seconds, self._protected = settings.seconds, model.spared(settings.protected)
        self._bounding: LowerBound | None = None
        self._attacked_in_full = False
        target = self._settings.target or 0.0
        self._limit = model.limit(target)
        everything = node_array(np.flatnonzero(~self._protected))
        self.verdict = Verdict(
            model=model,
            target=target,
            protected=settings.protected,
            order=everything,
            at_least=0,
            certified=0,
            trees=(),
            progress=0.0,
        )
        if model.floor(self._protected) > self._limit:
            trees = model.solver.proof_of_floor(self._protected, self._limit)
            self.verdict = replace(self.verdict, order=None, at_least=None, certified=None, trees=trees)
        else:
            self.verdict = self.verdict.improved_by([node_array(), *self._rivals])

    def __iter__(self) -> Iterator[None]:
        if not self.verdict.proven:
            self._bounding = self._model.solver.bounding(
                self._protected, self._limit, self._settings.seed, self._model.costs
            )
            yield from self._close_in(self._bounding) if self._bounding else self._search_alone()
        self.verdict = replace(self.finished(), progress=1.0)

    @property
    def _at_most(self) -> int:
        """In whole units."""
        return 0 if self.verdict.order is None else self._model.costs.of(self.verdict.order)

    @property
    def _solver_deadline(self) -> float:
        """Unless the user set it, compiling does not count, or the very first verdict would be a weaker one."""
        return self._began + (self._seconds or _SOLVER_SECONDS + seconds_compiling() - self._compiling_before)

    def finished(self) -> Verdict:
        """The verdict with the latest trees checked too, for the end of a run or for one that is cut short."""
        if self._bounding:
            self._bounding.check()
            self._take_the_bound(self._bounding)
            self._bounding = None  # Frees its pool.
        return self.verdict

    def _search_alone(self) -> Iterator[None]:
        """The only bound is from the floors that the optimiser proves as it goes, if it does."""
        run = Run(self._network, replace(self._settings, seconds=self._seconds), self._rivals)
        for move in run:
            verdict = self.verdict.improved_by([run.result.order] * move.replaces)
            floors, costs = run.result.floors, self._model.costs
            at_least = costs.value(0 if floors is None else least_cost(floors, run.result.grain, self._limit))
            found = verdict.found if move.found is None else move.found
            self.verdict = replace(verdict, at_least=at_least, found=found, progress=min(run.result.progress, 0.95))
            yield None

    def _close_in(self, bounding: LowerBound) -> Iterator[None]:
        deadline = self._began + (self._seconds or math.inf)
        attacks = self._attacks()
        next(attacks)  # Its first answer, which costs no search.
        for step in itertools.count():
            solver_deadline = self._solver_deadline
            has_time = time.monotonic() < solver_deadline if bounding.solving or self._seconds else step < _BOUND_STEPS
            bound = partial(bounding.advance, self._at_most, solver_deadline)
            if self.verdict.proven or time.monotonic() + bounding.seconds_to_check >= deadline:
                return
            if not has_time or bounding.exhausted:
                if self._attacked_in_full and not self._seconds:
                    return
                next(attacks)
            elif bounding.solving and self._attacked_in_full:
                bound()  # The solver finds the smallest attack itself, and a search beside it would only slow it.
            else:
                _side_by_side(bound, attacks, keep_busy=bool(self._seconds))
            self._take_the_bound(bounding)
            share = (time.monotonic() - self._began) / self._seconds if self._seconds else step / _BOUND_STEPS
            self.verdict = replace(self.verdict, progress=min(share, 0.95))
            yield None

    def _attacks(self) -> Iterator[None]:
        """Searches without end. Each starts afresh, because from the best attack it would seldom leave that one."""
        usual_seconds = _CAUTION * costs.default_work(self._model.graph) / costs.PER_SECOND
        for number, effort in enumerate(itertools.chain(_FIRST_EFFORTS, itertools.repeat(_LATER_EFFORT))):
            settings = replace(self._settings, seed=self._settings.seed + max(number - 1, 0))
            left = self._began + (self._seconds or math.inf) - time.monotonic()
            while left <= 0:
                time.sleep(0.01)  # The other side is finishing its last step.
                yield None
            if max(effort, 1) * usual_seconds > left:
                # The last of the time polishes the best, unless there has been no full search yet.
                rivals = [self.verdict.result().order] * (number > 1)
                run = Run(self._network, replace(settings, seconds=max(left, 1e-3)), rivals, cores=max(CORES - 1, 1))
            else:
                run = Run(self._network, settings, effort=effort)
            for move in run:
                if move.replaces and self._model.costs.of(run.result.order) < self._at_most:
                    self.verdict = replace(self.verdict, order=run.result.order)
                yield None
            self._attacked_in_full = number >= len(_FIRST_EFFORTS) - 1
            yield None

    def _take_the_bound(self, bounding: LowerBound) -> None:
        if bounding.attack is not None:
            self.verdict = self.verdict.improved_by([bounding.attack])
        assert bounding.at_least <= self._at_most, "a bound is above a known attack"
        at_least, certified = map(self._model.costs.value, (bounding.at_least, bounding.certified))
        self.verdict = replace(self.verdict, at_least=at_least, certified=certified, trees=tuple(bounding.trees))


class Milestones:
    """The verdicts for 50%, 10% and 1%, one after the other. `verdicts` grows as they start.

    The first of them may be `known` from earlier work.
    """

    def __init__(
        self, network: Network, settings: Settings, rivals: Iterable[Ints] = (), known: tuple[Verdict, ...] = ()
    ) -> None:
        self._network, self._settings, self._rivals = network, replace(settings, seconds=None), list(rivals)
        self.verdicts = known

    @property
    def progress(self) -> float:
        return sum(verdict.progress for verdict in self.verdicts) / len(MILESTONES)

    def __iter__(self) -> Iterator[None]:
        for target in list(MILESTONES.values())[len(self.verdicts) :]:
            earlier, proving = (
                self.verdicts,
                Proving(self._network, replace(self._settings, target=target), self._rivals),
            )
            for _ in proving:
                self.verdicts = (*earlier, _after(earlier, proving.verdict))
                yield None
            orders = [] if proving.verdict.order is None else [proving.verdict.order]
            self.verdicts = (*(each.improved_by(orders) for each in earlier), _after(earlier, proving.verdict))
            yield None


def _after(earlier: tuple[Verdict, ...], verdict: Verdict) -> Verdict:
    """Without its trees. A bound on the last target holds for this lower one too."""
    last = earlier[-1] if earlier else verdict
    if last.at_least and verdict.at_least is not None and last.at_least > verdict.at_least:
        verdict = replace(verdict, at_least=last.at_least, certified=max(last.certified or 0, verdict.certified or 0))
    return replace(verdict, trees=None)


def _side_by_side(bound: Callable[[], None], attacks: Iterator[None], *, keep_busy: bool) -> None:
    """One step of each, which is repeatable. A search against the clock must `keep_busy`, or its time runs out idle."""
    bound_done = threading.Event()

    def step_the_bound() -> None:
        try:
            bound()
        finally:
            bound_done.set()

    def step_the_attack() -> None:
        next(attacks)
        while keep_busy and not bound_done.is_set():
            next(attacks)

    on_all_cores(lambda side: side(), [step_the_bound, step_the_attack])
