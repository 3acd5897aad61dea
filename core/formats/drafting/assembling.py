"""Turning a filled draft into a `Network`, with the notes on how it was read."""

import itertools
from dataclasses import replace

import numpy as np

from ...errors import LoadError
from ...graphs.graph import Graph
from ...graphs.network import Network
from ...phrases import counted, quoted
from .column_notes import drop_link_ids, link_column_notes, node_column_notes
from .columns.unfollowed import assume_of_link_columns, assume_of_node_columns
from .doubtful_ids import look_alikes, note_placeholders
from .draft import Draft
from .finishing import Stated, with_states
from .power_tables import add_usable_ratings
from .threshold import apply_threshold, note_if_nearly_all_linked
from .walking import add_walks


def assembled(draft: Draft, name: str, title: str) -> Network:
    """`title` says what the file was read as, such as "a text table"."""
    if not draft.numbers:
        raise LoadError(f"This was read as {title}, and it has no nodes.")
    _settle(draft)
    _refuse_other_ids(draft)
    graph = Graph.from_edges(len(draft.numbers), draft.pairs)
    _account_for_columns(draft, graph)
    note_placeholders(graph, draft.numbers, draft.nodes_off, draft.account)
    whole, place_note = _with_every_row(draft, graph, name)
    network, account = with_states(whole, _stated(draft), draft.choices)
    loops = int((draft.pairs[:, 0] == draft.pairs[:, 1]).sum())
    undeclared = whole.node_count - len(draft.declared) if draft.declared else 0
    notes = [
        f"Read as {title}.",
        *draft.notes,
        loops and f"Dropped {counted(loops, 'self-loop')}.",
        *account.notes,
        draft.declared_again and f"Merged {counted(draft.declared_again, 'repeated node id')}.",
        undeclared and f"Added {counted(undeclared, 'node')} that only the edges mention.",
        look_alikes(whole.ids),
        *(() if draft.utility else link_column_notes(draft.values, draft.choices)),  # A model's are always the same.
        *node_column_notes(draft.details),
        place_note,
    ]
    return replace(
        network,
        notes=tuple(note for note in notes if isinstance(note, str)),
        assumptions=tuple(dict.fromkeys(account.assumptions + draft.assumptions)),
        alternatives=tuple({each.action: each for each in account.alternatives + draft.alternatives}.values()),
    )


def _settle(draft: Draft) -> None:
    """Apply what needs all the rows: columns of states, a threshold, walks and ratings."""
    draft.limits.check_nodes(len(draft.numbers))
    draft.settle_links()
    draft.settle_nodes()
    draft.states.refuse_unknown_columns()
    draft.limits.check_edges(draft.edge_count + sum(draft.marks.counts.values()) - len(draft.marks.counts))
    if draft.choices.threshold is not None:
        apply_threshold(draft, draft.choices.threshold)
    if draft.choices.walk is not None:
        add_walks(draft, draft.choices.walk)
    add_usable_ratings(draft)


def _refuse_other_ids(draft: Draft) -> None:
    pairs = draft.pairs
    if draft.declared and len(pairs) and not np.isin(pairs, list(draft.declared)).any():
        ids = tuple(draft.numbers)
        raise LoadError(
            f"The edges use other ids, such as {quoted(ids[pairs[0, 0]])}, than the list of nodes, "
            f"which has {quoted(ids[min(draft.declared)])}."
        )


def _account_for_columns(draft: Draft, graph: Graph) -> None:
    draft.details.drop_copies_of_names(tuple(draft.numbers))
    drop_link_ids(draft.values, draft.name_headings, draft.notes)
    if not draft.utility:  # A model's reader knows its columns.
        assume_of_link_columns(draft.values, draft.choices, draft.account, draft.followed)
    assume_of_node_columns(draft.details, draft.account)
    if draft.choices.threshold is None:
        note_if_nearly_all_linked(graph.edge_count, len(draft.numbers), draft.values, draft.account)


def _with_every_row(draft: Draft, graph: Graph, name: str) -> tuple[Network, str | None]:
    """The network before what is off is left out, and a note on its coordinates."""
    ids, details, nodes = tuple(draft.numbers), draft.details, range(len(draft.numbers))
    labels = tuple(details.labels.get(node, ids[node]) for node in nodes) if details.labels else ()
    columns = {heading: tuple(cells.get(node, "") for node in nodes) for heading, cells in details.columns.items()}
    try:
        "".join(itertools.chain(ids, labels, columns, *columns.values(), *draft.marks.names.values())).encode()
    except UnicodeEncodeError:
        raise LoadError("A name holds half of a Unicode character.") from None
    positions, placed, geographic = details.positions(len(ids), draft.plane_is_geographic)
    utility = draft.utility
    if utility and not utility.fault:  # A node table may have added nodes.
        added = (0.0,) * (len(ids) - len(utility.demand))
        utility = utility._replace(demand=utility.demand + added, outputs=utility.outputs and utility.outputs + added)
    network = Network(
        graph=graph,
        ids=ids,
        labels=labels,
        positions=positions,
        geographic=geographic,
        name=name,
        attributes=columns,
        utility=utility,
    )
    if not placed:
        return network, None
    return network, f"{'Map positions' if geographic else 'Coordinates'} found for {counted(placed, 'node')}."


def _stated(draft: Draft) -> Stated:
    return Stated(
        pairs=draft.pairs,
        marks=draft.marks,
        values=draft.values,
        parts=draft.parts or [draft.part(0)],
        nodes_off=draft.nodes_off,
        others_off=draft.others_off,
        usual_way=draft.usual_way,
        directed=draft.directed,
        follows_direction=draft.follows_direction,
    )
