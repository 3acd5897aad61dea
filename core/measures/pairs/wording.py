"""How connected pairs are spoken of and shown."""

from dataclasses import replace
from typing import Any, ClassVar

from ...kernels.arrays import Ints
from ...phrases import stated_share
from ..display import Display
from ..wording import Wording
from ..words import Words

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
)


class PairsWording(Wording):
    def _adapted(self, words: Words) -> Words:
        if not self.measure.of_links:
            return words
        return replace(
            words,
            held="{count} pairs are joined by protected links",
            unreachable="its protected links hold too much of it together",
        )

    def goal(self, target: float) -> str:
        if target == 0.5:
            return self.words.half
        if not self.measure.limit(target):
            return "part every pair"
        return f"leave no more than {stated_share(target)} of all pairs connected"


class PairsDisplay(Display):
    loss_column = "pairs_parted"
    compared: ClassVar = {"pairs_after": "Pairs"}

    def series(self, left: Ints) -> dict[str, list[Any]]:
        return {"pairs": left[1:].tolist()}

    def facts(self, left: Ints) -> dict[str, Any]:
        return {"pairs_total": self.measure.whole, "pairs_before": int(left[0]), "pairs_after": int(left[-1])}
