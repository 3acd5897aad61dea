"""A network while it is being read. Every format fills one in, so that all follow the same rules."""

import itertools
import math
import re
import unicodedata
from array import array
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any, Literal, NamedTuple

import numpy as np

from ..errors import LoadError
from ..graphs.graph import Graph
from ..graphs.network import Network, Utility
from ..graphs.reading import Alternative, Assumption
from ..kernels.arrays import Ints
from ..phrases import counted, quoted
from .finishing import Part, Stated, with_states
from .marks import BACKWARD, BOTH_WAYS, FORWARD, Marks
from .repeats import has_own_names
from .source import Source

LABEL_NAMES = ("label", "name", "display_name", "shared_name", "title")
_LONGITUDE, _LATITUDE = ("longitude", "lon", "long", "lng"), ("latitude", "lat")
_LINK_NAMES = ("name", "label", "id")
_NOT_COLUMNS = frozenset({*LABEL_NAMES, *_LONGITUDE, *_LATITUDE, "", "id", "x", "y", "z", "pos"})
_MOST_COLUMNS, _LONGEST_CELL = 64, 80  # Of the nodes' attributes, which are kept for choosing sources and demand.
WEIGHT_NAMES = frozenset({"weight", "value", "length", "capacity", "distance", "cost"})
# What exports write where a value is missing. They stay names, because some are, but a busy one gets a note.
PLACEHOLDERS = (
    "\\N", "NA", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "NaN", "nan", "None", "none", "-", "?", "-1", "unknown",
    "Unknown", "UNKNOWN",
)  # fmt: skip
_LONGEST_NAME_COMPARED = 200  # Normalising takes quadratic time in the worst case.


def is_whole(word: str) -> bool:
    """Whether it is a plain count. Eighteen digits fit in 64 bits."""
    return word.isascii() and word.isdigit() and len(word) <= 18


