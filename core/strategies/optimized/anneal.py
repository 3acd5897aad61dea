"""Simulated annealing of which nodes are removed, with every component held within a size limit.

A node is either removed or carries a label, and neighbours that are present share their label. A move returns a
removed node to one label, absorbs the adjacent labels that fit, and removes its other neighbours. It costs O(degree).

Removed nodes and labels also sit in the slots of a tree (see tree.py). To first order, a removal adds its slot's
size to the area and any node adds its slot's depth. With a single slot, the energy is the number of removed nodes.
Where removals have prices, each counts as its price.
"""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import (
    REMOVED,
    UNLABELLED,
    Slots,
    common_slot,
    find,
    label_component,
    random_below,
    random_state,
    random_unit,
    remove_only,
)  # fmt: skip
from ...kernels.state import work_arrays
from .tree import RemovalTree, single_slot

Temperatures = tuple[float, float]  # At the first move and at the last.

_MOVES_A_TEMPERATURE = 256  # A power costs more than a move.
_RESLOT_ONE_IN, _NEW_LABEL_ONE_IN = 8, 16  # These moves take turns, which saves drawing for them.
_NEIGHBOURS_TRIED = 6  # For one that is present. Around a hub, most can be removed.


class Folded(NamedTuple):
    """A graph with each leaf folded into its neighbour's weight. Removing a neighbour that is no dearer is as good."""

    nodes: Ints
    graph: Graph
    weight: Ints
    protected: Mask
    prices: Ints
    host: Ints  # For each node of the whole graph, its number here or its neighbour's.


def fold_leaves(graph: Graph, protected: Mask, prices: Ints) -> Folded:
    degrees = graph.degrees
    host = np.arange(graph.size)
    leaves = np.flatnonzero(degrees == 1)
    stems = graph.indices[graph.indptr[leaves]]
    foldable = (degrees[stems] > 1) & ~protected[stems] & (prices[stems] <= prices[leaves])
    host[leaves[foldable]] = stems[foldable]
    kept = host == np.arange(graph.size)
    nodes, host = node_array(np.flatnonzero(kept)), (np.cumsum(kept) - 1)[host]
    return Folded(nodes, graph.induced(nodes), node_array(np.bincount(host)), protected[nodes], prices[nodes], host)


class _Nodes(NamedTuple):
    slot: Ints  # Of each removed node, and −1 for the others.
    label: Ints
    removed: Ints
    best: Ints  # The cheapest set so far.
    changed: Ints  # The neighbours that a move would remove or give another slot,
    new_slot: Ints  # their slots,
    absorbed: Ints  # and the labels that it would take in.


class _Labels(NamedTuple):
    merged_into: Ints
    size: Ints
    slot: Ints
    seen: Ints  # The last move that took this label in or, negated, that removed nodes from it.


def anneal_set(
    folded: Folded, removed: Ints, limit: int, moves: int, temperatures: Temperatures, rng: np.random.Generator
) -> Ints:
    """The set at the end of the walk, or the smallest that it met if it is cooling to the end."""
    return _run(folded, removed, np.zeros(len(removed), np.int32), single_slot(), limit, moves, temperatures, rng)


def anneal_order(
    folded: Folded, tree: RemovalTree, limit: int, moves: int, temperatures: Temperatures, rng: np.random.Generator
) -> Ints:
    return _run(folded, tree.nodes, np.arange(1, len(tree.nodes) + 1), tree.slots, limit, moves, temperatures, rng)


def _run(
    folded: Folded, removed: Ints, homes: Ints, slots: Slots, limit: int, moves: int, temperatures: Temperatures,
    rng: np.random.Generator,
) -> Ints:  # fmt: skip
    nodes, labels = work_arrays(_Nodes, folded.graph.size, -1), work_arrays(_Labels, 2 * folded.graph.size)
    nodes.slot[folded.host[removed][::-1]] = homes[::-1]  # Reversed, so that a host gets the first of its slots.
    _anneal(folded, slots, nodes, labels, limit, moves, temperatures, random_state(rng))
    chosen = np.flatnonzero(nodes.slot >= 0)
    return folded.nodes[chosen[np.argsort(nodes.slot[chosen], kind="stable")]]


