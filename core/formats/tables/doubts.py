"""The evidence against reading a table as a list of edges. Each check raises Unclear, with the likely layout.

None is made of columns that a person has chosen.
"""

import itertools
import re

import numpy as np

from ...kernels.arrays import Ints
from ...phrases import quoted
from ..asking import Remedy, Unclear
from ..drafting.draft import Draft, is_whole
from .names import end_pairs, is_section, spellings_of_ends
from .plan import Plan
from .table import (
    AS_ADJACENCY,
    AS_TWO_MODE,
    CHOOSE_COLUMNS,
    MOST_EDGE_COLUMNS,
    Row,
    Table,
    column,
    columns_remedy,
    filled,
    is_number,
    is_numeric,
    is_time,
)

_MOST_TAGS = 4  # Such as t, v and e at the start of the lines.
_FEWEST_ROWS_FOR_STATISTICS = 6  # Below this, weights look like nodes by chance too often.
_MEETING_SHARE = 0.2  # Of a column's names that the other end has too. One or two in common are chance.
_MOST_STRAY_WORDS = 10  # Headings and remarks among numbers. More words than this are names.
_SPLIT_IT = "Save the edges in a file of their own, and any list of nodes as its node table."


def check_rows(table: Table, plan: Plan) -> None:
    """What the first rows show."""
    body = [row for row in table.sample if row[0] >= plan.first_line]
    pairs = [
        (cells[plan.ends[0]], cells[plan.ends[1]])
        for row in body
        if all(column([row], end) for end in plan.ends) and (cells := row[1])
    ]
    if not pairs:
        return
    if any(len(cells) > 1 and all(map(is_time, cells)) for cells in zip(*pairs, strict=True)):
        raise Unclear(
            f"Columns {_numbers(plan)} would be the ends of the edges, but there are times in them.",
            flag=CHOOSE_COLUMNS,
        )
    if is_named(plan):
        return
    if len(pairs) > 1 and all(a == b for a, b in pairs) and len(body) < 300:
        raise _always_equal(plan)
    _check_broken_names(pairs)
    if not plan.header:
        _check_section_above_numbers(table, body)
        _check_matrix(body)
        _check_tags(plan, body)
        _check_spaced_names(table, body)
        _check_better_pair(table, plan, body)
    _check_further_names(plan, body, {name for pair in pairs for name in pair})
    if not plan.header:
        _check_width(table, plan, body, pairs)


def check_network(table: Table, plan: Plan, draft: Draft) -> None:
    """What only the whole shows."""
    pairs = draft.pairs
    degrees = np.bincount(pairs.ravel(), minlength=len(draft.numbers))
    _check_sections(table, plan, draft, degrees.tolist())
    if is_named(plan):
        return
    if len(pairs) > 1 and (pairs[:, 0] == pairs[:, 1]).mean() > 0.9:
        raise _always_equal(plan)
    if len(pairs) >= _FEWEST_ROWS_FOR_STATISTICS and degrees.max() == 1:
        raise Unclear(
            f"No name occurs twice in columns {_numbers(plan)}, so this looks like a table of values, not of edges.",
            columns_remedy("no two edges meet", *plan.ends),
            flag=CHOOSE_COLUMNS,
        )
    _check_stray_words(plan, draft, pairs, degrees)


