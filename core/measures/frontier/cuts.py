"""Cuts between demand and the sources by maximum flow, for networks too meshed to eliminate.

Put a price on each failure. The part that gains most, as its demand less the price of its cut, is a minimum cut, and
no k failures can cut off more than that gain plus k times the price. Parts that no price picks out are grown from
seeds.
"""

from collections.abc import Callable, Generator
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Ints, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import random_below, random_state
from .circuit import ROOT, Circuit

_UNLIMITED = 1 << 60
_STEPS_PER_CALL, _PER_STEP = 20_000_000, 6
_ROOM_FOR_CUTS = 200_000


class Part(NamedTuple):
    """Failures, and the weight that they cut off at least."""

    items: Ints
    loss: int


class Arcs:
    """Flow runs from demand to the root, against supply. A node that can fail is two, with an arc between them."""

    def __init__(self, circuit: Circuit) -> None:
        failing = np.flatnonzero(circuit.items >= 0)
        way_out = np.arange(circuit.size)
        way_out[failing] = circuit.size + np.arange(len(failing))
        wires, limits = circuit.wires, circuit.limits
        giving = np.flatnonzero(limits.outputs)
        lines = np.concatenate([limits.lines, np.column_stack([np.full_like(giving, ROOT), giving])])
        tails = np.concatenate([failing, circuit.links[:, 1], way_out[wires[:, 1]], way_out[lines[:, 1]]])
        heads = np.concatenate([way_out[failing], circuit.links[:, 0], wires[:, 0], lines[:, 0]])
        unlimited = len(tails) - len(lines)
        onward = np.concatenate([np.full(unlimited, _UNLIMITED), limits.capacities, limits.outputs[giving]])
        back = np.pad(circuit.two_way * _UNLIMITED, (len(failing), len(wires) + len(lines)))
        room = np.concatenate([onward, back])
        items = np.concatenate(
            [
                circuit.items[failing],
                circuit.link_items,
                np.full(len(wires), -1),
                limits.items,
                np.full(len(giving), -1),
            ]
        )
        order = np.argsort(np.concatenate([tails, heads]), kind="stable")
        self._tails, self._room = node_array(np.concatenate([tails, heads])[order]), room[order]
        self._items = node_array(np.tile(items, 2)[order])
        self.weights = np.pad(circuit.weights, (0, len(failing)))
        self.weights[ROOT] = 0
        indptr = np.searchsorted(self._tails, np.arange(len(self.weights) + 1))
        opposite = np.roll(np.argsort(order), len(tails))[order]
        self._net = node_array(indptr), node_array(np.concatenate([heads, tails])[order]), node_array(opposite)

    def at_price(self, priced: Callable[[Ints], Ints]) -> Generator[int, None, Part]:
        """The largest of the parts that gain most, with failures so priced. Yields its work."""
        price = priced(self._items).clip(max=_UNLIMITED)
        fails = (self._items >= 0) & (self._room >= price)
        spare = np.where(fails, price, self._room)
        excess, work = self.weights.copy(), np.zeros((4, len(self.weights)), dtype=np.int32)
        while (steps := _push(*self._net, spare, excess, work)) > 0:
            yield _PER_STEP * steps
        yield _PER_STEP * (len(spare) - steps)
        dark = work[0] == len(excess)
        cut = dark[self._tails] & ~dark[self._net[1]] & (self._room > 0)
        return Part(self._items[cut & fails], int(self.weights[dark].sum() - self._room[cut & ~fails].sum()))

    def grown(self, seeds: Ints, window: int, most: int, work: float, rng: np.random.Generator) -> tuple[Ints, Ints]:
        """Ever larger parts around each seed, of up to `most` failures, within the `window` nearest nodes.

        The circuit must have no limits. Returns a row of start, end and loss for each part, and the failures in them.
        """
        parts, arcs = np.zeros((_ROOM_FOR_CUTS, 3), np.int64), np.empty(_ROOM_FOR_CUTS, np.int32)
        room = np.where(self._items >= 0, self._room.clip(max=1), self._room)
        scratch, spare, steps = np.zeros((6, len(self.weights)), np.int32), room.copy(), int(work / _PER_STEP)
        count = _grow(
            *self._net, room, self.weights, seeds, window, most, steps, random_state(rng), spare, scratch, parts,
            arcs,
        )  # fmt: skip
        return parts[:count], self._items[arcs[: parts[count - 1, 1]]]


