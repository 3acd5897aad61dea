"""A maximum flow that is kept up while nodes and links fail.

Each vertex has a balance: what it can give, less what it needs, less what flows out of it. A failure hands the flow on
its pipes back to their ends, and augmenting paths are then sought from surpluses to deficits. Once none is left, the
deficits add up to the demand that is lost. The `stuck` vertices hold every deficit and no surplus, and every pipe into
them is full. So a search never needs to cross their border, and most stay close to the failure.
"""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.scratch import Scratch
from ...kernels.state import Scalars, work_arrays
from .pipes import NO_LINK, Pipes

_SURPLUS, _DEFICIT = 1, -1  # The sign of the balance that a search starts from. It runs with the flow, or against it.
_JOINT_ROUNDS = 100  # Each is a pass over the network. With tight limits, a few dozen do most of the work.
_STEPS_A_CALL = 10_000_000  # Some hundredths of a second. Python hears Ctrl-C only between calls.


class _Counts(Scalars):
    lost: int
    steps: int
    search: int = 0  # The number of the present search, and of the present trial. Marks hold these numbers.
    trial: int = 0
    changed: int = 0


class _Work(NamedTuple):
    queue: Ints
    seen_in: Ints
    came_by: Ints  # The arc between a vertex and its parent in the search, in the direction of the flow.
    share: Ints  # Of the flow that is about to be sent.
    changed: Ints  # The vertices that the trial must put back as they were.
    changed_in: Ints
    short_in: Ints
    part_changed_in: Ints  # By part of the short region.


class _Flow(NamedTuple):
    residual: Ints  # For each arc, the capacity that is left.
    balance: Ints
    stuck: Mask
    counts: _Counts
    work: _Work


class Delivery:
    """`present` is by item."""

    def __init__(
        self, pipes: Pipes, present: Mask, residual: Ints, balance: Ints, stuck: Mask, counts: _Counts
    ) -> None:
        self.pipes, self.present = pipes, present
        self.flow = _Flow(residual, balance, stuck, counts, work_arrays(_Work, pipes.size, dtype=np.int64))

    @staticmethod
    def among(pipes: Pipes, present: Mask) -> "Delivery":
        """`present` is for the nodes, and may go on for the links."""
        present = np.pad(present, (0, pipes.item_count - len(present)), constant_values=True)
        balance = (pipes.outputs - pipes.demand) * pipes.of_vertices(present, inlets=True)
        residual, stuck = np.zeros_like(pipes.capacity), np.ones(pipes.size, dtype=bool)
        delivery = Delivery(pipes, present, residual, balance, stuck, _Counts(lost=0, steps=0))
        delivery._open(delivery.open_arcs)
        return delivery

    def copy(self) -> "Delivery":
        flow, counts = self.flow, _Counts(lost=self.lost, steps=self.steps)
        return Delivery(
            self.pipes, self.present.copy(), flow.residual.copy(), flow.balance.copy(), flow.stuck.copy(), counts
        )

    def reset_to(self, other: "Delivery") -> None:
        """Become a copy of it again. On a small network, a new copy takes as long as a few failures."""
        flow = self.flow
        flow.residual[:], flow.balance[:], flow.stuck[:] = other.flow.residual, other.flow.balance, other.flow.stuck
        flow.counts.lost, self.present[:] = other.lost, other.present

    @property
    def lost(self) -> int:
        return int(self.flow.counts.lost)

    @property
    def steps(self) -> int:
        """Of all its searches so far."""
        return int(self.flow.counts.steps)

    @property
    def deficits(self) -> Ints:
        """They add up to the shortfall of each short region. How it is shared within one means nothing."""
        return np.asarray(-self.flow.balance.clip(max=0))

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
        flows = np.abs(pipes.capacity - self.flow.residual) * self.open_arcs
        owners = np.repeat(np.arange(pipes.item_count), np.diff(pipes.item_starts))
        carried = np.pad(pipes.demand[: pipes.real], (0, pipes.item_count - pipes.real))
        np.add.at(carried, owners, flows[pipes.item_arcs])
        return carried

    def fail(self, order: Ints) -> Ints:
        """Returns the loss before the first and after each."""
        losses = np.full(len(order) + 1, self.lost)
        _fail_each(self.pipes, self.flow, node_array(order), losses)
        self.present[order] = False
        return losses

    def restore(self, item: int) -> None:
        closed = ~self.open_arcs
        self.present[item] = True
        if item < self.pipes.real:
            self.flow.balance[item] = self.pipes.outputs[item] - self.pipes.demand[item]
        self._open(closed & self.open_arcs)

    def short(self) -> Mask:
        """The vertices of the smallest region that needs all of the shortfall more than can reach it."""
        pipes, deficits = self.pipes, self.deficits > 0
        against_the_flow = Graph(pipes.indptr, pipes.heads).only(self.flow.residual[pipes.opposite] > 0)
        return against_the_flow.reached_from(deficits, np.ones_like(deficits))

    def _open(self, arcs: Mask) -> None:
        self.flow.residual[arcs] = self.pipes.capacity[arcs]
        self.flow.stuck[:] = True
        self.flow.counts.lost = self.deficits.sum() + self.pipes.demand[~self.present_vertices].sum()
        _spend_surpluses(self.pipes, self.flow)


