"""Small balanced sets of nodes that split a graph, by FlowCutter (Hamann and Strasser 2018).

A maximum flow runs between two far-apart nodes. The smaller side then swallows a node of its cut, and the flow is
topped up. That visits ever more balanced minimum cuts for the price of one flow.
"""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.state import Scalars

# A cut's score is its size over (left × right) ** balance. That exponent varies, so that calls offer different cuts.
BALANCE = (0.6, 1.5)


class _Progress(Scalars):
    balance: float
    most_work: int
    least_score: float = np.inf
    work: int = 0


class _Flow(NamedTuple):
    """Node v is split into two states: 2v, where flow enters, and 2v + 1, where it leaves."""

    graph: Graph
    opposite: Ints
    protected: Mask  # These nodes have no limit. The others have a capacity of 1.
    along: Ints  # By entry.
    through: Ints  # By node.
    came_by: Ints  # By state: the entry by which the latest search reached it, or −1 from the node's other state.


class _Counts(Scalars):
    root: int  # The state that its searches start from.
    kept: int = 2  # States that belong to the side for good.
    reached: int = 2
    on_border: int = 0
    inside: int = 1  # Nodes whose far state is reached.


class _Side(NamedTuple):
    """What one terminal reaches in the residual graph. Side 0 searches along the flow, and side 1 against it.

    So for side s, a node's near state is 2v + s, and its far state is the other.
    """

    number: int
    turn: Ints  # By state: its place in the queue, counting from 1, or 0 if it is not reached.
    queue: Ints
    border: Ints  # Saturated nodes whose near state is reached.
    counts: _Counts


