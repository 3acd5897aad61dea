"""How supply is spoken of and shown."""

import shlex
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

from ...graphs.limit_columns import has_own_limits, likely_capacity_column
from ...kernels.arrays import Ints, Mask
from ...phrases import counted, quoted, stated_share
from ..display import Display
from ..wording import Wording
from ..words import Words
from .measure import DemandSupplied

_LOSS = "{share} of the demand{exactly}"
_AT_MOST, _AT_LEAST = "{share:up} of the demand{exactly:up}", "{share:down} of the demand{exactly:down}"
_FROM_THE_START = "without supply ({stranded:up} has none from the start)"
_STEP = "{after} fails: {share} of demand loses supply{exactly}."
WORDS = Words(
    heading="Demand supplied",
    unit_name="Demand",
    state="supplied",
    milestone="until at most {target} of the demand is supplied",
    target_label="Supply at (% of demand)",
    the_end="no supply",
    figures=(("supplied", "Supplied"), ("dark", "Nodes cut off")),
    keys={"kept": "Supplied", "sized": "Supplied (size is demand)", "lost": "No supply", "source": "Source"},
    places={"kept": "Supplied", "lost": "No supply"},
    left="{share} supplied",
    in_full="{share} supplied ({amount})",
    standing="{percent} of the demand is still supplied",
    ending="{share} of demand is supplied",
    remaining=f"{_LOSS} supplied",
    change="{share} supplied",
    effect="leaves {share} of the demand supplied",
    held=f"{_AT_LEAST} is on protected paths",
    single=f"cuts off {_AT_MOST}",
    joint=_AT_MOST,
    nobody="Its own demand",
    loss_heading="Demand lost",
    weight_heading="Demand",
    big_step=_STEP,
    small_step=_STEP,
    idle_step="{Name} fails: no {more}demand loses supply.",
    together=f"cut off {_LOSS}",
    alone="{step} On its own, it cuts off {others}.",
    spent="is a source that is left",
    finishing_note="A strategy that has nothing left to break ends by cutting off the sources themselves.",
    half="cut off half of the demand",
    halving="leaving half of the demand without supply",
    reached="No more than {target} of the demand is supplied, even before any failure.",
    unreachable=f"{_AT_LEAST} is on protected paths",
    bound="The bound comes from exact elimination and maximum flows in whole numbers, and has no certificate.",
    worst=f"cuts off {_AT_MOST}",
    worse=("cuts off more", "cut off more"),
    worst_heading="Demand without supply",
    defended="{single} cuts off {first}, and {several} cut off {last}",
    defended_at_most="No {failures} can then cut off more than {at_most}.",
    whole_name=" of the demand",
    counted="the demand that still has a path from a source",
    pictures=("Diamonds are sources, and size shows demand.", "Dark parts have no supply."),
    about="Paths only: real losses can be larger.",
    caveat="Pressure and capacity are not counted, so real losses can be larger.",
    limits="Supply here means a path to a source, with no pressure, power flow or capacity, so real losses can be "
    "larger.",
)
# With stranded demand, every loss is told with that included, so that no two sentences start from different wholes.
_WITH_STRANDED: dict[str, Any] = {
    "single": f"cuts off {_AT_MOST} and so leaves {{total}} {_FROM_THE_START}",
    "no_single": f", but {_AT_MOST} has no supply from the start",
    "half": f"leave half of the demand {_FROM_THE_START}",
    "worst": f"leaves {_AT_MOST} {_FROM_THE_START}",
    "worse": ("leaves more", "leave more"),
    "defended": "the demand without supply is {none} when nothing fails, {first} after {single}, and {last} after "
    "{several}",
    "defended_at_most": "No {failures} can then leave more than {at_most} without supply.",
    "whole_name": "",
}


class SupplyWording(Wording):
    measure: DemandSupplied

    def _adapted(self, words: Words) -> Words:
        measure = self.measure
        sources = counted(len(measure.sources), "source")
        about = f"{sources}, {{amount}}." if measure.unit else f"{sources}, demand {{amount}}."
        if measure.stranded:
            words = replace(words, **_WITH_STRANDED)
            about += " {stranded} has no supply from the start."
        if measure.of_links:
            held = f"{_AT_LEAST} is at a source, or joined to one by protected links"
            words = replace(words, held=held, unreachable=held)
        introduction = f"Supply comes from {sources}, marked with diamonds."
        return replace(words, about=f"{about} {words.about}", introduction=introduction)

    def goal(self, target: float) -> str:
        part = {0.5: "half", 0: "all"}.get(target, stated_share(1 - target))
        return self.say(self.words.half).replace("half", part)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        ignored = []
        if has_own_limits(self.measure.network):
            ignored = ["The file's capacities are ignored here. To keep within them, use --measure flow."]
        elif column := likely_capacity_column(self.measure.network):
            flags = f"--measure flow --capacity {shlex.quote(column)}"
            ignored = [f"The link column {quoted(column)} is ignored here. If it has capacities, use {flags}."]
        return (*self.measure.supply.notes, *ignored, WORDS.limits)

    @property
    def assumptions(self) -> list[str]:
        return ["any path can carry all demand", *(each.clause for each in self.measure.network.assumptions)]


class SupplyDisplay(Display):
    loss_column = "demand_lost"
    compared: ClassVar = {"supplied_after": "Supplied"}
    measure: DemandSupplied

    def series(self, left: Ints) -> dict[str, list[Any]]:
        return {"supplied": (left[1:] / self.measure.whole).tolist()}

    def step_columns(self, left: Ints) -> dict[str, list[Any]]:
        return {**self.series(left), self.loss_column: self.measure.in_units(left[:-1] - left[1:]).tolist()}

    def facts(self, left: Ints) -> dict[str, Any]:
        return {
            "demand_total": self.measure.value(self.measure.whole),
            "demand_unit": self.measure.unit,
            "supplied_before": int(left[0]) / self.measure.whole,
            "supplied_after": int(left[-1]) / self.measure.whole,
        }

    def node_columns(self, present: Mask) -> dict[str, list[Any]]:
        return {
            "is_source": self.measure.supply.sources[: self.measure.real].tolist(),
            "demand": self.measure.in_units(self.measure.node_weights).tolist(),
            "supplied": self.measure.kept(present).tolist(),
        }

    def for_browser(self) -> dict[str, Any]:
        return {"sources": self.measure.sources, "demand": self.measure.in_units(self.measure.node_weights)}
