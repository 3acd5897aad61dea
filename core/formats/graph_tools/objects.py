"""Networks that a program holds: graphs, matrices, data frames and lists. Their packages are never imported."""

import math
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from ...errors import LoadError
from ...kernels.arrays import Floats
from ...kernels.deferred import sparse
from ...phrases import quoted
from ..drafting.columns.twins import mark_keys
from ..drafting.draft import Draft, Read, lowered
from ..drafting.link_values import WEIGHT
from ..matrices.entries import add_matrix, add_two_modes
from ..source import Choices, Source
from ..tables import read_table
from ..tables.names import end_pairs
from ..tables.table import MOST_EDGE_COLUMNS, Row, Table
from ..tables.two_mode import is_two_mode, read_two_mode


def is_frame(source: Any) -> bool:
    """Of pandas or Polars."""
    return (hasattr(source, "itertuples") or hasattr(source, "iter_rows")) and hasattr(source, "columns")


def read_object(source: Any, choices: Choices) -> Read:
    draft = Draft(Source("", b"", choices))
    if choices != replace(choices.of_meaning, columns=choices.columns if is_frame(source) else None):
        raise LoadError("Options for reading apply only to a network in a file, and `columns` to a data frame too.")
    if hasattr(source, "is_multigraph"):
        name, title = str(source.name or "network"), _add_networkx(source, draft)
    elif hasattr(source, "get_edgelist") and hasattr(source, "vs"):
        name, title = str(source["name"]) if "name" in source.attributes() else "network", _add_igraph(source, draft)
    elif is_frame(source):
        name, title = "data frame", _add_frame(source, choices, draft)
    elif sparse.issparse(source) or (isinstance(source, np.ndarray) and not _is_array_of_pairs(source)):
        add_matrix(draft, source, first_id=0)  # As the matrix itself is indexed.
        name, title = "matrix", "a matrix"
    elif isinstance(source, Iterable) and (isinstance(source, Set) or not isinstance(source, Mapping)):
        # networkx's edges are both a set and a mapping.
        draft.unordered = type(source).__name__.startswith(("Edge", "MultiEdge"))  # Those of an undirected graph.
        name, title = "network", _add_rows(list(source), draft)
        if type(source).__name__.endswith("MultiEdgeView"):  # Its third items are keys.
            draft.values.drop(WEIGHT)
    else:
        raise LoadError(
            f"A {type(source).__name__} is not a network. Give a path, a networkx or igraph graph, a data frame, "
            "a list of pairs or a square matrix."
        )
    return Read(draft, name, title)


