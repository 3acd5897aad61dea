"""JSON networks: node-link (networkx, d3), Cytoscape, adjacency lists, plain pairs, and the way in to GeoJSON."""

import json
import re
from typing import Any

import numpy as np

from ...errors import LoadError
from ...phrases import counted, quoted
from ..drafting.columns.twins import mark_keys
from ..drafting.draft import Draft, Format, lowered, number
from ..drafting.link_values import WEIGHT
from ..json_text import parse_json
from ..maps import geojson
from ..matrices.entries import add_matrix
from ..source import Source

JsonObject = dict[str, Any]
_END_NAMES = (
    ("source", "target"), ("from", "to"), ("src", "dst"), ("from_node", "to_node"), ("fromnode", "tonode"),
    ("source_id", "target_id"), ("sourceid", "targetid"), ("from_id", "to_id"), ("fromid", "toid"),
)  # fmt: skip
_ID_NAMES = ("id", "uid", "key", "name", "label")
_NODE_LISTS, _EDGE_LISTS = ("nodes", "vertices"), ("links", "edges", "connections")
_CONTAINERS = ("elements", "graph", "network", "data")


class _Decimal(str):
    """A JSON number with a fraction or exponent, as it was written."""


def read(source: Source, draft: Draft) -> None:
    text, limits, quoted_ends = source.text, draft.limits, [f'"{end}"' for end, _ in _END_NAMES]

    def check_mixed(count: int) -> None:
        if count > limits.nodes:  # Whatever cannot be an edge is a node.
            limits.check_nodes(count - text.count("[") - sum(map(text.lower().count, quoted_ends)))
        limits.check_edges(count - limits.nodes)

    lists = {
        "nodes|vertices": limits.check_nodes,
        "links|edges|connections|features": limits.check_edges,
        "|elements": check_mixed,
    }
    # Decimals stay text, so that the ids 1.1 and 1.10 differ.
    document = parse_json(text, limits, lists, parse_float=_Decimal, strict=False)
    if isinstance(document, dict) and document.get("type") in geojson.TYPES:
        draft.may_be_directed = True  # Rivers are drawn downstream.
        geojson.read_geojson(document, draft)
    elif _is_matrix(document):
        add_matrix(draft, np.array([[float(cell or 0) for cell in row] for row in document]), first_id=0)
    elif _is_neighbour_map(document):
        draft.may_be_directed = True
        _read_adjacency([{"id": name} for name in document], list(document.values()), draft)
    elif isinstance(document, dict) and "nodes" in document and isinstance(document.get("adjacency"), list):
        _take_direction(document, draft)
        _read_adjacency(_records(document["nodes"], "node"), document["adjacency"], draft)
    else:
        graph, nodes, edges = _find_lists(document, depth=0)
        _take_direction(graph, draft)
        is_multigraph = graph.get("multigraph") is True
        keys = [edge.pop("key", None) for edge in edges] if is_multigraph else []
        _read_node_link(nodes, edges, draft)
        if draft.directed and is_multigraph:
            mark_keys(keys, [edge.get("type") for edge in edges], draft.pairs, draft.marks, draft.account)


def _take_direction(graph: JsonObject, draft: Draft) -> None:
    """graphology has a type among its options, where others have "directed"."""
    kind = options.get("type") if isinstance(options := graph.get("options"), dict) else None
    draft.directed = graph.get("directed") is True
    draft.unordered = graph.get("directed") is False or kind == "undirected"
    draft.may_be_directed = not draft.unordered


def _read_node_link(nodes: list[JsonObject], edges: list[JsonObject], draft: Draft) -> None:
    names = {_text(node[key]) for node in nodes for key in _ID_NAMES if key in node}
    ends = [_take_ends(edge, place, names) for place, edge in enumerate(edges, 1)]
    # networkx's Cytoscape JSON has a tuple's text as the id, and the tuple itself in "value" and at the ends.
    tuples = {
        _text(node["value"]): node["id"] for node in nodes if isinstance(node.get("value"), list) and "id" in node
    }
    ends = [[tuples.get(_text(end), end) if isinstance(end, list) else end for end in pair] for pair in ends]
    mentioned = {_text(end) for pair in ends for end in pair}
    positional = bool(nodes) and mentioned <= set(map(str, range(len(nodes))))
    ids = _node_ids(nodes, set() if positional else mentioned)
    known = set(ids)
    named = all(node.get("id", node.get("key")) is not None for node in nodes)
    numeric = all(type(end) is int for pair in ends for end in pair)
    by_position = positional and not (mentioned <= known and (named or not numeric))
    if by_position and ends:
        draft.notes.append("The links give positions in the list of nodes.")
        ids = ids if len(known) == len(ids) else list(map(str, range(len(ids))))
    boxes = set() if by_position else _boxes(ids, nodes, mentioned, draft)
    for node_id, node in zip(ids, nodes, strict=True):
        if node_id not in boxes:
            _declare(node_id, node, draft)
    for pair, edge in zip(ends, edges, strict=True):
        draft.edge(*(ids[int(_text(end))] if by_position else _text(end) for end in pair))
        draft.describe_link(edge)


