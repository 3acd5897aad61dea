"""MATPOWER cases: buses, branches, switches and DC lines. The file is parsed and never run."""

import math
import re
from typing import NamedTuple

from ...errors import LoadError
from ...graphs.network import Utility
from ...phrases import counted, quoted
from ..drafting.draft import Draft, Format, number
from ..source import Source
from .matpower_code import demand_scale, fields, rating_edit, refuse_edits, table, without_comments


class _LinkTable(NamedTuple):
    field: str
    kind: str
    flag_columns: tuple[int, ...]  # A link is in service if none of these is 0.
    when_off: str


_LINK_TABLES = (
    _LinkTable("branch", "Branch", (10,), "out-of-service line"),
    _LinkTable("switch", "Switch", (4, 6), "open switch"),  # PowerModels' table, with a state and a status.
    _LinkTable("dcline", "DC line", (2,), "out-of-service DC line"),
)
_TYPE_COLUMN, _DEMAND_COLUMN = 1, 2
_RUNNING_COLUMN, _PMAX_COLUMN, _PMIN_COLUMN = 7, 8, 9
_RATING_COLUMN, _RATING = 5, "rate_a"  # Of a branch, and of a switch.
_DC_RANGE_COLUMNS, _DC_LOSS_COLUMNS = (9, 10), (15, 16)  # PMIN and PMAX, and the fixed and the proportional loss.
_REFERENCE, _ISOLATED = 3, 4
_INFINITE = ("inf", "+inf")
# Tables that extensions add: their names, what a note calls them, and what leaving them out assumes.
_EXTENSIONS = (
    (r"(bus|conv|branch)dc|dc(bus|conv|branch)|vsc", "the DC grid", "the DC grid carries nothing"),
    (r"\w+3p|buslink|lc", "the three-phase network", "the three-phase network plays no part"),
    (r"storage", "storage, which is no source here", "storage gives and takes nothing"),
    (r"ne_\w+|\w+_ne", "candidates that are not built", "no candidate is built"),
)
# Tables that are read, or that hold only costs, limits and names.
_NOT_EXTENSIONS = re.compile(
    r"bus|gen|branch|switch|dcline|\w*cost|bus_location|areas|A|[lu]|N|fparm|H|Cw|z[0lu]|zones|req|qty|map|lims"
)


def read(source: Source, draft: Draft) -> None:
    code = without_comments(source.text)
    rows = list(table(code, "bus"))
    buses = [draft.declare(_bus(row[0], line)) for line, row in rows]
    isolated = [bus for bus, (_, row) in zip(buses, rows, strict=True) if _type(row) == _ISOLATED]
    refuse_edits(code, bool(isolated))
    for bus in isolated:
        draft.switch_off_node(bus, "isolated (type 4) bus")
    present = fields(code)
    ratings = list[float | str]()
    for links in _LINK_TABLES:
        if links.field == "branch" or links.field in present:
            ratings += _add_links(code, links, draft)
    _note_extensions(present, draft)
    if start := re.search(r"\.bus_name\s*+=\s*+\{", code):
        listed = re.compile(r"((?:'[^'\n]*+'|[^}'])*+)\}").match(code, start.end())
        names = re.findall(r"'((?:[^'\n]|'')*+)'", listed[1]) if listed else []
        for node, name in zip(buses, names if len(names) == len(buses) else [], strict=False):
            draft.label(node, name.replace("''", "'"))
    try:
        utility = _utility(code, rows, draft)
    except LoadError as error:  # The structure is still good.
        utility = Utility(fault=str(error))
    # Text in place of a rating stops only the measure that needs it.
    if line := rating_edit(code):
        ratings = [f"changed by code in line {line}"] * len(ratings)
    elif not (utility.unit or utility.fault):
        ratings = ["of no use, as code scales Pd"] * len(ratings)
    draft.values.put_column(range(len(ratings)), _RATING, ratings)
    in_use = (rating for row, rating in enumerate(ratings) if draft.choices.keep_off or row not in draft.marks.off)
    draft.utility = utility._replace(capacity_column=_RATING if any(each != math.inf for each in in_use) else "")


def _add_links(code: str, links: _LinkTable, draft: Draft) -> list[float | str]:
    """Returns their ratings."""
    in_service = place = 0
    ratings = []
    for place, (line, row) in enumerate(table(code, links.field), 1):
        flags = [number(row[column] if column < len(row) else None) for column in links.flag_columns]
        if any(map(math.isnan, flags)):
            column = links.flag_columns[-1] + 1
            raise LoadError(f"Line {line}: A {links.field} needs its status, 0 or 1, in column {column}.")
        draft.join(_known_bus(row[0], line, draft), _known_bus(row[1], line, draft))
        draft.name_link(place if links.field == "branch" else f"{links.kind} {place}", links.kind)
        ratings.append(_direct_dc_line(row, draft) if links.field == "dcline" else _rating(row[_RATING_COLUMN]))
        if all(flags):
            in_service += 1
        else:
            draft.switch_off(links.when_off)
    if links.field == "switch":
        draft.notes.append(f"Closed switches are edges: {in_service:,} of {place:,}.")
    if links.field == "dcline" and in_service:
        draft.notes.append(f"DC lines in service are links: {in_service:,} of {place:,}.")
        draft.assume("DC lines need no generator at the end that they feed", about="supply")
    return ratings


