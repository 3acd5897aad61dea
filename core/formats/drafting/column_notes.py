"""Saying what became of each column: which gave the names, which were kept, and which were not."""

from collections.abc import Collection

from ...phrases import listed, quoted
from ..source import Choices
from .columns import is_telling
from .details import LABEL_NAMES, Details
from .link_values import LinkValues
from .unkept import columns_called, unkept_notes


def drop_link_ids(values: LinkValues, headings: Collection[str], notes: list[str]) -> None:
    """`headings` named the links. Names that repeat, as those of metro lines do, stay a column to group links by."""
    if len(headings) != 1:
        return
    (heading,) = headings
    names = [name for name in values.cells(heading) if name]
    if len(set(names)) == len(names):
        values.drop(heading)
        if names and heading != "id":
            notes.append(f"The links' ids come from column {quoted(heading)}.")


def link_column_notes(values: LinkValues, choices: Choices) -> list[str]:
    """Without those that count unasked."""
    notes = unkept_notes(values.unkept, "link")
    if kept := [heading for heading in values.headings if not is_telling(heading, choices)]:
        verb = "counts" if len(kept) == 1 else "count"
        notes.insert(0, f"Kept the link {columns_called(kept)}, which {verb} only when chosen.")
    return notes


def node_column_notes(details: Details) -> list[str]:
    """The source of the names is told where there was a choice."""
    notes = unkept_notes(details.unkept, "node")
    used = [quoted(heading) for heading in LABEL_NAMES if heading in details.label_columns]
    if used and not details.columns.keys().isdisjoint(LABEL_NAMES):
        notes.insert(0, f"The nodes' names come from {listed(used)}.")
    return notes
