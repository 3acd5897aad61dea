"""Simulated annealing of a set of removals, towards the fewest pairs that some funds can leave.

The funds are not a wall. Spending has a rate in pairs, which rises steeply beyond the funds and is steered so that the
walk stays around them. Whenever it is within them, it can set a record.

Three kinds of move take turns. An exchange returns a node, and weighs the removal of every node of its component in one
depth-first pass. A shift moves a node between labels without a search, so a label can be several components and its
pairs are overestimated. When links fail, a real node changes its label, and the links between labels are the removed
ones.

The energy is the pairs plus the charge for spending. A temperature is in removals, as in the optimiser's operators.
"""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Floats, Ints, Mask, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import (
    NEVER_ENTERED,
    REMOVED,
    UNLABELLED,
    DepthFirst,
    find,
    hangs_on_parent,
    label_component,
    random_below,
    random_state,
    random_unit,
    remove_only,
    search_depth_first,
)  # fmt: skip
from ...kernels.state import Scalars, work_arrays

_STEERING = 0.002  # The most that the rate changes, relatively, in a sweep's share of one move.
_HOPELESS = 12.0  # Times the temperature. A move that costs more is not drawn for.
_ADDING_ONE_IN, _NEW_LABEL_ONE_IN = 8, 16
_SWEEPS_A_LABELLING = 40  # Labels drift from the true components, so they are made afresh this often.
_PER_SHIFT, _PER_SEARCHED = 12, 7  # Work for each entry that a move looks at.
_NONE_YET = 2**62


class _Tally(Scalars):
    count: int  # Of removed nodes.
    spent: int
    funds: int
    enough: int  # Pairs. Once so few are left, only a cheaper set is of use.
    usual_cost: float
    pairs: int = 0
    best_count: int = 0
    best_pairs: int = _NONE_YET
    rate: float = 0  # Pairs for each unit that is spent.
    width: float = 0  # The rate doubles this far beyond the funds.
    temperature: float = 0


class _State(NamedTuple):
    graph: Graph
    weights: Ints
    costs: Ints  # Negative for a protected node.
    removed: Ints
    place: Ints  # Each node's place in `removed`, or −1.
    best: Ints
    tally: _Tally


class _Labels(NamedTuple):
    of_node: Ints
    merged_into: Ints  # These three are by label.
    size: Ints
    seen: Ints  # The last move that took this label in or, negated, that removed nodes from it.
    evicted: Ints  # The nodes that a move would remove.
    absorbed: Ints  # The labels that it would take in.


class Walk:
    """`best` is the cheapest set seen that leaves at most `enough` pairs, or else the one that leaves fewest."""

    def __init__(
        self, graph: Graph, weights: Ints, protected: Mask, costs: Ints, funds: int, enough: int, start: Ints
    ) -> None:
        usual = float(np.median(costs[start] if len(start) else costs[~protected]))
        tally = _Tally(count=len(start), spent=costs[start].sum(), funds=funds, enough=enough, usual_cost=usual)
        removed, place, best = np.full((3, graph.size), -1, np.int32)
        removed[: len(start)], place[start] = start, np.arange(len(start))
        costs = np.where(protected, -1, costs).astype(np.int64)
        self._state = _State(graph, weights, costs, removed, place, best, tally)
        self._labels = _Labels(np.empty(graph.size, np.int32), *np.zeros((5, 2 * graph.size + 2), np.int32))
        self._search, self._pairs_left = work_arrays(DepthFirst, graph.size), np.zeros(graph.size)
        self._move_labels = _shift if weights.all() else _regroup
        _relabel(self._state, self._labels)
        tally.rate = (tally.pairs + 1) / max(tally.spent, usual)

    @property
    def best(self) -> Ints | None:
        tally = self._state.tally
        return node_array(self._state.best[: tally.best_count]) if tally.best_pairs < _NONE_YET else None

    def advance(
        self, work: float, temperature: float, width: float, exact_share: float, rng: np.random.Generator
    ) -> None:
        """`width` is in removals. `exact_share` of the work goes to exchanges."""
        state, random = self._state, random_state(rng)
        state.tally.temperature, state.tally.width = temperature, width * state.tally.usual_cost
        self._move_labels(state, self._labels, random, int((1 - exact_share) * work / _PER_SHIFT))
        _relabel(state, self._labels)
        _exchange(state, self._search, self._pairs_left, random, int(exact_share * work / _PER_SEARCHED))


def kept_without_each(graph: Graph, real: int) -> Ints:
    """For each node, the pairs that stay connected in its component if it alone fails."""
    pairs_left = np.zeros(graph.size)
    _weigh_all(graph, node_array(np.arange(graph.size) < real), work_arrays(DepthFirst, graph.size), pairs_left)
    return pairs_left.astype(np.int64)


