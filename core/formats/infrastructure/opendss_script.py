"""The circuit elements that an OpenDSS script leaves behind. Its commands are followed, and no other file is opened."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...errors import LoadError
from ...phrases import quoted
from ..drafting.draft import is_whole
from ..source import Source

_SWITCHING = "monitoredobj monitoredterm switchedobj switchedterm"
_WINDINGS = "phases windings wdg bus conn kv kva tap %r"
# Each class's first properties in OpenDSS's order, which settles values without a name and shortened names.
_PROPERTIES = {
    kind: names.split()
    for kind, names in {
        "line": "bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix cmatrix switch",
        "transformer": f"{_WINDINGS} rneut xneut buses conns kvs kvas taps",
        "autotrans": f"{_WINDINGS} rdcohms core buses conns kvs kvas taps",
        "reactor": "bus1 bus2 phases kvar kv conn",
        "capacitor": "bus1 bus2 phases kvar kv conn cmatrix cuf r xl harm numsteps states",
        "vsource": "bus1 basekv pu angle frequency phases",
        "load": "phases bus1 kv kw pf model yearly daily duty growth conn kvar rneut xneut status class vminpu "
        "vmaxpu vminnorm vminemerg xfkva allocationfactor kva %mean %stddev cvrwatts cvrvars kwh kwhdays cfactor",
        "generator": "phases bus1 kv kw",
        "capcontrol": "element terminal capacitor",
        "swtcontrol": "switchedobj switchedterm action lock delay normal state",
        "fuse": _SWITCHING,
        "recloser": _SWITCHING,
        "relay": _SWITCHING,
    }.items()
}
_KEPT = {"enabled", "nphases", "xfmrcode"}.union(*_PROPERTIES.values())
_SWITCHES = ("swtcontrol", "fuse", "recloser", "relay")
# In OpenDSS's order too, with those that a shortened command would match first.
_COMMANDS = (
    "new", "edit", "more", "m", "~", "select", "save", "show", "solve", "enable", "disable", "plot", "reset", "compile",
    "set", "dump", "open", "close", "redirect", "clear", "buscoords", "reduce", "setbusxy", "latlongcoords",
    "batchedit", "var", "remove", "clearall",
)  # fmt: skip
_VALUE = r""""[^"]*+"?|'[^']*+'?|\([^)]*+\)?|\[[^\]]*+\]?|\{[^}]*+\}?|(?:[^\s,=!/]|/(?!/))++"""
_PARAMETER = re.compile(rf"(!|//)|({_VALUE})(?:\s*+(=)\s*+({_VALUE})?)?")
_MOST_BATCH_EDITS = 2_000_000  # Elements looked at and values set by all BatchEdit commands. That takes a few seconds.
_WAY_OUT = "Make the change in each element's own line, such as with enabled=no, and delete this one."
Parameters = list[tuple[str, str]]  # A name in lower case, which may be blank, and a value.


@dataclass
class Element:
    """`values` are in the order in which they were last set. `buses` are by terminal, from 1."""

    kind: str
    name: str
    line: int
    values: dict[str, str] = field(default_factory=dict)
    buses: dict[int, str] = field(default_factory=dict)
    opened: set[tuple[str, str]] = field(default_factory=set)  # Terminals and conductors, where "0" is every one.

    @property
    def is_on(self) -> bool:
        steps = re.findall(r"\d+", self.values.get("states", ""))  # Of a capacitor, with 0 for each that is off.
        if steps and not any(step.strip("0") for step in steps):
            return False
        return self.values.get("enabled", "yes")[:1].lower() in ("y", "t") and not self.opened


