"""Adjacency matrices in tables: with or without labels, whole or triangular, with blanks for zeros."""

import collections
import itertools
import math
import re
import sys
from typing import NamedTuple

import numpy as np

from ...errors import LoadError
from ...kernels.arrays import Floats
from ...kernels.deferred import sparse
from ...phrases import quoted
from ..asking import Unclear
from ..drafting.draft import Draft, number
from ..limits import SizeLimits
from ..matrices.entries import NO_LINK_NOTE, add_entries, keep_weights
from .table import AS_TWO_MODE, Row, Table, filled, is_number

_WORDS = {"": 0.0, "0": 0.0, "1": 1.0, "-": 0.0, "na": 0.0, "n/a": 0.0, "nan": 0.0, "false": 0.0, "true": 1.0, "x": 1.0}
_INFINITE = ("inf", "+inf", "-inf", "infinity", "-infinity", "∞", "--")  # The last is how NumPy prints a masked entry.
_WORDS |= dict.fromkeys(_INFINITE, 0.0)
_MOST_TITLE_ROWS = 40
_NOISE = 1e-6  # The two halves of a computed matrix differ in their last digits, even in single precision.


class Matrix(NamedTuple):
    """`rows` hold entries only. Without labels, `row_names` is empty."""

    row_names: list[str]
    column_names: list[str]
    rows: list[Row]


def entry_value(cell: str) -> float:
    value = _WORDS.get(cell.lower())
    return number(cell) if value is None else value


def are_entries(cells: list[str]) -> bool:
    return not any(math.isnan(entry_value(cell)) for cell in set(cells))


def _trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def find_matrix(table: Table, limits: SizeLimits, *, insist: bool) -> Matrix | None:
    """The table as a matrix, or None if it looks like an edge table. Raises if it is a faulty matrix."""
    sample = table.sample[:40]
    width = max((len(cells) for _, cells in sample), default=0)
    if not insist and not any(are_entries([cell for cell in cells if cell][1:]) for _, cells in sample[1:][-3:]):
        return None
    if len(sample) > 20 and len(sample[-1][1]) == len(sample[-2][1]) + 1 == len(sample[-3][1]) + 2:
        width = 10**6  # A lower triangle, whose width is not known yet.
    rows = _first_rows(table, width + _MOST_TITLE_ROWS, limits)
    titles = itertools.takewhile(lambda row: filled(row[1]) == 1 and not are_entries(row[1]), rows[:-1])
    rows = rows[sum(1 for _ in titles) :]
    if len(rows) > 3 and _trimmed(rows[0][1]) == [str(len(rows) - 1)] and len(rows[1][1]) == len(rows) - 1:
        rows = rows[1:]  # The number of nodes.
    margin = min((next(place for place, cell in enumerate(cells) if cell) for _, cells in rows), default=0)
    inset = [(line, cells[margin:]) for line, cells in rows] if margin else rows
    for skip in range(min(4, len(rows))):
        if labelled := _labelled(inset[skip:], table.unit):
            return labelled
    return _bare(table, rows, insist) if rows else None


def _first_rows(table: Table, count: int, limits: SizeLimits) -> list[Row]:
    """They are counted before they are kept, and equal cells are kept once."""
    links = 0
    for _, cells in itertools.islice(table.filled_rows(), count):
        limits.check_nodes(len(cells) - _MOST_TITLE_ROWS)
        spellings = collections.Counter(cells[1:])
        links += sum(times for cell, times in spellings.items() if abs(entry_value(cell)) > 0) - 1
        limits.check_edges(
            links // 2 - len(cells)
        )  # Less the diagonal and a row of labels, and each edge is there twice.
    return [(line, list(map(sys.intern, cells))) for line, cells in itertools.islice(table.filled_rows(), count)]


