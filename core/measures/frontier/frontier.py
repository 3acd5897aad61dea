"""For each number of failures, or level of spending, the worst set found and the most that any set could cut off."""

import heapq
import itertools
from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator
from functools import cached_property, partial

import numpy as np

from ...graphs.graph import Graph
from ...graphs.whole_units import divided_up
from ...kernels.arrays import Ints, Mask, node_array
from .circuit import Circuit
from .cuts import Failures, FlowNetwork, best_cut
from .elimination import Elimination
from .levels import Levels

_MOST_ENTRIES = 60_000_000  # In the tables: 480 MB, and about two seconds to fill.
ENTRIES_A_ROUND = 3_000_000  # The same for choosing among candidates, which is done again and again.
_PER_ENTRY = 40  # Work.
_ORDERS_TO_TRY, _HOPELESS = 16, 100  # Another order of elimination seldom saves more than this factor.
_FOR_FIRST_PRICES, _FOR_AN_ORDER, _FOR_TABLES = 0.15, 0.1, 0.4  # Of the work, at most. The rest is for growing.
MOST_GROWN = 24  # Failures in one grown part. Larger cuts are left to the prices.
ROUND_WORK = 1.5e8
_SETS_TO_KEEP = 40  # With a larger budget, only a spread of the worst sets is listed.
_PER_NODE = 150  # The work of a pass of NumPy over the graph, for each node and edge.


