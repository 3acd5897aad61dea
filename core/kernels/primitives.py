"""Union-find, a heap, a component search and random numbers, for use inside kernels."""

import numpy as np

from .arrays import Floats, Ints
from .compiled import inline


@inline
def find(parent: Ints, node: int) -> int:
    """The root of the node's set, halving the path on the way."""
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


@inline
def union(parent: Ints, size: Ints, first: int, second: int) -> int:
    """Merge two different roots and return the root that remains."""
    if size[first] < size[second]:
        first, second = second, first
    parent[second] = first
    size[first] += size[second]
    return first


@inline
def heap_push(keys: Floats, items: Ints, count: int, key: float, item: int) -> int:
    """Add to a min-heap of `count` entries and return the new count. Equal keys leave in item order."""
    slot = count
    while slot > 0:
        above = (slot - 1) >> 1
        if keys[above] < key or (keys[above] == key and items[above] <= item):
            break
        keys[slot], items[slot] = keys[above], items[above]
        slot = above
    keys[slot], items[slot] = key, item
    return count + 1


@inline
def heap_pop(keys: Floats, items: Ints, count: int) -> int:
    """Drop the entry at index 0, which is the smallest, and return the new count."""
    count -= 1
    key, item = keys[count], items[count]
    slot = 0
    while 2 * slot + 1 < count:
        below = 2 * slot + 1
        other = below + 1
        if other < count and (
            keys[other] < keys[below] or (keys[other] == keys[below] and items[other] < items[below])
        ):
            below = other
        if key < keys[below] or (key == keys[below] and item <= items[below]):
            break
        keys[slot], items[slot] = keys[below], items[below]
        slot = below
    keys[slot], items[slot] = key, item
    return count


@inline
def worst_component(indptr: Ints, indices: Ints, removed: Ints, enough: int, work: Ints) -> tuple[int, int]:
    """The nodes and edge ends of the largest component. It stops counting once that has over `enough` nodes."""
    state, queue = work[0], work[1]
    unseen, seen, gone = 0, 1, 2
    for node in range(len(state)):
        state[node] = unseen
    for node in removed:
        state[node] = gone
    worst = (0, 0)
    for root in range(len(state)):
        if state[root] != unseen or worst[0] > enough:
            continue
        state[root], queue[0] = seen, root
        head, tail, edge_ends = 0, 1, 0
        while head < tail <= enough:
            node = queue[head]
            head += 1
            for entry in range(indptr[node], indptr[node + 1]):
                other = indices[entry]
                edge_ends += state[other] != gone
                if state[other] == unseen:
                    state[other], queue[tail] = seen, other
                    tail += 1
        if (tail, edge_ends) > worst:
            worst = (tail, edge_ends)
    return worst


PRESENT, FED = 1, 2  # The bits of a node's state. One that is absent is fed if supply would reach it.


@inline
def restore_supply(
    indptr: Ints, indices: Ints, weights: Ints, node: int, most: int, states: Ints, newly_fed: Ints
) -> tuple[int, int]:
    """Put a node back, and let supply spread from it until that has gained more than `most`.

    Returns the weight gained, and how many entries of `newly_fed` were filled. The first is the node itself.
    """
    states[node] |= PRESENT
    if not states[node] & FED:
        return 0, 0
    newly_fed[0], head, tail, gain = node, 0, 1, 0
    while head < tail and gain <= most:
        reached = newly_fed[head]
        head += 1
        if states[reached] & PRESENT:
            gain += weights[reached]
            for entry in range(indptr[reached], indptr[reached + 1]):
                if not states[indices[entry]] & FED:
                    states[indices[entry]] |= FED
                    newly_fed[tail] = indices[entry]
                    tail += 1
    return gain, tail


@inline
def common_slot(slots: Ints, first: int, second: int) -> int:
    """The lowest common ancestor in a tree in preorder. Row 0 has the parents, and row 4 the tops of heavy paths."""
    while slots[4, first] != slots[4, second]:
        if slots[4, first] > slots[4, second]:
            first = slots[0, slots[4, first]]
        else:
            second = slots[0, slots[4, second]]
    return min(first, second)


@inline
def _random_bits(state: Ints) -> int:
    """32 bits from SplitMix64. Numba's own generator is per thread, which would make results depend on scheduling."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(32))  # type: ignore[return-value]


@inline
def random_below(state: Ints, limit: int) -> int:
    return (_random_bits(state) * limit) >> 32


@inline
def random_unit(state: Ints) -> float:
    """Uniform in the open interval (0, 1)."""
    return (_random_bits(state) + 0.5) / 4294967296.0


def random_state(rng: np.random.Generator) -> Ints:
    """A state for the functions above."""
    return rng.integers(0, 2**63, size=1, dtype=np.uint64)
