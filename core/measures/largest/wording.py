"""How the largest component is spoken of and shown."""

from dataclasses import replace
from typing import Any, ClassVar

from ...kernels.arrays import Ints
from ...phrases import stated_share
from ..display import Display
from ..wording import Wording
from ..words import Words

WORDS = Words(
    heading="Largest component",
    unit_name="Nodes",
    state="still connected",
    milestone="until the largest component has at most {target} of the nodes",
    target_label="Largest component at (% of nodes)",
    the_end="single nodes",
    left="{count} connected",
    figure="{count}",
    in_full="{count} connected ({percent})",
    standing="{percent} of the network still hangs together",
    ending="the largest component has {nodes} ({percent})",
    remaining="{count} nodes in the largest component",
    effect="shrinks the largest connected part from {first} to {nodes} ({percent})",
    held="{count} protected nodes are joined to each other",
    quantity="{nodes}",
    single="cuts off {nodes}",
    joint="{nodes} of the largest component",
    loss_heading="",
    big_step="Removing {name} split the network: {first} → {now}.",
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
)


class LargestWording(Wording):
    def _adapted(self, words: Words) -> Words:
        if not self.measure.of_links:
            return words
        return replace(
            words,
            held="{count} nodes are joined by protected links",
            unreachable="its protected links hold too much of it together",
        )

    def goal(self, target: float) -> str:
        if target == 0.5:
            return self.words.half
        parts = "single nodes" if self.measure.limit(target) == 1 else f"parts of at most {stated_share(target)}"
        return f"break this network into {parts}"


class LargestDisplay(Display):
    """Every table has the largest component already."""

    loss_column = ""
    compared: ClassVar = {}

    def series(self, left: Ints) -> dict[str, list[Any]]:
        return {}

    def facts(self, left: Ints) -> dict[str, Any]:
        return {}
