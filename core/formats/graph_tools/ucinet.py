"""UCINET's DL language: matrices, edge lists and node lists, of one mode or two. Several relations are united."""

import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from ...errors import LoadError
from ...phrases import quoted
from ..drafting.draft import Draft, Format, is_whole, number
from ..drafting.link_values import WEIGHT
from ..source import Source, line_at, split_lines

_WORD = re.compile(r""""([^"\n]*+)"|'([^'\n]*+)'(?![^\s,])|([^\s,=]++)""")
_DATA = re.compile(r"(?<!\w)data[ \t]*+:|^[ \t]*+data[ \t]*+$", re.I | re.M)
_LABELS = re.compile(r"(?<!\w)(?:(row|col|column|level|matrix)\s++)?labels?(\s++embedded[ \t]*+:?|[ \t]*+:)", re.I)
_SETTING = re.compile(
    r"(?<!\w)(n[rcm]?+(?=[\s=]++\d)|format|diagonal(?=[\s=]++(?:absent|present)))[\s=:]++(\w++)", re.I
)
_SHORT_FORMS = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "el1": "edgelist1", "el2": "edgelist2"}
_SHORT_FORMS |= {"nl1": "nodelist1", "nl2": "nodelist2", "edgelist": "edgelist1", "nodelist": "nodelist1"}
Rows = Iterator[tuple[int, list[str]]]


def _words(text: str) -> list[str]:
    return ["".join(groups) for groups in _WORD.findall(text)]


@dataclass
class _Side:
    """The rows or the columns. Their nodes are named by label where there are labels, and otherwise by number."""

    count: int
    embedded: bool
    labels: list[str]
    prefix: str = ""  # Keeps the numbers of two modes apart.
    nodes: dict[str, int] = field(default_factory=dict)

    def declare(self, draft: Draft) -> None:
        if self.labels and len(self.labels) != self.count:
            raise LoadError(f"The DL file declares {self.count:,} nodes and lists {len(self.labels):,} labels.")
        distinct = len(set(self.labels)) == self.count
        for place in range(len(self.labels) if self.embedded else self.count):
            label = self.labels[place] if self.labels else ""
            node = draft.node(self.prefix + (label if distinct else str(place + 1)))
            draft.label(node, label)
            self.nodes[label if self.embedded else str(place + 1)] = node

    def node(self, word: str, line: int, draft: Draft) -> int:
        if word not in self.nodes:
            if not self.embedded or len(self.nodes) == self.count:
                raise LoadError(f"Line {line}: {quoted(word)} is not one of the {self.count:,} nodes of the DL file.")
            self.nodes[word] = draft.node(self.prefix + word)
            draft.label(self.nodes[word], word)
        return self.nodes[word]


def read(source: Source, draft: Draft) -> None:
    if not (start := _DATA.search(source.text)):
        raise LoadError('The DL file has no "data:" line. It may be cut off.')
    head = source.text[: start.start()]
    settings = {key.lower(): value.lower() for key, value in _SETTING.findall(head)}
    layout = settings.get("format", "fullmatrix")
    layout = _SHORT_FORMS.get(layout, layout)
    rows, columns = _sides(head, settings, layout, draft)
    lines = enumerate(split_lines(source.text[start.end() :]), line_at(source.text, start.end()))
    data = ((line, words) for line, text in lines if (words := _words(text)) and words != ["!"])
    relations = _count(settings, "nm") if "nm" in settings else 1
    if layout in ("fullmatrix", "upperhalf", "lowerhalf"):
        _read_matrices(data, rows, columns, _span(layout, settings, columns.count), relations, draft)
    elif layout in ("edgelist1", "edgelist2", "nodelist1", "nodelist2"):
        _read_lists(data, rows, columns, layout.startswith("edge"), draft)
    else:
        raise LoadError(f"The DL format {quoted(layout)} is not read. Export it from UCINET as Edgelist1.")
    draft.add_unnamed(rows.count + (columns is not rows) * columns.count)
    draft.may_be_directed = columns is rows and not layout.endswith("half")
    draft.values.fill(WEIGHT, 1, draft.edge_count)
    draft.merge_directions()
    if relations > 1:
        draft.notes.append(f"The file has {relations:,} relations. A tie in any of them is an edge.")
    if columns is not rows:
        draft.notes.append("The network has two modes. The ids of rows start with L, and those of columns with R.")


