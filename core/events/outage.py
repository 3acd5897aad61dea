"""What an event takes out, and what that loses. Links are always numbered after the nodes."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..failures.model import Model
from ..kernels.arrays import Ints, node_array
from ..kernels.threads import on_all_cores
from ..phrases import counted, listed

_PARALLEL_ABOVE = 1e-3  # Seconds for one loss. Threads make quicker ones slower.


class Circle(NamedTuple):
    """In the network's own coordinates. On a map, the radius is in kilometres."""

    x: float
    y: float
    radius: float


@dataclass(frozen=True, eq=False)
class Outage:
    name: str
    items: Ints
    valves: tuple[tuple[str, str], ...] = ()  # To close, each as its link and node.
    circle: Circle | None = None
    short_name: str = ""  # Under a heading that says its kind.


class Judge:
    """Measures outages. What is protected stays."""

    def __init__(self, model: Model, protected: Sequence[str], *, with_links: bool) -> None:
        self.model, self.network, self.real, self.protected = model, model.network, model.real, protected
        spared = model.spared(protected)
        if with_links and not model.of_links:
            model = Model.of(model.network, replace(model.scenario, remove="links", cost=None))
        self.drawn, self.measure = model, model.measure  # This model's graph has every item.
        self._is_protected = np.pad(spared, (0, model.graph.size - len(spared)))
        self._is_protected[: self.model.first_item] = False
        self.caveats: list[str] = []  # Further clauses for its assumptions.
        self.before = self.measure.left_without(node_array())

    def exposed(self, items: Ints) -> Ints:
        return node_array(items[~self._is_protected[items]])

    def loss(self, items: Ints) -> int:
        return self.before - self.measure.left_without(items) if len(items) else 0

    def losses(self, sets: list[Ints]) -> list[int]:
        began = time.perf_counter()
        first = list(map(self.loss, sets[:1]))
        if time.perf_counter() - began > _PARALLEL_ABOVE:
            return first + on_all_cores(self.loss, sets[1:])
        return first + list(map(self.loss, sets[1:]))

    def own_loss(self, items: Ints, loss: int) -> int:
        return min(self.drawn.impact.held_by(items[items < self.real]), loss)

    def extent(self, items: Ints) -> str:
        """Such as "3 nodes and 5 links"."""
        nodes = int((items < self.real).sum())
        counts = {"node": nodes, "link": len(items) - nodes}
        return listed([counted(count, noun) for noun, count in counts.items() if count]) or "nothing"

    def told(self, items: Ints, loss: int) -> str:
        """A sentence on what these take out, and what is lost at them and beyond."""
        say, words, own = self.drawn.say, self.drawn.words, self.own_loss(items, loss)
        if not loss:
            return say(words.harmless, It="It", extent=self.extent(items))
        if items.min() >= self.real:
            split = ""  # Nothing is lost at a link itself.
        elif own in (0, loss):
            split = words.all_there if own else words.all_beyond
        else:
            split = say(words.there_and_beyond, there=say(words.quantity, own), beyond=say(words.quantity, loss - own))
        told = say(words.harmful, It="It", extent=self.extent(items), loss=say(words.joint, loss), split=split)
        return f"{told} {say(words.also_stranded)}" if self.measure.stranded else told

    @property
    def stranded(self) -> str:
        """The end of a sentence that says that nothing is lost."""
        return self.drawn.say(self.drawn.words.no_single, self.measure.stranded)

    @property
    def assumptions(self) -> str:
        clauses = [*self.drawn.wording.assumptions, *self.caveats]
        return f"This assumes that {listed(clauses)}." if clauses else ""
