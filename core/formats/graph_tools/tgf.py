"""The Trivial Graph Format of yEd: lines of "id label", a line with # alone, and lines of "id id label"."""

import re

from ...errors import LoadError
from ...phrases import quoted
from ..drafting.draft import Draft, Format
from ..source import Source, split_lines

_DIVIDER = re.compile(r"^[ \t]*+#[ \t]*+$", re.M)


def read(source: Source, draft: Draft) -> None:
    in_edges, draft.may_be_directed = False, True
    for line, (first, *rest) in source.words():
        if first == "#" and not rest:
            in_edges = True
        elif not in_edges:
            draft.label(draft.declare(first), " ".join(rest))
        elif not rest:
            raise LoadError(f"Line {line}: The edge has only one end. The file may be cut off.")
        elif unknown := [end for end in (first, rest[0]) if end not in draft.numbers]:
            raise LoadError(f"Line {line}: {quoted(unknown[0])} is not among the nodes above the # of this TGF file.")
        else:
            draft.edge(first, rest[0])
    if not in_edges:
        raise LoadError("A TGF file has a line with # alone between its nodes and its edges. It may be cut off.")


def _recognises(source: Source) -> bool:
    """A # alone is also an empty comment, so the lines below it must use the ids of those above."""
    text = source.text
    if "#" not in text or text.lstrip().startswith("#") or not (divider := _DIVIDER.search(text)):
        return False
    ids = [words[0] for line in split_lines(text[: divider.start()]) if (words := line.split(None, 1))]
    known = set(ids)
    ends = [word for line in text[divider.end() :][:20_000].split("\n") for word in line.split()[:2]]
    if not ends:
        return ids == [str(number) for number in range(1, len(ids) + 1)]
    return len(known) == len(ids) and sum(end in known for end in ends) > 0.9 * len(ends)


FORMAT = Format("TGF", (".tgf",), _recognises, read)
