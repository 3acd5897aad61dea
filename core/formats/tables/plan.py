"""Deciding which row of an edge table is its header and which two columns are the ends."""

import itertools
import re
from typing import NamedTuple

from ...errors import LoadError
from ...phrases import quoted
from ..asking import Remedy, Unclear
from ..drafting.columns.headings import NO, STATES, YES, Role, role_of, word
from ..drafting.doubtful_ids import PLACEHOLDERS
from ..drafting.draft import number
from ..source import Choices
from .names import end_pairs, is_attribute, is_heading, is_node_header, shape
from .table import CHOOSE_COLUMNS, Row, Table, column, filled, is_number, is_numeric, is_time

_MOST_TITLE_ROWS = 30


class Plan(NamedTuple):
    first_line: int  # Of the edges.
    header: list[str]
    ends: tuple[int, int]
    header_line: int = 0


def named_header(table: Table) -> Row | None:
    """The first row that names the ends beyond doubt, like "source" and "target"."""
    for place, (line, cells) in enumerate(table.sample[:_MOST_TITLE_ROWS]):
        pairs = end_pairs(cells, certain=True)
        # Split at spaces, a title such as "Lines from A to B" has those words too.
        below = [row for row in table.sample[place + 1 : place + 4] if not end_pairs(row[1], certain=True)]
        if pairs and not (table.split_at_spaces and below and all(len(cells) > len(other) for _, other in below)):
            return line, cells
    return None


def plan_table(table: Table, choices: Choices) -> Plan:
    header = _header(table, choices)
    if header:
        body = list(itertools.islice((row for row in table.filled_rows() if row[0] > header[0]), 300))
    else:
        body = table.sample if choices.header == 0 else _below_titles(table)
    if not body:
        raise LoadError("The table has no rows of edges." + (" It has only a header." if header else ""))
    names = header[1] if header else []
    if names and _has_row_names(names, body):
        names = ["", *names]
    ends = _chosen_ends(choices.columns, names, body) if choices.columns else _find_ends(table, names, body)
    return Plan(body[bool(names) and _is_units_row(body, ends)][0], names, ends, header[0] if header else 0)


def _is_units_row(body: list[Row], ends: tuple[int, int]) -> bool:
    """Whether the first row has words where all later rows have numbers, and lacks two different ends."""
    first, rest = body[:1], body[1:]
    numeric = [cell for place, cell in enumerate(first[0][1]) if cell and is_numeric(column(rest, place))]
    return (
        len(rest) > 1
        and bool(numeric)
        and not any(map(is_number, numeric))
        and len({cell for end in ends for cell in column(first, end)}) < 2
    )


def _header(table: Table, choices: Choices) -> Row | None:
    if choices.header is not None:
        row = next((row for row in table.filled_rows() if row[0] >= choices.header), None)
        if choices.header and (not row or row[0] != choices.header):
            raise Unclear(
                f"{table.unit} {choices.header} is blank, a comment or past the end, so it is no header.",
                flag="--header ROW",
            )
        return row if choices.header else None
    wanted = {_folded(name) for name in choices.columns or () if not name.lstrip("#").isdigit()}
    for row in table.sample[:_MOST_TITLE_ROWS]:
        if wanted and wanted <= set(map(_folded, row[1])):
            return row
    if named := named_header(table):
        return named
    rows = _below_titles(table)
    for place, row in enumerate(rows[1:10], 1):  # Below a title of several cells.
        titled = all(filled(cells) < filled(row[1]) for _, cells in rows[:place])
        if titled and end_pairs(row[1], certain=False) and _is_header(table, row, rows[place + 1 :]):
            return row
    return rows[0] if rows and _is_header(table, rows[0], rows[1:]) else None


