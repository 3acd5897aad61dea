"""Columns that say which way each link runs, such as OpenStreetMap's "oneway" and Gephi's "Type"."""

from collections.abc import Mapping

from ....phrases import counted, quoted
from ..account import Account
from ..marks import BACKWARD, BOTH_WAYS, FORWARD, UNSTATED, Marks
from .headings import NO, YES, Role, role_of, word

_TYPES = {"directed": FORWARD, "undirected": BOTH_WAYS, "mutual": BOTH_WAYS}
_WORDS = {
    **_TYPES,
    **dict.fromkeys(("forward", "forwards", "ft", "to", "one way", "oneway", "1", "->"), FORWARD),
    **dict.fromkeys(("backward", "backwards", "back", "reverse", "tf", "from", "-1", "<-"), BACKWARD),
    **dict.fromkeys(("both", "b", "none", "two way", "twoway", "bidirectional", "to, from", "0", "<->"), BOTH_WAYS),
}
_FROM_OR_TOWARDS = {"f": FORWARD, "t": BACKWARD, "b": BOTH_WAYS}  # In Geofabrik's and HERE's roads.
_BY_ROLE = {
    Role.ONE_WAY: _WORDS | dict.fromkeys(YES, FORWARD) | dict.fromkeys(NO, BOTH_WAYS),
    Role.TWO_WAY: dict.fromkeys(YES, BOTH_WAYS) | dict.fromkeys(NO, FORWARD),
    Role.DIRECTION: _WORDS,
    Role.TYPE: _TYPES,
}


def is_direction_word(cell: str) -> bool:
    return cell.strip().lower() in _TYPES


def mark_ways(
    heading: str, cells: Mapping[int, str], row_count: int, marks: Marks, account: Account, *, directed: bool,
    is_geofabrik: bool,
) -> None:  # fmt: skip
    """A row that a format has marked itself stays as it is."""
    role = role_of(heading) or Role.DIRECTION
    words = {cell: word(cell) for cell in set(cells.values())}
    known = _BY_ROLE[role]
    if letters := {"f", "t"} & set(words.values()):
        if role is not Role.TWO_WAY and (is_geofabrik or "b" in words.values()):
            known = known | _FROM_OR_TOWARDS
            account.notes.append(f"In column {quoted(heading)}, F is forward only, T is backward only, and B is both.")
        elif role is Role.ONE_WAY:
            meanings = " and ".join(["F is false"] * ("f" in letters) + ["T is true"] * ("t" in letters))
            account.assume(f"{meanings} in {quoted(heading)}", about="supply")
    unknown = [cell for cell in cells.values() if words[cell] and words[cell] not in known]
    if unknown:
        account.notes.append(
            f"Column {quoted(heading)} gives no clear direction in {counted(len(unknown), 'row')}, "
            f"such as {quoted(unknown[0])}."
        )
        account.assume(f"{quoted(unknown[0])} in {quoted(heading)} gives no direction", about="supply")
    if unknown and role is Role.DIRECTION:  # Its other values may mean something else too.
        return
    blank = BOTH_WAYS if role is Role.ONE_WAY and not directed else UNSTATED
    ways = {cell: known.get(plain, blank) for cell, plain in words.items()}
    marks.fill_ways(bytes(ways[cells[row]] if row in cells else blank for row in range(row_count)))
