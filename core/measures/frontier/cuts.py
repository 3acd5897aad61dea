"""Bounds on the worst loss from minimum cuts, for networks too meshed to eliminate.

Put a price on each failure. The part that gains most, as its demand less the price of its cut, is a minimum cut, and
no k failures can cut off more than that gain plus k times the price. This is a Lagrangian relaxation of the budget.
"""

from collections.abc import Callable, Generator
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Ints, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.state import work_arrays
from .circuit import ROOT, Circuit

WORK_PER_STEP = 6
_UNLIMITED = 1 << 60
_STEPS_PER_CALL = 20_000_000
_PASSES_A_SWEEP = 4  # Over all arcs. After that a sweep goes back to no node, because fresh heights do more.


class Failures(NamedTuple):
    """With the weight that they cut off at least."""

    items: Ints
    loss: int


class FlowNetwork(NamedTuple):
    """Arcs in CSR form. Flow runs from demand to the root, against supply.

    A node that can fail is two, with an arc between them. `items` has what fails with each arc, or −1.
    """

    indptr: Ints
    heads: Ints
    opposite: Ints
    capacity: Ints
    items: Ints
    weights: Ints

    @staticmethod
    def of(circuit: Circuit) -> "FlowNetwork":
        failing = np.flatnonzero(circuit.items >= 0)
        way_out = np.arange(circuit.size)
        way_out[failing] = circuit.size + np.arange(len(failing))
        wires, limits = circuit.wires, circuit.limits
        giving = np.flatnonzero(limits.outputs)
        lines = np.concatenate([limits.lines, np.column_stack([np.full_like(giving, ROOT), giving])])
        # The arcs are those within nodes, then links, wires and lines. Their opposites follow in the same order.
        starts = np.concatenate([failing, circuit.links[:, 1], way_out[wires[:, 1]], way_out[lines[:, 1]]])
        ends = np.concatenate([way_out[failing], circuit.links[:, 0], wires[:, 0], lines[:, 0]])
        unlimited = np.full(len(starts) - len(lines), _UNLIMITED)
        onward = np.concatenate([unlimited, limits.capacities, limits.outputs[giving]])
        back = np.pad(circuit.two_way * _UNLIMITED, (len(failing), len(wires) + len(lines)))
        items = circuit.items[failing], circuit.link_items, np.full(len(wires), -1), limits.items
        tails = np.concatenate([starts, ends])
        order = np.argsort(tails, kind="stable")
        weights = np.pad(circuit.weights, (0, len(failing)))
        weights[ROOT] = 0
        return FlowNetwork(
            indptr=node_array(np.searchsorted(tails[order], np.arange(len(weights) + 1))),
            heads=node_array(np.concatenate([ends, starts])[order]),
            opposite=node_array(np.roll(np.argsort(order), len(starts))[order]),
            capacity=np.concatenate([onward, back])[order],
            items=node_array(np.tile(np.concatenate([*items, np.full(len(giving), -1)]), 2)[order]),
            weights=weights,
        )


class _Work(NamedTuple):
    height: Ints  # At most the distance to the root. It is the number of nodes for one that cannot reach the root.
    by_height: Ints  # The nodes that can, as they were at the start of the sweep.
    place: Ints  # In that list.
    stack: Ints  # Nodes to discharge before the sweep moves on.


def best_cut(network: FlowNetwork, priced: Callable[[Ints], Ints]) -> Generator[int, None, Failures]:
    """The cut of the largest part that gains most, with failures so priced. Yields its work."""
    price = priced(network.items).clip(max=_UNLIMITED)
    would_fail = (network.items >= 0) & (network.capacity >= price)
    residual = np.where(would_fail, price, network.capacity)
    excess, work = network.weights.copy(), work_arrays(_Work, len(network.weights))
    while True:
        steps, is_done = _push_relabel(network, residual, excess, work)
        if is_done:
            break
        yield WORK_PER_STEP * steps
    yield WORK_PER_STEP * (steps + len(residual))
    dark = work.height == len(excess)
    in_cut = dark[network.heads[network.opposite]] & ~dark[network.heads] & (network.capacity > 0)
    still_carried = network.capacity[in_cut & ~would_fail].sum()
    return Failures(network.items[in_cut & would_fail], int(network.weights[dark].sum() - still_carried))


@inline
def _set_exact_heights(network: FlowNetwork, residual: Ints, work: _Work) -> int:
    """By a search back from the root. Returns how many nodes can reach it."""
    height, size = work.height, len(work.height)
    for node in range(size):
        height[node] = size
    height[ROOT], work.by_height[0] = 0, ROOT
    done, count = 0, 1
    while done < count:
        node = work.by_height[done]
        done += 1
        for arc in range(network.indptr[node], network.indptr[node + 1]):
            other = network.heads[arc]
            if height[other] == size and residual[network.opposite[arc]]:
                height[other] = height[node] + 1
                work.by_height[count], work.place[other] = other, count
                count += 1
    return count


@kernel
def _push_relabel(network: FlowNetwork, residual: Ints, excess: Ints, work: _Work) -> tuple[int, bool]:
    """Goldberg and Tarjan (1988), in sweeps from the highest node. Returns its steps, and whether it has finished."""
    indptr, heads, height, stack = network.indptr, network.heads, work.height, work.stack
    size, steps = len(excess), 0
    while steps < _STEPS_PER_CALL:
        reaching = _set_exact_heights(network, residual, work)
        steps += 2 * len(heads) + 1
        is_done, until = True, steps + _PASSES_A_SWEEP * len(heads)
        for place in range(reaching - 1, 0, -1):
            stack[0], stacked = work.by_height[place], 1
            while stacked:
                stacked -= 1
                node = stack[stacked]
                if not excess[node] or height[node] == size:
                    continue
                is_done, new_height = False, size
                for arc in range(indptr[node], indptr[node + 1]):
                    other = heads[arc]
                    if residual[arc] and excess[node] and height[other] < height[node]:
                        was_passed = not excess[other] and work.place[other] >= place
                        if was_passed and steps < until and stacked < size - 2:
                            stack[stacked] = other
                            stacked += 1
                        amount = min(residual[arc], excess[node])
                        residual[arc] -= amount
                        residual[network.opposite[arc]] += amount
                        excess[node] -= amount
                        excess[other] += amount
                    if residual[arc]:
                        new_height = min(new_height, height[other] + 1)
                steps += indptr[node + 1] - indptr[node]
                if excess[node] and steps < until:
                    height[node] = new_height
                    stack[stacked] = node
                    stacked += 1
        if is_done:
            return steps, True
    return steps, False
