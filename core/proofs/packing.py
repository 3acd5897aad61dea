"""Finding trees and weights that prove a high bound: the dual of the spreading-metric relaxation, solved smoothly.

A node's price rises exponentially with its load for its cost. A tree that costs less than 1 is worth more weight, and
one that costs more is worth less. Each round grows new cheap trees and then balances the weights of all that are kept.
As the balance is reached, the prices are made sharper, which moves the weights towards the linear programme's optimum.
"""

import math
from typing import NamedTuple

import numpy as np

from ..graphs.costs import Costs
from ..graphs.graph import Graph
from ..kernels.arrays import Floats, Ints, Mask
from ..kernels.compiled import kernel
from .check import Tree
from .growing import Grower, Grown

_MOST_ENTRIES = 5_000_000  # In all trees: 60 MB here, and a few seconds to check and write.
_GIVEN_UP_A_NODE = 2  # A huge network needs the memory, and has time for a few trees only.
_ENTRIES_A_NODE = 2_000  # More than a small network ever uses.
# At sharpness s the bound falls short of the optimum by about 1 / s of it. Raising s faster loses the balance.
_FIRST_SHARPNESS, _SHARPENING, _MOST_SHARPNESS = 4.0, 1.18, 1_000.0
_SHORTFALL = 3  # A generous figure for that, in units of 1 / s.
_PRICE_AT_FULL_LOAD = 0.3  # About that of a node on a cut, so that the heaviest loads come out near 1.
_MOST_EXPONENT = 30  # Lower prices would vanish in sums. Higher ones arise at protected nodes, whose load is unbounded.
_SETTLED = 0.98  # The balance is reached when three quarters of the new trees cost at least this.
_MEMORIES = (1.0, 0.85, 0.5)  # See Grower.grow. Each gets tries in proportion to its recent finds.
_LEAST_HOPE, _FORGETTING = 0.004, 0.02  # A way that finds nothing still gets tries, and a find counts for 50 of them.
_NEAR_A_KEPT_ROOT = 0.3  # The chance to start beside the root of a tree in use, to find a better version of it.
_LEAST_BATCH, _BATCH_SHARE = 20, 0.5  # New trees a round, beside those kept. Growing and balancing then cost alike.
_MOST_GROWING = 2e8  # Work in one round, so that a huge network can be cancelled too.
_SWEEPS = 3
_EVICTED = 0.1  # The lightest share of the trees makes way when the pool is full.
_PATIENCE, _HEADWAY = 25, 1.0005  # At full sharpness, it ends after this many rounds without this gain.
# Work, in about nanoseconds.
_PER_TREE, _PER_EXPLORED, _PER_BALANCED, _PER_NODE = 40_000, 35, 3, 40
_WHOLE_WEIGHT = 10**9  # A weight of 1 as a whole number. Rounding then costs a millionth of the bound.


class _Pool(NamedTuple):
    """The trees, end to end. Tree t has the entries from `starts[t]` to `starts[t + 1]`."""

    nodes: Ints
    parents: Ints
    shares: Floats
    starts: Ints
    weights: Floats


