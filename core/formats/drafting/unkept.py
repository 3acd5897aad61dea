"""The columns that a network cannot keep. None may vanish unsaid."""

from collections.abc import Mapping, Sequence

from ...phrases import listed, quoted
from .link_cells import LONGEST_HEADING

MOST_COLUMNS = 64  # For nodes and for links. It bounds the size of a saved analysis.
GEOMETRY = frozenset({"geometry", "geom", "the_geom", "wkt", "wkb", "coordinates", "coords"})
SHAPES, NESTED = "shapes are not kept", "nested values are not kept"
_MOST_COLUMNS_NAMED = 4  # In one note.


def why_unkept(heading: str, kept_so_far: int) -> str:
    """Blank if a further column of this heading can be kept."""
    if heading in GEOMETRY:
        return SHAPES
    if not 0 < len(heading) <= LONGEST_HEADING or not heading.isprintable():
        return f"a heading must have 1 to {LONGEST_HEADING} plain characters"
    if kept_so_far >= MOST_COLUMNS:
        return f"only {MOST_COLUMNS} are kept"
    return ""


def unkept_notes(reasons: Mapping[str, str], noun: str) -> list[str]:
    """`reasons` are by heading."""
    notes = []
    for reason in dict.fromkeys(reasons.values()):
        headings = [heading for heading, own in reasons.items() if own == reason]
        notes.append(f"Left out the {noun} {columns_called(headings)}, since {reason}.")
    return notes


def columns_called(headings: Sequence[str]) -> str:
    """Such as "column 'a'" or "columns 'a' and 'b'"."""
    names = [quoted(heading) for heading in headings[:_MOST_COLUMNS_NAMED]]
    if len(headings) > _MOST_COLUMNS_NAMED:
        names.append(f"{len(headings) - _MOST_COLUMNS_NAMED:,} more")
    return f"{'column' if len(headings) == 1 else 'columns'} {listed(names)}"
