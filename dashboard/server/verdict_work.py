"""The three verdicts as a background job. The first that takes any removal leads, since the story starts with it."""

from collections.abc import Iterator
from typing import Any

from weaklink.core import Network
from weaklink.core.kernels.arrays import Ints
from weaklink.core.runs.proving import Milestones
from weaklink.core.runs.settings import Settings
from weaklink.core.strategies import strategy_named

from .jobs import Urgency
from .requests import Cursor
from .warming import until_ready
from .wire import verdicts_payload, worst_found_payload

_TREE_BYTES = 2_000 * 12 * 3  # For each node: the pool, the trees that wait for their check, and those that passed it.
_MOST_TREE_BYTES = 150 << 20


class VerdictWork:
    def __init__(self, network: Network, settings: Settings, rivals: list[Ints]) -> None:
        self._milestones = Milestones(network, settings, rivals)
        self._size, self._nodes = network.node_count + network.edge_count, network.node_count
        self._worst_found = ""
        self.urgency = Urgency.USUAL

    @property
    def weight(self) -> int:
        running = self._milestones.progress < 1
        return 200 * self._size + min(_TREE_BYTES * self._nodes, _MOST_TREE_BYTES) if running else 20 * self._size

    def __iter__(self) -> Iterator[object]:
        yield from until_ready(strategy_named("optimized"))
        finished, self.urgency = 0, Urgency.LEADS
        for _ in self._milestones:
            final = [verdict for verdict in self._milestones.verdicts if verdict.progress == 1]
            if len(final) > finished:
                finished, self._worst_found = len(final), worst_found_payload(final)
                if any(verdict.at_most != 0 for verdict in final):
                    self.urgency = Urgency.CAN_WAIT
            yield None

    def report(self, cursor: Cursor) -> dict[str, Any]:
        answers, progress = verdicts_payload(self._milestones.verdicts), self._milestones.progress
        return {"answers": answers, "worstFound": self._worst_found, "progress": progress}
