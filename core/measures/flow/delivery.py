"""A maximum flow that is kept up while nodes and links fail.

Each vertex has a balance: what it can give, less what it needs, less what flows out of it. A failure hands the flow on
its pipes back to their ends, and paths with room are then sought from surpluses to deficits. Once none is left, the
deficits add up to the demand that is lost. The `stuck` vertices hold every deficit and no surplus, and no pipe into
them has room. So a search never needs to cross their border, and most stay close to the failure.
"""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.scratch import Scratch
from .pipes import NO_LINK, Pipes

# The rows of `Delivery.nodes`, which has a column for each vertex. _PART_CHANGED uses them for the short parts instead.
_BALANCE, _STUCK, _SEEN, _CAME_BY, _QUEUE, _SHARE, _CHANGED_IN, _CHANGED, _IN_REGION, _PART_CHANGED = range(10)
_LOST, _STEPS, _SEARCH, _TRIAL, _CHANGES = range(5)  # The entries of `Delivery.totals`.
_JOINT_ROUNDS = 100  # Each is a pass over the network. With tight limits, a few dozen do most of the work.
_STEPS_A_CALL = 10_000_000  # Some hundredths of a second. Python hears Ctrl-C only between calls.


class Delivery:
    """`present` is by item."""

    def __init__(self, pipes: Pipes, spare: Ints, nodes: Ints, totals: Ints, present: Mask) -> None:
        self.pipes, self.spare, self.nodes, self.totals, self.present = pipes, spare, nodes, totals, present

    @staticmethod
    def among(pipes: Pipes, present: Mask) -> "Delivery":
        """`present` is for the nodes, and may go on for the links."""
        present = np.pad(present, (0, pipes.item_count - len(present)), constant_values=True)
        nodes, totals = np.zeros((_PART_CHANGED + 1, pipes.size), np.int64), np.zeros(_CHANGES + 1, np.int64)
        delivery = Delivery(pipes, np.zeros_like(pipes.room), nodes, totals, present)
        nodes[_BALANCE] = (pipes.outputs - pipes.demand) * delivery.present_vertices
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
    def present_vertices(self) -> Mask:
        return self.pipes.of_vertices(self.present, inlets=True)

    @property
    def open_arcs(self) -> Mask:
        pipes, present = self.pipes, self.present_vertices
        has_its_link = (pipes.link_of == NO_LINK) | self.present[pipes.link_of]
        return np.asarray(present[pipes.heads] & present[pipes.tails] & has_its_link)

    @property
    def carried(self) -> Ints:
        """For each item, about what passes it in this flow. Its failure alone loses no more than that."""
        pipes = self.pipes
        flows = np.abs(pipes.room - self.spare) * self.open_arcs
        owners = np.repeat(np.arange(pipes.item_count), np.diff(pipes.item_starts))
        carried = np.pad(pipes.demand[: pipes.real], (0, pipes.item_count - pipes.real))
        np.add.at(carried, owners, flows[pipes.item_arcs])
        return carried

    def fail(self, order: Ints) -> Ints:
        """Returns the loss before the first and after each."""
        losses = np.full(len(order) + 1, self.lost)
        _fail_each(self.pipes, self.spare, self.nodes, self.totals, node_array(order), losses)
        self.present[order] = False
        return losses

    def restore(self, item: int) -> None:
        closed = ~self.open_arcs
        self.present[item] = True
        if item < self.pipes.real:
            self.nodes[_BALANCE, item] = self.pipes.outputs[item] - self.pipes.demand[item]
        self._open(closed & self.open_arcs)

    def short(self) -> Mask:
        """The vertices of the smallest region that needs all of the shortfall more than can reach it."""
        deficits, heads = self.deficits > 0, self.pipes.heads
        has_room_to_it = self.spare[self.pipes.opposite] > 0
        return Graph(self.pipes.indptr, heads).only(has_room_to_it).reached_from(deficits, np.ones_like(deficits))

    def _open(self, arcs: Mask) -> None:
        self.spare[arcs] = self.pipes.room[arcs]
        self.nodes[_STUCK] = 1
        self.totals[_LOST] = self.deficits.sum() + self.pipes.demand[~self.present_vertices].sum()
        _spend_surpluses(self.pipes, self.spare, self.nodes, self.totals)