def _labelled(rows: list[Row], unit: str) -> Matrix | None:
    (line, top), body = rows[0], rows[1:]
    top, names = _trimmed(top), [cells[0] for _, cells in body]
    entries = [(line, cells[1:]) for line, cells in body]
    if len(body) > 1 and len(set(names)) == len(names) and all(names):
        for heading in (top[1:], top):
            if len(heading) == len(names) and set(heading) == set(names):
                numbered = is_number(top[0]) and are_entries(top)
                if not (numbered and (heading is not top or len(top) == len(body[0][1]))):
                    return Matrix(names, heading, entries)
            # R makes names valid identifiers, or numbers the columns V1, V2, …
            if not is_number(top[0]) and len(names) > 2 and _plain(heading) == _plain(names):
                return Matrix(names, names, entries)
    if len(top) > 3 and not top[0] and body and all(are_entries(cells) for _, cells in entries):
        if len(top) - 1 != len(body):
            if len(set(top) & set(names)) < min(len(top) - 1, len(body)) / 2 and not _is_sparse(entries):
                return None
            raise _not_square(f"{unit} {body[-1][0]}", len(body), len(top) - 1)
        if len(set(names)) < len(names) and top[1:] == names:
            return Matrix([], names, entries)
        stray = next((name for name in names if name not in top), names[0])
        cause = f"{unit} {line}: The matrix's rows and columns have different names, such as {quoted(stray)}."
        raise Unclear(cause, AS_TWO_MODE)
    counting = top in ([str(place + start) for place in range(len(top))] for start in (0, 1))
    named = not any(map(is_number, top)) and all(top) and not are_entries(top)
    if (
        len(top) == len(body) > 2
        and (named or counting)
        and all(are_entries(cells) for _, cells in body)
        and _is_adjacency(body)
    ):
        return Matrix([], top, body)
    names, entries = [cells[0] for _, cells in rows], [(line, cells[1:]) for line, cells in rows]
    if (
        len(rows) > 2
        and not any(map(is_number, names))
        and not are_entries(names)
        and all(are_entries(cells) for _, cells in entries)
        and _is_adjacency(entries)
    ):
        return Matrix([], names, entries)
    return None


def _plain(names: list[str]) -> list[str]:
    return [re.sub(r"^[xv](?=\d)|[\W_]", "", name.lower()) for name in names]


def _is_sparse(rows: list[Row]) -> bool:
    values = [entry_value(cell) for _, cells in rows[:50] for cell in cells]
    return set(values) <= {0, 1} or (len(values) >= 5 * len(rows[:50]) and values.count(0) >= len(values) / 2)


def _is_adjacency(rows: list[Row]) -> bool:
    """Square, and unlike a weighted edge list that happens to have as many rows as columns."""
    size = len(rows)
    if any(len(cells) < size or any(cells[size:]) for _, cells in rows):
        return False
    corner = [[entry_value(cell) for cell in cells[: min(size, 50)]] for _, cells in rows[:50]]
    hollow = not any(row[place] for place, row in enumerate(corner))
    symmetric = size > 3 and np.allclose(corner, np.transpose(corner), rtol=_NOISE, atol=0)
    return hollow or symmetric or _is_correlation(np.array(corner)) or size > 8 or _is_sparse(rows)


def _is_correlation(square: Floats) -> bool:
    """Fractions that mirror each other in a diagonal of ones, which no list of edges has."""
    is_mirrored = np.allclose(square, square.T, rtol=_NOISE, atol=0) and np.allclose(square.diagonal(), 1)
    return bool(is_mirrored and (square % 1).any())