def _below_titles(table: Table) -> list[Row]:
    """The sample without its leading rows of one cell, or of words above a table of numbers."""
    rows = table.sample
    start = next((place for place, (_, cells) in enumerate(rows[:_MOST_TITLE_ROWS]) if filled(cells) > 1), 0)
    if not table.split_at_spaces:
        # A lone name that edges use later is a node, not a title.
        later = {cell for _, cells in rows[start:] for cell in cells[:2] if cell}
        return rows[next((place for place in range(start) if rows[place][1][0] in later), start) :]
    numbers = next((place for place, (_, cells) in enumerate(rows) if len(cells) > 1 and is_numeric(cells[:2])), 0)
    if 0 < numbers < _MOST_TITLE_ROWS and all(is_numeric(cells[:2]) for _, cells in rows[numbers:]):
        return rows[numbers - (len(rows[numbers - 1][1]) == len(rows[numbers][1])) :]
    return rows if start and rows[0][1][0] in {cell for _, cells in rows[start:] for cell in cells} else rows[start:]


def _is_header(table: Table, first: Row, rest: list[Row]) -> bool:
    line, cells = first
    if not rest:
        return all(map(is_heading, cells)) or (not cells[0] and len(cells) > 2)
    if not cells[0] and column(rest, 0) and len(cells) > 2:
        return True  # The empty corner above row numbers.
    names = [cell for cell in cells[:2] if cell]
    if is_numbered_header(table, cells):
        return _is_pandas_header(table, first, rest)
    if is_numeric(names) or _recur(table, line, names):
        return False
    numeric = [cell for place, cell in enumerate(cells) if cell and is_numeric(column(rest, place))]
    if numeric:
        return not any(map(is_number, numeric))
    if any(
        cell and not is_time(cell) and all(map(is_time, column(rest, place) or [""]))
        for place, cell in enumerate(cells)
    ):
        return True
    if any(role_of(cell) in STATES and _heads_states(cell, column(rest, at)) for at, cell in enumerate(cells[2:], 2)):
        return True
    shapes = {shape(cell) for _, row in rest for cell in row[:2]}
    if all(shape(name) in shapes for name in names):
        return False
    if end_pairs(cells, certain=False) or any(map(is_heading, cells)):
        return True
    if table.split_at_spaces or any(cell in column(rest, place) for place, cell in enumerate(cells)):
        return False
    raise _header_or_edge(table, first)


def _heads_states(cell: str, below: list[str]) -> bool:
    """ "active" and "closed" may be the first row's own state, unless the rows below say yes and no."""
    return role_of(cell) is Role.STATUS or (bool(below) and set(map(word, below)) <= YES | NO)


def is_numbered_header(table: Table, cells: list[str]) -> bool:
    """pandas calls columns without names 0, 1, 2 and so on. It does not separate them by spaces."""
    return not table.split_at_spaces and len(cells) > 1 and cells == [str(place) for place in range(len(cells))]


def _is_pandas_header(table: Table, first: Row, rest: list[Row]) -> bool:
    """0,1 is also the commonest first edge. Then 0 comes again, or the ids go on from there."""
    line, cells = first
    if _recur(table, line, ["0"]):
        return False
    if not any(is_number(cell) for _, row in rest for cell in row[:2]):
        return True
    further = [column(rest, place) for place in range(2, len(cells))]
    if any(not any(map(is_number, values)) for values in further):
        return True
    if further or not _recur(table, line, ["2"]) or (len(rest) > 2 and not _recur(table, line, ["1"])):
        raise _header_or_edge(table, first)
    return False


def _header_or_edge(table: Table, row: Row) -> Unclear:
    line, cells = row
    return Unclear(
        f"{table.at(line)} ({', '.join(map(quoted, cells[:4]))}) could be a header or an edge.",
        Remedy("it is a header", {"header": line}),
        Remedy("it is an edge", {"header": 0}),
    )


def _folded(name: str) -> str:
    return name.lstrip("#% ").casefold()


def _recur(table: Table, after: int, names: list[str]) -> bool:
    wanted = set(names)
    return any(line > after and not wanted.isdisjoint(cells[:2]) for line, cells in table.filled_rows())


def _has_row_names(header: list[str], body: list[Row]) -> bool:
    """R writes no heading above its row names."""
    firsts = column(body, 0)
    return all(len(cells) == len(header) + 1 and cells[-1] for _, cells in body) and firsts == [
        str(row + 1) for row in range(len(body))
    ]


