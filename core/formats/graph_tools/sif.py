"""Cytoscape's simple interaction format: a node, a relation, and any number of other nodes."""

from ...errors import LoadError
from ..drafting.draft import Draft, Format
from ..source import Source


def read(source: Source, draft: Draft) -> None:
    # As in Cytoscape, one tab anywhere makes tabs the only separator. Tabs that only pad a line's end do not count.
    separator = "\t" if any("\t" in line for _, line in source.lines()) else None
    for line_number, line in source.lines():
        if line.startswith("# "):
            continue
        first, *rest = (cell.strip() for cell in line.split(separator))
        if len(rest) == 1:
            raise LoadError(f"Line {line_number}: A relation needs a node after it. The file may be cut off.")
        draft.node(first)
        for other in filter(None, rest[1:]):
            draft.edge(first, other)
    draft.may_be_directed = True
    draft.notes.append("Relation types were ignored.")


FORMAT = Format("SIF", (".sif",), lambda source: False, read)
