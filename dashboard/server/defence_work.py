"""A defence as a background job."""

from collections.abc import Iterator
from typing import Any

from weaklink.core.defence.run import DefenceRun

from .jobs import Urgency
from .requests import Cursor
from .wire import defence_payload


class DefenceWork:
    urgency = Urgency.USUAL

    def __init__(self, run: DefenceRun) -> None:
        self._run = run

    @property
    def weight(self) -> int:
        defence = self._run.defence
        return (60 if defence.after else 300) * (defence.network.node_count + defence.network.edge_count)

    def __iter__(self) -> Iterator[object]:
        return iter(self._run)

    def report(self, cursor: Cursor) -> dict[str, Any]:
        return {**defence_payload(self._run.defence), "stage": self._run.stage}
