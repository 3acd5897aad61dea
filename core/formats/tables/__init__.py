"""Edge lists, edge tables and adjacency matrices, from text or from a workbook."""

import contextlib
import itertools
import re
from typing import Any

from ...errors import LoadError
from ...phrases import quoted
from ..draft import Draft, Format
from ..source import Choices, Source
from .edges import read_edges
from .matrix import find_matrix, read_matrix
from .names import end_pairs
from .nodes import add_node_table
from .plan import named_header, plan_table
from .table import AmbiguousTable, Table
from .text import text_table
from .workbook import sheets


def _is_workbook(source: Source) -> bool:
    return source.data.startswith(b"PK\x03\x04")


def _read_table(table: Table, choices: Choices, draft: Draft) -> None:
    undecided = not choices.columns and choices.header is None and not _is_edge_table(table)
    if matrix := (undecided or choices.format == "matrix") and find_matrix(table, insist=choices.format == "matrix"):
        read_matrix(table, matrix, draft)
    else:
        read_edges(table, plan_table(table, choices), draft, trusting=bool(choices.columns))


def _is_edge_table(table: Table) -> bool:
    """A matrix may have nodes called "source" and "target" too, and then they also start rows."""
    header = named_header(table)
    if not header:
        return any(re.match(r"%\s*(sym|asym|bip)\b", comment) for comment in table.comments[:1])
    first, second = end_pairs(header[1], certain=True)[0]
    return not {header[1][first], header[1][second]} <= {cells[0] for line, cells in table.sample if line > header[0]}


def _read(source: Source, draft: Draft) -> None:
    if not _is_workbook(source):
        _read_table(text_table(source), source.choices, draft)
        return
    tables = sheets(source)
    title = _edge_sheet(tables, source)
    draft.notes.append(f"The edges are on sheet {quoted(title)}.")
    _read_table(tables.pop(title), source.choices, draft)
    listed = [name for name in tables if re.fullmatch(r"(nodes?|vertices)[ _]?(list|table)?", name.strip(), re.I)]
    try:
        for name in listed[:1]:
            add_node_table(tables[name], draft)
    except LoadError as error:
        draft.notes.append(f"Sheet {quoted(listed[0])} was not used. {error}")


def _edge_sheet(tables: dict[str, Table], source: Source) -> str:
    listing = f"The sheets are {', '.join(map(quoted, tables))}."
    if chosen := source.choices.sheet:
        titles = [title for title in tables if title.casefold() == chosen.casefold()]
        titles += [title for place, title in enumerate(tables, 1) if str(place) == chosen]
        if not titles:
            raise AmbiguousTable(f"There is no sheet {quoted(chosen)} with anything in it. {listing}")
        return titles[0]
    titles = [title for title, table in tables.items() if named_header(table)]
    titles = titles or [title for title, table in tables.items() if len(tables) == 1 or _is_readable(table, source)]
    if len(titles) > 1:
        titles = [title for title in titles if re.search("edge|link", title, re.I)]
    if len(titles) != 1:
        raise AmbiguousTable(f"It is not clear which sheet holds the edges. Choose one. {listing}")
    return titles[0]


def _is_readable(table: Table, source: Source) -> bool:
    """Whether it holds edges that meet, which a sheet of notes in two columns does not."""
    draft = Draft(Source(source.name, b"", limits=source.limits))
    with contextlib.suppress(LoadError):
        _read_table(table, source.choices, draft)
        return len(set(draft.ends)) < len(draft.ends)
    return False


def first_table(source: Source) -> Table:
    return next(iter(sheets(source).values())) if _is_workbook(source) else text_table(source)


def preview(source: Source) -> dict[str, Any]:
    """The top of the table, and the reader's own choices where it can make them."""
    tables = sheets(source) if _is_workbook(source) else {"": text_table(source)}
    title, header, ends = next(iter(tables)), None, None
    with contextlib.suppress(LoadError):
        title = _edge_sheet(tables, source) if title else title
        plan = plan_table(tables[title], source.choices)
        header = (
            max((line for line, _ in tables[title].sample if line < plan.first_line), default=0) if plan.header else 0
        )
        ends = plan.ends
    rows = [
        (line, [cell[:60] for cell in cells[:40]]) for line, cells in itertools.islice(tables[title].filled_rows(), 12)
    ]
    return {"sheets": [name for name in tables if name], "sheet": title, "rows": rows, "header": header, "ends": ends}


WORKBOOK = Format("an Excel workbook", (), _is_workbook, _read)
TEXT = Format("a text table", (), lambda source: False, _read)
MATRIX = Format("a matrix", (), lambda source: False, _read)
