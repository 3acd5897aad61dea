"""The outcome of an attack. docs/method.md defines each measure."""

import bisect
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ..failures.columns import find_strengths
from ..failures.model import Model
from ..graphs.curve import Curve
from ..graphs.network import Network
from ..graphs.pieces import Piece, Pieces
from ..kernels.arrays import Floats, Ints
from ..measures.wording import Explanation
from ..spectral.cut import Cut, cut_after
from ..strategies.task import Move
from ..tabular import ROWS_ON_SCREEN, as_html, by_column
from .guarantee import Guarantee, guarantee
from .settings import Settings

Stop = Literal["running", "target", "budget", "unreachable", "cancelled"]
MILESTONES = {"50%": 0.5, "10%": 0.1, "1%": 0.01}


class SpectralCut:
    """Why the spectral strategy chose a removal: how it cut the largest component just before. Get one from `Step.cut`.

    When links fail, every link of a cut is removed in turn, and those steps share one cut.
    """

    def __init__(self, result: "Result", index: int, move: Move | None = None) -> None:
        self._model, self._network, self._protected = result.model, result.network, result.settings.protected
        self._earlier, self._weight = result.order[:index], result.settings.weight
        self._cut = move.cut if move and move.cut else result.cuts[index]
        self._fiedler = move.fiedler if move else None

    @cached_property
    def _solved(self) -> tuple[Piece, Floats, Cut]:
        model, strengths = self._model, find_strengths(self._network, self._weight)
        return cut_after(model.graph, self._earlier, model.spared(self._protected), model.real, model.costs, strengths)

    @property
    def _complete(self) -> Cut:
        return self._cut if self._cut.complete else self._solved[2]

    @property
    def nodes(self) -> list[str]:
        """The ids of the nodes in the component that was cut."""
        return self._network.ids_at(Pieces(self._model.remaining(self._earlier)).largest().nodes)

    @property
    def fiedler(self) -> Floats:
        """The unit Fiedler vector, in the order of `nodes`. To save memory, it is solved for at its first use."""
        return self._solved[1] if self._fiedler is None else self._fiedler

    @property
    def lambda2(self) -> float:
        """λ₂, the second smallest eigenvalue of the component's Laplacian."""
        return self._cut.lambda2

    @property
    def edges(self) -> list[tuple[str, str]]:
        """The edges between the two sides, as pairs of ids with the positive end first."""
        positive, negative = (self._network.ids_at(ends) for ends in self._complete.edges.T)
        return list(zip(positive, negative, strict=True))

    @property
    def candidates(self) -> dict[str, int]:
        """For each candidate's id, the size of the largest component without it. The chosen one is first.

        When links fail, the candidates are the cut's links, and each has the size that is left once all are gone.
        """
        return dict(zip(self._model.ids_at(self._complete.candidates), self._complete.scores.tolist(), strict=True))

    @property
    def decided_by(self) -> str:
        """What decided: the "score", the "eigenvalue" λ₁(Q̃) after a tie, or node "order" if that tied too."""
        return self._cut.decided_by

    @property
    def tie_break(self) -> bool:
        """Whether several candidates shared the best score."""
        return self._cut.decided_by != "score"