@inline
def _pairs(size: float) -> float:
    return size * (size - 1.0) / 2


@inline
def _charge(tally: _Tally, spent: int) -> float:
    over = float(spent - tally.funds)
    return tally.rate * over * (1 + over / (2 * tally.width))


@inline
def _temperature_in_pairs(tally: _Tally) -> float:
    return tally.temperature * tally.rate * tally.usual_cost


@inline
def _toggle(state: _State, node: int) -> None:
    """Remove a node that is present, or return one that is removed."""
    removed, place, tally = state.removed, state.place, state.tally
    if place[node] < 0:
        removed[tally.count], place[node] = node, tally.count
        tally.count += 1
        tally.spent += state.costs[node]
    else:
        tally.count -= 1
        tally.spent -= state.costs[node]
        last = removed[tally.count]
        removed[place[node]], place[last] = last, place[node]
        place[node] = -1


@inline
def _take_stock(tally: _Tally, removed: Ints, best: Ints) -> None:
    """Steer the rate towards the funds, and keep the set if it is the best so far."""
    over = (tally.spent - tally.funds) / tally.width
    rate = tally.rate * (1 + _STEERING * min(max(over, -1.0), 1.0) * 30 / (30 + tally.count))
    tally.rate = min(max(rate, 0.05 / tally.usual_cost), 4 * (tally.pairs + 1.0) / tally.usual_cost)
    if tally.spent <= tally.funds and (tally.pairs < tally.best_pairs or tally.pairs <= tally.enough):
        tally.best_pairs, tally.best_count = tally.pairs, tally.count
        for place in range(tally.count):
            best[place] = removed[place]
        if tally.pairs <= tally.enough:
            tally.funds = tally.spent - 1


@inline
def _weigh(graph: Graph, weights: Ints, root: int, search: DepthFirst, pairs_left: Floats) -> int:
    """Find the pairs that each node's loss leaves of the root's component, and return its number of nodes."""
    count = search_depth_first(graph, weights, None, root, search)
    for node in search.order[:count]:
        pairs_left[node] = _pairs(search.below[root] - weights[node] - search.hanging[node])
        if node != root and hangs_on_parent(search, node):
            pairs_left[search.parent[node]] += _pairs(search.below[node])
    return count


@kernel
def _weigh_all(graph: Graph, weights: Ints, search: DepthFirst, pairs_left: Floats) -> None:
    for root in range(len(weights)):
        if not search.entered[root]:
            _weigh(graph, weights, root, search, pairs_left)


@kernel
def _exchange(state: _State, search: DepthFirst, pairs_left: Floats, random: Ints, steps: int) -> None:
    """Each option is drawn by its Boltzmann weight, which is to take the least after adding Gumbel noise."""
    graph, weights, costs, removed, place, best, tally = state
    for node in range(len(weights)):
        search.entered[node] = NEVER_ENTERED if place[node] >= 0 else 0
    _take_stock(tally, removed, best)
    while steps > 0:
        root = random_below(random, len(weights))
        if tally.count and random_below(random, _ADDING_ONE_IN) != 0:
            root = removed[random_below(random, tally.count)]
        was_removed = place[root] >= 0
        if was_removed:
            _toggle(state, root)
        count = _weigh(graph, weights, root, search, pairs_left)
        whole, temperature = _pairs(search.below[root]), _temperature_in_pairs(tally)
        chosen = -1  # To remove no node is an option too.
        least = whole + _charge(tally, tally.spent) + temperature * np.log(-np.log(random_unit(random)))
        steps -= 10
        for node in search.order[:count]:
            steps -= 4 + len(graph.neighbours(node))
            search.entered[node] = 0
            energy = pairs_left[node] + _charge(tally, tally.spent + costs[node])
            if costs[node] > 0 and energy < least + _HOPELESS * temperature:
                energy += temperature * np.log(-np.log(random_unit(random)))
                if energy < least:
                    least, chosen = energy, node
        if was_removed:
            tally.pairs += int(whole) - int(pairs_left[root])
        if chosen >= 0:
            tally.pairs -= int(whole) - int(pairs_left[chosen])
            search.entered[chosen] = NEVER_ENTERED
            _toggle(state, chosen)
        _take_stock(tally, removed, best)


@kernel
def _relabel(state: _State, labels: _Labels) -> None:
    """Label each component with its first node, and count the pairs exactly."""
    size, members = len(state.weights), labels.evicted  # That is free between moves.
    remove_only(state.removed[: state.tally.count], labels.of_node)
    state.tally.pairs = 0
    for root in range(size):
        if labels.of_node[root] == UNLABELLED:
            total = 0
            for place in range(label_component(state.graph, root, root, labels.of_node, members, size)):
                total += state.weights[members[place]]
            labels.merged_into[root], labels.size[root], labels.seen[root] = root, total, 0
            state.tally.pairs += total * (total - 1) // 2


