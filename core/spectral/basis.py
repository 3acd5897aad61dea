"""Algorithm 1: from any basis of a Laplacian's null space to the sparsest one, whose columns mark the components.

As printed, the algorithm accepts a group of equal entries as soon as it is orthogonal to those accepted before. A
column can give two components the same value by chance, and the search then stalls below full rank. Here a group is
first split by every other column, so it is accepted only when it is a single component.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..errors import WeaklinkError
from ..kernels.arrays import Floats, Ints


class BasisStep(NamedTuple):
    """The work on one column: the groups of rows that it adds to X, and those that X has already."""

    column: int
    accepted: list[list[int]]
    discarded: list[list[int]]


def sparsest_null_basis(basis: Any, *, tolerance: float = 1e-8) -> Ints:
    """Find the components from any basis of a Laplacian's null space, by Algorithm 1 of Chen and Hero [1]_.

    Parameters
    ----------
    basis : array_like
        A matrix with a row for each node, whose columns are a basis of the null space.
    tolerance : float, default 1e-8
        Two entries of a column count as equal if they differ by at most this share of its largest entry.

    Returns
    -------
    numpy.ndarray
        The binary matrix X of Theorem 2, with a column that marks the nodes of each component. Its largest column
        sum, ‖X‖₁, is the size of the largest component.

    Raises
    ------
    WeaklinkError
        If the columns are not a basis of any Laplacian's null space.

    References
    ----------
    .. [1] Pin-Yu Chen and Alfred O. Hero III, "Node Removal Vulnerability of the Largest Component of a Network".

    Examples
    --------
    >>> sparsest_null_basis([[1, 1], [1, 1], [1, -1]]).tolist()
    [[1, 0], [1, 0], [0, 1]]
    """
    groups = sorted(group for step in basis_steps(basis, tolerance) for group in step.accepted)
    binary = np.zeros((sum(map(len, groups)), len(groups)), dtype=np.int64)
    for column, group in enumerate(groups):
        binary[group, column] = 1
    return binary


def basis_steps(basis: Any, tolerance: float = 1e-8) -> Iterator[BasisStep]:
    matrix = np.asarray(basis, dtype=float)
    if matrix.ndim != 2 or not matrix.size or not np.isfinite(matrix).all():
        raise WeaklinkError("A basis must be a matrix of finite numbers with a row for each node.")
    levels = np.column_stack([_levels(column, tolerance) for column in matrix.T])
    patterns, component = np.unique(levels, axis=0, return_inverse=True)
    component = component.ravel()
    rank = matrix.shape[1]
    if len(patterns) != rank or np.linalg.matrix_rank(matrix / np.abs(matrix).max(axis=0).clip(1e-300)) != rank:
        raise WeaklinkError(
            f"These {rank} columns are not a basis of a Laplacian's null space: such columns are independent and "
            f"have {rank} distinct rows (there are {len(patterns)})."
        )
    nonzero = (levels != 0).sum(axis=0)
    distinct = levels.max(axis=0)
    found: set[int] = set()
    for column in np.lexsort((-distinct, nonzero)).tolist():
        step = BasisStep(column, [], [])
        for label in dict.fromkeys(component[levels[:, column] != 0].tolist()):
            (step.discarded if label in found else step.accepted).append(np.flatnonzero(component == label).tolist())
            found.add(label)
        yield step
        if len(found) == rank:
            return


def _levels(column: Floats, tolerance: float) -> Ints:
    """0 for zero entries, and 1, 2, … for the distinct others."""
    gap = tolerance * np.abs(column).max()
    rows = np.flatnonzero(np.abs(column) > gap)
    rows = rows[np.argsort(column[rows])]
    levels = np.zeros(len(column), dtype=np.int64)
    levels[rows] = np.cumsum(np.diff(column[rows], prepend=-np.inf) > gap)
    return levels
