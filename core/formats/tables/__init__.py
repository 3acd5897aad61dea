"""Tables, from text or from a workbook: lists of edges, adjacency lists and adjacency matrices.

A table is read as edges only if no other layout fits it and `doubts` finds nothing against that.
"""

import contextlib
import itertools
import re
from typing import Any

from ...errors import LoadError
from ...graphs.reading import Alternative
from ...phrases import listed, quoted
from ..asking import Remedy, Unclear
from ..drafting.columns.headings import STATES, YES, Role, role_of, word
from ..drafting.draft import Draft, Format
from ..drafting.uniting import absorb
from ..source import Choices, Source
from . import doubts
from .adjacency import colon_table, is_adjacency_list, read_adjacency, read_colon_lists
from .counted import is_counted, read_counted
from .edges import read_edges
from .matrix import find_matrix, read_matrix
from .names import end_pairs, words
from .nodes import add_node_table
from .plan import named_header, plan_table
from .table import Table, column, filled, is_numeric
from .text import text_table
from .two_mode import is_two_mode, read_two_mode
from .workbook import BLANKED_ERRORS, is_workbook, refuse_uncalculated_names, sheets

_SHEET_JOINER = "+"
_ROWS_SEARCHED_FOR_HEADER = 10  # Of a sheet that was not chosen. Titles above a header take a few rows.
_COLUMNS_SEARCHED_FOR_NODES = 3  # A list's names come first, or after a number. Later ones may match by chance.
_UNITS = frozenset({"mw", "kw", "mvar", "kvar", "mva", "ka", "kv", "pu", "degree", "percent"})
_NODE_SHEET = re.compile(r"(nodes?|vertices)[ _]?(list|table)?", re.I)
_SHEET_OF_PLACES = re.compile(r"depots|sites|(sub)?stations|warehouses|locations|places|facilities", re.I)


def read_table(table: Table, source: Source, draft: Draft) -> None:
    choices, layout = source.choices, source.choices.format
    if not table.sample:
        raise LoadError("The table has no rows of edges.")
    if layout == "two-mode" or (layout in (None, "xlsx", "table", "matrix") and _seems_two_mode(table, choices)):
        read_two_mode(table, choices.header, draft)
        return
    open_to_guess = layout not in ("adjacency", "counted", "matrix") and not choices.columns
    may_be_matrix = layout == "matrix" or (open_to_guess and choices.header is None and not _is_edge_table(table))
    try:
        is_listed, doubt = open_to_guess and is_adjacency_list(table, choices.header, source.suffix), None
    except Unclear as unclear:
        is_listed, doubt = False, unclear
    if is_listed or layout == "adjacency":
        read_adjacency(table, choices.header, draft)
    elif matrix := may_be_matrix and find_matrix(table, draft.limits, insist=layout == "matrix"):
        read_matrix(table, matrix, draft)
    elif layout == "counted" or (choices.header is None and is_counted(table)):
        read_counted(table, choices, draft)
    elif doubt:
        raise doubt
    else:
        _read_edges(table, source, draft)


def _seems_two_mode(table: Table, choices: Choices) -> bool:
    return not choices.columns and choices.header is None and is_two_mode(table)


def _read_edges(table: Table, source: Source, draft: Draft) -> None:
    plan, chosen = plan_table(table, source.choices), bool(source.choices.columns)
    if not chosen:
        doubts.check_rows(table, plan)
    read_edges(table, plan, draft, trusting=chosen)
    if not chosen:
        doubts.check_network(table, plan, draft)


def _is_edge_table(table: Table) -> bool:
    """A matrix may have nodes called "source" and "target" too, and then they also start rows."""
    header = named_header(table)
    if not header:
        return table.is_konect or _names_buses(table)
    first, second = end_pairs(header[1], certain=True)[0]
    return not {header[1][first], header[1][second]} <= {cells[0] for line, cells in table.sample if line > header[0]}


