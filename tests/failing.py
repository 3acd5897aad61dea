"""Small random utilities, and what failures do to them, worked out literally with networkx."""

import itertools
import math
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np

from tests.reference import random_graph
from weaklink.core import load

STATES = Path(__file__).parent / "files" / "states"
SCENARIOS = [(remove, measure) for remove in ("nodes", "links") for measure in ("largest", "pairs", "supply", "flow")]


class Case:
    """A multigraph with named links, sources, demand and some protection. With demand, odd seeds have one-way links."""

    def __init__(self, seed, remove, measure, most=11):
        rng, plain = random.Random(seed), random_graph(seed, 3, most)
        self.remove, self.measure, self.graph = remove, measure, nx.MultiGraph()
        self.graph.add_nodes_from((str(node), {"load": rng.choice([0, 1, 1, 2.5, 7, 40])}) for node in plain)
        pairs = [(0, 1), *plain.edges][: most + 4]
        for place, (first, second) in enumerate(pairs + rng.sample(pairs, len(pairs) // 5)):
            self.graph.add_edge(str(first), str(second), f"L{place}", name=f"L{place}")
        self.graph.nodes["1"]["load"] = 3
        self.sources = sorted({"0", *rng.sample(list(self.graph), rng.randint(0, 2))})
        self.ends = {name: (first, second) for first, second, name in self.graph.edges}
        everything = list(self.ends if remove == "links" else self.graph)
        self.protected = rng.sample(everything, rng.choice([0, 0, len(everything) // 4]))
        self.items = [item for item in everything if item not in self.protected]
        self.network = load(self.graph, repeats="parallel")
        self.one_way, self.handles = set(), {}
        self.has_demand = measure in ("supply", "flow")
        if self.has_demand and seed % 2:
            self._point(rng)
        supply = {"sources": self.sources, "demand": "load"} if self.has_demand else {}
        if measure == "flow":
            self._limit(rng)
            supply |= {"capacity": "most", "output_limit": "gives"}
            if seed % 3 == 2:
                self._limit_nodes(rng)
                supply["node_capacity"] = "handles"
        self.options = {"remove": remove, "measure": measure, "protected": self.protected, **supply}
        self.whole = sum(load for _, load in self.graph.nodes("load")) if supply else len(self.graph)
        if measure == "pairs":
            self.whole = math.comb(len(self.graph), 2)
        self.costs = dict.fromkeys(everything, 1)

    def _point(self, rng):
        share = rng.choice([0.3, 0.6, 1])
        self.one_way = {name for name in self.ends if rng.random() < share and name != "L0"}
        self.ends = {name: ends[:: rng.choice([1, -1])] for name, ends in self.ends.items()}
        names = self.network.link_ids
        links = replace(
            self.network.links,
            ends=np.array([self.network.numbers(self.ends[name]) for name in names]),
            one_way=np.array([name in self.one_way for name in names]),
        )
        self.network = replace(self.network, listed=links)

    def _limit(self, rng):
        self.capacities = {name: rng.choice([0, 0.5, 1, 3, 3, 8, 8, 20, 45, math.inf]) for name in self.ends} | {
            "L0": 9
        }
        self.outputs = {node: rng.choice([2, 12, 60, 60, math.inf]) for node in self.sources}
        network = self.network
        self.network = replace(
            network,
            attributes={**network.attributes, "gives": tuple(str(self.outputs.get(node, "")) for node in network.ids)},
            link_attributes={"most": tuple(str(self.capacities[name]) for name in network.link_ids)},
        )

    def _limit_nodes(self, rng):
        self.handles = {node: rng.choice([0, 1.5, 4, 4, 10, 30, math.inf, math.inf]) for node in self.graph}
        self.handles |= {"0": rng.choice([11, 50]), "1": rng.choice([2, 20])}
        cells = tuple(str(self.handles[node]) for node in self.network.ids)
        self.network = replace(self.network, attributes={**self.network.attributes, "handles": cells})

    def price(self, seed):
        """Whole costs, or tenths, or some with many digits. Amounts are fractions here, so that sums are exact."""
        rng, network = random.Random(seed), self.network
        choices = [
            ["1", "2", "3", "7"],
            ["0.1", "0.2", "0.7", "1.3"],
            [f"{rng.uniform(0.2, 9):.6f}" for _ in range(20)],
        ]
        cells = {item: rng.choice(choices[seed % 3]) for item in self.costs}
        self.costs = {item: Fraction(cell) for item, cell in cells.items()}
        field, ids = ("link_attributes", network.link_ids) if self.remove == "links" else ("attributes", network.ids)
        self.network = replace(network, **{field: {**getattr(network, field), "fee": tuple(map(cells.get, ids))}})
        self.options["cost"] = "fee"
        return self

    def cost(self, removed):
        return sum(self.costs[item] for item in removed)

    def affordable(self, funds):
        sets = [()]
        for item in self.items:
            sets += [(*each, item) for each in sets if self.cost((*each, item)) <= funds]
        return sets

    def limit(self, target):
        return max(int(target * self.whole), 1) if self.measure == "largest" else target * self.whole

    def delivered(self, removed):
        rest, pipes = self.without(removed), nx.DiGraph()
        pipes.add_nodes_from(["in", "out"])
        for node, demand in rest.nodes("load"):
            pipes.add_edge(node, "out", capacity=demand)
            pipes.add_edge(("into", node), node, capacity=min(self.handles.get(node, 1e6), 1e6))
            pipes.add_edge("in", ("into", node), capacity=min(self.outputs.get(node, 0), 1e6))
        for _, _, name in rest.edges:
            for start, end in [self.ends[name]] if name in self.one_way else [self.ends[name], self.ends[name][::-1]]:
                ends = start, ("into", end)
                before = pipes.edges[ends]["capacity"] if pipes.has_edge(*ends) else 0
                pipes.add_edge(*ends, capacity=before + min(self.capacities[name], 1e6))
        return nx.maximum_flow_value(pipes, "in", "out", flow_func=nx.flow.edmonds_karp)

    def add_link(self, first, second, capacity=None):
        name = f"new {len(self.ends)}"
        if self.measure == "flow":
            self.capacities[name] = capacity
        self.graph.add_edge(first, second, name)
        self.ends[name] = first, second
        if self.remove == "links":
            self.items.append(name)

    def without(self, removed):
        rest = self.graph.copy()
        if self.remove == "links":
            rest.remove_edges_from((*self.ends[name], name) for name in removed)
        else:
            rest.remove_nodes_from(removed)
        return rest

    def lit(self, removed):
        rest, routes = self.without(removed), nx.DiGraph()
        routes.add_nodes_from(rest)
        for _, _, name in rest.edges:
            routes.add_edge(*self.ends[name])
            if name not in self.one_way:
                routes.add_edge(*self.ends[name][::-1])
        return {node for source in self.sources if source in rest for node in {source, *nx.descendants(routes, source)}}

    def left(self, removed):
        if self.measure == "flow":
            return self.delivered(removed)
        if self.measure == "supply":
            return sum(self.graph.nodes[node]["load"] for node in self.lit(removed))
        if self.measure == "pairs":
            return sum(math.comb(len(part), 2) for part in nx.connected_components(self.without(removed)))
        return max(map(len, nx.connected_components(self.without(removed))), default=0)

    def least_left(self, budget):
        return min(map(self.left, itertools.combinations(self.items, min(budget, len(self.items)))))

    def fewest(self, target):
        limit = self.limit(target)
        if self.left(self.items) > limit:
            return None
        return next(count for count in itertools.count() if self.least_left(count) <= limit)

    def curve(self, result):
        """A result's own figures, in the same unit as `left`."""
        if result.supplied is not None:
            return [share * self.whole for share in result.supplied]
        return result.largest_component if result.pairs is None else result.pairs
