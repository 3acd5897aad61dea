"""Ranking one kind of event, within a deadline."""

import itertools
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..errors import WeaklinkError
from ..failures.model import Model
from ..graphs.network import Network
from ..kernels.arrays import node_array
from ..runs.settings import Settings, whole_number
from . import groups
from .areas import Areas
from .outage import Judge
from .ranking import Events, Ranked
from .segments import segments
from .tables import Sheet
from .worst_two import WorstTwo

USUAL_SECONDS, USUAL_AREAS = 10.0, 5
_FOR_THE_WORST_TWO = 0.3  # Of the time. A list is always ranked whole, however long that takes.
_FOR_THE_NEXT_AREA = 0.75  # Of the time that is left for areas. Later ones reuse most of its work.
_SLICE_SECONDS = 0.02  # Naming the best area so far takes as long as a turn of the search, so it is done this seldom.
_AT_ONCE = 200  # Events between two pauses.


@dataclass(frozen=True, kw_only=True)
class Hazard:
    """Which events there are. See `rank_events` for each field."""

    groups: Sheet | None = None
    group_column: str | None = None
    valves: Sheet | None = None
    radius: float | None = None

    def __post_init__(self) -> None:
        if sum(value is not None for value in vars(self).values()) != 1:
            raise WeaklinkError("Choose one kind of event: groups, a group column, valves or a radius.")
        if not isinstance(self.group_column, str | None):
            raise WeaklinkError("A group column is given by its name.")


class EventRun:
    """Iterate to advance it, and read `events` at any time. Areas are measured after the settings' `start`."""

    def __init__(self, network: Network, settings: Settings, hazard: Hazard, areas: int = USUAL_AREAS) -> None:
        model, self._notes = Model.of(network, settings), list[str]()
        self._seconds, self._area_count = settings.seconds or USUAL_SECONDS, whole_number("number of areas", areas)
        self._radius, self._gone = hazard.radius, model.numbers(settings.start)
        if hazard.valves:
            self._kind, outages = "segment", segments(network, hazard.valves, self._notes)
        elif hazard.groups:
            self._kind, outages = "group", groups.from_table(network, hazard.groups, self._notes)
        elif hazard.group_column is not None:
            self._kind = "group"
            outages = groups.from_column(network, hazard.group_column, self._notes, of_links=model.of_links)
        else:
            self._kind, outages = "area", []
        with_links = any((outage.items >= model.real).any() for outage in outages)
        judge = self._judge = Judge(model, settings.protected, with_links=with_links)
        self._outages = [replace(outage, items=judge.exposed(outage.items)) for outage in outages]
        self._areas = None if self._radius is None else Areas(judge, self._radius, self._gone, self._notes)
        self.events, self.progress = Events(judge, self._kind, [], self._notes, unseen=judge.before), 0.0

    def __iter__(self) -> Iterator[None]:
        yield from self._rank_areas(self._areas) if self._areas else self._rank_list()
        self.progress = 1.0

    def _within(self, search: Iterator[None], seconds: float, share: float) -> Iterator[None]:
        """The search, for so long. Meanwhile, progress moves on by this share of what is left."""
        began, first = time.monotonic(), self.progress
        for _ in search:
            used = (time.monotonic() - began) / max(seconds, 1e-9)
            self.progress = first + (1 - first) * share * min(used, 1)
            yield None
            if used >= 1:
                return

    def _rank_list(self) -> Iterator[None]:
        judge, outages, losses = self._judge, self._outages, list[int]()
        for start in range(0, len(outages), _AT_ONCE):
            losses += judge.losses([outage.items for outage in outages[start : start + _AT_ONCE]])
            self.progress = (1 - _FOR_THE_WORST_TWO) * len(losses) / len(outages)
            yield None
        ranked = sorted(
            (Ranked(each, loss, loss) for each, loss in zip(outages, losses, strict=True) if loss),
            key=lambda each: -each.loss,
        )
        self.events = Events(judge, self._kind, ranked, self._notes, len(outages))
        if len(outages) > 1:
            search = WorstTwo(judge, outages, losses)
            yield from self._within(search.search(), _FOR_THE_WORST_TWO * self._seconds, 1)
            two = outages[search.best[0]], outages[search.best[1]], search.loss, search.at_most
            self.events = Events(judge, self._kind, ranked, self._notes, len(outages), two)

    def _rank_areas(self, areas: Areas) -> Iterator[None]:
        judge, ranked, unseen = self._judge, list[Ranked](), 0
        for_two = _FOR_THE_WORST_TWO * self._seconds if self._area_count > 1 else 0
        deadline = time.monotonic() + self._seconds - for_two
        while len(ranked) < self._area_count:
            share = _FOR_THE_NEXT_AREA if len(ranked) + 1 < self._area_count else 1
            search = _in_slices(areas.search())
            for _ in self._within(search, share * (deadline - time.monotonic()), share * (1 - for_two / self._seconds)):
                so_far = [Ranked(areas.outage(areas.best), areas.best.loss, areas.at_most)] if areas.best else []
                self.events = Events(judge, "area", ranked + so_far, self._notes, unseen=areas.at_most)
                yield None
            if not areas.best:
                unseen = areas.at_most
                break
            ranked.append(Ranked(areas.outage(areas.best), areas.best.loss, areas.at_most))
            areas.take()
        # Once the time is short, a later search may find what an earlier one missed.
        bound = max((each.at_most for each in ranked), default=0)
        if any(later.loss > earlier.loss for earlier, later in itertools.pairwise(ranked)):
            ranked = [each._replace(at_most=bound) for each in sorted(ranked, key=lambda each: -each.loss)]
        self.events = Events(judge, "area", ranked, self._notes, unseen=unseen)
        if ranked and for_two:
            yield from self._with_two_areas(ranked, unseen, for_two)

    def _with_two_areas(self, ranked: list[Ranked], unseen: int, seconds: float) -> Iterator[None]:
        """Of those that are listed, or the worst with whatever then hurts most."""
        assert self._radius
        judge, worst = self._judge, ranked[0].outage
        second = Areas(judge, self._radius, node_array(np.union1d(self._gone, worst.items)), [])
        yield from self._within(second.search(), seconds, 1)
        pairs = list(itertools.combinations([each.outage for each in ranked], 2))
        pairs += [(worst, second.outage(second.best))] if second.best else []
        losses = judge.losses([np.union1d(first.items, other.items) for first, other in pairs])
        if pairs:
            two = *pairs[int(np.argmax(losses))], max(losses), None
            self.events = Events(judge, "area", ranked, self._notes, two=two, unseen=unseen)


def _in_slices(search: Iterator[None]) -> Iterator[None]:
    due = 0.0
    for _ in search:
        if time.monotonic() >= due:
            yield None
            due = time.monotonic() + _SLICE_SECONDS
