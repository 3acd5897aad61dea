"""The last few nodes and edges of the goal "smallest": exchanging single nodes, with each set measured exactly."""

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from ...kernels.compiled import kernel
from ...kernels.primitives import Labelling, random_below, random_state, worst_component
from ...kernels.state import work_arrays
from ..task import Task
from . import costs

_MOST_NODES = 2000  # In a larger network, a blind exchange almost never hits.
_TRIES_A_PAIR = 4  # Of a chosen node and any node, so that 98% of the pairs come up.
# It is a last touch, so it gets at most a twentieth of the work that is left, and a tenth of a second.
_MARGIN_TO_SWAP, _MOST_WORK = 20, 1e8


def swap_nodes(task: Task, order: Ints, work_left: float, rng: np.random.Generator) -> tuple[Ints, int]:
    """A set within the budget that is no worse than the order's, and the work that it took."""
    graph, chosen = task.graph, node_array(order[: task.budget])
    affordable = min(work_left / _MARGIN_TO_SWAP, _MOST_WORK) / costs.swap(graph)
    tries = int(min(_TRIES_A_PAIR * len(chosen) * graph.size, affordable)) if graph.size <= _MOST_NODES else 0
    _swap(graph, task.protected, chosen, tries, random_state(rng), work_arrays(Labelling, graph.size))
    return chosen, costs.swapping(graph, tries)


@kernel
def _swap(graph: Graph, protected: Mask, chosen: Ints, tries: int, random: Ints, work: Labelling) -> None:
    """Exchange a chosen node for any other, and keep each exchange that leaves no more."""
    best = worst_component(graph, chosen, len(protected), work)
    for _ in range(tries):
        place, newcomer = random_below(random, len(chosen)), random_below(random, len(protected))
        if protected[newcomer] or newcomer in chosen:
            continue
        leaver, chosen[place] = chosen[place], newcomer
        worst = worst_component(graph, chosen, best[0], work)
        if worst <= best:
            best = worst
        else:
            chosen[place] = leaver
