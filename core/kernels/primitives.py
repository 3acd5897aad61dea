"""What several kernels share: union-find, a heap, two searches of a graph, and random numbers."""

from typing import NamedTuple, Protocol

import numpy as np

from .arrays import Floats, Ints, Mask, node_array
from .compiled import inline


class Adjacency(Protocol):
    """What a kernel can use of a `Graph`."""

    @property
    def indptr(self) -> Ints: ...

    @property
    def indices(self) -> Ints: ...

    def neighbours(self, node: int) -> Ints: ...


class Forest(NamedTuple):
    """Union-find over the nodes that are present. An absent node has the parent −1, and its own weight as its size."""

    parent: Ints
    size: Ints


def all_absent(weights: Ints | Mask) -> Forest:
    return Forest(np.full(len(weights), -1, np.int32), node_array(weights))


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
def put_back(graph: Adjacency, forest: Forest, node: int) -> tuple[int, int]:
    """Make a node present. Returns the root of its component, and how many pairs of nodes this joins."""
    parent, size = forest
    parent[node] = node
    root, pairs = node, 0
    for other in graph.neighbours(node):
        if parent[other] >= 0:
            other_root = find(parent, other)
            if other_root != root:
                pairs += int(size[root]) * int(size[other_root])
                root = union(parent, size, root, other_root)
    return root, pairs


@inline
def components_around(graph: Adjacency, forest: Forest, node: int, seen: Ints, visit: int) -> tuple[int, int]:
    """The total size of the components beside an absent node, and the pairs of nodes in two different ones.

    Their roots get `visit` in `seen`, so each call needs a new number.
    """
    total = pairs = 0
    for other in graph.neighbours(node):
        if forest.parent[other] >= 0:
            root = find(forest.parent, other)
            if seen[root] != visit:
                seen[root] = visit
                pairs += total * forest.size[root]
                total += forest.size[root]
    return total, pairs


class Heap(NamedTuple):
    """A binary min-heap of `size[0]` entries. Equal keys leave in the order of their items."""

    keys: Floats
    items: Ints
    size: Ints


def new_heap(capacity: int) -> Heap:
    return Heap(np.empty(capacity), np.empty(capacity, np.int32), np.zeros(1, np.int64))


@inline
def is_empty(heap: Heap) -> bool:
    return not heap.size[0]


@inline
def push(heap: Heap, key: float, item: int) -> None:
    heap.size[0] = heap_push(heap.keys, heap.items, heap.size[0], key, item)


@inline
def pop(heap: Heap) -> tuple[float, int]:
    """Take out the smallest key and its item."""
    key, item = heap.keys[0], heap.items[0]
    heap.size[0] = heap_pop(heap.keys, heap.items, heap.size[0])
    return key, item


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


REMOVED, UNLABELLED = -1, -2


@inline
def label_component(graph: Adjacency, root: int, label: int, labels: Ints, members: Ints, most: int) -> int:
    """Give the label to each UNLABELLED node that the root reaches, breadth first, and list those in `members`.

    Returns how many they are. It stops early once they are more than `most`.
    """
    labels[root], members[0] = label, root
    done, count = 0, 1
    while done < count <= most:
        for other in graph.neighbours(members[done]):
            if labels[other] == UNLABELLED:
                labels[other], members[count] = label, other
                count += 1
        done += 1
    return count


class Labelling(NamedTuple):
    labels: Ints
    members: Ints


@inline
def remove_only(removed: Ints, labels: Ints) -> None:
    """Mark these nodes as REMOVED, and all others as UNLABELLED."""
    for node in range(len(labels)):
        labels[node] = UNLABELLED
    for node in removed:
        labels[node] = REMOVED


@inline
def worst_component(graph: Adjacency, removed: Ints, most: int, work: Labelling) -> tuple[int, int]:
    """The nodes and edge ends of the largest component. It stops counting at one with more than `most` nodes."""
    labels, members = work
    remove_only(removed, labels)
    worst = (0, 0)
    for root in range(len(labels)):
        if labels[root] != UNLABELLED:
            continue
        size = label_component(graph, root, root, labels, members, most)
        if size > most:
            return size, 0
        if size >= worst[0]:
            edge_ends = 0
            for node in members[:size]:
                for other in graph.neighbours(node):
                    if labels[other] != REMOVED:
                        edge_ends += 1
            if (size, edge_ends) > worst:
                worst = (size, edge_ends)
    return worst


NEVER_ENTERED = 2**31 - 1  # As the turn of a removed node. It is later than all others, so it lowers no `low`.


class DepthFirst(NamedTuple):
    """A depth-first search for articulation points (Hopcroft and Tarjan 1973). All but `order` are by node."""

    order: Ints  # The nodes of the latest search, as they were entered.
    entered: Ints  # The turn in that order, from 1. It is 0 before the search.
    low: Ints  # The earliest turn that the subtree has an edge to.
    parent: Ints
    below: Ints  # The weight of the subtree.
    hanging: Ints  # The weight of the children's subtrees that hang on this node alone.
    next_entry: Ints


@inline
def hangs_on_parent(search: DepthFirst, node: int) -> bool:
    """Whether the parent's loss cuts this node's subtree off."""
    return bool(search.low[node] >= search.entered[search.parent[node]])


@inline
def search_depth_first(graph: Adjacency, weights: Ints, sources: Mask | None, root: int, search: DepthFirst) -> int:
    """Search the root's component, and return its number of nodes. No subtree with a source counts as hanging."""
    order, entered, low, parent, below, hanging, next_entry = search
    node, above, count = root, -1, 0
    while True:
        order[count] = node
        count += 1
        entered[node], parent[node], below[node], hanging[node] = count, above, weights[node], 0
        entry, lowest = graph.indptr[node], count
        if sources is not None and sources[node]:
            lowest = 0
        while True:  # Back up, as far as a node with a neighbour that is new.
            end = graph.indptr[node + 1]
            while entry < end and entered[graph.indices[entry]]:
                lowest = min(lowest, entered[graph.indices[entry]])
                entry += 1
            low[node] = lowest
            if entry < end:
                break
            if node == root:
                return count
            child, node = node, parent[node]
            below[node] += below[child]
            if lowest >= entered[node]:
                hanging[node] += below[child]
            entry, lowest = next_entry[node], min(lowest, low[node])
        next_entry[node] = entry + 1
        above, node = node, graph.indices[entry]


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


class Slots(NamedTuple):
    """What kernels use of a `RemovalTree`, which explains the fields."""

    parent: Ints
    size: Ints
    depth: Ints
    end: Ints
    path_top: Ints


@inline
def common_slot(slots: Slots, first: int, second: int) -> int:
    """The lowest common ancestor, found by jumping to the tops of heavy paths."""
    while slots.path_top[first] != slots.path_top[second]:
        if slots.path_top[first] > slots.path_top[second]:
            first = slots.parent[slots.path_top[first]]
        else:
            second = slots.parent[slots.path_top[second]]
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
