"""Adjacency lists: each row is a node and then its neighbours, in further cells, in one cell, or after a colon."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator

from ...errors import LoadError
from ...phrases import quoted
from ..asking import Remedy, Unclear
from ..drafting.draft import Draft, is_whole
from ..source import Source
from .names import end_pairs, is_heading, is_section, names_neighbours, shape
from .plan import named_header
from .table import AS_ADJACENCY, MOST_EDGE_COLUMNS, SAMPLE_ROWS, Row, Table, column, columns_remedy, is_number

_COLON_LINE = re.compile(r"""("[^"]*+"|[^:,;\t]*+):(?!//)(.*)""")
_LIST_MARKS = (";", ",", "|", " ")
_MOST_TITLE_LINES = 6


def colon_table(source: Source) -> Table | None:
    """The lines "node: neighbours" as rows, or None if the text is not laid out so."""
    sample = [text for _, text in itertools.islice(source.lines(), 300) if not text.startswith(("#", "%"))]
    lines = list(itertools.dropwhile(lambda text: all(map(is_whole, text.split())), sample))
    matches = [match for text in lines if (match := _COLON_LINE.fullmatch(text))]
    if any("{'" in match[1] for match in matches):  # The colon is in one of networkx's dictionaries.
        return None
    # In "GO:12 GO:34" and "8:00,a,b" the colon is part of a name or a time.
    spaced = all(not match[2] or match[2][0] in " \t" for match in matches)
    distinct = len({match[1] for match in matches}) == len(matches) and not any(":" in match[2] for match in matches)
    heads = {match[1].strip() for match in matches}
    meet = any(word in heads for match in matches for word in re.split(r"[\s,;]+", match[2]))
    if not matches or len(matches) < 0.9 * len(lines) or not (spaced or (distinct and meet)):
        return None
    mark = next((mark for mark in ";,\t" if any(mark in match[2].strip() for match in matches)), None)

    def rows() -> Iterator[Row]:
        for line, text in source.lines():
            if match := None if text.startswith(("#", "%")) else _COLON_LINE.fullmatch(text):
                listed = _unwrapped(match[2].strip())
                names = [listed] if " " in listed and listed in heads else listed.split(mark)
                yield line, [_unquoted(name) for name in (match[1], *names)]
            elif not text.startswith(("#", "%")) and not (text in sample[:2] and all(map(is_whole, text.split()))):
                raise LoadError(f'Line {line}: {quoted(text)} lacks the colon of "node: neighbours".')

    return Table(rows)


def _unwrapped(cell: str) -> str:
    return cell[1:-1] if cell[:1] + cell[-1:] in ("[]", "{}") else cell


def _unquoted(name: str) -> str:
    name = name.strip()
    return name[1:-1] if len(name) > 1 and name[0] == name[-1] and name[0] in "'\"" else name


def read_colon_lists(source: Source, table: Table, draft: Draft) -> None:
    """A line of counts may stand above them."""
    heads = {cells[0] for _, cells in table.filled_rows()}
    named = (name for _, cells in table.filled_rows() for name in cells[1:])
    if odd := next((name for name in named if name not in heads and re.search(r"[():]", name)), None):
        raise LoadError(f"{quoted(odd)} in the adjacency list looks like a neighbour with a weight. Keep only names.")
    first = next(text for _, text in source.lines() if not text.startswith(("#", "%")))
    count = int(first.split()[0]) if all(map(is_whole, first.split())) else 0
    meet = any(name in heads for _, cells in table.filled_rows() for name in cells[1:])
    numbers = all(is_whole(name) for _, cells in table.sample for name in cells if name)
    if not (meet or numbers or source.choices.format):
        raise Unclear('The lines read "name: words", but no name is among the words of another.', AS_ADJACENCY)
    _add_rows(_rows(table), draft)
    if count > len(heads):
        raise LoadError(f"The adjacency list is cut off: it counts {count:,} nodes and has lines for {len(heads):,}.")


def read_adjacency(table: Table, header: int | None, draft: Draft) -> None:
    """`header` is the line of a header or a count, 0 for none, or None to work it out."""
    if header is None:
        header = _header_line(table)
    if header:
        draft.notes.append(f"Skipped the heading, down to {table.at(header).lower()}.")
    _add_rows(_rows(table.below(header)), draft)


