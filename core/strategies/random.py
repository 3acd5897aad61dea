"""Failure by chance: every order is equally likely."""

from collections.abc import Iterator

import numpy as np

from ..kernels.arrays import Floats, Ints, node_array
from .task import Move, Strategy, Task


def moves(task: Task) -> Iterator[Move]:
    yield Move(_shuffled(task, np.random.default_rng(task.seed)))


def orders(task: Task, count: int) -> Iterator[Ints]:
    rng = np.random.default_rng(task.seed)
    return (_shuffled(task, rng) for _ in range(count))


def band(samples: list[Floats | Ints]) -> tuple[Floats, Floats, Floats]:
    """The 5th percentile, mean and 95th percentile of several curves."""
    low, high = np.percentile(samples, [5, 95], axis=0)
    return low, np.mean(samples, axis=0), high


def _shuffled(task: Task, rng: np.random.Generator) -> Ints:
    return node_array(rng.permutation(np.flatnonzero(~task.protected)))


STRATEGY = Strategy(
    title="Random",
    summary="Removes nodes by chance, as accidents would.",
    reason="was drawn by chance",
    moves=moves,
    for_links=Strategy("Random", "Removes links by chance, as accidents would.", "was drawn by chance", moves),
)