class _Before(NamedTuple):
    """The flow that each trial starts from, and the parts of its short region that no pipe joins."""

    spare: Ints
    nodes: Ints
    lost: int
    part_of: Ints  # For each vertex, or −1 if it is not short.
    part_starts: Ints
    deficits: Ints  # In CSR form, the vertices of each part that have one.


class Regions(NamedTuple):
    """For each item on its own: the further loss, the size of the region that it leaves short, and its first nodes."""

    losses: Ints
    counts: Ints
    firsts: Ints
    has_watched: Mask


class Trials:
    """What failures would do to a delivery, which must then stay as it is.

    Each trial is undone where it made changes, so it takes the time of its own searches, whatever the network's size.
    """

    def __init__(self, delivery: Delivery) -> None:
        pipes, self.delivery, self.short = delivery.pipes, delivery, delivery.short()
        part_of, sizes = Graph(pipes.indptr, pipes.heads).components(self.short)
        deficits = np.flatnonzero(delivery.deficits)
        deficits = deficits[np.argsort(part_of[deficits], kind="stable")]
        starts = np.searchsorted(part_of[deficits], np.arange(len(sizes) + 1))
        self._before = _Before(delivery.spare, delivery.nodes, delivery.lost, part_of, starts, deficits)
        self._copies = Scratch(delivery.copy)

    def each(self, items: Ints, most_named: int = 0, watched: int = -1) -> Regions:
        """The items must be present."""
        items, done = node_array(items), 0
        losses, counts = np.zeros((2, len(items)), np.int64)
        regions = Regions(losses, counts, np.zeros((len(items), most_named), np.int32), np.zeros(len(items), bool))
        with self._copies.lent() as own:
            while done < len(items):
                done = _try_each(
                    own.pipes, own.spare, own.nodes, own.totals, self._before, items, done, watched, regions
                )
        return regions

    def lost_without(self, gone: Ints) -> int:
        """In all, with what was lost before."""
        return self._together(gone, with_region=False)[0]

    def newly_short(self, gone: Ints) -> Ints:
        """The nodes that these failures leave short, and that were not before."""
        return self._together(gone, with_region=True)[1]

    def _together(self, gone: Ints, *, with_region: bool) -> tuple[int, Ints]:
        items = node_array(np.unique(gone[self.delivery.present[gone]]))
        with self._copies.lent() as own:
            count = _try_together(own.pipes, own.spare, own.nodes, own.totals, self._before, items, with_region)
            region = own.nodes[_QUEUE, :count]
            return own.lost, node_array(region[(region < own.pipes.real) & ~self.short[region]])


@inline
def _note_change(node: int, nodes: Ints, totals: Ints) -> None:
    """So that a trial can be undone."""
    if nodes[_CHANGED_IN, node] != totals[_TRIAL]:
        nodes[_CHANGED_IN, node], nodes[_CHANGED, totals[_CHANGES]] = totals[_TRIAL], node
        totals[_CHANGES] += 1


