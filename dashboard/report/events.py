"""The report's section on things that fail together."""

from typing import Any

from weaklink.core import Events, Result
from weaklink.core.events.outage import Judge, Outage
from weaklink.core.events.run import EventRun
from weaklink.core.graphs.geometry import Surface
from weaklink.core.graphs.layout import projected
from weaklink.core.kernels.arrays import Floats
from weaklink.core.phrases import amount
from weaklink.core.runs.settings import Settings

from ..events import EventsInView
from ..exports.events import described
from .picture import picture

_MOST_ROWS, _CORNERS = 10, 90


def events_section(result: Result, view: dict[str, Any], places: Floats, events: Events | None) -> dict[str, Any]:
    """The chosen event, or else the worst of those that are ranked. Without `events`, the view says which to rank."""
    model, protected, chosen = result.model, result.settings.protected, EventsInView.of(view)
    if events is None and chosen.hazard:
        settings = Settings(strategy="optimized", protected=protected, **model.scenario.choices)
        run = EventRun(model.network, settings, chosen.hazard.hazard())
        for _ in run:
            pass
        events = run.events
    scene = None
    if chosen.event:
        scene = _scene(*chosen.event.outage(model, protected), places)
    elif events:
        scene = _scene(events.judge, events[0].outage, places)
    return {
        "event": scene,
        "events": events,
        "event_table": described(events, events[:_MOST_ROWS]) if events else None,
    }


def _scene(judge: Judge, outage: Outage, places: Floats) -> dict[str, Any]:
    network, circle, outline, size = judge.network, outage.circle, None, ""
    if circle:
        outline = projected(network, Surface(network.geographic).outline(circle[:2], circle.radius, _CORNERS), circle.x)
        size = f", radius {amount(circle.radius, 'km' if network.geographic else '')}"
    return {
        "title": f"{outage.name}{size}",
        "sentence": judge.told(outage.items, judge.loss(outage.items)),
        "valves": [f"{link} at {node}" for link, node in outage.valves],
        "picture": picture(judge.drawn, places, outage.items, outline=outline),
    }
