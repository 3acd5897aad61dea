"""Several files of links as one network, such as lines and transformers. Nodes with the same id are the same."""

from pathlib import PurePosixPath

import numpy as np

from ...errors import LoadError
from ...phrases import counted, quoted
from .draft import Draft
from .marks import BOTH_WAYS
from .number_styles import in_one_style


def absorb(draft: Draft, other: Draft, name: str) -> None:
    """Add the nodes and edges of `other`, which came from the file or sheet of this name."""
    if other.utility:
        raise LoadError("A model has its own sources and demand, so it must be the first file.")
    for each in (draft, other):
        each.settle_links()
    other.settle_nodes()
    known = len(draft.numbers)
    nodes = [draft.node(node_id) for node_id in other.numbers]
    pairs = np.array(nodes, dtype=np.intc)[other.pairs]
    draft.parts = draft.parts or [draft.part(0)]
    for part in draft.parts:
        if _is_copy(draft, part.first_row, other, pairs.tobytes()):
            raise LoadError("Its links are in the network already. Adding them again would give each a twin.")
    draft.parts.append(other.part(draft.edge_count))
    _rename_clashes(draft, other, PurePosixPath(name).stem)
    _unite_directions(draft, other)
    _unite_numbers(draft, other)
    draft.name_headings |= other.name_headings
    draft.followed |= other.followed
    draft.marks.extend(other.marks, draft.edge_count)
    draft.values.extend(other.values, draft.edge_count)
    draft.add_edges(pairs)
    draft.details.extend(other.details, nodes)
    draft.nodes_off.update((nodes[node], what) for node, what in other.nodes_off.items())
    draft.others_off += other.others_off
    draft.states.seen |= other.states.seen
    draft.assumptions += other.assumptions
    draft.alternatives += other.alternatives
    shared = sum(node < known for node in nodes)
    draft.notes.append(f"Added {counted(len(pairs), 'edge')} from {name}, which shares {counted(shared, 'node')}.")
    if not shared:
        draft.notes.append(f"Check that {name} uses the same node ids.")
    draft.notes += [f"{name}: {note}" for note in other.notes]


def _is_copy(draft: Draft, first_row: int, other: Draft, pairs: bytes) -> bool:
    """One row that is alike may well be a twin."""
    rows = range(other.edge_count)
    return (
        len(rows) > 1
        and draft.pairs[first_row : first_row + len(rows)].tobytes() == pairs
        and all(draft.marks.names.get(first_row + row) == other.marks.names.get(row) for row in rows)
        and all(draft.marks.circuits.get(first_row + row) == other.marks.circuits.get(row) for row in rows)
    )


def _rename_clashes(draft: Draft, other: Draft, prefix: str) -> None:
    taken = {name for name, _ in draft.marks.names.values()}
    if any(name in taken for name, _ in other.marks.names.values()):
        other.marks.names = {row: (f"{prefix}:{name}", "") for row, (name, _) in other.marks.names.items()}
        other.notes.append(f"Some of its link names were taken, so all start with {quoted(f'{prefix}:')}.")


def _unite_directions(draft: Draft, other: Draft) -> None:
    if draft.follows_direction != other.follows_direction and draft.choices.directed is None:
        unasked = other if draft.follows_direction else draft  # Nobody asked to follow its directions.
        if unasked.directed or unasked.marks.has_one_way:
            draft.notes.append("One file's directions were ignored. To let supply follow them, use --directed.")
            draft.assume("one file's one-way links carry supply both ways", about="supply")
        unasked.marks.set_ways(0, bytes([BOTH_WAYS]) * unasked.edge_count)
    draft.follows_direction |= other.follows_direction
    if draft.usual_way != other.usual_way:
        for each in (draft, other):
            each.marks.fill_ways(bytes([each.usual_way]) * each.edge_count)
    draft.directed |= other.directed


def _unite_numbers(draft: Draft, other: Draft) -> None:
    for heading in other.values.headings:
        if heading in draft.values.headings:
            ours, theirs = in_one_style(heading, draft.values.cells(heading), other.values.cells(heading), draft.notes)
            draft.values.respell(heading, ours)
            other.values.respell(heading, theirs)
    for heading, cells in other.details.columns.items():
        if heading in draft.details.columns:
            ours, theirs = in_one_style(heading, draft.details.columns[heading].values(), cells.values(), draft.notes)
            draft.details.respell(heading, ours)
            other.details.respell(heading, theirs)
