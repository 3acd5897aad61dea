"""Ids that may not mean what they say: placeholders for a missing name, and two spellings of one name."""

from collections.abc import Container, Mapping

from ...graphs.graph import Graph
from ...phrases import plain_spelling, quoted
from .account import Account

# What exports write where a value is missing. They stay names, because some are, but a busy one gets a note.
PLACEHOLDERS = (
    "\\N", "NA", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "NaN", "nan", "None", "none", "-", "?", "-1", "unknown",
    "Unknown", "UNKNOWN",
)  # fmt: skip
_LONGEST_NAME_COMPARED = 200  # Normalising takes quadratic time in the worst case.


def note_placeholders(graph: Graph, numbers: Mapping[str, int], off: Container[int], account: Account) -> None:
    for name in PLACEHOLDERS:
        node = numbers.get(name)
        if node is not None and node not in off and (links := len(graph.neighbours(node))) > 1:
            account.notes.append(
                f'The node "{name}" has {links:,} links. If it is a placeholder for a missing name, delete its '
                "rows: it joins what is not joined."
            )
            account.assume(f'"{name}" is a real node')


def look_alikes(ids: tuple[str, ...]) -> str | None:
    """Ids are never merged, but a typing slip that splits a node in two can halve a network."""
    first_spelling: dict[str, str] = {}
    for node_id in (node_id for node_id in ids[:100_000] if len(node_id) <= _LONGEST_NAME_COMPARED):
        if (other := first_spelling.setdefault(plain_spelling(node_id), node_id)) != node_id:
            return f"Some ids look alike and were kept apart, such as {quoted(other)} and {quoted(node_id)}."
    return None
