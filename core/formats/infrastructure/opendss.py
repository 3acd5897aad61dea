"""OpenDSS scripts: buses, joined by lines, transformers, and reactors and capacitors in series."""

import math
import operator
import re

from ...errors import LoadError
from ...graphs.network import Utility
from ...phrases import counted, quoted
from ..drafting.draft import Draft, Format, is_whole, number
from ..source import Source
from .opendss_script import Element, Script

_LINKS = {
    "line": "Line",
    "transformer": "Transformer",
    "autotrans": "AutoTrans",
    "reactor": "Reactor",
    "capacitor": "Capacitor",
}
_SHUNT_UNLESS_IN_SERIES = ("reactor", "capacitor")
_LOCAL_SOURCES = ("generator", "pvsystem", "storage", "windgen", "isource")
_LOAD_DEFAULTS = {"kw": "10", "pf": "0.88", "allocationfactor": "0.5", "kwhdays": "30", "cfactor": "4"}
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_ALL_PHASES = frozenset("123")
_NEUTRAL_AND_EARTH = frozenset("40")
# A script that `Save Circuit` wrote quotes each element's name.
_SAVED = re.compile(r'^! Last saved by|^New "(Line|Transformer)\.', re.M)


def read(source: Source, draft: Draft) -> None:
    script = Script(source)
    elements = list(script.elements.values())
    buses: dict[str, int] = {}  # By name in lower case. The first spelling is the id.
    for element in elements:
        if element.kind in (*_LINKS, *_LOCAL_SOURCES, "vsource", "load"):
            for bus in element.buses.values():
                if not _key(bus):
                    raise LoadError(f"Line {element.line}: A bus has no name. The file may be cut off.")
                if _key(bus) not in buses:
                    buses[_key(bus)] = draft.node(bus.partition(".")[0])
    _add_links(script, buses, draft)
    if not draft.edge_count:
        raise LoadError("This OpenDSS script has no lines or transformers. Paste the circuit's files into one.")
    for bus, (x, y) in script.places.items():
        if bus in buses:
            draft.place(buses[bus], x, y)
    if script.coordinate_file:
        draft.notes.append(f"The coordinates in {quoted(script.coordinate_file)} were not read.")
    if "vsource.source" not in script.elements:
        draft.notes.append("The script defines no circuit, so it is only a part of a model. Other files may add links.")
        draft.assume("no other file adds or opens links")
    if _SAVED.search(source.text) and not any(element.opened for element in elements):
        draft.notes.append(
            "This looks like the output of Save Circuit, which loses what Open commands did. Add those at the end."
        )
        draft.assume("no switch was open when the circuit was saved")
    _assume_of_controls(script, draft)
    if local := sum(element.kind in _LOCAL_SOURCES and element.is_on for element in elements):
        draft.notes.append(f"Generators, solar panels and storage are no sources here. The file has {local:,}.")
        draft.assume("generators, solar panels and storage give nothing", about="supply")
    for element in elements:
        if element.kind not in (*_LINKS, "fault") and len(_ends(element)) > 1:
            draft.notes.append(f"Left out other elements between two buses, such as {quoted(_title(element))}.")
            draft.assume(f"elements such as {quoted(_title(element))} link nothing")
            break
    try:
        draft.utility = _utility(elements, buses, len(draft.numbers))
    except LoadError as error:  # The structure is still good.
        draft.utility = Utility(fault=str(error))


def _assume_of_controls(script: Script, draft: Draft) -> None:
    for control in script.elements.values():
        if control.kind == "capcontrol":
            name = control.values.get("capacitor", "").lower().removeprefix("capacitor.")
            capacitor = script.elements.get(f"capacitor.{name}")
            if capacitor and len(_ends(capacitor)) > 1:
                draft.assume("controls switch no series capacitor")


