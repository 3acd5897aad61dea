"""MATPOWER cases: buses, and the branches that are in service. The file is parsed and never run."""

import re
from collections.abc import Iterator

from ..errors import LoadError
from ..phrases import counted, quoted
from .draft import Draft, Format, number
from .source import Source, line_at

_STATUS_COLUMN = 10
_COMMENT = re.compile(r"^[ \t]*%\{[ \t]*$.*?(?:^[ \t]*%\}[ \t]*$|\Z)|('[^'\n]*')|[%#][^\n]*", re.M | re.S)
_EDITED = re.compile(r"\b(bus|branch)[ \t]*\(([^=\n]{0,200})\)[ \t]*=(?!=)")
_TOPOLOGY = {"bus": r"\b(1|BUS_I)\b|^\s*:\s*$", "branch": r"\b(1|2|11|F_BUS|T_BUS|BR_STATUS)\b|^\s*:\s*$"}


def read(source: Source, draft: Draft) -> None:
    code = _COMMENT.sub(lambda match: match[1] or "\n" * match[0].count("\n"), source.text)
    for edit in _EDITED.finditer(code):
        if re.search(_TOPOLOGY[edit[1]], re.split(r",(?![^\[]*\])", edit[2])[-1]):
            raise LoadError(
                f"Line {line_at(code, edit.start())}: Code changes the {edit[1]} table, and code is never run. "
                "Save the finished case with savecase."
            )
    buses = [draft.declare(_bus(row[0], line)) for line, row in _table(code, "bus")]
    out_of_service = 0
    for line, row in _table(code, "branch"):
        status = number(row[_STATUS_COLUMN]) if len(row) > _STATUS_COLUMN else number(None)
        if status != status:
            raise LoadError(f"Line {line}: A branch needs its status, 0 or 1, in column 11.")
        ends = [_bus(cell, line) for cell in row[:2]]
        if unknown := [end for end in ends if end not in draft.numbers]:
            raise LoadError(f"Line {line}: Bus {unknown[0]} is not in the bus table.")
        if status:
            draft.edge(*ends)
        out_of_service += not status
    if out_of_service:
        draft.notes.append(f"Left out {counted(out_of_service, 'out-of-service line')}.")
    if re.search(r"\.dcline\s*=", code):
        draft.notes.append("DC lines were left out.")
    if listed := re.search(r"\.bus_name\s*=\s*\{((?:'[^'\n]*'|[^}'])*+)\}", code):
        names = re.findall(r"'((?:[^'\n]|'')*)'", listed[1])
        for node, name in zip(buses, names if len(names) == len(buses) else [], strict=False):
            draft.label(node, name.replace("''", "'"))


def _bus(cell: str, line: int) -> str:
    if not number(cell).is_integer():
        raise LoadError(f"Line {line}: {quoted(cell)} is not a bus number.")
    return str(int(number(cell)))


def _table(code: str, name: str) -> Iterator[tuple[int, list[str]]]:
    starts = list(re.finditer(rf"\b{name}\s*=\s*\[", code))
    if len(starts) != 1:
        raise LoadError(f"A MATPOWER case needs one {name} table, and this has {len(starts)}. It may be cut off.")
    body, closed, _ = code[starts[0].end() :].partition("]")
    first_line = line_at(code, starts[0].end())
    if not closed or "=" in body:
        raise LoadError(f"Line {first_line}: The {name} table that starts here is cut off.")
    carried = ""
    for line, text in enumerate(body.split("\n"), first_line):
        text, continued, _ = text.partition("...")
        carried += f" {text}"
        if not continued:
            yield from ((line, cells) for row in carried.split(";") if (cells := row.replace(",", " ").split()))
            carried = ""


def _recognises(source: Source) -> object:
    return re.search(r"^(\w+\.)?bus\s*=\s*\[", source.opening, re.M)


FORMAT = Format("MATPOWER", (".m",), _recognises, read)
