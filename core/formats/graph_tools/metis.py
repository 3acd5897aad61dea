"""METIS graphs: a line of counts, and then line i lists the neighbours of node i (the METIS 5 manual, 4.1.1)."""

import contextlib
import itertools
import re
import sys
from collections.abc import Iterator

import numpy as np

from ...errors import LoadError
from ..drafting.draft import Draft, Format, is_whole
from ..drafting.link_values import WEIGHT
from ..source import Source, split_lines

# Nodes, edges, three flags (node sizes, node weights, edge weights), and the number of weights for each node.
_HEADER = re.compile(r"([0-9]{1,18})\s+([0-9]{1,18})(?:\s+([01]{1,3})(?:\s+([0-9]{1,3}))?)?")


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    """After the header, a blank line is a node without neighbours."""
    lines = enumerate(map(str.strip, split_lines(source.text)), 1)
    return itertools.dropwhile(lambda row: not row[1], (row for row in lines if not row[1].startswith("%")))


def read(source: Source, draft: Draft) -> None:
    lines = _lines(source)
    line, text = next(lines, (1, ""))
    if not (header := _HEADER.fullmatch(text)):
        raise LoadError(f"Line {line}: A METIS file starts with its numbers of nodes and edges.")
    count, edges = int(header[1]), int(header[2])
    sized, weighted, has_edge_weights = (flag == "1" for flag in (header[3] or "").zfill(3))
    leading, stride = sized + weighted * max(int(header[4] or 1), 1), 1 + has_edge_weights
    draft.limits.check_edges(edges)
    draft.number_nodes(count)
    weights = list[str]()
    for node, (line, text) in enumerate(lines):
        words = text.split()
        if words and node >= count:
            raise LoadError(f"Line {line}: The METIS file declares {count:,} nodes, and has lines for more.")
        if words and (len(words) < leading or (len(words) - leading) % stride):
            raise LoadError(f"Line {line}: The line lacks a weight that the METIS header announces.")
        for word in words[leading::stride]:
            draft.ends.extend((node, draft.numbered(word, line)))
        if has_edge_weights:
            weights += map(sys.intern, words[leading + 1 :: stride])
        if draft.edge_count > 2 * edges:
            break
    if draft.edge_count != 2 * edges:
        cause = "is cut off, or has fewer" if draft.edge_count < 2 * edges else "has more"
        raise LoadError(f"Line {line}: The METIS file {cause} than the {edges:,} edges that it declares.")
    tails, heads = np.array(draft.ends, dtype=np.int64).reshape(-1, 2).T
    if (tails == heads).any() or not np.array_equal(np.sort(tails * count + heads), np.sort(heads * count + tails)):
        raise LoadError("A METIS file has no loops and lists each edge at both of its ends. This one does not.")
    draft.values.put_column(range(len(weights)), WEIGHT, weights)
    draft.merge_directions()


def _recognises(source: Source) -> bool:
    """Its lines can look like an edge list, so the proof is that the counts fit and that the lists agree."""
    first, *rest = [text for _, text in itertools.islice(_lines(source), 50)] or [""]
    if not (header := _HEADER.fullmatch(first)):
        return False
    rows = [text.split() for text in rest]
    if source.suffix == ".metis" or (source.suffix == ".graph" and len({len(row) for row in rows if row}) > 2):
        return True
    if not all(is_whole(word) for row in rows for word in row) or not 0 < int(header[1]) <= source.text.count("\n") + 1:
        return False
    with contextlib.suppress(LoadError):
        read(source, Draft(Source("", b"", limits=source.limits)))
        return True
    return False


FORMAT = Format("METIS", (), _recognises, read)