@inline
def _search(
    roots: int, sign: int, wanted: int, enough: int, pipes: Pipes, spare: Ints, nodes: Ints, totals: Ints
) -> tuple[int, int]:
    """The queue starts with so many roots. Add what paths with room join to them on their side, the nearest first.

    It ends when the opposite balances there add up to what is `wanted`, or to anything once `enough` are queued.
    Returns how many are queued, and that sum.
    """
    totals[_SEARCH] += 1
    for place in range(roots):
        nodes[_SEEN, nodes[_QUEUE, place]], nodes[_SHARE, nodes[_QUEUE, place]] = totals[_SEARCH], 0
    head, tail, found, side = 0, roots, 0, 1 if sign > 0 else 0
    while head < tail and found < wanted and not (found and tail >= enough):
        node = nodes[_QUEUE, head]
        head += 1
        totals[_STEPS] += pipes.indptr[node + 1] - pipes.indptr[node]
        for arc in range(pipes.indptr[node], pipes.indptr[node + 1]):
            other, way = pipes.heads[arc], arc if sign > 0 else pipes.opposite[arc]
            if spare[way] and nodes[_SEEN, other] != totals[_SEARCH] and nodes[_STUCK, other] == side:
                nodes[_SEEN, other], nodes[_CAME_BY, other], nodes[_QUEUE, tail] = totals[_SEARCH], way, other
                nodes[_SHARE, other] = max(-sign * nodes[_BALANCE, other], 0)
                found += nodes[_SHARE, other]
                tail += 1
                _note_change(other, nodes, totals)
    return tail, found


@inline
def _send(roots: int, sign: int, queued: int, pipes: Pipes, spare: Ints, nodes: Ints, totals: Ints) -> None:
    """As much as fits along the search's trees.

    From the leaves up, each vertex learns how much its subtree can take. From the roots down, that is shared out.
    """
    for place in range(queued - 1, roots - 1, -1):
        node = nodes[_QUEUE, place]
        if nodes[_SHARE, node]:
            way = nodes[_CAME_BY, node]
            nodes[_SHARE, node] = min(nodes[_SHARE, node], spare[way])
            nodes[_SHARE, pipes.heads[pipes.opposite[way] if sign > 0 else way]] += nodes[_SHARE, node]
    for place in range(roots):
        root = nodes[_QUEUE, place]
        nodes[_SHARE, root] = min(nodes[_SHARE, root], sign * nodes[_BALANCE, root])
        nodes[_BALANCE, root] -= sign * nodes[_SHARE, root]
        totals[_LOST] -= nodes[_SHARE, root]
    for place in range(roots, queued):
        node = nodes[_QUEUE, place]
        if nodes[_SHARE, node]:
            way = nodes[_CAME_BY, node]
            parent = pipes.heads[pipes.opposite[way] if sign > 0 else way]
            amount = min(nodes[_SHARE, node], nodes[_SHARE, parent])
            taken = min(amount, max(-sign * nodes[_BALANCE, node], 0))
            spare[way] -= amount
            spare[pipes.opposite[way]] += amount
            nodes[_BALANCE, node] += sign * taken
            nodes[_SHARE, parent] -= amount
            nodes[_SHARE, node] = amount - taken


@inline
def _even_out(start: int, sign: int, pipes: Pipes, spare: Ints, nodes: Ints, totals: Ints) -> None:
    """With the sign 1, spend a surplus on the stuck vertices. With −1, meet a deficit from the others.

    Each search goes farther than the last, so that a large amount is not moved in many small steps.
    """
    side, enough = 1 if sign > 0 else 0, 1
    while sign * nodes[_BALANCE, start] > 0 and nodes[_STUCK, start] == side:
        nodes[_QUEUE, 0] = start
        queued, found = _search(1, sign, sign * nodes[_BALANCE, start], enough, pipes, spare, nodes, totals)
        if found:
            _send(1, sign, queued, pipes, spare, nodes, totals)
            enough = queued + queued // 2
        else:
            for place in range(queued):
                nodes[_STUCK, nodes[_QUEUE, place]] = 1 - side


@kernel
def _spend_surpluses(pipes: Pipes, spare: Ints, nodes: Ints, totals: Ints) -> None:
    """At first all together, so that each serves what is near it.

    In turn, the first would be used up and the last left whole, and every later search would have far to go.
    """
    size = nodes.shape[1]
    for _ in range(_JOINT_ROUNDS):
        roots = 0
        for node in range(size):
            if nodes[_BALANCE, node] > 0:
                nodes[_QUEUE, roots] = node
                roots += 1
        queued, found = _search(roots, 1, pipes.unlimited, size + 1, pipes, spare, nodes, totals)
        if not found:
            break
        _send(roots, 1, queued, pipes, spare, nodes, totals)
    for node in range(size):
        _even_out(node, 1, pipes, spare, nodes, totals)


