"""GML. networkx's reader refuses raw UTF-8, repeated labels and repeated edges, all of which are common."""

import html
import re
from typing import Any

from ...errors import LoadError
from ...phrases import quoted
from ..drafting.details import LABEL_NAMES
from ..drafting.draft import Draft, Format
from ..limits import check_nesting
from ..source import Source, line_at

# A quote ends a string unless a backslash escapes it and more of the string follows on that line.
_TOKEN = re.compile(r'#[^\n]*|"(?:[^"\\]|\\"(?![ \t]*(?:\]|\n|\Z))|\\)*+"?|[\[\]]|[^\s\[\]"]+')
_LIST_START = "_networkx_list_start"  # networkx writes it before the item of a list of one.
_STRUCTURE = ("id", "source", "target")
_ARROWS = frozenset({"arrow", "sourcearrow", "targetarrow"})
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{2,8});")


def read(source: Source, draft: Draft) -> None:
    text = source.text
    stack: list[tuple[str, dict[str, Any]]] = [("", {})]
    key, graphs = None, 0
    written: dict[int, set[str]] = {}  # For each level, the keys that came in lower case.

    def store(value: Any, spelling: str) -> None:
        """An attribute "Source" or "ID" never replaces the key "source" or "id", and nor does a second of those."""
        name, record, exact = spelling.lower(), stack[-1][1], written.setdefault(len(stack), set())
        is_again = len(stack) == 3 and spelling in exact and name not in (*_STRUCTURE, *LABEL_NAMES)
        if is_again and isinstance(value, str):  # A key that comes again makes a list.
            earlier = record[name] if isinstance(record[name], list) else [record[name]]
            record[name] = [] if earlier == [_LIST_START] else earlier
            record[name].append(value)
        elif name not in record or (name == spelling and name not in exact.intersection(_STRUCTURE)):
            record[name] = value
        exact.add(spelling)

    def fault(cause: str) -> LoadError:
        return LoadError(f"Line {line_at(text, match.start())}: {cause}")

    for match in _TOKEN.finditer(text):
        token = match.group()
        if token[0] == "#" and (key is None or token.startswith("# ")):
            continue
        if token == "]":
            if len(stack) == 1:
                raise fault("This ] closes nothing.")
            key = None
            written.pop(len(stack), None)
            spelling, record = stack.pop()
            name = spelling.lower()
            if len(stack) == 2 and stack[1][0].lower() == "graph" and name in ("node", "edge"):
                if missing := [field for field in _needs(name, record) if not isinstance(record.get(field), str)]:
                    raise fault(f"This {name} has no {missing[0]}.")
                _add(draft, name, record, is_yed=stack[0][1].get("creator") == "yFiles")
            else:
                store(record, spelling)
                draft.directed |= name == "graph" and record.get("directed") == "1"
        elif key is None:
            if token[0] in '["':
                raise fault(f"Expected a key, found {quoted(token)}.")
            key = token
        elif token == "[":
            stack.append((key, {}))
            check_nesting(len(stack))
            graphs += key.lower() == "graph" and len(stack) == 2
            if graphs > 1:
                raise fault("The file holds a second graph. Save each in its own file.")
            key = None
        else:
            store(_value(token), key)
            key = None
    draft.unordered = not draft.directed
    if len(stack) > 1:
        raise LoadError(f"Line {line_at(text, len(text.rstrip()))}: The file is cut off inside {quoted(stack[-1][0])}.")


def _value(token: str) -> str:
    if token[0] != '"':
        return token
    return _ENTITY.sub(lambda entity: html.unescape(entity.group()), token[1:-1].replace('\\"', '"'))


def _needs(name: str, record: dict[str, Any]) -> tuple[str, ...]:
    return (
        ("source", "target") if name == "edge" else ("label",) if "label" in record and "id" not in record else ("id",)
    )


def _add(draft: Draft, name: str, record: dict[str, Any], *, is_yed: bool) -> None:
    graphics = record.pop("graphics", None)
    record.pop("labelgraphics", None)
    if name == "edge":
        draft.edge(record.pop("source"), record.pop("target"))
        if isinstance(graphics, dict) and (is_yed or not _ARROWS.isdisjoint(graphics)):
            draft.follow_arrows(_has_arrow(graphics, "source", "first"), _has_arrow(graphics, "target", "last"))
        draft.describe_link(record)
        return
    node = draft.declare(record["id" if "id" in record else "label"])
    if isinstance(graphics, dict):
        draft.place(node, graphics.get("x"), graphics.get("y"), downward=True)
    draft.describe(node, record)


def _has_arrow(graphics: dict[str, Any], end: str, place: str) -> bool:
    """yEd gives each end's arrowhead. Plain GML says where the arrows are."""
    if f"{end}arrow" in graphics:
        return bool(graphics[f"{end}arrow"] != "none")
    return graphics.get("arrow") in (place, "both")


def _recognises(source: Source) -> object:
    return re.match(r'(?:\w+\s+(?:"[^"]*"|[\w.]+)\s+){0,10}graph\s*\[', source.opening, re.I)


FORMAT = Format("GML", (".gml",), _recognises, read)
