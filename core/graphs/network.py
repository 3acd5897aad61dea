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
    """An immutable simple undirected graph. Get one from `load`.

    `ids` are unique text and `labels` are display names, which may repeat. `positions` has a row (x, y) for each
    node, with y pointing up and NaN where unknown; if `geographic`, they are longitude and latitude. `notes` say
    how the source was read. `attributes` has the nodes' other columns as text, blank where there is no value.
    `link_attributes` is the same for links, in the order of `link_ids`.
    `link_count` includes parallel links, and `edge_count` does not. The other fields are internal.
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
        return self.graph.size

    @property
    def edge_count(self) -> int:
        return self.graph.edge_count

    @property
    def link_count(self) -> int:
        return self.edge_count if self.listed is None else len(self.listed)

    @cached_property
    def link_ids(self) -> tuple[str, ...]:
        """Each link's name if it has one of its own, or else its ends, as in a--b and a--b#2."""
        return self.links.ids(self.ids)

    @cached_property
    def links(self) -> Links:
        return Links(frozen(self.graph.edges)) if self.listed is None else self.listed

    @cached_property
    def subdivided(self) -> Graph:
        return self.links.subdivided(self.node_count)

    def with_links(self, pairs: Ints, values: Mapping[str, str] | None = None) -> "Network":
        """The old links keep their numbers. The new ones all have these values, and are otherwise blank."""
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
        return node_id in self._number_of

    def numbers(self, ids: Iterable[object]) -> Ints:
        """The position of each id in `ids`."""
        try:
            return node_array([self._number_of[str(node_id)] for node_id in ids])
        except KeyError as error:
            raise WeaklinkError(f"{self.name} has no node with the id {error.args[0]!r}.") from None

    def without_left_out(self, ids: Iterable[object]) -> list[str]:
        """These ids, less those of nodes that the file says are off."""
        off = set(self.left_out.nodes)
        return [str(node_id) for node_id in ids if str(node_id) not in off or self.has_node(str(node_id))]

    def mask(self, ids: Iterable[object]) -> Mask:
        """Whether each node is among these ids."""
        return ~self.graph.all_but(self.numbers(self.without_left_out(ids)))

    def ids_at(self, numbers: Ints | Sequence[int]) -> list[str]:
        """The id at each position of `ids`."""
        return [self.ids[number] for number in np.asarray(numbers).tolist()]


def numbered_ids(count: int, first: int = 1) -> tuple[str, ...]:
    return tuple(map(str, range(first, first + count)))
