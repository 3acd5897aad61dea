"""The answer to "how few removals reach this target?", from both sides."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from ..failures.model import Model
from ..graphs.network import Network
from ..kernels.arrays import Ints, frozen, node_array
from ..proofs.check import Tree
from .result import Result
from .settings import Settings


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Verdict:
    """No attack with fewer than `at_least` removals reaches the target, and `removed` does with `at_most`.

    Both are None if protected nodes put the target out of reach. `certified` is the part of `at_least` that the
    certificate proves, and a solver proved any more. `model`, `order`, `trees` and `found` are internal.
    """

    model: Model
    target: float
    protected: tuple[str, ...] = ()
    order: Ints | None
    at_least: int | None
    certified: int | None
    trees: tuple[Tree, ...] | None = field(default=None)  # A saved analysis does not keep them.
    found: Ints | None = None  # The least that its search saw 0, 1, 2, … removals leave, where it keeps that.
    progress: float = 1.0

    def __repr__(self) -> str:
        return f"<Verdict on {self.network.name!r}: {f'{self.sentence} {self.assumptions}'.strip()}>"

    @property
    def network(self) -> Network:
        return self.model.network

    @property
    def limit(self) -> float:
        """The most nodes that a component may have, or the most demand that may be supplied."""
        return self.model.measure.value(self.model.limit(self.target))

    @property
    def at_most(self) -> int | None:
        return None if self.order is None else len(self.order)

    @property
    def removed(self) -> list[str]:
        return [] if self.order is None else self.model.ids_at(self.order)

    @property
    def removed_links(self) -> list[tuple[str, str]]:
        return [] if self.order is None else self.model.ends(self.order)

    @property
    def proven(self) -> bool:
        return self.at_least == self.at_most

    @property
    def by_solver(self) -> bool:
        return self.at_least != self.certified

    @property
    def figure(self) -> str:
        """Such as "8, proven" or "45–54"."""
        if self.order is None:
            return "impossible"
        return f"{self.at_most:,}, proven" if self.proven else f"{max(self.at_least or 0, 1):,}–{self.at_most:,}"

    @property
    def sentence(self) -> str:
        model, measure = self.model, self.model.measure
        goal = measure.goal(self.target)
        if self.at_most is None or self.at_least is None:
            held = measure.say(measure.words.unreachable, model.floor(model.spared(self.protected)))
            return f"No number of {model.failures(0)[2:]} can {goal}: {held}."
        if not self.at_most:
            return measure.say(measure.words.reached, target=f"{100 * self.target:g}%")
        can = f"{model.failures(self.at_most)} can {goal}"
        if self.at_least > 1:
            can += f", and no {'single one' if self.at_least == 2 else f'{self.at_least - 1:,}'} can"
        elif self.at_most > 1:
            can += ", and fewer may be enough"
        return f"{can}{model.proviso(self.protected)}."

    @property
    def assumptions(self) -> str:
        """What the verdict rests on in this network, in a sentence. It may be empty."""
        return self.model.assumptions

    @property
    def basis(self) -> str:
        """What the lower bound rests on."""
        if not self.model.measure.has_certificate:
            return self.model.measure.words.bound
        if not self.by_solver:
            return "The bound's certificate passed a check in whole-number arithmetic."
        return (
            f"A solver (HiGHS) proved the bound of {self.at_least:,}. "
            f"The certificate, which passed a check in whole-number arithmetic, proves {self.certified:,}."
        )

    def result(self) -> Result:
        """The attack, step by step."""
        order = node_array(() if self.order is None else self.order)
        settings = Settings(
            strategy="optimized",
            goal="fewest",
            target=self.target,
            protected=self.protected,
            **self.model.scenario.choices,
        )
        curve = self.model.trace(order)
        stopped: Any = "unreachable" if self.order is None else "target"
        return Result(model=self.model, settings=settings, order=order, curve=curve, stopped=stopped, progress=1.0)

    def improved_by(self, orders: Iterable[Ints]) -> "Verdict":
        """With the smallest attack among its own and the starts of these orders."""
        best, protected = self.order, self.model.spared(self.protected)
        for order in orders if best is not None else ():
            allowed = node_array(order[~protected[order]])
            count = self.model.trace(allowed).removals_to(self.model.limit(self.target))
            if count is not None and best is not None and count < len(best):
                best = frozen(allowed[:count])
        return replace(self, order=best)

    def summary(self) -> dict[str, Any]:
        """Ready for JSON."""
        names = "target", "limit", "protected", "at_least", "at_most", "proven", "certified", "by_solver", "removed"
        return {
            "network": self.network.name,
            **self.model.scenario.choices,
            **{name: getattr(self, name) for name in names},
            **({"removed_links": self.removed_links} if self.model.of_links else {}),
            "sentence": self.sentence,
            "basis": self.basis,
            "assumptions": self.assumptions,
        }
