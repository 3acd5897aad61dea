"""The checker. It shares nothing with the search, and its arithmetic is in Python's unbounded whole numbers.

To leave no component above L nodes, an attack must break every tree of t > L nodes: at least t − L of them must go or
be cut off from the root. Removing a node accounts for at most its subtree. So for every tree and every attack,

    Σ over the removed nodes of min(subtree, t − L)  ≥  t − L.

Adding these up with weights gives each node a load, and the removed nodes' loads must reach the total need.

When links fail, each has a node of its own in the middle. Those are the ones removed, and only the real nodes count.

With costs, the cheapest way to reach the need is a knapsack. It costs no less than taking the most load for its cost
first, and a fraction of the last.
"""

import math
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..errors import WeaklinkError


class Tree(NamedTuple):
    """`nodes` is an array of node numbers. `parents` has, for each, the position of its parent, or −1 for the root."""

    weight: int
    nodes: Any
    parents: Any


def fewest_removals(
    adjacency: Any,
    limit: int,
    trees: Iterable[Tree],
    protected: Collection[int] = (),
    real: int | None = None,
    costs: Sequence[int] | None = None,
) -> int | None:
    """The removals, or the sum of their whole `costs`, that the trees prove necessary. None if no attack succeeds.

    `adjacency` is the network's sparse matrix, and its nodes from `real` on stand for links.
    Raises WeaklinkError if a tree is not a tree of the network.
    """
    load, need = [0] * adjacency.shape[0], 0
    real = len(load) if real is None else real
    for number, tree in enumerate(trees, 1):
        if fault := _fault(adjacency, limit, tree, real):
            raise WeaklinkError(f"Tree {number:,} {fault}.")
        nodes, parents = memoryview(tree.nodes), memoryview(tree.parents)  # Their items are plain whole numbers.
        subtree = [int(node < real) for node in nodes]
        for place in range(len(nodes) - 1, 0, -1):
            subtree[parents[place]] += subtree[place]
        excess = subtree[0] - limit
        need += tree.weight * excess
        for node, size in zip(nodes, subtree, strict=True):
            load[node] += tree.weight * (size if size < excess else excess)
    for node in protected:
        load[node] = 0
    if costs is not None:
        return _least_cost(load, need, costs, protected)
    for count, heaviest in enumerate([0, *sorted(load, reverse=True)]):
        need -= heaviest
        if need <= 0:
            return count
    return None


def _least_cost(load: list[int], need: int, costs: Sequence[int], protected: Collection[int]) -> int | None:
    if need <= 0:
        return 0
    loaded, spent = [node for node in range(len(load)) if load[node]], 0
    for node in sorted(loaded, key=lambda node: Fraction(costs[node], load[node])):
        if load[node] >= need:
            least = max(spent - (-costs[node] * need // load[node]), min(costs[node] for node in loaded))
            grain = math.gcd(*(costs[node] for node in set(range(len(load))).difference(protected)))
            return -(-least // grain) * grain  # Every total is a multiple of the grain.
        need, spent = need - load[node], spent + costs[node]
    return None


def _fault(adjacency: Any, limit: int, tree: Tree, real: int) -> str | None:
    weight, nodes, parents = tree
    if type(weight) is not int or weight < 0:
        return "has a weight that is not a whole number from 0 up"
    size = int((nodes < real).sum())
    if not size > limit >= 1:
        return f"has {size:,} nodes, which is not above the limit of {limit:,}"
    if nodes.min() < 0 or nodes.max() >= adjacency.shape[0] or not np.diff(np.sort(nodes)).all():
        return "repeats a node, or has one that the network lacks"
    if len(parents) != len(nodes) or parents[0] != -1:
        return "does not have one parent for each node, with −1 for the first"
    if (parents[1:] < 0).any() or (parents >= np.arange(len(nodes))).any():
        return "has a node that comes before its parent"
    if not adjacency[nodes[1:], nodes[parents[1:]]].all():
        return "uses a link that the network lacks"
    return None