def lowered(items: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Keys in lower case. One that was written so wins, so an attribute "Source" never replaces "source"."""
    record: dict[str, Any] = {}
    for key, value in items:
        if (plain := key.strip().lower()) == key or plain not in record:
            record[plain] = value
    return record


def number(text: Any) -> float:
    """NaN if it is not a finite number. A decimal comma is a point."""
    try:
        value = float(text.replace(",", ".").replace("−", "-") if isinstance(text, str) else text)
    except (TypeError, ValueError, OverflowError):
        return math.nan
    return value if math.isfinite(value) else math.nan


class Draft:
    def __init__(self, source: Source) -> None:
        self.limits = source.limits
        self.notes = source.notes
        self.numbers: dict[str, int] = {}
        self.ends = array("i")
        self.weighted = False
        self.directed = False  # The file says that an edge runs from its first end to its second, unless it is marked.
        self.may_be_directed = False  # The file does not say, as a table with "from" and "to" does not.
        self.follows_direction = False  # Unless a person chooses.
        self.plane_is_geographic = False
        self.choices = source.choices
        self.marks = Marks()
        self.assumptions: list[Assumption] = []
        self.alternatives: list[Alternative] = []
        self.utility: Utility | None = None
        self._lists_links = False
        self._nodes_off: dict[int, str] = {}
        self._parts: list[Part] = []
        self._columns: dict[str, dict[int, str]] = {}
        self._labels: dict[int, str] = {}
        self._plane: dict[int, tuple[float, float]] = {}
        self._globe: dict[int, tuple[float, float]] = {}
        self._declared: set[int] = set()
        self._declared_again = 0

    def node(self, node_id: str) -> int:
        node = self.numbers.setdefault(node_id, len(self.numbers))
        self.limits.check_nodes(node + 1)
        return node

    def declare(self, node_id: str) -> int:
        """A node from the file's list of nodes, as opposed to one that only an edge mentions."""
        node = self.node(node_id)
        self._declared_again += node in self._declared
        self._declared.add(node)
        return node

    def number_nodes(self, count: int) -> None:
        """Nodes "1" to `count`, in an empty draft."""
        self.limits.check_nodes(count)
        self.numbers = {str(node + 1): node for node in range(count)}

    def add_unnamed(self, count: int) -> None:
        """Make the nodes up to the count that a file declares. It has no names for them, since they have no edges."""
        self.limits.check_nodes(count)
        if (missing := count - len(self.numbers)) > 0:
            self.notes.append(f"Added {counted(missing, 'node')} that the file counts and never names.")
        while len(self.numbers) < count:
            name = f"unnamed {len(self.numbers) + 1}"
            while name in self.numbers:
                name += "'"
            self.node(name)

    def numbered(self, word: str, line: int) -> int:
        """The node with this number, in a file whose nodes go from 1 to a declared count."""
        if not is_whole(word) or not 1 <= int(word) <= len(self.numbers):
            raise LoadError(f"Line {line}: {quoted(word)} is not a node number from 1 to {len(self.numbers):,}.")
        return int(word) - 1

    @property
    def edge_count(self) -> int:
        """With loops and repeats."""
        return len(self.ends) // 2

    @property
    def pairs(self) -> Ints:
        """A view of the edges. None can be added while it is held."""
        return np.frombuffer(self.ends, dtype=np.intc).reshape(-1, 2)

    def edge(self, first: str, second: str) -> None:
        self.join(self.node(first), self.node(second))

    def join(self, first: int, second: int) -> None:
        self.ends.extend((first, second))
        self.limits.check_edges(len(self.ends) >> 1)

    def name_link(self, name: Any, kind: str = "") -> None:
        """Name the latest edge. A format that calls this lists each link once, unless it is directed."""
        self._lists_links = True
        if isinstance(name, str | int) and (text := " ".join(str(name).split())):
            self.marks.names[self.edge_count - 1] = text, kind

    def switch_off(self, what: str) -> None:
        """The latest edge is off. `what` is a noun to count it by, such as "closed link"."""
        self.marks.off[self.edge_count - 1] = what

    def switch_off_node(self, node: int, what: str) -> None:
        """It goes with its links, its columns and its part in `utility`."""
        self._nodes_off[node] = what

    def point(self, backward: bool = False) -> None:
        """The latest edge runs one way."""
        self.marks.set_ways(self.edge_count - 1, bytes([BACKWARD if backward else FORWARD]))

    def run_both_ways(self) -> None:
        """The latest edge has no direction, although others have."""
        self.marks.set_ways(self.edge_count - 1, bytes([BOTH_WAYS]))

    def count_twins(self, count: int) -> None:
        """The latest edge stands for this many links."""
        if count > 1:
            self.marks.counts[self.edge_count - 1] = count

    def assume(self, clause: str, about: Literal["structure", "supply"] = "structure") -> None:
        self.assumptions.append(Assumption(clause, about))

    def describe_link(self, attributes: Mapping[str, Any]) -> None:
        """Name the latest edge from attributes with lower-case names."""
        self.name_link(_first(attributes, _LINK_NAMES))

    def add_edges(self, pairs: Ints) -> None:
        self.limits.check_edges(self.edge_count + len(pairs))
        self.ends.frombytes(np.ascontiguousarray(pairs, dtype=np.intc).tobytes())

    def merge_directions(self) -> None:
        """For layouts that list an edge at both of its ends, where that is no repeat worth a note."""
        pairs = self.pairs
        loops = pairs[pairs[:, 0] == pairs[:, 1]]
        self.ends, self.marks = array("i"), Marks()
        self.add_edges(np.concatenate([Graph.from_edges(len(self.numbers), pairs).edges, loops]))

    def absorb(self, other: "Draft", name: str) -> None:
        """Add the nodes and edges of a further file. Nodes with the same id are the same."""
        self._parts = self._parts or [self._part(0)]
        self._parts.append(other._part(self.edge_count))
        known = len(self.numbers)
        nodes = [self.node(node_id) for node_id in other.numbers]
        taken = {link for link, _ in self.marks.names.values()}
        if clashes := {row: named for row, named in other.marks.names.items() if named[0] in taken}:
            stem = PurePosixPath(name).stem
            other.marks.names.update((row, (f"{stem}:{link}", "")) for row, (link, _) in clashes.items())
            other.notes.append(f"Link names that were taken start with {quoted(f'{stem}:')}.")
        for draft in (self, other):  # Their edges need not run alike.
            draft._state_ways()
        self.marks.extend(other.marks, self.edge_count)
        self.add_edges(np.array(nodes, dtype=np.intc)[other.pairs])
        self._nodes_off.update((nodes[node], what) for node, what in other._nodes_off.items())
        self.weighted |= other.weighted
        self.assumptions += other.assumptions
        shared = sum(node < known for node in nodes)
        if not shared:
            other.notes.append("None of its nodes is in the network so far, so check that both use the same ids.")
        self.notes.append(
            f"Added {counted(other.edge_count, 'edge')} from {name}, which shares {counted(shared, 'node')}."
        )
        self.notes += [f"{name}: {note}" for note in other.notes]

    def _state_ways(self) -> None:
        """Mark each edge with the way that it would run by default."""
        unstated = FORWARD if self.directed or self.may_be_directed else BOTH_WAYS
        self.marks.set_ways(0, self.marks.ways(self.edge_count, unstated).astype(np.uint8).tobytes())

    def _part(self, first_row: int) -> Part:
        pairs = self.pairs
        is_named = bool(self.marks.names) and has_own_names(self.marks.names, int((pairs[:, 0] != pairs[:, 1]).sum()))
        return Part(first_row, (self._lists_links or is_named) and not self.directed, bool(self.utility))

    def label(self, node: int, text: Any) -> None:
        if isinstance(text, str | int) and (label := " ".join(str(text).split())):
            self._labels[node] = label

    def place(self, node: int, x: Any, y: Any, *, downward: bool = False) -> None:
        """`downward` is for screen coordinates, in which y grows towards the bottom."""
        if x is None:
            return
        point = number(x), -number(y) if downward else number(y)
        if abs(point[0]) < 1e100 and abs(point[1]) < 1e100:
            self._plane[node] = point

    def note_cells(self, node: int, attributes: Mapping[str, Any]) -> None:
        """Keep the plain values, from which sources and demand can be chosen."""
        for name in attributes:
            is_cell = name not in _NOT_COLUMNS and np.isscalar(value := attributes[name]) and value != ""
            if is_cell and (name in self._columns or len(self._columns) < _MOST_COLUMNS):
                self._columns.setdefault(name, {})[node] = str(value).strip()[:_LONGEST_CELL]

    def describe(self, node: int, attributes: Mapping[str, Any], *, downward: bool = False) -> None:
        """Take a label, coordinates and columns from attributes with lower-case names. Faulty ones are passed over."""
        self.note_cells(node, attributes)
        self.label(node, _first(attributes, LABEL_NAMES))
        self.place(node, *_point(attributes.get("pos")))
        if "x" in attributes:
            self.place(node, attributes["x"], attributes.get("y"), downward=downward)
        if (latitude := _first(attributes, _LATITUDE)) is not None and _on_globe(
            point := (number(_first(attributes, _LONGITUDE)), number(latitude))
        ):
            self._globe[node] = point

    def finish(self, name: str, title: str) -> Network:
        count = len(self.numbers)
        if not count:
            raise LoadError(f"This was read as {title}, and it has no nodes.")
        self.limits.check_nodes(count)
        self.limits.check_edges(self.edge_count + sum(self.marks.counts.values()) - len(self.marks.counts))
        pairs = self.pairs
        if self._declared and len(pairs) and not np.isin(pairs, list(self._declared)).any():
            ids = tuple(self.numbers)
            raise LoadError(
                f"The edges use other ids, such as {quoted(ids[pairs[0, 0]])}, than the list of nodes, "
                f"which has {quoted(ids[min(self._declared)])}."
            )
        graph, ids = Graph.from_edges(count, pairs), tuple(self.numbers)
        labels = tuple(self._labels.get(node, ids[node]) for node in range(count)) if self._labels else ()
        columns = {name: tuple(cells.get(node, "") for node in range(count)) for name, cells in self._columns.items()}
        try:
            "".join(itertools.chain(ids, labels, columns, *columns.values(), *self.marks.names.values())).encode()
        except UnicodeEncodeError:
            raise LoadError("A name holds half of a Unicode character.") from None
        on_globe = len(self._globe) >= max(min(len(self._plane), count / 2), 1)
        points = self._globe if on_globe else self._plane
        positions = np.full((count, 2), np.nan) if points else None
        if positions is not None:
            positions[list(points)] = list(points.values())
        geographic = on_globe or (self.plane_is_geographic and bool(points) and all(map(_on_globe, points.values())))
        loops = int((pairs[:, 0] == pairs[:, 1]).sum())
        undeclared = count - len(self._declared) if self._declared else 0
        utility = self.utility
        if utility and not utility.fault:  # A node table may have added nodes.
            utility = utility._replace(demand=utility.demand + (0.0,) * (count - len(utility.demand)))
        whole = Network(
            graph=graph,
            ids=ids,
            labels=labels,
            positions=positions,
            geographic=geographic,
            name=name,
            attributes=columns,
            utility=utility,
        )
        stated = Stated(
            pairs=pairs,
            marks=self.marks,
            parts=self._parts or [self._part(0)],
            nodes_off=self._nodes_off,
            directed=self.directed,
            may_be_directed=self.may_be_directed,
            follows_direction=self.follows_direction,
        )
        network, account = with_states(whole, stated, self.choices)
        notes = [
            f"Read as {title}.",
            *self.notes,
            loops and f"Dropped {counted(loops, 'self-loop')}.",
            *account.notes,
            self._declared_again and f"Merged {counted(self._declared_again, 'repeated node id')}.",
            undeclared and f"Added {counted(undeclared, 'node')} that only the edges mention.",
            _look_alikes(ids),
            *self._placeholder_notes(graph),
            self.weighted and "Weights and other edge values were ignored.",
            points and f"{'Map positions' if geographic else 'Coordinates'} found for {counted(len(points), 'node')}.",
        ]
        return replace(
            network,
            notes=tuple(note for note in notes if isinstance(note, str)),
            assumptions=tuple(dict.fromkeys(account.assumptions + self.assumptions)),
            alternatives=(*account.alternatives, *self.alternatives),
        )

    def _placeholder_notes(self, graph: Graph) -> list[str]:
        links = {name: len(graph.neighbours(self.numbers[name])) for name in PLACEHOLDERS if name in self.numbers}
        return [
            f'The node "{name}" has {count:,} links. If it is a placeholder for a missing name, delete its rows: '
            "it joins what is not joined."
            for name, count in links.items()
            if count > 1
        ]


def _first(attributes: Mapping[str, Any], names: tuple[str, ...]) -> Any:
    return next((attributes[name] for name in names if attributes.get(name) not in (None, "")), None)


def _point(position: Any) -> tuple[Any, Any]:
    """The x and y of a pair, a record, or text such as "1,2!" and "(1.5, 2)"."""
    if isinstance(position, Mapping):
        named = lowered((str(key), value) for key, value in position.items())
        return named.get("x"), named.get("y")
    if isinstance(position, str):
        position = re.findall(r"[^\s,;!()\[\]]+", position[:200])
    if (isinstance(position, list | tuple) or getattr(position, "ndim", 0) == 1) and len(position) in (2, 3):
        return position[0], position[1]
    return None, None


def _look_alikes(ids: tuple[str, ...]) -> str | None:
    """Ids are never merged, but a typing slip that splits a node in two can halve a network."""
    first_spelling: dict[str, str] = {}
    for node_id in (node_id for node_id in ids[:100_000] if len(node_id) <= _LONGEST_NAME_COMPARED):
        plain = unicodedata.normalize("NFKC", node_id).casefold().replace("’", "'").removesuffix(".0").rstrip(".")
        if (other := first_spelling.setdefault(plain, node_id)) != node_id:
            return f"Some ids look alike and were kept apart, such as {quoted(other)} and {quoted(node_id)}."
    return None


def _on_globe(point: tuple[float, float]) -> bool:
    return abs(point[0]) <= 360 and abs(point[1]) <= 90


@dataclass(frozen=True)
class Format:
    """`recognises` looks at the content. `suffixes` decide only when no format recognises it."""

    title: str
    suffixes: tuple[str, ...]
    recognises: Callable[[Source], object]
    read: Callable[[Source, Draft], None]


class Read(NamedTuple):
    """A filled draft and the title of its format. An error raised within `blame` gets the file's name."""

    draft: Draft
    name: str
    title: str
    blame: Callable[[], AbstractContextManager[None]] = nullcontext