@inline
def _shift(node: int, change: int, nodes: Ints, totals: Ints) -> None:
    before = nodes[_BALANCE, node]
    nodes[_BALANCE, node] += change
    totals[_LOST] += max(-before - change, 0) - max(-before, 0)
    _note_change(node, nodes, totals)


@inline
def _fail(items: Ints, pipes: Pipes, spare: Ints, nodes: Ints, totals: Ints) -> None:
    """All are cut before any flow is moved, or it would be sent through those that are yet to fail."""
    heads, opposite = pipes.heads, pipes.opposite
    for item in items:
        for arc in pipes.item_arcs[pipes.item_starts[item] : pipes.item_starts[item + 1]]:
            flow = pipes.room[arc] - spare[arc] if spare[arc] or spare[opposite[arc]] else 0
            spare[arc] = spare[opposite[arc]] = 0
            _shift(heads[opposite[arc]], flow, nodes, totals)
            _shift(heads[arc], -flow, nodes, totals)
        if item < len(pipes.inlet_of):
            _shift(item, -nodes[_BALANCE, item], nodes, totals)
            totals[_LOST] += pipes.demand[item]
    for sign in range(1, -2, -2):  # Surpluses first, after which a stuck deficit needs no search.
        for item in items:
            for arc in pipes.item_arcs[pipes.item_starts[item] : pipes.item_starts[item + 1]]:
                for end in (heads[arc], heads[opposite[arc]]):
                    _even_out(end, sign, pipes, spare, nodes, totals)


@kernel
def _fail_each(pipes: Pipes, spare: Ints, nodes: Ints, totals: Ints, order: Ints, losses: Ints) -> None:
    for place in range(len(order)):
        _fail(order[place : place + 1], pipes, spare, nodes, totals)
        losses[place + 1] = totals[_LOST]


@inline
def _begin_trial(totals: Ints, before: _Before) -> None:
    totals[_TRIAL] += 1
    totals[_CHANGES], totals[_LOST] = 0, before.lost


@inline
def _undo(pipes: Pipes, spare: Ints, nodes: Ints, totals: Ints, before: _Before) -> None:
    for node in nodes[_CHANGED, : totals[_CHANGES]]:
        nodes[_BALANCE, node], nodes[_STUCK, node] = before.nodes[_BALANCE, node], before.nodes[_STUCK, node]
        for arc in range(pipes.indptr[node], pipes.indptr[node + 1]):
            spare[arc] = before.spare[arc]


@inline
def _is_short(node: int, nodes: Ints, totals: Ints, before: _Before) -> bool:
    """As far as this trial has marked it. A short part in which nothing has changed is still short."""
    part = before.part_of[node]
    if part >= 0 and nodes[_PART_CHANGED, part] != totals[_TRIAL]:
        return True
    return bool(nodes[_IN_REGION, node] == totals[_TRIAL])


@inline
def _mark_short(node: int, tail: int, nodes: Ints, totals: Ints, before: _Before) -> int:
    """Returns the new length of the queue."""
    if _is_short(node, nodes, totals, before):
        return tail
    nodes[_IN_REGION, node], nodes[_QUEUE, tail] = totals[_TRIAL], node
    return tail + 1


