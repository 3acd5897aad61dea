"""Matrix Market. Ids are the 1-based row numbers. NumPy parses the entries. A missing banner is allowed."""

import io
import math
import re
import warnings

import numpy as np

from ...errors import LoadError
from ...kernels.arrays import Floats
from ...phrases import counted, quoted
from ..drafting.draft import Draft, Format, number
from ..drafting.link_values import WEIGHT
from ..drafting.marks import BACKWARD
from ..source import Source
from .entries import NO_LINK_NOTE


def read(source: Source, draft: Draft) -> None:
    banner = source.text.lstrip()[:200].partition("\n")[0].lower()
    size_line, sizes = next(((at, line.split()) for at, line in source.lines() if line[0] not in "%#"), (1, []))
    dense = "array" in banner
    if len(sizes) != (2 if dense else 3) or not all(re.fullmatch(r"[0-9]{1,18}", size) for size in sizes):
        raise LoadError(f"Line {size_line}: Expected the numbers of rows, columns and entries.")
    rows, columns, *declared = map(int, sizes)
    if rows != columns:
        raise LoadError(f"Line {size_line}: The matrix is not square ({rows:,} rows, {columns:,} columns).")
    source.limits.check_nodes(rows)
    general, below = not re.search("symmetric|hermitian", banner), "skew" in banner
    expected = declared[0] if declared else rows * rows if general else rows * (rows + 1 - 2 * below) // 2
    source.limits.check_edges(expected)
    entries = _entries(source, size_line, 1 if dense else 2, rows)
    if len(entries) != expected:
        cause = "The file is cut off" if len(entries) < expected else "There are too many entries"
        line = source.text.rstrip().count("\n") + 1
        raise LoadError(f"Line {line}: {cause}: {len(entries):,} found, {expected:,} declared.")
    values = entries[:, 0 if dense else 2 :]
    if np.isnan(values).any():
        raise LoadError("The matrix holds NaN. Use 0 where there is no edge.")
    present = values.any(axis=1) if values.size else np.ones(len(entries), dtype=bool)
    if (infinite := np.isinf(values).any(axis=1)).any():
        draft.notes.append(NO_LINK_NOTE)
    if dense:
        pairs = np.argwhere(np.ones((rows, rows)) if general else np.triu(np.ones((rows, rows)), int(below)))
    else:
        pairs = entries[:, :2].astype(np.int64) - 1
        if not present.all():
            draft.notes.append(f"Dropped {counted(int((~present).sum()), 'stored zero')}.")
    draft.number_nodes(rows)
    present &= ~infinite
    draft.add_edges(pairs[present])
    if dense and general:  # Its values go column by column.
        draft.marks.extend_ways(draft.edge_count, BACKWARD)
    draft.directed = general
    if (values[present] != 1).any():
        weights = values[present, 0]
        if "complex" in banner and values.shape[1] > 1:
            weights = weights + 1j * values[present, 1]
        draft.values.put_column(range(draft.edge_count), WEIGHT, weights)


def _entries(source: Source, size_line: int, least_width: int, size: int) -> Floats:
    def in_range(indices: Floats) -> bool:
        return least_width == 1 or bool(((indices >= 1) & (indices <= size) & (indices % 1 == 0)).all())

    with warnings.catch_warnings(action="ignore"):
        try:
            entries = np.loadtxt(io.BytesIO(source.text.encode()), comments="%", skiprows=size_line, ndmin=2)
            if not len(entries):
                return np.empty((0, least_width))
            if entries.shape[1] >= least_width and in_range(entries[:, :2]):
                return entries
        except ValueError:
            pass
    # The slow way, which finds the faulty line.
    rows: list[list[float]] = []
    for line_number, line in source.lines():
        if line_number > size_line and line[0] not in "%#":
            row = list(map(number, line.split()))
            if len(row) < least_width or any(map(math.isnan, row)) or (rows and len(row) != len(rows[0])):
                raise LoadError(f"Line {line_number}: {quoted(line)} is not a whole entry. The file may be cut off.")
            if least_width > 1 and not all(1 <= index <= size and index % 1 == 0 for index in row[:2]):
                raise LoadError(f"Line {line_number}: {quoted(line)} lies outside rows and columns 1 to {size:,}.")
            rows.append(row)
    return np.array(rows) if rows else np.empty((0, least_width))


def _recognises(source: Source) -> object:
    if re.match(r"\s*%+\s*MatrixMarket", source.text[:2000], re.I):
        return True
    # Without a banner, a .mtx file may be a plain edge list.
    return source.suffix == ".mtx" and re.match(r"(\d+)[ \t]+\1[ \t]+\d+(\n|$)", source.opening)


FORMAT = Format("Matrix Market", (), _recognises, read)