def _count(settings: dict[str, str], key: str) -> int:
    value = settings.get(key, settings.get("n", ""))
    if not is_whole(value) or not int(value):
        raise LoadError("The DL file does not give its number of nodes, as in n=9.")
    return int(value)


def _sides(head: str, settings: dict[str, str], layout: str, draft: Draft) -> tuple[_Side, _Side]:
    rows, columns = (_Side(_count(settings, key), False, []) for key in ("nr", "nc"))
    parts = _LABELS.split(head)
    for which, ending, text in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        for side in {"": [rows, columns], "row": [rows], "col": [columns]}.get((which or "")[:3].lower(), []):
            if "embedded" in ending.lower():
                side.embedded = True
            else:
                side.labels = _words(_SETTING.split(text, maxsplit=1)[0])
    unequal = rows.count != columns.count or (rows.labels and columns.labels and rows.labels != columns.labels)
    if layout.endswith("2") or unequal or ("nr" in settings and rows.embedded):
        rows.prefix, columns.prefix = "L", "R"
        draft.limits.check_nodes(rows.count + columns.count)
        rows.declare(draft)
    elif rows.embedded != columns.embedded:
        raise LoadError("The DL file embeds labels on one side only, which is not read. Embed both or neither.")
    else:
        columns.labels = columns.labels or rows.labels
        rows = columns
        draft.limits.check_nodes(rows.count)
    columns.declare(draft)
    return rows, columns


def _span(layout: str, settings: dict[str, str], width: int) -> Callable[[int], Iterator[int]]:
    """The columns that a row has entries for."""
    absent = settings.get("diagonal") == "absent"

    def span(row: int) -> Iterator[int]:
        places = range(row if layout == "upperhalf" else 0, row + 1 if layout == "lowerhalf" else width)
        return (place for place in places if not (absent and place == row))

    return span


def _read_matrices(
    data: Rows, rows: _Side, columns: _Side, span: Callable[[int], Iterator[int]], relations: int, draft: Draft
) -> None:
    """Line ends mean nothing in a matrix."""
    words = ((line, word) for line, cells in data for word in cells)

    def take() -> tuple[int, str]:
        if (entry := next(words, None)) is None:
            raise LoadError("The DL file is cut off: its matrix has fewer entries than its head declares.")
        return entry

    def node(side: _Side, place: int) -> int:
        line, word = take() if side.embedded else (0, str(place + 1))
        return side.node(word, line, draft)

    for _ in range(relations if rows.count + columns.count > 2 else 1):
        heads = [node(columns, place) for place in range(columns.count)]
        for row in range(rows.count):
            tail = node(rows, row)
            for place in span(row):
                _add_tie(tail, heads[place], *take(), draft)
    for line, _ in itertools.islice(words, 1):
        raise LoadError(f"Line {line}: The DL matrix has more entries than its head declares.")


def _read_lists(data: Rows, rows: _Side, columns: _Side, pairs: bool, draft: Draft) -> None:
    for line, (first, *rest) in data:
        tail = rows.node(first, line, draft)
        if pairs and len(rest) > 2:
            raise LoadError(f"Line {line}: A DL edge is two nodes and a value. Names with spaces need quotes.")
        for head in [columns.node(word, line, draft) for word in rest[: 1 if pairs else None]]:
            _add_tie(tail, head, line, rest[1] if pairs and len(rest) > 1 else "1", draft)


def _add_tie(tail: int, head: int, line: int, word: str, draft: Draft) -> None:
    if word == "0" or word.lower() in (".", "na"):  # The last two are missing values.
        return
    if (value := number(word)) != value:
        raise LoadError(f"Line {line}: {quoted(word)} in the DL data is not a number.")
    if value:
        draft.join(tail, head)
    if value not in (0, 1):
        draft.note_value(WEIGHT, word)


def _recognises(source: Source) -> object:
    return re.match(r"dl[\s,:]++(n[rcm]?+[\s=]++\d|format\b|(row |col\w* )?labels\b|type\b)", source.opening, re.I)


FORMAT = Format("UCINET DL", (), _recognises, read)
