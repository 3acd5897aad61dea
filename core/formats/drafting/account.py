"""Telling people what was left out and which directions were followed, and how to have it the other way."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

from ...graphs.reading import Alternative, Assumption
from ...phrases import counted

_BOTH_WAYS = Assumption("links carry supply both ways", "supply")
_FOLLOW = Alternative("Follow directions", {"directed": True})


@dataclass
class Account:
    notes: list[str] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    alternatives: list[Alternative] = field(default_factory=list)

    def assume(self, clause: str, about: Literal["structure", "supply"] = "structure") -> None:
        self.assumptions.append(Assumption(clause, about))

    def of_states(self, off: Counter[str], partly_off: int, links_lost: int, *, keep_off: bool) -> None:
        """`off` counts links and nodes by what they are called. `links_lost` are on, but end at a node that is off."""
        if partly_off and not keep_off:
            self.notes.append(f"Kept {counted(partly_off, 'link')} that one row turns off and another leaves on.")
        if not off:
            return
        things, is_one = " and ".join(_several(count, what) for what, count in off.items()), off.total() == 1
        if keep_off:
            self.notes.append(f"Kept {things}, as asked.")
            self.assumptions.append(Assumption(f"{things} {'is' if is_one else 'are'} in use"))
            self.alternatives.append(Alternative(f"Leave out the {things}", {"keep_off": False}))
            return
        attached = f", with {counted(links_lost, 'attached link')}" if links_lost else ""
        state = "closed" if all(what.startswith("closed") for what in off) else "out"
        self.notes.append(f"Left out {things}{attached}. To keep {'it' if is_one else 'them'}, use --keep-off.")
        self.assumptions.append(Assumption(f"{things} {'stays' if is_one else 'stay'} {state}"))
        self.alternatives.append(Alternative(f"Keep the {things}", {"keep_off": True}))

    def of_summed_counts(self, pairs: int) -> None:
        """Two rows that each count 2 circuits may be four links, or the same two."""
        if pairs:
            self.notes.append(
                f"For {counted(pairs, 'pair')} of nodes with several rows, each row adds the parallel links that it "
                "counts. If each row is only one of them, use --repeats parallel."
            )
            self.assume("each row of a pair counts its own parallel links")
            self.alternatives.append(Alternative("Count each row as one link", {"repeats": "parallel"}))

    def of_directions_followed(self, one_way: int, *, asked: bool) -> None:
        if one_way:
            links = counted(one_way, "one-way link")
            self.notes.append(f"Supply follows the direction of {links}. To ignore directions, use --undirected.")
            self.assumptions.append(Assumption(f"nothing flows back through {links}", "supply"))
        elif asked:
            self.notes.append("The file gives no link a single direction, so all carry supply both ways.")
        if one_way or asked:
            self.alternatives.append(Alternative("Ignore directions", {"directed": False}))

    def of_directions_ignored(self, *, stated: bool) -> None:
        """Unless they are `stated`, the order of a row's ends may or may not be a direction."""
        if stated:
            self.notes.append("Directions were ignored. To let supply follow them, use --directed.")
        self.assumptions.append(_BOTH_WAYS)
        self.alternatives.append(_FOLLOW)


def _several(count: int, what: str) -> str:
    if count != 1 and what.endswith(("s", "ch")):  # Buses, branches and switches.
        return f"{count:,} {what}es"
    return counted(count, what)
