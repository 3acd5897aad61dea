"""A measure's words on one network, and what it assumes there."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple, cast

from ..kernels.arrays import Ints
from ..phrases import Side, amount, counted, percent, share, stated_share
from .measure import Measure, Part
from .words import Words

_PLACEHOLDER = re.compile(r"\{(\w+)(?::(up|down))?\}")


class Explanation(NamedTuple):
    """Why something is lost. The clause follows a colon, and the facts are ready for JSON."""

    clause: str
    facts: dict[str, Any]


class Wording(Part):
    def __init__(self, measure: Measure, usual_words: Words) -> None:
        super().__init__(measure)
        self.words = self._adapted(usual_words)

    def _adapted(self, words: Words) -> Words:
        """To this network, and to what fails."""
        return words

    def goal(self, target: float) -> str:
        """Completes "8 failures can …"."""
        return f"leave at most {stated_share(target)} of what counts" if target != 0.5 else self.words.half

    def explanation(self, order: Ints) -> Explanation | None:
        """Where the picture alone does not show why."""
        return None

    @property
    def notes(self) -> tuple[str, ...]:
        return ()

    @property
    def assumptions(self) -> list[str]:
        """Clauses that complete "This assumes that …"."""
        return [each.clause for each in self.measure.network.assumptions if each.about == "structure"]

    def say(self, template: str, weight: int = 0, **more: str) -> str:
        """One of its words, about this value."""
        measure = self.measure

        def exactly(side: Side) -> str:
            return f" ({amount(weight / measure.scale, measure.unit, side)})" if measure.unit and weight else ""

        forms: dict[str, Callable[[Side], str]] = {
            "count": lambda _: f"{weight:,}",
            "nodes": lambda _: counted(weight, "node"),
            "share": lambda side: share(weight, measure.whole, side),
            "percent": lambda _: percent(weight, measure.whole),
            "amount": lambda side: amount(weight / measure.scale, measure.unit, side),
            "exactly": exactly,
            "stranded": lambda side: share(measure.stranded, measure.whole, side),
        }

        def filled(place: re.Match[str]) -> str:
            name, side = place[1], cast(Side, place[2] or "nearest")
            return more[name] if name in more else forms[name](side)

        return _PLACEHOLDER.sub(filled, template)
