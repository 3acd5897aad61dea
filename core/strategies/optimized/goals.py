"""Scoring an order exactly, for each goal."""

from typing import NamedTuple

import numpy as np

from ...graphs.curve import largest_first, trace
from ...graphs.separation import from_the_rest
from ...kernels.arrays import Ints, node_array
from ..task import Task
from .problem import followed_by


class Answer(NamedTuple):
    """Lower scores are better. `order` reaches the task's limit, and `largest` is what the budget leaves."""

    score: tuple[int, ...]
    order: Ints
    largest: int


def best_single_failure(task: Task) -> Ints:
    """The one that leaves least of the largest component, as an order. It is empty if none can fail there."""
    labels = task.graph.components()[0]
    items = np.flatnonzero((labels == np.bincount(labels[: task.real]).argmax()) & ~task.protected)
    return node_array(items[np.argsort(-from_the_rest(task.graph, task.real).loss[items], kind="stable")[:1]])


def judge(task: Task, order: Ints, fallback: Ints) -> Answer:
    order = largest_first(task.graph, followed_by(order, fallback), task.limit, task.real)
    curve = trace(task.graph, node_array(order[: task.budget]), task.real)
    area, largest = int(curve.largest[1:].sum(dtype=np.int64)), int(curve.largest[-1])
    scores = {
        "curve": (area, largest),
        "fewest": (max(largest, task.limit), min(len(order), task.budget), area),
        "smallest": (largest, int(curve.largest_edges[-1]), area),
    }
    return Answer(scores[task.goal], order, largest)
