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
from ...kernels.compiled import kernel
from ...kernels.primitives import common_slot, find, random_below, random_state, random_unit
from .tree import Tree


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


def anneal_set(
    folded: Folded, removed: Ints, limit: int, moves: int, heat: tuple[float, float], rng: np.random.Generator
) -> Ints:
    """The set at the end of the walk, or the smallest that it met if it is cooling to the end."""
    slots = np.array([[0], [1], [0], [1], [0]], dtype=np.int32)
    return _run(folded, removed, np.zeros(len(removed), dtype=np.int32), slots, limit, moves, heat, rng)[0]


def anneal_order(
    folded: Folded, tree: Tree, limit: int, moves: int, heat: tuple[float, float], rng: np.random.Generator
) -> Ints:
    slots = np.array([tree.parent, tree.size, tree.depth, tree.end, tree.path_top], dtype=np.int32)
    nodes, slot = _run(folded, tree.nodes, np.arange(1, len(tree.nodes) + 1), slots, limit, moves, heat, rng)
    return nodes[np.argsort(slot, kind="stable")]


def _run(
    folded: Folded,
    removed: Ints,
    homes: Ints,
    slots: Ints,
    limit: int,
    moves: int,
    heat: tuple[float, float],
    rng: np.random.Generator,
) -> tuple[Ints, Ints]:
    size = folded.graph.size
    slot = np.full(size, -1, dtype=np.int32)
    slot[folded.host[removed][::-1]] = homes[::-1]
    by_node, by_label = np.zeros((6, size), dtype=np.int32), np.zeros((4, 2 * size), dtype=np.int32)
    _anneal(
        *folded.graph,
        folded.weight,
        folded.protected,
        folded.prices,
        slot,
        slots,
        limit,
        moves,
        *heat,
        random_state(rng),
        by_node,
        by_label,
    )
    chosen = np.flatnonzero(slot >= 0)
    return folded.nodes[chosen], slot[chosen]


@kernel
def _relabel(indptr: Ints, indices: Ints, weight: Ints, slot: Ints, label: Ints, queue: Ints, by_label: Ints) -> int:
    """Give each true component its own label, in the slot of its last removed neighbour."""
    for node in range(len(slot)):
        label[node] = -1
    count = 0
    for root in range(len(slot)):
        if slot[root] >= 0 or label[root] >= 0:
            continue
        label[root], queue[0] = count, root
        head, tail, total, deepest = 0, 1, 0, 0
        while head < tail:
            node = queue[head]
            head += 1
            total += weight[node]
            for entry in range(indptr[node], indptr[node + 1]):
                other = indices[entry]
                deepest = max(deepest, slot[other])
                if slot[other] < 0 and label[other] < 0:
                    label[other], queue[tail] = count, other
                    tail += 1
        by_label[0, count], by_label[1, count], by_label[2, count] = count, total, deepest
        count += 1
    return count


