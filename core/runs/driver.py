"""Runs any strategy: sets its task, measures its moves and decides when to stop."""

import math
import time
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ..errors import WeaklinkError
from ..failures.columns import find_strengths
from ..failures.model import Model
from ..graphs.network import Network
from ..kernels.arrays import Ints, frozen, node_array
from ..kernels.threads import CORES
from ..phrases import listed, quoted
from ..spectral.cut import Cut
from ..strategies import strategy_named
from ..strategies.task import Move, Task
from .result import Result, Stop
from .settings import Settings

# In a dense or random graph a cut holds a fixed share of the edges, so keeping all would cost edges × steps.
_CUT_EDGES_TO_KEEP = 200_000
_SMALL_CUT = 50


class Run:
    """One attack. Iterate to advance it by a short piece of work, and read `result` at any time."""

    def __init__(
        self, network: Network, settings: Settings, rivals: Iterable[Ints] = (), effort: float = 1, cores: int = CORES
    ) -> None:
        self._strategy = strategy_named(settings.strategy, settings.remove)
        if not self._strategy.searches and (settings.goal != "curve" or settings.seconds):
            raise WeaklinkError(f"A goal and a deadline are for the strategy 'optimized', not {settings.strategy!r}.")
        self.revises = self._strategy.searches or settings.reinsert
        model = self._model = Model.of(network, settings)
        off = model.left_out([*settings.start, *settings.protected])
        if off:
            settings = replace(settings, start=tuple(item for item in settings.start if item not in off))
        self._start, protected = model.numbers(settings.start), model.spared(settings.protected)
        if protected[self._start].any() or len(np.unique(self._start)) < len(self._start):
            raise WeaklinkError(f"A {model.noun} to start with is protected, or is named twice.")
        self._wanted, floor = model.limit(settings.target or 0), model.floor(protected)
        self._limit = max(self._wanted, floor)
        costs, strengths = model.costs, find_strengths(network, settings.weight)
        self._funds = int(costs.units[model.first_item :].sum())
        if settings.budget is not None:
            self._funds = min(costs.funds(settings.budget), self._funds)
        if self._strategy.is_given:
            self._funds = min(costs.of(self._start), self._funds)
        self._is_short = False  # The funds did not pay for the next removal.
        size_limit = model.solver.piece_limit(self._limit, protected)
        started = model.after(self._start) if len(self._start) else model
        self._solver = started.solver
        protected[self._start] = True  # They stay behind as single nodes, which no strategy may pick again.
        funds = self._funds - costs.of(self._start)
        self.task = Task(
            graph=started.graph,
            protected=frozen(protected),
            limit=size_limit,
            budget=costs.affordable(costs.dearest_last(np.flatnonzero(~protected)), funds) if costs.given else funds,
            real=model.real,
            aim=self._solver,
            aim_limit=self._limit,
            costs=costs,
            funds=funds,
            strengths=strengths,
            seed=settings.seed,
            goal=settings.goal,
            seconds=settings.seconds,
            effort=effort,
            cores=cores,
            rivals=tuple(order[~protected[order]] for order in rivals),
        )
        self._cut_edges_kept = 0
        notes = (*model.notes, *(strengths.notes if strengths else ()))
        if off:
            notes += (f"Naming {listed(list(map(quoted, off)))} changes nothing: the file says that it is off.",)
        if floor > self._wanted and settings.target is not None:
            held = model.say(model.words.held, floor)
            notes += (f"The target of {100 * settings.target:g}% cannot be reached: {held}.",)
        empty = Result(model=model, settings=settings, order=node_array(), curve=model.trace(node_array()))
        self.result = self._with_order(replace(empty, notes=notes), self._start)

    def __iter__(self) -> Iterator[Move]:
        resumed = time.perf_counter()
        for move in () if self._stop() else self._moves():
            self._apply(move, time.perf_counter() - resumed)
            yield move
            resumed = time.perf_counter()
        # A strategy that aims may leave funds that buy nothing of use.
        stop = self._stop() or ("budget" if self._strategy.aims and self.result.settings.budget is not None else None)
        assert stop, f"{self.result.strategy} gave up before its target"
        self.result = replace(self.result, stopped=stop, progress=1.0)

    def _moves(self) -> Iterator[Move]:
        task, strategy = self.task, self._strategy
        for move in strategy.moves(task):
            yield move or Move()
            if self._stop() and not strategy.searches:
                break
        if not self._stop():
            note = "" if strategy.aims else self._model.words.finishing_note
            yield Move(self._model.after(self.result.order).solver.finishing(task.protected), note=note)
        if self.result.settings.reinsert:
            # If the budget ended the run, what it left stands in for the target.
            limit, order = max(self._limit, int(self.result.curve.left[-1])), self.result.order[len(self._start) :]
            kept = self._solver.needed(order, limit, task.costs)
            self._funds = min(self._funds, task.costs.of(self._start) + task.costs.of(kept))
            note = f"{self._model.noun.title()}s whose removal proved needless were put back."
            yield Move(kept, replaces=True, note=note)

    def cancelled(self) -> Result:
        """The result so far, marked as cut short if it was."""
        return replace(self.result, stopped="cancelled") if self.result.stopped == "running" else self.result

    def _apply(self, move: Move, seconds: float) -> None:
        result = self.result
        self._check(move)
        if move.note and move.note not in result.notes:
            result = replace(result, notes=(*result.notes, move.note))
        if move.floors is not None:
            result = replace(result, floors=move.floors, grain=move.grain)
        if move.replaces:
            result = self._with_order(
                replace(result, cuts={}, revision=result.revision + 1), np.concatenate([self._start, move.nodes])
            )
        elif len(move.nodes):
            step = len(result.order)
            result = self._with_order(result, np.concatenate([result.order, move.nodes]))
            if move.cut and len(result.order) > step:  # Otherwise the budget did not pay for this step.
                result = replace(result, cuts={**result.cuts, step: self._to_keep(move.cut)})
        progress = self._share_done(result) if move.progress is None else move.progress
        self.result = replace(result, seconds=result.seconds + seconds, progress=progress)

    def _to_keep(self, cut: Cut) -> Cut:
        self._cut_edges_kept += cut.edge_count
        return cut if cut.edge_count <= _SMALL_CUT or self._cut_edges_kept <= _CUT_EDGES_TO_KEEP else cut.abridged()

    def _check(self, move: Move) -> None:
        """A faulty strategy must end in an error, and never in a result that looks right."""
        nodes, model = move.nodes, self._model
        if not len(nodes):
            return
        gone = self._start if move.replaces else self.result.order
        if nodes.min() < model.first_item or nodes.max() >= model.graph.size:
            fault = f"a {model.noun} that is not in the network"
        elif len(np.unique(nodes)) < len(nodes) or not model.graph.all_but(gone)[nodes].all():
            fault = f"a {model.noun} that is already gone"
        elif (protected := self.task.protected[nodes]).any():
            fault = f"the protected {model.noun} {model.ids_at(nodes[protected])[0]!r}"
        else:
            return
        raise WeaklinkError(f"{self.result.strategy} tried to remove {fault}, so the run was stopped. This is a bug.")

    def _with_order(self, result: Result, order: Ints) -> Result:
        affordable = self._model.costs.affordable(order, self._funds)
        order, self._is_short = node_array(order[:affordable]), affordable < len(order)
        curve = self._model.trace(order)
        reached = curve.removals_to(self._limit)
        length = len(order) if reached is None else reached
        return replace(result, order=frozen(order[:length].copy()), curve=curve.up_to(length))

    def _share_done(self, result: Result) -> float:
        first, last = result.curve.left[[0, -1]].tolist()
        end = max(self._limit, first / self._model.real)
        fallen = math.log(first / max(last, end), first / end) if first > end else 1
        return max(self._model.costs.of(result.order) / max(self._funds, 1), fallen)

    def _stop(self) -> Stop | None:
        left = self.result.curve.left[-1]
        if left <= self._wanted:
            return "target"
        if left <= self._limit:
            return "unreachable"
        return "budget" if self._is_short or self._model.costs.of(self.result.order) >= self._funds else None
