"""Which columns of a node table give the names and the coordinates. Every other column keeps its own heading."""

from ...phrases import quoted
from ..drafting.details import LABEL_NAMES
from .names import is_noun, words
from .table import Row, column

_COORDINATES = ("longitude", "latitude", "lon", "lng", "long", "lat", "x", "y")
_FEWEST_DISTINCT = 0.8  # Of a column's values. With fewer, it names regions or owners, and not the nodes.


def role_of(heading: str) -> str:
    """ "Station Name" gives name, and "X coord" gives x."""
    parts = words(heading)
    if 0 < len(parts) <= 2 and parts[0] != "display":
        for role in ("label", *_COORDINATES, "id", "name"):
            if role in parts:
                return role
    return "_".join(parts)


def node_headings(header: list[str], body: list[Row], key: int, notes: list[str]) -> list[str]:
    """The heading under which each column is read. It is blank for the `key`, and for row numbers in front of it."""
    headings = ["_".join(words(heading)) for heading in header]
    others = [place for place in range(len(header)) if place != key]
    for role in _COORDINATES:
        places = [place for place in others if role_of(header[place]) == role]
        if places and role not in headings:
            headings[places[0]] = role
    if (place := _name_column(header, body, key)) is not None:
        notes.append(f"The nodes' names come from the node table's column {quoted(header[place])}.")
        if headings[place] not in LABEL_NAMES:
            headings[place] = "label"
    headings[key] = ""
    taken = set[str]()
    for place in others:
        if not headings[place] and place > key:
            headings[place] = f"column_{place + 1}"
        elif headings[place] == "id" or (headings[place] and headings[place] in taken):
            headings[place] += f"_column_{place + 1}"
        taken.add(headings[place])
    return headings


def _name_column(header: list[str], body: list[Row], key: int) -> int | None:
    """A plain "name" goes first, then one like station_name, and then one whose values tell the nodes apart."""
    filled = [place for place in range(len(header)) if place != key and _may_name(header[place], body, place)]
    plain = {"_".join(words(header[place])): place for place in reversed(filled)}
    for heading in LABEL_NAMES[:-1]:  # A title may be a person's job.
        if heading in plain:
            return plain[heading]
    ranked = []
    for place in filled:
        cells, subject = column(body, place), set(words(header[place])) - {"name", "label"}
        is_of_nodes = subject <= set(words(header[key])) or all(map(is_noun, subject))
        distinct = len(set(cells)) / len(cells)
        has_names_already = role_of(header[key]) in LABEL_NAMES
        if "title" not in subject and (is_of_nodes or (distinct >= _FEWEST_DISTINCT and not has_names_already)):
            ranked.append((is_of_nodes, distinct, -place))
    return -max(ranked)[2] if ranked else plain.get("title")


def _may_name(heading: str, body: list[Row], place: int) -> bool:
    return role_of(heading) in LABEL_NAMES and bool(column(body, place))