def _add_rows(rows: Iterator[list[str]], draft: Draft) -> None:
    for first, *others in rows:
        node = draft.node(first)
        for other in others:
            draft.join(node, draft.node(other))
    draft.may_be_directed = True
    draft.merge_directions()
    draft.notes.append("It is an adjacency list: each row is a node and then its neighbours.")


def _rows(table: Table) -> Iterator[list[str]]:
    mark = _list_mark(table)
    for line, cells in table.filled_rows():
        if not cells[0]:
            raise LoadError(f"{table.at(line)}: This row of the adjacency list has no node in its first cell.")
        if mark and len(cells) > 1:
            cells = [cells[0], *map(_unquoted, _unwrapped(cells[1]).split(mark))]
        yield [cell for cell in cells if cell]


def _list_mark(table: Table) -> str | None:
    """What separates the neighbours, if a table of two columns has them all in its second."""
    rows = table.sample
    if any(any(cells[2:]) for _, cells in rows):
        return None
    lists = [_unwrapped(cell) for cell in column(rows, 1)]
    mark = next((mark for mark in _LIST_MARKS if any(mark in cell for cell in lists)), None)
    heads, whole = set(column(rows, 0)), set(lists)
    if not mark or any(mark in head for _, (head, *_) in rows[1:]):
        return "," if not mark and {cell[0] for cell in column(rows[1:], 1)} == {"["} else None
    parts = [_unquoted(part) for cell in lists if mark in cell for part in cell.split(mark) if part]
    if not parts:  # Names that are nothing but marks.
        return None
    known = sum(part in heads or part in whole for part in parts)
    return mark if 2 * known >= len(parts) or (mark != "," and all(map(is_whole, parts))) else None


def _header_line(table: Table) -> int:
    (line, top), rest = table.sample[0], table.below(table.sample[0][0])
    names = [cell for cell in top if cell]
    if _is_header(top):
        return line
    if len(names) == 1 and rest.sample and not is_whole(names[0]) and line < _MOST_TITLE_LINES:
        others = {name for row in _rows(rest) for name in row}
        set_apart = rest.sample[0][0] > line + 1 or (" " in names[0] and not any(" " in name for name in others))
        if set_apart and names[0] not in others and not table.comments.count:  # A title.
            return _header_line(rest) or line
    if len(names) <= 2 and all(map(is_whole, names)):
        rows = list(_rows(rest))
        entries = sum(map(len, rows)) - len(rows)
        if int(names[0]) == len(rows) > 0 and (len(names) == 1 or entries in (int(names[1]), 2 * int(names[1]))):
            if any(row[0] == names[0] for row in rows):
                return line
            raise Unclear(
                f"{table.at(line)} could be the count of the adjacency list's nodes, or a node itself.",
                Remedy("it is the count", {"format": "adjacency", "header": line}),
                Remedy("it is a node", {"format": "adjacency", "header": 0}),
            )
    return 0


def _is_header(cells: list[str]) -> bool:
    later = [cell for cell in cells[1:] if cell]
    return bool(later) and (all(map(names_neighbours, later)) or (is_heading(cells[0]) and all(map(is_heading, later))))


def is_adjacency_list(table: Table, header: int | None, suffix: str) -> bool:
    """Whether the table is one beyond doubt. Raises Unclear if it may as well be that as a list of edges."""
    if not table.sample:
        return False
    if suffix == ".adjlist" or any(comment.startswith("# GMT ") for comment in table.comments.first):
        return True
    line, top = table.sample[0]
    headed = header != 0 and _is_header(top) and all(map(names_neighbours, filter(None, top[1:])))
    if header and not (headed and header == line):
        return False
    body = table.below(line) if headed else table
    if _list_mark(body):
        return _judge_lists_in_cells(body, headed)
    if (not headed and (named_header(table) or _ends_in_values(table.sample))) or not _heads_differ(body):
        return False
    if headed:
        return sum(map(bool, top)) > 2 and _judge_series(body, top)
    rows = list(_rows(table))
    alone = set(top).isdisjoint(name for row in rows[1:] for name in row)
    if alone and header != 0 and len(rows) > 1 and (end_pairs(top, certain=False) or any(map(is_heading, top))):
        return False  # A table of edges, each with a name of its own.
    return _judge_rows(table, rows)


def _judge_lists_in_cells(body: Table, headed: bool) -> bool:
    if headed:
        return True
    raise Unclear(
        "The second column seems to hold several names in one cell, as in an adjacency list.",
        Remedy(
            "those are the neighbours",
            {"format": "adjacency"} | ({"header": named[0]} if (named := named_header(body)) else {}),
        ),
        columns_remedy("each cell is one name", 0, 1),
    )


