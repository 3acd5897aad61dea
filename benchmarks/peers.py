"""What a capable user would write without Weaklink. Each returns the largest component after each removal."""

import igraph
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg


def _largest(adjacency: sparse.csr_array, nodes: np.ndarray) -> np.ndarray:
    labels = csgraph.connected_components(adjacency[nodes][:, nodes], directed=False)[1]
    return nodes[labels == np.bincount(labels).argmax()]


def _bordered_eigenvalue(adjacency: sparse.csr_array, nodes: np.ndarray) -> float:
    rest = adjacency[nodes][:, nodes]
    degrees = rest.sum(axis=1)
    border = sparse.csr_array(degrees[:, None])
    matrix = sparse.block_array([[rest + sparse.diags_array(degrees), border], [border.T, None]], format="csr")
    return float(linalg.eigsh(matrix, k=1, which="LA", v0=np.ones(len(nodes) + 1))[0][0])


def scipy_spectral(adjacency: sparse.csr_array, limit: int) -> list[int]:
    """Shift-invert eigsh, and a component count for each candidate."""
    left, sizes = np.arange(adjacency.shape[0]), []
    while len(largest := _largest(adjacency, left)) > limit:
        piece = adjacency[largest][:, largest]
        values, vectors = linalg.eigsh(csgraph.laplacian(piece).tocsc(), k=2, sigma=-1e-6)
        positive = vectors[:, values.argmax()] > 0
        tails, heads = piece.nonzero()
        candidates = largest[np.unique(tails[positive[tails] != positive[heads]])]
        scores = np.array([len(_largest(adjacency, left[left != node])) for node in candidates])
        tied = candidates[scores == scores.min()]
        chosen = (
            tied[0] if len(tied) == 1 else min(tied, key=lambda v: _bordered_eigenvalue(adjacency, left[left != v]))
        )
        left = left[left != chosen]
        sizes.append(int(scores.min()))
    return sizes


def igraph_betweenness(adjacency: sparse.csr_array, limit: int) -> list[int]:
    """Recomputed on the largest component after each removal."""
    graph = igraph.Graph(adjacency.shape[0], np.column_stack(sparse.triu(adjacency).nonzero()).tolist())
    sizes = []
    largest = max(graph.connected_components(), key=len)
    while len(largest) > limit:
        graph.delete_vertices(largest[int(np.argmax(graph.induced_subgraph(largest).betweenness()))])
        largest = max(graph.connected_components(), key=len)
        sizes.append(len(largest))
    return sizes
