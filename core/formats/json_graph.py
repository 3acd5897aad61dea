"""JSON with lists of nodes and edges: node-link (networkx, d3) and Cytoscape."""

import json
import re
from typing import Any

import numpy as np

from ..errors import LoadError
from .draft import WEIGHT_NAMES, Draft, Format
from .limits import check_nesting
from .source import Source

Record = dict[str, Any]
_END_NAMES = (("source", "target"), ("from", "to"), ("src", "dst"))


def parse_json(text: str, **options: Any) -> Any:
    structure = np.frombuffer(re.sub(r'"(?:[^"\\]|\\.)*+"?|[^\[\]{}"]+', "", text).encode(), dtype=np.uint8)
    check_nesting(int(np.cumsum(np.where(np.isin(structure, list(b"[{")), 1, -1), dtype=np.int32).max(initial=0)))
    try:
        return json.loads(text, **options)
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        raise LoadError(
            f"Line {error.lineno}: The JSON is {'cut off' if cut_off else f'faulty: {error.msg}'}."
        ) from None
    except ValueError:
        raise LoadError("The JSON holds a number with too many digits.") from None


def read(source: Source, draft: Draft) -> None:
    # Decimals stay text, so that the ids 1.1 and 1.10 differ.
    document = parse_json(source.text, parse_float=_Decimal, strict=False)
    graph, nodes, edges = _find_lists(document, depth=0)
    draft.directed = graph.get("directed") is True
    ends = [_ends(edge, place) for place, edge in enumerate(edges, 1)]
    ids = _node_ids(nodes)
    known = set(ids)
    mentioned = {_text(end) for pair in ends for end in pair}
    positional = bool(nodes) and mentioned <= set(map(str, range(len(nodes))))
    named = all(node.get("id", node.get("key")) is not None for node in nodes)
    numeric = all(type(end) is int for pair in ends for end in pair)
    by_position = positional and not (mentioned <= known and (named or not numeric))
    if by_position and ends:
        draft.notes.append("The links give positions in the list of nodes.")
        ids = ids if len(known) == len(ids) else list(map(str, range(len(ids))))
    for node_id, node in zip(ids, nodes, strict=True):
        draft.describe(draft.declare(node_id), {"title": node.get("id"), **node}, downward=True)
    for pair in ends:
        draft.edge(*(ids[int(_text(end))] if by_position else _text(end) for end in pair))
    draft.weighted = any(not WEIGHT_NAMES.isdisjoint(edge) for edge in edges)


class _Decimal(str):
    """A JSON number with a fraction or exponent, as it was written."""


def _text(value: Any) -> str:
    if isinstance(value, _Decimal):
        return value.removesuffix(".0")
    if isinstance(value, list):  # networkx writes a tuple as a list.
        return f"({', '.join(map(_text, value))})"
    return (value.strip() or value) if isinstance(value, str) else json.dumps(value)


def _lowered(record: Record) -> Record:
    return {key.strip().lower(): value for key, value in record.items()}


def _find_lists(document: Any, depth: int) -> tuple[Record, list[Record], list[Record]]:
    if isinstance(document, list):
        records = _records(document, "element")
        is_edge = [any(first in record or second in record for first, second in _END_NAMES) for record in records]
        if not any(is_edge) and not any("id" in record for record in records):
            raise LoadError('The JSON list has no edges: each needs a "source" and a "target".')
        plain, linking = (
            [record for record, flag in zip(records, is_edge, strict=True) if flag == kind] for kind in (False, True)
        )
        return {}, plain, linking
    graph = _lowered(document) if isinstance(document, dict) else {}
    keys = [key for key in ("links", "edges") if isinstance(graph.get(key), list)]
    if sum(bool(graph[key]) for key in keys) > 1:
        raise LoadError('The JSON has both "links" and "edges". Keep one of them.')
    nodes: Any = graph.get("nodes", graph.get("vertices", []))
    if isinstance(nodes, dict):
        nodes = [{"id": key, **(value if isinstance(value, dict) else {})} for key, value in nodes.items()]
    if keys or (nodes and depth and isinstance(nodes, list)):
        return graph, _records(nodes, "node"), _records([edge for key in keys for edge in graph[key]], "edge")
    for key in ("elements", "graph", "network", "data"):
        if isinstance(graph.get(key), dict | list) and graph[key] and depth < 2 and not nodes:
            inner, nodes, edges = _find_lists(graph[key], depth + 1)
            return {**graph, **inner}, nodes, edges
    raise LoadError(
        f'The JSON has no "links", "edges" or "elements" list. Its keys are: {", ".join(list(graph)[:10])}.'
    )


def _records(items: Any, noun: str) -> list[Record]:
    """Flat records with lower-case keys, whatever shape the items had."""
    if not isinstance(items, list):
        raise LoadError(f"The {noun}s in the JSON are not a list.")
    records = []
    for item in items:
        if isinstance(item, dict):
            record = _lowered(item)
            for key in ("attributes", "metadata", "data", "position"):
                if isinstance(record.get(key), dict):
                    record = _lowered(record[key]) | record
        elif noun != "node" and isinstance(item, list):
            record = dict(zip(("source", "target", "weight"), item, strict=False))
        else:
            record = {"id": item} if noun == "node" else {}
        records.append(record)
    return records


def _node_ids(nodes: list[Record]) -> list[str]:
    def identity(node: Record, place: int) -> Any:
        return next((node[key] for key in ("id", "key", "name", "label") if node.get(key) is not None), place)

    return [_text(identity(node, place)) for place, node in enumerate(nodes)]


def _ends(edge: Record, place: int) -> list[Any]:
    for names in _END_NAMES:
        ends = [edge.get(name) for name in names]
        # d3 replaces each end by the node itself.
        ends = [end.get("id", end.get("index", end.get("name"))) if isinstance(end, dict) else end for end in ends]
        if None not in ends and "" not in ends:
            return ends
    raise LoadError(f'Edge {place:,} in the JSON lacks a "source" or a "target".')


def _recognises(source: Source) -> object:
    return re.match(r'\s*(\{\s*["}]|\[\s*[\[{\]])', source.text[:2000])


FORMAT = Format("JSON", (".json", ".cyjs"), _recognises, read)
