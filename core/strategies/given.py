"""Orders that come from elsewhere. They are a run's `start`, and the run ends where they do."""

from collections.abc import Iterator
from dataclasses import replace

from .task import Move, Strategy, Task


def _no_moves(task: Task) -> Iterator[Move]:
    return iter(())


def _given(title: str, summary: str) -> Strategy:
    strategy = Strategy(title=title, summary=summary, reason="was given", moves=_no_moves, is_given=True)
    return replace(strategy, for_links=strategy)


GIVEN_ORDERS = {
    "yours": _given("Yours", "What you remove by hand."),
    "verdict": _given("Fewest found", "The verdict's attack."),
}
