"""Events, the worst first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, overload

import numpy as np

from ..kernels.arrays import Ints
from ..phrases import counted, share
from ..tabular import ROWS_ON_SCREEN, as_html, by_column
from .outage import Judge, Outage
from .singles import MOST_NAMED


@dataclass(frozen=True, eq=False, kw_only=True)
class Event:
    """Nodes or links that fail together, and the loss that follows. Get them from `rank_events`.

    Attributes
    ----------
    rank : int
        Its place in the ranking, from 1 for the worst.
    label : str
        The name of the group, segment or area.
    lost : int or float
        How much the measure falls, in its own unit: nodes, pairs or demand.
    share : float
        That loss as a share of all nodes, pairs or demand.
    lost_itself : int or float
        The part of the loss that is at the event's own nodes.
    lost_beyond : int or float
        The rest of the loss, at the nodes that it cuts off.
    outage
        Internal.
    """

    rank: int
    label: str
    lost: float
    share: float
    lost_itself: float
    lost_beyond: float
    outage: Outage = field(repr=False)
    _judge: Judge = field(repr=False)

    @property
    def id(self) -> str:
        """The same as `label`."""
        return self.label

    @property
    def nodes(self) -> list[str]:
        """The ids of the nodes that fail."""
        items = self.outage.items
        return self._judge.network.ids_at(items[items < self._judge.real])

    @property
    def links(self) -> list[str]:
        """The ids of the links that fail."""
        items, real = self.outage.items, self._judge.real
        return [self._judge.network.link_ids[link] for link in (items[items >= real] - real).tolist()]

    @cached_property
    def _cut_off(self) -> Ints:
        return self._judge.drawn.impact.cut_off_by(self.outage.items)

    @property
    def cut_off(self) -> list[str]:
        """The ids of the other nodes that are cut off."""
        return self._judge.network.ids_at(self._cut_off)

    @property
    def cut_off_count(self) -> int:
        """How many other nodes are cut off."""
        return len(self._cut_off)

    @property
    def valves(self) -> list[tuple[str, str]]:
        """For a segment, the valves that shut it off, each as the ids of its link and its node. Otherwise empty."""
        return list(self.outage.valves)

    @property
    def centre(self) -> tuple[float, float] | None:
        """For an area, the coordinates (x, y) of its centre. Otherwise None."""
        circle = self.outage.circle
        return (circle.x, circle.y) if circle else None


class Two(NamedTuple):
    """The worst two events found. No two lose more than the share `at_most`, which is None if that is not known."""

    events: tuple[Event, Event]
    lost: float
    share: float
    exact: bool
    at_most: float | None


class Ranked(NamedTuple):
    outage: Outage
    loss: int
    at_most: int  # More than the loss, for an area that is not proven to be the next worst.


class Events(Sequence[Event]):
    """A sequence of the events that cause any loss, the worst first. Get one from `rank_events`.

    Attributes
    ----------
    network : Network
        The network that was examined.
    kind : {"group", "segment", "area"}
        What each `Event` is.
    notes : tuple of str
        What a reader should know about how the events were made.
    """

    def __init__(
        self, judge: Judge, kind: str, ranked: list[Ranked], notes: Sequence[str], count: int | None = None,
        two: tuple[Outage, Outage, int, int | None] | None = None, unseen: int = 0,
    ) -> None:  # fmt: skip
        """`count` includes the harmless. `two` ends with their loss and a bound. `unseen` bounds the rest."""
        self.judge, self.kind, self.model, self.network = judge, kind, judge.model, judge.network
        self._ranked, self._count, self._two, self._unseen = ranked, count, two, unseen
        self.notes = (*judge.model.notes, *notes)

    def __repr__(self) -> str:
        return f"<Events of {self.network.name!r}: {f'{self.sentence} {self.assumptions}'.strip()}>"

    def __len__(self) -> int:
        return len(self._ranked)

    @overload
    def __getitem__(self, place: int) -> Event: ...
    @overload
    def __getitem__(self, place: slice) -> list[Event]: ...
    def __getitem__(self, place: int | slice) -> Event | list[Event]:
        if isinstance(place, slice):
            return [self[each] for each in range(len(self))[place]]
        place = range(len(self))[place]
        outage, loss, _ = self._ranked[place]
        return self._event(outage, loss, place + 1)

    def _event(self, outage: Outage, loss: int, rank: int) -> Event:
        value, own = self.judge.measure.value, self.judge.own_loss(outage.items, loss)
        return Event(
            rank=rank,
            label=outage.name,
            lost=value(loss),
            share=loss / self.model.whole,
            lost_itself=value(own),
            lost_beyond=value(loss - own),
            outage=outage,
            _judge=self.judge,
        )

    @property
    def exact(self) -> bool:
        """Whether the ranking is proven to be right. It always is for groups and segments."""
        return all(each.loss == each.at_most for each in self._ranked) and not self._unseen

    @cached_property
    def worst_two(self) -> Two | None:
        """The two events that were found to do most harm together, or None if there are no two.

        It has their `events`, what they have `lost`, its `share`, and whether it is `exact` that no two do more. No two
        lose more than the share `at_most`, if that is not None. An event that does no harm alone has the rank 0.
        """
        if not self._two:
            return None
        *outages, loss, at_most = self._two
        ranks = {each.outage: rank for rank, each in enumerate(self._ranked, 1)}
        first, second = (self._event(each, self.judge.loss(each.items), ranks.get(each, 0)) for each in outages)
        whole = self.model.whole
        bound = None if at_most is None else at_most / whole
        return Two((first, second), self.judge.measure.value(loss), loss / whole, at_most == loss, bound)

    @property
    def sentence(self) -> str:
        """Which event is the worst and what it loses, in words."""
        kind, proviso = self.kind, self.model.proviso(self.judge.protected)
        if not self._ranked:
            if self._unseen:
                return f"No {kind} that loses anything was found in the time. {self._doubt(self._unseen)}"
            return f"No single {kind} loses anything{proviso}{self.judge.stranded}."
        worst, loss, at_most = self._ranked[0]
        found = "" if at_most == loss else " found"
        lead = ""
        if self._count is not None:
            lead = f"Of {counted(self._count, kind)}, {len(self):,} {'loses' if len(self) == 1 else 'lose'} something. "
        name = {"area": f"around {worst.short_name}", "segment": f"that of {worst.short_name}"}.get(kind, worst.name)
        claim = f"{lead}The worst {kind}{found} is {name}{proviso}. {self.judge.told(worst.items, loss)}"
        if worst.valves:
            claim += f" To isolate it, close {counted(len(worst.valves), 'valve')}."
        if found:
            return f"{claim} {self._doubt(at_most)}"
        return claim if self.exact else f"{claim} The time did not prove that the later areas are the next worst."

    @property
    def doubt(self) -> str:
        """A sentence on how much worse than the first an event could be. Empty if the first is proven the worst."""
        loss, at_most = self._ranked[0][1:] if self._ranked else (0, self._unseen)
        return "" if loss == at_most else self._doubt(at_most)

    def _doubt(self, at_most: int) -> str:
        most = share(at_most, self.model.whole, "up")
        return f"This is not exact: a worse {self.kind} may exist, but none loses more than {most}."

    @property
    def sentence_on_two(self) -> str:
        """`worst_two` in words. Empty if there are no two."""
        if not self._two:
            return ""
        (first, second, loss, at_most), model = self._two, self.judge.drawn
        lost = f"{first.name} and {second.name}, which lose {model.say(model.words.joint, loss)}"
        if at_most == loss == 0:
            return f"No two together lose anything{self.judge.stranded}."
        if at_most == loss:
            claim = f"The worst two together are {lost}. That is exact."
        else:
            bound = "" if at_most is None else f", but none loses more than {share(at_most, self.model.whole, 'up')}"
            claim = f"The worst two found together are {lost}. That is not exact: a worse pair may exist{bound}."
        return f"{claim} {model.say(model.words.also_stranded)}" if model.measure.stranded else claim

    @property
    def assumptions(self) -> str:
        """A sentence on what the figures assume about this network. It may be empty."""
        return self.judge.assumptions

    @property
    def columns(self) -> list[str]:
        """The headings of `table` and `rows`."""
        own = {"segment": ["valves"], "area": ["x", "y"]}.get(self.kind, [])
        losses = [self.model.display.loss_column or "nodes_lost", "share", "lost_itself", "lost_beyond"]
        extent = ["nodes_out", "links_out", "takes_out", "nodes_cut_off", "cut_off"]
        return ["rank", "event", "label", *own, *losses, *extent]

    def rows(self, places: Ints | None = None, most_named: int = MOST_NAMED) -> Iterator[list[Any]]:
        """The rows at these `places` from 0, or all. "takes_out" and "cut_off" list up to `most_named` ids."""
        for event in map(self.__getitem__, range(len(self)) if places is None else places.tolist()):
            valves = [[f"{link} at {node}" for link, node in event.valves]] if self.kind == "segment" else []
            nodes, links = event.nodes, event.links
            yield [
                *(event.rank, event.id, event.label, *valves, *(event.centre or ())),
                *(event.lost, event.share, event.lost_itself, event.lost_beyond, len(nodes), len(links)),
                [*nodes, *links][:most_named],
                event.cut_off_count,
                self.network.ids_at(event._cut_off[:most_named]),
            ]

    def table(self) -> dict[str, list[Any]]:
        """The ranking as a dict of columns, which `pandas.DataFrame` takes."""
        return by_column(self.columns, self.rows())

    def _repr_html_(self) -> str:
        rows = list(self.rows(np.arange(min(len(self), ROWS_ON_SCREEN))))
        notes = filter(None, [self.sentence_on_two, *self.notes, self.assumptions])
        return as_html(self.sentence, self.columns, rows, len(self), notes)

    def matching(self, text: str) -> Ints:
        """The places, from 0, of the events whose name contains this text, or that hit a node or link of this name."""
        wanted, network = text.strip().casefold(), self.network
        if not wanted:
            return np.arange(len(self))
        names = zip(network.ids, network.labels, strict=True)
        nodes = [
            node for node, (node_id, label) in enumerate(names) if wanted in (node_id.casefold(), label.casefold())
        ]
        links = [self.judge.real + link for link, name in enumerate(network.link_ids) if name.casefold() == wanted]

        def matches(event: Event) -> bool:
            if wanted in event.label.casefold() or np.isin(nodes + links, event.outage.items).any():
                return True
            return bool(nodes and np.isin(nodes, event._cut_off).any())

        return np.flatnonzero(list(map(matches, self)))