def _check_stray_words(plan: Plan, draft: Draft, pairs: Ints, degrees: Ints) -> None:
    words = (name for name in draft.numbers if not name.isdigit() and not is_number(name))
    stray = {draft.numbers[word]: word for word in itertools.islice(words, _MOST_STRAY_WORDS + 1)}
    if not 0 < len(stray) <= min(_MOST_STRAY_WORDS, len(draft.numbers) // 3):
        return
    starts, ends = np.isin(pairs, list(stray)).T
    if (degrees[list(stray)] == 1).all() or (starts.any() and not starts.all() and not ends.any()):
        raise Unclear(
            f"The nodes are numbers, except for a few like {quoted(next(iter(stray.values())))}. "
            "If those rows are headings or remarks, delete them.",
            columns_remedy("they are nodes", *plan.ends),
        )


def is_named(plan: Plan) -> bool:
    """Whether the header says beyond doubt that these columns are the ends."""
    return plan.ends in end_pairs(plan.header, certain=True)


def _numbers(plan: Plan) -> str:
    return f"{plan.ends[0] + 1} and {plan.ends[1] + 1}"


def _always_equal(plan: Plan) -> Unclear:
    return Unclear(
        f"Columns {_numbers(plan)} are equal in nearly every row, so they are not the ends of edges.",
        flag=CHOOSE_COLUMNS,
    )


def _check_broken_names(pairs: list[tuple[str, str]]) -> None:
    for cells in zip(*pairs, strict=True):
        torn = [
            cell for cell in cells if sum(map(cell.count, "([{")) != sum(map(cell.count, ")]}")) or cell[-1] in ",;:"
        ]
        if 2 * len(torn) > len(cells):
            raise Unclear(
                f"Names like {quoted(torn[0])} look like pieces of tuples or of some other notation. "
                "Save the edges as CSV with the header source,target."
            )


def _check_section_above_numbers(table: Table, body: list[Row]) -> None:
    """Such as "arcs values", between a list of names and the edges."""
    for (line, cells), (_, below) in itertools.pairwise(body[1:]):
        if is_section(cells[0]) and not any(map(is_number, cells)) and is_numeric(below[:2]):
            heading = quoted(" ".join(cells))
            raise Unclear(f"{table.at(line)}: {heading} looks like the heading of a section. {_SPLIT_IT}")


def _check_tags(plan: Plan, body: list[Row]) -> None:
    """As in "e 1 2", where a letter says what kind of line it is."""
    tags, wide = set(column(body, 0)), [row for row in body if filled(row[1]) > 2]
    numbered = [row for row in wide if is_numeric(row[1][1:3])]
    if plan.ends[0] or len(tags) > _MOST_TAGS or len(numbered) < 2 or any(map(is_number, tags)):
        return
    if 2 * len(numbered) > len(wide) and all(map(is_whole, column(numbered, 2))):
        if len(tags) > 1 and all(len(tag) == 1 for tag in tags):
            raise Unclear(
                f"Each line starts with one of {', '.join(map(quoted, sorted(tags)))}, which looks like its kind, "
                f"as in DIMACS. {_SPLIT_IT}",
                columns_remedy("the letters are nodes", 0, 1),
            )
        raise Unclear(
            f"The lines start with {quoted(body[0][1][0])} or the like, which looks like a tag, as in DIMACS, "
            "and not a node.",
            columns_remedy("the numbers after it are the ends", 1, 2),
            columns_remedy("it is a node", 0, 1),
        )


def _check_matrix(body: list[Row]) -> None:
    entries = [cell for _, cells in body for cell in cells[1:]]
    few = len(set(column(body, 1))) <= 3 and "0" in column(body, 1)
    if (
        len(body) > 3
        and few
        and len(entries) > 2.5 * len(body)
        and 3 * sum(cell in ("0", "") for cell in entries) > len(entries)
    ):
        raise Unclear(
            "The table looks like a matrix, but its rows, columns and labels do not make a square one.",
            AS_TWO_MODE,
            columns_remedy("the first two columns are the ends", 0, 1),
        )


def _check_spaced_names(table: Table, body: list[Row]) -> None:
    wide = [(line, cells) for line, cells in body if not all(map(is_number, cells[2:]))]
    ragged = len({len(cells) for _, cells in body if len(cells) > 1}) > 1
    if table.split_at_spaces and wide and ragged and not is_numeric([cell for _, cells in body for cell in cells[:2]]):
        raise Unclear(
            f"{table.at(wide[0][0])}: The rows differ in length. Names with spaces need quotes, tabs or commas.",
            AS_ADJACENCY,
            columns_remedy("only the first two words are ends", 0, 1),
        )


def _first_three_columns(table: Table, first_line: int) -> list[set[object]]:
    if quick := table.whole_numbers(first_line):
        return [set(np.unique(cells).tolist()) for cells in quick[0].T[:3]]
    sets: list[set[object]] = [set(), set(), set()]
    for _, cells in table.below(first_line - 1).filled_rows():
        for values, cell in zip(sets, cells, strict=False):
            values.add(cell)
    return sets


def _overlap(first: set[object], second: set[object]) -> float:
    return len(first & second) / len(first | second)


def _check_better_pair(table: Table, plan: Plan, body: list[Row]) -> None:
    """Among columns of whole numbers, the first may be a row number, a time or a layer."""
    if plan.ends != (0, 1) or len(body) < _FEWEST_ROWS_FOR_STATISTICS or table.is_konect:
        return
    first, second, third = (column(body, place) for place in range(3))
    if len(third) < len(second) or not all(map(is_whole, first + second + third)):
        return
    counter = list(map(int, first)) == list(range(int(first[0]), int(first[0]) + len(first)))
    if not counter and len(set(first) & set(second)) > len(set(second) & set(third)):
        return
    sets = _first_three_columns(table, plan.first_line)
    ours, theirs = _overlap(sets[0], sets[1]), _overlap(sets[1], sets[2])
    # Weights are few beside the nodes, or many with few in common. The ends of edges are neither.
    varied = len(sets[2]) > 3 and 3 * len(sets[2]) > len(sets[1])
    if varied and theirs > 0.25 and (counter or theirs > 1.5 * ours):
        raise Unclear(
            "Columns 2 and 3 share their numbers as the ends of edges do, so column 1 may be a row number, "
            "a time or a layer.",
            columns_remedy("columns 2 and 3 are the ends", 1, 2),
            columns_remedy("column 3 is a weight", 0, 1),
        )


def _check_width(table: Table, plan: Plan, body: list[Row], pairs: list[tuple[str, str]]) -> None:
    """Without a header, only names that meet can show which of many columns are the ends."""
    first, second = (set(cells) for cells in zip(*pairs, strict=True))
    meet = not is_numeric([*first, *second]) and len(first & second) > 2 + _MEETING_SHARE * min(len(first), len(second))
    if max(filled(cells) for _, cells in body) > MOST_EDGE_COLUMNS and not meet and not table.is_konect:
        raise Unclear(
            "The table has many columns and no header, so it is not clear that it lists edges.",
            columns_remedy(f"columns {_numbers(plan)} are the ends", *plan.ends),
            flag=CHOOSE_COLUMNS,
        )


def _check_further_names(plan: Plan, body: list[Row], names: set[str]) -> None:
    ragged = not plan.header and len({filled(cells) for _, cells in body if filled(cells) > 1}) > 1
    for place in range(min(max(len(cells) for _, cells in body), 40)):
        cells = [cell for cell in column(body, place) if ragged or not is_number(cell)]
        if place not in plan.ends and cells and 2 * sum(cell in names for cell in cells) > len(column(body, place)):
            as_lists = Remedy(AS_ADJACENCY.case, {**AS_ADJACENCY.choices, "header": plan.header_line})
            raise Unclear(
                f"Column {place + 1} holds node names too, so this may be an adjacency list.",
                as_lists if plan.header else AS_ADJACENCY,
                columns_remedy(f"only columns {_numbers(plan)} are ends", *plan.ends),
            )


def _check_sections(table: Table, plan: Plan, draft: Draft, degrees: list[int]) -> None:
    numbers = draft.numbers
    above = [(line, cells) for line, cells in table.sample if line < (plan.header_line or plan.first_line)]
    listed = [
        line for line, cells in above if cells[0] in numbers or any(c in numbers and not is_number(c) for c in cells)
    ]
    like_rows = any(
        is_section(cells[0]) or (line in listed and filled(cells) == len(plan.header)) for line, cells in above
    )
    if len(listed) > 1 or (listed and like_rows):
        raise Unclear(f"{table.at(listed[0])}: Nodes are listed above the edges, so the file has sections. {_SPLIT_IT}")
    marks = [name for name, node in numbers.items() if not degrees[node] and is_section(name)] if 0 in degrees else []
    marks += [
        f"{a} {b}"
        for a, b in spellings_of_ends()
        if a in numbers and b in numbers and degrees[numbers[a]] == degrees[numbers[b]] == 1
    ]
    # Under "# nodes", lone names are nodes anyway. Rows of an id and a label would be taken for edges.
    starts = [line for line, text in table.comments.sections if re.search("node|vert", text, re.I)]
    for start in starts[:1] if len(table.comments.sections) > len(starts) else ():
        end = min((line for line, _ in table.comments.sections if line > start), default=np.inf)
        marks += ["# nodes"] * any(start < line < end and filled(cells) > 1 for line, cells in table.filled_rows())
    if marks:
        raise Unclear(f"{quoted(marks[0])} looks like the heading of a section. {_SPLIT_IT}")