@dataclass(frozen=True, kw_only=True)
class Step:
    """One removal, and what it left. Get them from `Result.steps` or `attack_steps`.

    Attributes
    ----------
    number : int
        Its place in the attack, from 1.
    node : str
        The id of the node that was removed. When links fail, the id of the link.
    label : str
        Its name for display.
    largest_component : int
        The number of nodes in the largest component afterwards.
    drop : int
        How many nodes the largest component lost in this step.
    left : int or float
        What is left afterwards, in the measure's own unit: nodes, pairs or demand.
    ends : tuple of str, or None
        When links fail, the ids of the link's two nodes.
    supplied : float or None
        With the measure "supply" or "flow", the share of all demand that is still met.
    pairs : int or None
        With the measure "pairs", how many pairs of nodes can still reach each other.
    spent : float or None
        With costs, the total cost so far.
    cut : SpectralCut or None
        With the spectral strategy, the cut that led to this removal.
    """

    number: int
    node: str
    label: str
    largest_component: int
    drop: int
    left: float
    ends: tuple[str, str] | None = None
    supplied: float | None = None
    pairs: int | None = None
    spent: float | None = None
    cut: SpectralCut | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """An attack: its removals in order, and what each one left. Get one from `attack`.

    Each list has one entry for each removal, and none for the intact network.

    Attributes
    ----------
    stopped : {"target", "budget", "unreachable", "cancelled", "running"}
        Why the run ended. "unreachable" means that no further removal could bring it to the target.
    notes : tuple of str
        What a reader should know about this run, such as that a score was estimated.
    seconds : float
        The time spent on it.
    progress : float
        The share of the work that is done, from 0 to 1.
    model, settings, order, curve, cuts, revision, floors, grain
        Internal.
    """

    model: Model
    settings: Settings
    order: Ints
    curve: Curve
    cuts: Mapping[int, Cut] = field(default_factory=dict)
    stopped: Stop = "running"
    notes: tuple[str, ...] = ()
    seconds: float = 0.0
    progress: float = 0.0
    revision: int = 0
    floors: Ints | None = None  # After the start, nothing that costs under 1, 2, 3, … times the `grain` leaves less.
    grain: int = 1

    def __repr__(self) -> str:
        first, last = self.curve.left[[0, -1]].tolist()
        sizes = self.model.say(self.model.words.change, last, first=f"{first:,}")
        return f"<Result {self.strategy} on {self.network.name!r}: {len(self.order):,} removed, {sizes}>"

    @property
    def network(self) -> Network:
        """The network that was attacked."""
        return self.model.network

    @property
    def strategy(self) -> str:
        """The name of the strategy."""
        return self.settings.strategy

    @property
    def removed(self) -> list[str]:
        """The ids of the removed nodes or links, in order."""
        return self.model.ids_at(self.order)

    @property
    def removed_links(self) -> list[tuple[str, str]]:
        """The ids of the two ends of each removed link. Empty when nodes fail."""
        return self.model.ends(self.order)

    @property
    def supplied(self) -> list[float] | None:
        """The share of all demand that is met after each removal. None unless the measure is "supply" or "flow"."""
        return self.series.get("supplied")

    @property
    def pairs(self) -> list[int] | None:
        """How many pairs of nodes can reach each other after each removal. None unless the measure is "pairs"."""
        return self.series.get("pairs")

    @property
    def spent(self) -> list[float] | None:
        """The total cost after each removal. None without costs."""
        return self._spending.get("spent")

    @cached_property
    def _spending(self) -> dict[str, list[float]]:
        costs = self.model.costs
        return {"spent": (costs.spent(self.order)[1:] / costs.scale).tolist()} if costs.given else {}

    @cached_property
    def series(self) -> dict[str, list[Any]]:
        """Internal: those of `supplied`, `pairs` and `spent` that apply, by name."""
        return self.model.display.series(self.curve.left) | self._spending

    @property
    def largest_component(self) -> list[int]:
        """The number of nodes in the largest component after each removal."""
        return _after_each(self.curve.largest)

    @property
    def largest_component_edges(self) -> list[int]:
        """The number of edges in the largest component after each removal. Among equals, the most that one has."""
        return _after_each(self.curve.largest_edges)

    @property
    def second_largest_component(self) -> list[int]:
        """The number of nodes in the second largest component after each removal, or 0 if there is none."""
        return _after_each(self.curve.second_largest)

    @property
    def component_count(self) -> list[int]:
        """The number of components after each removal. Single nodes count, and removed nodes do not."""
        return _after_each(self.curve.components)

    @property
    def steps(self) -> list[Step]:
        """A `Step` for each removal."""
        return [self._step(index) for index in range(len(self.order))]

    def _step(self, index: int, move: Move | None = None) -> Step:
        model, item = self.model, self.order[index : index + 1]
        (before, after), cut_at = self.curve.largest[index : index + 2].tolist(), self.cut_index(index)
        own = {name: values[0] for name, values in model.display.series(self.curve.left[index : index + 2]).items()}
        return Step(
            number=index + 1,
            node=model.ids_at(item)[0],
            label=model.label(int(item[0])),
            largest_component=after,
            drop=before - after,
            ends=next(iter(model.ends(item)), None),
            left=model.measure.value(int(self.curve.left[index + 1])),
            supplied=own.get("supplied"),
            pairs=own.get("pairs"),
            spent=self.spent[index] if self.spent else None,
            cut=None if cut_at is None else SpectralCut(self, cut_at, move),
        )

    @property
    def columns(self) -> list[str]:
        """The headings of `table` and `rows`."""
        names = ["link", "label", "source", "target"] if self.model.of_links else ["node", "label"]
        return [
            "step",
            *names,
            "largest_component",
            "drop",
            *self.model.display.step_columns(self.curve.left[:1]),
            *self._spending,
        ]

    def rows(self, most: int | None = None) -> list[list[Any]]:
        """A row for each removal, or for the first `most`, with the cells that `columns` names."""
        further = (self.model.display.step_columns(self.curve.left) | self._spending).values()
        return [
            [step.number, step.node, step.label, *(step.ends or ()), step.largest_component, step.drop]
            + [values[step.number - 1] for values in further]
            for step in map(self._step, range(len(self.order))[:most])
        ]

    def table(self) -> dict[str, list[Any]]:
        """The steps as a dict of columns, which `pandas.DataFrame` takes."""
        return by_column(self.columns, self.rows())

    def _repr_html_(self) -> str:
        notes = filter(None, [*self.notes, self.why, self.guarantee, self.assumptions])
        return as_html(
            repr(self)[len("<Result ") : -1], self.columns, self.rows(ROWS_ON_SCREEN), len(self.order), notes
        )

    def cut_index(self, index: int) -> int | None:
        """Internal: the key in `cuts` of the cut that chose this removal. A cut's links share the key of its first."""
        if index in self.cuts or not self.model.of_links:
            return index if index in self.cuts else None
        start = self._cut_starts[bisect.bisect(self._cut_starts, index) - 1] if self.cuts else index + 1
        return start if start < index < start + self.cuts[start].candidate_count else None

    @cached_property
    def _cut_starts(self) -> list[int]:
        return sorted(self.cuts)

    def removals_to(self, fraction: float) -> int | None:
        """How many removals bring the measure down to this share, from 0 to 1. None if the run ended before that."""
        return self.curve.removals_to(self.model.limit(fraction))

    def cost_to(self, fraction: float) -> float | None:
        """What the removals of `removals_to` cost in all. Without costs, it is their number."""
        count, costs = self.removals_to(fraction), self.model.costs
        return None if count is None else costs.value(costs.of(self.order[:count]))

    def _weighed(self, values: Ints) -> float:
        """The sum of these, one after each removal, times that removal's cost."""
        costs = self.model.costs
        if not costs.given:
            return int(sum(values.tolist()))
        return float(values.astype(float) @ costs.units[self.order]) / costs.scale

    @cached_property
    def _floor(self) -> int:
        """What no attack can end, such as a source's own demand when links fail."""
        return self.model.measure.never_lost(self.model.spared(self.settings.protected))

    @property
    def area(self) -> float | None:
        """The area under the curve: the sum of the shares that are left after each removal, down to the target.

        A smaller area means a faster attack. It is None if the run ended before its target. With costs, each share is
        multiplied by its removal's cost. Supply that no attack can cut off is left out.
        """
        if self.curve.left[-1] > max(self.model.limit(self.settings.target or 0), self._floor):
            return None
        return self._weighed(self.curve.left[1:] - self._floor) / self.model.whole

    @property
    def robustness(self) -> float | None:
        """Schneider's R: the mean share left as everything is removed in turn. It needs a run with target 0."""
        model, last = self.model, int(self.curve.left[-1])
        if last > max(self._floor, model.limit(0)) or not model.item_count:
            return None
        costs, rest = (
            model.costs,
            np.flatnonzero(model.graph.all_but(self.order)[model.first_item :]) + model.first_item,
        )
        idle = costs.dearest_last(rest)[: model.measure.idle_removals(model.item_count, len(self.order))]
        everything = costs.value(costs.of(rest) + costs.of(self.order))
        return (self._weighed(self.curve.left[1:]) + costs.value(costs.of(idle)) * last) / (everything * model.whole)

    @property
    def unavailable(self) -> dict[str, str]:
        """For each of `area`, `robustness` and the usual `removals_to` that is None, the reason."""
        words = self.model.words
        left, end = self.model.say(words.remaining, int(self.curve.left[-1])), f"{words.the_end} (target 0)"
        needs = {"area": (self.area, "its target"), "robustness": (self.robustness, end)}
        needs |= {f"removals_to {name}": (self.removals_to(part), name) for name, part in MILESTONES.items()}
        return {
            name: f"the run ended with {left}, short of {goal}"
            for name, (value, goal) in needs.items()
            if value is None
        }

    @cached_property
    def _guarantee(self) -> Guarantee:
        if self.floors is None or (self.strategy == "optimized" and self.settings.goal == "curve"):
            return Guarantee(None, "")
        return guarantee(
            self.model, self.settings, self.order, int(self.curve.left[-1]), self.floors, self.grain, self._floor
        )

    @property
    def proven(self) -> bool | None:
        """Whether it is proven that no attack does better on the goal.

        It is None if nothing is claimed. Only "exact", and "optimized" with the goal "fewest" or "smallest", make a
        claim, and only for supply or flow.
        """
        return self._guarantee.proven

    @property
    def guarantee(self) -> str:
        """A sentence that says that the attack is proven best, or how much better one could be. It may be empty."""
        return self._guarantee.sentence

    @cached_property
    def _explanation(self) -> Explanation | None:
        return self.model.wording.explanation(self.order)

    @property
    def shortfall(self) -> dict[str, Any] | None:
        """With the measure "flow", the region that cannot get all it needs after the last removal, or else None.

        The keys are "nodes", "needs", "gets" and "full_links", and "full_nodes" if nodes have capacities.
        """
        return self._explanation and self._explanation.facts

    @property
    def why(self) -> str:
        """The `shortfall` as a sentence. Empty if there is none."""
        return self.model.explained(self.order, self._explanation) if self._explanation else ""

    @property
    def assumptions(self) -> str:
        """A sentence on what the figures assume about this network. It may be empty."""
        return self.model.assumptions

    def summary(self) -> dict[str, Any]:
        """The settings and the overall figures, as a dict that is ready for JSON."""
        model = self.model
        return {
            "network": self.network.name,
            "nodes": self.network.node_count,
            "edges": self.network.edge_count,
            **({"links": self.network.link_count} if model.of_links else {}),
            **vars(self.settings),
            "stopped": self.stopped,
            "removals": len(self.order),
            "largest_component_before": int(self.curve.largest[0]),
            "largest_component_after": int(self.curve.largest[-1]),
            **model.display.facts(self.curve.left),
            **({"proven": self.proven, "guarantee": self.guarantee} if model.frontier_solver else {}),
            "area": self.area,
            "robustness": self.robustness,
            "removals_to": {name: self.removals_to(part) for name, part in MILESTONES.items()},
            **(self._cost_facts() if model.costs.given else {}),
            "unavailable": self.unavailable,
            "notes": list(self.notes),
            "assumptions": self.assumptions,
            "elapsed_seconds": round(self.seconds, 3),
        }

    def _cost_facts(self) -> dict[str, Any]:
        costs = self.model.costs
        return {
            "total_spent": costs.value(costs.of(self.order)),
            "cost_to": {name: self.cost_to(part) for name, part in MILESTONES.items()},
        }


def _after_each(column: Ints) -> list[int]:
    return list(column[1:].tolist())