@inline
def _mark_region(pipes: Pipes, spare: Ints, nodes: Ints, totals: Ints, before: _Before) -> int:
    """Queue and mark all that has room towards a deficit, but for the short parts in which nothing has changed."""
    head = tail = 0
    for node in nodes[_CHANGED, : totals[_CHANGES]]:
        part = before.part_of[node]
        if part >= 0 and nodes[_PART_CHANGED, part] != totals[_TRIAL]:
            nodes[_PART_CHANGED, part] = totals[_TRIAL]
            for other in before.deficits[before.part_starts[part] : before.part_starts[part + 1]]:
                if nodes[_BALANCE, other] < 0:
                    tail = _mark_short(other, tail, nodes, totals, before)
        if nodes[_BALANCE, node] < 0:
            tail = _mark_short(node, tail, nodes, totals, before)
    while head < tail:
        node = nodes[_QUEUE, head]
        head += 1
        for arc in range(pipes.indptr[node], pipes.indptr[node + 1]):
            if spare[pipes.opposite[arc]]:
                tail = _mark_short(pipes.heads[arc], tail, nodes, totals, before)
    totals[_STEPS] += tail
    return tail


@inline
def _region_beside(item: int, pipes: Pipes, spare: Ints, nodes: Ints, totals: Ints, before: _Before) -> int:
    """Queue the parts of the marked region that the item touches, the nearest vertices first."""
    totals[_SEARCH] += 1
    head = tail = 0
    for arc in pipes.item_arcs[pipes.item_starts[item] : pipes.item_starts[item + 1]]:
        for end in (pipes.heads[arc], pipes.heads[pipes.opposite[arc]]):
            if nodes[_SEEN, end] != totals[_SEARCH] and _is_short(end, nodes, totals, before):
                nodes[_SEEN, end], nodes[_QUEUE, tail] = totals[_SEARCH], end
                tail += 1
    while head < tail:
        node = nodes[_QUEUE, head]
        head += 1
        for arc in range(pipes.indptr[node], pipes.indptr[node + 1]):
            other, is_open = pipes.heads[arc], spare[arc] > 0 or spare[pipes.opposite[arc]] > 0
            if is_open and nodes[_SEEN, other] != totals[_SEARCH] and _is_short(other, nodes, totals, before):
                nodes[_SEEN, other], nodes[_QUEUE, tail] = totals[_SEARCH], other
                tail += 1
    totals[_STEPS] += tail
    return tail


@kernel
def _try_each(
    pipes: Pipes, spare: Ints, nodes: Ints, totals: Ints, before: _Before, items: Ints, place: int, watched: int,
    regions: Regions,
) -> int:  # fmt: skip
    """From this place on, for a while. Returns the place of the first that is left."""
    until = totals[_STEPS] + _STEPS_A_CALL
    while place < len(items) and totals[_STEPS] < until:
        _begin_trial(totals, before)
        _fail(items[place : place + 1], pipes, spare, nodes, totals)
        regions.losses[place] = totals[_LOST] - before.lost
        if regions.losses[place]:
            _mark_region(pipes, spare, nodes, totals, before)
            count = 0
            for node in nodes[_QUEUE, : _region_beside(items[place], pipes, spare, nodes, totals, before)]:
                if node < len(pipes.inlet_of):
                    regions.has_watched[place] |= node == watched
                    if count < regions.firsts.shape[1]:
                        regions.firsts[place, count] = node
                    count += 1
            regions.counts[place] = count
        _undo(pipes, spare, nodes, totals, before)
        place += 1
    return place


@kernel
def _try_together(
    pipes: Pipes, spare: Ints, nodes: Ints, totals: Ints, before: _Before, items: Ints, with_region: bool
) -> int:
    """Returns how many short vertices it has queued. All that are newly short are among them."""
    _begin_trial(totals, before)
    _fail(items, pipes, spare, nodes, totals)
    spreads = False  # A way from outside the old region to a deficit must pass a changed vertex that is stuck.
    for node in nodes[_CHANGED, : totals[_CHANGES] if with_region else 0]:
        spreads |= before.part_of[node] < 0 and nodes[_STUCK, node] == 1
    count = _mark_region(pipes, spare, nodes, totals, before) if spreads else 0
    _undo(pipes, spare, nodes, totals, before)
    return count
