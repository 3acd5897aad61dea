"""CoreHD: Zdeborová, Zhang and Zhou, Scientific Reports 6, 37954 (2016).

Remove the node of highest degree in the 2-core, at random on a tie, until no cycle is left. Then break the trees.
"""

from collections.abc import Iterator

import numpy as np

from ..graphs.curve import largest_first
from ..graphs.graph import Graph
from ..kernels.arrays import Floats, Ints, Mask, node_array
from ..kernels.compiled import kernel
from ..kernels.primitives import Heap, is_empty, new_heap, pop, push
from .steps.reinsertion import reverse_greedy
from .steps.tree_breaking import break_trees
from .task import Move, Strategy, Task


def moves(task: Task) -> Iterator[Move]:
    graph = task.graph
    ties = np.random.default_rng(task.seed).random(graph.size) / 2
    leaves, order = np.empty((2, graph.size), dtype=np.int32)
    count = _decycle(graph, task.protected, graph.degrees, ties, new_heap(graph.size), leaves, order)
    decycling = largest_first(graph, order[:count], task.limit)
    yield Move()
    forest = graph.without(decycling)
    breaking = reverse_greedy(forest, break_trees(forest, node_array(), task.protected, task.limit), task.limit)[0]
    yield Move(largest_first(graph, np.concatenate([decycling, breaking]), task.limit))


@kernel
def _decycle(graph: Graph, protected: Mask, degree: Ints, ties: Floats, heap: Heap, leaves: Ints, order: Ints) -> int:
    """Fill `order`, and return its length. Leaves are stripped before each choice, so that only the 2-core counts."""
    made = waiting = 0
    for node in range(len(degree)):
        if degree[node] == 1:
            leaves[waiting] = node
            waiting += 1
        elif degree[node] and not protected[node]:
            push(heap, ties[node] - degree[node], node)
    while waiting or not is_empty(heap):
        if waiting:
            waiting -= 1
            node = leaves[waiting]
        else:
            listed, node = pop(heap)
            if degree[node] < 2:
                continue
            if ties[node] - degree[node] > listed:
                push(heap, ties[node] - degree[node], node)
                continue
            order[made] = node
            made += 1
        degree[node] = 0
        for other in graph.neighbours(node):
            degree[other] -= 1
            if degree[other] == 1:
                leaves[waiting] = other
                waiting += 1
    return made


STRATEGY = Strategy(
    title="CoreHD",
    summary="Breaks every cycle, best-linked node first, and then cuts the trees that are left.",
    reason="breaks the most cycles, or else splits a tree",
    moves=moves,
)
