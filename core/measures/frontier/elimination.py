"""The worst k failures exactly, for every k at once, by dynamic programming over a tree decomposition.

Each node is lit, dark or failed. No wire may lead from a lit node to a dark one, and a link that does must fail.
A line with a limit may instead stay, and then takes its capacity off the loss, as a dark source does its output.
Nodes are eliminated one by one (Bertelè and Brioschi 1972). Each leaves a table: for every state of its remaining
neighbours and every budget, the most demand that the eliminated nodes can lose. Trees and chains cost next to nothing,
and the work grows exponentially with the most neighbours that a node has then, which is small in water and power
networks. All sums are of whole numbers below 2⁵³, so they are exact. With costs, a failure takes its
coarse cost from the budget.
"""

from collections.abc import Generator

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Floats, Ints, frozen, node_array
from ...kernels.compiled import inline, kernel
from .circuit import ROOT, Circuit, Limits
from .least_fill import WIDEST, elimination_order
from .levels import Levels

_LIT, _DARK, _FAILED = 0, 1, 2
_WIRE = 1 << 24  # As a cost. It is above any budget.
_SMALL_TABLE = 64  # Rows. Tables of trees and chains stop growing with the budget at once.
_WORK_PER_CALL, _PER_ROW, _PER_NODE, _PYTHON_WORK = 100_000_000, 40, 100, 1_000_000

# The rows of `Elimination._nodes`.
_STATES, _SECOND, _ROOT_COST, _FIRST_CHILD, _SIBLING, _STATE, _STRIDE, _LENGTH, _BUDGET, _OWN_COST = range(10)

# By slot, which is an edge in one direction or a node's tie to the root: the capacity of all its lines, and in CSR form
# the capacities and the running total of the costs of those that can fail. The first is empty if there are no lines.
_Lines = tuple[Floats, Ints, Floats, Ints]


class Elimination:
    """Nodes are numbered in the order of elimination, and the root comes last."""

    def __init__(
        self, circuit: Circuit, levels: Levels, most_rows: float, most_work: float, rng: np.random.Generator
    ) -> None:
        """If the tables would have more rows than that, or ordering takes more work, `wide_rows` is infinite and it
        cannot be solved.
        """
        self._circuit, self._costs, size = circuit, levels.coarse, circuit.size
        self._small_table = 0 if levels.costs.given else _SMALL_TABLE
        kinds = circuit.wires, circuit.link_arcs, circuit.limits.lines
        link_costs = self._costs[np.concatenate([circuit.link_items, circuit.link_items[circuit.two_way]])]
        pairs = np.concatenate(kinds)
        costs = np.concatenate([np.full(len(circuit.wires), _WIRE), link_costs, np.zeros(len(kinds[2]), int)])
        inner, from_root = pairs.min(axis=1) != ROOT, pairs[:, 0] == ROOT
        root_costs = np.bincount(pairs[from_root, 1], costs[from_root], size)
        states = node_array(1 + (circuit.items >= 0) + (root_costs < _WIRE))
        order, self.work = elimination_order(Graph.from_edges(size, pairs[inner]), states, most_rows, most_work, rng)
        self.one_pass = _PER_NODE * (size + circuit.connections)
        self.work += self.one_pass + _PYTHON_WORK
        self._rows = np.full(size, np.inf)
        if order is None:
            return
        order = np.append(order[order != ROOT], ROOT)
        self._number = np.argsort(order)
        self._edges, inner_slots = _later_neighbours(size, self._number[pairs[inner]], costs[inner])
        slots = self._edges[2].size + self._number[pairs[:, 1]]
        slots[inner] = inner_slots
        self._lines = _lines_by_slot(
            circuit.limits, self._costs, slots[len(slots) - len(kinds[2]) :], self._edges[2].size + size
        )
        losses = np.stack([np.zeros(size), circuit.weights - circuit.limits.outputs, circuit.weights])
        losses[:, ROOT] = 0
        self._weights = frozen(np.ascontiguousarray(losses[:, order]))
        nodes = self._nodes = np.zeros((10, size), dtype=np.int32)
        nodes[_OWN_COST] = np.where(circuit.items >= 0, self._costs[circuit.items], 1)[order]
        nodes[_ROOT_COST], nodes[_STATES] = root_costs[order], states[order]
        nodes[_SECOND] = np.where(nodes[_ROOT_COST] < _WIRE, _DARK, _FAILED)
        nodes[_STATES, -1], nodes[_FIRST_CHILD] = 1, -1
        self._scope_starts, self._scopes = np.zeros(size + 1, np.int32), np.empty(WIDEST * size, np.int32)
        _find_scopes(*self._edges[:2], nodes, self._scope_starts, self._scopes, self._rows)

    @property
    def wide_rows(self) -> float:
        """The cost of solving, for each failure in the budget."""
        return float(self._rows[self._rows > self._small_table].sum())

    def solve(self, budget: int, most_entries: int) -> Generator[int, None, Ints | None]:
        """The most that 0, 1, … `budget` failures cut off, or None if the tables do not fit. Yields its work."""
        size = self._circuit.size
        self._tables, self._table_starts = np.empty(most_entries), np.zeros(size + 1, np.int64)
        self._partial, self._lengths = np.empty((2, budget + 1)), np.zeros(2, np.int32)
        progress = np.zeros(2, np.int64)
        while progress[0] < size:
            if not _fill_tables(*self._arrays(), self._rows, progress):
                return None
            yield int(progress[1])
        top = self._tables[self._table_starts[size - 1] :][: self._nodes[_LENGTH, -1]]
        children = np.bincount(self._scopes[self._scope_starts[:-1][self._rows > 1]]).max(initial=0)
        rows = children + int((self._rows == 1).sum()) + 2
        self._partial, self._lengths = np.empty((rows, budget + 1)), np.zeros(rows, np.int32)
        return np.pad(top, (0, budget + 1 - len(top)), mode="edge").astype(np.int64)

    def worst(self, budget: int) -> Ints:
        """After `solve`: the failures, as nodes of the full graph."""
        self._nodes[_BUDGET, -1] = budget
        _choose_states(*self._arrays())
        states, circuit = self._nodes[_STATE, self._number], self._circuit
        failed = (states == _FAILED) | ((states > 0) & (self._nodes[_SECOND, self._number] == _FAILED))
        first, second = states[circuit.links].T
        cut = (first != second) & (circuit.two_way | (first == _LIT))
        needed, limits = np.concatenate([circuit.items[failed], circuit.link_items[cut]]), circuit.limits
        first, second = limits.lines.T
        entering = np.flatnonzero((states[first] == _LIT) & (states[second] != _LIT) & (limits.items >= 0))
        funds = budget - int(self._costs[needed].sum())
        widest = entering[_knapsack(limits.capacities[entering], self._costs[limits.items[entering]], funds)]
        return node_array(np.concatenate([needed, limits.items[widest]]))

    def _arrays(self) -> tuple[Ints, Ints, Ints, _Lines, Floats, Ints, Ints, Ints, Floats, Ints, Floats, Ints]:
        structure = *self._edges, self._lines, self._weights, self._nodes, self._scope_starts, self._scopes
        return *structure, self._tables, self._table_starts, self._partial, self._lengths


