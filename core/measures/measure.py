"""The questions that a measure answers. The driver, result, verdict, defence, report and page ask nothing else."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self, cast

import numpy as np

from ..errors import WeaklinkError
from ..graphs.costs import Costs
from ..graphs.curve import Curve, largest_size, size_limit
from ..graphs.graph import Graph
from ..graphs.nearby import ComponentSums
from ..graphs.network import Network
from ..graphs.separation import CutOff
from ..kernels.arrays import Floats, Ints, Mask, node_array
from ..phrases import Side, amount, counted, percent, share
from ..proofs.bounding import LowerBound
from ..proofs.check import Tree
from ..strategies.task import Move, Task
from .frontier.frontier import Frontier
from .frontier.levels import Levels
from .words import Words

_PLACEHOLDER = re.compile(r"\{(\w+)(?::(up|down))?\}")


class Explanation(NamedTuple):
    """Why something is lost. The clause follows a colon, and the facts are ready for JSON."""

    clause: str
    facts: dict[str, Any]


class NewLink(NamedTuple):
    """What a defence's links are like: their capacity, the values of their columns, and the capacity in words."""

    capacity: float | None
    values: dict[str, str]
    size: str


class Measure(ABC):
    """A measure on one network. What counts is a whole number, which is `scale` times its value in the file's unit.

    When links fail, `graph` is the network's subdivided one. Only its first `real` nodes are the network's own.
    """

    title: ClassVar[str]
    summary: ClassVar[str]
    variant_of: ClassVar[str] = ""  # The page then offers it as a switch under that measure.
    usual_words: ClassVar[Words]  # Before it has met a network.
    options: ClassVar[tuple[str, ...]] = ()  # The fields of a Scenario that it reads, which `of` takes.
    has_frontier: ClassVar[bool] = False  # It bounds the worst case for each number of failures.
    has_certificate: ClassVar[bool] = False
    loss_column: ClassVar[str] = ""  # The name of a single failure's loss, unless that is the nodes that it cuts off.
    compared: ClassVar[Mapping[str, str]] = {}  # The keys of its summary that a comparison shows, with their headings.

    scale, unit = 1.0, ""

    def __init__(self, network: Network, graph: Graph) -> None:
        self.network, self.graph, self.real = network, graph, network.node_count
        self.of_links = graph.size > self.real

    @classmethod
    def of(cls, network: Network, graph: Graph, **options: Any) -> Self:
        return cls(network, graph)

    @classmethod
    def suits(cls, network: Network) -> bool:
        """Whether the network's file brings all that it needs, so that the page should open on it."""
        return False

    def on(self, network: Network, graph: Graph) -> Self:
        """The same measure on the network with more links."""
        return type(self)(network, graph)

    def after(self, gone: Ints) -> Self:
        """The same measure once these have failed. They stay in the graph, without edges."""
        return type(self)(self.network, self.graph.without(gone))

    # The whole, and what is left.

    @property
    @abstractmethod
    def whole(self) -> int: ...

    @abstractmethod
    def left(self, order: Ints, curve: Curve) -> Ints:
        """After 0, 1, 2, … removals. The curve has the components after each."""

    @abstractmethod
    def floor(self, spared: Mask) -> int:
        """What is left when everything else has failed."""

    def limit(self, fraction: float) -> int:
        """The most that may be left at a target."""
        return size_limit(fraction, self.whole) if fraction else 0

    def never_lost(self, spared: Mask) -> int:
        """The part of the floor that an area leaves out."""
        return self.floor(spared)

    def idle_removals(self, item_count: int, made: int) -> int:
        """The removals after a run's end that still leave what it left, for Schneider's R."""
        return item_count - made

    @cached_property
    def stranded(self) -> int:
        """What the sentences count as lost before any failure."""
        return 0

    def in_units(self, values: Any) -> Floats | Ints:
        return np.asarray(values / self.scale)

    def value(self, weight: int) -> float:
        """As the library gives it."""
        return weight

    # How each node looks.

    def kept(self, present: Mask) -> Mask:
        """The real nodes that count."""
        labels = self.graph.components(present)[0][: self.real]
        return np.asarray(labels == np.bincount(labels[labels >= 0], minlength=1).argmax())

    def strained(self, present: Mask) -> tuple[Mask, Ints]:
        """The real nodes that count only in part, and the links that are to blame."""
        return np.zeros(self.real, dtype=bool), node_array()

    def explanation(self, order: Ints) -> Explanation | None:
        """Where the picture alone does not show why."""
        return None

    @property
    def link_weights(self) -> Floats | None:
        """What each link can carry, if that counts. It is drawn as its width."""
        return None

    @property
    def sources(self) -> Ints:
        return node_array()

    @property
    def node_weights(self) -> Ints:
        """What each real node is worth. It is drawn as its size."""
        return np.ones(self.real, np.int64)

    def for_browser(self) -> dict[str, Any]:
        """What its file in assets/js/measures needs to work out a frame. Arrays stay arrays."""
        return {}

    # Single failures.

    @abstractmethod
    def single_failures(self) -> CutOff: ...

    def suspects(self, items: Ints, count: int) -> Ints:
        """So many of these items whose failure alone is likely to lose most. It takes linear time."""
        return items[np.argsort(-self.single_failures().loss[items], kind="stable")[:count]]

    def worst_hit_first(self, nodes: Ints, gone: Ints | int) -> Ints:
        """These nodes suffer from the failures. Those that suffer alike keep their order."""
        return nodes

    # Failures together. These may be real nodes and links at once.

    def left_without(self, gone: Ints) -> int:
        return self.floor(self.graph.all_but(gone))

    def cut_off_by(self, gone: Ints) -> Ints:
        """The other real nodes that suffer: all but the largest piece that is left of each component."""
        return self._sizes.parted(gone)

    def held_by(self, nodes: Ints) -> int:
        """What counts at these real nodes themselves, before any failure."""
        return int(self.node_weights[nodes][self._kept_at_first[nodes]].sum())

    @cached_property
    def _sizes(self) -> ComponentSums:
        return ComponentSums(self.graph, (np.arange(self.graph.size) < self.real).astype(np.int64))

    @cached_property
    def _kept_at_first(self) -> Mask:
        return self.kept(self.graph.all_but())

    # Its search, and its bound.

    @abstractmethod
    def search(self, task: Task) -> Iterator[Move]:
        """The strategy "optimized". The task is on this measure's graph."""

    @abstractmethod
    def exact(self, task: Task) -> Iterator[Move]:
        """The strategy "exact"."""

    @abstractmethod
    def needed(self, order: Ints, limit: int, costs: Costs) -> Ints:
        """The order less the removals that can be undone while no more than `limit` is left."""

    def piece_limit(self, limit: int, spared: Mask) -> int:
        """The size of component at which a strategy that does not aim at this measure may stop."""
        return max(largest_size(self.graph, spared, self.real), 1)

    def finishing(self, spared: Mask) -> Ints:
        """Removals that get down to the floor, for a strategy that has nothing left to break."""
        return node_array()

    def bounding(self, spared: Mask, limit: int, seed: int, costs: Costs) -> LowerBound | None:
        """A search for a lower bound on the removals to a limit. Without one, a verdict takes the search's floors."""
        return None

    def proof_of_floor(self, spared: Mask, limit: int) -> tuple[Tree, ...]:
        """For a certificate that the limit is out of reach."""
        return ()

    def frontier(self, spared: Mask, levels: Levels, limit: int, seed: int) -> Frontier:
        """Only if it `has_frontier`."""
        raise NotImplementedError

    def relief(self, present: Mask, pairs: Ints) -> Floats:
        """Only if it `has_frontier`: about what a new link between each pair would win back."""
        raise NotImplementedError

    def new_link(self, capacity: float | None) -> NewLink:
        if capacity is not None:
            raise WeaklinkError("A new link has a capacity only where the measure counts those of the other links.")
        return NewLink(None, {}, "")

    # What it adds to tables and JSON.

    def series(self, left: Ints) -> dict[str, list[Any]]:
        """Lists with an entry for each removal. Each is a column of the table too."""
        return {}

    def step_columns(self, left: Ints) -> dict[str, list[Any]]:
        return self.series(left)

    def facts(self, left: Ints) -> dict[str, Any]:
        """For a run's summary."""
        return {}

    def node_columns(self, present: Mask) -> dict[str, list[Any]]:
        """For an exported graph."""
        return {}

    # Its words, and what it assumes.

    @property
    @abstractmethod
    def words(self) -> Words: ...

    @abstractmethod
    def goal(self, target: float) -> str:
        """Completes "8 failures can …"."""

    @property
    def notes(self) -> tuple[str, ...]:
        return ()

    @property
    def assumptions(self) -> list[str]:
        """Clauses that complete "This assumes that …"."""
        return [each.clause for each in self.network.assumptions if each.about == "structure"]

    def say(self, template: str, weight: int = 0, **more: str) -> str:
        """One of its words, about this value."""

        def exactly(side: Side) -> str:
            return f" ({amount(weight / self.scale, self.unit, side)})" if self.unit and weight else ""

        forms: dict[str, Callable[[Side], str]] = {
            "count": lambda _: f"{weight:,}",
            "nodes": lambda _: counted(weight, "node"),
            "share": lambda side: share(weight, self.whole, side),
            "percent": lambda _: percent(weight, self.whole),
            "amount": lambda side: amount(weight / self.scale, self.unit, side),
            "exactly": exactly,
            "stranded": lambda side: share(self.stranded, self.whole, side),
        }

        def filled(place: re.Match[str]) -> str:
            name, side = place[1], cast(Side, place[2] or "nearest")
            return more[name] if name in more else forms[name](side)

        return _PLACEHOLDER.sub(filled, template)
