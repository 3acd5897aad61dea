"""The two kinds of defence. Each proposes additions against known attacks, and mends an attack that they break."""

from collections.abc import Iterator, Mapping
from typing import Protocol

import numpy as np

from ..errors import WeaklinkError
from ..failures.model import Model
from ..graphs.geometry import Surface
from ..graphs.network import Network
from ..graphs.pieces import Pieces
from ..kernels.arrays import Floats, Ints, Mask, frozen, node_array
from ..kernels.deferred import spatial
from ..kernels.pausing import run_out
from ..strategies.betweenness import betweenness
from ..strategies.optimized.tree import RemovalTree

Addition = tuple[int, ...]  # One node or link to protect, or the two ends of a link.
Plan = tuple[Addition, ...]
EXCHANGE_TWO_CHANCE = 0.3  # That a search replaces two additions at once. Some only pay together.
_PAIRS_TO_SAMPLE, _ENDS_TO_SAMPLE = 1500, 100


class Defender(Protocol):
    def apply(self, plan: Plan) -> tuple[Model, Mask]:
        """The defended model, and what cannot be removed from it."""

    def candidates(self, plan: Plan, failures: Ints, parts: list[Ints], rng: np.random.Generator) -> Ints:
        """A row for each addition that may help against these failures, which cut off these parts."""

    def propose(self, plan: Plan, attacks: list[RemovalTree], count: int, rng: np.random.Generator) -> list[Addition]:
        """Promising additions, given attacks on the plan with the strongest first."""

    def mend(self, plan: Plan, order: Ints) -> Ints:
        """The order, with whatever else it must remove to do the same damage under the plan."""

    def whole_plans(self, budget: int, attack: RemovalTree, rng: np.random.Generator) -> Iterator[Plan]:
        """Plans made by rule of thumb. Additions that only pay together are out of reach one at a time."""


class Protecting:
    def __init__(self, model: Model, protected: Mask) -> None:
        self._model, self._graph, self._protected = model, model.graph, protected

    def _mask(self, plan: Plan) -> Mask:
        return frozen(self._protected | ~self._graph.all_but([node for (node,) in plan]))

    def apply(self, plan: Plan) -> tuple[Model, Mask]:
        return self._model, self._mask(plan)

    def candidates(self, plan: Plan, failures: Ints, parts: list[Ints], rng: np.random.Generator) -> Ints:
        return np.unique(failures)[:, None]

    def propose(self, plan: Plan, attacks: list[RemovalTree], count: int, rng: np.random.Generator) -> list[Addition]:
        # A node is dear to the attacker if it falls early and has many links. Beside a protected node it cannot be
        # replaced by that neighbour.
        merit, degrees = np.zeros(self._graph.size), self._graph.degrees
        for rank, tree in enumerate(attacks):
            merit[tree.nodes] += tree.size[1:] * (degrees[tree.nodes] - 1.0).clip(0.5) / (1 + rank) ** 2
        for (node,) in plan:
            merit[self._graph.neighbours(node)] *= 1.5
        nodes = np.flatnonzero(merit)
        return [(int(node),) for node in nodes[np.argsort(-merit[nodes] * rng.lognormal(0, 0.5, len(nodes)))[:count]]]

    def mend(self, plan: Plan, order: Ints) -> Ints:
        """Each protected node gives way to the nodes around its protected cluster."""
        graph, protected = self._graph, self._mask(plan)
        if not protected[order].any():
            return order
        clusters = graph.components(protected)[0]
        parts = np.split(order, np.flatnonzero(protected[order]))
        for part in range(1, len(parts)):
            members = np.flatnonzero(clusters == clusters[parts[part][0]])
            parts[part] = np.concatenate([*map(graph.neighbours, members.tolist()), parts[part]])
        mended = np.concatenate(parts)
        mended = mended[np.sort(np.unique(mended, return_index=True)[1])]
        return node_array(mended[~protected[mended]])

    def whole_plans(self, budget: int, attack: RemovalTree, rng: np.random.Generator) -> Iterator[Plan]:
        degrees = self._graph.degrees
        paths = np.zeros(self._graph.size)
        pieces = Pieces(self._graph, self._model.real)
        largest = pieces.largest()
        paths[largest.nodes] = run_out(betweenness(largest.graph, rng, pieces.largest_size))
        # The busiest nodes tend to form a backbone, and a protected backbone holds where scattered nodes do not.
        for merit in (paths, paths * degrees, degrees):
            ranking = np.argsort(-merit, kind="stable")
            yield tuple((int(node),) for node in ranking[~self._protected[ranking]][:budget])
        yield tuple((int(node),) for node in attack.nodes[:budget])


