"""An attack as a background job."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from weaklink.core import Network
from weaklink.core.kernels.arrays import Ints
from weaklink.core.runs.driver import Run
from weaklink.core.runs.settings import Settings
from weaklink.core.strategies import strategy_named
from weaklink.core.strategies.random import band, orders

from .jobs import Urgency
from .requests import Cursor
from .warming import until_ready
from .wire import result_payload

_SLOW_STRATEGIES = ("betweenness", "static-betweenness", "optimized", "exact")


class AttackWork:
    def __init__(self, network: Network, settings: Settings, rivals: list[Ints]) -> None:
        self.run = Run(network, settings, rivals)
        self._band: dict[str, Any] | None = None

    @property
    def weight(self) -> int:
        result = self.run.result
        size = result.network.node_count + result.network.edge_count
        if result.stopped == "running":
            return 100 * size
        # A result keeps its network alive even after the store has let go of it.
        return 20 * (size + len(result.order)) + 1500 * len(result.cuts)

    @property
    def urgency(self) -> Urgency:
        """The page needs a first step for its picture, and a deadline would pass while its run rests."""
        result = self.run.result
        if result.strategy in _SLOW_STRATEGIES and len(result.order) and not result.settings.seconds:
            return Urgency.SLOW
        return Urgency.USUAL

    def __iter__(self) -> Iterator[object]:
        yield from until_ready(strategy_named(self.run.result.strategy))
        yield from self.run
        if self.run.result.strategy == "random" and not self.run.result.settings.start:
            yield from self._measure_band()

    def _measure_band(self) -> Iterator[None]:
        task, model = self.run.task, self.run.result.model
        costs, last = task.costs, min(task.funds, task.costs.of(~task.protected))
        least = int(costs.units[~task.protected].min(initial=max(last, 1)))
        steps = np.r_[np.linspace(0, last, 300), np.geomspace(least, last + least, 100) - least]
        steps = np.unique(steps.round().astype(np.int64))
        samples = []
        for order in orders(task, int(np.clip(10_000_000 // (task.graph.size + task.graph.edge_count), 8, 100))):
            made = np.searchsorted(costs.spent(order), steps, side="right") - 1
            samples.append(model.measure.in_units(model.trace(order).left[made]))
            yield None
        low, mean, high = band(samples)
        shown = int(np.count_nonzero(mean > model.measure.in_units(task.aim_limit))) + 1
        rows = {"steps": steps / costs.scale, "low": low, "mean": mean, "high": high}
        self._band = {
            "orders": len(samples),
            **{name: [float(f"{value:.6g}") for value in row[:shown]] for name, row in rows.items()},
        }

    def report(self, cursor: Cursor) -> dict[str, Any]:
        result = self.run.result
        known = min(cursor.steps, len(result.order)) if cursor.revision == result.revision else 0
        return {**result_payload(result, known), "band": self._band}
