"""A matrix that was melted into rows. Every pair of nodes has one, and a value of 0 means that there is no link."""

from collections.abc import Container

import numpy as np

from ...errors import LoadError
from ...graphs.limit_columns import is_like_a_capacity
from ...kernels.arrays import Ints
from ...phrases import counted, quoted
from ..asking import Remedy, Unclear
from ..drafting.draft import Draft, number
from ..drafting.threshold import NEARLY_ALL
from .names import words
from .plan import Plan
from .table import Table, column

_INFINITE = frozenset({"inf", "infinity"})
_NO_LINK = _INFINITE | {"", "-", "na", "nan", "n/a", "null", "false", "no"}
_OF_DISTANCES = frozenset({"distance", "dist", "length", "km", "miles", "time", "minutes", "duration", "hops"})
_FEWEST_ROWS = 6  # Fewer rows list every pair by chance: a triangle does.


def _is_nothing(cell: str, *, is_capacity: bool) -> bool:
    """A capacity that is infinite or blank is no limit."""
    return number(cell) == 0 or (cell.lower() in _NO_LINK and not is_capacity)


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
            draft.assume(f"0 in column {_name(plan, valued[0])} does not mean that there is no link")
        return
    rows = [
        ["".join(cells[place : place + 1]) for place in valued]
        for line, cells in table.filled_rows()
        if line >= plan.first_line and all(column([(line, cells)], end) for end in plan.ends) and cells != plan.header
    ]
    capacities = [is_like_a_capacity("_".join(words(_heading(plan, place)))) for place in valued]
    nothing = np.array(
        [[_is_nothing(cell, is_capacity=own) for cell, own in zip(row, capacities, strict=True)] for row in rows],
        dtype=bool,
    )
    between = nothing[pairs[:, 0] != pairs[:, 1]] if len(rows) == len(pairs) else nothing
    telling = np.flatnonzero(between.any(axis=0) & ~nothing.all(axis=0))
    if not len(telling):
        return
    if len(rows) != len(pairs) or (between[:, telling] != between[:, telling[:1]]).any():
        raise LoadError(
            "The table lists every pair of nodes, and it is not clear which column's 0 means no link. "
            "Keep only that column beside the two ends."
        )
    unlinked, place = nothing[:, telling[0]], valued[telling[0]]
    cells = sorted({rows[row][telling[0]] for row in np.flatnonzero(unlinked).tolist()})
    if _may_be_a_full_mesh(draft, _heading(plan, place), cells):
        if draft.choices.keep_off:
            draft.assume(f"{quoted(cells[0])} in column {_name(plan, place)} does not mean that there is no link")
            return
        if heading := _heading(plan, place):
            raise Unclear(
                f"The table lists every pair of nodes, and some have {quoted(cells[0])} in column {quoted(heading)}.",
                Remedy("that means no link", {"off": (*draft.choices.off, *(f"{heading}={cell}" for cell in cells))}),
                Remedy("every row is a link", {"keep_off": True}),
            )
        draft.notes.append("If Inf means no limit, use --keep-off.")
    draft.drop_rows(unlinked)
    dropped = counted(int(unlinked.sum()), "row")
    draft.notes.append(
        f"The table lists every pair of nodes, so {dropped} with 0 or no value in column {_name(plan, place)} "
        "meant no edge."
    )
    draft.assume(f"{quoted(cells[-1])} in column {_name(plan, place)} means that there is no link")


def _may_be_a_full_mesh(draft: Draft, heading: str, cells: list[str]) -> bool:
    """Of real links, which have names or may have no limit. A matrix has a diagonal, or distances of Inf."""
    if (draft.pairs[:, 0] == draft.pairs[:, 1]).any():
        return False
    if any(not name.isdigit() for name, _ in draft.marks.names.values()):
        return True
    return any(cell.lower() in _INFINITE for cell in cells) and _OF_DISTANCES.isdisjoint(words(heading))


def _heading(plan: Plan, place: int) -> str:
    return plan.header[place] if place < len(plan.header) else ""


def _name(plan: Plan, place: int) -> str:
    return quoted(plan.header[place]) if place < len(plan.header) else str(place + 1)


def _lists_all_pairs(pairs: Ints) -> bool:
    """Of one kind of node, or of two kinds with one in each column."""
    size = int(pairs.max()) + 1
    left, right = (np.bincount(ends, minlength=size) > 0 for ends in pairs.T)
    count, sides = int((left | right).sum()), (int(left.sum()), int(right.sum()))
    possible = count * (count - 1) // 2 if (left & right).any() or min(sides) < 2 else sides[0] * sides[1]
    if len(pairs) < max(_FEWEST_ROWS, NEARLY_ALL * possible):
        return False
    ordered = np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1).astype(np.int64)
    return len(np.unique(ordered[:, 0] * size + ordered[:, 1])) >= NEARLY_ALL * possible
