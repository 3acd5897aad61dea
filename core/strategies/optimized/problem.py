"""What an operator works on: a graph or one piece of it, with its limit, its chance and its effort."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from ..degree import degree_order
from ..steps.linkage import by_linkage
from .anneal import Folded, fold_leaves
from .effort import Effort
from .tree import RemovalTree, grow_tree

# With more removals than this, the default effort pays for one slow annealing and not for many tries.
LONG_ORDER = 1500


class Span(NamedTuple):
    """A range to draw a setting from, where no one value is best on every network."""

    low: float
    high: float


def drawn(span: Span, rng: np.random.Generator) -> float:
    """Evenly on a logarithmic scale."""
    return float(np.exp(rng.uniform(np.log(span.low), np.log(span.high))))


@dataclass(frozen=True)
class Problem:
    """Bring a graph within `limit`, with the least area or, if `counting`, the cheapest removals."""

    graph: Graph
    real: int  # Its further nodes stand for links.
    protected: Mask
    limit: int
    counting: bool
    rng: np.random.Generator
    effort: Effort
    in_large_mesh: bool = False  # The whole network is one, though this may be a piece of it.
    given_prices: Ints | None = None

    @property
    def of_links(self) -> bool:
        return self.real < self.graph.size

    @cached_property
    def prices(self) -> Ints:
        return np.ones(self.graph.size, np.int32) if self.given_prices is None else self.given_prices

    @property
    def is_priced(self) -> bool:
        return self.given_prices is not None

    def usual_price(self, order: Ints) -> float:
        """What a temperature of one removal stands for."""
        return float(np.median(self.prices[order])) if self.is_priced and len(order) else 1.0

    @cached_property
    def folded(self) -> Folded:
        return fold_leaves(self.graph, self.protected, self.prices)

    def tree(self, order: Ints) -> RemovalTree:
        return grow_tree(self.graph, order, self.limit, self.real, self.prices)

    def cost(self, tree: RemovalTree) -> int:
        return int(tree.price[1:].sum()) if self.counting else tree.cost

    def draw(self, span: Span) -> float:
        return drawn(span, self.rng)

    def finished_greedily(self, first: Ints) -> Ints:
        rest = greedy_order(self.graph.without(first), self.real, self.protected, self.limit, self.prices)
        return node_array(np.concatenate([first, rest]))


def greedy_order(graph: Graph, real: int, protected: Mask, limit: int, prices: Ints | None = None) -> Ints:
    """A quick way to the limit: nodes by degree for their price, or links by linkage."""
    if real == graph.size:
        return degree_order(graph, protected, prices)
    labels, sizes = graph.components()
    too_large = np.bincount(labels[:real], minlength=len(sizes))[labels] > limit
    return by_linkage(graph, real, node_array(np.flatnonzero(too_large & ~protected)), limit, prices=prices)


def is_long(order: Ints) -> bool:
    return len(order) > LONG_ORDER


def followed_by(first: Ints, then: Ints) -> Ints:
    is_first = np.zeros(max(first.max(initial=0), then.max(initial=0)) + 1, bool)  # Quicker than np.isin.
    is_first[first] = True
    return node_array(np.concatenate([first, then[~is_first[then]]]))