def separator(graph: Graph, protected: Mask, tries: int, most_work: int, rng: np.random.Generator) -> tuple[Ints, int]:
    """The best cut of a connected graph, which is empty if none was found, and the work that it took."""
    opposite = graph.opposite_entries()
    progress = _Progress(balance=rng.uniform(*BALANCE), most_work=most_work // tries)
    best, spent = node_array(), 0
    for _ in range(tries):
        source = int(rng.integers(graph.size))
        from_source = graph.distances([source])
        drawn = rng.integers(graph.size, size=6)
        sink = int(drawn[from_source[drawn].argmax()])
        spent += 3 * len(graph.indices)
        if from_source[sink] < 2:
            continue
        from_sink = graph.distances([sink])
        level, score = _level_cut(from_sink, protected, progress.balance)
        if score < progress.least_score:
            best, progress.least_score = level, score
        along, through, cut = np.zeros(len(opposite), np.int32), *np.zeros((2, graph.size), np.int32)
        flow = _Flow(graph, opposite, protected, along, through, np.zeros(2 * graph.size, np.int32))
        sides, progress.work = (_new_side(0, source, graph.size), _new_side(1, sink, graph.size)), 0
        length = _cut(flow, *sides, node_array(from_source - from_sink), progress, cut)
        if length:
            best = cut[:length].copy()
        spent += int(progress.work)
    return best, spent


def _level_cut(hops: Ints, protected: Mask, balance: float) -> tuple[Ints, float]:
    """The best breadth-first level. It is all there is time for on a large mesh, and a bound for the flow to beat."""
    widths = np.bincount(hops)
    before = widths.cumsum() - widths
    pairs = before * (len(hops) - before - widths).astype(float)
    scores = np.where(
        (pairs > 0) & (np.bincount(hops, protected) == 0), widths / np.maximum(pairs, 1) ** balance, np.inf
    )
    best = scores.argmin()
    return node_array(np.flatnonzero(hops == best)), float(scores[best])


def _new_side(number: int, terminal: int, size: int) -> _Side:
    turn, queue, border = np.zeros((3, 2 * size), np.int32)
    near, far = 2 * terminal + number, 2 * terminal + 1 - number
    queue[0], queue[1], turn[near], turn[far] = near, far, 1, 2
    return _Side(number, turn, queue, border, _Counts(root=far))


@inline
def _forget(side: _Side) -> None:
    """Go back to the states that are kept."""
    number, turn, queue, border, counts = side
    for state in queue[counts.kept : counts.reached]:
        turn[state] = 0
        if state % 2 != number:
            counts.inside -= 1
    on_border = 0
    for node in border[: counts.on_border]:
        if turn[2 * node + number] and not turn[2 * node + 1 - number]:
            border[on_border] = node
            on_border += 1
    counts.reached, counts.on_border = counts.kept, on_border


@inline
def _reach(side: _Side, came_by: Ints, state: int, entry: int, reached: int) -> int:
    """Queue a state, unless it is known, and return the new length of the queue."""
    if side.turn[state]:
        return reached
    side.queue[reached], side.turn[state], came_by[state] = state, reached + 1, entry
    return reached + 1


@inline
def _search(flow: _Flow, side: _Side, goal: int, progress: _Progress) -> bool:
    """Breadth first through the residual graph, from the side's newest terminal. Returns whether it met the goal."""
    graph, opposite, protected, along, through, came_by = flow
    number, turn, queue, border, counts = side
    done, reached = counts.kept - 1, counts.kept
    while done < reached and turn[goal] <= counts.kept:
        node, is_far = queue[done] // 2, queue[done] % 2 != number
        done += 1
        start, stop = graph.indptr[node], graph.indptr[node + 1]
        progress.work += 1 + stop - start
        if is_far:  # On to any neighbour, or back against the flow through the node.
            if through[node] > 0:
                reached = _reach(side, came_by, 2 * node + number, -1, reached)
            for entry in range(start, stop):
                reached = _reach(side, came_by, 2 * graph.indices[entry] + number, entry, reached)
            continue
        before = reached  # Through the node, unless it is saturated, or back against the flow into it.
        if protected[node] or not through[node]:
            reached = _reach(side, came_by, 2 * node + 1 - number, -1, reached)
        else:
            border[counts.on_border] = node
            counts.on_border += 1
        if through[node] or protected[node]:
            for entry in range(start, stop):
                if along[entry if number else opposite[entry]] > 0:
                    reached = _reach(side, came_by, 2 * graph.indices[entry] + 1 - number, entry, reached)
        counts.inside += reached - before
    counts.reached = reached
    return bool(turn[goal] > counts.kept)


@inline
def _augment(flow: _Flow, side: _Side, goal: int) -> None:
    """Send one more unit along the path that the search found."""
    state = goal
    while state != side.counts.root:
        node, entry, is_far = state // 2, flow.came_by[state], state % 2 != side.number
        if entry < 0:
            flow.through[node] += 1 if is_far else -1
        else:
            back = flow.opposite[entry]
            node = flow.graph.indices[back]
            if is_far:  # The step went against flow, which it cancels.
                flow.along[entry if side.number else back] -= 1
            else:
                flow.along[back if side.number else entry] += 1
        state = 2 * node + 1 - state % 2


@inline
def _node_to_pierce(side: _Side, other: _Side, lean: Ints) -> int:
    """The node of the side's cut that adds no flow, if there is one, and lies closest to its terminal. Or else −1."""
    pierced, best = -1, -4 * len(lean)
    for node in side.border[: side.counts.on_border]:
        far = 2 * node + 1 - side.number
        if side.turn[far] or 0 < other.turn[far] <= other.counts.kept:
            continue
        merit = lean[node] if side.number else -lean[node]
        if other.turn[far]:
            merit -= 2 * len(lean)
        if merit > best:
            pierced, best = node, merit
    return pierced


@kernel
def _cut(flow: _Flow, side: _Side, other: _Side, lean: Ints, progress: _Progress, cut: Ints) -> int:
    """Leave the best cut in `cut` and return its length, which is 0 unless it beats `progress.least_score`.

    `lean` is how much further each node is from the source than from the sink.
    """
    size, value, length, other_is_stale = len(lean), 0, 0, True
    while True:
        _forget(side)
        if _search(flow, side, other.counts.root, progress):
            _augment(flow, side, other.counts.root)
            value += 1
            other_is_stale = True
            is_hopeless = value / (size * size / 4) ** progress.balance >= progress.least_score or value > size // 2
            if is_hopeless or progress.work > progress.most_work:
                return length
            continue
        if other_is_stale:
            side, other, other_is_stale = other, side, False
            continue

        if (other.counts.inside, other.number) < (side.counts.inside, side.number):  # The smaller side grows.
            side, other = other, side
        counts = side.counts
        score = value / max(counts.inside * (size - counts.inside - value), 1e-9) ** progress.balance
        if score < progress.least_score:
            progress.least_score, length = score, 0
            for node in side.border[: counts.on_border]:
                if not side.turn[2 * node + 1 - side.number]:
                    cut[length] = node
                    length += 1
        pierced = _node_to_pierce(side, other, lean)
        if pierced < 0 or 2 * counts.inside + value >= size or progress.work > progress.most_work:
            return length
        progress.work += 2 * value
        counts.root = 2 * pierced + 1 - side.number
        counts.kept = counts.reached = _reach(side, flow.came_by, counts.root, -1, counts.reached)
        counts.inside += 1
