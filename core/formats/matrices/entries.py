"""Adjacency matrices held by NumPy or SciPy, whether they came from a caller or from a file."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import LoadError
from ...kernels.arrays import Ints
from ...kernels.deferred import sparse
from ...phrases import counted, quoted
from ..asking import Remedy, Unclear
from ..drafting.draft import Draft
from ..drafting.link_values import WEIGHT
from ..drafting.marks import BACKWARD, FORWARD
from ..source import Source

NO_LINK_NOTE = "Inf was read as no edge, like 0."


def is_square(matrix: Any) -> bool:
    return bool(matrix.ndim == 2 and matrix.shape[0] == matrix.shape[1] and matrix.dtype.kind in "biufc")


def choose_matrix(variables: dict[str, Any], source: Source) -> Any:
    """The one square matrix among a file's variables, or the one that was chosen as the sheet."""
    square = [name for name, value in variables.items() if is_square(value)]
    names = [name for name in square if variables[name].shape[0] > 1] or square * (len(variables) == 1)
    if not names:
        listing = ", ".join(f"{quoted(name)} {value.shape}" for name, value in list(variables.items())[:8])
        raise LoadError(f"The file has no square numeric matrix, only: {listing}. Save a list of edges as CSV.")
    name = source.choices.sheet or (names[0] if len(names) == 1 else None)
    if name not in names:
        remedies = (Remedy(f"it is {quoted(name)}", {"sheet": name}) for name in names[:6])
        raise Unclear("It is not clear which square matrix holds the network.", *remedies)
    if len(variables) > 1:
        source.notes.append(f"The network is the matrix {quoted(name)}.")
    return variables[name]


def add_matrix(draft: Draft, matrix: Any, first_id: int) -> None:
    """An entry is an edge unless it is zero, infinite or masked."""
    if not is_square(matrix):
        raise LoadError(f"An adjacency matrix must be square and numeric, not {matrix.shape} of {matrix.dtype}.")
    size = matrix.shape[0]
    draft.limits.check_nodes(size)
    if sparse.issparse(matrix):
        entries = sparse.coo_array(matrix, copy=True)
        entries.sum_duplicates()
        (tails, heads), values = entries.coords, entries.data
    else:
        dense = np.asarray(np.ma.filled(matrix, 0))
        draft.limits.check_edges((np.count_nonzero(dense) - np.count_nonzero(np.isinf(dense)) - size) // 2)
        tails, heads = np.nonzero(dense)
        values = dense[tails, heads]
    if np.isnan(values).any():
        raise LoadError("The matrix holds NaN. Use 0 where there is no edge.")
    linked = (values != 0) & np.isfinite(values)
    present = sparse.csr_array((linked[linked], (tails[linked], heads[linked])), shape=(size, size))
    draft.numbers = {str(node + first_id): node for node in range(size)}
    draft.directed = bool((present != present.T).nnz)
    add_entries(draft, present)
    if (values[linked] != 1).any():
        keep_weights(draft, tails[linked], heads[linked], values[linked])
    if np.isinf(values).any():
        draft.notes.append(NO_LINK_NOTE)


def add_entries(draft: Draft, present: Any) -> None:
    """An edge for each pair with an entry in this sparse matrix of truth values. It runs from row to column."""
    pairs = np.column_stack(sparse.triu(present + present.T).nonzero())
    if draft.choices.directed and draft.usual_way == FORWARD and len(pairs):
        ways = FORWARD * present[pairs[:, 0], pairs[:, 1]] + BACKWARD * present[pairs[:, 1], pairs[:, 0]]
        draft.marks.set_ways(0, ways.astype(np.uint8).tobytes())
    draft.add_edges(pairs)


def keep_weights(draft: Draft, tails: Ints, heads: Ints, weights: Sequence[str] | np.ndarray) -> None:
    """Of the entries that `add_entries` was given. An edge gets the values on both sides of the diagonal."""
    size = len(draft.numbers)
    # The rows count from 1 here, since a sparse matrix has 0 for nothing.
    numbered = sparse.csr_array(
        (np.arange(1, draft.edge_count + 1, dtype=np.int32), tuple(draft.pairs.T)), shape=(size, size)
    )
    draft.values.put_column(numbered[np.minimum(tails, heads), np.maximum(tails, heads)] - 1, WEIGHT, weights)


def add_two_modes(
    draft: Draft, rows: list[str], columns: list[str], entries: Ints, weights: Sequence[str] | np.ndarray
) -> None:
    """`entries` has the row and column of each edge. Names are the ids if all differ. Otherwise they are labels."""
    names = rows + columns
    has_own_names = all(names) and len(set(names)) == len(names)
    for mode, prefix, own in (("row", "L", rows), ("column", "R", columns)):
        for place, name in enumerate(own, 1):
            node = draft.node(name if has_own_names else f"{prefix}{place}")
            draft.note_cells(node, {"mode": mode})
            if not has_own_names:
                draft.label(node, name)
    draft.add_edges(entries + np.array([0, len(rows)]))
    draft.may_be_directed = True
    if any(weight not in ("1", 1) for weight in weights):
        draft.values.put_column(range(draft.edge_count), WEIGHT, weights)
    draft.notes.append(
        f"It is a two-mode matrix, whose {counted(len(rows), 'row')} and {counted(len(columns), 'column')} are two "
        "kinds of node. Any entry but zero or a blank is an edge."
    )
    if not has_own_names:
        draft.notes.append("The ids of rows start with L, and those of columns with R.")
