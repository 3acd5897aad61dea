"""Events for the page: their ranking as a background job, its rows, and what a browser needs to place a circle."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from weaklink.core import Event, Events, Network
from weaklink.core.events import groups
from weaklink.core.events.ground import EDGE, ROUNDING, real_positions
from weaklink.core.events.run import EventRun
from weaklink.core.graphs.geometry import EARTH_RADIUS_KM
from weaklink.core.graphs.layout import western_edge
from weaklink.core.kernels.arrays import Floats

from ..events import ChosenEvent
from ..wording import without_flags
from .jobs import Urgency
from .requests import Cursor, EventsRequest
from .state import ServerState
from .wire import packed, screen_frame

_MOST_ROWS = 20  # So that what is said below them is a short scroll away.


class EventWork:
    urgency = Urgency.LEADS  # Somebody waits for it, and its searches keep a deadline.

    def __init__(self, run: EventRun) -> None:
        self.run = run

    @property
    def weight(self) -> int:
        network = self.run.events.network
        return 300 * (network.node_count + network.edge_count)

    def __iter__(self) -> Iterator[object]:
        return iter(self.run)

    def report(self, cursor: Cursor) -> dict[str, Any]:
        return {"progress": self.run.progress}


def _question(request: EventsRequest) -> str:
    return repr(("events", request.settings, request.hazard, request.areas))


def _run(state: ServerState, request: EventsRequest) -> EventRun:
    network = state.networks.get(request.network).network
    return EventRun(network, request.settings.for_network(network), request.hazard.hazard(), request.areas)


def start(state: ServerState, request: EventsRequest) -> str:
    def make() -> EventWork:
        return EventWork(_run(state, request))

    return state.start(request.tab, request.network, _question(request), make, has_deadline=True)


def ranked(state: ServerState, request: EventsRequest) -> Events:
    """From the finished job, so that a file says what the page does. Without one, they are ranked now."""
    job = state.jobs.watch(state.key(request.network, _question(request)), request.tab)
    if job and job.done and not job.error and isinstance(job.work, EventWork):
        return job.work.run.events
    run = _run(state, request)
    with state.gate.passage():
        for _ in run:
            pass
    return run.events


def rows_payload(events: Events, request: EventsRequest) -> dict[str, Any]:
    def row(event: Event) -> dict[str, Any]:
        choice = ChosenEvent.naming(event.outage, request.hazard.column, events.network.node_count)
        return {
            "rank": event.rank,
            "label": event.label,
            "name": event.outage.short_name or event.label,
            "extent": events.judge.extent(event.outage.items),
            "lost": event.lost,
            "there": event.lost_itself,
            "beyond": event.lost_beyond,
            "event": choice.model_dump(exclude_defaults=True),
        }

    places = events.matching(request.find)
    return {
        "kind": events.kind,
        "total": len(events),
        "matching": len(places),
        "rows": [row(events[place]) for place in places[:_MOST_ROWS].tolist()],
        "sentence": events.sentence,
        "two": events.sentence_on_two,
        "doubt": events.doubt,
        "isExact": events.exact,
        "assumptions": events.assumptions,
        "notes": [without_flags(note) for note in events.notes if note not in events.model.notes],
    }


def ground_payload(network: Network, places: Floats) -> dict[str, Any]:
    """The true coordinates, and how they are drawn."""
    positions, (centre, scale) = real_positions(network), screen_frame(places)
    return {
        "positions": packed(positions, "<f8"),
        "earth": EARTH_RADIUS_KM if network.geographic else None,
        "west": western_edge(network) if network.geographic else 0,
        "centre": centre.tolist(),
        "scale": scale,
        "edge": EDGE,
        "rounding": ROUNDING,
    }


def groups_payload(network: Network, column: str, *, of_links: bool) -> dict[str, Any]:
    """The largest first."""
    found = sorted(groups.from_column(network, column, [], of_links=of_links), key=lambda each: -len(each.items))
    return {
        "names": [each.name for each in found],
        "sizes": packed([len(each.items) for each in found]),
        "items": packed(np.concatenate([each.items for each in found])),
    }
