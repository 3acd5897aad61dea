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
from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Floats, Ints, frozen, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.state import work_arrays
from .circuit import ROOT, Circuit, Limits
from .least_fill import WIDEST, elimination_order
from .levels import Levels

_LIT, _DARK, _FAILED = 0, 1, 2
_WIRE = 1 << 24  # As a cost. It is above any budget.
_SMALL_TABLE = 64  # Rows. Tables of trees and chains stop growing with the budget at once.
_WORK_PER_CALL, _PER_ROW, _PER_NODE, _PYTHON_WORK = 100_000_000, 40, 100, 1_000_000


class _Nodes(NamedTuple):
    """A node's scope is its neighbours when it is eliminated. The earliest of those is its parent."""

    state_count: Ints
    second_state: Ints  # Dark, or failed if it cannot be dark. The first state is lit, and a third is failed.
    own_cost: Ints  # Of its failure.
    root_cost: Ints  # Of cutting its links from the root.
    first_child: Ints
    sibling: Ints
    state: Ints  # The number of the state that is being tried.
    stride: Ints  # From one row of its table to the next.
    length: Ints  # Of a row, up to the budget beyond which nothing more is lost.
    budget: Ints  # Its subtree's share, while the failures are traced back.


class _Edges(NamedTuple):
    """Each node's later neighbours in CSR form. An edge has two slots, for which of its two ends is the lit one."""

    indptr: Ints
    later: Ints
    costs: Ints  # By edge and slot.


class _Lines(NamedTuple):
    """By slot. After those of the edges, each node has one for its tie to the root. All are empty without lines."""

    total_capacity: Floats
    starts: Ints  # In CSR form, the lines that can fail.
    capacities: Floats
    running_cost: Ints


class _Problem(NamedTuple):
    nodes: _Nodes
    edges: _Edges
    lines: _Lines
    losses: Floats  # By a node's being lit, dark or failed, and by node.
    scope_starts: Ints
    scopes: Ints
    rows: Floats  # In each node's table.


class _Tables(NamedTuple):
    entries: Floats
    starts: Ints
    partial: Floats  # Losses by budget, as one child after another is added. The rows are used in a ring.
    lengths: Ints  # Of those rows.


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
        link_costs = self._costs[np.concatenate([circuit.link_items, circuit.link_items[circuit.two_way]])]
        pairs = np.concatenate([circuit.wires, circuit.link_arcs, circuit.limits.lines])
        costs = np.concatenate(
            [np.full(len(circuit.wires), _WIRE), link_costs, np.zeros(len(circuit.limits.lines), int)]
        )
        inner, from_root = pairs.min(axis=1) != ROOT, pairs[:, 0] == ROOT
        root_costs = np.bincount(pairs[from_root, 1], costs[from_root], size)
        can_fail, can_be_dark = circuit.items >= 0, root_costs < _WIRE
        states = node_array(1 + can_fail + can_be_dark)
        order, self.work = elimination_order(Graph.from_edges(size, pairs[inner]), states, most_rows, most_work, rng)
        self.one_pass = _PER_NODE * (size + circuit.connections)
        self.work += self.one_pass + _PYTHON_WORK
        self._rows = np.full(size, np.inf)
        if order is None:
            return
        order = np.append(order[order != ROOT], ROOT)
        self._number = np.argsort(order)
        edges, inner_slots = _later_neighbours(size, self._number[pairs[inner]], costs[inner])
        slots = edges.costs.size + self._number[pairs[:, 1]]
        slots[inner] = inner_slots
        line_slots = slots[len(slots) - len(circuit.limits.lines) :]
        lines = _lines_by_slot(circuit.limits, self._costs, line_slots, edges.costs.size + size)
        losses = np.stack([np.zeros(size), circuit.weights - circuit.limits.outputs, circuit.weights])
        losses[:, ROOT] = 0
        nodes = work_arrays(_Nodes, size)
        nodes.own_cost[:] = np.where(can_fail, self._costs[circuit.items], 1)[order]
        nodes.root_cost[:] = root_costs[order]
        nodes.state_count[:] = states[order]
        nodes.state_count[-1] = 1  # The root is always lit.
        nodes.second_state[:] = np.where(nodes.root_cost < _WIRE, _DARK, _FAILED)
        nodes.first_child[:] = -1
        scope_starts, scopes = np.zeros(size + 1, np.int32), np.empty(WIDEST * size, np.int32)
        losses = frozen(np.ascontiguousarray(losses[:, order]))
        self._problem = _Problem(nodes, edges, lines, losses, scope_starts, scopes, self._rows)
        _find_scopes(self._problem)

    @property
    def wide_rows(self) -> float:
        """The cost of solving, for each failure in the budget."""
        return float(self._rows[self._rows > self._small_table].sum())

    def solve(self, budget: int, most_entries: int) -> Generator[int, None, Ints | None]:
        """The most that 0, 1, … `budget` failures cut off, or None if the tables do not fit. Yields its work."""
        problem, size, filled = self._problem, self._circuit.size, 0
        tables = _Tables(
            np.empty(most_entries), np.zeros(size + 1, np.int64), np.empty((2, budget + 1)), np.zeros(2, np.int32)
        )
        while filled < size:
            filled, work, fits = _fill_tables(problem, tables, filled)
            if not fits:
                return None
            yield work
        # To trace the failures back, a node needs a row of `partial` for each of its children.
        children = np.bincount(problem.scopes[problem.scope_starts[:-1][self._rows > 1]]).max(initial=0)
        rows = children + int((self._rows == 1).sum()) + 2
        self._tables = tables._replace(partial=np.empty((rows, budget + 1)), lengths=np.zeros(rows, np.int32))
        top = tables.entries[tables.starts[size - 1] :][: problem.nodes.length[-1]]
        return np.pad(top, (0, budget + 1 - len(top)), mode="edge").astype(np.int64)

    def worst(self, budget: int) -> Ints:
        """After `solve`: the failures, as nodes of the full graph."""
        nodes, circuit = self._problem.nodes, self._circuit
        nodes.budget[-1] = budget
        _choose_states(self._problem, self._tables)
        states = np.where(nodes.state == 1, nodes.second_state, nodes.state)[self._number]
        first, second = states[circuit.links].T
        cut = (first != second) & (circuit.two_way | (first == _LIT))
        needed, limits = np.concatenate([circuit.items[states == _FAILED], circuit.link_items[cut]]), circuit.limits
        first, second = limits.lines.T
        entering = np.flatnonzero((states[first] == _LIT) & (states[second] != _LIT) & (limits.items >= 0))
        funds = budget - int(self._costs[needed].sum())
        widest = entering[_knapsack(limits.capacities[entering], self._costs[limits.items[entering]], funds)]
        return node_array(np.concatenate([needed, limits.items[widest]]))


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