@kernel
def _push(indptr: Ints, heads: Ints, opposite: Ints, spare: Ints, excess: Ints, work: Ints) -> int:
    """Push-relabel (Goldberg and Tarjan 1988), in sweeps from the farthest node with exact heights between them.

    Returns its steps, negated once it has finished. Nodes that cannot reach the root then have the greatest height.
    """
    height, queue, waiting, turn, size, steps = work[0], work[1], work[2], work[3], len(excess), 0
    while steps < _STEPS_PER_CALL:
        for node in range(size):
            height[node] = size
        height[ROOT], queue[0] = 0, ROOT
        head, tail = 0, 1
        while head < tail:
            node = queue[head]
            head += 1
            for arc in range(indptr[node], indptr[node + 1]):
                if height[heads[arc]] == size and spare[opposite[arc]]:
                    height[heads[arc]], turn[heads[arc]], queue[tail] = height[node] + 1, tail, heads[arc]
                    tail += 1
        steps += 2 * len(heads) + 1
        is_done, until = True, steps + 4 * len(heads)
        for place in range(tail - 1, 0, -1):
            waiting[0], count = queue[place], 1
            while count:
                count -= 1
                node, lowest = waiting[count], size
                if not excess[node] or height[node] == size:
                    continue
                is_done = False
                for arc in range(indptr[node], indptr[node + 1]):
                    other = heads[arc]
                    if spare[arc] and excess[node] and height[other] < height[node]:
                        # A node that the sweep has passed must be taken up again.
                        if not excess[other] and turn[other] >= place:
                            waiting[count] = other
                            count += steps < until and count < size - 2
                        amount = min(spare[arc], excess[node])
                        spare[arc] -= amount
                        spare[opposite[arc]] += amount
                        excess[node] -= amount
                        excess[other] += amount
                    lowest = min(lowest, height[other] + 1) if spare[arc] else lowest
                steps += indptr[node + 1] - indptr[node]
                if excess[node] and steps < until:
                    height[node], waiting[count] = lowest, node
                    count += 1
        if is_done:
            return -steps
    return steps


@inline
def _open_window(indptr: Ints, heads: Ints, seed: int, window: int, members: Ints, place_of: Ints) -> tuple[int, int]:
    """List the nodes nearest to the seed. Returns how many may go dark, and how many there are with those around."""
    members[0], place_of[seed] = seed, 1
    inner, count = 0, 1
    while inner < count and inner < window:
        node = members[inner]
        inner += 1
        for arc in range(indptr[node], indptr[node + 1] if node != ROOT else 0):
            if not place_of[heads[arc]]:
                members[count], place_of[heads[arc]] = heads[arc], count + 1
                count += 1
    return inner, count


@kernel
def _grow(
    indptr: Ints, heads: Ints, opposite: Ints, room: Ints, weights: Ints, seeds: Ints, window: int, most: int,
    steps: int, state: Ints, spare: Ints, scratch: Ints, parts: Ints, arcs: Ints,
) -> int:  # fmt: skip
    """Send flow from the seed to the edge of the window. Then make a node beyond the farthest cut a seed too."""
    members, place_of, queue, came_by, lit_in, seeded_in = (
        scratch[0], scratch[1], scratch[2], scratch[3], scratch[4], scratch[5],
    )  # fmt: skip
    made = filled = search = 0
    for turn, seed in enumerate(seeds):
        if steps < 0 or filled + most * most >= len(arcs):
            break
        inner, count = _open_window(indptr, heads, seed, window, members, place_of)
        seeded_in[seed], flow = turn + 1, 0
        while flow <= most:
            search, head, tail, found = search + 1, 0, 0, -1
            for place in range(count):
                if place >= inner or members[place] == ROOT:
                    queue[tail], lit_in[members[place]], came_by[members[place]] = members[place], search, -1
                    tail += 1
            while head < tail and found < 0:
                node = queue[head]
                head += 1
                steps -= 2 + indptr[node + 1] - indptr[node]
                for arc in range(indptr[node], indptr[node + 1]):
                    other = heads[arc]
                    if place_of[other] and lit_in[other] != search and spare[opposite[arc]]:
                        lit_in[other], came_by[other], queue[tail] = search, opposite[arc], other
                        tail += 1
                        found = other if seeded_in[other] == turn + 1 else found
            if found >= 0:
                while came_by[found] >= 0:
                    spare[came_by[found]] -= 1
                    spare[opposite[came_by[found]]] += 1
                    found = heads[came_by[found]]
                flow += 1
                continue
            start, loss, beyond, choices = filled, 0, -1, 0
            for node in members[:inner]:
                if lit_in[node] != search:
                    loss += weights[node]
                    for arc in range(indptr[node], indptr[node + 1]):
                        if room[arc] and lit_in[heads[arc]] == search:
                            arcs[filled] = arc
                            filled += 1
                            choices += came_by[heads[arc]] >= 0
                            if came_by[heads[arc]] >= 0 and not random_below(state, choices):
                                beyond = heads[arc]
            parts[made, 0], parts[made, 1], parts[made, 2] = start, filled, loss
            made += 1
            if beyond < 0:
                break
            seeded_in[beyond] = turn + 1
        for node in members[:count]:
            place_of[node] = 0
            for arc in range(indptr[node], indptr[node + 1]):
                spare[arc] = room[arc]
        steps -= 4 * count
    return made