class Frontier(ABC):
    """`found[k]` is the loss by `worst(k)`, and no failures within level k lose more than `most[k]`.

    Both end at `budget`, which falls to the lowest level known to lose `enough`.
    """

    def __init__(
        self, graph: Graph, circuit: Circuit, at_first: int, protected: Mask, levels: Levels, limit: int, seed: int
    ) -> None:
        """`at_first` is left before any failure. `limit` is what to get down to, which must be possible."""
        self._graph, self._circuit, self._protected = graph, circuit, protected
        self._rng, self.at_first = np.random.default_rng(seed), at_first
        self._lost_at_first = int(circuit.weights.sum()) - at_first  # The circuit's losses include it.
        self.enough, self._pass = self.at_first - limit, _PER_NODE * (graph.size + graph.edge_count)
        self.levels, budget = levels, levels.top
        self.is_solved = False  # Its tables are complete. If the levels are coarse, that can still leave a gap.
        self.found = np.zeros(budget + 1, np.int64)
        self.most = np.full(budget + 1, circuit.at_stake - self._lost_at_first)
        self._orders, self._order_of = [node_array()], np.zeros(budget + 1, np.int32)
        self.most[: int(levels.coarse[~protected].min(initial=budget + 1))] = 0
        self._segments: list[tuple[int, int, int, int, int]] = []

    @property
    def budget(self) -> int:
        return len(self.found) - 1

    @property
    def is_exact(self) -> bool:
        return bool((self.found == self.most).all())

    def worst(self, count: int) -> Ints:
        order = self._orders[int(self._order_of[count])]
        return order[: int(self.levels.starts(order, count))]

    @property
    def sightings(self) -> Ints:
        """A row of what the worst sets cost, and a row of what they leave."""
        spent = np.arange(self.budget + 1) * self.levels.grain
        if not self.levels.is_exact:
            spent = np.array([self.levels.costs.of(self.worst(level)) for level in range(self.budget + 1)])
        return np.stack([spent, self.at_first - self.found])

    def spread(self, budget: int | None = None) -> list[int]:
        """Numbers of failures whose sets stand for all: the first, the last and some between."""
        last = self.budget if budget is None else min(budget, self.budget)
        between = np.linspace(0, last, _SETS_TO_KEEP // 2).round().astype(int).tolist()
        return sorted({*range(min(last, _SETS_TO_KEEP // 2)), *between, max(last - 1, 0)})

    def corners(self) -> list[int]:
        """The numbers of failures on the upper hull of `found`. Of those that start one order, only the last."""
        found, hull = self.found.tolist(), [0]
        for count in range(1, len(found)):
            while len(hull) > 1:
                first, middle = hull[-2:]
                if (found[middle] - found[first]) * (count - middle) >= (found[count] - found[middle]) * (
                    middle - first
                ):
                    break
                hull.pop()
            hull.append(count)
        order_of = self._order_of
        return [count for count, later in itertools.pairwise(hull) if order_of[count] != order_of[later]] + hull[-1:]

    @abstractmethod
    def left(self, order: Ints) -> Ints:
        """After 0, 1, 2, … of these failures."""

    @abstractmethod
    def reordered(
        self, order: Ints, levels: Levels, limit: int, work: float, rng: np.random.Generator
    ) -> Generator[int, None, Ints]:
        """The same failures, in an order with no more area."""

    @abstractmethod
    def _single_losses(self) -> Generator[int, None, Ints]:
        """For each node of the graph."""

    @abstractmethod
    def _improve(self) -> Iterator[int]:
        """Look for worse sets, in a network that is too meshed to eliminate."""

    def offer(self, order: Ints) -> int:
        """Take up each start of the order that beats what is known. Returns its work."""
        order = node_array(order[: int(self.levels.starts(order, self.budget))])
        self._record(order, self.at_first - self.left(order))
        return self._pass // 4

    def search(self, work: float) -> Iterator[int]:
        """Yields its work, and ends only once no more can be proven. `work` is about what the caller will allow."""
        yield from self._take_single_failures()
        if not self.is_exact:
            yield from self._start_pricing()
        if self.budget > MOST_GROWN:  # This also shows how many failures the tables must hold.
            yield from self._price(_FOR_FIRST_PRICES * work)
        if not self.is_exact:
            yield from self._eliminate(work)
        while not (self.is_exact or self.is_solved):
            yield from self._improve()
            yield from self._price(ROUND_WORK)

    def _record(self, order: Ints, losses: Ints) -> None:
        """`losses` are by the order's starts, or less."""
        losses = losses[self.levels.starts(order, np.arange(len(self.found)))]
        if (better := losses > self.found).any():
            self.found[better], self._order_of[better] = losses[better], len(self._orders)
            self._orders.append(order)
        end = int(np.searchsorted(self.found, self.enough)) + 1
        self.found, self.most, self._order_of = self.found[:end], self.most[:end], self._order_of[:end]
        assert (self.found <= self.most).all(), "a bound is below a known attack"

    def _take(self, part: Failures) -> None:
        # Between nodes with capacities, a link is two lines, and a cut may have both.
        items = without_repeats(part.items)
        self._record(items, np.append(np.zeros(len(items), np.int64), part.loss))

    def _take_single_failures(self) -> Iterator[int]:
        losses = yield from self._single_losses()
        losses[self._protected] = 0
        units, coarse = self.levels.costs.units, self.levels.coarse
        ranking = np.argsort(-losses / units, kind="stable")[: int((losses > 0).sum())]
        ranking = ranking[units[ranking] <= self.levels.funds]
        worst_alone = np.zeros(self.levels.top + 2, np.int64)
        np.maximum.at(worst_alone, coarse[ranking], losses[ranking])
        cheapest = int(coarse[~self._protected].min(initial=len(self.most)))
        alone = min(2 * cheapest, len(self.most))  # The levels below this pay for no second failure.
        self.most[:alone] = np.maximum.accumulate(worst_alone)[:alone]
        affordable = int(self.levels.starts(ranking, self.budget))
        self._singles = node_array(ranking[: np.clip(affordable, 1, 2 * MOST_GROWN)])
        yield self._pass + self.offer(ranking)
        by_cost = ranking[np.lexsort((-losses[ranking], units[ranking]))]
        for item in by_cost[np.diff(np.maximum.accumulate(losses[by_cost]), prepend=0) > 0].tolist():
            self._take(Failures(node_array([item]), int(losses[item])))

    @cached_property
    def _flow_network(self) -> FlowNetwork:
        return FlowNetwork.of(self._circuit)

    def _start_pricing(self) -> Iterator[int]:
        yield self._pass
        everything = yield from self._at_price(1)
        self._add_segment(0, 0, self.levels.level_of(everything.items), everything.loss)

    def _at_price(self, price: int) -> Generator[int, None, Failures]:
        items, loss = yield from best_cut(self._flow_network, partial(self.levels.priced, price=price))
        part = Failures(items, loss - self._lost_at_first)
        gain = part.loss - int(self.levels.priced(items, price).sum())
        counts = np.arange(len(self.most))
        if not self.levels.is_exact:  # A level then reaches up to the next.
            counts += 1
        in_range = counts <= self._circuit.at_stake // price  # Beyond that the product says nothing, and may overflow.
        self.most[in_range] = np.minimum(self.most[in_range], gain + price * counts[in_range])
        self._take(part)
        return part

    def _add_segment(self, count: int, loss: int, more: int, greater: int) -> None:
        """Between two parts that some price picks out, there may be another."""
        if more - count > 1 and greater > loss:
            weight = (min(more, self.budget) - count) * (greater - loss)
            heapq.heappush(self._segments, (-weight, count, loss, more, greater))

    def _price(self, work: float) -> Iterator[int]:
        while self._segments and work > 0:
            for step in self._price_a_segment():
                work -= step
                yield step

    def _price_a_segment(self) -> Iterator[int]:
        _, count, loss, more, greater = heapq.heappop(self._segments)
        if (self.found[count : more + 1] < self.most[count : more + 1]).any():
            slope = divided_up(greater - loss, more - count)
            items, middle = yield from self._at_price(slope)
            if count < (level := self.levels.level_of(items)) < more:
                self._add_segment(count, loss, level, middle)
                self._add_segment(level, middle, more, greater)

    def _eliminate(self, work: float) -> Iterator[int]:
        most_entries = int(min(_MOST_ENTRIES, _FOR_TABLES * work / _PER_ENTRY))
        plan = partial(
            Elimination, self._circuit, self.levels, _HOPELESS * most_entries, _FOR_AN_ORDER * work, self._rng
        )
        best = plan()
        for tried in range(1, _ORDERS_TO_TRY):
            yield best.work
            entries = min(best.wide_rows * (self.budget + 1), most_entries)
            if entries * _PER_ENTRY < 4 * tried * best.work or best.wide_rows == np.inf:
                break
            best = min(best, plan(), key=lambda each: each.wide_rows)
        losses = yield from self._solve(best, most_entries)
        solved = min(len(losses), len(self.most))
        self.most[:solved] = np.minimum(self.most[:solved], losses[:solved])
        self.is_solved = solved == len(self.most)

    def _solve(self, elimination: Elimination, most_entries: int) -> Generator[int, None, Ints]:
        """The exact losses, by the coarse costs, for as many levels as the tables can hold. Their sets are taken up."""
        budget = min(self.budget, int(most_entries / max(elimination.wide_rows, 1)) - 1)
        least_budget = 0 if self.levels.costs.given else 2  # Single failures are known already.
        while budget >= least_budget:
            losses = yield from elimination.solve(budget, most_entries + 8 * self._graph.size)
            if losses is not None:
                losses -= self._lost_at_first
                budget = min(budget, int(np.searchsorted(losses, self.enough)))
                for count in range(budget + 1) if self._graph.size * budget < most_entries else self.spread(budget):
                    is_new = self.levels.is_exact or not count or losses[count] > losses[count - 1]
                    if count <= self.budget and losses[count] > self.found[count] and is_new:
                        self._take(Failures(elimination.worst(count), int(losses[count])))
                        yield elimination.one_pass
                return losses
            budget = budget // 2 if budget else -1
        return np.zeros(0, np.int64)


def without_repeats(items: Ints) -> Ints:
    """Each at its first place."""
    return node_array(items[np.sort(np.unique(items, return_index=True)[1])])
