"""weaklink singles"""

from pathlib import Path
from typing import Any

import click

from weaklink.core import WeaklinkError, single_points
from weaklink.core.events.run import USUAL_AREAS, USUAL_SECONDS, EventRun
from weaklink.core.events.singles import MOST_NAMED

from ..exports.events import events_csv, events_json, events_table
from ..exports.singles import singles_csv, singles_json, singles_table
from .options import (
    event_flags,
    load_and_tell,
    output_flags,
    output_style,
    protect_flag,
    reading_flags,
    scenario_flags,
    settings_from,
    take_hazard,
)
from .terminal import INTERRUPTED, emit, follow, say, say_once

_ROWS_ON_SCREEN = 25


@click.command()
@click.argument("network")
@scenario_flags
@protect_flag
@event_flags
@click.option(
    "--seconds", type=float, metavar="T", help=f"To search for areas and the worst two. Default: {USUAL_SECONDS:g}."
)
@click.option(
    "--find", default="", metavar="TEXT", help="Only rows with this in their name, or that cut this node off."
)
@click.option(
    "--top",
    type=click.IntRange(1),
    metavar="K",
    help=f"Only the worst K. Default: {_ROWS_ON_SCREEN} in a table, else all, or {USUAL_AREAS} areas.",
)
@click.option(
    "--names", type=click.IntRange(0, 10**9), default=MOST_NAMED, show_default=True, metavar="N",
    help="Of the nodes that each cuts off, name this many.",
)  # fmt: skip
@output_flags
@reading_flags
def singles(
    network: str, find: str, top: int | None, names: int, style: str | None, output: Path | None, **flags: Any
) -> None:
    """Rank every node or link whose loss alone cuts something off, with how much and who. Or rank joint failures."""
    hazard, style = take_hazard(flags), output_style(style, output)
    loaded, most = load_and_tell(network, flags), top or (_ROWS_ON_SCREEN if style == "table" else None)
    if hazard:
        run = EventRun(loaded, settings_from(flags, strategy="optimized"), hazard, top or USUAL_AREAS)
        finished = follow_events(run)
        write_events = {"table": events_table, "csv": events_csv, "json": events_json}[style]
        emit(write_events(run.events, run.events.matching(find)[:most], names), output, style)
        if not finished:
            raise click.exceptions.Exit(INTERRUPTED)
        return
    if flags.pop("seconds") is not None:
        raise WeaklinkError("A deadline is for events. Single points need none.")
    points = single_points(loaded, protected=flags.pop("protect"), **flags)
    say(*points.model.notes)
    write = {"table": singles_table, "csv": singles_csv, "json": singles_json}[style]
    emit(write(points, points.matching(find)[:most], names), output, style)


def follow_events(run: EventRun) -> bool:
    say_once(*run.events.notes)
    return follow(run, "events", lambda: (run.progress, ""))
