"""A network under a scenario. Whatever fails is an item, and removing it is removing a node from the model's graph.

When nodes fail, that graph is the network's own. When links fail, it has a weightless node in the middle of each link,
numbered after the real nodes, and only those can be removed. Orders, protection and proofs are the same for both.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..errors import CostError, WeaklinkError
from ..graphs.columns import as_cell
from ..graphs.costs import Costs
from ..graphs.curve import Curve, trace
from ..graphs.graph import Graph
from ..graphs.network import Network
from ..graphs.separation import CutOff
from ..kernels.arrays import Ints, Mask, frozen, node_array
from ..measures import measure_named
from ..measures.definition import Definition
from ..measures.display import Display
from ..measures.frontier.search import FrontierSolver
from ..measures.impact import Impact
from ..measures.measure import Measure, NewLink
from ..measures.solver import Solver
from ..measures.wording import Explanation, Wording
from ..measures.words import Words
from ..phrases import Side, counted, in_a_sentence, listed, price
from .columns import find_costs, on_more_links, usual_link_cost
from .naming import LinkFinder
from .scenario import Scenario

_MOST_NAMED = 3  # In a sentence.


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    network: Network
    scenario: Scenario
    measure: Measure
    costs: Costs

    @staticmethod
    def of(network: Network, scenario: Scenario | None = None) -> "Model":
        chosen = Scenario(**scenario.choices) if scenario else Scenario()
        graph, kind = network.subdivided if chosen.remove == "links" else network.graph, measure_named(chosen.measure)
        measure = kind.counting.of(network, graph, **{name: chosen.choices[name] for name in kind.options})
        try:
            costs = find_costs(network, chosen.cost, of_links=chosen.remove == "links")
        except WeaklinkError as error:
            raise CostError(*error.args) from None
        return Model(network, chosen, measure, costs)

    def with_links(self, pairs: Ints, values: Mapping[str, str]) -> "Model":
        """The old items keep their numbers."""
        network = self.network.with_links(pairs, values)
        measure = self.measure.on(network, network.subdivided if self.of_links else network.graph)
        return Model(network, self.scenario, measure, on_more_links(self.costs, network, of_links=self.of_links))

    def after(self, gone: Ints) -> "Model":
        """Once these have failed. They stay in the graph, without edges."""
        return replace(self, measure=self.measure.after(gone))

    def new_link(self, capacity: float | None) -> NewLink:
        link = self.measure.new_link(capacity)
        if not self.of_links or not self.costs.given:
            return link
        return link._replace(
            values={self.costs.column: as_cell(self.costs.value(usual_link_cost(self.costs))), **link.values}
        )

    @property
    def graph(self) -> Graph:
        return self.measure.graph

    @property
    def of_links(self) -> bool:
        return self.scenario.remove == "links"

    @property
    def real(self) -> int:
        return self.network.node_count

    @property
    def noun(self) -> str:
        return "link" if self.of_links else "node"

    @property
    def first_item(self) -> int:
        return self.real if self.of_links else 0

    @property
    def item_count(self) -> int:
        return self.graph.size - self.first_item

    # The measure's other parts.

    @property
    def definition(self) -> Definition:
        return measure_named(self.scenario.measure)

    @cached_property
    def solver(self) -> Solver:
        return self.definition.solver(self.measure)

    @property
    def frontier_solver(self) -> FrontierSolver | None:
        """The solver, if it can bound the worst case for each number of failures."""
        return self.solver if isinstance(self.solver, FrontierSolver) else None

    @cached_property
    def impact(self) -> Impact:
        return self.definition.impact(self.measure)

    @cached_property
    def display(self) -> Display:
        return self.definition.display(self.measure)

    @cached_property
    def wording(self) -> Wording:
        return self.definition.wording(self.measure, self.definition.words)

    # Names.

    def numbers(self, ids: Iterable[object]) -> Ints:
        """What the file says is off may be named, and is passed over."""
        if not self.of_links:
            return self.network.numbers(self.network.without_left_out(ids))
        links = (self._link_finder.number(str(link_id)) for link_id in ids)
        return node_array([self.real + link for link in links if link is not None])

    def left_out(self, ids: Iterable[str]) -> list[str]:
        """Of these ids, the ones that the file says are off."""
        return [item_id for item_id in ids if not len(self.numbers([item_id]))] if any(self.network.left_out) else []

    def ids_at(self, items: Ints | Sequence[int]) -> list[str]:
        ids = self.network.link_ids if self.of_links else self.network.ids
        return [ids[place] for place in (node_array(items) - self.first_item).tolist()]

    def label(self, item: int) -> str:
        labels = self.network.labels
        return self.network.links.label(item - self.real, labels) if self.of_links else labels[item]

    def ends(self, items: Ints) -> list[tuple[str, str]]:
        """Of links. Nodes have none."""
        if not self.of_links:
            return []
        ids, pairs = self.network.ids, self.network.links.ends[items - self.real].tolist()
        return [(ids[first], ids[second]) for first, second in pairs]

    @cached_property
    def _link_finder(self) -> LinkFinder:
        return LinkFinder(self.network)

    def spared(self, protected: Iterable[object] = ()) -> Mask:
        """The nodes of the graph that cannot be removed."""
        mask = ~self.graph.all_but(self.numbers(protected))
        mask[: self.first_item] = True
        return mask

    # What is left.

    @property
    def whole(self) -> int:
        return self.measure.whole

    def limit(self, fraction: float) -> int:
        return self.measure.limit(fraction)

    def floor(self, spared: Mask) -> int:
        """What is left when everything else has failed."""
        return self.measure.left_among(spared)

    def trace(self, order: Ints) -> Curve:
        curve = trace(self.graph, order, self.real)
        return curve._replace(left=frozen(self.measure.left(order, curve)))

    def kept(self, order: Ints) -> Mask:
        """The real nodes that count after these removals."""
        return self.measure.kept(self.graph.all_but(order))

    def remaining(self, order: Ints) -> Graph:
        """The network's own graph after these removals."""
        if not self.of_links:
            return self.graph.without(order)
        return Graph.from_edges(self.real, self.network.links.ends[self.graph.all_but(order)[self.real :]])

    # Words.

    @property
    def words(self) -> Words:
        return self.wording.words

    def say(self, template: str, weight: int = 0, **more: str) -> str:
        return self.wording.say(template, weight, **more)

    @property
    def failure(self) -> str:
        """What one removal is called."""
        return "link failure" if self.of_links else "failure"

    def failures(self, count: int) -> str:
        return counted(count, self.failure)

    def amount(self, units: int, side: Side) -> str:
        """A number of failures, or their cost."""
        return price(self.costs.value(units), side) if self.costs.given else f"{units:,}"

    def failures_for(self, units: int) -> str:
        """Completes "no …", as in "no 3 failures" or "no failures that cost up to 4.2"."""
        if not self.costs.given:
            return self.failures(units)
        return f"{self.failure}s that cost up to {self.amount(units, 'down')}"

    def explained(self, order: Ints, explanation: Explanation) -> str:
        """Such as "Branch 16 and Branch 17 fail: this region needs …"."""
        if not len(order):
            return f"Before any failure, {explanation.clause}."
        names = [in_a_sentence(self.label(item)) for item in order[:_MOST_NAMED].tolist()]
        which = listed(names) if len(order) <= _MOST_NAMED else counted(len(order), self.noun)
        if which.startswith("node "):
            which = which.replace("node", "Node", 1)
        return f"{which} {'fails' if len(order) == 1 else 'fail'}: {explanation.clause}."

    def proviso(self, protected: Sequence[str]) -> str:
        """The clause that any claim about the worst case needs, such as ", while Pipe 5 is protected"."""
        items = list(dict.fromkeys(self.numbers(protected).tolist()))
        if not items:
            return ""
        names = [in_a_sentence(self.label(item)) for item in items[:2]]
        which = " and ".join(names) if len(items) <= 2 else counted(len(items), self.noun)
        return f", while {which} {'is' if len(items) == 1 else 'are'} protected"

    @property
    def assumptions(self) -> str:
        """What a claim such as "proven" rests on in this network. Empty if that is only its list of links."""
        clauses = [*self.wording.assumptions, *self.costs.assumptions]
        if self.of_links and self.network.link_count > self.network.edge_count:
            clauses.append("parallel links fail one at a time")
        return f"This assumes that {listed(clauses)}." if clauses else ""

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.wording.notes, *self.costs.notes)


def worst_first(singles: CutOff, spared: Mask) -> Ints:
    """The single points of failure: the items that can fail, and whose failure alone cuts something off."""
    counts, loss = singles.counts, singles.loss
    items = np.flatnonzero(((loss > 0) | (counts > 0)) & ~spared)
    return node_array(items[np.lexsort((-counts[items], -loss[items]))])
