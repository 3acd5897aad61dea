"""Simulated annealing of a set of removals, towards the fewest pairs that some funds can leave.

The funds are not a wall. Spending has a rate in pairs, which rises steeply beyond the funds and is steered so that the
walk stays around them. Whenever it is within them, it can set a record.

Three kinds of move take turns. An exchange returns a node, and weighs the removal of every node of its component in one
depth-first pass. A shift moves a node between labels without a search, so a label can be several components and its
pairs are overestimated. When links fail, a real node changes its label, and the links between labels are the removed
ones.
"""

import numpy as np

from ..graphs.graph import Graph
from ..kernels.arrays import Floats, Ints, Mask, node_array
from ..kernels.compiled import inline, kernel
from ..kernels.primitives import find, random_below, random_state, random_unit

# Of a record, which also holds the walk's own pairs and spending.
_BEST_PAIRS, _BEST_SPENT, _BEST_COUNT, _FUNDS, _ENOUGH, _PAIRS, _SPENT, _COUNT = range(8)
# Of the tuning. The rate doubles at `_WIDTH` beyond the funds.
_RATE, _WIDTH, _USUAL_COST, _HEAT = range(4)
_STEERING = 0.002  # The most that the rate changes, relatively, in a sweep's share of one move.
_HOPELESS = 12.0  # Times the temperature. A move that costs more is not drawn for.
_ADDING_ONE_IN, _NEW_LABEL_ONE_IN = 8, 16
_PER_SHIFT, _PER_SEARCHED = 12, 7  # Work for each entry that a move looks at.


class Walk:
    """`best` is the cheapest set seen that leaves at most `enough` pairs, or else the one that leaves fewest."""

    def __init__(
        self, graph: Graph, weights: Ints, protected: Mask, costs: Ints, funds: int, enough: int, start: Ints
    ) -> None:
        self._network = *graph, weights, np.where(protected, -1, costs).astype(np.int64)
        self._of_links = not weights.all()
        self._record = np.array([2**62, 0, 0, funds, enough, 0, 0, 0])
        # By node: the removed ones, the best, each one's place among the removed, and room to work in.
        self._nodes = np.zeros((10, graph.size + 1), np.int32)
        self._labels, self._pieces = np.zeros((3, 2 * graph.size + 2), np.int32), np.zeros(graph.size)
        self._tuning = np.zeros(4)
        self._nodes[0, : len(start)], self._nodes[2], self._record[_COUNT] = start, -1, len(start)
        self._nodes[2, start], self._record[_SPENT] = np.arange(len(start)), costs[start].sum()
        self._record[_PAIRS] = _relabel_all(*self._network, self._nodes, self._labels)
        usual = float(np.median(costs[start] if len(start) else costs[~protected]))
        self._tuning[[_RATE, _USUAL_COST]] = (self._record[_PAIRS] + 1) / max(self._record[_SPENT], usual), usual

    @property
    def best(self) -> Ints | None:
        return node_array(self._nodes[1, : self._record[_BEST_COUNT]]) if self._record[_BEST_PAIRS] < 2**62 else None

    def advance(self, work: float, heat: float, width: float, exact_share: float, rng: np.random.Generator) -> None:
        """`heat` and `width` are in removals."""
        self._tuning[[_HEAT, _WIDTH]] = heat, width * self._tuning[_USUAL_COST]
        shared = *self._network, self._nodes, self._labels, self._record, self._tuning, random_state(rng)
        (_regroup if self._of_links else _shift)(*shared, int((1 - exact_share) * work / _PER_SHIFT))
        self._record[_PAIRS] = _relabel_all(*self._network, self._nodes, self._labels)
        _exchange(*shared, self._pieces, int(exact_share * work / _PER_SEARCHED))


def kept_without_each(graph: Graph, real: int) -> Ints:
    """For each node, the pairs that stay connected in its component if it alone fails."""
    nodes, pieces = np.full((10, graph.size + 1), -1, np.int32), np.zeros(graph.size)
    _weigh_all(*graph, node_array(np.arange(graph.size) < real), nodes, pieces)
    return pieces.astype(np.int64)