def _later_neighbours(size: int, arcs: Ints, arc_costs: Ints) -> tuple[_Edges, Ints]:
    """Also returns each arc's slot, which is its place among the costs."""
    keys, entries = np.unique(arcs.min(axis=1) * size + arcs.max(axis=1), return_inverse=True)
    slots = 2 * entries + np.where(arcs[:, 0] < arcs[:, 1], _LIT, _DARK)
    costs = node_array(np.bincount(slots, arc_costs, 2 * len(keys))).reshape(-1, 2)
    return _Edges(node_array(np.searchsorted(keys, np.arange(size + 1) * size)), node_array(keys % size), costs), slots


def _lines_by_slot(limits: Limits, costs: Ints, slots: Ints, count: int) -> _Lines:
    if not len(slots):
        return _Lines(np.zeros(0), node_array(), np.zeros(0), np.zeros(0, np.int64))
    failing = np.flatnonzero(limits.items >= 0)
    failing = failing[np.argsort(slots[failing], kind="stable")]
    starts = node_array(np.searchsorted(slots[failing], np.arange(count + 1)))
    totals = np.bincount(slots, limits.capacities, count).astype(float)
    running_cost = np.append(0, np.cumsum(costs[limits.items[failing]], dtype=np.int64))
    return _Lines(totals, starts, limits.capacities[failing].astype(float), running_cost)


@kernel
def _find_scopes(problem: _Problem) -> None:
    """A scope has the node's later neighbours and its children's scopes. Its earliest member stands first."""
    nodes, edges, scopes, size = problem.nodes, problem.edges, problem.scopes, len(problem.rows)
    listed_for = np.full(size, -1, np.int32)
    for node in range(size):
        start = end = problem.scope_starts[node]
        members = edges.later[edges.indptr[node] : edges.indptr[node + 1]]
        child, rows = nodes.first_child[node], 1.0
        while True:
            for other in members:
                if other != node and listed_for[other] != node:
                    listed_for[other], scopes[end] = node, other
                    if other < scopes[start]:
                        scopes[start], scopes[end] = other, scopes[start]
                    rows *= nodes.state_count[other]
                    end += 1
            if child < 0:
                break
            members = scopes[problem.scope_starts[child] : problem.scope_starts[child + 1]]
            child = nodes.sibling[child]
        problem.scope_starts[node + 1], problem.rows[node] = end, rows
        parent = scopes[start] if end > start else size - 1
        if parent != node:
            nodes.sibling[node] = nodes.first_child[parent]
            nodes.first_child[parent] = node


