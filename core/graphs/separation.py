"""What each node's loss alone cuts off, from one depth-first pass (Hopcroft and Tarjan 1973)."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np

from ..kernels.arrays import Ints, Mask, node_array
from ..kernels.compiled import inline, kernel
from ..kernels.primitives import DepthFirst, hangs_on_parent, search_depth_first
from ..kernels.state import work_arrays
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
    separation, reached = _separate(graph, node_array(np.flatnonzero(sources)), sources, weights, real)
    return separation._replace(loss=separation.loss + weights * reached)


def from_the_rest(graph: Graph, real: int) -> Separation:
    """What parts from the largest piece that is left of its component. The loss is its number of nodes."""
    roots, weights = node_array(np.arange(real)), (np.arange(graph.size) < real).astype(np.int64)
    return _separate(graph, roots, ~graph.all_but(), weights, real)[0]


class _Lineup(NamedTuple):
    """Each node is followed by the subtrees that hang on it alone, the heaviest first, and then by the others."""

    heaviest: Ints
    start: Ints
    next_hanging: Ints  # Where the node's next subtree of each kind goes.
    next_other: Ints


def _separate(graph: Graph, roots: Ints, sources: Mask, weights: Ints, real: int) -> tuple[Separation, Mask]:
    search, is_real = work_arrays(DepthFirst, graph.size), node_array(np.arange(graph.size) < real)
    lineup, spans = np.empty(real, np.int32), np.zeros((graph.size, 4), np.int32)
    count = _search(graph, roots, sources.copy(), is_real, search, work_arrays(_Lineup, graph.size, -1), lineup, spans)
    before = np.concatenate([[0], np.cumsum(weights[lineup[:count]])])[spans]
    return Separation(lineup[:count], spans, (before[:, 1::2] - before[:, ::2]).sum(axis=1)), search.entered > 0


@inline
def _line_up(
    nodes: Ints, first: int, is_real: Ints, search: DepthFirst, work: _Lineup, lineup: Ints, spans: Ints
) -> None:
    """Give a component that has been searched the places from `first` on."""
    parent, below, heaviest = search.parent, search.below, work.heaviest
    for node in nodes[1:]:
        above = parent[node]
        if hangs_on_parent(search, node) and (heaviest[above] < 0 or below[node] > below[heaviest[above]]):
            heaviest[above] = node
    for node in nodes:
        above = parent[node]
        if above < 0:
            start = first
        elif node == heaviest[above]:
            start = spans[above, 0]
        elif hangs_on_parent(search, node):
            start = work.next_hanging[above]
            work.next_hanging[above] += below[node]
        else:
            start = work.next_other[above]
            work.next_other[above] += below[node]
        if is_real[node]:
            lineup[start] = node
        work.start[node], after = start, start + is_real[node]
        spans[node, 0], spans[node, 1] = after, after + search.hanging[node]
        work.next_other[node] = after + search.hanging[node]
        work.next_hanging[node] = after + below[heaviest[node]] if heaviest[node] >= 0 else after


@kernel
def _search(
    graph: Graph,
    roots: Ints,
    sources: Mask,
    is_real: Ints,
    search: DepthFirst,
    work: _Lineup,
    lineup: Ints,
    spans: Ints,
) -> int:
    """Fill in the lineup and the spans, a component at a time. Returns the length of the lineup."""
    first, below = 0, search.below
    for root in roots:
        if search.entered[root]:
            continue
        nodes = search.order[: search_depth_first(graph, is_real, sources, root, search)]
        _line_up(nodes, first, is_real, search, work, lineup, spans)
        if not sources[root]:  # Without sources, the largest piece stays. That may be a hanging subtree.
            for node in nodes:
                heavy = work.heaviest[node]
                if heavy >= 0 and below[heavy] > below[root] - is_real[node] - search.hanging[node]:
                    spans[node, 0], spans[node, 1] = first, work.start[node]
                    spans[node, 2], spans[node, 3] = work.start[heavy] + below[heavy], first + below[root]
        first += below[root]
    return first