def _plain(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    return lowered((str(name), value) for name, value in attributes.items())


def _add_networkx(graph: Any, draft: Draft) -> str:
    for node, attributes in graph.nodes(data=True):
        if str(node) in draft.numbers:
            raise LoadError(f"Ids are text, and two nodes of this graph are both written {str(node)!r}.")
        draft.describe(draft.node(str(node)), _plain(attributes))
    number_of = {node: number for number, node in enumerate(graph)}
    for first, second, attributes in graph.edges(data=True):
        _add_link(draft, number_of[first], number_of[second], attributes)
    draft.directed, draft.unordered = graph.is_directed(), not graph.is_directed()
    if graph.is_directed() and graph.is_multigraph():
        edges = list(graph.edges(keys=True, data="type"))
        mark_keys([edge[2] for edge in edges], [edge[3] for edge in edges], draft.pairs, draft.marks, draft.account)
    draft.plane_is_geographic = "4326" in str(graph.graph.get("crs"))
    return "a networkx graph"


def _add_igraph(graph: Any, draft: Draft) -> str:
    """The ids are the names if each vertex has its own, and otherwise the indices."""
    names = graph.vs["name"] if "name" in graph.vs.attributes() else [None]
    is_named = None not in names and len(set(map(str, names))) == graph.vcount()
    for vertex in graph.vs:
        draft.describe(draft.node(str(names[vertex.index] if is_named else vertex.index)), _plain(vertex.attributes()))
    for edge in graph.es:
        _add_link(draft, edge.source, edge.target, edge.attributes())
    draft.directed, draft.unordered = graph.is_directed(), not graph.is_directed()
    return "an igraph graph"


def _add_link(draft: Draft, first: int, second: int, attributes: Mapping[Any, Any]) -> None:
    draft.join(first, second)
    draft.describe_link(_plain(attributes))


def _text(cell: Any) -> str:
    """Blank if it is missing. pandas turns whole numbers into floats in a column that has a gap."""
    if cell is None or type(cell).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(cell, float | np.floating):
        cell = float(cell)
        return "" if math.isnan(cell) else str(int(cell)) if cell.is_integer() and abs(cell) < 2**53 else str(cell)
    return str(cell)


def _is_array_of_pairs(array: Any) -> bool:
    if array.ndim != 2 or not array.shape[1] == 2 != array.shape[0]:
        return False
    # Fractions would be coordinates.
    return array.dtype.kind in "iuUO" or (array.dtype.kind == "f" and bool((array == array.round()).all()))


def _is_matrix(rows: list[list[Any]]) -> bool:
    """A few pairs, or pairs with weights, are square too. Those count only if they could be nothing else."""
    if not all(len(row) == len(rows) and all(isinstance(cell, Real | np.bool_) for cell in row) for row in rows):
        return False
    values = np.nan_to_num(np.array(rows, dtype=float))
    is_hollow = len(rows) > 2 and not values.diagonal().any()
    if len(rows) > MOST_EDGE_COLUMNS or (is_hollow and (len(rows) > 3 or (values == values.T).all())):
        return True
    if len(rows) > 2 and np.isin(values[:, :2], (0, 1)).all():
        raise LoadError("This could be a matrix or a list of edges. Give a NumPy array, or only the two ends.")
    return False


def _add_rows(items: list[Any], draft: Draft) -> str:
    for place, item in enumerate(items):
        if isinstance(item, str | bytes | Mapping) or not isinstance(item, Iterable):
            raise LoadError(f"Item {place} of the list is {quoted(repr(item))}, which is not a pair of nodes.")
    rows = [sorted(item, key=str) if isinstance(item, Set) else list(item) for item in items]
    if rows and _is_matrix(rows):
        add_matrix(draft, np.array(rows, dtype=float), first_id=0)
        return "a matrix"
    draft.may_be_directed = not draft.unordered and not any(isinstance(item, Set) for item in items)
    written: dict[str, Any] = {}
    for place, row in enumerate(rows):
        ends = list(map(_text, row[:2]))
        if not (len(row) == 2 or (len(row) == 3 and isinstance(row[2], Real | Mapping))) or not all(ends):
            raise LoadError(f"Item {place} of the list is {quoted(repr(items[place]))}, which is not a pair of nodes.")
        for name, node in zip(ends, row, strict=False):
            if written.setdefault(name, node) != node:
                raise LoadError(f"Ids are text, and two nodes of this list are both written {name!r}.")
        draft.edge(*ends)
        for more in row[2:]:
            if isinstance(more, Mapping):
                draft.describe_link(_plain(more))
            else:
                draft.note_value(WEIGHT, more)
    return "a list of pairs"


def _cells(frame: Any) -> Iterator[tuple[Any, ...]]:
    yield from frame.itertuples(index=False, name=None) if hasattr(frame, "itertuples") else frame.iter_rows()


def _has_labelled_rows(frame: Any) -> bool:
    index = getattr(frame, "index", None)
    return index is not None and (any(index.names) or index.dtype.kind not in "iu")


def frame_table(frame: Any, *, with_index: bool = True) -> Table:
    """The header is row 1. An index that is more than a count becomes the first columns."""
    if with_index and _has_labelled_rows(frame) and set(frame.index.names).isdisjoint(frame.columns):
        frame = frame.reset_index()

    def rows() -> Iterator[Row]:
        yield 1, list(map(_text, frame.columns))
        yield from ((line, list(map(_text, cells))) for line, cells in enumerate(_cells(frame), 2))

    return Table(rows, unit="Row")


def node_frame_table(frame: Any) -> Table:
    """pandapower's lines refer to the index of its table of buses, whose names may be other numbers."""
    if hasattr(frame, "rename_axis") and "vn_kv" in frame.columns and {"id", "bus"}.isdisjoint(frame.columns):
        frame = frame.rename_axis("id")
    return frame_table(frame)


def _add_frame(frame: Any, choices: Choices, draft: Draft) -> str:
    header = list(map(_text, frame.columns))
    names_ends = bool(choices.columns or end_pairs(header, certain=True))
    if not names_ends and hasattr(frame, "index") and _add_labelled_matrix(frame, draft):
        return "a labelled matrix"
    if not names_ends and _has_labelled_rows(frame) and is_two_mode(table := frame_table(frame)):
        read_two_mode(table, 1, draft)
        return "a labelled matrix"
    if not names_ends and len(header) == len(frame) and _is_matrix(rows := list(map(list, _cells(frame)))):
        _add_matrix_of(
            draft, np.nan_to_num(np.array(rows, dtype=float), posinf=0), header, header
        )  # Only its columns have labels.
        return "a labelled matrix"
    # Columns that only have their numbers are no header. Otherwise nothing needs to be guessed about row 1.
    is_headless = header == list(map(str, range(len(header)))) and not _has_labelled_rows(frame)
    ends = choices.columns or (("#1", "#2") if len(header) == 2 and is_headless else None)
    if len(header) > 2 and not names_ends and header[1:] == [_text(cells[0]) for cells in _cells(frame)]:
        read_table(frame_table(frame), Source("", b"", Choices(format="matrix")), draft)  # Its labels are a column.
        return "a labelled matrix"
    table = frame_table(frame, with_index=not end_pairs(header, certain=True))
    has_header = not is_headless or choices.columns
    reading = Choices(header=int(bool(has_header)), columns=ends)
    read_table(table if has_header else table.below(1), Source("", b"", reading), draft)
    return "a data frame"


def _add_labelled_matrix(frame: Any, draft: Draft) -> bool:
    """Rows and columns are matched by label, and either may lack some, as in a crosstab."""
    rows, columns = list(map(_text, frame.index)), list(map(_text, frame.columns))
    if not all(dtype.kind in "biuf" for dtype in frame.dtypes) or not rows or frame.index.nlevels > 1:
        return False
    values = frame.to_numpy(dtype=float, na_value=0)
    is_numbered = rows == list(map(str, range(len(rows)))) and not frame.index.name
    if is_numbered and not (set(rows) == set(columns) and _is_matrix(values.tolist())):
        return False
    if set(rows).isdisjoint(columns) or not (set(rows) == set(columns) or _has_labelled_rows(frame)):
        # A crosstab names what its columns are. Named rows of zeros and ones can be nothing else.
        if not frame.columns.name and not (_has_labelled_rows(frame) and np.isin(values, (0, 1)).all()):
            return False
        is_edge = (values != 0) & np.isfinite(values)
        add_two_modes(draft, rows, columns, np.argwhere(is_edge), values[is_edge])
        return True
    _add_matrix_of(draft, values, rows, columns)
    return True


def _add_matrix_of(draft: Draft, values: Floats, rows: list[str], columns: list[str]) -> None:
    if len(set(rows)) < len(rows) or len(set(columns)) < len(columns):
        raise LoadError("A label of the matrix appears twice.")
    numbers = {label: node for node, label in enumerate(dict.fromkeys(rows + columns))}
    tails, heads = np.nonzero(values)
    places = np.array([numbers[label] for label in columns])
    add_matrix(draft, sparse.coo_array((values[tails, heads], (tails, places[heads])), shape=(len(numbers),) * 2), 0)
    draft.numbers = numbers
