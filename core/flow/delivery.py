"""A maximum flow that is kept up while nodes and links fail.

Each node has a balance: what it can give, less what it needs, less what flows out of it. A failure hands the flow on
its links back to their ends, and paths with room are then sought from surpluses to deficits. Once none is left, the
deficits add up to the demand that is lost. The `stuck` nodes hold every deficit and no surplus, and no link into them
has room. So a search never needs to cross their border, and most stay close to the failure.
"""

from typing import NamedTuple

import numpy as np

from ..graphs.links import Links
from ..kernels.arrays import Floats, Ints, Mask, frozen, node_array
from ..kernels.compiled import inline, kernel
from .limits import Limited

_BALANCE, _STUCK, _SEEN, _CAME_BY, _QUEUE, _CHANGED_IN, _CHANGED, _IN_REGION = range(8)  # The rows of `Delivery.nodes`.
_LOST, _STEPS, _SEARCH, _TRIAL, _CHANGES = range(5)  # The entries of `Delivery.totals`.


class Pipes(NamedTuple):
    """The links in CSR form, with an arc each way. Amounts are weights, and `unlimited` is above all demand."""

    indptr: Ints
    heads: Ints
    opposite: Ints
    room: Ints
    arc_of: Ints  # For each link, from its first end.
    demand: Ints
    outputs: Ints
    unlimited: int

    @staticmethod
    def of(links: Links, limited: Limited) -> "Pipes":
        size, scale = len(limited.outputs), limited.supply.scale
        demand = limited.supply.weights[:size].copy()
        unlimited = int(demand.sum()) + 1

        def weights(values: Floats) -> Ints:
            return np.where(
                values >= unlimited / scale, unlimited, np.round(values.clip(max=unlimited / scale) * scale)
            ).astype(np.int64)

        room = weights(limited.capacities)
        back = room if links.one_way is None else np.where(links.one_way, 0, room)
        tails, heads = links.ends.T.ravel(), links.ends[:, ::-1].T.ravel()
        order = np.argsort(tails, kind="stable")
        place = np.argsort(order)
        indptr, opposite = np.searchsorted(tails[order], np.arange(size + 1)), np.roll(place, len(links))[order]
        return Pipes(
            frozen(node_array(indptr)),
            frozen(node_array(heads[order])),
            frozen(node_array(opposite)),
            frozen(np.concatenate([room, back])[order]),
            frozen(node_array(place[: len(links)])),
            frozen(demand),
            frozen(weights(limited.outputs)),
            unlimited,
        )

    @property
    def size(self) -> int:
        return len(self.demand)

    @property
    def tails(self) -> Ints:
        return self.heads[self.opposite]


class Trials(NamedTuple):
    """For each item on its own: the further loss, the size of the region that it leaves short, and its first nodes."""

    losses: Ints
    counts: Ints
    firsts: Ints
    has_watched: Mask