def _add_links(script: Script, buses: dict[str, int], draft: Draft) -> None:
    first_wiring: dict[frozenset[str], object] = {}  # Of the first link in service between two buses.
    banked = stars = 0
    has_partial_links = False
    for element in script.elements.values():
        if element.kind not in _LINKS:
            continue
        if len(element.buses) < 2 and element.kind not in _SHUNT_UNLESS_IN_SERIES:
            raise LoadError(f"Line {element.line}: {quoted(_title(element))} needs two buses. The file may be cut off.")
        ends, title = _ends(element), _title(element)
        if len(ends) < 2:
            continue
        is_neutral = any(_is_neutral(bus) for bus in element.buses.values())
        wiring = {(_key(bus), _phases(bus, element, script)) for bus in element.buses.values()}
        has_partial_links |= not is_neutral and any(phases != _ALL_PHASES for _, phases in wiring)
        if element.is_on and not is_neutral and first_wiring.setdefault(frozenset(ends), wiring) != wiring:
            banked += 1
            continue
        if len(ends) == 2:
            links = [(buses[ends[0]], buses[ends[1]], title)]
        else:  # A triangle would let the windings stand in for each other.
            links = [(buses[end], draft.node(title), f"{title}:{place}") for place, end in enumerate(ends, 1)]
            stars += 1
        for first, second, name in links:
            draft.join(first, second)
            draft.name_link(name)
            if not element.is_on:
                draft.switch_off("open or disabled link")
            elif is_neutral:  # It is no spare for a phase.
                draft.switch_off("neutral conductor")
    if banked:
        draft.notes.append(
            f"Merged {counted(banked, 'element')} into a link on other phases between the same buses, "
            "since one phase is no spare for another."
        )
    if stars:
        draft.notes.append(f"Added a node in the middle of {counted(stars, 'transformer')} with three or more buses.")
    if any(conductor != "0" for element in script.elements.values() for _, conductor in element.opened):
        draft.notes.append("A link with one conductor open counts as open.")
    if has_partial_links:
        draft.assume("a path on any phase will do")


def _title(element: Element) -> str:
    return f"{_LINKS.get(element.kind, element.kind.title())}.{element.name}"


def _key(bus: str) -> str:
    return bus.partition(".")[0].lower()


def _ends(element: Element) -> list[str]:
    return list(dict.fromkeys(_key(bus) for _, bus in sorted(element.buses.items())))


def _is_neutral(bus: str) -> bool:
    """Whether a terminal, such as b.4, touches no phase."""
    conductors = set(bus.split(".")[1:])
    return bool(conductors) and conductors <= _NEUTRAL_AND_EARTH


def _phases(bus: str, element: Element, script: Script) -> frozenset[str]:
    """Those that a terminal lists, or else the first so many."""
    if listed := set(bus.split(".")[1:]) - _NEUTRAL_AND_EARTH:
        return frozenset(listed)
    count = element.values.get("phases", "3")
    for kind, name in (("linecode", "nphases"), ("xfmrcode", "phases")):
        if code := script.elements.get(f"{kind}.{element.values.get(kind, '')}".lower()):
            count = code.values.get(name, count)
    return frozenset("123"[: int(count)]) if is_whole(count) else _ALL_PHASES


def _utility(elements: list[Element], buses: dict[str, int], node_count: int) -> Utility | None:
    sources, demand = set(), [0.0] * node_count
    for element in elements:
        if element.kind in ("vsource", "load") and element.is_on:
            if 1 not in element.buses:
                raise LoadError(f"Line {element.line}: {quoted(_title(element))} has no bus.")
            bus = buses[_key(element.buses[1])]
            if element.kind == "load":
                demand[bus] += _kilowatts(element)
            else:
                sources.add(bus)
    if not sources and not any(demand):
        return None
    return Utility(tuple(sorted(sources)), tuple(demand), "kW", "voltage sources", "each load's kW")


def _kilowatts(load: Element) -> float:
    """The last of the four ways to give a load's size counts."""

    def value(name: str) -> float:
        text = (_LOAD_DEFAULTS | load.values)[name]
        if not math.isfinite(result := _calculated(text)) or (name == "kwhdays" and not result):
            raise LoadError(f"Line {load.line}: The {name} of {quoted(_title(load))} cannot be {quoted(text)}.")
        return result

    way = next((name for name in reversed(load.values) if name in ("kw", "kva", "xfkva", "kwh")), "kw")
    if way == "kva":
        return value("kva") * abs(value("pf"))
    if way == "xfkva":
        return value("xfkva") * value("allocationfactor") * abs(value("pf"))
    if way == "kwh":
        return value("kwh") / (24 * value("kwhdays")) * value("cfactor")
    return value("kw")


def _calculated(text: str) -> float:
    """A number, or arithmetic in reverse Polish notation, such as "100 3 /". NaN if it is neither."""
    stack: list[float] = []
    for word in text.replace(",", " ").split():
        if word in _OPERATORS and len(stack) >= 2 and (word != "/" or stack[-1]):
            last = stack.pop()
            stack.append(_OPERATORS[word](stack.pop(), last))
        else:
            stack.append(number(word))
    return stack[0] if len(stack) == 1 else math.nan


def _recognises(source: Source) -> object:
    new = r"""new[ \t]++(object[ \t]*+=[ \t]*+)?["']?(circuit|line|linecode|transformer|load|reactor)\."""
    return re.search(rf"^({new}|(redirect|compile)[ \t][^\n]{{0,300}}\.dss\b)", source.opening, re.I | re.M)


FORMAT = Format("OpenDSS", (), _recognises, read)