def _bare(table: Table, rows: list[Row], insist: bool) -> Matrix | None:
    start = next((place for place, (_, cells) in enumerate(rows) if are_entries(cells)), len(rows))
    if start > 4 or any(filled(cells) == len(rows[-1][1]) for _, cells in rows[:start]):
        rows = []  # A header, so no bare matrix.
    rows = rows[start:]
    sound = [row for row in rows if are_entries(row[1])]
    if len(rows) > len(sound) > len(rows) / 2 and len(sound[0][1]) > 3 and _is_sparse(sound):
        line, cells = next(row for row in rows if not are_entries(row[1]))
        raise _not_a_number(table, line, next(cell for cell in cells if not are_entries([cell])))
    if not rows or not (insist or len(sound) == len(rows)):
        if insist:
            raise LoadError("This table is not an adjacency matrix: its labels or its shape do not fit.")
        return None
    size, widths = len(rows), [len(cells) for _, cells in rows]
    if size > 2 and widths in (list(range(1, size + 1)), list(range(size, 0, -1))):
        if any(entry_value(cells[-1 if widths[0] == 1 else 0]) for _, cells in rows):
            if not insist and not _is_sparse(rows):
                return None
            raise LoadError(
                "It is not clear whether this triangle includes the diagonal. Add labels, or a diagonal of zeros."
            )
        return Matrix([], [], rows)
    if (size > 2 and _is_adjacency(rows)) or (insist and set(widths) == {size}):
        return Matrix([], [], rows)
    width = widths[0]
    if 2 < width > size and "" in rows[0][1]:  # A row of blanks is a node without links.
        every = itertools.islice((row for row in table.rows() if len(row[1]) == width), width + 1)
        if _is_adjacency(spaced := [(line, [cell.strip() for cell in cells]) for line, cells in every]):
            return Matrix([], [], spaced)
    if insist or (width > 2 and size > 1 and _is_sparse(rows)):
        size = sum(1 for line, _ in table.filled_rows() if line >= rows[0][0])
        if size == width:
            line, cells = next((row for row in rows if len(row[1]) != width), rows[-1])
            raise LoadError(f"{table.unit} {line}: This row of the matrix has {len(cells):,} entries, not {width:,}.")
        raise _not_square(table.at(rows[-1][0]), size, width)
    return None


def _not_square(place: str, rows: int, columns: int) -> Unclear:
    return Unclear(f"{place}: The matrix is not square ({rows:,} rows, {columns:,} columns).", AS_TWO_MODE)


def _not_a_number(table: Table, line: int, cell: str) -> LoadError:
    return LoadError(f"{table.unit} {line}: {quoted(cell)} in the matrix is not a number.")


def read_matrix(table: Table, matrix: Matrix, draft: Draft) -> None:
    size, names = len(matrix.rows), matrix.column_names
    if len(set(names)) == size:
        for name in names:
            draft.node(name)
    else:
        draft.number_nodes(size)
        for node, name in enumerate(names):
            draft.label(node, name)
    widths = [len(cells) for _, cells in matrix.rows]
    # Without blanks to hold their places, the rows of an upper triangle belong at the right.
    upper = size > 1 and widths[0] >= size - 1 and widths == list(range(widths[0], widths[0] - size, -1))
    lower = widths[0] <= 1 and widths == list(range(widths[0], widths[0] + size))
    line, cells = matrix.rows[-1]
    if table.ends_mid_line and len(cells) < size and min(widths[:-1], default=0) >= size:
        raise LoadError(f"Line {line}: The file is cut off in the middle of a row.")
    linked, weights, is_weighted, infinite = [], list[str](), False, False
    for place, (line, cells) in enumerate(matrix.rows):
        if any(cells[size:]) or (table.split_at_spaces and len(cells) < size and not upper and not lower):
            raise LoadError(f"{table.unit} {line}: This row of the matrix has {len(cells):,} entries, not {size:,}.")
        values = {cell: entry_value(cell) for cell in dict.fromkeys(cells)}
        if faulty := [cell for cell, value in values.items() if math.isnan(value)]:
            raise _not_a_number(table, line, faulty[0])
        is_weighted |= not {0, 1}.issuperset(values.values())
        infinite |= any(cell.lower() in _INFINITE for cell in values)
        node = draft.numbers[matrix.row_names[place]] if matrix.row_names else place
        places = np.flatnonzero([values[cell] for cell in cells])
        weights += map(cells.__getitem__, places.tolist())
        others = places + (size - len(cells) if upper else 0)
        linked.append(np.stack([np.full(len(others), node), others]).astype(np.int32))
    tails, heads = np.concatenate(linked, axis=1)
    present = sparse.csr_array((np.ones(len(tails), bool), (tails, heads)), shape=(size, size))
    one_sided = (tails <= heads).all() or (tails >= heads).all()
    draft.directed = not one_sided and bool((present != present.T).nnz)
    draft.may_be_directed = bool(one_sided) and not upper and not lower  # Unless half is left out.
    add_entries(draft, present)
    if is_weighted:
        keep_weights(draft, tails, heads, weights)
    draft.notes.append(
        f"It is a {size:,} × {size:,} adjacency matrix, in which any entry but zero or a blank is an edge."
    )
    if infinite:
        draft.notes.append(NO_LINK_NOTE)