class _Before(NamedTuple):
    """The flow that each trial starts from, and the parts of its short region that no pipe joins."""

    residual: Ints
    balance: Ints
    stuck: Mask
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
        flow = delivery.flow
        self._before = _Before(flow.residual, flow.balance, flow.stuck, delivery.lost, part_of, starts, deficits)
        self._copies = Scratch(delivery.copy)

    def each(self, items: Ints, most_named: int = 0, watched: int = -1) -> Regions:
        """The items must be present."""
        items, done = node_array(items), 0
        losses, counts = np.zeros((2, len(items)), np.int64)
        regions = Regions(losses, counts, np.zeros((len(items), most_named), np.int32), np.zeros(len(items), bool))
        with self._copies.lent() as own:
            while done < len(items):
                done = _try_each(own.pipes, own.flow, self._before, items, done, watched, regions)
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
            count = _try_together(own.pipes, own.flow, self._before, items, with_region)
            region = own.flow.work.queue[:count]
            return own.lost, node_array(region[(region < own.pipes.real) & ~self.short[region]])


@inline
def _tail(pipes: Pipes, arc: int) -> int:
    return int(pipes.heads[pipes.opposite[arc]])


@inline
def _note_change(flow: _Flow, node: int) -> None:
    """So that a trial can be undone."""
    work, counts = flow.work, flow.counts
    if work.changed_in[node] != counts.trial:
        work.changed_in[node] = counts.trial
        work.changed[counts.changed] = node
        counts.changed += 1


@inline
def _search(pipes: Pipes, flow: _Flow, roots: int, sign: int, wanted: int, enough: int) -> tuple[int, int]:
    """The queue starts with so many roots. Add what the residual network joins to them, the nearest first.

    It ends when the opposite balances there add up to what is `wanted`, or to anything once `enough` are queued.
    Returns how many are queued, and that sum.
    """
    work, counts, among_stuck = flow.work, flow.counts, sign == _SURPLUS
    counts.search += 1
    for root in work.queue[:roots]:
        work.seen_in[root], work.share[root] = counts.search, 0
    done, queued, found = 0, roots, 0
    while done < queued and found < wanted:
        if found and queued >= enough:
            break
        node = work.queue[done]
        done += 1
        counts.steps += pipes.indptr[node + 1] - pipes.indptr[node]
        for arc in range(pipes.indptr[node], pipes.indptr[node + 1]):
            other = pipes.heads[arc]
            way = arc if sign == _SURPLUS else pipes.opposite[arc]
            if flow.residual[way] and work.seen_in[other] != counts.search and flow.stuck[other] == among_stuck:
                work.seen_in[other], work.came_by[other] = counts.search, way
                work.share[other] = max(-sign * flow.balance[other], 0)
                found += work.share[other]
                work.queue[queued] = other
                queued += 1
                _note_change(flow, other)
    return queued, found


@inline
def _parent(pipes: Pipes, came_by: int, sign: int) -> int:
    return _tail(pipes, came_by) if sign == _SURPLUS else int(pipes.heads[came_by])


@inline
def _augment(pipes: Pipes, flow: _Flow, roots: int, sign: int, queued: int) -> None:
    """Send as much as fits along the search's trees.

    From the leaves up, each vertex learns how much its subtree can take. From the roots down, that is shared out.
    """
    queue, came_by, share = flow.work.queue, flow.work.came_by, flow.work.share
    for place in range(queued - 1, roots - 1, -1):
        node = queue[place]
        if share[node]:
            share[node] = min(share[node], flow.residual[came_by[node]])
            share[_parent(pipes, came_by[node], sign)] += share[node]
    for root in queue[:roots]:
        share[root] = min(share[root], sign * flow.balance[root])
        flow.balance[root] -= sign * share[root]
        flow.counts.lost -= share[root]
    for node in queue[roots:queued]:
        if share[node]:
            arc = came_by[node]
            parent = _parent(pipes, arc, sign)
            amount = min(share[node], share[parent])
            taken = min(amount, max(-sign * flow.balance[node], 0))
            flow.residual[arc] -= amount
            flow.residual[pipes.opposite[arc]] += amount
            flow.balance[node] += sign * taken
            share[parent] -= amount
            share[node] = amount - taken


