"""A network as its owner knows it: structure with names and places."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..errors import WeaklinkError
from ..kernels.arrays import Floats, Ints, Mask, frozen, node_array
from .graph import Graph
from .links import Links
from .reading import Alternative, Assumption, LeftOut

# Where a node's table lists it more than once, an attribute has each row's value, as in "(several rows) 5 | 7".
SEVERAL_ROWS, ROW_JOINER = "(several rows)", " | "
ONE_OF = "(one of {})"  # Starts a link's attribute, where its row stands for so many twins. The row's value follows.
CUT_SHORT = " (cut short)"  # Ends an attribute that was too long to keep whole.


class Utility(NamedTuple):
    """The sources and demand that a water or power model states. `fault` says why they could not be read."""

    sources: tuple[int, ...] = ()
    demand: tuple[float, ...] = ()
    unit: str = ""
    source_kind: str = ""  # Such as "reservoirs and tanks".
    demand_kind: str = ""
    fault: str = ""
    outputs: tuple[float, ...] = ()  # The most that each node gives, if the model limits that. It may be infinite.
    capacity_column: str = ""  # The link column with the model's own limits.


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Network:
    """An undirected network with its names, coordinates and columns. Get one from `load`. It cannot be changed.

    Attributes
    ----------
    name : str
        The name of the file, bundled network or generator.
    ids : tuple of str
        A unique id for each node. Everything that has an entry for each node is in this order.
    labels : tuple of str
        The name to show for each node. Labels may repeat.
    positions : numpy.ndarray or None
        A row (x, y) for each node, with y pointing up and NaN where it is unknown. None without coordinates.
    geographic : bool
        Whether the positions are longitude and latitude.
    notes : tuple of str
        How the source was read, and what was left out.
    attributes : mapping of str to tuple of str
        The nodes' other columns as text, blank where there is no value.
    link_attributes : mapping of str to sequence of str
        The same for links, in the order of `link_ids`.
    graph, listed, utility, left_out, assumptions, alternatives, has_repeats
        Internal.
    """

    graph: Graph
    ids: tuple[str, ...]
    labels: tuple[str, ...] = ()
    positions: Floats | None = None
    geographic: bool = False
    name: str = "network"
    notes: tuple[str, ...] = field(default=())
    attributes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    link_attributes: Mapping[str, Sequence[str]] = field(default_factory=dict)
    listed: Links | None = None  # If the links have names, twins or directions.
    utility: Utility | None = None
    left_out: LeftOut = field(default_factory=LeftOut)
    assumptions: tuple[Assumption, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    has_repeats: bool = False  # Its file lists a pair again, so the rule for repeats matters.

    def __post_init__(self) -> None:
        if not self.labels:
            object.__setattr__(self, "labels", self.ids)
        if self.positions is not None:
            object.__setattr__(self, "positions", frozen(np.array(self.positions, dtype=float)))

    def __repr__(self) -> str:
        return f"<Network {self.name!r}: {self.node_count:,} nodes, {self.edge_count:,} edges>"

    @property
    def node_count(self) -> int:
        """The number of nodes."""
        return self.graph.size

    @property
    def edge_count(self) -> int:
        """The number of pairs of nodes that are joined. Parallel links count once."""
        return self.graph.edge_count

    @property
    def link_count(self) -> int:
        """The number of links. Parallel links each count."""
        return self.edge_count if self.listed is None else len(self.listed)

    @cached_property
    def link_ids(self) -> tuple[str, ...]:
        """Each link's id: its name if that is unique, or else its ends, as in "a--b" and "a--b#2"."""
        return self.links.ids(self.ids)

    @cached_property
    def links(self) -> Links:
        """Internal: each link's ends, name and direction."""
        return Links(frozen(self.graph.edges)) if self.listed is None else self.listed

    @cached_property
    def subdivided(self) -> Graph:
        """Internal: the graph with an extra node in the middle of each link, which stands for that link."""
        return self.links.subdivided(self.node_count)

    def with_links(self, pairs: Ints, values: Mapping[str, str] | None = None) -> "Network":
        """Internal: a copy with these links added, numbered after the old ones. Their columns hold `values`."""
        columns = {
            name: (*cells, *[(values or {}).get(name, "")] * len(pairs)) for name, cells in self.link_attributes.items()
        }
        graph, links = self.graph.with_edges(pairs), self.links.with_more(pairs)
        return replace(self, graph=graph, listed=links, link_attributes=columns)

    @property
    def adjacency(self) -> Any:
        """A fresh SciPy CSR adjacency matrix, with rows in the order of `ids`."""
        return self.graph.adjacency()

    @cached_property
    def _number_of(self) -> dict[str, int]:
        return {node_id: number for number, node_id in enumerate(self.ids)}

    def has_node(self, node_id: str) -> bool:
        """Whether a node has this id."""
        return node_id in self._number_of

    def numbers(self, ids: Iterable[object]) -> Ints:
        """Internal: the position of each of these ids in `ids`."""
        try:
            return node_array([self._number_of[str(node_id)] for node_id in ids])
        except KeyError as error:
            raise WeaklinkError(f"{self.name} has no node with the id {error.args[0]!r}.") from None

    def without_left_out(self, ids: Iterable[object]) -> list[str]:
        """Internal: these ids, except those of nodes that the file marks as out of service."""
        off = set(self.left_out.nodes)
        return [str(node_id) for node_id in ids if str(node_id) not in off or self.has_node(str(node_id))]

    def mask(self, ids: Iterable[object]) -> Mask:
        """Internal: for each node, whether it is among these ids."""
        return ~self.graph.all_but(self.numbers(self.without_left_out(ids)))

    def ids_at(self, numbers: Ints | Sequence[int]) -> list[str]:
        """Internal: the ids at these positions of `ids`."""
        return [self.ids[number] for number in np.asarray(numbers).tolist()]


def numbered_ids(count: int, first: int = 1) -> tuple[str, ...]:
    return tuple(map(str, range(first, first + count)))
