"""networkx's multiline adjacency list: a line "name degree", and then a line "name {…}" for each neighbour."""

import itertools
import re

from ...errors import LoadError
from ..drafting.draft import Draft, Format, is_whole
from ..source import Source
from ..tables.python_syntax import entries


def read(source: Source, draft: Draft) -> None:
    draft.may_be_directed = True
    lines = (row for row in source.lines() if not row[1].startswith("#"))
    for line, text in lines:
        name, _, degree = text.rpartition(" ")
        if not name or not is_whole(degree):
            raise LoadError(
                f"Line {line}: Expected a node and its number of neighbours, in a multiline adjacency list."
            )
        node, before = draft.node(name), draft.edge_count
        for line, entry in itertools.islice(lines, int(degree)):
            other, _, attributes = entry.partition(" {")
            if not attributes.endswith("}"):
                raise LoadError(f"Line {line}: Expected a neighbour and its attributes. The file may be cut off.")
            draft.join(node, draft.node(other))
            if attributes != "}":
                draft.note_link(entries(attributes))
        if draft.edge_count - before < int(degree):
            raise LoadError(f"Line {line}: The file is cut off in the middle of a node's neighbours.")


def _recognises(source: Source) -> object:
    if re.match(r"([^\n{]* 0\n)*+[^\n{]* [1-9]\d*+\n[^\n{]* \{.*\}(\n|$)", source.opening):
        return True
    return "\n# GMT " in source.text[:2000] and all(line.endswith(" 0") for line in source.opening.split("\n"))


FORMAT = Format("a multiline adjacency list", (), _recognises, read)