@inline
def _even_out(pipes: Pipes, flow: _Flow, start: int, sign: int) -> None:
    """Spend a surplus on the stuck vertices, or meet a deficit from the others.

    Each search goes farther than the last, so that a large amount is not moved in many small steps.
    """
    among_stuck, enough = sign == _SURPLUS, 1
    while sign * flow.balance[start] > 0 and flow.stuck[start] == among_stuck:
        flow.work.queue[0] = start
        queued, found = _search(pipes, flow, 1, sign, sign * flow.balance[start], enough)
        if found:
            _augment(pipes, flow, 1, sign, queued)
            enough = queued + queued // 2
        else:  # All that it has reached belongs on the other side of the border.
            for node in flow.work.queue[:queued]:
                flow.stuck[node] = not among_stuck


@kernel
def _spend_surpluses(pipes: Pipes, flow: _Flow) -> None:
    """At first all together, so that each serves what is near it.

    In turn, the first would be used up and the last left whole, and every later search would have far to go.
    """
    size = len(flow.balance)
    for _ in range(_JOINT_ROUNDS):
        roots = 0
        for node in range(size):
            if flow.balance[node] > 0:
                flow.work.queue[roots] = node
                roots += 1
        queued, found = _search(pipes, flow, roots, _SURPLUS, pipes.unlimited, size + 1)
        if not found:
            break
        _augment(pipes, flow, roots, _SURPLUS, queued)
    for node in range(size):
        _even_out(pipes, flow, node, _SURPLUS)


@inline
def _add_to_balance(flow: _Flow, node: int, change: int) -> None:
    old_deficit = max(-flow.balance[node], 0)
    flow.balance[node] += change
    flow.counts.lost += max(-flow.balance[node], 0) - old_deficit
    _note_change(flow, node)


@inline
def _fail(pipes: Pipes, flow: _Flow, items: Ints) -> None:
    """All are cut before any flow is moved, or it would be sent through those that are yet to fail."""
    for item in items:
        for arc in pipes.item_arcs[pipes.item_starts[item] : pipes.item_starts[item + 1]]:
            carried = 0
            if _is_open(pipes, flow, arc):
                carried = pipes.capacity[arc] - flow.residual[arc]
            flow.residual[arc] = flow.residual[pipes.opposite[arc]] = 0
            _add_to_balance(flow, _tail(pipes, arc), carried)
            _add_to_balance(flow, pipes.heads[arc], -carried)
        if _is_node(pipes, item):
            _add_to_balance(flow, item, -flow.balance[item])
            flow.counts.lost += pipes.demand[item]
    for sign in (_SURPLUS, _DEFICIT):  # Surpluses first, after which a stuck deficit needs no search.
        for item in items:
            for arc in pipes.item_arcs[pipes.item_starts[item] : pipes.item_starts[item + 1]]:
                for end in (int(pipes.heads[arc]), _tail(pipes, arc)):
                    _even_out(pipes, flow, end, sign)


@inline
def _is_open(pipes: Pipes, flow: _Flow, arc: int) -> bool:
    return bool(flow.residual[arc] > 0 or flow.residual[pipes.opposite[arc]] > 0)


@inline
def _is_node(pipes: Pipes, number: int) -> bool:
    """Links and inlets are both numbered after the nodes."""
    return number < len(pipes.inlet_of)


@kernel
def _fail_each(pipes: Pipes, flow: _Flow, order: Ints, losses: Ints) -> None:
    for place in range(len(order)):
        _fail(pipes, flow, order[place : place + 1])
        losses[place + 1] = flow.counts.lost


@inline
def _begin_trial(flow: _Flow, before: _Before) -> None:
    flow.counts.trial += 1
    flow.counts.changed, flow.counts.lost = 0, before.lost


@inline
def _undo(pipes: Pipes, flow: _Flow, before: _Before) -> None:
    for node in flow.work.changed[: flow.counts.changed]:
        flow.balance[node], flow.stuck[node] = before.balance[node], before.stuck[node]
        for arc in range(pipes.indptr[node], pipes.indptr[node + 1]):
            flow.residual[arc] = before.residual[arc]