@kernel
def _shift(state: _State, labels: _Labels, random: Ints, steps: int) -> None:
    """A removed node joins one label. It takes in the other labels around it, or has its neighbours there removed."""
    graph, weights, costs, removed, _, best, tally = state
    label, merged_into, size, seen, evicted, absorbed = labels
    unused, move = len(size), 0
    while steps > 0 and tally.count:
        if unused >= len(size) - 1 or move % (_SWEEPS_A_LABELLING * tally.count + len(weights)) == 0:
            _relabel(state, labels)
            unused = len(weights)
            steps -= (len(weights) + len(graph.indices)) // 4
        move += 1
        node = removed[random_below(random, tally.count)]
        around = graph.neighbours(node)
        steps -= 6 + len(around)
        own = label[around[random_below(random, len(around))]] if len(around) else REMOVED
        if own == REMOVED or random_below(random, _NEW_LABEL_ONE_IN) == 0:
            own, merged_into[unused], size[unused] = unused, unused, 0
        own = find(merged_into, own)
        seen[own] = move

        total, spent = size[own] + weights[node], tally.spent - costs[node]
        rise = _pairs(total) - _pairs(size[own])
        evictions = absorptions = 0
        for other in around:
            if label[other] == REMOVED:
                continue
            theirs = find(merged_into, label[other])
            label[other] = theirs
            if seen[theirs] == move:
                continue
            parted = _pairs(size[theirs]) - _pairs(size[theirs] - weights[other])
            joined, is_protected = float(total) * size[theirs], costs[other] < 0
            if seen[theirs] != -move and (is_protected or joined < tally.rate * costs[other] - parted):
                seen[theirs], absorbed[absorptions] = move, theirs
                absorptions += 1
                rise += joined
                total += size[theirs]
            else:
                seen[theirs], evicted[evictions] = -move, other
                evictions += 1
                rise = np.inf if is_protected else rise - parted
                spent += costs[other]
                size[theirs] -= weights[other]

        energy, temperature = rise + _charge(tally, spent) - _charge(tally, tally.spent), _temperature_in_pairs(tally)
        if energy > 0 and (energy > _HOPELESS * temperature or energy > -temperature * np.log(random_unit(random))):
            for other in evicted[:evictions]:  # The move is refused, so they stay.
                size[label[other]] += weights[other]
        else:
            for other in evicted[:evictions]:
                label[other] = REMOVED
                _toggle(state, other)
            for theirs in absorbed[:absorptions]:
                merged_into[theirs] = own
            _toggle(state, node)
            label[node], size[own] = own, total
            tally.pairs += int(rise)
            if own == unused:
                unused += 1
        _take_stock(tally, removed, best)


@inline
def _far_end(graph: Graph, link: int, node: int) -> int:
    ends = graph.neighbours(link)
    return int(ends[1] if ends[0] == node else ends[0])


@kernel
def _regroup(state: _State, labels: _Labels, random: Ints, steps: int) -> None:
    """An end of a removed link goes over to the other end's label, or to a new one. The graph is subdivided."""
    graph, weights, costs, removed, place, best, tally = state
    label, size = labels.of_node, labels.size
    unused, move = len(size), 0
    while steps > 0 and tally.count:
        if unused >= len(size) - 1 or move % (_SWEEPS_A_LABELLING * tally.count + len(weights)) == 0:
            _relabel(state, labels)
            unused = len(weights)
            steps -= (len(weights) + len(graph.indices)) // 4
        move += 1
        ends, side = graph.neighbours(removed[random_below(random, tally.count)]), random_below(random, 2)
        node, there = ends[side], label[ends[1 - side]]
        if random_below(random, _NEW_LABEL_ONE_IN) == 0:
            there, size[unused] = unused, 0
        steps -= 6 + 2 * len(graph.neighbours(node))

        here, spent, cuts_protected = label[node], tally.spent, False
        for link in graph.neighbours(node):
            is_cut, was_cut = label[_far_end(graph, link, node)] != there, place[link] >= 0
            spent += costs[link] * (int(is_cut) - int(was_cut))
            if is_cut and costs[link] < 0:
                cuts_protected = True
        rise = 0 if here == there else size[there] - size[here] + 1
        energy = rise + _charge(tally, spent) - _charge(tally, tally.spent)

        if not cuts_protected and (energy <= 0 or energy < -_temperature_in_pairs(tally) * np.log(random_unit(random))):
            for link in graph.neighbours(node):
                is_cut, was_cut = label[_far_end(graph, link, node)] != there, place[link] >= 0
                if is_cut != was_cut:
                    _toggle(state, link)
            label[node] = there
            size[here] -= 1
            size[there] += 1
            tally.pairs += rise
            if there == unused:
                unused += 1
        _take_stock(tally, removed, best)
