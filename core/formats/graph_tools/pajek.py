"""Pajek networks. Ids are the vertex numbers."""

import re
import sys

import numpy as np

from ...errors import LoadError
from ...phrases import quoted
from ..drafting.draft import Draft, Format, lowered, number
from ..drafting.link_values import WEIGHT
from ..drafting.marks import BOTH_WAYS, FORWARD
from ..source import Source

_VERTEX = re.compile(r'(\S+)\s*(?:"(.*?)"(?=\s|$)|(\S*))\s*(\S*)\s*(\S*)')
_CELL = re.compile(r'"([^"]*+)"|(\S++)')
# A project file's values for the vertices, each with a *Vertices line of its own.
_ATTACHMENTS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_EDGE_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")


def read(source: Source, draft: Draft) -> None:
    section, count, first_mode, described, line_number = "", None, 0, 0, 0
    matrix: list[str] = []
    edges_began, linked = False, 0

    def vertex(word: str) -> int:
        node = draft.numbers.get(word.lstrip("0"))
        if node is None:
            raise LoadError(f"Line {line_number}: {quoted(word)} is not a vertex number from 1 to {count or 0:,}.")
        return node

    for line_number, line in source.lines():
        words = line.split()
        if line[0] in "%#":
            continue
        if line[0] == "*":
            _add_matrix(draft, matrix, first_mode, line_number)
            _mark_section(draft, section, first_mode)
            before, (section, *words) = section, line[1:].lower().split() or [""]
            if section in _ATTACHMENTS or (section == "vertices" and before in _ATTACHMENTS):
                section = section if section in _ATTACHMENTS else "values"
                continue
            resumes = section in _EDGE_SECTIONS and before in ("values", *_ATTACHMENTS)
            if (section in ("network", "vertices") or resumes) and count is not None:
                raise LoadError(f"Line {line_number}: The file holds a second network. Save each in its own file.")
            if section == "vertices":
                if not words or not all(re.fullmatch(r"[0-9]{1,18}", word) for word in words[:1]):
                    raise LoadError(f"Line {line_number}: *Vertices needs the number of vertices.")
                count = int(words[0])
                first_mode = int(words[1]) if words[1:] and re.fullmatch(r"[0-9]{1,9}", words[1]) else 0
                draft.number_nodes(count)
            elif section not in ("network", *_EDGE_SECTIONS) and count is not None:
                raise LoadError(f"Line {line_number}: {quoted(line)} is not a Pajek section.")
            edges_began |= section in _EDGE_SECTIONS
        elif section == "vertices" and (parts := _VERTEX.match(line)):
            node = vertex(parts[1])
            draft.label(node, parts[2] or parts[3])
            draft.place(node, parts[4], parts[5], downward=True)
            described += 1
        elif section == "matrix":
            draft.limits.check_edges((linked := linked + sum(map(bool, map(number, words)))) // 2)
            matrix += map(sys.intern, words)
        elif section in _EDGE_SECTIONS:
            words = words[words[0].endswith(":") :]  # A relation's number.
            listed = section.endswith("list")
            if len(words) < 2 and not listed:
                raise LoadError(f"Line {line_number}: The edge has only one end. The file may be cut off.")
            for other in words[1 : None if listed else 2]:
                draft.join(vertex(words[0].lstrip("-")), vertex(other.lstrip("-")))
            draft.directed |= section.startswith("arcs")
            if not listed and len(words) > 2:
                _note_values(words[2:], draft)
    _add_matrix(draft, matrix, first_mode, line_number)
    _mark_section(draft, section, first_mode)
    draft.values.fill(WEIGHT, 1, draft.edge_count)
    if count is None:
        raise LoadError("A Pajek file needs a *Vertices line.")
    if not edges_began and 0 < described < count:
        raise LoadError(f"Line {line_number}: The file is cut off after {described:,} of {count:,} vertices.")


def _note_values(words: list[str], draft: Draft) -> None:
    """A weight, and then names with their values, as in: 2.5 c Blue capacity 30."""
    if not words[0].isalpha() or words[0].lower() in ("inf", "nan"):
        draft.note_value(WEIGHT, words.pop(0))
    if words:
        cells = [inside or bare for inside, bare in _CELL.findall(" ".join(words))]
        draft.values.put_record(draft.edge_count - 1, lowered(zip(cells[::2], cells[1::2], strict=False)))


def _mark_section(draft: Draft, section: str, first_mode: int) -> None:
    """Give the edges of the section that has just ended their direction."""
    is_one_way = section.startswith("arcs") or (section == "matrix" and not first_mode)
    if section in _EDGE_SECTIONS:
        draft.marks.extend_ways(draft.edge_count, FORWARD if is_one_way else BOTH_WAYS)


def _add_matrix(draft: Draft, cells: list[str], first_mode: int, line_number: int) -> None:
    if not cells:
        return
    count = len(draft.numbers)
    rows, columns = (first_mode, count - first_mode) if first_mode else (count, count)
    values = np.fromiter(map(number, cells), float, len(cells))
    if len(cells) != rows * columns or np.isnan(values).any():
        raise LoadError(f"Line {line_number}: The matrix before here needs {rows:,} × {columns:,} numbers.")
    before = draft.edge_count
    draft.add_edges(np.argwhere(values.reshape(rows, columns)) + np.array([0, first_mode]))
    if ((weights := values[values != 0]) != 1).any():
        draft.values.put_column(range(before, draft.edge_count), WEIGHT, weights)
    cells.clear()


def _recognises(source: Source) -> object:
    return re.search(r"^\*\s?vertices\s+\d", source.opening[:2000], re.I | re.M)


FORMAT = Format("Pajek", (".paj",), _recognises, read)