@inline
def _is_short(flow: _Flow, before: _Before, node: int) -> bool:
    """As far as this trial has marked it. A short part in which nothing has changed is still short."""
    part = before.part_of[node]
    if part >= 0 and flow.work.part_changed_in[part] != flow.counts.trial:
        return True
    return bool(flow.work.short_in[node] == flow.counts.trial)


@inline
def _mark_short(flow: _Flow, before: _Before, node: int, queued: int) -> int:
    """Returns the new length of the queue."""
    if _is_short(flow, before, node):
        return queued
    flow.work.short_in[node] = flow.counts.trial
    flow.work.queue[queued] = node
    return queued + 1


@inline
def _mark_region(pipes: Pipes, flow: _Flow, before: _Before) -> int:
    """Queue and mark all that could send more to a deficit, but for the short parts in which nothing has changed."""
    work, counts = flow.work, flow.counts
    done = queued = 0
    for node in work.changed[: counts.changed]:
        part = before.part_of[node]
        if part >= 0 and work.part_changed_in[part] != counts.trial:
            work.part_changed_in[part] = counts.trial
            for other in before.deficits[before.part_starts[part] : before.part_starts[part + 1]]:
                if flow.balance[other] < 0:
                    queued = _mark_short(flow, before, other, queued)
        if flow.balance[node] < 0:
            queued = _mark_short(flow, before, node, queued)
    while done < queued:
        node = work.queue[done]
        done += 1
        for arc in range(pipes.indptr[node], pipes.indptr[node + 1]):
            if flow.residual[pipes.opposite[arc]]:
                queued = _mark_short(flow, before, pipes.heads[arc], queued)
    counts.steps += queued
    return queued


@inline
def _queue_if_short(flow: _Flow, before: _Before, node: int, queued: int) -> int:
    """Returns the new length of the queue."""
    if flow.work.seen_in[node] == flow.counts.search or not _is_short(flow, before, node):
        return queued
    flow.work.seen_in[node] = flow.counts.search
    flow.work.queue[queued] = node
    return queued + 1


@inline
def _region_beside(pipes: Pipes, flow: _Flow, before: _Before, item: int) -> int:
    """Queue the parts of the marked region that the item touches, the nearest vertices first."""
    flow.counts.search += 1
    done = queued = 0
    for arc in pipes.item_arcs[pipes.item_starts[item] : pipes.item_starts[item + 1]]:
        queued = _queue_if_short(flow, before, pipes.heads[arc], queued)
        queued = _queue_if_short(flow, before, _tail(pipes, arc), queued)
    while done < queued:
        node = flow.work.queue[done]
        done += 1
        for arc in range(pipes.indptr[node], pipes.indptr[node + 1]):
            if _is_open(pipes, flow, arc):
                queued = _queue_if_short(flow, before, pipes.heads[arc], queued)
    flow.counts.steps += queued
    return queued


@kernel
def _try_each(
    pipes: Pipes, flow: _Flow, before: _Before, items: Ints, place: int, watched: int, regions: Regions
) -> int:
    """From this place on, for a while. Returns the place of the first that is left."""
    until = flow.counts.steps + _STEPS_A_CALL
    while place < len(items) and flow.counts.steps < until:
        _begin_trial(flow, before)
        _fail(pipes, flow, items[place : place + 1])
        regions.losses[place] = flow.counts.lost - before.lost
        if regions.losses[place]:
            _mark_region(pipes, flow, before)
            queued, count = _region_beside(pipes, flow, before, items[place]), 0
            for node in flow.work.queue[:queued]:
                if _is_node(pipes, node):
                    if node == watched:
                        regions.has_watched[place] = True
                    if count < regions.firsts.shape[1]:
                        regions.firsts[place, count] = node
                    count += 1
            regions.counts[place] = count
        _undo(pipes, flow, before)
        place += 1
    return place


@kernel
def _try_together(pipes: Pipes, flow: _Flow, before: _Before, items: Ints, with_region: bool) -> int:
    """Returns how many short vertices it has queued. All that are newly short are among them."""
    _begin_trial(flow, before)
    _fail(pipes, flow, items)
    count = 0
    if with_region:
        for node in flow.work.changed[: flow.counts.changed]:
            # A way from outside the old region to a deficit must pass a changed vertex that is stuck.
            if before.part_of[node] < 0 and flow.stuck[node]:
                count = _mark_region(pipes, flow, before)
                break
    _undo(pipes, flow, before)
    return count
