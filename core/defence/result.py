"""A defence and the attacks that judge it."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, get_args

from ..failures.columns import usual_link_cost
from ..failures.model import Model
from ..graphs.network import Network
from ..kernels.arrays import Ints, node_array
from ..phrases import counted, price, price_range, share
from ..runs.result import Result
from .plans import link_lengths

Kind = Literal["links", "nodes", "protected-links"]
KINDS = get_args(Kind)
PROTECTING = {"nodes": "nodes", "links": "protected-links"}  # By what fails.
_ONLY_BOUNDS_PROVE = (
    "An attack that was found shows what is possible. Only a proven bound shows that nothing worse exists."
)


class Losses(NamedTuple):
    """The weight that 1, 2, … failures leave without supply: the most that was found, and the most that is possible.

    `items` are the failures behind the last that was found.
    """

    found: list[int]
    most: list[int]
    items: list[int]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Defence:
    """A plan of new links or of protection, and how the network fares without and with it. Get one from `defend`.

    Attributes
    ----------
    by : {"links", "nodes", "protected-links"}
        Whether the plan adds links, protects nodes or protects links.
    budget : int
        The most additions that the plan could have.
    max_length : float or None
        The limit on a new link's length.
    new_capacity : float or None
        With the measure "flow", the capacity of each new link.
    before, after : Result or None
        The optimiser's attacks without and with the plan. If the search was cancelled, `after` is None and the plan is
        the best so far.
    halving : pair of int, float or None
        The fewest removals found that halve the network, without and with the plan. With costs, they are amounts.
        None means that it cannot be halved, or that the search has not finished.
    at_least : pair of int, float or None
        The proven lower bounds on those two, as in a `Verdict`.
    progress : float
        The share of the work that is done, from 0 to 1.
    model, additions, losses, step, stranded
        Internal.
    """

    model: Model
    by: Kind
    budget: int
    max_length: float | None = None
    new_capacity: float | None = None  # Of each new link, where capacities count.
    additions: Ints
    before: Result | None = None
    after: Result | None = None
    halving: tuple[float | None, float | None] = (None, None)
    at_least: tuple[float | None, float | None] = (None, None)
    losses: tuple[Losses, Losses] | None = None  # Without and with the plan, if the measure has a frontier.
    step: float = 1  # With costs, what the attacker has more from one of those losses to the next.
    stranded: tuple[int, int] = (0, 0)  # The part of those that has no supply even before any failure.
    progress: float = 0.0

    def __repr__(self) -> str:
        return f"<Defence of {self.network.name!r}: {f'{self.sentence} {self.assumptions}'.strip()}>"

    @property
    def network(self) -> Network:
        """The network without the plan."""
        return self.model.network

    @property
    def protected(self) -> list[str]:
        """The ids of the nodes or links to protect. Empty if the plan adds links."""
        return [] if self.by == "links" else self.model.ids_at(self.additions.ravel())

    @property
    def worst(self) -> list[dict[str, Any]]:
        """With the measure "supply" or "flow", the worst case for 1, 2, … failures, as a dict for each.

        "failures" is their number, or with costs "spent" is their cost. "before" and "after" are the greatest share of
        demand found to be lost, without and with the plan. "before_at_most" and "after_at_most" are proven bounds.
        """
        key = "spent" if self.model.costs.given else "failures"
        names = "before", "before_at_most", "after", "after_at_most"
        rows = zip(*self.losses[0][:2], *self.losses[1][:2], strict=True) if self.losses else ()
        return [
            {key: self._funds(count), **{name: loss / self.model.whole for name, loss in zip(names, row, strict=True)}}
            for count, row in enumerate(rows, 1)
        ]

    def _funds(self, steps: int) -> float:
        return float(f"{steps * self.step:.12g}") if self.model.costs.given else steps

    @property
    def worst_figures(self) -> list[tuple[float, str, str]]:
        """Internal: the rows of `worst` for display, with a share where it is proven and otherwise a range."""

        def figure(found: int, most: int) -> str:
            at_most = share(most, self.model.whole, "up")
            return at_most if found == most else f"{share(found, self.model.whole, 'down')} to {at_most}"

        old, new = (list(map(figure, *losses[:2])) for losses in self.losses or (Losses([], [], []),) * 2)
        return list(zip(map(self._funds, range(1, len(old) + 1)), old, new, strict=True))

    @property
    def assumptions(self) -> str:
        """A sentence on what the figures assume about this network. It may be empty."""
        return self.model.assumptions

    @property
    def limits(self) -> str:
        """A few sentences on what the model leaves out, and on what is and is not proven."""
        return limits_of(self.model)

    @property
    def links(self) -> list[tuple[str, str]]:
        """The new links, as pairs of node ids. Empty if the plan protects."""
        ids = self.network.ids
        return [(ids[first], ids[second]) for first, second in self.additions.tolist()] if self.by == "links" else []

    @property
    def lengths(self) -> list[float | None]:
        """Each new link's length: in kilometres on a map, else in the coordinates' unit. None without coordinates."""
        if self.network.positions is None or not self.links:
            return [None] * len(self.links)
        return [length if length == length else None for length in link_lengths(self.network, self.additions).tolist()]

    @property
    def defended(self) -> Network:
        """The network with the new links. It does not hold protection: pass `protected` to `attack` for that."""
        if not self.links:
            return self.network
        return self.network.with_links(self.additions, self.model.new_link(self.new_capacity).values)

    @property
    def sentence(self) -> str:
        """What the plan achieves, in words."""
        return self._with_proviso(self._finding(f"{self._lead}, "))

    @property
    def _with_guarantee(self) -> str:
        """Both start with the plan, which is then said once."""
        if not self.guarantee or self.losses:
            return self.sentence
        rest = self._with_proviso(self._finding(""))
        return f"{self.guarantee} {rest[0].upper()}{rest[1:]}"

    def _with_proviso(self, claim: str) -> str:
        given = self.before.settings.protected if self.before and len(self.additions) else ()
        return f"{claim[:-1]}{self.model.proviso(given)}." if claim else ""

    def _finding(self, lead: str) -> str:
        count, (before, after) = len(self.additions), self.halving
        if not self.after or not self.before:
            return f"The search was stopped with {counted(count, self._noun)}, before the plan was attacked again."
        if not count:
            return "There is nothing to add within these limits."
        words = self.model.words
        if self.losses:
            return self._by_worst_cases(*self.losses)
        if after is None:
            return f"{lead}{words.unhalvable}."
        floor = after if self.at_least[1] is None else self.at_least[1]  # A version 1 analysis has no bounds.
        old_figure, new_figure = self.figures
        verb, unit = ("costs", "") if self.model.costs.given else ("takes", f" removal{'s' * (after != 1)}")
        takes = f"{words.halving} {verb} {new_figure}{unit}"
        if before is not None and floor > before:
            return f"{lead}{takes} instead of {old_figure}."
        if self.at_least[0] not in (None, after):
            return f"{lead}{takes}, against {old_figure} before, so no gain is proven."
        unchanged = f"{lead}{words.halving} still {verb} {price_range(after, after)}{unit}"
        old, new = (result._weighed(result.curve.left[1:]) for result in (self.before, self.after))
        if self.after.stopped == "unreachable":
            return f"{unchanged}, but {self.model.say(words.least, int(self.after.curve.left[-1]))}."
        if old and new > 1.005 * old:
            return f"{unchanged}, but the area under the strongest attack found grows by {new / old - 1:.0%}."
        return f"{unchanged}, and the strongest attack found is no slower."

    def _by_worst_cases(self, old: Losses, new: Losses) -> str:
        def compared(before: int, after: int, what: str = "") -> str:
            was, now = share(before, self.model.whole, "up"), share(after, self.model.whole, "up")
            return f"{now}{what} as before" if was == now else f"{now}{what} instead of {was}"

        found = "" if new.found == new.most and old.found == old.most else " found"
        words = self.model.words
        single, several = f"the worst single {self.model.failure}", f"the worst {len(new.found)}{found}"
        if self.model.costs.given:
            single = f"the worst attack{found} that costs up to {price(self.step, 'down')}"
            several = f"the worst failures{found} for up to {price(self._funds(len(new.found)), 'down')}"
        outcome = words.defended.format(
            single=single,
            several=several,
            none=compared(*self.stranded),
            first=compared(old.found[0], new.found[0], words.whole_name),
            last=compared(old.found[-1], new.found[-1]),
        )
        return f"{self._lead}, {outcome}."

    @property
    def figures(self) -> tuple[str, str]:
        """The removals that halve the network without and with the plan, as text: a proven number, or else a range."""
        old, new = (
            "–" if most is None else price_range(most if least is None else least, most)
            for least, most in zip(self.at_least, self.halving, strict=True)
        )
        return old, new

    @property
    def guarantee(self) -> str:
        """A sentence on what is proven to hold with the plan. Empty if nothing is."""
        return self._with_proviso(self._proven)

    @property
    def _proven(self) -> str:
        if self.losses and len(self.additions):
            most, whole = self.losses[1].most, self.model.whole
            if all(losses.found == losses.most for losses in self.losses):
                return "These are the proven worst cases."
            failures, at_most = (
                self.model.failures_for(self.model.costs.funds(self._funds(len(most)))),
                share(most[-1], whole, "up"),
            )
            return self.model.words.defended_at_most.format(failures=failures, at_most=at_most)
        if len(self.additions) and self.model.costs.given and (least := self.at_least[1]):
            over_half = self.model.words.over_half
            return f"{self._lead}, any attack that costs under {price(least, 'down')} leaves {over_half}."
        if not len(self.additions) or (survived := int(self.at_least[1] or 0) - 1) < 1:
            return ""
        failures = (
            f"any one {self.model.failure} leaves" if survived == 1 else f"any {self.model.failures(survived)} leave"
        )
        return f"{self._lead}, {failures} {self.model.words.over_half}."

    @property
    def _noun(self) -> str:
        return "link" if self.by == "links" else f"protected {self.model.noun}"

    @property
    def _lead(self) -> str:
        count = len(self.additions)
        size = self.model.measure.new_link(self.new_capacity).size if self.by == "links" else ""
        if count == 1:
            return f"With this {self._noun}{size and f' for {size}'}"
        return f"With these {counted(count, self._noun)}{size and f' for {size} each'}"

    def summary(self) -> dict[str, Any]:
        """The plan and its figures, without the curves, as a dict that is ready for JSON."""
        return {
            "network": self.network.name,
            **self.model.scenario.choices,
            "by": self.by,
            "budget": self.budget,
            "max_length": self.max_length,
            "new_capacity": self.new_capacity,
            "protected": self.protected,
            "links": self.links,
            "lengths": self.lengths,
            "sentence": self.sentence,
            "halving": dict(zip(("before", "after"), self.halving, strict=True)),
            "halving_at_least": dict(zip(("before", "after"), self.at_least, strict=True)),
            "guarantee": self.guarantee,
            "assumptions": self.assumptions,
            "before": self.before and self.before.summary(),
            "after": self.after and self.after.summary(),
            **({"worst": self.worst} if self.model.frontier_solver else {}),
            "limits": self.limits,
        }


def limits_of(model: Model) -> str:
    limits = f"{model.words.limits} {_ONLY_BOUNDS_PROVE}"
    if model.of_links and model.costs.given:
        cost = model.amount(usual_link_cost(model.costs), "up")
        limits += f" A new link is taken to cost {cost} to remove, the median."
    return limits


def as_additions(by: Kind, plan: Any) -> Ints:
    return node_array(plan).reshape(-1, 2 if by == "links" else 1)
