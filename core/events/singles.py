"""Single points of failure: every node or link whose loss alone cuts something off."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, overload

import numpy as np

from ..failures.model import Model, worst_first
from ..kernels.arrays import Ints, Mask, node_array
from ..phrases import counted, in_a_sentence, share
from ..tabular import ROWS_ON_SCREEN, as_html, by_column

MOST_NAMED = 10  # In a row of a table. Naming all would take quadratic space on a chain.


@dataclass(frozen=True, kw_only=True)
class SinglePoint:
    """A node or link whose loss alone cuts something off. Get them from `single_points`.

    Attributes
    ----------
    rank : int
        Its place in the ranking, from 1 for the worst.
    id, label : str
        Its id, and its name for display.
    ends : tuple of str, or None
        For a link, the ids of its two nodes.
    lost : int or float
        The loss in the measure's own unit: nodes cut off, pairs, or demand. A failed node's own demand is included.
    share : float
        That loss as a share of all nodes, pairs or demand.
    cut_off_count : int
        How many other nodes are cut off.
    item
        Internal.
    """

    rank: int
    id: str
    label: str
    ends: tuple[str, str] | None
    lost: float
    share: float
    cut_off_count: int
    item: int = field(repr=False)
    _table: "SinglePoints" = field(repr=False, compare=False)

    @property
    def cut_off(self) -> list[str]:
        """The ids of the other nodes that are cut off."""
        return self._table.network.ids_at(self._table.separation.cut_off(self.item))


class SinglePoints(Sequence[SinglePoint]):
    """A sequence of `SinglePoint`, the worst first. Get one from `single_points`.

    Where a failure splits a component, the largest piece counts as surviving and the others as cut off. With the
    measure "supply" or "flow", what is cut off is what loses supply.

    Attributes
    ----------
    network : Network
        The network that was examined.
    """

    def __init__(self, model: Model, spared: Mask) -> None:
        self.model, self.network = model, model.network
        self.separation = model.impact.single_failures()
        self._protected = np.flatnonzero(spared[model.first_item :]) + model.first_item
        self._counts, self.items = self.separation.counts, worst_first(self.separation, spared)

    def __repr__(self) -> str:
        return f"<SinglePoints of {self.network.name!r}: {f'{self.sentence} {self.assumptions}'.strip()}>"

    def __len__(self) -> int:
        return len(self.items)

    @overload
    def __getitem__(self, place: int) -> SinglePoint: ...
    @overload
    def __getitem__(self, place: slice) -> list[SinglePoint]: ...
    def __getitem__(self, place: int | slice) -> SinglePoint | list[SinglePoint]:
        if isinstance(place, slice):
            return [self[each] for each in range(len(self))[place]]
        place = range(len(self))[place]
        model, item = self.model, int(self.items[place])
        loss = self.separation.loss[item]
        return SinglePoint(
            rank=place + 1,
            id=model.ids_at([item])[0],
            label=model.label(item),
            ends=next(iter(model.ends(node_array([item]))), None),
            lost=model.measure.value(int(loss)),
            share=int(loss) / model.whole,
            cut_off_count=int(self._counts[item]),
            item=item,
            _table=self,
        )

    @property
    def sentence(self) -> str:
        """How many single points of failure there are and which is the worst, in words."""
        model = self.model
        proviso = model.proviso(model.ids_at(self._protected))
        if not len(self):
            but = model.say(model.words.no_single, model.measure.stranded)
            return f"No single {model.noun} that can fail cuts anything off{proviso}{but}."
        loss = int(self.separation.loss[self.items[0]])
        does = model.say(model.words.single, loss, total=share(model.measure.stranded + loss, model.whole, "up"))
        worst = f"{in_a_sentence(self[0].label)}, which {does}"
        if len(self) == 1:
            return f"One {model.noun} is a single point of failure{proviso}: {worst}."
        return f"{counted(len(self), model.noun)} are single points of failure{proviso}. The worst is {worst}."

    @property
    def assumptions(self) -> str:
        """A sentence on what the figures assume about this network. It may be empty."""
        return self.model.assumptions

    @property
    def columns(self) -> list[str]:
        """The headings of `table` and `rows`."""
        names = ["link", "label", "source", "target"] if self.model.of_links else ["node", "label"]
        if self.model.display.loss_column:
            names.append(self.model.display.loss_column)
        return ["rank", *names, "share", "nodes_cut_off", "cut_off"]

    def rows(self, places: Ints | None = None, most_named: int = MOST_NAMED) -> Iterator[list[Any]]:
        """The rows at these `places` from 0, or all of them. The last cell lists up to `most_named` cut-off nodes."""
        model, separation = self.model, self.separation
        places = np.arange(len(self)) if places is None else places
        items = self.items[places]
        loss = separation.loss[items]
        cells = [
            (places + 1).tolist(),
            model.ids_at(items),
            map(model.label, items.tolist()),
            *zip(*model.ends(items), strict=True),
            *([model.measure.in_units(loss).tolist()] if model.display.loss_column else []),
            (loss / model.whole).tolist(),
            self._counts[items].tolist(),
            separation.named(items, most_named, self.network.ids),
        ]
        return map(list, zip(*cells, strict=True))

    def table(self) -> dict[str, list[Any]]:
        """The ranking as a dict of columns, which `pandas.DataFrame` takes."""
        return by_column(self.columns, self.rows())

    def _repr_html_(self) -> str:
        rows = list(self.rows(np.arange(min(len(self), ROWS_ON_SCREEN))))
        return as_html(
            self.sentence, self.columns, rows, len(self), filter(None, [*self.model.notes, self.assumptions])
        )

    def matching(self, text: str) -> Ints:
        """The places, from 0, of the points whose name contains this text, or that cut off the node of this name."""
        model, network, wanted = self.model, self.network, text.strip().casefold()
        if not wanted:
            return np.arange(len(self))
        names = zip(model.ids_at(self.items), map(model.label, self.items.tolist()), strict=True)
        found = np.array([wanted in item_id.casefold() or wanted in label.casefold() for item_id, label in names], bool)
        for node, (node_id, label) in enumerate(zip(network.ids, network.labels, strict=True)):
            if wanted in (node_id.casefold(), label.casefold()):
                found |= self.separation.cutting_off(node)[self.items]
                break
        return np.flatnonzero(found)

    def customers(self, item: int, most: int) -> Ints:
        """Internal: up to `most` of the nodes that this item cuts off, the most valuable first and then the nearest."""
        weights = self.model.measure.node_weights
        nodes = self.separation.cut_off(item, None if np.ptp(weights) else most)
        return self.model.impact.worst_hit_first(nodes[np.argsort(-weights[nodes], kind="stable")], item)[:most]
