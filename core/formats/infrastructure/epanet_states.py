"""The states that each link of an EPANET model can be in, by the rules of the EPANET 2.3 engine."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum, auto

from ...errors import LoadError
from ...phrases import quoted
from ..drafting.draft import number
from .inp_text import Lines, rule_actions


class State(Enum):
    CLOSED = auto()
    FORWARD = auto()
    BACKWARD = auto()
    BOTH_WAYS = auto()


_MOST_COMPARISONS = 5_000_000  # Of links with the lines that set them. That takes a few seconds.


@dataclass
class EpanetLink:
    """`kind` is PIPE, CV, PUMP or a type of valve. `later` has what controls, rules and patterns can set."""

    name: str
    kind: str
    start: State = State.BOTH_WAYS
    later: set[State] = field(default_factory=set)

    @property
    def states(self) -> set[State]:
        return {self.start, *self.later}

    @property
    def open_states(self) -> set[State]:
        """If it never opens, the state that opening it would give."""
        usual = State.FORWARD if self.kind in ("CV", "PUMP", "PRV", "PSV") else State.BOTH_WAYS
        return self.states - {State.CLOSED} or {usual}

    def state_for(self, word: str, line: int) -> State:
        """What a status or a setting does to this kind of link."""
        if word.upper().startswith("CLOSED"):
            return State.CLOSED
        if word.upper().startswith("OPEN"):  # A valve that is fixed open is a plain pipe.
            return State.FORWARD if self.kind in ("CV", "PUMP") else State.BOTH_WAYS
        setting = 1 if word.upper() == "ACTIVE" else number(word)
        if not setting >= 0:
            raise LoadError(f"Line {line}: {quoted(word)} is not OPEN, CLOSED or a setting of 0 or more.")
        if setting == 0 and self.kind in ("PIPE", "PUMP", "PCV"):
            return State.CLOSED
        if setting == 0 and self.kind == "FCV":  # It limits only the flow from its first node.
            return State.BACKWARD
        return State.FORWARD if self.kind in ("CV", "PUMP", "PRV", "PSV") else State.BOTH_WAYS


def link_states(
    listed: list[tuple[int, str, list[str]]], sections: dict[str, Lines], notes: list[str]
) -> list[EpanetLink]:
    """`listed` has each link's line, its section's word (Pipe, Pump or Valve) and its own words."""
    links = [_as_listed(*entry) for entry in listed]
    by_name: dict[str, list[EpanetLink]] = {}
    for link in links:
        by_name.setdefault(link.name, []).append(link)
    unknown: list[tuple[int, str]] = []

    def named(name: str, line: int) -> list[EpanetLink]:
        if name not in by_name:
            unknown.append((line, name))
        return by_name.get(name, [])

    ranges = sum(len(words) > 2 for _, words in sections["STAT"])
    settings = sum(len(sections[name]) for name in ("STAT", "CONT", "RULE"))
    if ranges * len(links) + settings * max(map(len, by_name.values()), default=0) > _MOST_COMPARISONS:
        raise LoadError("The model has too many ranges in [STATUS], or too many links with the same id.")
    for line, words in sections["STAT"]:
        if len(words) < 2:
            raise LoadError(f"Line {line}: A status needs a link and a value. The file may be cut off.")
        if words[0] not in by_name and len(words) == 2 and words[1].upper().startswith("CLOSED"):
            raise LoadError(f"Line {line}: {quoted(words[0])} is closed, and is not a pipe, pump or valve.")
        for link in named(words[0], line) if len(words) == 2 else _in_range(links, words[0], words[1]):
            if link.kind != "PIPE" or words[-1][:1].isalpha():  # Here a number does nothing to a pipe.
                link.start = link.state_for(words[-1], line)
    for line, words in rule_actions(sections["RULE"]):
        if len(words) < 5:
            raise LoadError(f"Line {line}: An action needs a link and a status or setting. The file may be cut off.")
        if words[4].upper() != "ACTIVE":  # The engine accepts that, and does nothing.
            for link in named(words[1], line):
                link.later.add(link.state_for(words[4], line))
    _follow_speed_patterns(links, listed, sections["PATT"])
    for line, words in sections["CONT"]:
        if len(words) < 6:
            raise LoadError(f"Line {line}: A control needs a link, a setting and a condition. The file may be cut off.")
        if words[-1].upper() == "DISABLED":
            continue
        for link in named(words[1], line):
            if words[4].upper() == "TIME" and re.fullmatch(r"[0:.]+", words[5]):
                link.start = link.state_for(words[2], line)
            else:
                link.later.add(link.state_for(words[2], line))
    for line, name in unknown[:1]:
        notes.append(f"Passed over settings for links that are not in the file, such as {quoted(name)} (line {line}).")
    return links


def _as_listed(line: int, section: str, words: list[str]) -> EpanetLink:
    values = " ".join(words[3:]).upper().split()
    if section == "Pipe":
        link = EpanetLink(words[0], "CV" if "CV" in values else "PIPE")
        setting = next((value for value in values if value.startswith("CLOSED")), "OPEN")
    elif section == "Pump":
        link = EpanetLink(words[0], "PUMP")
        setting = _pump_value(words, "SPEE") or "OPEN"
    else:
        link = EpanetLink(words[0], values[1][:3] if len(values) > 1 else "TCV")
        is_zero = link.kind != "GPV" and number(values[2] if len(values) > 2 else 0) == 0
        setting = "0" if is_zero else "ACTIVE"
    link.start = link.state_for(setting, line)
    return link


def _pump_value(words: list[str], keyword: str) -> str | None:
    pairs = zip(words[3::2], words[4::2], strict=False)
    return {key.upper()[:4]: value for key, value in pairs}.get(keyword)


def _follow_speed_patterns(links: list[EpanetLink], listed: list[tuple[int, str, list[str]]], patterns: Lines) -> None:
    """A pattern sets its pump's speed at every step, whatever its status or a rule says. Controls come after it."""
    states: dict[str, set[State]] = {}
    for _, (name, *speeds) in patterns:
        states.setdefault(name, set()).update(State.CLOSED if number(speed) == 0 else State.FORWARD for speed in speeds)
    for link, (_, _, words) in zip(links, listed, strict=True):
        if link.kind == "PUMP" and (own := states.get(_pump_value(words, "PATT") or "")):
            link.start = State.FORWARD if State.FORWARD in own else State.CLOSED
            link.later = set(own)


def _in_range(links: list[EpanetLink], first: str, last: str) -> Iterable[EpanetLink]:
    """By the numbers that the ids start with if both limits have one, and otherwise by the ids as text."""
    links = [link for link in links if link.kind != "CV"]
    low, high = _leading_number(first), _leading_number(last)
    if low and high:
        return (link for link in links if low <= _leading_number(link.name) <= high)
    return (link for link in links if first <= link.name <= last)


def _leading_number(name: str) -> int:
    digits = re.match(r"[0-9]{1,18}", name)
    return int(digits[0]) if digits else 0
