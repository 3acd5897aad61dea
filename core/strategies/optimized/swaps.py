"""The last few nodes and edges of the goal "smallest": exchanging single nodes, with each set measured exactly."""

import numpy as np

from ...arrays import Ints, Mask, node_array
from ...compiled import kernel
from ...primitives import random_below, random_state, worst_component
from ...task import Task


def swap_nodes(task: Task, order: Ints, work_left: float, rng: np.random.Generator) -> tuple[Ints, int]:
    """A set within the budget that is no worse than the order's, and the work that it took."""
    graph, chosen = task.graph, node_array(order[: task.budget])
    per_try = 5 * (graph.size + len(graph.indices))
    tries = int(min(4 * len(chosen) * graph.size, min(work_left / 20, 1e8) / per_try)) if graph.size <= 2000 else 0
    _swap(*graph, task.protected, chosen, tries, random_state(rng), np.zeros((2, graph.size), dtype=np.int32))
    return chosen, tries * per_try + 50_000


@kernel
def _swap(indptr: Ints, indices: Ints, protected: Mask, chosen: Ints, tries: int, state: Ints, work: Ints) -> None:
    best = worst_component(indptr, indices, chosen, len(protected), work)
    for _ in range(tries):
        place, newcomer = random_below(state, len(chosen)), random_below(state, len(protected))
        taken = protected[newcomer]
        for node in chosen:
            taken |= node == newcomer
        if not taken:
            chosen[place], newcomer = newcomer, chosen[place]
            worst = worst_component(indptr, indices, chosen, best[0], work)
            if worst <= best:
                best = worst
            else:
                chosen[place] = newcomer
