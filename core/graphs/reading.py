"""What a network keeps of how its file was read: what was left out, what that assumes, and other ways to read it."""

from typing import Any, Literal, NamedTuple


class LeftOut(NamedTuple):
    """What the file says is off. People may still name it. Each link is its id and the ids of its two ends."""

    nodes: tuple[str, ...] = ()
    links: tuple[tuple[str, str, str], ...] = ()


class Assumption(NamedTuple):
    """`clause` completes "This assumes that …". One about supply says nothing about which nodes hang together."""

    clause: str
    about: Literal["structure", "supply"] = "structure"


class Alternative(NamedTuple):
    """Another way to read the same file: a button's words, and the arguments of `load` that it changes."""

    action: str
    choices: dict[str, Any]