@inline
def _pairs(size: float) -> float:
    return size * (size - 1.0) / 2


@inline
def _charge(spent: int, record: Ints, tuning: Floats) -> float:
    over = float(spent - record[_FUNDS])
    return float(tuning[_RATE] * over * (1 + over / (2 * tuning[_WIDTH])))


@inline
def _temperature(tuning: Floats) -> float:
    return float(tuning[_HEAT] * tuning[_RATE] * tuning[_USUAL_COST])


@inline
def _toggle(node: int, costs: Ints, nodes: Ints, record: Ints) -> None:
    removed, place = nodes[0], nodes[2]
    if place[node] < 0:
        removed[record[_COUNT]], place[node] = node, record[_COUNT]
        record[_COUNT], record[_SPENT] = record[_COUNT] + 1, record[_SPENT] + costs[node]
    else:
        record[_COUNT], record[_SPENT] = record[_COUNT] - 1, record[_SPENT] - costs[node]
        last = removed[record[_COUNT]]
        removed[place[node]], place[last] = last, place[node]
        place[node] = -1


@inline
def _take_stock(nodes: Ints, record: Ints, tuning: Floats) -> None:
    """Steer the rate, and keep a record. Once one leaves few enough pairs, only a cheaper one is of use."""
    over = (record[_SPENT] - record[_FUNDS]) / tuning[_WIDTH]
    rate = tuning[_RATE] * (1 + _STEERING * min(max(over, -1.0), 1.0) * 30 / (30 + record[_COUNT]))
    tuning[_RATE] = min(max(rate, 0.05 / tuning[_USUAL_COST]), 4 * (record[_PAIRS] + 1.0) / tuning[_USUAL_COST])
    if record[_SPENT] <= record[_FUNDS] and (record[_PAIRS] < record[_BEST_PAIRS] or record[_PAIRS] <= record[_ENOUGH]):
        record[_BEST_PAIRS], record[_BEST_SPENT], record[_BEST_COUNT] = record[_PAIRS], record[_SPENT], record[_COUNT]
        for place in range(record[_COUNT]):
            nodes[1, place] = nodes[0, place]
        if record[_PAIRS] <= record[_ENOUGH]:
            record[_FUNDS] = record[_SPENT] - 1


@inline
def _weigh(indptr: Ints, indices: Ints, weights: Ints, root: int, nodes: Ints, pieces: Floats) -> tuple[int, int, int]:
    """List the root's component in row 3, with the pairs that each node's loss leaves in `pieces`.

    Returns its nodes, its weight and the entries that were looked at. Row 4 must be negative, and is left marked.
    """
    place, members, entered, low, below, hanging, cursor = (
        nodes[2], nodes[3], nodes[4], nodes[5], nodes[6], nodes[7], nodes[8],
    )  # fmt: skip
    stack, depth, count, steps, node = nodes[9], 0, 0, 0, root
    while True:
        if entered[node] < 0:
            members[count], entered[node], low[node], cursor[node] = node, count, count, indptr[node]
            below[node], hanging[node], pieces[node] = weights[node], 0, 0.0
            count, steps = count + 1, steps + 4 + indptr[node + 1] - indptr[node]
        entry, end, lowest = cursor[node], indptr[node + 1], low[node]
        while entry < end and (place[indices[entry]] >= 0 or entered[indices[entry]] >= 0):
            if place[indices[entry]] < 0:
                lowest = min(lowest, entered[indices[entry]])
            entry += 1
        low[node] = lowest
        if entry < end:
            cursor[node], stack[depth], depth, node = entry + 1, node, depth + 1, np.int64(indices[entry])  # type: ignore[assignment]
            continue
        if not depth:
            break
        depth -= 1
        above = stack[depth]
        below[above], low[above] = below[above] + below[node], min(low[above], lowest)
        if lowest >= entered[above]:
            hanging[above], pieces[above] = hanging[above] + below[node], pieces[above] + _pairs(below[node])
        node = np.int64(above)  # type: ignore[assignment]
    for node in members[:count]:
        pieces[node] += _pairs(below[root] - weights[node] - hanging[node])
    return count, below[root], steps


