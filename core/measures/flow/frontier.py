"""The frontier within limits. Where the whole is too meshed to eliminate, smaller networks made from it are not.

Merging nodes only takes choices away, so whatever a merged network loses, the real one loses too. Each round merges the
nodes that the known worst sets treat alike, and leaves those around a seed and along those sets' cuts on their own.
"""

from collections.abc import Generator, Iterator

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from ..frontier.circuit import ROOT, Circuit, Limits
from ..frontier.elimination import Elimination
from ..frontier.frontier import ENTRIES_A_ROUND, MOST_GROWN, ROUND_WORK, Frontier
from ..frontier.levels import Levels
from .delivery import Delivery, Trials
from .pipes import NO_LINK

_PER_STEP, _PER_CALL = 8, 60_000  # Work for a step of a search, and for the Python around one order.
_TRIED_AT_ONCE = 2000  # Single failures between two pauses.
_FIRST_WINDOW, _SMALLEST_WINDOW, _WINDOW_GROWTH = 200, 8, 1.1  # It halves when the tables do not fit.
_KNOWN_SETS, _KNOWN_SINGLES = 8, 4  # Taken into a round, by chance. More would make the merged network wide.
_NEAR_THE_KNOWN = 0.3  # The chance that the seed is on a known cut, and not anywhere.
_TRIES_A_PAIR, _LONGEST_BLOCK = 30, 6
_FIRST_TEMPERATURE = 0.02  # Of the mean that is left, at first. It falls to none.