class Delivery:
    """Items are nodes, or links that are numbered after the nodes."""

    def __init__(self, pipes: Pipes, spare: Ints, nodes: Ints, totals: Ints, present: Mask) -> None:
        self.pipes, self.spare, self.nodes, self.totals, self.present = pipes, spare, nodes, totals, present

    @staticmethod
    def among(pipes: Pipes, present: Mask) -> "Delivery":
        """`present` is for the nodes, and may go on for the links."""
        size = pipes.size
        present = np.pad(present, (0, size + len(pipes.arc_of) - len(present)), constant_values=True)
        nodes = np.zeros((8, size), np.int64)
        nodes[_BALANCE] = (pipes.outputs - pipes.demand) * present[:size]
        delivery = Delivery(pipes, np.zeros_like(pipes.room), nodes, np.zeros(5, np.int64), present)
        delivery._open(delivery.open_arcs)
        return delivery

    def copy(self) -> "Delivery":
        return Delivery(self.pipes, self.spare.copy(), self.nodes.copy(), self.totals.copy(), self.present.copy())

    @property
    def lost(self) -> int:
        return int(self.totals[_LOST])

    @property
    def steps(self) -> int:
        """Of all its searches so far."""
        return int(self.totals[_STEPS])

    @property
    def deficits(self) -> Ints:
        """They add up to the shortfall of each short region. How it is shared within one means nothing."""
        return np.asarray(-self.nodes[_BALANCE].clip(max=0))

    @property
    def open_arcs(self) -> Mask:
        pipes = self.pipes
        is_open = self.present[pipes.heads] & self.present[pipes.tails]
        gone = pipes.arc_of[~self.present[pipes.size :]]
        is_open[gone] = is_open[pipes.opposite[gone]] = False
        return np.asarray(is_open)

    def fail(self, order: Ints) -> Ints:
        """Returns the loss before the first and after each."""
        losses = np.full(len(order) + 1, self.lost)
        _fail_each(*self._arrays(), node_array(order), losses)
        self.present[order] = False
        return losses

    def restore(self, item: int) -> None:
        closed = ~self.open_arcs
        self.present[item] = True
        if item < self.pipes.size:
            self.nodes[_BALANCE, item] = self.pipes.outputs[item] - self.pipes.demand[item]
        self._open(closed & self.open_arcs)

    def short(self) -> Mask:
        """The smallest region that needs all of the shortfall more than can reach it."""
        nodes, deficits = self.nodes.copy(), np.flatnonzero(self.deficits)
        count = _short_region(*self.pipes[:3], self.spare, nodes, self.totals.copy(), deficits)
        region = np.zeros(self.pipes.size, dtype=bool)
        region[nodes[_QUEUE, :count]] = True
        return region

    def try_each(self, items: Ints, most_named: int = 0, watched: int = -1) -> Trials:
        """It stays as it is. The items must be present."""
        count, trial = len(items), self.copy()
        losses, counts = np.zeros((2, count), np.int64)
        trials = Trials(losses, counts, np.zeros((count, most_named), np.int32), np.zeros(count, bool))
        _try_each(
            *trial._arrays(), self.spare, self.nodes, node_array(items), np.flatnonzero(self.deficits), watched, *trials
        )
        return trials

    def _open(self, arcs: Mask) -> None:
        self.spare[arcs] = self.pipes.room[arcs]
        self.nodes[_STUCK] = 1
        self.totals[_LOST] = self.deficits.sum() + self.pipes.demand[~self.present[: self.pipes.size]].sum()
        _spend_surpluses(*self.pipes[:3], self.spare, self.nodes, self.totals)

    def _arrays(self) -> tuple[Ints, Ints, Ints, Ints, Ints, Ints, Ints, Ints, Ints]:
        pipes = self.pipes
        return *pipes[:3], self.spare, self.nodes, self.totals, pipes.room, pipes.arc_of, pipes.demand


@inline
def _note_change(node: int, nodes: Ints, totals: Ints) -> None:
    """So that a trial can be undone."""
    if nodes[_CHANGED_IN, node] != totals[_TRIAL]:
        nodes[_CHANGED_IN, node], nodes[_CHANGED, totals[_CHANGES]] = totals[_TRIAL], node
        totals[_CHANGES] += 1


@inline
def _send(start: int, end: int, sign: int, heads: Ints, opposite: Ints, spare: Ints, nodes: Ints, totals: Ints) -> bool:
    """As much as fits along the search's path. Returns whether that filled one of its arcs."""
    narrowest, node = np.iinfo(np.int64).max, end
    while node != start:
        way = nodes[_CAME_BY, node]
        narrowest, node = min(narrowest, spare[way]), heads[opposite[way] if sign > 0 else way]
        totals[_STEPS] += 2
    amount, node = min(narrowest, sign * nodes[_BALANCE, start], -sign * nodes[_BALANCE, end]), end
    while node != start:
        way = nodes[_CAME_BY, node]
        spare[way] -= amount
        spare[opposite[way]] += amount
        node = heads[opposite[way] if sign > 0 else way]
    nodes[_BALANCE, start] -= sign * amount
    nodes[_BALANCE, end] += sign * amount
    totals[_LOST] -= amount
    return bool(amount == narrowest)


