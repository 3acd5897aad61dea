"""What each node's loss alone cuts off, from one depth-first pass (Hopcroft and Tarjan 1973)."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np

from ..kernels.arrays import Ints, Mask, node_array
from ..kernels.compiled import kernel
from .graph import Graph


class CutOff(Protocol):
    """For each node of a graph: what its failure alone loses, and which real nodes that affects."""

    @property
    def loss(self) -> Ints: ...

    @property
    def counts(self) -> Ints: ...

    def cut_off(self, node: int, most: int | None = None) -> Ints: ...

    def named(self, items: Ints, most: int, ids: tuple[str, ...]) -> Iterator[list[str]]:
        """The ids of the first nodes that each affects."""

    def cutting_off(self, node: int) -> Mask:
        """The nodes whose failure affects this one."""


class Separation(NamedTuple):
    """Node v cuts off two stretches of `lineup`, given as start, end, start, end in `spans[v]`.

    `loss[v]` is their weight. The lineup has only the real nodes, as opposed to those that stand for links.
    """

    lineup: Ints
    spans: Ints
    loss: Ints

    def cut_off(self, node: int, most: int | None = None) -> Ints:
        start, end, later, last = self.spans[node].tolist()
        return node_array(np.concatenate([self.lineup[start:end][:most], self.lineup[later:last][:most]])[:most])

    def named(self, items: Ints, most: int, ids: tuple[str, ...]) -> Iterator[list[str]]:
        lineup = [ids[node] for node in self.lineup.tolist()]
        for start, end, later, last in self.spans[items].tolist():
            yield (lineup[start : min(end, start + most)] + lineup[later : min(last, later + most)])[:most]

    @property
    def counts(self) -> Ints:
        return np.asarray(self.spans[:, 1] - self.spans[:, 0] + self.spans[:, 3] - self.spans[:, 2])

    def among(self, nodes: Mask) -> "Separation":
        """The same, but it lists and counts only these real nodes."""
        is_kept = nodes[self.lineup]
        return self._replace(lineup=self.lineup[is_kept], spans=np.append(0, np.cumsum(is_kept))[self.spans])

    def cutting_off(self, node: int) -> Mask:
        places = np.flatnonzero(self.lineup == node)
        place = places[0] if len(places) else -1
        return np.asarray(((self.spans[:, ::2] <= place) & (place < self.spans[:, 1::2])).any(axis=1))


def from_sources(graph: Graph, sources: Mask, weights: Ints, real: int) -> Separation:
    """What loses its last path to a source. A node that had a path loses its own weight too."""
    separation, reached = _separate(graph, node_array(np.flatnonzero(sources)), sources, weights, real, fed=True)
    return separation._replace(loss=separation.loss + weights * reached)


def from_the_rest(graph: Graph, real: int) -> Separation:
    """What parts from the largest piece that is left of its component. The loss is its number of nodes."""
    roots, weights = node_array(np.arange(real)), (np.arange(graph.size) < real).astype(np.int64)
    return _separate(graph, roots, ~graph.all_but(), weights, real, fed=False)[0]


def _separate(graph: Graph, roots: Ints, sources: Mask, weights: Ints, real: int, fed: bool) -> tuple[Separation, Mask]:
    work, spans = np.zeros((10, graph.size), np.int32), np.zeros((graph.size, 4), np.int32)
    lineup = np.empty(real, np.int32)
    lineup = lineup[: _search(*graph, roots, sources.copy(), real, fed, work, lineup, spans)]
    before = np.concatenate([[0], np.cumsum(weights[lineup])])[spans]
    return Separation(lineup, spans, (before[:, 1::2] - before[:, ::2]).sum(axis=1)), work[0] > 0


@kernel
def _search(
    indptr: Ints, indices: Ints, roots: Ints, sources: Mask, real: int, fed: bool, work: Ints, lineup: Ints, spans: Ints
) -> int:
    entered, low, parent, cursor, visits = work[0], work[1], work[2], work[3], work[4]
    below, hanging, heaviest, next_hanging, next_other = work[5], work[6], work[7], work[8], work[9]
    clock = lined_up = 0
    for root in roots:
        if entered[root]:
            continue
        first, node = clock, np.int64(root)
        parent[root] = -1
        while node >= 0:
            if not entered[node]:
                visits[clock], below[node], heaviest[node] = node, node < real, -1
                clock += 1
                entered[node], low[node] = clock, 0 if sources[node] else clock
            if indptr[node] + cursor[node] < indptr[node + 1]:
                other = indices[indptr[node] + cursor[node]]
                cursor[node] += 1
                if entered[other]:
                    low[node] = min(low[node], entered[other])
                else:
                    parent[other], node = node, np.int64(other)
                continue
            above = parent[node]
            if above >= 0:
                low[above] = min(low[above], low[node])
                below[above] += below[node]
                if low[node] >= entered[above]:
                    hanging[above] += below[node]
                    if heaviest[above] < 0 or below[node] > below[heaviest[above]]:
                        heaviest[above] = node
            node = np.int64(above)
        # Each node is followed by the subtrees that hang on it alone, the heaviest first.
        total = below[root]
        for node in visits[first:clock]:
            above, start = parent[node], lined_up
            if above >= 0:
                start = cursor[above] + (above < real)
                if node != heaviest[above]:
                    free = next_hanging if low[node] >= entered[above] else next_other
                    start = free[above]
                    free[above] += below[node]
            if node < real:
                lineup[start] = node
            cursor[node] = start
            spans[node, 0] = start + (node < real)
            spans[node, 1] = next_other[node] = spans[node, 0] + hanging[node]
            next_hanging[node] = spans[node, 0] + (below[heaviest[node]] if heaviest[node] >= 0 else 0)
        # If a hanging subtree outweighs the rest, it is what stays.
        for node in visits[first : first if fed else clock]:
            heavy = heaviest[node]
            if heavy >= 0 and below[heavy] > total - (node < real) - hanging[node]:
                spans[node, 0], spans[node, 1] = lined_up, cursor[node]
                spans[node, 2], spans[node, 3] = cursor[heavy] + below[heavy], lined_up + total
        lined_up += total
    return lined_up
