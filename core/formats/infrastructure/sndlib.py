"""SNDlib's native text: sections such as NODES ( … ) and LINKS ( … ), with a record on each line."""

import math
import re
from collections.abc import Iterator

from ...errors import LoadError
from ...phrases import counted, quoted
from ..drafting.draft import Draft, Format, number
from ..source import Source

_HEADER = re.compile(r"\??SNDlib native format(?:;\s*+type:\s*+(\w++))?", re.I)
_LINK_COLUMNS = ("capacity", "capacity_cost", "routing_cost", "setup_cost")  # The first two are of what is installed.


def _records(source: Source) -> Iterator[tuple[str, int, list[str]]]:
    """Each line within a section: the section's name, the line's number, and its words and brackets."""
    section, depth = "", 0
    for line, text in source.lines():
        words = re.findall(r"[()]|[^\s()]+", text.partition("#")[0])
        if not words or (not depth and _HEADER.match(text)):
            continue
        if not depth:
            if words[1:] not in (["("], ["(", ")"]):
                raise LoadError(f"Line {line}: {quoted(text)} does not start a section, as NODES ( does.")
            section = words[0].upper()
        elif words != [")"]:
            yield section, line, words
        depth += words.count("(") - words.count(")")
    if depth:
        raise LoadError(f"The SNDlib file is cut off: its section {quoted(section)} does not end.")


def read(source: Source, draft: Draft) -> None:
    header = _HEADER.match(source.opening)
    if header and header[1] and header[1].lower() != "network":
        raise LoadError(f"This SNDlib file holds a {header[1][:20]}. Open the one of the type network.")
    demands = unbuilt = 0
    for section, line, words in _records(source):
        if section == "NODES":
            _read_node(words, line, draft)
        elif section == "LINKS":
            unbuilt += not _read_link(words, line, draft)
        demands += section == "DEMANDS"
    if not draft.edge_count:
        raise LoadError("This SNDlib file has no links. If it is a matrix of demands, open its network instead.")
    draft.plane_is_geographic = True  # Some have pixels instead, which are then off the globe.
    if unbuilt:
        draft.notes.append(
            f"Kept {counted(unbuilt, 'link')} with no capacity installed. "
            "The column 'module_capacity' has the largest module that each could get."
        )
        draft.assume("links with no capacity installed are there")
    if demands:
        draft.notes.append(f"Left out {counted(demands, 'demand')} between pairs of nodes.")


def _read_node(words: list[str], line: int, draft: Draft) -> None:
    if len(words) != 1 and (len(words) != 5 or (words[1], words[4]) != ("(", ")")):
        raise LoadError(f"Line {line}: {quoted(' '.join(words))} is not a node, such as Ulm ( 9.99 48.40 ).")
    node = draft.declare(words[0])
    if len(words) > 1:
        draft.place(node, words[2], words[3])


def _read_link(words: list[str], line: int, draft: Draft) -> float:
    """Returns its installed capacity."""
    values, modules = words[5:9], words[10:-1]
    is_link = len(words) >= 11 and (words[1], words[4], words[9], words[-1]) == ("(", ")", "(", ")")
    if not is_link or len(modules) % 2 or any(math.isnan(number(word)) for word in values + modules):
        example = "L1 ( Ulm Hof ) 0 0 0 0 ( 40 3 )"
        raise LoadError(f"Line {line}: {quoted(' '.join(words))} is not a link, such as {example}.")
    draft.edge(words[2], words[3])
    draft.name_link(words[0])
    columns = dict(zip(_LINK_COLUMNS, map(number, values), strict=True))
    if modules:
        offers = zip(map(number, modules[::2]), map(number, modules[1::2]), strict=True)
        columns["module_capacity"], columns["module_cost"] = max(offers)
    draft.note_link(columns)
    return columns["capacity"]


FORMAT = Format("an SNDlib network", (), lambda source: _HEADER.match(source.opening), read)