@kernel
def _weigh_all(indptr: Ints, indices: Ints, weights: Ints, nodes: Ints, pieces: Floats) -> None:
    for root in range(len(weights)):
        if nodes[4, root] < 0:
            _weigh(indptr, indices, weights, root, nodes, pieces)


@kernel
def _exchange(
    indptr: Ints, indices: Ints, weights: Ints, costs: Ints, nodes: Ints, labels: Ints, record: Ints, tuning: Floats,
    state: Ints, pieces: Floats, steps: int,
) -> None:  # fmt: skip
    """Each option is drawn by its Boltzmann weight, which is to take the least after adding Gumbel noise."""
    for node in range(len(weights)):
        nodes[4, node] = -1
    _take_stock(nodes, record, tuning)
    while steps > 0:
        root = random_below(state, len(weights))
        if record[_COUNT] and random_below(state, _ADDING_ONE_IN):
            root = np.int64(nodes[0, random_below(state, record[_COUNT])])  # type: ignore[assignment]
        was_removed = nodes[2, root] >= 0
        if was_removed:
            _toggle(root, costs, nodes, record)
        count, weight, looked_at = _weigh(indptr, indices, weights, root, nodes, pieces)
        steps -= looked_at + 10
        temperature, chosen = _temperature(tuning), -1
        least = _pairs(weight) + _charge(record[_SPENT], record, tuning)
        least += temperature * np.log(-np.log(random_unit(state)))
        for node in nodes[3, :count]:
            nodes[4, node] = -1
            energy = pieces[node] + _charge(record[_SPENT] + costs[node], record, tuning)
            if costs[node] > 0 and energy < least + _HOPELESS * temperature:
                energy += temperature * np.log(-np.log(random_unit(state)))
                if energy < least:
                    least, chosen = energy, node
        record[_PAIRS] += int(pieces[chosen] if chosen >= 0 else _pairs(weight))
        record[_PAIRS] -= int(pieces[root] if was_removed else _pairs(weight))
        if chosen >= 0:
            _toggle(chosen, costs, nodes, record)
        _take_stock(nodes, record, tuning)


@kernel
def _relabel_all(indptr: Ints, indices: Ints, weights: Ints, costs: Ints, nodes: Ints, labels: Ints) -> int:
    """Row 3 gets each node's component, which is named after its first node. Returns the pairs."""
    place, label, queue, pairs = nodes[2], nodes[3], nodes[4], 0
    for node in range(len(weights)):
        label[node] = -1
    for root in range(len(weights)):
        if place[root] >= 0 or label[root] >= 0:
            continue
        label[root], queue[0] = root, root
        head, tail, total = 0, 1, 0
        while head < tail:
            node = queue[head]
            head, total = head + 1, total + weights[node]
            for entry in range(indptr[node], indptr[node + 1]):
                other = indices[entry]
                if place[other] < 0 and label[other] < 0:
                    label[other], queue[tail] = root, other
                    tail += 1
        labels[0, root], labels[1, root], labels[2, root] = root, total, 0
        pairs += total * (total - 1) // 2
    return pairs


