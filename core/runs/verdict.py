"""The answer to "how few removals reach this target?", from both sides."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from ..failures.model import Model
from ..graphs.network import Network
from ..kernels.arrays import Ints, frozen, node_array
from ..phrases import price, price_range, stated_share
from ..proofs.check import Tree
from .result import Result
from .settings import Settings


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Verdict:
    """How few removals reach a target: no fewer than `at_least`, and no more than `at_most`. Get one from `prove`.

    With costs, those two and `certified` are amounts to spend. All three are None if no attack can reach the target.

    Attributes
    ----------
    target : float
        The share that the measure must come down to.
    protected : tuple of str
        The ids that are assumed never to fail.
    at_least : int, float or None
        The proven lower bound: no attack with fewer removals reaches the target.
    certified : int, float or None
        The part of that bound that the certificate proves. If it is less, a solver proved the rest.
    progress : float
        The share of the work that is done, from 0 to 1.
    model, order, trees, found
        Internal.
    """

    model: Model
    target: float
    protected: tuple[str, ...] = ()
    order: Ints | None
    at_least: float | None
    certified: float | None
    trees: tuple[Tree, ...] | None = field(default=None)  # A saved analysis does not keep them.
    found: Ints | None = None  # What some sets of its search cost and leave, in two rows, where it keeps that.
    progress: float = 1.0

    def __repr__(self) -> str:
        return f"<Verdict on {self.network.name!r}: {f'{self.sentence} {self.assumptions}'.strip()}>"

    @property
    def network(self) -> Network:
        """The network that the verdict is about."""
        return self.model.network

    @property
    def limit(self) -> float:
        """The target in the measure's own unit: the most nodes in a component, connected pairs or supplied demand."""
        return self.model.measure.value(self.model.limit(self.target))

    @property
    def at_most(self) -> float | None:
        """The size of the smallest attack that was found, or with costs what it costs."""
        return None if self.order is None else self.model.costs.value(self.model.costs.of(self.order))

    @property
    def removed(self) -> list[str]:
        """The ids of the nodes or links in that attack."""
        return [] if self.order is None else self.model.ids_at(self.order)

    @property
    def removed_links(self) -> list[tuple[str, str]]:
        """The ids of the two ends of each link in that attack. Empty when nodes fail."""
        return [] if self.order is None else self.model.ends(self.order)

    @property
    def proven(self) -> bool:
        """Whether the bound meets the attack, so that no smaller attack exists."""
        return self.at_least == self.at_most

    @property
    def by_solver(self) -> bool:
        """Whether part of the bound rests on the integer programming solver, and so has no certificate."""
        return self.at_least != self.certified

    @property
    def figure(self) -> str:
        """The answer for a table, such as "8, proven", "45–54" or "impossible"."""
        if self.order is None:
            return "impossible"
        most = self.at_most or 0
        if self.proven:
            return f"{price_range(most, most)}, proven"
        least = self.at_least or (0 if self.model.costs.given else 1)
        return f"{price(least, 'down')}–{price(most, 'up')}"

    @property
    def sentence(self) -> str:
        """The answer in words, such as "8 failures can halve this network, and no 7 can"."""
        model = self.model
        goal = model.wording.goal(self.target)
        if self.at_most is None or self.at_least is None:
            held = model.say(model.words.unreachable, model.floor(model.spared(self.protected)))
            return f"No number of {model.failure}s can {goal}: {held}."
        if not self.at_most:
            return model.say(model.words.reached, target=stated_share(self.target))
        return self._claim(self.at_most)

    def _claim(self, at_most: float | None) -> str:
        """The sentence for an attack of this size. None leaves "{most}" for any size above the bound."""
        model = self.model
        claim = _by_cost if model.costs.given else _by_count
        said = claim(model, model.wording.goal(self.target), self.at_least or 0, at_most)
        return f"{said}{model.proviso(self.protected)}."

    @property
    def assumptions(self) -> str:
        """A sentence on what the figures assume about this network. It may be empty."""
        return self.model.assumptions

    @property
    def basis(self) -> str:
        """A sentence on how the lower bound was proven."""
        if not self.model.solver.has_certificate:
            return self.model.words.bound
        if not self.by_solver:
            return "The bound's certificate passed a check in whole-number arithmetic."
        return (
            f"A solver (HiGHS) proved the bound of {price(self.at_least or 0, 'down')}. "
            "The certificate, which passed a check in whole-number arithmetic, "
            f"proves {price(self.certified or 0, 'down')}."
        )

    def result(self) -> Result:
        """The smallest attack that was found, as a `Result`."""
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
        """Internal: a copy with a cheaper attack, if the first removals of one of these orders give one."""
        best, protected = self.order, self.model.spared(self.protected)
        for order in orders if best is not None else ():
            allowed = node_array(order[~protected[order]])
            count = self.model.trace(allowed).removals_to(self.model.limit(self.target))
            if (
                count is not None
                and best is not None
                and self.model.costs.of(allowed[:count]) < self.model.costs.of(best)
            ):
                best = frozen(allowed[:count])
        return replace(self, order=best)

    def summary(self) -> dict[str, Any]:
        """The verdict as a dict that is ready for JSON."""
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


def _by_count(model: Model, goal: str, at_least: float, at_most: float | None) -> str:
    failures = f"{{most}} {model.failure}s" if at_most is None else model.failures(int(at_most))
    can = f"{failures} can {goal}"
    if at_least > 1:
        return f"{can}, and no {'single one' if at_least == 2 else f'{at_least - 1:,}'} can"
    return can if at_most == 1 else f"{can}, and fewer may be enough"


def _by_cost(model: Model, goal: str, at_least: float, at_most: float | None) -> str:
    how = " by link failures" if model.of_links else ""
    least, most = price(at_least, "down"), "{most}" if at_most is None else price(at_most, "up")
    if least == most:
        return f"It costs {most} to {goal}{how}, and nothing cheaper can"
    floor = f"nothing cheaper than {least} can" if at_least else "less may be enough"
    return f"It costs at most {most} to {goal}{how}, and {floor}"