@inline
def _relabel(graph: Graph, weight: Ints, nodes: _Nodes, labels: _Labels, count: int) -> int:
    """Give each true component its own label, in the slot of its last removed neighbour. Returns their number."""
    label, members, used = nodes.label, nodes.changed, 0  # `changed` is free between moves.
    remove_only(nodes.removed[:count], label)
    for root in range(len(label)):
        if label[root] == UNLABELLED:
            size = 0
            for place in range(label_component(graph, root, used, label, members, len(label))):
                size += weight[members[place]]
            labels.merged_into[used], labels.size[used], labels.slot[used] = used, size, 0
            used += 1
    for node in nodes.removed[:count]:
        if nodes.slot[node] > 0:
            for other in graph.neighbours(node):
                if label[other] != REMOVED:
                    labels.slot[label[other]] = max(labels.slot[label[other]], nodes.slot[node])
    return used


@inline
def _holds(end: Ints, outer: int, inner: int) -> bool:
    """Whether the inner slot lies in the piece of the outer one."""
    return bool(outer <= inner < end[outer])


@inline
def _better_slot(folded: Folded, slots: Slots, nodes: _Nodes, labels: _Labels, node: int, random: Ints) -> int:
    """For a node that stays removed: the best of its own slot, the deepest that it may have, and two above that."""
    best, deepest = nodes.slot[node], -1
    for other in folded.graph.neighbours(node):
        if nodes.label[other] != REMOVED:
            theirs = labels.slot[find(labels.merged_into, nodes.label[other])]
            deepest = theirs if deepest < 0 else common_slot(slots, deepest, theirs)
    deepest = max(deepest, best)
    for other in folded.graph.neighbours(node):
        theirs = nodes.slot[other]
        if theirs >= 0 and not _holds(slots.end, theirs, deepest) and not _holds(slots.end, deepest, theirs):
            deepest = common_slot(slots, deepest, theirs)
    price, weight = float(folded.prices[node]), folded.weight[node]
    for trial in range(3):
        slot = common_slot(slots, deepest, random_below(random, deepest + 1)) if trial else deepest
        energy = price * slots.size[slot] + weight * slots.depth[slot]
        if slot != 0 and energy <= price * slots.size[best] + weight * slots.depth[best]:
            best = slot
    return int(best)


@inline
def _some_neighbour(around: Ints, label: Ints, random: Ints) -> int:
    """One that is present, if that is quick to find."""
    place = random_below(random, len(around))
    for _ in range(min(len(around), _NEIGHBOURS_TRIED)):
        if label[around[place]] != REMOVED:
            break
        place = place + 1 if place + 1 < len(around) else 0
    return int(around[place])


@inline
def _plan_return(
    folded: Folded, slots: Slots, nodes: _Nodes, labels: _Labels, node: int, joined: int, capacity: int,
    allowance: float, move: int,
) -> tuple[bool, int, int, int]:  # fmt: skip
    """List what must change around a node that returns to the label `joined`, which can take `capacity` more nodes.

    Returns whether the energy rises within the allowance, the changed nodes, the absorbed labels and the capacity left.
    """
    prices, depth, is_set = folded.prices, slots.depth, len(slots.depth) == 1
    there, changes, absorptions = labels.slot[joined], 0, 0
    allowance -= folded.weight[node] * depth[there]
    labels.seen[joined] = move
    for other in folded.graph.neighbours(node):
        if nodes.label[other] == REMOVED:  # It must be removed no later than the label's piece is made.
            theirs = nodes.slot[other]
            if is_set or _holds(slots.end, theirs, there):
                continue
            allowance += prices[other] * slots.size[theirs]
        else:
            label = find(labels.merged_into, nodes.label[other])
            nodes.label[other] = label
            if labels.seen[label] == move:
                continue
            theirs = labels.slot[label]
            delay = float(labels.size[label]) * (depth[there] - depth[theirs])
            fits = labels.size[label] <= capacity and labels.seen[label] != -move and _holds(slots.end, theirs, there)
            if fits and (delay < prices[other] * slots.size[theirs] or folded.protected[other]):
                labels.seen[label], nodes.absorbed[absorptions] = move, label
                absorptions += 1
                capacity -= labels.size[label]
                allowance -= delay
                continue
            labels.seen[label] = -move
            if folded.protected[other]:
                return False, 0, 0, 0
        common = common_slot(slots, theirs, there)
        nodes.changed[changes], nodes.new_slot[changes] = other, common
        changes += 1
        allowance -= prices[other] * slots.size[common] + folded.weight[other] * (depth[common] - depth[theirs])
        if allowance < 0:
            break
    return allowance >= 0, changes, absorptions, capacity


