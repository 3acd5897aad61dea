"""Slow, literal versions of what the library computes, written with networkx and dense linear algebra."""

import itertools
import random

import networkx as nx
import numpy as np


def random_graph(seed, least=2, most=30):
    rng = random.Random(seed)
    size = rng.randint(least, most)
    kind = seed % 4
    if kind == 0:
        return nx.random_geometric_graph(size, 1.5 / size**0.5, seed=seed)
    if kind == 1 and size > 3:
        return nx.barabasi_albert_graph(size, rng.randint(1, 2), seed=seed)
    return nx.gnp_random_graph(size, rng.uniform(1, 4.5) / size, seed=seed)


def without(graph, nodes):
    rest = graph.copy()
    rest.remove_nodes_from(nodes)
    return rest


def largest(graph):
    return min(map(sorted, nx.connected_components(graph)), key=lambda nodes: (-len(nodes), nodes[0]), default=[])


def size_and_edges(graph):
    parts = nx.connected_components(graph)
    return max(((len(part), graph.subgraph(part).number_of_edges()) for part in parts), default=(0, 0))


def curve(graph, removed):
    return [len(largest(without(graph, removed[: step + 1]))) for step in range(len(removed))]


def laplacian(graph, nodes=None):
    adjacency = nx.to_numpy_array(graph, nodes, weight=None)
    return np.diag(adjacency.sum(axis=1)) - adjacency


def bordered_eigenvalue(graph):
    signless = np.abs(laplacian(graph))
    degrees = np.diag(signless)[:, None]
    return np.linalg.eigvalsh(np.block([[signless, degrees], [degrees.T, np.zeros((1, 1))]]))[-1]


def spectral_choice(graph, side):
    """Lines 5 to 12 of Algorithm 2, given the sign of each node of the largest component."""
    cut = [(a, b) for a, b in graph.subgraph(side).edges if side[a] != side[b]]
    scores = {node: len(largest(without(graph, [node]))) for node in sorted({node for edge in cut for node in edge})}
    tied = {
        node: bordered_eigenvalue(without(graph, [node])) for node in scores if scores[node] == min(scores.values())
    }
    chosen = min(node for node in tied if tied[node] <= min(tied.values()) * (1 + 1e-12))
    return chosen, cut, scores, len(tied) > 1


def greedy(graph, score):
    """Remove the best-scoring node of the largest component until only single nodes are left."""
    graph, order = graph.copy(), []
    while len(nodes := largest(graph)) > 1:
        scores = score(graph.subgraph(nodes))
        order.append(min(node for node in nodes if scores[node] >= max(scores.values()) * (1 - 1e-9)))
        graph.remove_node(order[-1])
    return order


def optimum(graph, budget):
    return min(size_and_edges(without(graph, nodes)) for nodes in itertools.combinations(graph, budget))


def numbers(ids):
    return [int(node) for node in ids]
