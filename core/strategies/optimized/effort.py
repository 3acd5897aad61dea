"""How much searching is left. Work is counted, not timed, so that a seed gives one answer on any machine."""

import time
from collections.abc import Generator

from ...arrays import Ints
from ...graph import Graph

Search = Generator[int, None, Ints]  # Yields work as it is done, and returns an order.

# A unit of work is roughly a nanosecond of one core.
_GRID_SIZE, _GRID_WORK = 11_535, 5.6e9


def default_work(graph: Graph) -> float:
    """About five seconds on two cores for the power grid, in proportion below that and slowly more above."""
    ratio = (graph.size + graph.edge_count) / _GRID_SIZE
    return float(_GRID_WORK * min(ratio**0.8, ratio**0.4))


class Effort:
    """One lane's allowance: an amount of work, or else the time until a deadline."""

    def __init__(self, work: float, seconds: float | None) -> None:
        self._work, self._seconds, self._began = work, seconds, time.monotonic()
        self.spent = 0.0

    @property
    def used(self) -> float:
        return (time.monotonic() - self._began) / self._seconds if self._seconds else self.spent / self._work

    @property
    def left(self) -> float:
        """In units of work, which with a deadline is an estimate."""
        return max(1 - self.used, 0) * (self._seconds * 1e9 if self._seconds else self._work)

    def spend(self, work: int) -> None:
        self.spent += work
