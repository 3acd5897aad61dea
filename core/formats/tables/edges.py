"""Reading the rows of an edge table."""

import math
import re

import numpy as np

from ...errors import LoadError
from ...kernels.arrays import Ints
from ...phrases import counted, quoted
from ..asking import Unclear
from ..drafting.columns import is_telling
from ..drafting.doubtful_ids import PLACEHOLDERS
from ..drafting.draft import Draft, number
from ..drafting.power_tables import direct_pypsa_links
from .all_pairs import drop_unlinked_pairs
from .names import TOTAL, link_name_column, words
from .plan import Plan, is_numbered_header
from .table import AS_ADJACENCY, MOST_EDGE_COLUMNS, Row, Table, column, columns_remedy, is_number, is_numeric
from .values import ValueColumns

_ROWS_BETWEEN_CHECKS = 512  # Holding more rows than this would wake the garbage collector.
_NO_VALUE = ("\\N", "#N/A", "<NA>", "NULL", "null", "NaN", "nan", "None")  # What programs write. NA is also Namibia.
_ONWARD = frozenset({"next", "previous", "prev", "parent", "upstream", "downstream", "successor", "manager"})


def read_edges(table: Table, plan: Plan, draft: Draft, *, trusting: bool) -> None:
    """With `trusting`, the person chose the columns, so rows of uneven length are theirs to judge."""
    body = [row for row in table.sample if row[0] >= plan.first_line]
    konect = re.match(r"%\s*(asym|bip)\b", table.comments.first[0]) if table.comments.first else None
    bipartite = bool(konect and konect[1] == "bip")
    telling = _telling_columns(table, plan, body, draft)
    quick = None if bipartite or table.printed.keys else table.whole_numbers(plan.first_line)
    naming = link_name_column(plan.header, plan.ends)
    if naming:
        draft.name_headings.add("_".join(words(plan.header[naming[0]])))
    if quick and max(plan.ends) < quick[0].shape[1]:
        _add_numbered(draft, quick[0][:, plan.ends])
        ValueColumns(table, plan, body, draft.values).add_numbers(quick[0])
        if naming and naming[0] < quick[0].shape[1]:
            draft.marks.names = {
                row: (str(name), naming[1]) for row, name in enumerate(quick[0][:, naming[0]].tolist())
            }
        for place, heading in telling.items():
            if place < quick[0].shape[1]:
                draft.columns.cells[heading] = dict(enumerate(map(str, quick[0][:, place].tolist())))
        blank, last_line = quick[1], plan.first_line + len(quick[0]) + quick[1] - 1
    else:
        blank, last_line = _add_rows(table, plan, draft, body, ("L", "R") if bipartite else ("", ""), trusting)
    _check_declared_size(table, len(draft.ends) // 2, len(draft.numbers), last_line, draft)
    _describe(table, plan, draft, blank)
    if not konect:
        drop_unlinked_pairs(table, plan, draft, telling)
    if bipartite:
        draft.notes.append("The network is bipartite, so each column has its own nodes: L1, L2, … and R1, R2, ….")
    draft.directed = bool(konect) != bipartite or any(
        re.search(r"\bdirected", line, re.I) for line in table.comments.first[:5]
    )
    is_undirected = table.is_konect or any(re.search(r"\bundirected", line, re.I) for line in table.comments.first[:5])
    draft.may_be_directed = not is_undirected
    _note_power_tables(plan, body, draft)
    direct_pypsa_links(plan.header, draft)
    _leave_out_missing_ends(plan, draft)


def _telling_columns(table: Table, plan: Plan, body: list[Row], draft: Draft) -> dict[int, str]:
    """The heading of each column that may give a state, a direction or twins, by its place."""
    found: dict[int, str] = {}
    given_names = ValueColumns(table, plan, body, draft.values).headings  # --off can name a column without a heading.
    for place, heading in (dict(enumerate(plan.header)) or given_names).items():
        if place in plan.ends or not is_telling(heading, draft.choices):
            continue
        if all(draft.columns.is_wanted(heading, cell) for cell in column(body, place)):
            while heading in found.values():  # Both are read.
                heading += "_"
            found[place] = heading
    return found


def _leave_out_missing_ends(plan: Plan, draft: Draft) -> None:
    """A terminus has no next stop, and a database writes NULL there. A real node would be in both columns."""
    headings = [word for place in plan.ends for heading in plan.header[place : place + 1] for word in words(heading)]
    leads_on = not _ONWARD.isdisjoint(headings)
    for name in PLACEHOLDERS if leads_on else _NO_VALUE:
        if name not in draft.numbers or (name == "-1" and "-2" in draft.numbers):
            continue
        as_first, as_second = (draft.pairs == draft.numbers[name]).sum(axis=0)
        if min(as_first, as_second) == 0 and as_first + as_second >= (1 if leads_on else 2):
            draft.switch_off_node(draft.numbers[name], "placeholder")
            draft.notes.append(f"{quoted(name)} is only ever at one end, so it was taken for a missing name.")


def _note_power_tables(plan: Plan, body: list[Row], draft: Draft) -> None:
    """pandapower has switches in a table of their own. Its transformers and PyPSA's links can have further ends."""
    if "r_ohm_per_km" in plan.header or "vk_percent" in plan.header:
        draft.notes.append("pandapower keeps switches in another table. A line behind an open one still counts here.")
        draft.assume("no switch is open")
    for place, heading in enumerate(plan.header):
        if place not in plan.ends and re.fullmatch(r"mv_bus|bus[2-9]", heading) and column(body, place):
            draft.notes.append(f"Column {quoted(heading)} holds a further end, which was not linked.")
            draft.assume(f"the further ends in {quoted(heading)} play no part")


def _add_numbered(draft: Draft, pairs: Ints) -> None:
    """Gives the nodes the same order as reading row by row would."""
    draft.limits.check_edges(len(pairs))
    values, first_seen, ends = np.unique(pairs.ravel(), return_index=True, return_inverse=True)
    draft.limits.check_nodes(len(values))
    order = np.argsort(first_seen)
    draft.numbers = {str(value): node for node, value in enumerate(values[order].tolist())}
    draft.add_edges(np.argsort(order)[ends])


def _add_rows(
    table: Table, plan: Plan, draft: Draft, body: list[Row], prefixes: tuple[str, str], trusting: bool
) -> tuple[int, int]:
    """Returns the number of blank rows, and the last line's number."""
    (first, second), (left, right) = plan.ends, prefixes
    widths = [len(cells) for _, cells in body if len(cells) > 1] or [len(plan.header)]
    width = max(set(widths), key=lambda width: (widths.count(width), width == len(plan.header), -width))
    width = max(width, first + 1, second + 1)
    first_name, second_name = (plan.header[place] if place < len(plan.header) else None for place in plan.ends)
    whole_rows = [row for row in body[:-1] if all(column([row], place) for place in plan.ends)]
    numeric = all(is_numeric(column(whole_rows, place)) for place in plan.ends)
    # pandas writes whole numbers as 12.0 in a column that has a blank, and as 12 in the other.
    pointed = [{_whole(cell) != cell for cell in column(body, place)} for place in plan.ends]
    if floats := numeric and pointed in ([{True}, {False}], [{False}, {True}]):
        draft.notes.append(
            "One column writes its ids with decimals, like 12.0. They were read as 12, to match the other."
        )
    numbers, ends = draft.numbers, draft.ends
    name_place, kind = link_name_column(plan.header, plan.ends) or (-1, "")
    telling = _telling_columns(table, plan, body, draft)
    taken = [(place, draft.columns.cells.setdefault(heading, {})) for place, heading in telling.items()]
    attributes, has_printed = table.attributes, bool(table.printed.keys)
    values = ValueColumns(table, plan, body, draft.values)
    valued_rows = values.rows if values.headings else None
    lone: list[Row] = []
    blank = line = last_edge = last_short = 0
    for line, cells in table.rows():
        if line < plan.first_line:
            continue
        if not line % _ROWS_BETWEEN_CHECKS:
            draft.limits.check_nodes(len(numbers) + len(lone))
            draft.limits.check_edges(draft.edge_count)
            values.flush()
        if len(cells) != width:
            if len(cells) > width and not trusting:
                _check_surplus(table, plan, (line, cells), width)
            elif len(cells) < width and any(map(str.strip, cells)):
                last_short = line
            cells = cells + [""] * (width - len(cells))
        a, b = cells[first].strip(), cells[second].strip()
        if floats:
            a, b = _whole(a), _whole(b)
        if a and b and not (numeric and a == "Total"):
            if a != first_name or b != second_name:  # Joined files repeat their header.
                ends.append(numbers.setdefault(left + a, len(numbers)))
                ends.append(numbers.setdefault(right + b, len(numbers)))
                if 0 <= name_place < len(cells) and (name := " ".join(cells[name_place].split())):
                    draft.marks.names[draft.edge_count - 1] = name, kind
                if taken:
                    row = draft.edge_count - 1
                    for place, own in taken:
                        own[row] = cells[place] if place < len(cells) else ""
                if valued_rows is not None:
                    valued_rows.append(cells)
                if has_printed:
                    values.lines.append(line)
                    if line in attributes:
                        draft.columns.take(draft.edge_count - 1, attributes[line])
            last_edge = line
        elif a or b:
            lone.append((line, [left + a if a else right + b]))
        else:
            blank += 1
    if last_short == line and table.ends_mid_line and widths.count(width) >= len(widths) - 1:
        raise LoadError(
            f"Line {line}: The file is cut off in the middle of a row. If it is whole, end it with a line break."
        )
    values.finish()
    _add_lone_names(table, draft, lone, last_edge, numeric)
    return blank, line


def _whole(cell: str) -> str:
    """12.0 and 1.2E+01 give 12. Anything else is left alone."""
    value = number(cell) if re.search("[.,eE]", cell) else math.nan
    return str(int(value)) if value.is_integer() and abs(value) < 2**53 else cell


def _check_surplus(table: Table, plan: Plan, row: Row, width: int) -> None:
    line, cells = row
    surplus = [cell for cell in map(str.strip, cells[max(width, len(plan.header)) :]) if cell]
    if not surplus or (all(map(is_number, surplus)) and len(cells) <= max(MOST_EDGE_COLUMNS, width + 1)):
        return
    cause = "Names with spaces need quotes, tabs or commas." if table.split_at_spaces else "A name may need quotes."
    remedies = [] if plan.header else [AS_ADJACENCY]
    raise Unclear(
        f"{table.at(line)}: This row has {len(cells)} cells where others have {width}. {cause}",
        *remedies,
        columns_remedy("the further cells are not ends", *plan.ends),
    )


def _check_declared_size(table: Table, edges: int, nodes: int, line: int, draft: Draft) -> None:
    head = "\n".join(table.comments.first[:10])
    snap = re.search(r"Nodes: (?P<nodes>\d{1,12}) Edges: (?P<edges>\d{1,12})", head)
    konect = re.match(r"%\s*(?:sym|asym|bip)\b.*\n%\s*(?P<edges>\d{1,12})\s+(?P<nodes>\d{1,12})", head)
    declared = snap or konect
    if declared and edges < int(declared["edges"]):
        counts = f"declares {int(declared['edges']):,} edges and has {edges:,}"
        if konect or nodes < int(declared["nodes"]):
            raise LoadError(f"Line {line}: The file is cut off: it {counts}. If it is whole, delete that comment.")
        draft.notes.append(f"The file {counts}, so check that it is complete.")


def _describe(table: Table, plan: Plan, draft: Draft, blank: int) -> None:
    names = [
        quoted(plan.header[place]) if plan.header[place:][:1] not in ([], [""]) else str(place + 1)
        for place in plan.ends
    ]
    draft.notes.append(f"Edges join columns {names[0]} and {names[1]}{'' if plan.header else ', with no header'}.")
    line, first = next((row for row in table.sample if row[0] == plan.first_line), (0, []))
    if not plan.header and is_numbered_header(table, first):
        draft.notes.append(
            f"{table.at(line)} was read as an edge. If it is the header that pandas writes, choose it as that."
        )
    above = sum(line < plan.first_line for line, _ in table.sample) - bool(plan.header)
    skipped = [(above, "title row"), (table.comments.count, "comment line"), (blank, "blank row")]
    if parts := [counted(count, noun) for count, noun in skipped if count > 0]:
        draft.notes.append(f"Skipped {', '.join(parts)}.")


def _add_lone_names(table: Table, draft: Draft, lone: list[Row], last_edge: int, numeric: bool) -> None:
    """A row with one end declares a node, unless it is a remark below the table."""
    kept = []
    for place, (line, (name,)) in enumerate(lone):
        set_apart = line > last_edge + 1 and (not place or lone[place - 1][0] < line - 1)
        remark = (set_apart and " " in name) or (numeric and not is_number(name)) or TOTAL.fullmatch(name)
        if remark and line > last_edge and name not in draft.numbers:
            draft.notes.append(f"Skipped the remark {quoted(name)} below the table.")
        elif numeric and not is_number(name) and name not in draft.numbers:
            raise LoadError(f"{table.unit} {line}: {quoted(name)} is not an edge.")
        else:
            draft.node(name)
            kept.append(line)
    if kept:
        where = f"first at {table.unit.lower()} {kept[0]}"
        draft.notes.append(f"Read {counted(len(kept), 'row')} with one name as a node without an edge ({where}).")
