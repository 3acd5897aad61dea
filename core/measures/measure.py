"""Counting what is left of a network after failures."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from ..errors import WeaklinkError
from ..graphs.curve import Curve, size_limit
from ..graphs.graph import Graph
from ..graphs.nearby import ComponentSums
from ..graphs.network import Network
from ..kernels.arrays import Floats, Ints, Mask, node_array


class NewLink(NamedTuple):
    """What a defence's links are like: their capacity, the values of their columns, and the capacity in words."""

    capacity: float | None
    values: dict[str, str]
    size: str


class Measure(ABC):
    """A measure on one network. What counts is a whole number, which is `scale` times its value in the file's unit.

    When links fail, `graph` is the network's subdivided one. Only its first `real` nodes are the network's own.
    A subclass needs only `left_among`. The other counts follow from it, and are overridden for speed.
    """

    scale, unit = 1.0, ""

    def __init__(self, network: Network, graph: Graph) -> None:
        self.network, self.graph, self.real = network, graph, network.node_count
        self.of_links = graph.size > self.real
        self.gone = node_array()

    @classmethod
    def of(cls, network: Network, graph: Graph, **options: Any) -> Self:
        return cls(network, graph)

    def on(self, network: Network, graph: Graph) -> Self:
        """The same measure on the network with more links."""
        return type(self)(network, graph)

    def after(self, gone: Ints) -> Self:
        """The same measure once these have failed. They stay in the graph, without edges."""
        later = type(self)(self.network, self.graph.without(gone))
        later.gone = np.concatenate([self.gone, gone])
        return later

    def new_link(self, capacity: float | None) -> NewLink:
        if capacity is not None:
            raise WeaklinkError("A new link has a capacity only where the measure counts those of the other links.")
        return NewLink(None, {}, "")

    # What is left.

    @abstractmethod
    def left_among(self, present: Mask) -> int:
        """With only these nodes of the graph. A further failure must never raise it."""

    def left_without(self, gone: Ints) -> int:
        """These may be real nodes and links at once."""
        return self.left_among(self.graph.all_but(np.concatenate([self.gone, gone])))

    def left(self, order: Ints, curve: Curve) -> Ints:
        """After 0, 1, 2, … removals. The curve has the components after each."""
        return np.array([self.left_without(order[:count]) for count in range(len(order) + 1)])

    @cached_property
    def whole(self) -> int:
        return self.left_among(self.graph.all_but())

    @cached_property
    def stranded(self) -> int:
        """What the sentences count as lost before any failure."""
        return 0

    def limit(self, fraction: float) -> int:
        """The most that may be left at a target."""
        return size_limit(fraction, self.whole) if fraction * self.whole >= 1 else 0

    def never_lost(self, spared: Mask) -> int:
        """What an area leaves out, because no attack can end it."""
        return self.left_among(spared)

    def idle_removals(self, item_count: int, made: int) -> int:
        """The removals after a run's end that still leave what it left, for Schneider's R."""
        return item_count - made

    def value(self, weight: int) -> float:
        """As the library gives it."""
        return weight

    def in_units(self, weights: Any) -> Floats | Ints:
        return np.asarray(weights)

    # Node by node.

    def kept(self, present: Mask) -> Mask:
        """The real nodes that count."""
        labels = self.graph.components(present)[0][: self.real]
        return np.asarray(labels == np.bincount(labels[labels >= 0], minlength=1).argmax())

    @property
    def sources(self) -> Ints:
        return node_array()

    @property
    def node_weights(self) -> Ints:
        """What each real node is worth. It is drawn as its size."""
        return np.ones(self.real, np.int64)

    @cached_property
    def sizes(self) -> ComponentSums:
        """The real nodes in each component."""
        return ComponentSums(self.graph, (np.arange(self.graph.size) < self.real).astype(np.int64))


class Part:
    """Another side of a measure on one network."""

    def __init__(self, measure: Measure) -> None:
        self.measure = measure