def _knapsack(capacities: Ints, costs: Ints, funds: int) -> Ints:
    """The places of the lines with the most capacity for the funds."""
    if (costs == 1).all():
        return np.argsort(-capacities, kind="stable")[:funds]
    best, taken, chosen = np.zeros(funds + 1), np.zeros((len(costs), funds + 1), dtype=bool), []
    for line in np.flatnonzero(costs <= funds).tolist():
        with_it = best[: funds + 1 - costs[line]] + capacities[line]
        taken[line, costs[line] :] = with_it > best[costs[line] :]
        best[costs[line] :] = np.maximum(best[costs[line] :], with_it)
    for line in reversed(range(len(costs))):
        if taken[line, funds]:
            chosen.append(line)
            funds -= costs[line]
    return node_array(chosen)


def _later_neighbours(size: int, arcs: Ints, arc_costs: Ints) -> tuple[tuple[Ints, Ints, Ints], Ints]:
    """In CSR form, with two costs for each: if only the earlier node is lit, and if only the later one is.

    Also returns each arc's slot, which is its place among those costs.
    """
    keys, entries = np.unique(arcs.min(axis=1) * size + arcs.max(axis=1), return_inverse=True)
    slots = 2 * entries + np.where(arcs[:, 0] < arcs[:, 1], _LIT, _DARK)
    costs = node_array(np.bincount(slots, arc_costs, 2 * len(keys))).reshape(-1, 2)
    return (node_array(np.searchsorted(keys, np.arange(size + 1) * size)), node_array(keys % size), costs), slots


def _lines_by_slot(limits: Limits, costs: Ints, slots: Ints, count: int) -> _Lines:
    if not len(slots):
        return np.zeros(0), node_array(), np.zeros(0), np.zeros(0, np.int64)
    failing = np.flatnonzero(limits.items >= 0)
    failing = failing[np.argsort(slots[failing], kind="stable")]
    starts = node_array(np.searchsorted(slots[failing], np.arange(count + 1)))
    totals, spent = (
        np.bincount(slots, limits.capacities, count),
        np.cumsum(costs[limits.items[failing]], dtype=np.int64),
    )
    return totals.astype(float), starts, limits.capacities[failing].astype(float), np.append(0, spent)


