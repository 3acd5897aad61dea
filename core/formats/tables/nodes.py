"""A table of nodes, which adds names, coordinates and isolated nodes to the edges. Or of loads, several to a node."""

from ...errors import LoadError
from ...graphs.network import ROW_JOINER, SEVERAL_ROWS
from ...phrases import counted, quoted
from ..drafting.columns import is_state
from ..drafting.draft import Draft
from ..drafting.number_styles import in_one_style
from .names import TOTAL, words
from .node_headings import node_headings, role_of
from .table import Row, Table, column, filled

NodeRow = tuple[int, dict[str, str]]  # A row's node, and its other cells.
# Headings by which a table of equipment refers to its nodes, and those that only such a table has.
_PLACES = ("bus", "node", "junction", "bus_id", "node_id", "junction_id", "gen_bus")
_OF_EQUIPMENT = frozenset({"p_mw", "p_kw", "q_mvar", "p_set", "p_nom", "vm_pu", "scaling", "load_id", "gen_status"})


def add_node_table(table: Table, draft: Draft) -> None:
    rows = list(table.filled_rows())
    start = next((place for place, (_, cells) in enumerate(rows[:30]) if filled(cells) > 1), 0)
    if len(rows) < start + 2:
        raise LoadError("A node table needs a header row and a row for each node.")
    (line, header), body = rows[start], rows[start + 1 :]
    names = [role_of(name) for name in header]
    matches = [len(draft.numbers.keys() & column(body, place)) for place in range(min(len(header), 200))]
    place_column = _place_column(header, body, matches)
    # A row number can match as many nodes as the ids do, so a column called "id" goes first.
    key = max(
        range(len(matches)),
        key=lambda place: (
            place == place_column,
            matches[place] * (2 if names[place] == "id" else 1),
            bool(names[place]),
        ),
    )
    if not matches[key]:
        raise LoadError("No column of the node table holds the ids that the edges use.")
    if header[key] in draft.numbers and names[key] not in ("id", "name", "label", "node"):
        raise LoadError(f"{table.unit} {line}: A node table needs a header, such as id, label, longitude, latitude.")
    known = len(draft.numbers)
    records = _records(body, node_headings(header, body, key, draft.notes), key, draft)
    _unite_numbers(records, draft)
    distinct = {(node, *attributes.items()) for node, attributes in records}
    if place_column is not None or len(distinct) > len({node for node, _ in records}):
        _add_equipment(records, draft)
    else:
        ids = list(draft.numbers)
        for node, attributes in records:
            draft.describe(draft.declare(ids[node]), attributes)
    draft.details.label_columns.clear()  # The note on its headings has said so.
    draft.notes.append(
        f"The node table's column {quoted(header[key])} matched {counted(matches[key], 'node')} "
        f"and added {len(draft.numbers) - known:,} without edges."
    )


def _place_column(header: list[str], body: list[Row], matches: list[int]) -> int | None:
    """The column that says where each row is, if the rows are loads or the like, and not the nodes themselves."""
    headings = ["_".join(words(name)) for name in header[: len(matches)]]
    for place, heading in enumerate(headings):
        cells = column(body, place)
        is_place = heading in _PLACES and 2 * matches[place] > len(set(cells))
        if is_place and (len(set(cells)) < len(cells) or not _OF_EQUIPMENT.isdisjoint(headings)):
            return place
    return None


def _records(body: list[Row], names: list[str], key: int, draft: Draft) -> list[NodeRow]:
    records = []
    for _, cells in body:
        if key >= len(cells) or not cells[key]:
            continue
        if cells[key] not in draft.numbers and TOTAL.fullmatch(cells[key]):
            draft.notes.append(f"Skipped the node table's row {quoted(cells[key])}.")
            continue
        attributes = {name: cell for name, cell in zip(names, cells, strict=False) if name}
        records.append((draft.node(cells[key]), attributes))
    return records


def _unite_numbers(records: list[NodeRow], draft: Draft) -> None:
    """Where the network's own file has a column too, and may keep it for nodes that the table lacks."""
    for heading, cells in draft.details.columns.items():
        given = [attributes for _, attributes in records if heading in attributes]
        ours, theirs = in_one_style(heading, cells.values(), (each[heading] for each in given), draft.notes)
        draft.details.respell(heading, ours)
        for attributes in given:
            attributes[heading] = theirs.get(attributes[heading], attributes[heading])


def _add_equipment(records: list[NodeRow], draft: Draft) -> None:
    """A row's state is that of its load, so the node stays when it is off."""
    draft.settle_nodes()
    headings = dict.fromkeys(name for _, attributes in records for name in attributes)
    states = [name for name in headings if is_state(name, draft.choices)]
    off: dict[int, str] = {}
    for name in states:
        cells = {row: attributes.get(name, "") for row, (_, attributes) in enumerate(records)}
        off |= draft.states.off_rows(name, cells, len(records), "node-table row")
    draft.others_off.update(off.values())
    draft.details.settled.update(states)
    by_node: dict[int, list[dict[str, str]]] = {}
    for row, (node, attributes) in enumerate(records):
        if row not in off or draft.choices.keep_off:
            draft.describe(node, attributes)
            by_node.setdefault(node, []).append(attributes)
    for node, rows in by_node.items():
        for name in headings:
            values = [attributes[name] for attributes in rows if attributes.get(name)]
            is_one_text = len(set(values)) == 1 and not any(map(str.isdigit, values[0]))
            if len(values) > 1 and not is_one_text and name in draft.details.columns:
                draft.details.columns[name][node] = f"{SEVERAL_ROWS} {ROW_JOINER.join(values)}"
    if any(attributes.get("scaling", "1") not in ("1", "1.0", "") for _, attributes in records):
        draft.notes.append("The node table's column 'scaling' was not applied.")
        draft.assume("the column 'scaling' changes no load", about="supply")
