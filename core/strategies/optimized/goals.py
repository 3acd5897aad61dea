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

    score: tuple[float, ...]
    order: Ints
    largest: int


def best_single_failure(task: Task) -> Ints:
    """The one that leaves least of the largest component, as an order. It is empty if none can fail there."""
    labels = task.graph.components()[0]
    items = np.flatnonzero((labels == np.bincount(labels[: task.real]).argmax()) & ~task.protected)
    items = items[task.costs.units[items] <= task.funds]
    losses = from_the_rest(task.graph, task.real).loss[items]
    if task.costs.given and task.goal == "fewest":  # Of those that are enough, the cheapest.
        own_size = 0 if task.of_links else 1
        losses = losses.clip(max=np.bincount(labels[: task.real]).max() - task.limit - own_size)
    return node_array(items[np.lexsort((task.costs.units[items], -losses))[:1]])


def judge(task: Task, order: Ints, fallback: Ints) -> Answer:
    order = largest_first(task.graph, followed_by(order, fallback), task.limit, task.real)
    made = node_array(order[: task.affordable(order)])
    curve = trace(task.graph, made, task.real)
    area, largest = task.area(made, curve.largest, task.limit), int(curve.largest[-1])
    scores: dict[str, tuple[float, ...]] = {
        "curve": (area, largest),
        "fewest": (max(largest, task.limit), task.costs.of(made), area),
        "smallest": (largest, int(curve.largest_edges[-1]), area),
    }
    return Answer(scores[task.goal], order, largest)
