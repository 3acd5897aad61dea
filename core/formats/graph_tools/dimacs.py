"""DIMACS challenge files: "p KIND NODES EDGES", then "e u v" or "a u v …". PACE's files leave the letter out."""

import re

from ...errors import LoadError
from ...phrases import quoted
from ..drafting.draft import Draft, Format, is_whole
from ..drafting.link_values import WEIGHT
from ..drafting.marks import BOTH_WAYS
from ..source import Source

# Comments, and what is said of nodes and of how the problem was made.
_NOT_EDGES = frozenset("cnvdxts")
_HEADINGS = {"max": ["capacity"], "min": ["lower_bound", "capacity", "cost"]}  # By the kind of problem.
_ROLES = {"s": "source", "t": "sink"}  # In a problem of maximum flow.


def read(source: Source, draft: Draft) -> None:
    declared, line, headings = None, 0, [WEIGHT]
    for line, words in source.words(("%", "#")):
        kind = words[0].lower()
        if kind == "p":
            if declared is not None:
                raise LoadError(f"Line {line}: The file holds a second DIMACS problem. Save each in its own file.")
            declared = _start(words, line, draft)
            headings = _HEADINGS.get(words[1].lower(), headings)
        elif kind == "n" and len(words) == 3 and words[2] in _ROLES and words[1] in draft.numbers:
            draft.note_cells(draft.numbers[words[1]], {"type": _ROLES[words[2]]})
            if words[2] == "s":
                draft.notes.append(f"The file's source is node {words[1]}. To supply from it, use --source {words[1]}.")
        elif kind in _NOT_EDGES or (declared is None and kind.startswith("c")):
            continue
        elif declared is None:
            raise LoadError(
                f'Line {line}: This looks like DIMACS, but has no line "p edge NODES EDGES" before its edges. '
                "Put one, with the two counts, in place of whatever stands above them."
            )
        elif len(ends := words[kind in ("e", "a") :]) < 2 or not is_whole(ends[0]):
            raise LoadError(f"Line {line}: {quoted(' '.join(words))} is not a DIMACS edge. The file may be cut off.")
        else:
            draft.join(draft.numbered(ends[0], line), draft.numbered(ends[1], line))
            if kind != "a" and draft.directed:
                draft.run_both_ways()
            elif kind == "a" and not draft.directed:
                draft.marks.extend_ways(draft.edge_count - 1, BOTH_WAYS)
                draft.directed = True
            for heading, cell in zip(headings, ends[2:], strict=False):
                draft.note_value(heading, cell)
    if declared is None:
        raise LoadError('A DIMACS file needs a line "p edge NODES EDGES".')
    counts = f"declares {declared:,} edges and has {draft.edge_count:,}"
    # Some published files count each edge in both directions and list it once.
    if draft.edge_count < declared and (2 * draft.edge_count != declared or draft.directed):
        raise LoadError(f"Line {line}: The DIMACS file is cut off: it {counts}. If it is whole, correct its p line.")
    if draft.edge_count != declared:
        draft.notes.append(f"The file {counts}, so check that it is complete.")


def _start(words: list[str], line: int, draft: Draft) -> int:
    """Make the nodes, and return the number of edges."""
    if len(words) != 4 or words[1].lower() in ("cnf", "wcnf", "hs") or not all(map(is_whole, words[2:])):
        raise LoadError(f"Line {line}: The DIMACS problem {quoted(' '.join(words))} is not a graph.")
    draft.limits.check_edges(int(words[3]))
    draft.number_nodes(int(words[2]))
    return int(words[3])


def _recognises(source: Source) -> object:
    lines = [line for line in source.opening.split("\n") if not re.match(r"c(\s|$)", line)]
    if re.fullmatch(r"p(\s++[a-z_]++){1,3}(\s++\d++){1,3}", next(iter(lines), ""), re.I):
        return True
    tagged = sum(bool(re.fullmatch(r"e\s++\d++\s++\d++", line)) for line in lines)
    return len(lines) > tagged > max(len(lines) - 4, 2)  # A few other lines stand where the p line should.


FORMAT = Format("DIMACS", (), _recognises, read)
