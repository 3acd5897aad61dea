"""A matrix that was melted into rows. Every pair of nodes has one, and a value of 0 means that there is no link."""

from collections.abc import Container

import numpy as np

from ...errors import LoadError
from ...kernels.arrays import Ints
from ...phrases import counted, quoted
from ..draft import Draft, number
from ..link_cells import UNUSED
from .plan import Plan
from .table import Table, column

_NO_LINK = frozenset({"", "-", "na", "nan", "n/a", "null", "inf", "infinity", "false", "no"})
_FEWEST_ROWS = 6  # Fewer rows list every pair by chance: a triangle does.
_NEARLY_ALL = 0.9  # Of the pairs. A real network this dense has nothing to attack.


def _is_nothing(cell: str) -> bool:
    return cell.lower() in _NO_LINK or number(cell) == 0


def drop_unlinked_pairs(table: Table, plan: Plan, draft: Draft, telling_places: Container[int]) -> None:
    """The draft must hold one edge for each row with two ends. The nodes of dropped rows stay.

    A 0 in the columns at `telling_places` has a meaning of its own.
    """
    body = [row for row in table.sample if row[0] >= plan.first_line]
    valued = [
        place
        for place in range(max(plan.ends) + 1, min(max((len(cells) for _, cells in body), default=0), 40))
        if place not in telling_places
        and all(
            cell.lower() in (*_NO_LINK, "true", "yes") or number(cell) == number(cell) for cell in column(body, place)
        )
    ]
    pairs = np.array(draft.ends, dtype=np.intc).reshape(-1, 2) if valued else np.empty((0, 2), np.intc)
    if not len(pairs):
        return
    if not _lists_all_pairs(pairs):
        zeros = [cell for cell in column(body, valued[0]) if number(cell) == 0]
        if len(valued) == 1 and 0 < len(zeros) < len(body):
            draft.notes.append(
                f"Rows with 0 in column {_name(plan, valued[0])} are edges too. Delete them if 0 means no link."
            )
        return
    rows = [
        [_is_nothing(cells[place] if place < len(cells) else "") for place in valued]
        for line, cells in table.filled_rows()
        if line >= plan.first_line and all(column([(line, cells)], end) for end in plan.ends) and cells != plan.header
    ]
    nothing = np.array(rows, dtype=bool)
    between = nothing[pairs[:, 0] != pairs[:, 1]] if len(rows) == len(pairs) else nothing
    telling = np.flatnonzero(between.any(axis=0) & ~nothing.all(axis=0))
    if not len(telling):
        return
    if len(rows) != len(pairs) or (between[:, telling] != between[:, telling[:1]]).any():
        raise LoadError(
            "The table lists every pair of nodes, and it is not clear which column's 0 means no link. "
            "Keep only that column beside the two ends."
        )
    unlinked = nothing[:, telling[0]]
    rows_kept = list(enumerate(np.flatnonzero(~unlinked).tolist()))
    for heading, own in draft.columns.cells.items():
        draft.columns.cells[heading] = {new: own[old] for new, old in rows_kept if old in own}
    draft.marks.names = {new: draft.marks.names[old] for new, old in rows_kept if old in draft.marks.names}
    draft.values.move(np.where(unlinked, UNUSED, np.cumsum(~unlinked) - 1))
    del draft.ends[:]
    draft.add_edges(pairs[~unlinked])
    draft.notes.append(
        f"The table lists every pair of nodes, so {counted(int(unlinked.sum()), 'row')} with 0 or no value in column "
        f"{_name(plan, valued[telling[0]])} meant no edge."
    )


def _name(plan: Plan, place: int) -> str:
    return quoted(plan.header[place]) if place < len(plan.header) else str(place + 1)


def _lists_all_pairs(pairs: Ints) -> bool:
    """Of one kind of node, or of two kinds with one in each column."""
    size = int(pairs.max()) + 1
    left, right = (np.bincount(ends, minlength=size) > 0 for ends in pairs.T)
    count, sides = int((left | right).sum()), (int(left.sum()), int(right.sum()))
    possible = count * (count - 1) // 2 if (left & right).any() or min(sides) < 2 else sides[0] * sides[1]
    if len(pairs) < max(_FEWEST_ROWS, _NEARLY_ALL * possible):
        return False
    ordered = np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1).astype(np.int64)
    return len(np.unique(ordered[:, 0] * size + ordered[:, 1])) >= _NEARLY_ALL * possible