@kernel
def _anneal(
    folded: Folded, slots: Slots, nodes: _Nodes, labels: _Labels, limit: int, moves: int, temperatures: Temperatures,
    random: Ints,
) -> None:  # fmt: skip
    """Metropolis moves under geometric cooling. The answer is left in `nodes.slot`."""
    graph, weight, prices, is_set = folded.graph, folded.weight, folded.prices, len(slots.depth) == 1
    slot, label, removed, best, changed, new_slot, absorbed = nodes
    first, last = temperatures
    count = spent = unused = 0
    for node in range(len(slot)):
        if slot[node] >= 0:
            removed[count] = node
            count += 1
            spent += prices[node]
    best_count, least_spent, temperature, next_relabel = 0, 2**62, first, 0
    for move in range(1, moves + 1):
        if not count:
            break
        if move > next_relabel or unused == len(labels.size):
            unused = _relabel(graph, weight, nodes, labels, count)
            next_relabel = move + min(len(slot) + len(graph.indices) // 4, 100 * count) + len(slot) // 4
        if move % _MOVES_A_TEMPERATURE == 1:
            temperature = first * (last / first) ** (move / moves)
        place = random_below(random, count)
        node = removed[place]
        here = slot[node]
        # Drawing first how far the energy may rise lets a hopeless move end early.
        noise = -temperature * slots.size[here] * np.log(random_unit(random))
        allowance = noise + float(prices[node]) * slots.size[here] + weight[node] * slots.depth[here]
        if not is_set and move % _RESLOT_ONE_IN == 0:
            slot[node] = _better_slot(folded, slots, nodes, labels, node, random)
            continue
        if weight[node] > limit or not len(graph.neighbours(node)):
            continue

        beside = _some_neighbour(graph.neighbours(node), label, random)
        joined = unused if label[beside] == REMOVED else find(labels.merged_into, label[beside])
        if joined == unused or labels.size[joined] + weight[node] > limit or move % _NEW_LABEL_ONE_IN == 1:
            joined = unused
            labels.merged_into[joined], labels.size[joined] = joined, 0
            labels.slot[joined] = here if move // _NEW_LABEL_ONE_IN % 2 else max(here, slot[beside])
        is_taken, changes, absorptions, capacity = _plan_return(
            folded, slots, nodes, labels, node, joined, limit - labels.size[joined] - weight[node], allowance, move
        )
        if not is_taken:
            continue

        if is_set:  # A set is worth keeping just before a move that makes it dearer.
            rise = -prices[node]
            for change in range(changes):
                rise += prices[changed[change]]
            if rise > 0 and spent < least_spent:
                best_count, least_spent = count, spent
                for kept in range(count):
                    best[kept] = removed[kept]
            spent += rise
        if joined == unused:
            unused += 1
        count -= 1
        removed[place], slot[node] = removed[count], -1
        label[node], labels.size[joined] = joined, limit - capacity
        for absorption in range(absorptions):
            labels.merged_into[absorbed[absorption]] = joined
        for change in range(changes):
            other = changed[change]
            slot[other] = new_slot[change]
            if label[other] != REMOVED:
                labels.size[label[other]] -= weight[other]
                label[other], removed[count] = REMOVED, other
                count += 1
    if is_set and least_spent < spent and last < first:
        for node in removed[:count]:
            slot[node] = -1
        for node in best[:best_count]:
            slot[node] = 0