class Linking:
    def __init__(self, model: Model, protected: Mask, max_length: float | None, values: Mapping[str, str]) -> None:
        """`values` are those of each new link's columns."""
        network, self._values = model.network, values
        self._model, self._graph, self._protected = model, network.graph, protected
        self._reach: float | None = None
        self._nodes = np.arange(network.node_count)
        if max_length is not None:
            points = _points(network)
            self._nodes = np.flatnonzero(np.isfinite(points).all(axis=1))
            self._near = spatial.KDTree(points[self._nodes])
            self._reach = Surface(network.geographic).chord(max_length)

    def apply(self, plan: Plan) -> tuple[Model, Mask]:
        model = self._model.with_links(node_array(plan).reshape(-1, 2), self._values)
        return model, frozen(np.pad(self._protected, (0, model.graph.size - len(self._protected))))

    def candidates(self, plan: Plan, failures: Ints, parts: list[Ints], rng: np.random.Generator) -> Ints:
        """Pairs that are close enough. When links fail they include twins of those, and otherwise only new pairs."""
        model, count = self.apply(plan)[0], len(self._nodes)
        around = node_array(np.concatenate([(), *map(model.graph.neighbours, failures.tolist())]))
        inside = [rng.permutation(np.flatnonzero(np.isin(self._nodes, part)))[:_ENDS_TO_SAMPLE] for part in parts]
        if count**2 < 4 * _PAIRS_TO_SAMPLE:
            pairs = np.column_stack(np.triu_indices(count, 1))
        elif self._reach is None:
            pairs = rng.integers(count, size=(_PAIRS_TO_SAMPLE, 2))
            firsts = np.repeat(node_array(np.concatenate([(), *inside])), 3)
            feeds = model.measure.sources if len(model.measure.sources) else self._nodes
            if parts:
                pairs = np.concatenate([pairs, np.column_stack([firsts, rng.choice(feeds, len(firsts))])])
        else:
            # A short link can only bridge a cut close to it, so half of the first ends are beside the failures.
            beside = np.flatnonzero(np.isin(self._nodes, around))
            firsts = np.concatenate(
                [rng.integers(count, size=_ENDS_TO_SAMPLE), rng.permutation(beside)[:_ENDS_TO_SAMPLE], *inside]
            )
            balls = (self._near.query_ball_point(self._near.data[first], self._reach) for first in firsts)
            pairs = np.array(
                [(first, second) for first, ball in zip(firsts, balls, strict=True) for second in rng.choice(ball, 10)]
            )
        if model.of_links:
            twins = around.reshape(-1, 2)
            pairs = np.concatenate(
                [pairs, np.searchsorted(self._nodes, twins[np.isin(twins, self._nodes).all(axis=1)])]
            )
        if self._reach is not None:
            pairs = pairs[
                np.linalg.norm(self._near.data[pairs[:, 0]] - self._near.data[pairs[:, 1]], axis=1) <= self._reach
            ]
        pairs = np.unique(np.sort(self._nodes[pairs], axis=1), axis=0)
        linked = np.isin(pairs @ [model.real, 1], model.network.graph.edges @ [model.real, 1]) & (not model.of_links)
        return node_array(pairs[(pairs[:, 0] != pairs[:, 1]) & ~linked])

    def propose(self, plan: Plan, attacks: list[RemovalTree], count: int, rng: np.random.Generator) -> list[Addition]:
        # A link costs an attack one more removal, in the piece where that attack parts the link's ends.
        graph = self._graph.with_edges(plan)
        pairs = self.candidates(plan, attacks[0].nodes[:40], [], rng)
        merit = np.zeros(len(pairs))
        for rank, tree in enumerate(attacks if len(pairs) else []):
            homes = np.sort(tree.home[pairs], axis=1) + 1
            parted_in = np.maximum.reduceat(np.append(tree.size[tree.parent], 0), homes.ravel())[::2]
            survive = ~np.isin(pairs, tree.nodes).any(axis=1)
            # An end in a scrap that falls off early is no obstacle, because the attacker can leave that scrap on.
            staying_power = np.sqrt(tree.depth[homes - 1].min(axis=1) / tree.depth.max(initial=1))
            merit += parted_in * (homes[:, 0] < homes[:, 1]) * survive * staying_power / np.sqrt(1 + rank)
        if plan:  # Ends that lie together can be cut off together.
            hops = graph.distances(np.unique(plan))
            merit *= np.where(hops < 0, 1, 1 - 0.4 * 0.7 ** hops.clip(0))[pairs].prod(axis=1)
        # The attacker can also reorder, which this merit does not see, so some proposals are left more to chance.
        sure, wild = (np.argsort(-(merit + 1e-9) * rng.lognormal(0, spread, len(pairs))) for spread in (0.1, 0.6))
        best = list(dict.fromkeys([*sure[: count // 2], *wild[:count]]))[:count]
        return [tuple(pair) for pair in pairs[best].tolist()]

    def mend(self, plan: Plan, order: Ints) -> Ints:
        if self._model.of_links:  # The order may have links that another plan added.
            size = self._model.graph.size
            return node_array(np.concatenate([size + np.arange(len(plan)), order[order < size]]))
        ends = node_array([end for link in plan for end in link if not self._protected[end]])
        return node_array(np.concatenate([np.setdiff1d(ends, order), order]))

    def whole_plans(self, budget: int, attack: RemovalTree, rng: np.random.Generator) -> Iterator[Plan]:
        # Joining far-apart or weakly linked nodes does worse than chance: their ends are cheap to cut off.
        return iter(())


def _points(network: Network) -> Floats:
    """Positions in a space where straight distances are in order of length: kilometres, for a map."""
    if network.positions is None:
        raise WeaklinkError("A maximum link length needs a network with coordinates.")
    return Surface(network.geographic).points(network.positions)


def link_lengths(network: Network, links: Ints) -> Floats:
    """Great-circle kilometres on a map, and otherwise in the coordinates' own unit."""
    points = _points(network)
    return Surface(network.geographic).distances(points[links[:, 0]], points[links[:, 1]])


def usual_longest_link(network: Network) -> float | None:
    """A limit under which a new link is like the network's own longer ones, to two digits. None without coordinates."""
    lengths = np.empty(0) if network.positions is None else link_lengths(network, network.graph.edges)
    lengths = lengths[lengths > 0]
    if not len(lengths):
        return None
    # In a lattice all links are equally long, and no new one could be as short.
    return float(f"{max(np.percentile(lengths, 95), 2 * np.median(lengths)):.2g}")
