"""How a measure is spoken of. Its words are written once, and the browser gets these same templates.

A template about a value may use {count}, {nodes}, {share}, {percent}, {amount} and {exactly}, which are that value as
2,613, 2,613 nodes, 53%, 52.9%, 2,613 GPM and " (2,613 GPM)". {stranded} is the share that is lost from the start.
Where the value is a bound, as a worst loss is, {share:up} or {share:down} rounds it to its safe side. So can {amount},
{exactly} and {stranded}.
"""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Words:
    # Headings and labels.
    heading: str
    unit_name: str  # On the chart's scale, if the file has no unit.
    state: str  # Follows a percentage.
    milestone: str  # After "Removals" or "Cost", with {target}.
    target_label: str
    the_end: str  # What a target of 0 leaves.
    figures: tuple[tuple[str, str], ...] = ()  # Above the graph: the browser's name for each, and its label.
    keys: Mapping[str, str]  # In legends, by the browser's name for each.
    places: Mapping[str, str]  # Where a node is, on its card.

    # A value that is left.
    left: str
    figure: str  # In a cell of a table.
    in_full: str  # On hover.
    standing: str
    ending: str
    remaining: str  # Completes "The run ended with …".
    change: str  # With {first}, the count at the start.
    effect: str  # Completes "Removing them …", and may use {first}.
    held: str  # Why no attack leaves less.

    # A value that is lost.
    quantity: str
    single: str  # Completes "The worst is X, which …". {total} is the share with what is stranded.
    joint: str  # Completes "The network loses …".
    no_single: str = ""  # Ends "No single node cuts anything off".
    nobody: str = ""  # In place of the names of those who are cut off.
    loss_heading: str = ""
    others_heading: str = "Nodes cut off"
    capacity_heading: str = ""
    why: str = ""  # About what a short region needs, with {gets}.
    why_several: str = ""
    weight_heading: str = ""  # What a node is worth, if they differ.

    # One step. {name} and {Name} are what fails, {after} is the same with the failures before it, and {first} the
    # count before it. These are about the value that is lost.
    big_step: str  # With {now}.
    small_step: str  # Each may use {further}, which is "more " if anything was lost before.
    idle_step: str  # With {more}, which is "more " after earlier failures.
    together: str  # Completes "the first of 8 that together …", with {now}.
    alone: str  # With {step}, which is one of those three, and {others}, the nodes that are cut off.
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
    half: str  # Completes "8 failures can …".
    halving: str
    reached: str  # With {target}, for a network that meets it before any failure.
    unreachable: str  # About the value that is held.
    bound: str  # What the lower bound rests on.

    # The worst case for a number of failures, if the measure has a frontier.
    worst: str = ""
    worse: tuple[str, str] = ("", "")  # Of one failure, and of several.
    worst_heading: str = ""

    # A defence. One is judged by its worst cases if the measure has a frontier, and otherwise by halving.
    defended: str = ""  # With {single}, {several} and the comparisons {none}, {first} and {last}.
    defended_at_most: str = ""  # With {failures} and {at_most}.
    whole_name: str = ""  # Follows the first share in that sentence.
    unhalvable: str = ""
    over_half: str = ""
    least: str = ""

    # The method and its limits.
    counted: str  # Completes "After each removal we count …".
    pictures: tuple[str, str]  # Captions before and after an attack.
    about: str = ""  # Under the chart, about the whole.
    introduction: str = ""  # In the story's first scene.
    caveat: str  # For a lay audience.
    limits: str