def _boxes(ids: list[str], nodes: list[JsonObject], linked: set[str], draft: Draft) -> set[str]:
    """Cytoscape draws a node that is the parent of others as a box around them. One without links is no node."""
    parents = {_text(node["parent"]) for node in nodes if node.get("parent") is not None} & set(ids)
    if boxes := parents - linked:
        draft.notes.append(
            f"Left out {counted(len(boxes), 'parent')} without links, such as {quoted(min(boxes))}, as boxes around "
            "other nodes. The node column 'parent' has them as groups."
        )
    return boxes


def _read_adjacency(nodes: list[JsonObject], lists: list[Any], draft: Draft) -> None:
    if len(lists) != len(nodes) or not all(isinstance(entries, list | dict) for entries in lists):
        raise LoadError('The JSON\'s "adjacency" needs one list of neighbours for each node.')
    ids = _node_ids(nodes, set())
    for node_id, node in zip(ids, nodes, strict=True):
        _declare(node_id, node, draft)
    for node_id, entries in zip(ids, lists, strict=True):
        for entry in entries:
            if (other := entry.get("id") if isinstance(entry, dict) else entry) is None:
                raise LoadError('A neighbour in the JSON has no "id".')
            draft.edge(node_id, _text(other))
            if isinstance(attributes := entries[entry] if isinstance(entries, dict) else entry, dict):
                own = attributes.keys() - {"id", "key"} if isinstance(entries, list) else attributes.keys()
                draft.note_link({name: value for name, value in attributes.items() if name in own})
            elif isinstance(entries, dict):
                draft.note_value(WEIGHT, attributes)
    draft.merge_directions()


def _declare(node_id: str, record: JsonObject, draft: Draft) -> None:
    node = draft.declare(node_id)
    draft.label(node, record.get("id"))
    own = {name: value for name, value in record.items() if name not in ("uid", "key") or _text(value) != node_id}
    draft.describe(node, own, downward=True)


def _is_matrix(document: Any) -> bool:
    """Three weighted edges are square too, so a 3 × 3 matrix must show a diagonal of zeros."""
    if not isinstance(document, list) or len(document) < 3:
        return False
    return all(
        isinstance(row, list)
        and len(row) == len(document)
        and all(
            cell is None or (isinstance(cell, int | float | _Decimal) and abs(number(cell)) >= 0) or cell == np.inf
            for cell in row
        )
        and (len(row) > 3 or not float(row[place] or 0))
        for place, row in enumerate(document)
    )


def _is_neighbour_map(document: Any) -> bool:
    """Like {"a": ["b"], "b": []} or {"a": {"b": {}}, "b": {}}, in which most neighbours are keys too."""
    if not isinstance(document, dict) or not all(isinstance(value, list | dict) for value in document.values()):
        return False
    neighbours = [entry for value in document.values() for entry in value]
    plain = all(isinstance(entry, str | int) for entry in neighbours)
    return plain and 2 * sum(_text(entry) in document for entry in neighbours) > len(neighbours)


def _text(value: Any) -> str:
    if isinstance(value, _Decimal):
        return value.removesuffix(".0")
    if isinstance(value, list):  # networkx writes a tuple as a list.
        return f"({', '.join(map(_text, value))})"
    return (value.strip() or value) if isinstance(value, str) else json.dumps(value)


