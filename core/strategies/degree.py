"""The node with the most remaining links in the largest component (Holme, Kim, Yoon and Han 2002).

For links, the same paper's rule is the greatest product of the two ends' remaining links.
"""

from collections.abc import Iterator

import numpy as np

from ..graphs.curve import largest_first
from ..graphs.graph import Graph
from ..kernels.arrays import Ints, Mask
from ..kernels.compiled import kernel
from ..kernels.primitives import Heap, is_empty, new_heap, pop, push
from .task import Move, Strategy, Task


def moves(task: Task) -> Iterator[Move]:
    yield Move(largest_first(task.graph, degree_order(task.graph, task.protected), task.limit))


def link_moves(task: Task) -> Iterator[Move]:
    yield Move(largest_first(task.graph, link_degree_order(task.graph, task.protected), task.limit, task.real))


def link_degree_order(graph: Graph, protected: Mask) -> Ints:
    """Of a subdivided graph: all links that can be removed, the earliest on a tie."""
    order = np.empty(graph.size, np.int32)
    return order[: _by_product(graph, protected, graph.degrees, new_heap(graph.size), order)]


def degree_order(graph: Graph, protected: Mask, prices: Ints | None = None) -> Ints:
    """Highest remaining degree for its price first, earliest node on a tie, until no removable node has a link."""
    order = np.empty(graph.size, np.int32)
    prices = np.ones(graph.size, np.int32) if prices is None else prices
    return order[: _by_degree(graph, protected, prices, graph.degrees, new_heap(graph.size), order)]


@kernel
def _by_degree(graph: Graph, protected: Mask, prices: Ints, degree: Ints, heap: Heap, order: Ints) -> int:
    """Fill `order`, and return its length. Degrees only fall, so a stale key is mended when it reaches the top."""
    for node in range(len(degree)):
        if degree[node] and not protected[node]:
            push(heap, -degree[node] / prices[node], node)
    made = 0
    while not is_empty(heap):
        key, node = pop(heap)
        if key == -degree[node] / prices[node]:
            order[made] = node
            made += 1
            for other in graph.neighbours(node):
                degree[other] -= 1
        elif degree[node]:
            push(heap, -degree[node] / prices[node], node)
    return made


@kernel
def _by_product(graph: Graph, protected: Mask, degree: Ints, heap: Heap, order: Ints) -> int:
    """The same for links."""
    for link in range(len(degree)):
        if degree[link] and not protected[link]:
            push(heap, -np.inf, link)
    made = 0
    while not is_empty(heap):
        key, link = pop(heap)
        ends = graph.neighbours(link)
        product = float(degree[ends[0]]) * degree[ends[1]]
        if key == -product:
            order[made] = link
            made += 1
            for end in ends:
                degree[end] -= 1
        else:
            push(heap, -product, link)
    return made


STRATEGY = Strategy(
    title="Degree",
    summary="Removes the node with the most links, recounted after each removal.",
    reason="has the most links in the largest component",
    moves=moves,
    for_links=Strategy(
        title="Degree",
        summary="Removes the link whose ends have the greatest product of links, recounted after each removal.",
        reason="joins the best linked pair of nodes in the largest component",
        moves=link_moves,
    ),
)