def _judge_series(body: Table, top: list[str]) -> bool:
    """Under "name, friend 1, friend 2" the rows are lists. Under "id, link 1, link 2" they may be edges."""
    heads, others = set(column(body.sample, 0)), [cell for _, cells in body.sample for cell in cells[1:] if cell]
    ragged = len({sum(map(bool, cells)) for _, cells in body.sample}) > 1
    if ragged or (not all(map(is_whole, heads)) and heads.intersection(others)):
        return True
    ends = (end_pairs(top, certain=False) or [(0, 1)])[0]
    raise Unclear(
        "The header is like that of an adjacency list.", AS_ADJACENCY, columns_remedy("each row is one edge", *ends)
    )


def _ends_in_values(sample: list[Row]) -> bool:
    """A long, even table whose last column has few values, or fractions. This spares it two passes."""
    last = [cells[-1] for _, cells in sample]
    even = len(sample) == SAMPLE_ROWS and all(last) and len({len(cells) for _, cells in sample}) == 1
    return even and (len(set(last)) < len(last) / 10 or all(is_number(cell) and not is_whole(cell) for cell in last))


def _heads_differ(table: Table) -> bool:
    """Whether no name starts two rows, and some row is not a pair. An edge list fails within a few rows."""
    heads, pairs_only = set(), True
    for place, (_, cells) in enumerate(table.filled_rows()):
        if cells[0] in heads or not cells[0]:
            return False
        heads.add(cells[0] if place else "")  # The first row may be a count.
        pairs_only &= len(cells) - cells.count("") == 2
    return not pairs_only


def _judge_rows(table: Table, rows: list[list[str]]) -> bool:
    heads = {row[0] for row in rows}
    further = [name for row in rows for name in row[2:]]
    front = heads | {row[1] for row in rows if len(row) > 1}
    ragged = len({len(row) for row in rows if len(row) > 1}) > 1
    plain = all(len(set(row)) == len(row) for row in rows)
    complete = all(name in heads for row in rows for name in row) and not any(map(is_section, heads))
    if complete and plain and (ragged or any(len(row) == 1 for row in rows) or _is_symmetric(rows)):
        # Without a line end, a last lone name may as well be half of an edge.
        return bool(further) or (any(len(row) > 1 for row in rows) and not table.ends_mid_line)
    numeric = all(map(is_whole, front))
    if not further or any(is_whole(name) != numeric or (not numeric and is_number(name)) for name in further):
        return False
    known = sum(name in front for name in further) / len(further)
    if ragged and not numeric and known >= 0.5 and plain:
        return True
    if ragged:
        doubtful = bool(numeric or known or not table.split_at_spaces)
    elif numeric:
        fills_gaps = _is_consecutive(front | set(further)) and not _is_consecutive(front)
        doubtful = plain and (len(rows[0]) > MOST_EDGE_COLUMNS or fills_gaps or (known == 1 and len(set(further)) > 2))
    else:
        doubtful = not _has_attribute_column(rows)
    if doubtful:
        raise Unclear(
            "No name starts two rows, and rows have more than two names, so this may be an adjacency list.",
            AS_ADJACENCY,
            columns_remedy("only the first two cells are ends", 0, 1),
        )
    return False


def _is_symmetric(rows: list[list[str]]) -> bool:
    arcs = {(row[0], other) for row in rows for other in row[1:]}
    return all((other, node) in arcs for node, other in arcs)


def _is_consecutive(names: set[str]) -> bool:
    numbers = set(map(int, names))
    return max(numbers) - min(numbers) == len(numbers) - 1


def _has_attribute_column(rows: list[list[str]]) -> bool:
    """Whether a column shares nothing with the others, and holds kinds or serial numbers where they hold names."""
    rows = [row for row in rows if len(row) > 1][:300]
    counts, shapes = Counter(name for row in rows for name in row), Counter(shape(name) for row in rows for name in row)
    for cells in zip(*rows, strict=True):
        own = Counter(cells)
        apart = len(cells) > 1 and all(counts[name] == count for name, count in own.items())
        if apart and (
            2 * len(own) <= len(cells)
            or shapes[shape(cells[0])] == sum(shape(c) == shape(cells[0]) for c in cells) == len(cells)
        ):
            return True
    return False