@kernel
def _anneal(
    indptr: Ints, indices: Ints, weight: Ints, protected: Mask, prices: Ints, slot: Ints, slots: Ints, limit: int,
    moves: int, first_heat: float, last_heat: float, state: Ints, by_node: Ints, by_label: Ints,
) -> None:  # fmt: skip
    label, removed, changed, new_slot, absorbed, best = (
        by_node[0],
        by_node[1],
        by_node[2],
        by_node[3],
        by_node[4],
        by_node[5],
    )
    merged_into, label_size, label_slot, label_seen = by_label[0], by_label[1], by_label[2], by_label[3]
    slot_size, depth, end = slots[1], slots[2], slots[3]
    single = len(depth) == 1
    count = labels = spent = 0
    for node in range(len(slot)):
        if slot[node] >= 0:
            removed[count] = node
            count += 1
            spent += prices[node]
    best_count, least_spent, heat, next_relabel = 0, 1 << 62, first_heat, 0
    for move in range(1, moves + 1):
        if move > next_relabel or labels == len(merged_into):
            labels = _relabel(indptr, indices, weight, slot, label, changed, by_label)
            next_relabel = move + min(len(slot) + len(indices) // 4, 100 * count) + len(slot) // 4
        if move & 255 == 1:
            heat = first_heat * (last_heat / first_heat) ** (move / moves)
        if not count:
            break
        place = random_below(state, count)
        node = removed[place]
        start, stop, here = indptr[node], indptr[node + 1], slot[node]
        price = float(prices[node])
        allowance = (
            -heat * slot_size[here] * np.log(random_unit(state)) + price * slot_size[here] + weight[node] * depth[here]
        )

        if not single and move & 7 == 0:  # Keep it removed, and try another slot.
            deepest = -1
            for entry in range(start, stop):
                if label[indices[entry]] >= 0:
                    theirs = label_slot[find(merged_into, label[indices[entry]])]
                    deepest = theirs if deepest < 0 else common_slot(slots, deepest, theirs)
            deepest = max(deepest, here)
            for entry in range(start, stop):
                theirs = slot[indices[entry]]
                if theirs >= 0 and not theirs <= deepest < end[theirs] and not deepest <= theirs < end[deepest]:
                    deepest = common_slot(slots, deepest, theirs)
            for trial in range(3):
                there = common_slot(slots, deepest, random_below(state, deepest + 1)) if trial else deepest
                if (
                    there
                    and price * slot_size[there] + weight[node] * depth[there]
                    <= price * slot_size[here] + weight[node] * depth[here]
                ):
                    here = there
            slot[node] = here
            continue

        if weight[node] > limit or start == stop:
            continue
        entry = start + random_below(state, stop - start)
        for _ in range(min(stop - start, 6)):
            if label[indices[entry]] >= 0:
                break
            entry = entry + 1 if entry + 1 < stop else start
        joined = find(merged_into, label[indices[entry]]) if label[indices[entry]] >= 0 else labels
        if joined == labels or label_size[joined] + weight[node] > limit or move & 15 == 1:
            joined = labels
            merged_into[joined], label_size[joined] = joined, 0
            label_slot[joined] = here if move & 16 else max(here, slot[indices[entry]])
        there, room = label_slot[joined], limit - label_size[joined] - weight[node]
        allowance -= weight[node] * depth[there]
        label_seen[joined] = move
        changes = absorbs = 0
        for entry in range(start, stop):
            other = indices[entry]
            if label[other] < 0:
                if single or slot[other] <= there < end[slot[other]]:
                    continue
                theirs = slot[other]
                allowance += prices[other] * slot_size[theirs]
            else:
                other_label = label[other] = find(merged_into, label[other])
                if label_seen[other_label] == move:
                    continue
                theirs = label_slot[other_label]
                delay = float(label_size[other_label]) * (depth[there] - depth[theirs])
                fits = label_size[other_label] <= room and label_seen[other_label] != -move
                if (
                    fits
                    and theirs <= there < end[theirs]
                    and (delay < prices[other] * slot_size[theirs] or protected[other])
                ):
                    label_seen[other_label], absorbed[absorbs] = move, other_label
                    absorbs += 1
                    room -= label_size[other_label]
                    allowance -= delay
                    continue
                label_seen[other_label] = -move
                if protected[other]:
                    allowance = -1.0
                    break
            common = common_slot(slots, theirs, there)
            changed[changes], new_slot[changes] = other, common
            changes += 1
            allowance -= prices[other] * slot_size[common] + weight[other] * (depth[common] - depth[theirs])
            if allowance < 0:
                break
        if allowance < 0:
            continue
        rise = -prices[node]
        for index in range(changes if single else 0):
            rise += prices[changed[index]]
        if single and rise > 0 and spent < least_spent:
            best_count, least_spent = count, spent
            for place_in_best in range(count):
                best[place_in_best] = removed[place_in_best]
        labels += joined == labels
        spent += rise
        count -= 1
        removed[place], slot[node], label[node], label_size[joined] = removed[count], -1, joined, limit - room
        for index in range(absorbs):
            merged_into[absorbed[index]] = joined
        for index in range(changes):
            other = changed[index]
            if label[other] >= 0:
                label_size[label[other]] -= weight[other]
                label[other], removed[count] = -1, other
                count += 1
            slot[other] = new_slot[index]
    if single and least_spent < spent and last_heat < first_heat:
        for node in range(len(slot)):
            slot[node] = -1
        for index in range(best_count):
            slot[best[index]] = 0
