"""What the names in a header row say about their columns."""

import itertools
import re

TOTAL = re.compile(r"(grand |sub-?)?(totals?|sum|summe|gesamt):?", re.I)
# Words that make two otherwise equal names the two ends of an edge, most certain first.
_CERTAIN = [
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt"), ("src", "trg"),
    ("source", "destination"), ("source", "dest"), ("origin", "destination"), ("origin", "dest"), ("orig", "dest"),
    ("sender", "receiver"), ("sender", "recipient"), ("von", "nach"), ("quelle", "ziel"), ("origen", "destino"),
    ("source", "cible"), ("fbus", "tbus"), ("fnode", "tnode"), ("fromnode", "tonode"), ("frombus", "tobus"),
    ("fromnodeid", "tonodeid"), ("fromid", "toid"), ("sourceid", "targetid"),
]  # fmt: skip
_LIKELY = [
    ("start", "end"), ("tail", "head"), ("parent", "child"), ("ego", "alter"), ("upstream", "downstream"),
    ("hv", "lv"), ("init", "term"), ("bait", "prey"), ("source", "sink"), ("f", "t"), ("u", "v"), ("i", "j"),
    ("0", "1"), ("1", "2"), ("a", "b"), ("a", "z"), ("one", "two"), ("first", "second"), ("nodea", "nodeb"),
]  # fmt: skip
_IDENTITY = {"id", "node", "nodeid", "bus", "key", "no", "number", "vertex"}
_ATTRIBUTES = {
    "weight", "value", "length", "distance", "capacity", "cost", "time", "date", "year", "timestamp", "type", "kind",
    "relation", "interaction", "count", "score", "rating", "lat", "latitude", "lon", "long", "lng", "longitude",
    "x", "y", "kv", "km", "voltage", "unnamed", "index", "country", "color", "colour", "zone", "port",
}  # fmt: skip
_NOUNS = _IDENTITY | {
    "name", "label", "person", "friend", "user", "follower", "actor", "movie", "author", "paper", "gene", "protein",
    "station", "city", "item", "group", "member", "neighbor", "neighbour", "hero", "character", "employee", "manager",
}  # fmt: skip
_KINDS_OF_NODE = {
    "node", "vertex", "bus", "station", "substation", "stop", "site", "junction", "depot", "airport", "port", "router",
    "host", "person", "user", "full", "gene", "protein",
}  # fmt: skip
_NEIGHBOURS = {
    "neighbor",
    "neighbour",
    "adjacent",
    "adjacency",
    "adj",
    "friend",
    "connection",
    "connected",
    "link",
    "target",
}
_LINK_KINDS = {"link", "edge", "line", "pipe", "branch", "circuit", "cable", "road", "route", "segment"}
_LINK_NAMING = ("name", "label", "id", "no", "number")  # The first is preferred.
_SECTION = re.compile(
    r"\W{0,4}(nodes|vertices|edges|links|arcs|(node|vertex|edge|link|arc)[ _]?(list|table|data))\W{0,4}", re.I
)
_MOST_COLUMNS_A_SIDE = 20  # Keeps a header of two hundred sources and targets from making 10,000 pairs.


def words(name: str) -> list[str]:
    """ "FromBus_1" gives from, bus, 1."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:80]).lower())


def end_pairs(header: list[str], *, certain: bool) -> list[tuple[int, int]]:
    """The best pairs of columns whose names mark them as an edge's ends. More than one means that they are equal."""
    split = [words(name) for name in header[:200]]
    found: list[tuple[tuple[int, ...], tuple[int, int]]] = []
    for rank, markers in enumerate(_CERTAIN if certain else _LIKELY):
        sides = [
            [(place, _without(name, marker)) for place, name in enumerate(split) if marker in name][
                :_MOST_COLUMNS_A_SIDE
            ]
            for marker in markers
        ]
        for (first, rest), (second, other_rest) in itertools.product(*sides):
            if first != second and rest == other_rest and _ATTRIBUTES.isdisjoint(rest) and (rest or markers[0] != "hv"):
                plainness = 0 if not rest else 1 if _IDENTITY.issuperset(rest) else 2 if "id" in rest else 3
                found.append(((plainness, rank), (first, second)))
    best = min((score for score, _ in found), default=None)
    return [pair for score, pair in found if score == best]


def _without(name: list[str], marker: str) -> list[str]:
    return [word for word in name if word != marker]


def is_attribute(name: str) -> bool:
    """Whether the name is that of a value or row number, which cannot be an end."""
    parts = words(name)
    return not parts or parts == ["id"] or not _ATTRIBUTES.isdisjoint(parts)


def link_name_column(header: list[str], ends: tuple[int, int]) -> tuple[int, str] | None:
    """The column that names each link, and the kind of link if the heading says it, as "Pipe ID" does."""
    found = []
    for place, parts in enumerate(map(words, header[:200])):
        kinds = [word for word in parts if word in _LINK_KINDS]
        rest = [word for word in parts if word not in kinds]
        if place not in ends and parts and len(kinds) <= 1 and rest in ([], *([word] for word in _LINK_NAMING)):
            kind = "".join(kinds).title().replace("Edge", "Link")
            found.append((_LINK_NAMING.index(rest[0]) if rest else len(_LINK_NAMING), place, kind))
    return min(found)[1:] if found else None


def is_heading(name: str) -> bool:
    """Whether the name is a word that headers use and nodes are rarely called."""
    parts = words(name)
    return bool(parts) and len(name) > 1 and (_NOUNS | _ATTRIBUTES).issuperset(parts)


def is_noun(word: str) -> bool:
    """Whether nodes are commonly of this kind, so that "station" and "name" head their names."""
    return word in _KINDS_OF_NODE


def is_node_header(header: list[str]) -> bool:
    names = {" ".join(words(name)) for name in header}
    return "id" in names and not names.isdisjoint({"label", "name"})


def is_section(text: str) -> bool:
    """Whether the text is a heading such as "[Edges]", "nodes:" or "# link list"."""
    return bool(_SECTION.fullmatch(text))


def names_neighbours(heading: str) -> bool:
    """Whether a column of this name holds a node's neighbours, in a table with a row for each node."""
    return any(word.removesuffix("s") in _NEIGHBOURS for word in words(heading))


def spellings_of_ends() -> list[tuple[str, str]]:
    """The commonest headers, for finding one that was read as an edge."""
    return [(case(a), case(b)) for a, b in _CERTAIN for case in (str.lower, str.title, str.upper)]


def shape(name: str) -> str:
    """Equal for n1 and n27, and for any two single letters."""
    return "a" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)