@inline
def _even_out(
    start: int, sign: int, indptr: Ints, heads: Ints, opposite: Ints, spare: Ints, nodes: Ints, totals: Ints
) -> None:
    """With the sign 1, spend a surplus on the stuck nodes. With −1, meet a deficit from the others."""
    side = 1 if sign > 0 else 0
    while sign * nodes[_BALANCE, start] > 0 and nodes[_STUCK, start] == side:
        totals[_SEARCH] += 1
        nodes[_SEEN, start], nodes[_QUEUE, 0] = totals[_SEARCH], start
        head, tail, goes_on = 0, 1, True
        while head < tail and goes_on:
            node = nodes[_QUEUE, head]
            head += 1
            totals[_STEPS] += indptr[node + 1] - indptr[node]
            for arc in range(indptr[node], indptr[node + 1]):
                other, way = heads[arc] + 0, arc if sign > 0 else opposite[arc]
                if spare[way] and nodes[_SEEN, other] != totals[_SEARCH] and nodes[_STUCK, other] == side:
                    nodes[_SEEN, other], nodes[_CAME_BY, other], nodes[_QUEUE, tail] = totals[_SEARCH], way, other
                    tail += 1
                    _note_change(other, nodes, totals)
                    if sign * nodes[_BALANCE, other] < 0:
                        is_filled = _send(start, other, sign, heads, opposite, spare, nodes, totals)
                        goes_on = not is_filled and nodes[_BALANCE, start] != 0
                        if not goes_on:
                            break
        for place in range(tail if goes_on else 0):
            nodes[_STUCK, nodes[_QUEUE, place]] = 1 - side


@kernel
def _spend_surpluses(indptr: Ints, heads: Ints, opposite: Ints, spare: Ints, nodes: Ints, totals: Ints) -> None:
    for node in range(nodes.shape[1]):
        _even_out(node, 1, indptr, heads, opposite, spare, nodes, totals)


@inline
def _shift(node: int, change: int, nodes: Ints, totals: Ints) -> None:
    before = nodes[_BALANCE, node]
    nodes[_BALANCE, node] += change
    totals[_LOST] += max(-before - change, 0) - max(-before, 0)
    _note_change(node, nodes, totals)


@inline
def _arcs_of(item: int, indptr: Ints, arc_of: Ints) -> tuple[int, int]:
    link = item - (len(indptr) - 1)
    if link < 0:
        return indptr[item] + 0, indptr[item + 1] + 0
    return arc_of[link] + 0, arc_of[link] + 1


@inline
def _fail(
    item: int, indptr: Ints, heads: Ints, opposite: Ints, spare: Ints, nodes: Ints, totals: Ints, room: Ints,
    arc_of: Ints, demand: Ints,
) -> None:  # fmt: skip
    first, end = _arcs_of(item, indptr, arc_of)
    for arc in range(first, end):
        flow = room[arc] - spare[arc] if spare[arc] or spare[opposite[arc]] else 0
        spare[arc] = spare[opposite[arc]] = 0
        _shift(heads[opposite[arc]] + 0, flow, nodes, totals)
        _shift(heads[arc] + 0, -flow, nodes, totals)
    if item < len(demand):
        _shift(item, -nodes[_BALANCE, item], nodes, totals)
        totals[_LOST] += demand[item]
    for turn in range(2):  # Surpluses first, after which a stuck deficit needs no search.
        for arc in range(first, end):
            _even_out(heads[arc] + 0, 1 - 2 * turn, indptr, heads, opposite, spare, nodes, totals)
            _even_out(heads[opposite[arc]] + 0, 1 - 2 * turn, indptr, heads, opposite, spare, nodes, totals)


