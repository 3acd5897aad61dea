"""Edge lists under a line with the counts of nodes and edges, as in contests and textbooks."""

from typing import NamedTuple

from ...errors import LoadError
from ..asking import Remedy, Unclear
from ..drafting.draft import Draft, is_whole
from ..source import Choices
from .edges import read_edges
from .plan import Plan, plan_table
from .table import Table, column


class Counts(NamedTuple):
    line: int  # The last that holds a count.
    numbers: list[int]
    apart: bool  # Whether they are laid out unlike the rows below.


class _Body(NamedTuple):
    names: set[str]
    rows: int
    pairs: int  # Without repeats in either direction.

    @property
    def needed(self) -> int:
        """The fewest nodes that these ids imply."""
        return max([len(self.names), *(int(name) for name in self.names if is_whole(name))])


def leading_counts(table: Table) -> Counts | None:
    """The numbers that the table starts with, if they could be counts at all."""
    rows = [(line, [word for cell in cells for word in cell.split()]) for line, cells in table.sample[:2]]
    if len(rows) < 2 or len(rows[0][1]) > 3 or not all(map(is_whole, rows[0][1])):
        return None
    line, words = rows[0]
    if len(words) == len(rows[1][1]) == 1 and is_whole(rows[1][1][0]) and len(table.sample) > 2:
        return Counts(rows[1][0], [int(words[0]), int(rows[1][1][0])], apart=True)
    numbers, widths = list(map(int, words)), {len(cells) - cells.count("") for _, cells in table.sample[1:]}
    apart = len(widths) == 1 and len(table.sample[0][1]) - table.sample[0][1].count("") not in widths
    if len(numbers) == 3:  # Rows, columns and entries as in Matrix Market, or the two counts and something else.
        numbers = numbers[1:] if numbers[0] == numbers[1] != numbers[2] else numbers[:2]
    return Counts(line, numbers, apart)


def _body(table: Table) -> _Body:
    names: dict[str, int] = {}
    pairs, rows = set(), 0
    for _, cells in table.filled_rows():
        ends = sorted(names.setdefault(cell, len(names)) for cell in cells[:2] if cell)
        if len(ends) == 2:
            pairs.add(ends[0] << 32 | ends[1])
            rows += 1
    return _Body(set(names), rows, len(pairs))


def is_counted(table: Table) -> bool:
    """Whether the first line is the counts beyond doubt. Raises Unclear if it may be that or an edge."""
    if not (counts := leading_counts(table)):
        return False
    seen = (int(cell) for place in (0, 1) for cell in column(table.sample[2:], place) if is_whole(cell))
    if len(counts.numbers) > 1 and max(seen, default=0) > max(counts.numbers):  # Nearly every edge list ends here.
        return False
    body = _body(table.below(counts.line))
    if len(counts.numbers) == 1:
        return _judge_one(table, counts, body)
    nodes, edges = counts.numbers
    text = not any(map(is_whole, body.names))
    if nodes >= body.needed and edges in (body.rows, body.pairs):
        if counts.apart or text or nodes == edges or edges > nodes + 1:
            return True
        raise _counts_or_edge(table, counts, Remedy("it is the counts", {"format": "counted"}))
    swapped = edges >= body.needed and nodes in (body.rows, body.pairs) and nodes > edges
    beyond = min(nodes, edges) >= body.needed and (text or nodes == edges or abs(nodes - edges) > 1) and body.rows > 4
    if swapped or (beyond and edges < body.rows):
        raise _counts_or_edge(
            table, counts, Remedy("it is a line of counts to skip", {"header": counts.line, "columns": ("#1", "#2")})
        )
    if beyond or (counts.apart and nodes >= body.needed):
        raise Unclear(
            f"{table.at(counts.line)} looks like the counts of nodes and edges, but {body.rows:,} edges follow, "
            f"not {edges:,}. The file may be cut off.",
            Remedy("it is an edge", {"header": 0}),
        )
    return False


def _judge_one(table: Table, counts: Counts, body: _Body) -> bool:
    (count,) = counts.numbers
    if count == len(body.names):
        return True
    if count < body.needed and count != body.rows and str(count) in body.names:
        return False
    remedies = [Remedy("it is the count of nodes", {"format": "counted"})] * (count >= body.needed)
    remedies += [Remedy("it is the count of edges", {"header": counts.line, "columns": ("#1", "#2")})] * (
        count == body.rows
    )
    raise Unclear(
        f"{table.at(counts.line)} has one number, which could be a count or a node.",
        *remedies,
        Remedy("it is a node", {"header": 0}),
    )


def _counts_or_edge(table: Table, counts: Counts, as_counts: Remedy) -> Unclear:
    return Unclear(
        f"{table.at(counts.line)} could be the counts of nodes and edges, or an edge.",
        as_counts,
        Remedy("it is an edge", {"header": 0}),
    )


def read_counted(table: Table, choices: Choices, draft: Draft) -> None:
    if not (counts := leading_counts(table)):
        raise LoadError("The first line does not hold the counts of nodes and edges.")
    count, body = counts.numbers[0], table.below(counts.line)
    draft.limits.check_nodes(count)
    plan = (
        plan_table(body, Choices(header=0, columns=choices.columns))
        if choices.columns
        else Plan(body.sample[0][0], [], (0, 1))
    )
    read_edges(body, plan, draft, trusting=bool(choices.columns))
    if len(draft.numbers) > count:
        raise LoadError(f"{table.at(counts.line)} counts {count:,} nodes, and the edges have {len(draft.numbers):,}.")
    first = int("0" not in draft.numbers)
    if all(is_whole(name) and name == str(int(name)) and int(name) < count + first for name in draft.numbers):
        for node in range(first, count + first):
            draft.node(str(node))
    draft.add_unnamed(count)
    draft.notes.append(f"{table.at(table.sample[0][0])} was read as a count: {count:,} nodes.")