def _direct_dc_line(row: list[str], draft: Draft) -> float | str:
    """Its flow lies between PMIN and PMAX. Returns the most that arrives, which is the lesser if it runs both ways."""
    least, most = (_limit(row[column] if column < len(row) else "") for column in _DC_RANGE_COLUMNS)
    if math.isnan(least) or math.isnan(most):
        draft.assume("DC lines without PMIN and PMAX run both ways", about="supply")
        return "not given by PMIN and PMAX"
    if least >= 0 or most <= 0:
        draft.point(backward=least < 0)
        draft.follows_direction = True
        sent = -least if least < 0 else most
    else:
        sent = min(-least, most)
        if -least != most:
            draft.assume("DC lines carry only the lesser of their two limits, either way", about="supply")
    if math.isinf(sent):
        return sent
    fixed, proportional = (number(row[column]) if column < len(row) else 0 for column in _DC_LOSS_COLUMNS)
    if math.isnan(fixed + proportional):
        return "unknown, as its losses are no numbers"
    return round(max(sent - max(fixed, 0) - max(proportional, 0) * sent, 0.0), 9)


def _limit(cell: str) -> float:
    return float(cell) if cell.lower() in (*_INFINITE, "-inf") else number(cell)


def _rating(cell: str) -> float | str:
    if cell.lower() in _INFINITE or number(cell) == 0:
        return math.inf
    return cell if math.isnan(number(cell)) else number(cell)


def _note_extensions(present: list[str], draft: Draft) -> None:
    others = [name for name in present if not _NOT_EXTENSIONS.fullmatch(name)]
    for pattern, what, assumption in _EXTENSIONS:
        if names := [name for name in others if re.fullmatch(pattern, name)]:
            draft.notes.append(f"Left out {what} ({_listing(names)}).")
            others = [name for name in others if not re.fullmatch(pattern, name)]
            draft.assume(assumption, about="supply" if pattern == "storage" else "structure")
    if others:
        draft.notes.append(f"Passed over {counted(len(others), 'further table')} ({_listing(others)}).")
        draft.assume(f"nothing in {_listing(others)} switches or limits a link")


def _listing(names: list[str]) -> str:
    return ", ".join(map(quoted, names[:6])) + (", …" if len(names) > 6 else "")


def _utility(code: str, buses: list[tuple[int, list[str]]], draft: Draft) -> Utility:
    scale, unit = demand_scale(code)
    demand, references = [0.0] * len(draft.numbers), set()
    for line, row in buses:
        bus = _known_bus(row[0], line, draft)
        demand[bus] += scale * _cell(row, _DEMAND_COLUMN, line, "Pd")
        if _type(row) == _REFERENCE:
            references.add(bus)
    sources, balancing, loads, consuming = set(), set(), 0, 0
    outputs = [0.0] * len(demand)
    for line, row in table(code, "gen"):
        bus = _known_bus(row[0], line, draft)
        if _cell(row, _RUNNING_COLUMN, line, "status") <= 0:
            continue
        most = _cell(row, _PMAX_COLUMN, line, "Pmax")
        if most > 0:
            sources.add(bus)
            outputs[bus] += most
        elif most < 0:
            consuming += 1
        elif len(row) > _PMIN_COLUMN and (least := _cell(row, _PMIN_COLUMN, line, "Pmin")) < 0:
            if not unit:
                raise LoadError(
                    f"Line {line}: Code scales Pd by an unknown factor, so this load cannot be added to it."
                )
            demand[bus] -= least
            loads += 1
        elif bus in references:
            balancing.add(bus)
    for bus in sorted(balancing - sources)[:1]:
        name = list(draft.numbers)[bus]
        draft.notes.append(f"The reference bus {name} counts as a source, although its generators give no Pmax.")
    if loads:
        draft.notes.append(f"Read {counted(loads, 'generator')} with Pmin < 0 = Pmax as a load of −Pmin.")
    if consuming:
        draft.notes.append(f"Counted {counted(consuming, 'generator')} with Pmax < 0 as neither source nor load.")
    for bus in balancing - sources:
        outputs[bus] = math.inf
    for bus, needed in enumerate(demand):
        outputs[bus] += max(-needed, 0)
    demand_kind = "each bus's Pd and dispatchable loads" if loads else "each bus's Pd"
    return Utility(
        tuple(sorted(sources | balancing)),
        tuple(demand),
        unit,
        "buses with a generator in service",
        demand_kind,
        outputs=tuple(outputs),
    )


def _type(row: list[str]) -> float:
    return number(row[_TYPE_COLUMN] if len(row) > _TYPE_COLUMN else None)


def _cell(row: list[str], column: int, line: int, name: str) -> float:
    text = row[column] if column < len(row) else ""
    if name == "Pmax" and text.lower() in _INFINITE:
        return math.inf
    if math.isnan(value := number(text)):
        raise LoadError(f"Line {line}: {name} must be a number in column {column + 1}, not {quoted(text)}.")
    return value


def _known_bus(cell: str, line: int, draft: Draft) -> int:
    if (bus := _bus(cell, line)) not in draft.numbers:
        raise LoadError(f"Line {line}: Bus {bus} is not in the bus table.")
    return draft.numbers[bus]


def _bus(cell: str, line: int) -> str:
    if not number(cell).is_integer():
        raise LoadError(f"Line {line}: {quoted(cell)} is not a bus number.")
    return str(int(number(cell)))


def _recognises(source: Source) -> object:
    """Other MATLAB code is claimed too, so that it is never read as a table. Plain numbers named .m are one."""
    if source.suffix == ".m" and re.search(r"^(function\b|[\w.]++[ \t]*+=)", source.opening, re.M):
        return True
    return re.search(r"^((\w+\.)?bus\s*=\s*\[|function\s+mpc\s*=|mpc\.(version|baseMVA)\s*=)", source.opening, re.M)


FORMAT = Format("MATPOWER", (), _recognises, read)
