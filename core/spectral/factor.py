"""Sparse LDLᵀ of a Laplacian, with its cost known before any of it is paid.

The up-looking method of Davis, "Algorithm 849: A concise sparse Cholesky factorization package" (2005). SciPy's
SuperLU can neither predict its fill nor reuse an ordering, and both matter here.
"""

from typing import NamedTuple

import numpy as np

from ..graphs.graph import Graph
from ..kernels.arrays import Floats, Ints, Mask, node_array
from ..kernels.compiled import kernel
from ..kernels.deferred import sparse, sparse_linalg
from .laplacian import ALIKE

# A node with more than this × √n links is eliminated last, as in AMD. Ordering around it takes quadratic time.
_HUB_DEGREE = 10
# So many columns of a sparse factor fit in a core's own cache.
_CACHED_COLUMNS = 2_048
# Up to this mean length of a column, one loop over all entries beats a loop for each column: threefold on a tree.
_SHORT_COLUMN = 5


def hubs(graph: Graph) -> Ints:
    return node_array(np.flatnonzero(graph.degrees > _HUB_DEGREE * np.sqrt(graph.size)))


def minimum_degree_ranks(graph: Graph) -> Ints:
    """Each node's turn in an elimination order with little fill."""
    last = hubs(graph)
    # SciPy exposes its ordering only through a factorisation, so ask for one that drops everything.
    matrix = sparse.csc_array((graph.without(last) if len(last) else graph).laplacian() + sparse.eye_array(graph.size))
    options = {"SymmetricMode": True}
    factors = sparse_linalg.spilu(
        matrix, drop_tol=1, fill_factor=1, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options
    )
    ranks = node_array(factors.perm_c)
    ranks[last] += graph.size
    return ranks