@kernel
def _find_scopes(indptr: Ints, indices: Ints, nodes: Ints, starts: Ints, scopes: Ints, rows: Floats) -> None:
    """A node's scope is its neighbours when it goes, the earliest first. That one is its parent."""
    listed = nodes[_BUDGET]
    for node in range(len(rows)):
        start = end = starts[node]
        child, members = nodes[_FIRST_CHILD, node], indices[indptr[node] : indptr[node + 1]]
        product = 1.0
        while True:
            for other in members:
                if other != node and listed[other] != node + 1:
                    listed[other], scopes[end] = node + 1, other
                    if other < scopes[start]:
                        scopes[start], scopes[end] = other, scopes[start]
                    product *= nodes[_STATES, other]
                    end += 1
            if child < 0:
                break
            child, members = nodes[_SIBLING, child], scopes[starts[child] : starts[child + 1]]
        starts[node + 1], rows[node] = end, product
        parent = scopes[start] if end > start else len(rows) - 1
        if parent != node:
            nodes[_SIBLING, node], nodes[_FIRST_CHILD, parent] = nodes[_FIRST_CHILD, parent], node


@inline
def _meaning(nodes: Ints, node: int) -> int:
    return int(nodes[_SECOND, node] if nodes[_STATE, node] == 1 else nodes[_STATE, node])


@inline
def _row_of(node: int, nodes: Ints, starts: Ints, scopes: Ints, table_starts: Ints) -> int:
    """Where the node's table has the row for its scope's present states."""
    row = 0
    for place in range(starts[node + 1] - 1, starts[node] - 1, -1):
        row = row * nodes[_STATES, scopes[place]] + nodes[_STATE, scopes[place]]
    return int(table_starts[node] + row * nodes[_STRIDE, node])


@inline
def _add_lines(lines: _Lines, slot: int, partial: Floats, first: int, length: int) -> int:
    """Take a slot's capacity off the losses from `partial[0, first]` on. Failing a line wins its own back."""
    totals, starts, capacities, costs = lines
    for spent in range(first, length):
        partial[0, spent] -= totals[slot]
    for line in range(starts[slot], starts[slot + 1]):
        cost = costs[line + 1] - costs[line]
        shorter, length = length, min(length + cost, partial.shape[1])
        for spent in range(shorter, length):
            partial[0, spent] = partial[0, spent - 1]
        for spent in range(length - 1, first + cost - 1, -1):
            partial[0, spent] = max(partial[0, spent], partial[0, spent - cost] + capacities[line])
    return length


@kernel
def _combine(
    node: int, indptr: Ints, indices: Ints, costs: Ints, lines: _Lines, weights: Floats, nodes: Ints, starts: Ints,
    scopes: Ints, tables: Floats, table_starts: Ints, partial: Floats, lengths: Ints,
) -> tuple[int, int]:  # fmt: skip
    """The losses by budget in the present states, adding one child at a time. The rows of `partial` are used in a ring.

    Returns the last row, or −1 if the states cost too much, and the steps that it took.
    """
    own, room = _meaning(nodes, node), partial.shape[1]
    cost = nodes[_OWN_COST, node] if own == _FAILED else nodes[_ROOT_COST, node] if own == _DARK else 0
    for entry in range(indptr[node], indptr[node + 1]):
        cost += costs[entry, own] if own + _meaning(nodes, indices[entry]) == _LIT + _DARK else 0
    if cost >= room:
        return -1, 0
    for spent in range(cost):
        partial[0, spent] = -np.inf
    partial[0, cost], length = weights[own, node], cost + 1
    if len(lines[0]):
        if own == _DARK:
            length = _add_lines(lines, costs.size + node, partial, cost, length)
        for entry in range(indptr[node], indptr[node + 1]):
            if own + _meaning(nodes, indices[entry]) == _LIT + _DARK:
                length = _add_lines(lines, 2 * entry + own, partial, cost, length)
    lengths[0] = length
    row, steps, child = 0, 0, nodes[_FIRST_CHILD, node]
    while child >= 0:
        at, theirs = _row_of(child, nodes, starts, scopes, table_starts), nodes[_LENGTH, child]
        if tables[at + theirs - 1] == -np.inf:
            return -1, steps
        new = row + 1 if row + 1 < len(lengths) else 0
        length = lengths[new] = min(lengths[row] + theirs - 1, room)
        for spent in range(length):
            partial[new, spent] = -np.inf
        before = -np.inf
        for spent in range(lengths[row]):
            if partial[row, spent] > before:
                before = partial[row, spent]
                for more in range(min(theirs, length - spent)):
                    partial[new, spent + more] = max(partial[new, spent + more], before + tables[at + more])
                steps += theirs
        for spent in range(1, length):
            partial[new, spent] = max(partial[new, spent], partial[new, spent - 1])
        row, child, steps = new, nodes[_SIBLING, child], steps + _PER_ROW + length
    return row, steps