def _find_lists(document: Any, depth: int) -> tuple[JsonObject, list[JsonObject], list[JsonObject]]:
    if isinstance(document, list):
        return {}, *_split_elements(_records(document, "element"))
    graph = lowered(document.items()) if isinstance(document, dict) else {}
    keys = [key for key in _EDGE_LISTS if isinstance(graph.get(key), list)]
    if "connections" in keys and any(graph[key] for key in keys[:-1]):  # Then they are something else.
        keys.pop()
    if sum(bool(graph[key]) for key in keys) > 1:
        raise LoadError('The JSON has both "links" and "edges". Keep one of them.')
    node_lists = (*_NODE_LISTS, "elements") if keys == ["connections"] else _NODE_LISTS
    nodes: Any = next((graph[key] for key in node_lists if key in graph), [])
    if isinstance(nodes, dict):
        nodes = [{**(value if isinstance(value, dict) else {}), "id": key} for key, value in nodes.items()]
    if keys or (nodes and depth and isinstance(nodes, list) and "edges" not in graph):
        return graph, _records(nodes, "node"), _records([edge for key in keys for edge in graph[key]], "edge")
    for key in _CONTAINERS:
        if isinstance(graph.get(key), dict | list) and graph[key] and depth < 2 and not nodes:
            inner, nodes, edges = _find_lists(graph[key], depth + 1)
            return {**graph, **inner}, nodes, edges
    known = ", ".join(list(graph)[:10])
    raise LoadError(f'The JSON has no "links", "edges", "connections" or "elements" list. Its keys are: {known}.')


def _split_elements(records: list[JsonObject]) -> tuple[list[JsonObject], list[JsonObject]]:
    """Nodes and edges from one list. Cytoscape's "group" decides, and a node may have a field called source."""
    ids = {_text(record["id"]) for record in records if "id" in record}

    def is_edge(record: JsonObject) -> bool:
        if record.get("group") in ("nodes", "edges"):
            return bool(record["group"] == "edges")
        ends = [[record[name] for name in names if name in record] for names in _END_NAMES]
        return any(len(pair) == 2 or (pair and ("id" not in record or _text(pair[0]) in ids)) for pair in ends)

    edges = [record for record in records if is_edge(record)]
    if not edges and not ids:
        raise LoadError('The JSON list has no edges: each needs a "source" and a "target".')
    return [record for record in records if not is_edge(record)], edges


def _records(items: Any, noun: str) -> list[JsonObject]:
    """Flat records with lower-case keys, whatever shape the items had."""
    if not isinstance(items, list):
        raise LoadError(f"The {noun}s in the JSON are not a list.")
    if noun != "node" and len({len(item) for item in items if isinstance(item, list)}) > 1:
        raise LoadError(
            "The JSON's rows differ in length, so they are not edges. Write an adjacency list as {node: [neighbours]}."
        )
    records = []
    for item in items:
        if isinstance(item, dict):
            record = lowered(item.items())
            for key in ("data", "attributes", "metadata", "position"):
                if isinstance(record.get(key), dict):
                    record = lowered(record.pop(key).items()) | record
        elif noun != "node" and isinstance(item, list):
            record = dict(zip(("source", "target", "weight"), item, strict=False))
        else:
            record = {"id": item} if noun == "node" else {}
        records.append(record)
    return records


def _node_ids(nodes: list[JsonObject], mentioned: set[str]) -> list[str]:
    """By the first key that holds what the edges mention, since an attribute may be called ID too."""

    def ids(keys: tuple[str, ...]) -> list[str]:
        return [
            _text(next((node[key] for key in keys if node.get(key) is not None), place))
            for place, node in enumerate(nodes)
        ]

    choices = (ids(_ID_NAMES[start:]) for start in range(len(_ID_NAMES)))
    return next((each for each in choices if mentioned <= set(each)), None) or ids(_ID_NAMES)


def _take_ends(edge: JsonObject, place: int, known: set[str]) -> list[Any]:
    """They leave the record, whose other fields are columns."""
    pairs = {}
    for names in _END_NAMES:
        if names[0] in edge:
            # d3 replaces each end by the node itself.
            ends = [edge.get(name) for name in names]
            ends = [end.get("id", end.get("index", end.get("name"))) if isinstance(end, dict) else end for end in ends]
            if None not in ends and "" not in ends:
                pairs[names] = ends
    if not pairs:
        raise LoadError(f'Edge {place:,} in the JSON lacks a "source" or a "target".')
    names = next(iter(pairs))
    if len(pairs) > 1:
        names = max(pairs, key=lambda names: sum(_text(end) in known for end in pairs[names]))
    del edge[names[0]], edge[names[1]]
    return pairs[names]


def _recognises(source: Source) -> object:
    return re.match(r'\s*+(\{\s*+["}]|\[\s*+[\[{\]])', source.text[:2000])


FORMAT = Format("JSON", (".json", ".cyjs", ".geojson"), _recognises, read)
