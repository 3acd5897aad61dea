"""Columns that count parallel links, or tell them apart."""

from collections.abc import Mapping, Sequence
from typing import Any

from ....kernels.arrays import Ints
from ....phrases import counted, quoted
from ..account import Account
from ..marks import BOTH_WAYS, FORWARD, Marks
from ..repeats import Groups
from .headings import squashed, word

_MOST_TWINS = 100  # More is a code for "unknown", such as 999, or an amount of something else.
_WATER_KINDS = frozenset({"Pipe", "Pump", "Valve"})


def mark_counts(heading: str, cells: Mapping[int, str], marks: Marks, account: Account, *, may_turn_off: bool) -> None:
    """Doubt goes towards fewer links, since a twin too many hides a weak point."""
    amounts = {cell: _amount(cell) for cell in set(cells.values())}
    # Zeros throughout were never filled in, and "parallel" with 0 and 1 may mean no and yes.
    zero_is_off = max(filter(None, amounts.values()), default=0) > (1 if squashed(heading) == "parallel" else 0)
    rounded = unread = 0
    for row, cell in cells.items():
        amount = amounts[cell]
        if amount is None or (amount == 0 and not (zero_is_off and may_turn_off)):
            unread += 1
        elif amount == 0:
            marks.off[row] = "zero-circuit link"
        else:
            rounded += not amount.is_integer()
            if amount >= 2:
                marks.counts[row] = int(amount)
    if rounded:
        account.notes.append(f"Rounded down {counted(rounded, 'fraction')} in column {quoted(heading)}, to at least 1.")
    if unread:
        account.notes.append(
            f"Column {quoted(heading)} has no usable count in {counted(unread, 'row')}, so 1 was taken."
        )
        account.assume(f"a row without a usable count in {quoted(heading)} is one link")


def _amount(cell: str) -> float | None:
    try:
        amount = round(float(word(cell).replace(",", ".") or 1), 6)
    except ValueError:
        return None
    return amount if 0 <= amount <= _MOST_TWINS else None


def mark_circuits(cells: Mapping[int, str], marks: Marks) -> None:
    """A blank is the first circuit."""
    circuits = {cell: word(cell).lstrip("0") if word(cell) != "0" else "0" for cell in set(cells.values())}
    marks.circuits.update((row, circuits[cell]) for row, cell in cells.items() if circuits[cell] not in ("", "1"))


def mark_keys(keys: Sequence[Any], kinds: Sequence[Any], pairs: Ints, marks: Marks, account: Account) -> None:
    """For a directed multigraph, whose keys may be the names of its links. networkx's own keys are numbers."""
    if not keys or not all(isinstance(key, str) for key in keys):
        return
    if all(isinstance(kind, str) and kind in _WATER_KINDS for kind in kinds):  # From WNTR's to_graph.
        marks.set_ways(0, bytes(FORWARD if kind == "Pump" else BOTH_WAYS for kind in kinds))
        account.notes.append(
            "A graph from WNTR does not say which links are closed or have a check valve. Open the .inp file for that."
        )
        account.assume("no link is closed")
    elif all(key.removeprefix("e").isdigit() for key in keys) or Groups(pairs).is_mirrored:
        return  # A file's serial numbers, or each road once for each direction.
    marks.circuits.update(enumerate(keys))
