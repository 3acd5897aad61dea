"""Two-mode matrices, such as plants by pollinators: the rows are one kind of node, and the columns another."""

import itertools

import numpy as np

from ...errors import LoadError
from ...phrases import quoted
from ..asking import Unclear
from ..drafting.draft import Draft
from ..matrices.entries import add_two_modes
from .matrix import are_entries, entry_value
from .names import TOTAL, end_pairs, is_attribute, is_heading
from .table import AS_TWO_MODE, Row, Table, columns_remedy, filled, is_number

_FEWEST_COLUMNS = 3  # Two columns of numbers may be the ends of edges.
_FEWEST_ZEROS = 0.25  # Of the entries. Counts of who meets whom have many, and measurements have few.


def is_two_mode(table: Table) -> bool:
    """Whether it is one beyond doubt. Raises Unclear if it may as well be a list of edges with named rows."""
    rows = _below_titles(table.sample)
    if len(rows) < 3 or end_pairs(rows[0][1], certain=True) or end_pairs(rows[0][1], certain=False):
        return False
    columns, body = _column_names(rows), rows[1:]
    names, entries = [cells[0] for _, cells in body], [cell for _, cells in body for cell in cells[1:]]
    if len(columns) < 2 or not all(columns + names) or any(map(is_number, columns + names)) or not are_entries(entries):
        return False
    if len(set(names)) < len(names) or 2 * len(set(names) & set(columns)) >= min(len(names), len(columns)):
        return False
    if are_entries(columns) or any(is_attribute(name) or is_heading(name) for name in columns):
        return False
    values = [entry_value(cell) for cell in entries]
    has_corner = len(rows[0][1]) > len(columns) and bool(rows[0][1][0])
    has_many_zeros = values.count(0) >= _FEWEST_ZEROS * len(values)
    if set(values) <= {0, 1} or (len(columns) >= _FEWEST_COLUMNS and (has_many_zeros or not has_corner)):
        return True
    if len(columns) >= _FEWEST_COLUMNS or (has_corner and not has_many_zeros):
        return False
    raise Unclear(
        "The table may be a two-mode matrix, whose rows and columns are two kinds of node, or a list of named edges.",
        AS_TWO_MODE,
        columns_remedy("its numbers are the ends of edges", 1, 2),
    )


def _below_titles(rows: list[Row]) -> list[Row]:
    return list(itertools.dropwhile(lambda row: filled(row[1]) == 1 and not are_entries(row[1]), rows))


def _column_names(rows: list[Row]) -> list[str]:
    """R writes no corner above the rows' names."""
    top = rows[0][1]
    has_corner = not top[0] or any(len(cells) <= len(top) for _, cells in rows[1:])
    names = top[1:] if has_corner else top
    return names[: max((place + 1 for place, name in enumerate(names) if name), default=0)]


def read_two_mode(table: Table, header: int | None, draft: Draft) -> None:
    """Either side may lack names. A `header` of 0 says that the first row holds entries."""
    sample = _below_titles([row for row in table.sample if row[0] >= (header or 0)])
    if not sample:
        raise LoadError("The table has no rows of a matrix.")
    has_header = bool(header) or (header is None and not (sample[0][1][0] and are_entries(sample[0][1][1:])))
    if header is None and not has_header:  # Blanks are zeros, so a blank corner alone says nothing.
        has_header = len(sample) > 1 and not are_entries(sample[0][1][:1]) and are_entries(sample[1][1])
    first_line = sample[0][0] + has_header
    body = sample[has_header:]
    has_names = (has_header and not sample[0][1][0]) or not are_entries([cells[0] for _, cells in body])
    columns = (_column_names(sample) if has_names else sample[0][1]) if has_header else []
    width = len(columns) or max((len(cells) for _, cells in body), default=0) - has_names
    is_summed = bool(columns and TOTAL.fullmatch(columns[-1]))
    names, tails, heads, weights = list[str](), list[int](), list[int](), list[str]()
    for line, cells in table.below(first_line - 1).filled_rows():
        entries = cells[has_names:]
        if any(entries[width:]) or (len(entries) < width and (table.split_at_spaces or table.ends_mid_line)):
            raise LoadError(f"{table.at(line)}: This row of the matrix has {len(entries):,} entries, not {width:,}.")
        if has_names and TOTAL.fullmatch(cells[0]):
            draft.notes.append(f"Skipped the row {quoted(cells[0])}.")
            continue
        for place, cell in enumerate(entries[: width - is_summed]):
            if np.isnan(value := entry_value(cell)):
                raise LoadError(f"{table.at(line)}: {quoted(cell)} in the matrix is not a number.")
            if value:
                tails.append(len(names))
                heads.append(place)
                weights.append(cell if is_number(cell) else "1")
        names.append(cells[0] if has_names else "")
        draft.limits.check_nodes(len(names) + width)
        draft.limits.check_edges(len(tails))
    if is_summed:
        draft.notes.append(f"Skipped the column {quoted(columns.pop())}.")
    add_two_modes(draft, names, columns or [""] * width, np.array([tails, heads], dtype=np.intc).T, weights)
