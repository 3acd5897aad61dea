"""LGL, which igraph writes: "# name" starts a node, and each line under it is a neighbour and perhaps a weight."""

import itertools

from ...errors import LoadError
from ...phrases import quoted
from ..asking import Remedy, Unclear
from ..drafting.draft import Draft, Format, is_whole
from ..drafting.link_values import WEIGHT
from ..source import Source
from ..tables.names import is_section
from ..tables.table import is_number

_LINES_JUDGED = 2000


def _fits(words: list[str]) -> bool:
    return len(words) == 2 if words[0] == "#" else len(words) == 1 or (len(words) == 2 and is_number(words[1]))


def read(source: Source, draft: Draft) -> None:
    node = None
    for line, words in source.words():
        if not _fits(words) or (node is None and words[0] != "#"):
            raise LoadError(f'Line {line}: {quoted(" ".join(words))} is neither "# name" nor a neighbour, as in LGL.')
        if words[0] == "#":
            node = draft.node(words[1])
        elif node is not None:
            draft.join(node, draft.node(words[0]))
            if len(words) > 1:
                draft.note_value(WEIGHT, words[1])


def _recognises(source: Source) -> bool:
    """With weights, it looks like an edge list under one-word comments."""
    if not source.text[:100].lstrip().startswith("#"):
        return False
    rows = [words for _, words in itertools.islice(source.words(), _LINES_JUDGED)]
    if rows[0][0] != "#" or not all(map(_fits, rows)):
        return False
    hubs, below = {words[1] for words in rows if words[0] == "#"}, [words for words in rows if words[0] != "#"]
    if any(map(is_section, hubs)) or any(mark in words[0] for words in below[:1] for mark in ",;|"):
        return False
    neighbours = {words[0] for words in below}
    if all(len(words) == 1 for words in below) or (len(hubs) > 1 and hubs & neighbours) or source.suffix == ".lgl":
        return True
    if all(map(is_whole, hubs)) == all(map(is_whole, neighbours)):
        raise Unclear(
            "The lines that start with # could be comments, or nodes with their neighbours and weights below them.",
            Remedy("they are nodes, as in LGL", {"format": "lgl"}),
            Remedy("they are comments", {"columns": ("#1", "#2")}),
        )
    return False


FORMAT = Format("LGL", (".lgl",), _recognises, read)
