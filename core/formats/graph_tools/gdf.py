"""GDF, from GUESS and Gephi: a table of nodes under "nodedef>" and one of edges under "edgedef>"."""

import re

from ...errors import LoadError
from ..drafting.draft import Draft, Format
from ..source import Source

# A cell in either kind of quotes may hold commas. An apostrophe ends a cell only before a comma or the line's end.
_CELL = re.compile(r"""(?:^|,)[ \t]*+(?:(["'])((?:(?!,[ \t]*+\1(?![ \t]*+(?:,|$))).)*?)\1[ \t]*+(?=,|$)|([^,]*+))""")
_SECTION = re.compile(r"(node|edge)def[ \t]*+>", re.I)
_ENDS = ("node1", "node2")


def read(source: Source, draft: Draft) -> None:
    section, names, line = "", list[str](), 0
    for line, text in source.lines():
        if start := _SECTION.match(text):
            section = start[1].lower()
            names = [(cell.lower().split() or [""])[0].strip("'\"") for cell in _cells(text[start.end() :])]
            ends = [names.index(name) for name in _ENDS if name in names]
            defaults = _defaults(names, _cells(text[start.end() :]))
            draft.may_be_directed = section == "edge" and "directed" not in names
        elif section == "node" and not text.startswith("# "):
            cells = _cells(text)
            draft.describe(draft.declare(cells[0]), dict(zip(names[1:], cells[1:], strict=False)))
            draft.note_cells(draft.numbers[cells[0]], _unfilled(defaults, names, cells))
        elif section == "edge" and not text.startswith("# "):
            cells = _cells(text)
            pair = [cells[place] for place in (ends if len(ends) == 2 else (0, 1)) if place < len(cells)]
            if len(pair) < 2 or not all(pair):
                raise LoadError(f"Line {line}: The edge has only one end. The file may be cut off.")
            draft.edge(*pair)
            attributes = {name: cell for name, cell in zip(names, cells, strict=False) if name not in _ENDS}
            draft.describe_link(attributes)
            draft.note_link(_unfilled(defaults, names, cells))
            draft.has_arcs |= attributes.get("directed", "").lower() == "true"
    if section != "edge":
        raise LoadError(f'Line {line}: The GDF file has no "edgedef>" section. It may be cut off.')


def _defaults(names: list[str], definitions: list[str]) -> dict[str, str]:
    """As in "active BOOLEAN default true"."""
    found = (re.search(r"\sdefault\s++(.+)", definition, re.I) for definition in definitions)
    return {name: default[1].strip("'\"") for name, default in zip(names, found, strict=True) if default}


def _unfilled(defaults: dict[str, str], names: list[str], cells: list[str]) -> dict[str, str]:
    return {name: value for name, value in defaults.items() if not any(cells[names.index(name) :][:1])}


def _cells(text: str) -> list[str]:
    return [
        (inside.replace(quote * 2, quote) if quote else bare).strip() for quote, inside, bare in _CELL.findall(text)
    ]


FORMAT = Format("GDF", (".gdf",), lambda source: _SECTION.match(source.opening), read)