class SymbolicFactor:
    """The structure of the factor of a graph's Laplacian when nodes are eliminated in number order."""

    def __init__(self, graph: Graph, most_entries: int, strengths: Floats = ALIKE) -> None:
        self.graph, self._strengths = graph, strengths
        self._parent, self._counts, seen = np.zeros((3, graph.size), dtype=np.int32)
        self.fits = _count_columns(graph, self._parent, self._counts, seen, most_entries)
        self.operations = float(np.square(self._counts, dtype=float).sum())

    def local_order(self) -> Ints:
        """An order with the same fill that is quicker to factorise and solve in.

        Any order that keeps each node before its parent has that fill. Subtrees stay together, for the cache. Within a
        stretch, columns of equal length follow each other, so that the processor can predict where each loop ends.
        """
        place, height, below = np.zeros((3, self.graph.size), dtype=np.int32)
        _postorder(self._parent, place, height, below)
        return np.lexsort((place, self._counts, height, place // _CACHED_COLUMNS))

    def factorise(self, diagonal: Floats, present: Mask, earlier: "Factor | None" = None) -> "Factor":
        """Factorise diag(diagonal) − A, where A has the links among the present nodes.

        There is no pivoting, so unless the matrix is positive definite, check the result. An `earlier` factor is used
        up: the rows that a change can reach are worked out again in its arrays, so no error builds up.
        """
        size = self.graph.size
        if earlier:
            stale = diagonal != earlier.diagonal
            for node in np.flatnonzero(present != earlier.present).tolist():
                stale[node] = stale[self.graph.neighbours(node)] = True
            factor = earlier._replace(diagonal=diagonal, present=present)
        else:
            stale = np.ones(size, dtype=bool)
            starts = np.concatenate([[0], np.cumsum(self._counts, dtype=np.int64)]).astype(np.uint32)
            rows = np.full(starts[-1], size, np.uint32)
            short = len(rows) <= _SHORT_COLUMN * size
            columns = np.repeat(np.arange(size, dtype=np.uint32), self._counts) if short else None
            factor = Factor(starts, rows, np.empty(len(rows)), np.empty(size), diagonal, present, columns)
        row = _Row(np.zeros(size), *np.zeros((2, size), np.int32))
        _factorise(self.graph, self._strengths, self._parent, factor._replace(columns=None), stale, row)
        return factor


class Factor(NamedTuple):
    """L in compressed columns, the diagonal D, and what they were made from."""

    starts: Ints
    rows: Ints
    values: Floats
    pivots: Floats
    diagonal: Floats
    present: Mask
    columns: Ints | None  # Each entry's column, if the columns are short.

    def growth_from(self, column: int) -> float:
        """The most that this column adds to the diagonal of |L||D||Lᵀ|, which bounds the rounding errors."""
        if not self.pivots[column]:
            return np.inf
        entries = self.values[self.starts[column] : self.starts[column + 1]]
        return float(np.square(entries).max(initial=1) * abs(self.pivots[column]))

    def solve_in_place(self, vector: Floats) -> None:
        if self.columns is None:
            _substitute(self.starts, self.rows, self.values, self.pivots, vector)
        else:
            _substitute_by_entry(self.columns, self.rows, self.values, self.pivots, vector)


class _Row(NamedTuple):
    values: Floats  # Of the row that is being worked out, in full.
    pattern: Ints  # Its columns that are not zero.
    seen: Ints


@kernel
def _count_columns(graph: Graph, parent: Ints, counts: Ints, seen: Ints, most_entries: int) -> bool:
    total = 0
    for row in range(len(parent)):
        parent[row], seen[row] = -1, row
        for column in graph.neighbours(row):
            while column < row and seen[column] != row:
                if parent[column] < 0:
                    parent[column] = row
                counts[column] += 1
                total += 1
                seen[column] = row
                column = parent[column]
        if total > most_entries:
            return False
    return True


@kernel
def _postorder(parent: Ints, place: Ints, height: Ints, below: Ints) -> None:
    root = len(parent) - 1
    for node in range(root):
        below[parent[node]] += below[node] + 1
        height[parent[node]] = max(height[parent[node]], height[node] + 1)
    place[root] = root
    for node in range(root - 1, -1, -1):
        # A node's subtree takes the first places that are still free in its parent's.
        place[node] = place[parent[node]] - below[parent[node]] + below[node]
        below[parent[node]] -= below[node] + 1


@kernel
def _factorise(graph: Graph, strengths: Floats, parent: Ints, factor: Factor, stale: Mask, work: _Row) -> None:
    """Works out the stale rows and their ancestors. A slot that was never filled has a row beyond the last."""
    starts, rows, values, pivots, diagonal, present, _ = factor
    (indptr, indices), (dense_row, pattern, seen) = graph, work
    size = len(parent)
    for row in range(size):
        if not stale[row]:
            continue
        if parent[row] >= 0:
            stale[parent[row]] = True
        top, pivot = size, diagonal[row]
        seen[row] = row
        for entry in range(indptr[row], indptr[row + 1]):
            column = indices[entry]
            if column > row:
                continue
            if present[row] and present[column]:
                dense_row[column] = -strengths[entry] if len(strengths) else -1.0
            length = 0
            while seen[column] != row:
                pattern[length], seen[column] = column, row
                length += 1
                column = parent[column]
            while length:
                top -= 1
                length -= 1
                pattern[top] = pattern[length]
        for place in range(top, size):
            column = pattern[place]
            value = dense_row[column]
            dense_row[column] = 0.0
            slot = starts[column]
            while rows[slot] < row:
                dense_row[rows[slot]] -= values[slot] * value
                slot += np.uint32(1)  # A plain 1 would make it signed, and each access slower.
            rows[slot], values[slot] = row, value / pivots[column]
            pivot -= value * value / pivots[column]
        pivots[row] = pivot


@kernel
def _substitute(starts: Ints, rows: Ints, values: Floats, pivots: Floats, vector: Floats) -> None:
    for column in range(len(vector)):
        value = vector[column]
        for slot in range(starts[column], starts[column + 1]):
            vector[rows[slot]] -= values[slot] * value
    for column in range(len(vector) - 1, -1, -1):
        value = vector[column] / pivots[column]
        for slot in range(starts[column], starts[column + 1]):
            value -= values[slot] * vector[rows[slot]]
        vector[column] = value


@kernel
def _substitute_by_entry(columns: Ints, rows: Ints, values: Floats, pivots: Floats, vector: Floats) -> None:
    for slot in range(len(rows)):
        vector[rows[slot]] -= values[slot] * vector[columns[slot]]
    for column in range(len(vector)):
        vector[column] /= pivots[column]
    for done in range(len(rows)):
        back = np.uint32(len(rows) - 1 - done)
        vector[columns[back]] -= values[back] * vector[rows[back]]
