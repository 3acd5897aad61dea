"""Ranked events as a text table, CSV and JSON."""

from typing import Any

from weaklink.core import Event, Events
from weaklink.core.events.singles import MOST_NAMED
from weaklink.core.kernels.arrays import Ints
from weaklink.core.phrases import amount, share

from .tables import as_csv, as_json, as_table, printable

_VALVES_ON_SCREEN = 6


def events_csv(events: Events, places: Ints | None = None, most_named: int = MOST_NAMED) -> str:
    def cells(row: dict[str, Any]) -> list[Any]:
        counts = {"takes_out": row["nodes_out"] + row["links_out"], "cut_off": row["nodes_cut_off"]}
        return [
            "; ".join(cell) + "; …" * (counts.get(name, 0) > len(cell) > 0) if isinstance(cell, list) else cell
            for name, cell in row.items()
        ]

    return as_csv(events.columns, map(cells, _records(events, places, most_named)))


def events_json(events: Events, places: Ints, most_named: int) -> str:
    """With the keys of single points, so that one program reads both."""
    model, two = events.model, events.worst_two
    no_ends = {"source": None, "target": None} if model.of_links else {}
    return as_json(
        {
            "network": events.network.name,
            **model.scenario.choices,
            "unit": model.measure.unit if model.display.loss_column else None,
            "kind": events.kind,
            "count": len(events),
            "exact": events.exact,
            "sentence": events.sentence,
            "worst_two": two
            and {**two._asdict(), "events": [each.label for each in two.events], "sentence": events.sentence_on_two},
            "assumptions": events.assumptions,
            "notes": events.notes,
            "points": [{model.noun: row["event"], **no_ends, **row} for row in _records(events, places, most_named)],
        }
    )


def _records(events: Events, places: Ints | None, most_named: int) -> list[dict[str, Any]]:
    columns = events.columns
    return [dict(zip(columns, row, strict=True)) for row in events.rows(places, most_named)]


def events_table(events: Events, places: Ints, most_named: int) -> str:
    headings, rows = described(events, [events[place] for place in places.tolist()])
    rest = f" The table shows {len(rows):,}." * (len(rows) < len(events))
    lines = events.sentence + rest, events.sentence_on_two, events.assumptions
    claim = "".join(f"{printable(line)}\n" for line in lines if line)
    return f"{as_table(headings, rows)}\n{claim}" if rows else claim


def described(events: Events, shown: list[Event]) -> tuple[list[str], list[list[Any]]]:
    """Headings and rows for people to read."""
    unit, words = events.model.measure.unit, events.model.words
    last = {"segment": ["Valves to close"], "area": ["Centre"]}.get(events.kind, [])
    headings = ["Rank", events.kind.title(), "Takes out", "Share", "Lost there", "Beyond", words.others_heading, *last]
    rows = [
        [
            *(event.rank, event.label, events.judge.extent(event.outage.items), share(event.share, 1)),
            *(amount(event.lost_itself, unit), amount(event.lost_beyond, unit), event.cut_off_count),
            *([whereabouts(event)] if last else []),
        ]
        for event in shown
    ]
    return headings, rows


def whereabouts(event: Event, most: int = _VALVES_ON_SCREEN) -> str:
    if event.centre:
        return ", ".join(f"{value:.8g}" for value in event.centre)
    valves = [f"{link} at {node}" for link, node in event.valves]
    return ", ".join(valves[:most]) + f" and {len(valves) - most:,} more" * (len(valves) > most)
