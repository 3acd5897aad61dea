"""The three verdicts as a background job. The first that takes any removal leads, since the story starts with it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import BaseModel, TypeAdapter

from weaklink.core import Network, Verdict
from weaklink.core.kernels.arrays import Ints
from weaklink.core.runs.proving import Milestones
from weaklink.core.runs.settings import Settings
from weaklink.core.saved.records import VerdictRecord
from weaklink.core.strategies import strategy_named

from .jobs import Urgency
from .requests import Cursor
from .result_cache import Entry
from .warming import until_ready
from .wire import verdicts_payload, worst_found_payload

_TREE_BYTES = 2_000 * 12 * 3  # For each node: the pool, the trees that wait for their check, and those that passed it.
_MOST_TREE_BYTES = 150 << 20


class _Kept(BaseModel):
    """A finished verdict in the cache."""

    record: VerdictRecord
    found: list[list[int]] | None

    @staticmethod
    def of(verdict: Verdict) -> "_Kept":
        return _Kept(record=VerdictRecord.of(verdict), found=None if verdict.found is None else verdict.found.tolist())

    def verdict(self, network: Network) -> Verdict:
        found = None if self.found is None else np.array(self.found, dtype=np.int64)
        return replace(self.record.verdict(network), found=found)


_ALL_KEPT = TypeAdapter(list[_Kept])


class VerdictWork:
    """Each verdict goes into the cache `entry` as soon as it is final, since the last may take a minute more."""

    def __init__(self, network: Network, settings: Settings, rivals: list[Ints], entry: Entry | None = None) -> None:
        kept = _ALL_KEPT.validate_json((entry and entry.get()) or "[]")
        self._milestones = Milestones(network, settings, rivals, tuple(each.verdict(network) for each in kept))
        self._size, self._nodes = network.node_count + network.edge_count, network.node_count
        self._entry, self._final_count = entry, len(kept)
        self._worst_found = worst_found_payload(self._milestones.verdicts)
        self.urgency = Urgency.USUAL

    @property
    def weight(self) -> int:
        running = self._milestones.progress < 1
        return 200 * self._size + min(_TREE_BYTES * self._nodes, _MOST_TREE_BYTES) if running else 20 * self._size

    def __iter__(self) -> Iterator[object]:
        yield from until_ready(strategy_named("optimized"))
        self.urgency = _urgency_after(self._milestones.verdicts)
        for _ in self._milestones:
            final = [verdict for verdict in self._milestones.verdicts if verdict.progress == 1]
            if len(final) > self._final_count:
                self._final_count, self._worst_found = len(final), worst_found_payload(final)
                self.urgency = _urgency_after(final)
                if self._entry:
                    self._entry.put(_ALL_KEPT.dump_json(list(map(_Kept.of, final))))
            yield None

    def report(self, cursor: Cursor) -> dict[str, Any]:
        answers, progress = verdicts_payload(self._milestones.verdicts), self._milestones.progress
        return {"answers": answers, "worstFound": self._worst_found, "progress": progress}


def _urgency_after(final: Sequence[Verdict]) -> Urgency:
    return Urgency.CAN_WAIT if any(verdict.at_most != 0 for verdict in final) else Urgency.LEADS
