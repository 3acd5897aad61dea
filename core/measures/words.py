"""How a measure is spoken of. Its words are written once, and the browser gets these same templates.

A template about a value may use {count}, {nodes}, {share}, {percent}, {amount} and {exactly}, which are that value as
2,613, 2,613 nodes, 53%, 52.9%, 2,613 GPM and " (2,613 GPM)". {stranded} is the share that is lost from the start.
Where the value is a bound, as a worst loss is, {share:up} or {share:down} rounds it to its safe side. So can {amount},
{exactly} and {stranded}.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

_KEYS = {"kept": "Largest component", "lost": "Detached", "keptPlainly": "Still connected", "lostPlainly": "Cut off"}


@dataclass(frozen=True, kw_only=True)
class Words:
    """Only `heading` and `counted` must be given."""

    # Headings and labels.
    heading: str
    unit_name: str = "Amount"  # On the chart's scale, if the file has no unit.
    state: str = "left"  # Follows a percentage.
    milestone: str = "until at most {target} is left"  # After "Removals" or "Cost", with {target}.
    target_label: str = "Left at (%)"
    the_end: str = "nothing"  # What a target of 0 leaves.
    figures: tuple[tuple[str, str], ...] = ()  # Above the graph: the browser's name for each, and its label.
    keys: Mapping[str, str] = field(default_factory=lambda: _KEYS)  # In legends, by the browser's name for each.
    # Where a node is, on its card.
    places: Mapping[str, str] = field(default_factory=lambda: {"kept": "Largest", "lost": "Detached"})

    # A value that is left.
    left: str = "{share} left"
    figure: str = "{percent}"  # In a cell of a table.
    in_full: str = "{amount} left ({percent})"  # On hover.
    standing: str = "{percent} of what counts is left"
    ending: str = "{share} is left"
    remaining: str = "{share} left"  # Completes "The run ended with …".
    change: str = "{first} → {count}"  # With {first}, the count at the start.
    effect: str = "leaves {share} of what counts"  # Completes "Removing them …", and may use {first}.
    held: str = "{share:down} of it cannot be taken away"  # Why no attack leaves less.

    # A value that is lost.
    quantity: str = "{amount}"
    # Completes "The worst is X, which …". {total} is the share with what is stranded.
    single: str = "loses {amount:up} ({share:up})"
    joint: str = "{amount:up} ({share:up})"  # Completes "The network loses …".
    no_single: str = ""  # Ends "No single node cuts anything off".
    nobody: str = ""  # In place of the names of those who are cut off.
    loss_heading: str = "Lost"
    others_heading: str = "Nodes cut off"
    capacity_heading: str = ""
    why: str = ""  # About what a short region needs, with {gets}.
    why_several: str = ""
    weight_heading: str = ""  # What a node is worth, if they differ.

    # One step. {name} and {Name} are what fails, {after} is the same with the failures before it, and {first} the
    # count before it. These are about the value that is lost.
    big_step: str = "Removing {name} lost {share}."  # With {now}.
    small_step: str = "{Name} is gone."  # Each may use {further}, which is "more " if anything was lost before.
    idle_step: str = "{Name} is gone."  # With {more}, which is "more " after earlier failures.
    together: str = "lose {share}"  # Completes "the first of 8 that together …", with {now}.
    # With {step}, which is one of those three, and {others}, the nodes that are cut off.
    alone: str = "{Name} fails, on its own: {share} is lost."
    spent: str = ""  # Why a strategy that has nothing left to break picks a node.
    finishing_note: str = ""

    # An event. {It} takes out {extent}. {loss} is `joint`, and {split} one of the three that follow.
    harmless: str = "{It} takes out {extent}, and no more is lost."
    harmful: str = "{It} takes out {extent}, and the network loses {loss}{split}."
    all_there: str = ", all of it there"
    all_beyond: str = ", all of it elsewhere"
    there_and_beyond: str = ": {there} there, and {beyond} beyond"
    also_stranded: str = "Another {stranded} is lost from the start."

    # A verdict.
    half: str = "halve what counts"  # Completes "8 failures can …".
    halving: str = "halving what counts"
    # With {target}, for a network that meets it before any failure.
    reached: str = "No more than {target} is left, even before any failure."
    unreachable: str = "{share:down} of it cannot be taken away"  # About the value that is held.
    bound: str = "This measure has no lower bound."  # What the lower bound rests on.

    # The worst case for a number of failures, if the measure has a frontier.
    worst: str = ""
    worse: tuple[str, str] = ("", "")  # Of one failure, and of several.
    worst_heading: str = ""

    # A defence. One is judged by its worst cases if the measure has a frontier, and otherwise by halving.
    defended: str = ""  # With {single}, {several} and the comparisons {none}, {first} and {last}.
    defended_at_most: str = ""  # With {failures} and {at_most}.
    whole_name: str = ""  # Follows the first share in that sentence.
    unhalvable: str = "what counts cannot be halved at all"
    over_half: str = "more than half of what counts"
    least: str = "no attack can leave less than {amount:down}"

    # The method and its limits.
    counted: str  # Completes "After each removal we count …".
    # Captions before and after an attack.
    pictures: tuple[str, str] = ("Blue is the largest connected part.", "Grey is cut off.")
    about: str = ""  # Under the chart, about the whole.
    introduction: str = ""  # In the story's first scene.
    caveat: str = "This counts connections only, and not how much they can carry."  # For a lay audience.
    limits: str = "The model is connectivity only: it knows nothing of flows or capacities."
