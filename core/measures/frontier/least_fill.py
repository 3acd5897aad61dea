"""An order of elimination with small tables: next is the node whose neighbours lack the fewest edges among them.

SciPy's minimum degree gives wider orders, and on a well-mixed network it takes minutes to find what this gives up on.
"""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Floats, Ints, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import Heap, is_empty, new_heap, pop, push
from ...kernels.state import Scalars

WIDEST = 25  # Neighbours. No table of more would fit.
_NOISE = 1.5  # In edges, so that repeated calls offer different orders.
_ENTRIES_A_NODE = 12  # For new edges and for entries in the queue. A network that needs more is too wide anyway.
_PER_STEP = 40
_STALE, _GONE, _END = -1.0, -1, -1  # As a score, a degree and an entry.


class _Lists(NamedTuple):
    """The neighbours of each node, as linked lists of entries, since elimination adds edges."""

    first: Ints
    degree: Ints
    neighbour: Ints
    following: Ints


class _Counts(Scalars):
    steps: int
    most_steps: int
    rows_left: float
    entries: int = 0


def elimination_order(
    graph: Graph, states: Ints, most_rows: float, most_work: float, rng: np.random.Generator
) -> tuple[Ints | None, int]:
    """The order and the work that it took. There is none if it would need more rows of tables, or more work."""
    if _PER_STEP * (len(graph.indices) + 8 * graph.size) > most_work:
        return None, 0
    size, entries = graph.size, len(graph.indices) + _ENTRIES_A_NODE * graph.size + 2 * WIDEST**2
    lists = _Lists(np.full(size, _END, np.int32), node_array(graph.degrees), *np.empty((2, entries), np.int32))
    counts = _Counts(steps=len(graph.indices), most_steps=int(most_work // _PER_STEP), rows_left=most_rows)
    order = np.empty(size, np.int32)
    fits = _order(graph, states, _NOISE * rng.random(size), lists, new_heap(entries), counts, order)
    return order if fits else None, _PER_STEP * int(counts.steps)


@inline
def _add_neighbour(lists: _Lists, counts: _Counts, node: int, other: int) -> None:
    entry = counts.entries
    counts.entries += 1
    lists.neighbour[entry], lists.following[entry] = other, lists.first[node]
    lists.first[node] = entry


@inline
def _list_neighbours(lists: _Lists, node: int, found: Ints) -> int:
    """List them, and unlink those that are gone. Returns their number."""
    entry, count = lists.first[node], 0
    lists.first[node] = _END
    while entry != _END:
        following = lists.following[entry]
        if lists.degree[lists.neighbour[entry]] != _GONE:
            found[count] = lists.neighbour[entry]
            count += 1
            lists.following[entry] = lists.first[node]
            lists.first[node] = entry
        entry = following
    return count


@inline
def _edge(lists: _Lists, node: int, other: int) -> int:
    return node * len(lists.first) + other


@kernel
def _order(graph: Graph, states: Ints, noise: Floats, lists: _Lists, heap: Heap, counts: _Counts, order: Ints) -> bool:
    """Returns whether the order is complete. A node whose neighbours have changed is queued first, to be scored."""
    score, found, made = np.full(len(order), _STALE), np.empty(WIDEST, np.int32), 0
    edges = {-1: True}  # As a set. The first entry tells numba the types.
    for node in range(len(order)):
        for other in graph.neighbours(node):
            _add_neighbour(lists, counts, node, other)
            edges[_edge(lists, node, other)] = True
        push(heap, _STALE, node)
    while not is_empty(heap):
        key, node = pop(heap)
        if key != score[node] or lists.degree[node] == _GONE or lists.degree[node] > WIDEST:
            continue
        around = found[: _list_neighbours(lists, node, found)]
        lacking, rows = 0, 1.0
        for place, near in enumerate(around):
            rows *= states[near]
            for other in around[:place]:
                if _edge(lists, near, other) not in edges:
                    lacking += 1
        counts.steps += 4 + len(around) ** 2
        if counts.steps > counts.most_steps:
            return False
        if key == _STALE:
            score[node] = lacking + len(around) / 2 + noise[node]
            push(heap, score[node], node)
            continue
        counts.rows_left -= rows
        if counts.rows_left < 0 or max(counts.entries, heap.size[0]) + 2 * WIDEST**2 > len(heap.keys):
            return False
        order[made], lists.degree[node] = node, _GONE
        made += 1
        for near in around:
            lists.degree[near] -= 1
            for other in around:
                if other != near and _edge(lists, near, other) not in edges:
                    edges[_edge(lists, near, other)] = True
                    _add_neighbour(lists, counts, near, other)
                    lists.degree[near] += 1
            score[near] = _STALE
            push(heap, _STALE, near)
    return made == len(order)