@kernel
def _fill_tables(
    indptr: Ints, indices: Ints, costs: Ints, lines: _Lines, weights: Floats, nodes: Ints, starts: Ints,
    scopes: Ints, tables: Floats, table_starts: Ints, partial: Floats, lengths: Ints, rows: Floats, progress: Ints,
) -> bool:  # fmt: skip
    """Goes on from the node `progress[0]`, and leaves its work in `progress[1]`. Returns False if there is no room."""
    progress[1] = 0
    while progress[0] < len(rows) and progress[1] < _WORK_PER_CALL:
        node = progress[0]
        stride, child = 1 + nodes[_OWN_COST, node] + nodes[_ROOT_COST, node] % _WIRE, nodes[_FIRST_CHILD, node]
        for entry in range(indptr[node], indptr[node + 1]):
            stride += max(costs[entry, _LIT] % _WIRE, costs[entry, _DARK] % _WIRE)
        if len(lines[0]):
            _, line_starts, _, line_costs = lines
            stride += line_costs[line_starts[2 * indptr[node + 1]]] - line_costs[line_starts[2 * indptr[node]]]
            stride += line_costs[line_starts[costs.size + node + 1]] - line_costs[line_starts[costs.size + node]]
        while child >= 0:
            stride, child = stride + nodes[_LENGTH, child] - 1, nodes[_SIBLING, child]
        stride, longest = min(stride, partial.shape[1]), 1
        if table_starts[node] + rows[node] * stride > len(tables):
            return False
        table_starts[node + 1] = table_starts[node] + int(rows[node]) * stride
        for place in range(starts[node], starts[node + 1]):
            nodes[_STATE, scopes[place]] = 0
        for at in range(table_starts[node], table_starts[node + 1], stride):
            for spent in range(stride):
                tables[at + spent] = -np.inf
            for state in range(nodes[_STATES, node]):
                nodes[_STATE, node] = state
                row, steps = _combine(
                    node, indptr, indices, costs, lines, weights, nodes, starts, scopes, tables, table_starts, partial,
                    lengths,
                )  # fmt: skip
                progress[1] += _PER_ROW + steps
                for spent in range(stride if row >= 0 else 0):
                    tables[at + spent] = max(tables[at + spent], partial[row, min(spent, lengths[row] - 1)])
            while tables[at + longest - 1] < tables[at + stride - 1]:  # Beyond that, more failures gain nothing.
                longest += 1
            for place in range(starts[node], starts[node + 1]):
                nodes[_STATE, scopes[place]] += 1
                if nodes[_STATE, scopes[place]] < nodes[_STATES, scopes[place]]:
                    break
                nodes[_STATE, scopes[place]] = 0
        nodes[_STRIDE, node], nodes[_LENGTH, node] = stride, longest
        progress[0] += 1
    return True


@kernel
def _choose_states(
    indptr: Ints, indices: Ints, costs: Ints, lines: _Lines, weights: Floats, nodes: Ints, starts: Ints,
    scopes: Ints, tables: Floats, table_starts: Ints, partial: Floats, lengths: Ints,
) -> None:  # fmt: skip
    """From the root down, each node takes a state that gives its table's value, and shares out its budget."""
    children = nodes[_BUDGET].copy()
    for node in range(nodes.shape[1] - 1, -1, -1):
        budget, row = min(nodes[_BUDGET, node], nodes[_LENGTH, node] - 1), 0
        wanted = tables[_row_of(node, nodes, starts, scopes, table_starts) + budget]
        for state in range(nodes[_STATES, node]):
            nodes[_STATE, node] = state
            row, _ = _combine(
                node, indptr, indices, costs, lines, weights, nodes, starts, scopes, tables, table_starts, partial,
                lengths,
            )  # fmt: skip
            if row >= 0 and partial[row, min(budget, lengths[row] - 1)] == wanted:
                break
        child = nodes[_FIRST_CHILD, node]
        for place in range(row):
            children[place], child = child, nodes[_SIBLING, child]
        for place in range(row - 1, -1, -1):
            child, given = children[place], 0
            at = _row_of(child, nodes, starts, scopes, table_starts)
            while partial[place, min(budget - given, lengths[place] - 1)] + tables[at + given] != wanted:
                given += 1
            nodes[_BUDGET, child], budget, wanted = given, budget - given, wanted - tables[at + given]
