"""The pairs of nodes that can still reach each other."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from ...errors import WeaklinkError
from ...graphs.costs import Costs
from ...graphs.curve import Curve, largest_size
from ...graphs.graph import Graph
from ...graphs.network import Network
from ...graphs.separation import Separation, from_the_rest
from ...kernels.arrays import Ints, Mask, node_array
from ...phrases import stated_share
from ...strategies import exact
from ...strategies.optimized.problem import greedy_order
from ...strategies.task import Move, Task
from ..measure import Measure
from ..words import Words
from . import search
from .bound import PairsBound
from .counting import most_harmful_first, pairs_after_each, pairs_among
from .walking import kept_without_each

_LOSS, _AT_MOST = "{share} of all pairs ({count})", "{share:up} of all pairs ({count})"
WORDS = Words(
    heading="Connected pairs",
    unit_name="Pairs",
    state="of pairs connected",
    milestone="until at most {target} of all pairs of nodes can reach each other",
    target_label="Connected pairs at (%)",
    the_end="single nodes",
    figures=(("pairs", "Connected pairs"), ("parts", "Components")),
    keys={
        "kept": "Largest component",
        "lost": "Other pieces",
        "keptPlainly": "Largest part",
        "lostPlainly": "Other parts",
    },
    places={"kept": "Largest", "lost": "Another piece"},
    left="{share} of pairs connected",
    figure="{percent}",
    in_full="{count} pairs connected ({percent})",
    standing="{percent} of all pairs can still reach each other",
    ending="{share} of all pairs can reach each other",
    remaining="{share} of all pairs connected",
    change="{first} → {count} pairs",
    effect="leaves {share} of all pairs of nodes able to reach each other",
    held="{count} pairs are joined by protected nodes",
    quantity="{count} pairs",
    single=f"parts {_AT_MOST}",
    joint=_AT_MOST,
    loss_heading="Pairs parted",
    big_step=f"Removing {{name}} split the network, and parted {_LOSS}.",
    small_step="{Name} is gone.",
    idle_step="{Name} is gone.",
    together=f"part {_LOSS}",
    alone=f"{{Name}} fails, on its own: {{others}} cut off, and {_LOSS} parted.",
    finishing_note="A strategy that has nothing left to break in the largest component goes on by degree.",
    half="leave no more than half of all pairs connected",
    halving="parting half of all pairs",
    reached="No more than {target} of all pairs can reach each other, even before any failure.",
    unreachable="its protected nodes hold too much of it together",
    bound="The bound comes from trying every small set, and from the size of component that so few pairs allow. It has "
    "no certificate.",
    unhalvable="half of all pairs cannot be parted at all",
    over_half="more than half of all pairs connected",
    least="no attack can leave fewer than {count} pairs connected",
    counted="the pairs of nodes that still have a path between them",
    pictures=("Blue is the largest connected part.", "Grey is cut off from it."),
    caveat="This counts connections only, and not how much they can carry.",
    limits="The model is connectivity only: it knows nothing of flows or capacities.",
)


class ConnectedPairs(Measure):
    title = "Pairs"
    summary = "the pairs of nodes that can reach each other"
    usual_words = WORDS
    loss_column = "pairs_parted"
    compared: ClassVar = {"pairs_after": "Pairs"}

    @classmethod
    def of(cls, network: Network, graph: Graph, **options: Any) -> Self:
        if network.node_count < 2:
            raise WeaklinkError(f"{network.name} has only one node, and so no pairs to count.")
        return cls(network, graph)

    @property
    def whole(self) -> int:
        return self.real * (self.real - 1) // 2

    def left(self, order: Ints, curve: Curve) -> Ints:
        return pairs_after_each(self.graph, order, self.real)

    def floor(self, spared: Mask) -> int:
        return pairs_among(self.graph, spared, self.real)

    def left_without(self, gone: Ints) -> int:
        sizes = self._sizes.without(gone)
        return int((sizes * (sizes - 1)).sum()) // 2

    def limit(self, fraction: float) -> int:
        return super().limit(fraction) if fraction * self.whole >= 1 else 0

    def in_units(self, values: Any) -> Ints:
        return np.asarray(values)

    def single_failures(self) -> Separation:
        """A node that cuts nothing off is no single point, though its own pairs go with it."""
        separation, labels = from_the_rest(self.graph, self.real), self.graph.components()[0]
        sizes = np.bincount(labels[: self.real], minlength=labels.max() + 1).astype(np.int64)[labels]
        parted = sizes * (sizes - 1) // 2 - kept_without_each(self.graph, self.real)
        return separation._replace(loss=np.where(separation.counts > 0, parted, 0))

    def held_by(self, nodes: Ints) -> int:
        components, counts = np.unique(self._sizes.component[nodes], return_counts=True)
        sizes = self._sizes.sums[0, components]
        others = sizes - counts
        return int((sizes * (sizes - 1) - others * (others - 1)).sum() // 2)

    def search(self, task: Task) -> Iterator[Move]:
        return search.moves(task, self.finishing(task.protected))

    def exact(self, task: Task) -> Iterator[Move]:
        return exact.try_affordable_sets(task, task.aim_limit, by_pairs=True)

    def needed(self, order: Ints, limit: int, costs: Costs) -> Ints:
        return order[np.isin(order, most_harmful_first(self.graph, order, self.real, costs.prices, limit))]

    def piece_limit(self, limit: int, spared: Mask) -> int:
        """In components of at most s nodes, each node has at most s − 1 others."""
        return max(1 + 2 * limit // self.real, largest_size(self.graph, spared, self.real))

    def finishing(self, spared: Mask) -> Ints:
        order = greedy_order(self.graph, self.real, spared, 1)
        rest = np.flatnonzero(~spared & (self.graph.without(order).degrees > 0))
        return node_array(np.concatenate([order, rest]))

    def bounding(self, spared: Mask, limit: int, seed: int, costs: Costs) -> PairsBound:
        return PairsBound(self.graph, spared, limit, seed, self.real, costs)

    def series(self, left: Ints) -> dict[str, list[Any]]:
        return {"pairs": left[1:].tolist()}

    def facts(self, left: Ints) -> dict[str, Any]:
        return {"pairs_total": self.whole, "pairs_before": int(left[0]), "pairs_after": int(left[-1])}

    @cached_property
    def words(self) -> Words:
        if not self.of_links:
            return WORDS
        return replace(
            WORDS,
            held="{count} pairs are joined by protected links",
            unreachable="its protected links hold too much of it together",
        )

    def goal(self, target: float) -> str:
        if target == 0.5:
            return self.words.half
        if not self.limit(target):
            return "part every pair"
        return f"leave no more than {stated_share(target)} of all pairs connected"
