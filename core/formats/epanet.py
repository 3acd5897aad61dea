"""EPANET input files: junctions, reservoirs and tanks, joined by pipes, pumps and valves."""

import re

from ..errors import LoadError
from ..phrases import counted, quoted
from .draft import Draft, Format
from .source import Source

# EPANET itself matches a section by its first letters.
_NODES, _LINKS = ("JUNC", "RESE", "TANK"), ("PIPE", "PUMP", "VALV")


def read(source: Source, draft: Draft) -> None:
    section, line_number = "", 0
    links: list[tuple[int, list[str]]] = []
    places: list[list[str]] = []
    closed = 0
    for line_number, line in source.lines():
        words = [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', line.partition(";")[0])]
        if line.startswith("["):
            section = line[1:].strip().upper()[:4]
            if section == "COND":
                raise LoadError(f"Line {line_number}: This is a SWMM model, not an EPANET network.")
            if section == "END]":
                break
        elif words and section in _NODES:
            draft.declare(words[0])
        elif words and section in _LINKS:
            if len(words) < 3:
                raise LoadError(f"Line {line_number}: A link needs an id and two nodes. The file may be cut off.")
            links.append((line_number, words[1:3]))
            closed += section == "PIPE" and words[-1].upper() == "CLOSED"
        elif len(words) >= 3 and section == "COOR":
            places.append(words)
    if section != "END]":
        if not links or (section in _NODES + _LINKS and not source.text.endswith("\n")):
            raise LoadError(f"Line {line_number}: The file is cut off, or has no pipes, pumps or valves.")
        draft.notes.append("The file has no [END] line, so check that it is complete.")
    for line_number, ends in links:
        if unknown := [end for end in ends if end not in draft.numbers]:
            raise LoadError(f"Line {line_number}: {quoted(unknown[0])} is not a junction, reservoir or tank.")
        draft.edge(*ends)
    for name, x, y, *_ in places:
        if name in draft.numbers:
            draft.place(draft.numbers[name], x, y)
    if closed:
        draft.notes.append(f"Kept {counted(closed, 'closed pipe')}.")


def _recognises(source: Source) -> object:
    return re.search(r"^\[(JUNCTIONS|RESERVOIRS|TANKS|PIPES)\]", source.opening, re.I | re.M)


FORMAT = Format("EPANET", (".inp",), _recognises, read)