@inline
def _meaning(nodes: _Nodes, node: int) -> int:
    """Whether its present state is lit, dark or failed."""
    return int(nodes.second_state[node] if nodes.state[node] == 1 else nodes.state[node])


@inline
def _is_border(first: int, second: int) -> bool:
    """Whether one is lit and the other dark. No other two have this sum."""
    return first + second == _LIT + _DARK


@inline
def _row_of(problem: _Problem, tables: _Tables, node: int) -> int:
    """Where the node's table has the row for its scope's present states."""
    nodes, row = problem.nodes, 0
    for place in range(problem.scope_starts[node + 1] - 1, problem.scope_starts[node] - 1, -1):
        member = problem.scopes[place]
        row = row * nodes.state_count[member] + nodes.state[member]
    return int(tables.starts[node] + row * nodes.stride[node])


@inline
def _add_lines(lines: _Lines, slot: int, partial: Floats, first: int, length: int) -> int:
    """Take a slot's capacity off the losses from `partial[0, first]` on. Failing a line wins its own back."""
    for spent in range(first, length):
        partial[0, spent] -= lines.total_capacity[slot]
    for line in range(lines.starts[slot], lines.starts[slot + 1]):
        cost = lines.running_cost[line + 1] - lines.running_cost[line]
        shorter, length = length, min(length + cost, partial.shape[1])
        for spent in range(shorter, length):
            partial[0, spent] = partial[0, spent - 1]
        for spent in range(length - 1, first + cost - 1, -1):
            partial[0, spent] = max(partial[0, spent], partial[0, spent - cost] + lines.capacities[line])
    return length


@inline
def _own_losses(problem: _Problem, node: int, partial: Floats) -> int:
    """Put the node's own losses by budget in the first row. Returns its length, or 0 if the states cost too much."""
    nodes, edges, own, cost = problem.nodes, problem.edges, _meaning(problem.nodes, node), 0
    if own == _FAILED:
        cost = nodes.own_cost[node]
    elif own == _DARK:
        cost = nodes.root_cost[node]
    for edge in range(edges.indptr[node], edges.indptr[node + 1]):
        if _is_border(own, _meaning(nodes, edges.later[edge])):
            cost += edges.costs[edge, own]
    if cost >= partial.shape[1]:
        return 0
    for spent in range(cost):
        partial[0, spent] = -np.inf
    partial[0, cost] = problem.losses[own, node]
    length = cost + 1
    if len(problem.lines.starts):
        if own == _DARK:
            length = _add_lines(problem.lines, edges.costs.size + node, partial, cost, length)
        for edge in range(edges.indptr[node], edges.indptr[node + 1]):
            if _is_border(own, _meaning(nodes, edges.later[edge])):
                length = _add_lines(problem.lines, 2 * edge + own, partial, cost, length)
    return length


@inline
def _combine(problem: _Problem, tables: _Tables, node: int) -> tuple[int, int]:
    """The losses by budget in the present states, adding one child at a time by a max-plus convolution.

    Returns the last row of `partial`, or −1 if the states cost too much, and the steps that it took.
    """
    nodes, entries, partial, lengths = problem.nodes, tables.entries, tables.partial, tables.lengths
    lengths[0] = _own_losses(problem, node, partial)
    if not lengths[0]:
        return -1, 0
    row, steps, child = 0, 0, nodes.first_child[node]
    while child >= 0:
        at, theirs = _row_of(problem, tables, child), nodes.length[child]
        if entries[at + theirs - 1] == -np.inf:
            return -1, steps
        new = row + 1 if row + 1 < len(lengths) else 0
        length = lengths[new] = min(lengths[row] + theirs - 1, partial.shape[1])
        for spent in range(length):
            partial[new, spent] = -np.inf
        before = -np.inf
        for spent in range(lengths[row]):
            if partial[row, spent] > before:
                before = partial[row, spent]
                for more in range(min(theirs, length - spent)):
                    partial[new, spent + more] = max(partial[new, spent + more], before + entries[at + more])
                steps += theirs
        for spent in range(1, length):
            partial[new, spent] = max(partial[new, spent], partial[new, spent - 1])
        steps += _PER_ROW + length
        row, child = new, nodes.sibling[child]
    return row, steps


