"""The node with the most remaining links in the largest component (Holme, Kim, Yoon and Han 2002).

For links, the same paper's rule is the greatest product of the two ends' remaining links.
"""

from collections.abc import Iterator

import numpy as np

from ..graphs.curve import largest_first
from ..graphs.graph import Graph
from ..kernels.arrays import Floats, Ints, Mask
from ..kernels.compiled import kernel
from ..kernels.primitives import heap_pop, heap_push
from .task import Move, Strategy, Task


def moves(task: Task) -> Iterator[Move]:
    yield Move(largest_first(task.graph, degree_order(task.graph, task.protected), task.limit))


def link_moves(task: Task) -> Iterator[Move]:
    yield Move(largest_first(task.graph, link_degree_order(task.graph, task.protected), task.limit, task.real))


def link_degree_order(graph: Graph, protected: Mask) -> Ints:
    """Of a subdivided graph: all links that can be removed, the earliest on a tie."""
    order, items = np.empty((2, graph.size), dtype=np.int32)
    return np.asarray(order[: _by_product(*graph, protected, graph.degrees, np.empty(graph.size), items, order)])


def degree_order(graph: Graph, protected: Mask, prices: Ints | None = None) -> Ints:
    """Highest remaining degree for its price first, earliest node on a tie, until no removable node has a link."""
    order, items = np.empty((2, graph.size), dtype=np.int32)
    prices = np.ones(graph.size, np.int32) if prices is None else prices
    return np.asarray(order[: _by_degree(*graph, protected, prices, graph.degrees, np.empty(graph.size), items, order)])


@kernel
def _by_degree(
    indptr: Ints, indices: Ints, protected: Mask, prices: Ints, degree: Ints, keys: Floats, items: Ints, order: Ints
) -> int:
    count = made = 0
    for node in range(len(degree)):
        if degree[node] and not protected[node]:
            count = heap_push(keys, items, count, -degree[node] / prices[node], node)
    while count:
        node, listed = items[0], -keys[0]
        count = heap_pop(keys, items, count)
        if degree[node] / prices[node] == listed:
            order[made] = node
            made += 1
            for entry in range(indptr[node], indptr[node + 1]):
                degree[indices[entry]] -= 1
        elif degree[node]:
            count = heap_push(keys, items, count, -degree[node] / prices[node], node)
    return made


@kernel
def _by_product(
    indptr: Ints, indices: Ints, protected: Mask, degree: Ints, keys: Floats, items: Ints, order: Ints
) -> int:
    count = made = 0
    for link in range(len(degree)):
        if degree[link] and not protected[link]:
            count = heap_push(keys, items, count, -np.inf, link)
    while count:
        link, listed = items[0], -keys[0]
        count = heap_pop(keys, items, count)
        first, second = indices[indptr[link]], indices[indptr[link] + 1]
        product = float(degree[first]) * degree[second]
        if product == listed:
            order[made], degree[first], degree[second] = link, degree[first] - 1, degree[second] - 1
            made += 1
        else:
            count = heap_push(keys, items, count, -product, link)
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