def _names_buses(table: Table) -> bool:
    """Whether the header has ends like hv_bus and lv_bus, or bus0 and bus1. In a matrix, all would be buses."""
    top = table.sample[0][1]
    has_ends = any("bus" in top[first].lower() for first, _ in end_pairs(top, certain=False))
    return has_ends and any(name and "bus" not in name.lower() for name in top[1:])


def _read(source: Source, draft: Draft) -> None:
    if not is_workbook(source):
        guessing = source.choices.format in (None, "adjacency") and not (
            source.choices.columns or source.choices.separator
        )
        if lists := guessing and colon_table(source):
            read_colon_lists(source, lists, draft)
        else:
            read_table(text_table(source), source, draft)
        return
    tables = sheets(source)
    title, *further = titles = _edge_sheets(tables, source)
    draft.notes.append(f"The edges are on sheet {quoted(title)}.")
    read_table(tables.pop(title), source, draft)
    for name in further:
        sheet = Source(name, b"", source.choices.of_meaning, source.limits)
        read_table(tables.pop(name), sheet, other := Draft(sheet))
        absorb(draft, other, name)
    _offer_other_sheets(tables, titles, draft)
    refuse_uncalculated_names(draft.numbers, draft.notes)
    if BLANKED_ERRORS in draft.notes:
        draft.assume("cells with an error are blank")
    _add_node_sheet(tables, draft)
    _assume_of_unread_states(tables, draft)


def _add_node_sheet(tables: dict[str, Table], draft: Draft) -> None:
    """Only its title makes a sheet the list of nodes, since one of orders or remarks names them too."""
    fitting = [title for title, table in tables.items() if _lists_known_nodes(table, draft)]
    titles = [title for title in tables if _NODE_SHEET.fullmatch(title.strip())]
    titles += [title for title in fitting if _SHEET_OF_PLACES.fullmatch(title.strip())]
    if not titles:
        if len(fitting) == 1:
            draft.notes.append(
                f"Sheet {quoted(fitting[0])} seems to list the nodes, and was not read. To use it, call it Nodes."
            )
        return
    try:
        add_node_table(tables[titles[0]], draft)
    except LoadError as error:
        draft.notes.append(f"Sheet {quoted(titles[0])} was not used. {error}")
    else:
        del tables[titles[0]]
        if not _NODE_SHEET.fullmatch(titles[0].strip()):
            draft.notes.append(f"The node table is sheet {quoted(titles[0])}.")


def _lists_known_nodes(table: Table, draft: Draft) -> bool:
    """Whether one column mostly holds nodes, in a table that is not one of links."""
    width = min(max((len(cells) for _, cells in table.sample), default=0), _COLUMNS_SEARCHED_FOR_NODES)
    columns = (set(column(table.sample[1:], place)) for place in range(width))
    has_nodes = any(2 * len(names & draft.numbers.keys()) > len(names) > 1 for names in columns)
    return width > 1 and has_nodes and not _links_known_nodes(table, draft)


def _offer_other_sheets(tables: dict[str, Table], titles: list[str], draft: Draft) -> None:
    if others := [title for title, table in tables.items() if _links_known_nodes(table, draft)]:
        listing = " and ".join(map(quoted, others))
        chosen = Remedy("", {"sheet": _SHEET_JOINER.join(titles + others)})
        draft.notes.append(f"More links seem to be on {listing}, and were not read. To add them, use {chosen.flags}.")
        draft.assume(f"the links on {listing} are no part of the network")
        draft.alternatives.append(Alternative(f"Add the links on {listing}", chosen.choices))


def _links_known_nodes(table: Table, draft: Draft) -> bool:
    return not draft.numbers.keys().isdisjoint(_ends_of_links(table))


def _ends_of_links(table: Table) -> list[str]:
    """The first names in two columns that are headed like ends. Results such as p_from_mw are no ends."""
    for place, (_, cells) in enumerate(table.sample[:_ROWS_SEARCHED_FOR_HEADER]):
        if is_numeric(cells[:1]):  # The rows have begun.
            break
        # A likely pair of longer headings, such as cp0_eur and cp1_eur, is one of values.
        likely = [ends for ends in end_pairs(cells, certain=False) if len(words(cells[ends[0]])) <= 2]
        for ends in end_pairs(cells, certain=True) or likely:
            if _UNITS.isdisjoint(words(cells[ends[0]])) and not is_numeric([cells[end] for end in ends]):
                return [name for end in ends for name in column(table.sample[place + 1 :], end)]
    return []


