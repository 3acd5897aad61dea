"""A network while it is being read. Every format fills one in, so that all follow the same rules."""

import math
import re
from array import array
from collections import Counter
from collections.abc import Callable, Container, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from ...errors import LoadError
from ...graphs.graph import Graph
from ...graphs.network import Utility
from ...kernels.arrays import Ints, Mask
from ...phrases import counted, quoted
from ..source import Source
from .account import Account
from .columns import LinkColumns, is_state
from .columns.states import States
from .columns.tags import with_nested_tags
from .details import LABEL_NAMES, Details, on_globe
from .finishing import FileRows
from .link_cells import UNUSED, edge_keys
from .link_values import LinkValues
from .marks import BACKWARD, BOTH_WAYS, FORWARD, Marks, renumbered
from .repeats import has_own_names

_LONGITUDE, _LATITUDE = ("longitude", "lon", "long", "lng"), ("latitude", "lat")
_LINK_NAMES = ("name", "label", "id")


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
        self.directed = False  # The file says that an edge runs from its first end to its second, unless it is marked.
        self.may_be_directed = False  # The file does not say, as a table with "from" and "to" does not.
        self.follows_direction = False  # Unless a person chooses.
        self.plane_is_geographic = False
        self.unordered = False  # The file says that it is undirected, so the order of an edge's ends means nothing.
        self.has_arcs = False  # Some edges are directed, in a file that is not.
        self.rule_for_repeats: str | None = None  # If the format has one.
        self.choices = source.choices
        self.marks, self.columns, self.details = Marks(), LinkColumns(self.choices), Details()
        self.values = LinkValues()
        self.name_headings: set[str] = set()  # Of the columns that named links.
        self.followed: set[str] = set()  # The link columns that a format has read in a way of its own.
        self.account = Account(self.notes)
        self.assumptions, self.alternatives = self.account.assumptions, self.account.alternatives
        self.states = States(self.choices, self.account)
        self.utility: Utility | None = None
        self.nodes_off: dict[int, str] = {}
        self.others_off: Counter[str] = Counter()  # Such as loads, by what they are called.
        self.parts: list[FileRows] = []  # If there are several files.
        self._lists_links = False
        self.declared: set[int] = set()
        self.declared_again = 0

    def node(self, node_id: str) -> int:
        node = self.numbers.setdefault(node_id, len(self.numbers))
        self.limits.check_nodes(node + 1)
        return node

    def declare(self, node_id: str) -> int:
        """A node from the file's list of nodes, as opposed to one that only an edge mentions."""
        node = self.node(node_id)
        self.declared_again += node in self.declared
        self.declared.add(node)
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
        self.nodes_off[node] = what

    def point(self, backward: bool = False) -> None:
        """The latest edge runs one way."""
        self.marks.set_ways(self.edge_count - 1, bytes([BACKWARD if backward else FORWARD]))

    def run_both_ways(self) -> None:
        """The latest edge has no direction, although others have."""
        self.marks.set_ways(self.edge_count - 1, bytes([BOTH_WAYS]))

    def follow_arrows(self, at_source: bool, at_target: bool) -> None:
        """yEd calls every graph directed, and shows what is meant by the latest edge's arrowheads."""
        if at_source == at_target:
            self.run_both_ways()
        else:
            self.point(backward=at_source)

    def assume(self, clause: str, about: Literal["structure", "supply"] = "structure") -> None:
        self.account.assume(clause, about)

    def describe_link(self, attributes: Mapping[str, Any]) -> None:
        """Take the latest edge's name, state, direction, twins and columns from attributes with lower-case names."""
        attributes = with_nested_tags(attributes)
        heading = _first(attributes, _LINK_NAMES)
        self.name_link(attributes.get(heading))
        if heading:
            self.name_headings.add(heading)
        self.note_link(attributes)

    def note_link(self, attributes: Mapping[str, Any]) -> None:
        """The same, without its name."""
        row = self.edge_count - 1
        self.columns.take(row, attributes)
        self.values.put_record(row, attributes)

    def note_value(self, heading: str, value: Any) -> None:
        """Keep one cell of the latest edge."""
        self.values.put(self.edge_count - 1, heading, value)

    def add_edges(self, pairs: Ints) -> None:
        self.limits.check_edges(self.edge_count + len(pairs))
        self.ends.frombytes(np.ascontiguousarray(pairs, dtype=np.intc).tobytes())

    def drop_rows(self, unwanted: Mask) -> None:
        """Their nodes stay."""
        rows = np.flatnonzero(~unwanted)
        pairs = self.pairs[rows]
        self.columns.cells = {heading: renumbered(cells, rows) for heading, cells in self.columns.cells.items()}
        self.marks = self.marks.of_rows(rows, len(unwanted))
        self.values.move(np.where(unwanted, UNUSED, np.cumsum(~unwanted) - 1))
        self.parts = [part._replace(first_row=int(np.searchsorted(rows, part.first_row))) for part in self.parts]
        self.ends = array("i")
        self.add_edges(pairs)

    def merge_directions(self) -> None:
        """For layouts that list an edge at both of its ends, where that is no repeat worth a note."""
        self.settle_links()
        pairs = self.pairs
        loops = pairs[pairs[:, 0] == pairs[:, 1]]
        edges = Graph.from_edges(len(self.numbers), pairs).edges
        self.may_be_directed &= len(pairs) - len(loops) != 2 * len(edges)
        if self.values.headings:
            self.values.move(self._rows_among(edges))
        self.marks = self.marks.merged(pairs, edges, self.usual_way if self.choices.directed else None)
        self.ends = array("i")
        self.add_edges(np.concatenate([edges, loops]))

    def _rows_among(self, edges: Ints) -> Ints:
        """The place of each row among a graph's edges. One that is left out is unused."""
        keys = edge_keys(*self.pairs.T)
        rows = np.where(keys == UNUSED, UNUSED, np.searchsorted(edge_keys(*edges.T), keys))
        if self.marks.off and not self.choices.keep_off:
            rows[list(self.marks.off)] = UNUSED
        return rows

    @property
    def usual_way(self) -> int:
        """How an edge runs that has no mark, if directions are followed."""
        return FORWARD if self.directed or self.may_be_directed else BOTH_WAYS

    def part(self, first_row: int) -> FileRows:
        pairs = self.pairs
        is_named = bool(self.marks.names) and has_own_names(self.marks.names, int((pairs[:, 0] != pairs[:, 1]).sum()))
        lists_links = (self._lists_links or is_named) and not (self.directed or self.has_arcs)
        return FileRows(first_row, lists_links, "parallel" if self.utility else self.rule_for_repeats)

    def settle_links(self) -> None:
        """Mark the edges by their columns, once all have been read."""
        self.columns.settle(
            self.marks,
            self.edge_count,
            self.states,
            self.values.headings,
            directed=self.directed,
            unordered=self.unordered,
        )

    def settle_nodes(self) -> None:
        for heading, cells in self.details.columns.items():
            if heading not in self.details.settled and is_state(heading, self.choices):
                self.nodes_off |= self.states.off_rows(heading, cells, len(self.numbers), "node")
                self.details.settled.add(heading)

    def label(self, node: int, text: Any) -> None:
        if isinstance(text, str | int) and (label := " ".join(str(text).split())):
            self.details.labels[node] = label

    def place(self, node: int, x: Any, y: Any, *, downward: bool = False) -> bool:
        """Whether these are coordinates. `downward` is for a screen's, in which y grows towards the bottom."""
        if x is None:
            return False
        point = number(x), -number(y) if downward else number(y)
        is_point = abs(point[0]) < 1e100 and abs(point[1]) < 1e100
        if is_point:
            self.details.plane[node] = point
        return is_point

    def note_cells(self, node: int, attributes: Mapping[str, Any], used: Container[str] = ("id",)) -> None:
        """Keep the values that were not `used` otherwise. Sources, demand and groups can be chosen from them."""
        for heading in attributes:
            if heading not in used:
                is_new_state = heading not in self.details.columns and is_state(heading, self.choices)
                self.details.keep(node, heading, attributes[heading], is_state=is_new_state)

    def describe(self, node: int, attributes: Mapping[str, Any], *, downward: bool = False) -> None:
        """Take a label, coordinates and columns from attributes with lower-case names."""
        used = ["id"]
        if heading := _first(attributes, LABEL_NAMES):
            self.label(node, attributes[heading])
            self.details.label_columns.add(heading)
        if self.place(node, *_point(attributes.get("pos"))):
            used.append("pos")
        if self.place(node, attributes.get("x"), attributes.get("y"), downward=downward):
            used += "x", "y"
        if latitude := _first(attributes, _LATITUDE):
            longitude = _first(attributes, _LONGITUDE)
            if on_globe(point := (number(attributes.get(longitude)), number(attributes[latitude]))):
                self.details.globe[node] = point
                used += longitude, latitude
        self.note_cells(node, attributes, used)


def _first(attributes: Mapping[str, Any], names: tuple[str, ...]) -> str:
    """The first of these names that has a value, or a blank."""
    for name in names:
        value = attributes.get(name)
        if value is not None and (not isinstance(value, str) or value):
            return name
    return ""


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