class Script:
    def __init__(self, source: Source) -> None:
        self.elements: dict[str, Element] = {}
        self.places: dict[str, tuple[str, str]] = {}
        self.coordinate_file = ""
        self._limits = source.limits
        self._active: Element | None = None
        self._variables: dict[str, str] = {}
        self._line = self._batch_edits = 0
        for line, text in _without_block_comments(source):
            self._line = line
            if parameters := self._parameters(text):
                self._follow(parameters)

    def _parameters(self, text: str) -> Parameters:
        parameters = []
        for match in _PARAMETER.finditer(re.sub(r"^~", "~ ", text)):
            if match[1]:
                break
            name, value = (match[2].lower(), match[4] or "") if match[3] else ("", match[2])
            if value[:1] in ('"', "'", "(", "[", "{"):
                value = value[1:].rstrip("\"')]}").strip()
            variable, dot, rest = value.partition(".")
            parameters.append((name, self._variables.get(variable.lower(), variable) + dot + rest))
        return parameters

    def _follow(self, parameters: Parameters) -> None:
        (name, word), *rest = parameters
        if name:  # Such as Line.a.enabled=no, or a further property of the latest element.
            target, _, own = name.rpartition(".")
            self._edit(self._find(target) if target else self._active, [(own, word), *rest])
            return
        command = next((known for known in _COMMANDS if word and known.startswith(word.lower())), "")
        target = rest[0][1] if rest else ""
        if command == "new":
            self._edit(self._new(target), rest[1:])
        elif command in ("edit", "select"):
            self._edit(self._find(target), rest[1:] if command == "edit" else [])
        elif command in ("more", "m", "~"):
            self._edit(self._active, rest)
        elif command in ("enable", "disable"):
            kind, _, own = target.lower().partition(".")
            for element in self._matching(kind, ".*") if own == "*" else [self._find(target)]:
                self._edit(element, [("enabled", "yes" if command == "enable" else "no")])
        elif command in ("open", "close"):
            terminal, conductor = [*(value for _, value in rest[1:3]), "", ""][:2]
            _switch(self._find(target), terminal or "1", conductor or "0", is_open=command == "open")
        elif command == "batchedit":
            self._batch_edit(target, rest[1:])
        elif command in ("clear", "clearall"):
            self.elements, self.places, self._active = {}, {}, None
        elif command == "var":
            self._variables.update(pair for pair in rest if pair[0].startswith("@"))
        elif command == "setbusxy" and len(rest) >= 3:
            given = {name or usual: value for (name, value), usual in zip(rest, ("bus", "x", "y"), strict=False)}
            self.places[given.get("bus", "").lower()] = given.get("x", ""), given.get("y", "")
        elif command in ("buscoords", "latlongcoords"):
            self.coordinate_file = target
        elif command in ("redirect", "compile"):
            raise self._error(
                f"This OpenDSS script goes on in {quoted(target)}, and only one file is read. Paste that file's text "
                "in place of this line, or delete the line if the file holds only line codes, curves or shapes."
            )
        elif command in ("reduce", "remove"):
            raise self._error(f"The OpenDSS command {command.title()} changes the circuit, and is not run. {_WAY_OUT}")

    def _new(self, target: str) -> Element:
        kind, _, name = target.partition(".")
        if not name:
            raise self._error(f"New needs a class and a name, as in Line.a, and has {quoted(target)}.")
        if kind.lower() == "circuit":
            self.elements = {"vsource.source": Element("vsource", "source", self._line, buses={1: "sourcebus"})}
            return self.elements["vsource.source"]
        self._limits.check_edges(len(self.elements))
        return self.elements.setdefault(target.lower(), Element(kind.lower(), name, self._line))

    def _find(self, target: str) -> Element:
        key = target.lower()
        if "." not in key and self._active:
            key = f"{self._active.kind}.{key}"
        kind, _, name = key.partition(".")
        if kind == "circuit":
            key = "vsource.source"
        if key in self.elements:
            return self.elements[key]
        if kind in _PROPERTIES:
            raise self._error(f"{quoted(target)} is not defined in this OpenDSS script. Paste its definition above.")
        return Element(kind, name, self._line)  # One of OpenDSS's own, such as LoadShape.default.

    def _matching(self, kind: str, pattern: str) -> list[Element]:
        """Only plain patterns are followed, since a file's own expression could take for ever to match."""
        plain = re.fullmatch(r"(\^|\.\*)?([\w-]*+)(\$|\.\*)?", pattern)
        self._batch_edits += len(self.elements)
        if not plain or self._batch_edits > _MOST_BATCH_EDITS:
            raise self._error(f"The OpenDSS edit of {quoted(f'{kind}.{pattern}')} is not followed. {_WAY_OUT}")
        wanted = re.compile(pattern.replace(".*", ""), re.I)
        return [element for element in self.elements.values() if element.kind == kind and wanted.search(element.name)]

    def _batch_edit(self, target: str, parameters: Parameters) -> None:
        kind, _, pattern = target.partition(".")
        if kind.lower() in _PROPERTIES:
            for element in self._matching(kind.lower(), pattern):
                self._batch_edits += len(parameters)
                if self._batch_edits > _MOST_BATCH_EDITS:
                    raise self._error(f"This OpenDSS script has too many batch edits. {_WAY_OUT}")
                self._edit(element, parameters)

    def _edit(self, element: Element | None, parameters: Parameters) -> None:
        self._active = element
        if element is None:
            return
        order, place = _PROPERTIES.get(element.kind, []), -1
        for given, value in parameters:
            if given:
                known = [*order, "enabled", "like"]
                name = given if given in known else next((each for each in known if each.startswith(given)), given)
                place = order.index(name) if name in order else len(order)
            else:
                place += 1
                name = order[place] if place < len(order) else ""
            self._set(element, name, value)
        if element.kind in _SWITCHES:
            self._operate(element)

    def _set(self, element: Element, name: str, value: str) -> None:
        if name == "like" and element.kind in _PROPERTIES:  # Neither the buses nor being disabled carry over.
            model = self._find(f"{element.kind}.{value}")
            element.values |= {key: each for key, each in model.values.items() if key not in ("enabled", "wdg")}
        elif name in ("bus1", "bus2"):
            element.buses[int(name[-1])] = value
        elif name == "buses":
            element.buses |= enumerate(re.findall(r"[^\s,\"']+", value), 1)
            element.values["wdg"] = str(max(element.buses, default=1))
        elif name == "bus":
            if not is_whole(winding := element.values.get("wdg", "1")):
                raise self._error(f"{quoted(winding)} is not the number of a winding.")
            element.buses[int(winding)] = value
        elif name in _KEPT:
            element.values.pop(name, None)
            element.values[name] = value

    def _operate(self, control: Element) -> None:
        """A switch, fuse, recloser or relay can say that the element which it switches is open."""
        values = control.values
        target = values.get("switchedobj") or values.get("monitoredobj")
        if not target:
            return
        terminal = values.get("switchedterm") or values.get("monitoredterm") or "1"
        normal = values.pop("normal", "")
        states = [values.pop(name) for name in list(values) if name in ("state", "action")]
        if states:
            _switch(self._find(target), terminal, "0", is_open=_says_open(states[-1]))
        elif _says_open(normal):
            _switch(self._find(target), terminal, "0", is_open=True)

    def _error(self, cause: str) -> LoadError:
        return LoadError(f"Line {self._line}: {cause}")


def _says_open(state: str) -> bool:
    """Open or trip, for any phase."""
    return any(word[0] in "ot" for word in re.findall(r"[a-z]+", state.lower()))


def _switch(element: Element, terminal: str, conductor: str, *, is_open: bool) -> None:
    if is_open:
        element.opened.add((terminal, conductor))
    else:
        element.opened = {each for each in element.opened if each[0] != terminal or conductor not in ("0", each[1])}


def _without_block_comments(source: Source) -> Iterator[tuple[int, str]]:
    """OpenDSS drops whole lines, from one that starts with /* to one that holds */."""
    in_comment = False
    for line, text in source.lines():
        in_comment = in_comment or text.startswith("/*")
        if not in_comment:
            yield line, text
        in_comment = in_comment and "*/" not in text