class Packing:
    """`estimate` is the bound in floating point. Only `check.fewest_removals` of `trees()` may be reported."""

    def __init__(self, graph: Graph, protected: Mask, limit: int, seed: int, real: int, costs: Costs) -> None:
        """Some component must be above the limit, and the protected nodes alone must not be."""
        self._graph = graph
        self._limit, self._free, self._rng = limit, ~protected, np.random.default_rng(seed)
        # Loads are kept as shares of each node's cost, and weights are in units of the usual cost.
        self._usual, self._costs = float(np.median(costs.units[self._free])), costs.units
        self._per_cost = self._usual / costs.units * (self._free if costs.given else 1)
        self._grower = Grower(graph, limit, real)
        labels, self._real = graph.components()[0][:real], real
        self._roots = np.flatnonzero(np.bincount(labels)[labels] > limit)
        self._last_prices, self._hopes = np.zeros((len(_MEMORIES), graph.size), np.float32), np.ones(len(_MEMORIES))
        wanted = min(_MOST_ENTRIES - _GIVEN_UP_A_NODE * graph.size, _ENTRIES_A_NODE * graph.size)
        capacity = max(wanted, 2 * graph.size)
        (nodes, parents), most_trees = np.empty((2, capacity), np.int32), capacity // limit + 1
        starts, weights = np.zeros(most_trees + 1, np.int64), np.zeros(most_trees)
        self._pool = _Pool(nodes, parents, np.empty(capacity, np.float32), starts, weights)
        self._count = self._idle_rounds = 0
        self._loads, self._prices = np.zeros((2, graph.size))
        self._sharpness, self._record, self.estimate = _FIRST_SHARPNESS, 0.0, 0.0

    @property
    def exhausted(self) -> bool:
        return self._idle_rounds >= _PATIENCE

    @property
    def ceiling(self) -> float:
        """What the estimate can still rise to on a small network, where the balance is reached quickly."""
        return self.estimate * (1 + _SHORTFALL / self._sharpness) if self._sharpness > 10 * _SHORTFALL else math.inf

    @property
    def entries(self) -> int:
        return int(self._pool.starts[self._count])

    def advance(self) -> float:
        """One round. Returns its work."""
        is_full = self.entries > (1 - _EVICTED) * len(self._pool.nodes) - self._limit and self._count > 1
        if is_full:
            self._evict()
        exponents = np.clip(self._sharpness * (self._loads - 1), -_MOST_EXPONENT, _MOST_EXPONENT)
        self._prices[:] = self._free * _PRICE_AT_FULL_LOAD * np.exp(exponents)
        work, prices, batch = 0.0, list[float](), max(_LEAST_BATCH, _BATCH_SHARE * self._count)
        while len(prices) < batch and work < _MOST_GROWING:
            tree = self._grow()
            self._keep(tree)
            prices.append(tree.price)
            work += _PER_TREE + _PER_EXPLORED * tree.explored
        for _ in range(_SWEEPS):
            self._balance(self._rng.permutation(self._count))
        self._count = _drop_unused(self._pool, self._count)
        self.estimate = _bound(
            self._loads[self._free], self._costs[self._free], self._usual * self._pool.weights[: self._count].sum()
        )
        if self.estimate > _HEADWAY * self._record:
            self._record, self._idle_rounds = self.estimate, 0
        if self._sharpness == _MOST_SHARPNESS:
            self._idle_rounds += 1
        if is_full or np.quantile(prices, 0.25) > _SETTLED:
            self._sharpness = min(self._sharpness * _SHARPENING, _MOST_SHARPNESS)
        return work + _SWEEPS * _PER_BALANCED * self.entries + _PER_NODE * len(self._loads)

    def trees(self) -> list[Tree]:
        pool, trees = self._pool, []
        for number, weight in enumerate(pool.weights[: self._count]):
            span = slice(pool.starts[number], pool.starts[number + 1])
            excess = int((pool.nodes[span] < self._real).sum()) - self._limit
            whole_weight = int(weight * _WHOLE_WEIGHT * self._limit / excess)
            trees.append(Tree(whole_weight, pool.nodes[span].copy(), pool.parents[span].copy()))
        return trees

    def _grow(self) -> Grown:
        rng = self._rng
        way = int(np.searchsorted(np.cumsum(self._hopes), rng.random() * self._hopes.sum()))
        if self._count and rng.random() < _NEAR_A_KEPT_ROOT:
            start = self._pool.starts[rng.integers(self._count)]
            root = self._pool.nodes[start + rng.integers(min(self._limit, 8))]
            root = root if root < self._real else self._graph.neighbours(int(root))[rng.integers(2)]
        else:
            root = min(self._roots[rng.integers(len(self._roots), size=3)], key=self._last_prices[way].__getitem__)
        tree = self._grower.grow(int(root), self._prices, _MEMORIES[way])
        self._last_prices[way, root] = tree.price
        self._hopes[way] += _FORGETTING * (_LEAST_HOPE + max(1 - tree.price, 0) - self._hopes[way])
        return tree

    def _keep(self, tree: Grown) -> None:
        pool, span = self._pool, slice(self.entries, self.entries + len(tree.nodes))
        if tree.price < 1 and span.stop <= len(pool.nodes):
            pool.nodes[span], pool.parents[span], pool.shares[span] = tree.nodes, tree.parents, tree.shares
            pool.weights[self._count], pool.starts[self._count + 1] = 0, span.stop
            self._balance(np.full(2, self._count, np.int64))  # Two steps, since it starts from nothing.
            self._count += 1

    def _evict(self) -> None:
        nodes, _, shares, starts, weights = self._pool
        for tree in np.argsort(weights[: self._count])[: math.ceil(_EVICTED * self._count)]:
            span = slice(starts[tree], starts[tree + 1])
            self._loads[nodes[span]] -= weights[tree] * shares[span] * self._per_cost[nodes[span]]
            weights[tree] = 0
        self._count = _drop_unused(self._pool, self._count)

    def _balance(self, trees: Ints) -> None:
        _balance(self._pool, trees, self._sharpness, self._loads, self._prices, self._per_cost)


def _bound(loads: Floats, costs: Ints, need: float) -> float:
    """What it costs for the heaviest loads, with a fraction of the last, to reach the need."""
    heaviest = np.flatnonzero(loads > 0)
    heaviest = heaviest[np.argsort(-loads[heaviest])]
    reached, spent = (np.append(0, np.cumsum(each[heaviest])) for each in (loads * costs, costs))
    return float(np.interp(need, reached, spent))


@kernel
def _balance(pool: _Pool, trees: Ints, sharpness: float, loads: Floats, prices: Floats, per_cost: Floats) -> None:
    """For each tree in turn, a Newton step on its weight towards a price of 1."""
    nodes, _, shares, starts, weights = pool
    for tree in trees:
        price = slope = steepest = 1e-300
        for entry in range(starts[tree], starts[tree + 1]):
            node = np.uint32(nodes[entry])  # Unsigned, to save the test for a negative index.
            part, burden = shares[entry] * prices[node], shares[entry] * per_cost[node]
            price += part
            slope += part * burden
            steepest = max(steepest, burden)
        rise = min(max(-math.log(price) * price / slope, -1 / steepest), 1 / steepest)
        change = max(rise / sharpness, -weights[tree])
        if change:
            weights[tree] += change
            for entry in range(starts[tree], starts[tree + 1]):
                node = np.uint32(nodes[entry])
                added = change * shares[entry] * per_cost[node]
                loads[node] += added
                power = sharpness * added  # At most 1, so a short series does for its exponential.
                prices[node] *= 1 + power * (1 + power * (0.5 + power * (1 / 6 + power / 24)))


@kernel
def _drop_unused(pool: _Pool, count: int) -> int:
    """Close the gaps that trees without weight leave, and return the number of the others."""
    nodes, parents, shares, starts, weights = pool
    kept = filled = 0
    for tree in range(count):
        start, end = starts[tree], starts[tree + 1]
        if weights[tree] > 0:
            for entry in range(start, end):
                nodes[filled], parents[filled], shares[filled] = nodes[entry], parents[entry], shares[entry]
                filled += 1
            starts[kept], weights[kept] = filled - (end - start), weights[tree]
            kept += 1
    starts[kept] = filled
    return kept