@inline
def _most_to_spend(problem: _Problem, node: int) -> int:
    """On the node and its subtree. The remainder by _WIRE leaves out what cannot be cut."""
    nodes, edges, lines = problem.nodes, problem.edges, problem.lines
    most = nodes.own_cost[node] + nodes.root_cost[node] % _WIRE
    for edge in range(edges.indptr[node], edges.indptr[node + 1]):
        most += max(edges.costs[edge, _LIT] % _WIRE, edges.costs[edge, _DARK] % _WIRE)
    if len(lines.starts):
        first, end, to_root = 2 * edges.indptr[node], 2 * edges.indptr[node + 1], edges.costs.size + node
        most += lines.running_cost[lines.starts[end]] - lines.running_cost[lines.starts[first]]
        most += lines.running_cost[lines.starts[to_root + 1]] - lines.running_cost[lines.starts[to_root]]
    child = nodes.first_child[node]
    while child >= 0:
        most += nodes.length[child] - 1
        child = nodes.sibling[child]
    return int(most)


@inline
def _fill_table(problem: _Problem, tables: _Tables, node: int) -> int:
    """Returns its work."""
    nodes, entries, stride = problem.nodes, tables.entries, problem.nodes.stride[node]
    scope = problem.scopes[problem.scope_starts[node] : problem.scope_starts[node + 1]]
    work, length = 0, 1
    for member in scope:
        nodes.state[member] = 0
    for at in range(tables.starts[node], tables.starts[node + 1], stride):
        for spent in range(stride):
            entries[at + spent] = -np.inf
        for state in range(nodes.state_count[node]):
            nodes.state[node] = state
            row, steps = _combine(problem, tables, node)
            work += _PER_ROW + steps
            if row >= 0:
                last = tables.lengths[row] - 1
                for spent in range(stride):
                    entries[at + spent] = max(entries[at + spent], tables.partial[row, min(spent, last)])
        while entries[at + length - 1] < entries[at + stride - 1]:
            length += 1
        for member in scope:  # The next states, as an odometer counts.
            nodes.state[member] += 1
            if nodes.state[member] < nodes.state_count[member]:
                break
            nodes.state[member] = 0
    nodes.length[node] = length
    return work


@kernel
def _fill_tables(problem: _Problem, tables: _Tables, node: int) -> tuple[int, int, bool]:
    """From this node on, for a while. Returns the next node, the work, and whether the tables fit."""
    work = 0
    while node < len(problem.rows) and work < _WORK_PER_CALL:
        stride = min(1 + _most_to_spend(problem, node), tables.partial.shape[1])
        if tables.starts[node] + problem.rows[node] * stride > len(tables.entries):
            return node, work, False
        problem.nodes.stride[node] = stride
        tables.starts[node + 1] = tables.starts[node] + int(problem.rows[node]) * stride
        work += _fill_table(problem, tables, node)
        node += 1
    return node, work, True


@kernel
def _choose_states(problem: _Problem, tables: _Tables) -> None:
    """From the root down, each node takes a state that gives its table's value, and shares out its budget."""
    nodes, entries, partial, lengths = problem.nodes, tables.entries, tables.partial, tables.lengths
    children = np.empty(len(problem.rows), np.int32)
    for node in range(len(problem.rows) - 1, -1, -1):
        budget, row = min(nodes.budget[node], nodes.length[node] - 1), 0
        wanted = entries[_row_of(problem, tables, node) + budget]
        for state in range(nodes.state_count[node]):
            nodes.state[node] = state
            row, _ = _combine(problem, tables, node)
            if row >= 0 and partial[row, min(budget, lengths[row] - 1)] == wanted:
                break
        child = nodes.first_child[node]
        for place in range(row):
            children[place] = child
            child = nodes.sibling[child]
        for place in range(row - 1, -1, -1):
            child, given = children[place], 0
            at = _row_of(problem, tables, child)
            while partial[place, min(budget - given, lengths[place] - 1)] + entries[at + given] != wanted:
                given += 1
            nodes.budget[child] = given
            budget -= given
            wanted -= entries[at + given]
