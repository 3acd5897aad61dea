"""SWMM 5 models of sewers and drains, by the input file appendix of the SWMM manual."""

import re

from ...errors import LoadError
from ...phrases import counted, quoted
from ..drafting.draft import Draft, Format, number
from ..source import Source
from .inp_text import Lines, rule_actions, words_of

# SWMM itself matches a section by its first letters, and a name in any case.
_NODES = {"JUNC": "junction", "OUTFALL": "outfall", "DIVIDER": "divider", "STORAGE": "storage"}
_LINKS = {"CONDUIT": "Conduit", "PUMP": "Pump", "ORIFICE": "Orifice", "WEIR": "Weir", "OUTLET": "Outlet"}
_OTHERS = ("OPTION", "LOSS", "CONTROL", "COORDINATE", "INLET_USAGE", "SUBCATCHMENT", "XSECT")
_GATE_COLUMN = 6  # Of orifices, weirs and outlets. An outlet that has a formula for its curve has one more before it.
_LOSS_GATE_COLUMN = 4


def read(source: Source, draft: Draft) -> None:
    sections = _sections(source)
    nodes: dict[str, int] = {}
    for section, kind in _NODES.items():
        for _, (name, *_) in sections[section]:
            if name.upper() not in nodes:
                nodes[name.upper()] = draft.declare(name)
                draft.note_cells(nodes[name.upper()], {"type": kind})
    if not any(sections[section] for section in _LINKS):
        raise LoadError("This SWMM model has no conduits, pumps, orifices, weirs or outlets. It may be cut off.")
    _add_links(sections, nodes, draft)
    for _, words in sections["COORDINATE"]:
        if len(words) >= 3 and words[0].upper() in nodes:
            draft.place(nodes[words[0].upper()], words[1], words[2])
    draft.follows_direction = True
    draft.notes.append(
        "A sewer has no sources of supply as such. Supply from nodes that you choose runs with the flow, "
        "so it shows where their water can get to."
    )
    if subcatchments := len(sections["SUBCATCHMENT"]):
        draft.notes.append(f"Left out {counted(subcatchments, 'subcatchment')}, since runoff over land is no link.")
    if inlets := len(sections["INLET_USAGE"]):
        draft.notes.append(f"Left out {counted(inlets, 'inlet')} from a street to the sewer below it.")
        draft.assume("street inlets link nothing")


def _sections(source: Source) -> dict[str, Lines]:
    sections: dict[str, Lines] = {name: [] for name in (*_NODES, *_LINKS, *_OTHERS)}
    section = None
    for line_number, line in source.lines():
        if line.startswith("["):
            section = next((name for name in sections if line[1:].upper().startswith(name)), None)
        elif section and (words := words_of(line)):
            sections[section].append((line_number, words))
    return sections


def _add_links(sections: dict[str, Lines], nodes: dict[str, int], draft: Draft) -> None:
    options = {words[0].upper(): words[-1].upper() for _, words in sections["OPTION"]}
    is_downstream_only = options.get("FLOW_ROUTING", "").startswith(
        ("STEADY", "KINWAVE", "XKINWAVE", "NF", "KW", "EKW")
    )
    if is_downstream_only:
        draft.notes.append("The model's flow routing knows no reverse flow, so every link runs one way.")
    gated = {words[0].upper() for _, words in sections["LOSS"] if _says_yes(words, _LOSS_GATE_COLUMN)}
    gated_outfalls = {words[0].upper() for _, words in sections["OUTFALL"] if _outfall_has_gate(words)}
    # A dummy conduit passes on what reaches its first node, and nothing comes back.
    gated |= {words[0].upper() for _, words in sections["XSECT"] if "".join(words[1:2]).upper() == "DUMMY"}
    opened, closed = _controlled(sections["CONTROL"])
    switched = 0
    for section, kind in _LINKS.items():
        for line, words in sections[section]:
            if len(words) < 4:
                raise LoadError(f"Line {line}: A link needs a name, two nodes and its data. The file may be cut off.")
            name, first, second = (word.upper() for word in words[:3])
            if unknown := [end for end in words[1:3] if end.upper() not in nodes]:
                raise LoadError(
                    f"Line {line}: {quoted(unknown[0])} is not a junction, outfall, divider or storage unit."
                )
            draft.join(nodes[first], nodes[second])
            draft.name_link(words[0], kind)
            draft.note_value("type", kind.lower())
            if kind == "Conduit":
                draft.note_value("length", words[3])
            has_gate = name in gated or second in gated_outfalls or _has_own_gate(kind, words)
            if is_downstream_only or has_gate or kind == "Pump":
                draft.point()
            elif first in gated_outfalls:
                draft.point(backward=True)
            is_off = kind == "Pump" and _never_starts(words)
            if first in gated_outfalls and (has_gate or kind == "Pump"):  # The two gates face each other.
                draft.switch_off("blocked link")
            elif is_off and name not in opened:
                draft.switch_off("idle pump")
            elif is_off or name in closed:
                switched += 1
    if switched:
        draft.notes.append(f"Kept {counted(switched, 'link')} that control rules open or close.")
        draft.assume("links that control rules switch are open")


def _controlled(rules: Lines) -> tuple[set[str], set[str]]:
    """The links that some rule can open, and those that one can close. A curve or a series can do both."""
    opened, closed = set(), set()
    for _, words in rule_actions(rules):
        if len(words) >= 5:  # Such as PUMP P1 STATUS = ON.
            name, value = words[1].upper(), words[4].upper()
            if value not in ("OFF", "CLOSED") and number(value) != 0:
                opened.add(name)
            if value not in ("ON", "OPEN") and not number(value) > 0:
                closed.add(name)
    return opened, closed


def _never_starts(pump: list[str]) -> bool:
    """It is off, and has no depth at which it starts."""
    status, startup_depth = [*pump, "", ""][4:6]
    return status.upper() == "OFF" and not number(startup_depth) > 0


def _has_own_gate(kind: str, words: list[str]) -> bool:
    if kind == "Outlet" and len(words) > 4 and words[4].upper().startswith("FUNCTIONAL"):
        return _says_yes(words, _GATE_COLUMN + 1)
    return kind in ("Orifice", "Weir", "Outlet") and _says_yes(words, _GATE_COLUMN)


def _outfall_has_gate(words: list[str]) -> bool:
    has_no_stage = len(words) > 2 and words[2].upper() in ("FREE", "NORMAL")
    return _says_yes(words, 3 if has_no_stage else 4)


def _says_yes(words: list[str], column: int) -> bool:
    return len(words) > column and words[column].upper() == "YES"


def _recognises(source: Source) -> object:
    if re.search(r"^\[(PIPES|RESERVOIRS|TANKS)\]", source.opening, re.I | re.M):
        return False
    sign = r"^\[(CONDUITS|OUTFALLS|SUBCATCHMENTS|XSECTIONS)\]|^FLOW_(UNITS|ROUTING)[ \t]++[A-Z]++$"
    return re.search(sign, source.opening, re.I | re.M)


FORMAT = Format("SWMM", (), _recognises, read)
