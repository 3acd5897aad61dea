"""TNTP road networks: metadata in angle brackets, and a line for each link. A ~ starts a comment."""

import re

from ...errors import LoadError
from ...phrases import quoted
from ..drafting.draft import Draft, Format, is_whole
from ..source import Source
from ..tables.names import words as heading_words

_TAG = re.compile(r"<([^<>]++)>\s*+(\S*+)")
_HEADER = re.compile(r"[~\s]*+(init|tail|from|start)", re.I)


def read(source: Source, draft: Draft) -> None:
    declared: dict[str, int] = {}
    line, header, headings = 0, "", list[str]()
    for line, text in source.lines():
        if tag := _TAG.match(text):
            if is_whole(tag[2]):
                declared[tag[1].strip().upper()] = int(tag[2])
        elif "NUMBER OF LINKS" not in declared and not text.startswith("~"):
            break
        elif words := text.partition("~")[0].replace(";", " ").split():
            if len(words) > 1 and all(map(is_whole, words[:2])):
                draft.edge(str(int(words[0])), str(int(words[1])))
                headings = headings or _headings(header, len(words))
                draft.values.put_record(draft.edge_count - 1, dict(zip(headings, words[2:], strict=False)))
            elif draft.ends or any(map(is_whole, words)):  # Above the links, a line of words is their header.
                raise LoadError(f"Line {line}: {quoted(text)} is not a TNTP link. The file may be cut off.")
        if not headings and _HEADER.match(text):
            header = text
    if "NUMBER OF LINKS" not in declared:
        raise LoadError("This TNTP file has no <NUMBER OF LINKS>, so it holds trips or flows. Open the _net file.")
    if draft.edge_count < declared["NUMBER OF LINKS"]:
        counts = f"declares {declared['NUMBER OF LINKS']:,} links and has {draft.edge_count:,}"
        raise LoadError(f"Line {line}: The TNTP file is cut off: it {counts}. If it is whole, correct that number.")
    draft.limits.check_nodes(count := declared.get("NUMBER OF NODES", 0))
    if all(1 <= int(name) <= count for name in draft.numbers):
        for node in range(1, count + 1):
            draft.node(str(node))
    if (first := declared.get("FIRST THRU NODE", 1)) > 1:
        draft.notes.append(f"Nodes below {first:,} are zones that traffic may not pass through. Here paths may.")
        draft.assume("traffic may pass through zones")
    draft.directed = True


def _headings(header: str, width: int) -> list[str]:
    """Of the columns after the ends. Names with spaces, such as Free Flow Time, are set apart by tabs."""
    for separator in (r"\t", r"\t| {2,}", r"\s"):
        names = [name for cell in re.split(separator, header) if (name := "_".join(heading_words(cell)))]
        if len(names) == width > 2:
            return names[2:]
    return ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"]


def _recognises(source: Source) -> object:
    return re.match(r"(~.*+\n)*+<(NUMBER OF (ZONES|NODES|LINKS)|FIRST THRU NODE)>", source.opening, re.I)


FORMAT = Format("TNTP", (), _recognises, read)