@kernel
def _shift(
    indptr: Ints, indices: Ints, weights: Ints, costs: Ints, nodes: Ints, labels: Ints, record: Ints, tuning: Floats,
    state: Ints, steps: int,
) -> None:  # fmt: skip
    """A removed node joins one label. It takes in the other labels around it, or has its neighbours there removed."""
    label, evicted, absorbed = nodes[3], nodes[5], nodes[6]
    merged_into, size, seen = labels[0], labels[1], labels[2]
    unused, move = len(merged_into), 0
    while steps > 0 and record[_COUNT]:
        if unused >= len(merged_into) - 1 or not move % (40 * record[_COUNT] + len(weights)):
            record[_PAIRS], unused = _relabel_all(indptr, indices, weights, costs, nodes, labels), len(weights)
            steps -= (len(weights) + len(indices)) // 4
        move += 1
        node = nodes[0, random_below(state, record[_COUNT])]
        start, stop = indptr[node], indptr[node + 1]
        steps -= 6 + stop - start
        own = label[indices[start + random_below(state, stop - start)]] if stop > start else -1
        if own < 0 or not random_below(state, _NEW_LABEL_ONE_IN):
            own, merged_into[unused], size[unused] = unused, unused, 0
        own = find(merged_into, own)
        seen[own], total, spent = move, size[own] + weights[node], record[_SPENT] - costs[node]
        rise, evictions, absorptions = _pairs(total) - _pairs(size[own]), 0, 0
        for entry in range(start, stop):
            other = indices[entry]
            if label[other] < 0:
                continue
            theirs = label[other] = find(merged_into, label[other])
            if seen[theirs] == move:
                continue
            relief = _pairs(size[theirs]) - _pairs(size[theirs] - weights[other])
            joining = float(total) * size[theirs]
            if seen[theirs] != -move and (costs[other] < 0 or joining < tuning[_RATE] * costs[other] - relief):
                seen[theirs], absorbed[absorptions], absorptions = move, theirs, absorptions + 1
                rise, total = rise + joining, total + size[theirs]
                continue
            seen[theirs], evicted[evictions], evictions = -move, other, evictions + 1
            rise, spent = rise - relief + (np.inf if costs[other] < 0 else 0), spent + costs[other]
            size[theirs] -= weights[other]
        energy = rise + _charge(spent, record, tuning) - _charge(record[_SPENT], record, tuning)
        temperature = _temperature(tuning)
        if energy > 0 and (energy > _HOPELESS * temperature or energy > -temperature * np.log(random_unit(state))):
            for other in evicted[:evictions]:
                size[label[other]] += weights[other]
        else:
            for other in evicted[:evictions]:
                label[other] = -1
                _toggle(other, costs, nodes, record)
            for theirs in absorbed[:absorptions]:
                merged_into[theirs] = own
            _toggle(node, costs, nodes, record)
            label[node], size[own], unused = own, total, unused + (own == unused)
            record[_PAIRS] += int(rise)
        _take_stock(nodes, record, tuning)


@kernel
def _regroup(
    indptr: Ints, indices: Ints, weights: Ints, costs: Ints, nodes: Ints, labels: Ints, record: Ints, tuning: Floats,
    state: Ints, steps: int,
) -> None:  # fmt: skip
    """An end of a removed link goes over to the other end's label, or to a new one. The graph is subdivided."""
    place, label, size = nodes[2], nodes[3], labels[1]
    unused, move = len(size), 0
    while steps > 0 and record[_COUNT]:
        if unused >= len(size) - 1 or not move % (40 * record[_COUNT] + len(weights)):
            record[_PAIRS], unused = _relabel_all(indptr, indices, weights, costs, nodes, labels), len(weights)
            steps -= (len(weights) + len(indices)) // 4
        move += 1
        first, side = indptr[nodes[0, random_below(state, record[_COUNT])]], random_below(state, 2)
        node, there = indices[first + side], label[indices[first + 1 - side]]
        if not random_below(state, _NEW_LABEL_ONE_IN):
            there, size[unused] = unused, 0
        here, spent, is_held = label[node], record[_SPENT], False
        steps -= 6 + 2 * (indptr[node + 1] - indptr[node])
        for link in indices[indptr[node] : indptr[node + 1]]:
            is_cut = label[indices[indptr[link]] + indices[indptr[link] + 1] - node] != there
            spent += costs[link] * (int(is_cut) - int(place[link] >= 0))
            is_held |= is_cut and costs[link] < 0
        rise = 0 if here == there else size[there] - size[here] + 1
        energy = rise + _charge(spent, record, tuning) - _charge(record[_SPENT], record, tuning)
        if not is_held and (energy <= 0 or energy < -_temperature(tuning) * np.log(random_unit(state))):
            for link in indices[indptr[node] : indptr[node + 1]]:
                if (label[indices[indptr[link]] + indices[indptr[link] + 1] - node] != there) != (place[link] >= 0):
                    _toggle(link, costs, nodes, record)
            size[here] -= 1
            size[there] += 1
            label[node], unused, record[_PAIRS] = there, unused + (there == unused), record[_PAIRS] + rise
        _take_stock(nodes, record, tuning)