def _chosen_ends(chosen: tuple[str, str], header: list[str], body: list[Row]) -> tuple[int, int]:
    width = max(len(cells) for _, cells in body)
    folded = list(map(_folded, header))
    places = []
    for name in chosen:
        # "#2" is always the second column, whereas "2" may be a heading.
        position = re.fullmatch(r"#?([0-9]{1,6})", name)
        if (name in header or _folded(name) in filter(None, folded)) and not (position and name[0] == "#"):
            places.append(header.index(name) if name in header else folded.index(_folded(name)))
        elif position and 1 <= int(position[1]) <= width:
            places.append(int(position[1]) - 1)
        else:
            raise Unclear(
                f"There is no column {quoted(name)}. {_listing(header, width)}", flag="--columns A B and --header ROW"
            )
    if places[0] == places[1]:
        raise Unclear("The two ends must be in different columns.")
    return places[0], places[1]


def _find_ends(table: Table, header: list[str], body: list[Row]) -> tuple[int, int]:
    width = max(len(cells) for _, cells in body)
    values = {place: cells for place in range(min(width, 200)) if (cells := column(body, place))}
    if len(values) < 2 and len(header) < 2:
        raise LoadError(f"{table.unit} {body[0][0]}: An edge needs two names, and this file has one column.")
    text = [place for place, cells in values.items() if not is_numeric(cells)]
    sets = {place: set(cells) for place, cells in values.items()}
    sharing = [pair for pair in itertools.combinations(text, 2) if _share_names(sets[pair[0]], sets[pair[1]])]
    if header:
        pairs = end_pairs(header, certain=True) or end_pairs(header, certain=False)
        # Ids beside names describe the same ends, so either pair will do.
        if pairs and all(_same_ends(body, pairs[0], pair) for pair in pairs[1:]):
            return pairs[0]
        if is_node_header(header) and not sharing:
            raise Unclear(
                f"This looks like a table of nodes, not of edges. {_listing(header, width)} Open the table of edges, "
                "and add this one as its node table."
            )
        headed = [place for place in values if header[place:][:1] != [""]]
        unnamed = all(re.fullmatch(r"[XV]?\d", name) for name in header[1:])
        if not header[0] and len(headed) == 2 and (unnamed or _share_names(sets[headed[0]], sets[headed[1]])):
            return headed[0], headed[1]  # Beside the row numbers of R or pandas.
        eligible = [place for place in values if place >= len(header) or not is_attribute(header[place])]
        if len(eligible) == 2 and (len(values) == 2 or _share_names(*(sets[place] for place in eligible))):
            sharing = [(eligible[0], eligible[1])]
        elif list(values) == [0, 1] and _share_names(*sets.values()):
            sharing = [(0, 1)]
        if len(sharing) == 1 and not pairs:
            return sharing[0]
    else:
        first, second, *others = values
        for place in (first, second):
            fractions = place not in text and any(number(cell) % 1 for cell in values[place])
            if fractions and not _share_names(sets[first], sets[second]) and len(sharing) != 1:
                raise Unclear(
                    f"Column {place + 1} holds fractions, which are unlikely to be nodes.", flag=CHOOSE_COLUMNS
                )
        if len(sharing) == 1:
            return sharing[0]
        if not set(others) & set(text) or (first, second) in sharing or not {first, second} & set(text):
            return first, second
    raise Unclear(
        f"It is not clear which two columns hold the ends of the edges. {_listing(header, width)}", flag=CHOOSE_COLUMNS
    )


def _share_names(first: set[str], second: set[str]) -> bool:
    return bool((first & second).difference(PLACEHOLDERS)) and len(first | second) > 2


def _same_ends(body: list[Row], pair: tuple[int, int], other: tuple[int, int]) -> bool:
    matches = {
        (cells[a], cells[b]) for _, cells in body for a, b in zip(pair, other, strict=True) if max(a, b) < len(cells)
    }
    return len(matches) == len({first for first, _ in matches})


def _listing(header: list[str], width: int) -> str:
    return (
        f"The columns are {', '.join(map(quoted, header[:20]))}."
        if header
        else f"There are {width} columns and no header."
    )
