"""OpenStreetMap's tags, whose values can say that a way is not there, is barred, or runs one way."""

import re
from collections.abc import Mapping
from typing import Any

from ....graphs.reading import Alternative
from ....phrases import counted, quoted
from ...source import Choices
from ..account import Account
from ..marks import FORWARD, UNSTATED, Marks
from .headings import Role, role_of, squashed, word
from .states import OFF_WORDS

Columns = Mapping[str, Mapping[int, str]]

_WAYS = ("highway", "railway")
_FORMER_OR_FUTURE = re.compile(
    r"(construction|proposed|planned|disused|abandoned|razed|demolished|removed|was)(highway|railway)"
)
_UNBUILT = OFF_WORDS | {"razed", "demolished", "closed"}
_ACCESS = ("access", "vehicle", "motorvehicle")
_BARRED = _UNBUILT | {"no", "private"}
_ONE_WAY = {"junction": "roundabout", "highway": "motorway"}
HOLDERS = ("tags", "other_tags", "all_tags")
_TAG = re.compile(r'"([^"]*+)"\s*+(?:=>|:)\s*+"((?:[^"\\]|\\.)*+)"')


def with_nested_tags(attributes: Mapping[str, Any]) -> Mapping[str, Any]:
    """Exports put tags in a record, in JSON text or in PostgreSQL's "key"=>"value". A column of its own goes first."""
    for holder in HOLDERS:
        if holder in attributes and (tags := tags_in(attributes[holder])) is not None:
            own = {key: value for key, value in attributes.items() if key != holder and _is_given(value)}
            attributes = {str(key).strip().lower(): value for key, value in tags.items()} | own
    return attributes


def _is_given(value: Any) -> bool:
    return value is not None and (not isinstance(value, str) or bool(value))


def tags_in(value: Any) -> Mapping[Any, Any] | None:
    if isinstance(value, Mapping):
        return value
    if not isinstance(value, str):
        return None
    pairs = _TAG.findall(value) if value.startswith(('"', '{"')) else []
    return {key: text.replace('\\"', '"') for key, text in pairs} or None


def is_tag(heading: str) -> bool:
    key = squashed(heading)
    return key in (*_WAYS, *_ACCESS, *_ONE_WAY) or bool(_FORMER_OR_FUTURE.fullmatch(key))


def _words(cells: Mapping[int, str]) -> dict[int, str]:
    """Without the blanks. Of a way that was merged from several, the part that restricts it counts."""
    words = {}
    for cell in set(cells.values()):
        parts = [word(part) for part in re.split(r"[;,]", cell.strip("[]"))]
        words[cell] = next((part for part in parts if part in _BARRED), parts[0])
    return {row: words[cell] for row, cell in cells.items() if words[cell]}


def mark_unbuilt(columns: Columns, marks: Marks, account: Account) -> None:
    """A cycleway on an abandoned railway is still there."""
    unbuilt: dict[int, str] = {}
    built: set[int] = set()
    for heading, cells in columns.items():
        if squashed(heading) in _WAYS:
            words = _words(cells)
            unbuilt |= {row: f"{heading}={value}" for row, value in words.items() if value in _UNBUILT}
            built |= {row for row, value in words.items() if value not in _UNBUILT}
        elif _FORMER_OR_FUTURE.fullmatch(squashed(heading)):
            unbuilt |= {row: heading for row, value in _words(cells).items() if value != "no"}
    off = {row: tag for row, tag in unbuilt.items() if row not in built}
    marks.off.update(dict.fromkeys(off, "out-of-service link"))
    if off:
        account.notes.append(f"A tag of {' or '.join(map(quoted, sorted(set(off.values()))))} means off.")


def note_barred(columns: Columns, marks: Marks, account: Account, choices: Choices) -> None:
    """Such a way may be open to buses, walkers or its owner, so only a person can say that it is off."""
    chosen = {(squashed(key), word(value)) for key, _, value in (rule.partition("=") for rule in choices.off)}
    barred: set[int] = set()
    rules: set[str] = set()
    for heading, cells in columns.items():
        if (key := squashed(heading)) in _ACCESS:
            for row, value in _words(cells).items():
                if value in _BARRED and (key, value) not in chosen and row not in marks.off:
                    barred.add(row)
                    rules.add(f"{heading}={value}")
    if barred:
        links, tags = counted(len(barred), "link"), " or ".join(map(quoted, sorted(rules)))
        account.notes.append(f"Kept {links} with {tags}. If that means off, name it with --off COLUMN=VALUE.")
        account.assume(f"{tags} does not mean off")
        off = (*choices.off, *sorted(rules))
        account.alternatives.append(Alternative(f"Leave out the {links} without access", {"off": off}))


def mark_implied_ways(columns: Columns, row_count: int, marks: Marks) -> None:
    """Roundabouts and motorways run one way, unless a column such as "oneway" says otherwise."""
    implied: set[int] = set()
    stated: set[int] = set()
    for heading, cells in columns.items():
        if one_way := _ONE_WAY.get(squashed(heading)):
            implied |= {row for row, value in _words(cells).items() if value == one_way}
    if not implied:
        return
    for heading, cells in columns.items():
        if role_of(heading) in (Role.ONE_WAY, Role.TWO_WAY, Role.TYPE):
            stated |= _words(cells).keys()
    implied -= stated
    marks.fill_ways(bytes(FORWARD if row in implied else UNSTATED for row in range(row_count)))
