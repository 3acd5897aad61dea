"""What a heading says about its column, and how cells are compared."""

import re
from enum import Enum, auto
from functools import lru_cache


class Role(Enum):
    ON = auto()  # Yes means in service.
    OFF = auto()
    OPEN = auto()  # Open or closed, of which either may be off.
    STATUS = auto()
    STATE = auto()  # Like a status, or else part of an address.
    COUNT = auto()
    CIRCUIT = auto()
    ONE_WAY = auto()
    TWO_WAY = auto()
    DIRECTION = auto()
    TYPE = auto()


STATES = (Role.ON, Role.OFF, Role.OPEN, Role.STATUS, Role.STATE)
_HEADINGS = {
    Role.ON: "inservice inserv active activated enabled online on available operational operating energized energised "
    "inuse inoperation working connected brstatus genstatus inbetrieb aktiv",
    Role.OFF: "outofservice outofserv oos notinservice inactive disabled deactivated offline off out outage "
    "unavailable failed broken damaged blocked removed deleted disconnected decommissioned retired abandoned disused "
    "underconstruction planned proposed normallyopen",
    Role.OPEN: "open opened closed normallyclosed",
    Role.STATUS: "status lifecycle",
    Role.STATE: "state stat",
    Role.COUNT: "parallel parallels numparallel nparallel parallellines circuits numcircuits ncircuits nocircuits "
    "noofcircuits numberofcircuits circuitcount",
    Role.CIRCUIT: "circuit ckt circuitid cktid circuitno circuitnumber",
    Role.ONE_WAY: "oneway directed unidirectional checkvalve",
    Role.TWO_WAY: "twoway undirected bidirectional bidirected",
    Role.DIRECTION: "direction dir flowdirection flowdir arrows",
    Role.TYPE: "type",
}
_ROLES = {name: role for role, names in _HEADINGS.items() for name in names.split()}
_SUBJECT = re.compile(r"(link|edge|line|branch|br|pipe|pump|valve|switch|breaker|road|cable|bus|node|load)?(is)?")
_LONGEST = 80
_SHORTEST_STEM = 4  # Fewer letters could start any word.


def squashed(text: str) -> str:
    """ "In Service" and in_service give inservice."""
    return re.sub(r"[\W_]+", "", text[:_LONGEST].casefold())


@lru_cache(maxsize=4096)
def role_of(heading: str) -> Role | None:
    name = squashed(heading)
    subject = _SUBJECT.match(name)
    bare = name[subject.end() :] if subject else name
    if role := _ROLES.get(name) or _ROLES.get(bare) or _ROLES.get(bare.removesuffix("flag")):
        return role
    if name.endswith("status"):
        return Role.STATUS if re.match("init|normal|op|service|life|current|present|asset", bare) else Role.STATE
    return Role.STATE if re.search(r"(normal|initial|operating|service)state$|inservice|outofservice", name) else None


def completed(cut: str) -> str:
    """The heading of a state or direction that starts like this, or else the same text.

    Counts are not completed: number_of_ may have been of lanes, and would make spares that are not there.
    """
    if not role_of(cut):
        for name, role in _ROLES.items():
            for length in range(_SHORTEST_STEM, len(name)):
                whole = cut + name[length:]
                if role is not Role.COUNT and squashed(cut).endswith(name[:length]) and role_of(whole):
                    return whole
    return cut


def is_firm(heading: str) -> bool:
    """Whether it is about service beyond doubt. A person can be "retired" or "online", and still has friends."""
    return bool(re.search("serv|activ|aktiv|abled|energi|operation|construction|brstatus|betrieb", squashed(heading)))


_BLANK = frozenset({"", "nan", "na", "n/a", "#n/a", "<na>", "null", "\\n"})
YES = frozenset({"1", "true", "t", "yes", "y", "x", "wahr", "ja", "vrai", "oui", "verdadero", "si", "sí"})
NO = frozenset({"0", "false", "f", "no", "n", "falsch", "nein", "faux", "non", "falso"})


def word(cell: str) -> str:
    """Equal for cells that mean the same, such as "In_Service" and "in service", or 1.0 and 1. Blank if missing."""
    text = cell.strip(" \t'\"").casefold()
    if text in _BLANK:
        return ""
    if whole := re.fullmatch(r"(-?\d++)[.,]0*+", text):
        return whole[1]
    return re.sub(r"(?<=[^\W\d])[\s_-]++(?=\w)", " ", text)
