"""Davidson's preconditioner: the Laplacian with all its degrees, but only the links of a sparse skeleton.

The low eigenvectors of a social network live on small groups that dangle from its core. The skeleton is a spanning
tree plus the links inside its small branches, so it is exact on those groups and its factor stays small.
"""

import numpy as np

from ..graphs.graph import Graph
from ..kernels.arrays import Ints, frozen, node_array
from ..kernels.compiled import kernel
from ..kernels.primitives import find, union
from .factor import SymbolicFactor
from .inverse import Inverses
from .laplacian import ALIKE, Laplacian

# The most nodes in a branch that keeps its links. On epinions, Davidson takes 171 steps with none, 73 at 32 and 61
# at this size. A node's column of the factor is no longer than this.
_BRANCH_SIZE = 128


def skeleton_inverses(laplacian: Laplacian, *, with_branches: bool) -> tuple[Inverses, Laplacian]:
    """The skeleton's inverses, and the whole graph renumbered in their order."""
    graph, degrees = laplacian.graph, laplacian.graph.degrees
    tree = _strongest_tree(laplacian) if len(laplacian.strengths) else _lightest_tree(graph)
    parent, below = _hang(tree, int(np.argmax(degrees)))
    # Each node comes before its parent. Runs of equal degrees make the loops over rows predictable.
    order = np.argsort(below * np.int64(graph.size) + degrees, kind="stable")
    ordered, place = laplacian.reordered(order), np.empty(graph.size, np.uint32)
    place[order] = np.arange(graph.size)
    parent, branch = place[parent[order]], np.arange(graph.size, dtype=np.uint32)
    if with_branches:
        _name_branches(parent, below[order], _BRANCH_SIZE, branch)
    indptr, indices = np.zeros(graph.size + 1, np.int32), np.empty(len(graph.indices) + 1, np.int32)
    _keep_links(ordered.graph.unsigned(), parent, branch, indptr, indices)
    skeleton, strengths = Graph(frozen(indptr), frozen(indices[: indptr[-1]])), ALIKE
    if len(laplacian.strengths):
        key = np.array([graph.size, 1], dtype=np.int64)
        strengths = ordered.strengths[np.isin(ordered.graph.arcs @ key, skeleton.arcs @ key)]
    return Inverses(SymbolicFactor(skeleton, _BRANCH_SIZE * graph.size, strengths), order, ordered.diagonal), ordered


def _strongest_tree(laplacian: Laplacian) -> Ints:
    """By each link's share of the strength at its ends."""
    graph, diagonal = laplacian.graph, laplacian.diagonal
    edges = graph.edges
    shares = laplacian.strengths[graph.tails < graph.indices] / diagonal[edges].sum(axis=1)
    return _spanning(edges[np.argsort(-shares, kind="stable")].astype(np.uint32), graph.size)


def _lightest_tree(graph: Graph) -> Ints:
    """The spanning tree with the least degrees at its edges' ends, by Kruskal's method. Earlier edges win ties."""
    edges = np.empty((graph.edge_count, 2), np.uint32)
    starts = np.zeros(2 * graph.degrees.max() + 2, np.int32)
    _sort_edges(graph.unsigned(), graph.degrees.view(np.uint32), starts, edges)
    return _spanning(edges, graph.size)


def _spanning(edges: Ints, size: int) -> Ints:
    tree = np.empty((size - 1, 2), np.int32)
    _join(edges, node_array(np.arange(size)), np.ones(size, np.int32), tree)
    return tree


def _hang(tree: Ints, root: int) -> tuple[Ints, Ints]:
    """Each node's parent when the tree hangs from this root, and the size of its subtree."""
    size = len(tree) + 1
    parent, below = np.zeros(size, np.int32), np.ones(size, np.int32)
    _peel(tree, root, np.zeros(size, np.int32), parent, below)
    return parent, below


@kernel
def _sort_edges(graph: Graph, degrees: Ints, starts: Ints, edges: Ints) -> None:
    """A counting sort by the sum of the ends' degrees."""
    for node in range(len(degrees)):
        for other in graph.neighbours(node):
            starts[degrees[node] + degrees[other] + 1] += node < other  # Quicker than an `if` that is true by chance.
    for weight in range(1, len(starts)):
        starts[weight] += starts[weight - 1]
    for node in range(len(degrees)):
        for other in graph.neighbours(node):
            if node < other:
                weight = degrees[node] + degrees[other]
                edges[starts[weight], 0], edges[starts[weight], 1] = node, other
                starts[weight] += 1


@kernel
def _join(edges: Ints, leader: Ints, members: Ints, tree: Ints) -> None:
    count = 0
    for edge in range(len(edges)):
        first, second = find(leader, edges[edge, 0]), find(leader, edges[edge, 1])
        if first != second:
            union(leader, members, first, second)
            tree[count, 0], tree[count, 1] = edges[edge, 0], edges[edge, 1]
            count += 1


@kernel
def _peel(tree: Ints, root: int, links: Ints, parent: Ints, below: Ints) -> None:
    """`parent` holds the XOR of a node's remaining neighbours, which is its parent once it has become a leaf."""
    for edge in range(len(tree)):
        for end in range(2):
            links[tree[edge, end]] += 1
            parent[tree[edge, end]] ^= tree[edge, 1 - end]
    for start in range(len(parent)):
        leaf = start
        while links[leaf] == 1 and leaf != root:
            above = parent[leaf]
            links[leaf] = 0
            links[above] -= 1
            parent[above] ^= leaf
            below[above] += below[leaf]
            leaf = above
    parent[root] = root


@kernel
def _name_branches(parent: Ints, below: Ints, most: int, branch: Ints) -> None:
    """A branch is a largest subtree with at most `most` nodes, and is named after its top node."""
    for node in range(len(parent) - 2, -1, -1):
        if below[parent[node]] <= most:
            branch[node] = branch[parent[node]]


@kernel
def _keep_links(graph: Graph, parent: Ints, branch: Ints, kept_indptr: Ints, kept: Ints) -> None:
    """The links of the tree and those inside a branch."""
    count = 0
    for node in range(len(parent)):
        for other in graph.neighbours(node):
            kept[count] = other  # It stays only if the count moves on. An `if` would often be mispredicted.
            count += (branch[node] == branch[other]) | (parent[other] == node) | (parent[node] == other)
        kept_indptr[node + 1] = count
