"""The number of nodes in the largest component, as in Chen and Hero."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from ...graphs.costs import Costs
from ...graphs.curve import Curve, largest_size, size_limit
from ...graphs.separation import Separation, from_the_rest
from ...kernels.arrays import Ints, Mask
from ...phrases import stated_share
from ...proofs.bounding import Bounding, protected_tree
from ...proofs.check import Tree
from ...strategies import exact, optimized
from ...strategies.steps.reinsertion import without_needless
from ...strategies.task import Move, Task
from ..measure import Measure
from ..words import Words

WORDS = Words(
    heading="Largest component",
    unit_name="Nodes",
    state="still connected",
    milestone="until the largest component has at most {target} of the nodes",
    target_label="Largest component at (% of nodes)",
    the_end="single nodes",
    keys={"kept": "Largest component", "lost": "Detached", "keptPlainly": "Still connected", "lostPlainly": "Cut off"},
    places={"kept": "Largest", "lost": "Detached"},
    left="{count} connected",
    figure="{count}",
    in_full="{count} connected ({percent})",
    standing="{percent} of the network still hangs together",
    ending="the largest component has {nodes} ({percent})",
    remaining="{count} nodes in the largest component",
    change="{first} → {count}",
    effect="shrinks the largest connected part from {first} to {nodes} ({percent})",
    held="{count} protected nodes are joined to each other",
    quantity="{nodes}",
    single="cuts off {nodes}",
    joint="{nodes} of the largest component",
    big_step="Removing {name} split the network: {first} → {now}.",
    small_step="{Name} is gone.",
    idle_step="{Name} is gone.",
    together="take the largest component from {first} to {now}",
    alone="{Name} fails, on its own: {others} cut off.",
    half="halve this network",
    halving="halving the network",
    reached="No part of this network has more than {target} of its nodes, even before any failure.",
    unreachable="its protected nodes hold too much of it together",
    bound="The verdict's lower bound comes from a packing of trees that every attack must break.",
    unhalvable="the network cannot be halved at all",
    over_half="more than half connected",
    least="no attack can leave fewer than {count} nodes connected",
    counted="the nodes of the largest part that is still connected",
    pictures=("Blue is the largest connected part.", "Grey is cut off."),
    caveat="This counts connections only, and not how much they can carry.",
    limits="The model is connectivity only: it knows nothing of flows or capacities.",
)


class LargestPart(Measure):
    title = "Largest part"
    summary = "the largest component"
    usual_words = WORDS
    has_certificate = True

    @property
    def whole(self) -> int:
        return self.real

    def left(self, order: Ints, curve: Curve) -> Ints:
        return curve.largest

    def floor(self, spared: Mask) -> int:
        return largest_size(self.graph, spared, self.real)

    def limit(self, fraction: float) -> int:
        return size_limit(fraction, self.whole)

    def never_lost(self, spared: Mask) -> int:
        return 0

    def idle_removals(self, item_count: int, made: int) -> int:
        """The last node takes the last component with it."""
        return item_count - made if self.of_links else max(item_count - made - 1, 0)

    def single_failures(self) -> Separation:
        return from_the_rest(self.graph, self.real)

    def left_without(self, gone: Ints) -> int:
        return int(self._sizes.without(gone).max())

    def search(self, task: Task) -> Iterator[Move]:
        return optimized.shrink_the_largest(task)

    def exact(self, task: Task) -> Iterator[Move]:
        return exact.try_every_set(task)

    def needed(self, order: Ints, limit: int, costs: Costs) -> Ints:
        return without_needless(self.graph, order, limit, self.real, costs.prices)

    def piece_limit(self, limit: int, spared: Mask) -> int:
        return limit

    def bounding(self, spared: Mask, limit: int, seed: int, costs: Costs) -> Bounding:
        return Bounding(self.graph, spared, limit, seed, self.real, costs)

    def proof_of_floor(self, spared: Mask, limit: int) -> tuple[Tree, ...]:
        return (protected_tree(self.graph, spared, limit, self.real),)

    @cached_property
    def words(self) -> Words:
        if not self.of_links:
            return WORDS
        return replace(
            WORDS,
            held="{count} nodes are joined by protected links",
            unreachable="its protected links hold too much of it together",
        )

    def goal(self, target: float) -> str:
        if target == 0.5:
            return self.words.half
        parts = "single nodes" if self.limit(target) == 1 else f"parts of at most {stated_share(target)}"
        return f"break this network into {parts}"