@kernel
def _fail_each(
    indptr: Ints, heads: Ints, opposite: Ints, spare: Ints, nodes: Ints, totals: Ints, room: Ints, arc_of: Ints,
    demand: Ints, order: Ints, losses: Ints,
) -> None:  # fmt: skip
    for place in range(len(order)):
        _fail(order[place] + 0, indptr, heads, opposite, spare, nodes, totals, room, arc_of, demand)
        losses[place + 1] = totals[_LOST]


@kernel
def _short_region(
    indptr: Ints, heads: Ints, opposite: Ints, spare: Ints, nodes: Ints, totals: Ints, deficits: Ints
) -> int:
    """Queue and mark all that has room towards a deficit, which is among these nodes or those that have changed."""
    totals[_SEARCH] += 1
    head = tail = 0
    for place in range(len(deficits) + totals[_CHANGES]):
        node = deficits[place] if place < len(deficits) else nodes[_CHANGED, place - len(deficits)]
        if nodes[_BALANCE, node] < 0 and nodes[_IN_REGION, node] != totals[_SEARCH]:
            nodes[_IN_REGION, node], nodes[_QUEUE, tail] = totals[_SEARCH], node
            tail += 1
    while head < tail:
        node = nodes[_QUEUE, head]
        head += 1
        for arc in range(indptr[node], indptr[node + 1]):
            if spare[opposite[arc]] and nodes[_IN_REGION, heads[arc]] != totals[_SEARCH]:
                nodes[_IN_REGION, heads[arc]], nodes[_QUEUE, tail] = totals[_SEARCH], heads[arc]
                tail += 1
    return tail


@inline
def _region_beside(
    first: int, end: int, indptr: Ints, heads: Ints, opposite: Ints, spare: Ints, nodes: Ints, mark: int
) -> int:
    """Queue the parts of the marked region that these arcs touch, the nearest nodes first."""
    head = tail = 0
    for arc in range(first, end):
        for node in (heads[arc], heads[opposite[arc]]):
            if nodes[_IN_REGION, node] == mark:
                nodes[_IN_REGION, node], nodes[_QUEUE, tail] = 0, node
                tail += 1
    while head < tail:
        node = nodes[_QUEUE, head]
        head += 1
        for arc in range(indptr[node], indptr[node + 1]):
            if (spare[arc] or spare[opposite[arc]]) and nodes[_IN_REGION, heads[arc]] == mark:
                nodes[_IN_REGION, heads[arc]], nodes[_QUEUE, tail] = 0, heads[arc]
                tail += 1
    return tail


@kernel
def _try_each(
    indptr: Ints, heads: Ints, opposite: Ints, spare: Ints, nodes: Ints, totals: Ints, room: Ints, arc_of: Ints,
    demand: Ints, spare_before: Ints, nodes_before: Ints, items: Ints, deficits: Ints, watched: int,
    losses: Ints, counts: Ints, firsts: Ints, has_watched: Mask,
) -> None:  # fmt: skip
    lost_before = totals[_LOST]
    for place in range(len(items)):
        totals[_TRIAL], totals[_CHANGES], totals[_LOST] = place + 1, 0, lost_before
        _fail(items[place] + 0, indptr, heads, opposite, spare, nodes, totals, room, arc_of, demand)
        losses[place] = totals[_LOST] - lost_before
        if losses[place]:
            _short_region(indptr, heads, opposite, spare, nodes, totals, deficits)
            first, end = _arcs_of(items[place] + 0, indptr, arc_of)
            counts[place] = _region_beside(first, end, indptr, heads, opposite, spare, nodes, totals[_SEARCH])
            for rank in range(counts[place]):
                has_watched[place] |= nodes[_QUEUE, rank] == watched
                if rank < firsts.shape[1]:
                    firsts[place, rank] = nodes[_QUEUE, rank]
        for node in nodes[_CHANGED, : totals[_CHANGES]]:
            nodes[_BALANCE, node], nodes[_STUCK, node] = nodes_before[_BALANCE, node], nodes_before[_STUCK, node]
            for arc in range(indptr[node], indptr[node + 1]):
                spare[arc] = spare_before[arc]
