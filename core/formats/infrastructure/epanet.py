"""EPANET input files: junctions, reservoirs and tanks, joined by pipes, pumps and valves."""

import re

from ...errors import LoadError
from ...graphs.network import Utility
from ...phrases import counted, quoted
from ..drafting.draft import Draft, Format, number
from ..source import Source
from .epanet_demand import mean_demands
from .epanet_states import EpanetLink, State, link_states
from .inp_text import Lines, words_of

# EPANET itself matches a section by its first letters.
_NODES = {"JUNC": "junction", "RESE": "reservoir", "TANK": "tank"}
_LINKS = {"PIPE": "Pipe", "PUMP": "Pump", "VALV": "Valve"}
_HEADINGS = {"Pipe": ("length", "diameter"), "Pump": (), "Valve": ("diameter",)}  # Of the values after the ends.
_OTHERS = ("COOR", "DEMA", "PATT", "OPTI", "STAT", "CONT", "RULE", "EMIT", "LEAK")


def read(source: Source, draft: Draft) -> None:
    section, line_number = "", 0
    sections: dict[str, Lines] = {name: [] for name in (*_NODES, *_LINKS, *_OTHERS)}
    links: list[tuple[int, str, list[str]]] = []
    for line_number, line in source.lines():
        if line.startswith("["):
            section = line[1:].strip().upper()[:4]
            if section == "COND":
                raise LoadError(f"Line {line_number}: This is a SWMM model, not an EPANET network.")
            if section == "END]":
                break
        elif section in sections and (words := words_of(line)):
            sections[section].append((line_number, words))
            if section in _NODES:
                draft.note_cells(draft.declare(words[0]), {"type": _NODES[section]})
            elif section in _LINKS:
                if len(words) < 3:
                    raise LoadError(f"Line {line_number}: A link needs an id and two nodes. The file may be cut off.")
                links.append((line_number, _LINKS[section], words))
    if section != "END]":
        if not links or (section in _NODES | _LINKS and not source.text.endswith("\n")):
            raise LoadError(f"Line {line_number}: The file is cut off, or has no pipes, pumps or valves.")
        draft.notes.append("The file has no [END] line, so check that it is complete.")
    states = link_states(links, sections, draft.notes)
    for (line_number, kind, (name, first, second, *values)), link in zip(links, states, strict=True):
        if unknown := [end for end in (first, second) if end not in draft.numbers]:
            raise LoadError(f"Line {line_number}: {quoted(unknown[0])} is not a junction, reservoir or tank.")
        draft.edge(first, second)
        draft.name_link(name, kind)
        for heading, cell in (*zip(_HEADINGS[kind], values, strict=False), ("type", kind.lower())):
            draft.note_value(heading, cell)
        if link.states == {State.CLOSED}:
            draft.switch_off("closed link")
        if State.FORWARD in link.open_states:  # Also if a control can fix it open, which may never happen.
            draft.point()
        elif link.open_states == {State.BACKWARD}:
            draft.point(backward=True)
    draft.follows_direction = True
    for _, words in sections["COOR"]:
        if len(words) >= 3 and words[0] in draft.numbers:
            draft.place(draft.numbers[words[0]], words[1], words[2])
    _note_switched(states, draft)
    _note_other_outflows(sections, draft)
    draft.utility = _utility(sections, draft)


def _note_switched(links: list[EpanetLink], draft: Draft) -> None:
    switched = [link for link in links if len(link.states) > 1 and link.states & {State.CLOSED, State.BACKWARD}]
    if switched:
        at_start = sum(link.start in (State.CLOSED, State.BACKWARD) for link in switched)
        draft.notes.append(
            f"Kept {counted(len(switched), 'link')} that controls, rules or patterns open and close, such as "
            f"{quoted(switched[0].name)}. Closed at the start: {at_start:,}."
        )
        if len(switched) == 1:
            draft.assume("the link that controls switch is open")
        else:
            draft.assume(f"the {len(switched):,} links that controls switch are open")
    if stopped := [link for link in links if link.open_states == {State.BACKWARD}]:
        draft.notes.append(
            f"A flow control valve set to 0 passes water only backwards. The file has {len(stopped):,}, "
            f"such as {quoted(stopped[0].name)}."
        )


def _note_other_outflows(sections: dict[str, Lines], draft: Draft) -> None:
    for section, outflow, place in (("EMIT", "Emitters", "junction"), ("LEAK", "Leaks", "pipe")):
        if places := {name for _, (name, *values) in sections[section] if any(number(value) > 0 for value in values)}:
            draft.notes.append(
                f"{outflow} at {counted(len(places), place)} are not demand, since their flow depends on the pressure."
            )
            draft.assume(f"{outflow.lower()} need no supply", about="supply")


def _utility(sections: dict[str, Lines], draft: Draft) -> Utility:
    sources = _sources(sections, draft)
    try:
        demands, unit = mean_demands(sections)
    except LoadError as error:  # The structure is still good.
        return Utility(fault=str(error))
    return Utility(
        sources=tuple(sorted({draft.numbers[name] for name in sources})),
        demand=tuple(float(demands.get(name, 0)) for name in draft.numbers),
        unit=unit,
        source_kind="reservoirs and tanks",
        demand_kind="each junction's base demand times the mean of its pattern",
    )


def _sources(sections: dict[str, Lines], draft: Draft) -> list[str]:
    reservoirs, tanks, empty, without_room = [words[0] for _, words in sections["RESE"]], [], [], []
    for _, (name, *values) in sections["TANK"]:
        level, lowest, highest, diameter = map(number, [*values, "", "", "", "", ""][1:5])
        if len(values) <= 2 or diameter == 0:  # The engine takes these for reservoirs.
            reservoirs.append(name)
        elif level <= lowest and highest <= lowest:
            without_room.append(name)
        else:
            tanks.append(name)
            if level <= lowest:
                empty.append(name)
    if without_room:
        draft.notes.append(
            f"A tank whose lowest level is also its highest gives no water, and is no source. "
            f"The file has {len(without_room):,}, such as {quoted(without_room[0])}."
        )
    if empty:
        draft.notes.append(
            f"A tank that starts empty counts as a source, since it can fill. The file has {len(empty):,}, "
            f"such as {quoted(empty[0])}."
        )
        draft.assume(f"tanks hold water (empty at the start: {len(empty):,})", about="supply")
    elif tanks:
        draft.assume("tanks never empty", about="supply")
    return reservoirs + tanks


def _recognises(source: Source) -> object:
    return re.search(r"^\[(JUNCTIONS|RESERVOIRS|TANKS|PIPES)\]", source.opening, re.I | re.M)


FORMAT = Format("EPANET", (".inp",), _recognises, read)
