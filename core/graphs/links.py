"""The links that can fail. Unlike the edges of a Graph, they have names, and two nodes can have several."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..kernels.arrays import Ints, Mask, frozen, node_array
from .graph import Graph

JOINER, TWIN_MARK = "--", "#"  # The id of a link without a name of its own is a--b, and that of its twin is a--b#2.


@dataclass(frozen=True, eq=False)
class Links:
    """`ends` has a row of node numbers for each link. `names` and `labels` are empty, or blank where there is none.

    A link that is `one_way` carries supply only from its first end to its second. It is None if no link is.
    """

    ends: Ints
    names: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()
    one_way: Mask | None = None

    def __len__(self) -> int:
        return len(self.ends)

    def ids(self, node_ids: Sequence[str]) -> tuple[str, ...]:
        """A link's name if no other has it, and otherwise its ends."""
        uses: dict[str, int] = {}
        for name in self.names:
            uses[name] = uses.get(name, 0) + 1
        taken, ids = {name: 1 for name, count in uses.items() if name and count == 1}, []
        for (first, second), name in zip(self.ends.tolist(), self.names or ("",) * len(self), strict=True):
            if name and uses[name] == 1:
                ids.append(name)
                continue
            link_id = stem = f"{node_ids[first]}{JOINER}{node_ids[second]}"
            while link_id in taken:
                taken[stem] += 1
                link_id = f"{stem}{TWIN_MARK}{taken[stem]}"
            taken[link_id] = 1
            ids.append(link_id)
        return tuple(ids)

    def label(self, link: int, node_labels: Sequence[str]) -> str:
        first, second = self.ends[link].tolist()
        return (self.labels and self.labels[link]) or f"{node_labels[first]} – {node_labels[second]}"

    def between(self, first: int, second: int) -> Ints:
        return node_array(np.flatnonzero((np.sort(self.ends, axis=1) == sorted((first, second))).all(axis=1)))

    def with_more(self, pairs: Ints) -> "Links":
        blanks = ("",) * len(pairs)
        return Links(
            node_array(np.concatenate([self.ends, pairs])),
            self.names and self.names + blanks,
            self.labels and self.labels + blanks,
            None if self.one_way is None else frozen(np.pad(self.one_way, (0, len(pairs)))),
        )

    def barred(self, node_count: int) -> Ints:
        """The pairs of neighbours that no link leads between, from the first to the second."""
        if self.one_way is None:
            return node_array().reshape(0, 2)
        key = np.array([node_count, 1], dtype=np.int64)
        backwards = self.ends[:, ::-1]
        open_ways = np.concatenate([self.ends, backwards[~self.one_way]]) @ key
        return node_array(backwards[~np.isin(backwards @ key, open_ways)])

    def barred_when_subdivided(self, node_count: int) -> Ints:
        """The same in the subdivided graph, where a link's far end does not lead to its middle."""
        links = node_array() if self.one_way is None else np.flatnonzero(self.one_way)
        return node_array(np.column_stack([self.ends[links, 1], node_count + links]))

    def subdivided(self, node_count: int) -> Graph:
        """The graph with the node `node_count + i` in the middle of link i, so that links can be removed like nodes."""
        by_end = np.argsort(self.ends.ravel(), kind="stable")
        degrees = np.concatenate([[0], np.bincount(self.ends.ravel(), minlength=node_count), np.full(len(self), 2)])
        indices = np.concatenate([node_count + by_end // 2, np.sort(self.ends, axis=1).ravel()])
        return Graph(frozen(node_array(np.cumsum(degrees))), frozen(node_array(indices)))


def joined_by(graph: Graph, real: int) -> tuple[Ints, Ints]:
    """Of a subdivided graph whose first `real` nodes are real: the middle nodes that have ends, and those ends."""
    middles = real + np.flatnonzero(graph.degrees[real:])
    return node_array(middles), node_array(graph.indices[graph.indptr[real] :].reshape(-1, 2))