class FlowFrontier(Frontier):
    def __init__(self, graph: Graph, trials: Trials, protected: Mask, levels: Levels, limit: int, seed: int) -> None:
        delivery, pipes = trials.delivery, trials.delivery.pipes
        self._trials, self._delivery, self._size = trials, delivery, pipes.size
        self._whole = int(pipes.demand.sum())
        self._can_fail = np.pad(~protected, (0, len(delivery.present) - graph.size)) & delivery.present
        self._vertex_can_fail = pipes.of_vertices(self._can_fail, inlets=False)
        carries = delivery.open_arcs & (pipes.capacity > 0)
        self._ends, self._capacity = np.column_stack([pipes.tails, pipes.heads])[carries], pipes.capacity[carries]
        self._links = np.where((pipes.link_of != NO_LINK) & self._can_fail[pipes.link_of], pipes.link_of, -1)[carries]
        self._neighbours = Graph.from_edges(pipes.size, self._ends)
        # A source with more surplus than its links can carry is never short.
        can_carry = np.bincount(self._ends[:, 0], self._capacity, pipes.size)
        self._is_ample = (pipes.outputs == pipes.unlimited) | (pipes.outputs - pipes.demand >= can_carry)
        self._window = float(_FIRST_WINDOW)
        self._regions: dict[bytes, Mask] = {}
        circuit = self._merged(1 + np.arange(pipes.size))
        super().__init__(graph, circuit, self._whole - delivery.lost, protected, levels, limit, seed)
        never_lost = self._whole - Delivery.among(pipes, delivery.present & ~self._can_fail).lost
        self.most = self.most.clip(max=self.at_first - never_lost)

    def left(self, order: Ints) -> Ints:
        return self._whole - self._delivery.copy().fail(order)

    def reordered(
        self, order: Ints, levels: Levels, limit: int, work: float, rng: np.random.Generator
    ) -> Generator[int, None, Ints]:
        """By annealing. Each try moves a block, because the failures of one cut only pay together."""

        def area_of(trial: Ints) -> tuple[float, int]:
            delivery.reset_to(self._delivery)
            steps_before = delivery.steps
            made = trial[: costs.affordable(trial, funds)]
            left = self._whole - delivery.fail(made)
            spent = _PER_CALL + self._pass // 50 + _PER_STEP * (delivery.steps - steps_before)
            area = float((left[1:] * costs.units[made].astype(float))[left[:-1] > limit].sum())
            if len(made) < len(trial) and left[-1] > limit:  # Funds that buy nothing more keep the last value.
                area += (funds - costs.of(made)) * float(left[-1])
            return area, spent

        costs, funds, delivery = levels.costs, levels.funds, self._delivery.copy()
        best, (least, spent) = order, area_of(order)
        current, area = best, least
        tries = int(min(_TRIES_A_PAIR * len(order) ** 2, work / spent)) if len(order) > 1 else 0
        for attempt in range(tries):
            block = 1 + rng.integers(1 + rng.integers(min(len(order) - 1, _LONGEST_BLOCK)))
            source, target = rng.integers(len(order) - block + 1, size=2)
            rest = np.concatenate([current[:source], current[source + block :]])
            trial = np.concatenate([rest[:target], current[source : source + block], rest[target:]])
            trial_area, spent = area_of(trial)
            temperature = _FIRST_TEMPERATURE * (1 - attempt / tries) * area / max(costs.affordable(order, funds), 1)
            if trial_area <= area + rng.exponential(temperature):
                current, area = trial, trial_area
            if area < least:
                best, least = current, area
            yield spent
        return best

    def _single_losses(self) -> Generator[int, None, Ints]:
        losses, items = np.zeros(self._graph.size, np.int64), np.flatnonzero(self._can_fail)
        for start in range(0, len(items), _TRIED_AT_ONCE):
            batch = items[start : start + _TRIED_AT_ONCE]
            losses[batch] = self._trials.each(batch).losses
            yield self._pass
        return losses

    def _merged(self, labels: Ints) -> Circuit:
        """The problem in which the nodes with one label are one. Those with the label 0 are lit."""
        pipes, present = self._delivery.pipes, self._delivery.present_vertices
        can_fail = self._vertex_can_fail & (np.bincount(labels)[labels] == 1) & (labels != ROOT)
        labels = np.where(present & (can_fail | ~self._is_ample), labels, ROOT)
        labels = np.unique(np.append(labels, ROOT), return_inverse=True)[1][:-1]
        size = int(labels.max()) + 1
        weights, outputs = np.zeros((2, size), np.int64)
        np.add.at(weights, labels, pipes.demand * present)
        np.add.at(outputs, labels, pipes.outputs * (~self._is_ample & (labels != ROOT)))
        items = np.full(size, -1, np.int32)
        items[labels[can_fail]] = np.flatnonzero(can_fail)

        ends = labels[self._ends]
        counts = (ends[:, 0] != ends[:, 1]) & (ends[:, 1] != ROOT)
        is_line = counts & (self._capacity < pipes.unlimited)
        is_link = counts & ~is_line & (self._links >= 0)
        fed = labels[can_fail & self._is_ample]
        wires = np.concatenate([ends[counts & ~is_line & ~is_link], np.column_stack([np.full_like(fed, ROOT), fed])])
        return Circuit(
            weights,
            items,
            Graph.from_arcs(size, wires).arcs,
            node_array(ends[is_link]),
            np.zeros(int(is_link.sum()), dtype=bool),
            node_array(self._links[is_link]),
            Limits(
                outputs.clip(max=pipes.unlimited),
                node_array(ends[is_line]),
                self._capacity[is_line],
                self._links[is_line],
            ),
        )

    def _region(self, failures: Ints) -> Mask:
        """The nodes that these leave short, or that are among them."""
        key = failures.tobytes()
        if key not in self._regions:
            delivery = self._delivery.copy()
            delivery.fail(failures)
            if len(self._regions) > 4 * MOST_GROWN:
                self._regions.clear()
            self._regions[key] = delivery.short() | ~delivery.present_vertices
        return self._regions[key]

    def _improve(self) -> Iterator[int]:
        rng, size = self._rng, self._size
        counts = {0, self.budget, max(self.budget - 1, 0), *rng.permutation(self.spread())[:_KNOWN_SETS].tolist()}
        known = [*map(self.worst, sorted(counts)), *rng.permutation(self._singles)[:_KNOWN_SINGLES, None]]
        # Nodes get the same sum if they lie in the same regions.
        kinds = sum((int(rng.integers(1, 2**40)) * self._region(each) for each in known), np.zeros(size, np.int64))
        failing = np.concatenate(known)
        on_a_cut = np.zeros(size, dtype=bool)
        on_a_cut[failing[failing < self._delivery.pipes.real]] = True
        border = self._ends[kinds[self._ends[:, 0]] != kinds[self._ends[:, 1]]].ravel()
        near = len(border) and rng.random() < _NEAR_THE_KNOWN
        hops = self._neighbours.distances([rng.choice(border) if near else rng.integers(size)])
        nearest = np.argsort(np.where(hops < 0, size, hops) + rng.random(size))
        while True:
            free = on_a_cut.copy()
            free[nearest[: int(self._window)]] = True
            alike = ~free[self._ends].any(axis=1) & (kinds[self._ends[:, 0]] == kinds[self._ends[:, 1]])
            clusters = Graph.from_edges(size, self._ends[alike]).components()[0]
            circuit = self._merged(np.where(free | (kinds > 0), 1 + clusters, ROOT))
            elimination = Elimination(circuit, self.levels, ENTRIES_A_ROUND, ROUND_WORK, rng)
            yield self._pass + elimination.work
            if elimination.wide_rows * (self.budget + 1) < ENTRIES_A_ROUND or self._window <= _SMALLEST_WINDOW:
                break
            self._window /= 2
        self._window = min(self._window * _WINDOW_GROWTH, size + _SMALLEST_WINDOW)
        yield from self._solve(elimination, ENTRIES_A_ROUND)
        for count in sorted(counts):  # A merged network may have seen only part of a set's loss.
            yield self.offer(self.worst(min(count, self.budget)))