def _assume_of_unread_states(tables: dict[str, Table], draft: Draft) -> None:
    """Such as pandapower's sheets of switches and buses."""
    if titles := [title for title, table in tables.items() if _has_states(table)]:
        draft.assume(f"nothing on sheet {listed(list(map(quoted, titles)))} turns anything off")


def _has_states(table: Table) -> bool:
    """Whether a column of states has a value that is not plainly on."""
    line, header = next((row for row in table.sample[:_ROWS_SEARCHED_FOR_HEADER] if filled(row[1]) > 1), (0, []))
    for place, heading in enumerate(header):
        if role_of(heading) in STATES:
            values = {word(cell) for cell in column(list(table.below(line).filled_rows()), place)}
            if values and not (role_of(heading) is Role.ON and values <= YES):
                return True
    return False


def _edge_sheets(tables: dict[str, Table], source: Source) -> list[str]:
    listing = f"The sheets are {', '.join(map(quoted, tables))}."
    if chosen := source.choices.sheet:
        known = {str(place): title for place, title in enumerate(tables, 1)}
        known |= {title.casefold(): title for title in tables}
        wanted = [chosen.casefold()] if chosen.casefold() in known else chosen.casefold().split(_SHEET_JOINER)
        if not known.keys() >= set(wanted):
            raise Unclear(f"There is no sheet {quoted(chosen)} with anything in it. {listing}", flag="--sheet NAME")
        return list(dict.fromkeys(known[name] for name in wanted))
    titles = [title for title, table in tables.items() if named_header(table) and _ends_of_links(table)]
    titles = titles or [title for title, table in tables.items() if len(tables) == 1 or _is_readable(table, source)]
    further = [title for title, table in tables.items() if title in titles or _ends_of_links(table)]
    together = Remedy("they are all one network", {"sheet": _SHEET_JOINER.join(further)})
    remedies = [together] if len(titles) > 1 else []
    if len(titles) > 1:
        titles = [title for title in titles if re.search("edge|link", title, re.I)]
    if len(titles) != 1:
        raise Unclear(f"It is not clear which sheet holds the edges. {listing}", *remedies, flag="--sheet NAME")
    return titles


def _is_readable(table: Table, source: Source) -> bool:
    """Whether it holds edges that meet, which a sheet of notes in two columns does not."""
    draft = Draft(Source(source.name, b"", limits=source.limits))
    with contextlib.suppress(LoadError):
        read_table(table, source, draft)
        return len(set(draft.ends)) < len(draft.ends)
    return False


def node_table(source: Source) -> Table:
    """Of a workbook, the first sheet that is not one of links."""
    if not is_workbook(source):
        return text_table(source)
    tables = list(sheets(source).values())
    return next((table for table in tables if not named_header(table)), tables[0])


def preview(source: Source) -> dict[str, Any]:
    """The top of the table, and the reader's own choices where it can make them."""
    tables = sheets(source) if is_workbook(source) else {"": text_table(source)}
    title, header, ends = next(iter(tables)), None, None
    with contextlib.suppress(LoadError):
        title = _edge_sheets(tables, source)[0] if title else title
        plan = plan_table(tables[title], source.choices)
        header = plan.header_line
        ends = plan.ends
    rows = [
        (line, [cell[:60] for cell in cells[:40]]) for line, cells in itertools.islice(tables[title].filled_rows(), 12)
    ]
    return {"sheets": [name for name in tables if name], "sheet": title, "rows": rows, "header": header, "ends": ends}


WORKBOOK = Format("a workbook", (), is_workbook, _read)
TEXT = Format("a text table", (), lambda source: False, _read)
MATRIX = Format("a matrix", (), lambda source: False, _read)
