"""GTFS transit feeds, as their zip file: two stations are linked if some trip calls at one right after the other."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

from ..errors import LoadError
from ..phrases import quoted
from .draft import Draft, Format, is_whole
from .packing import is_zip, member_names, open_zip, unpacking
from .source import Choices, Source
from .tables.text import text_table

# A column that only these tables of a feed have, with one that they all must have.
_SIGNS = [
    ("stop_sequence", "trip_id"),
    ("stop_lat", "stop_id"),
    ("service_id", "trip_id"),
    ("route_type", "route_id"),
    ("shape_pt_sequence", "shape_id"),
]


def _member(source: Source, name: str) -> str | None:
    return next((path for path in member_names(source) if path.rpartition("/")[2] == name), None)


def _records(source: Source, name: str, *needed: str) -> Iterator[tuple[int, dict[str, str]]]:
    if not (path := _member(source, name)):
        return
    with unpacking():
        data = open_zip(source).read(path)
    rows = text_table(
        replace(source, data=data, choices=Choices(separator=",", encoding=source.choices.encoding))
    ).filled_rows()
    _, header = next(rows, (0, []))
    if missing := [column for column in needed if column not in header]:
        raise LoadError(f"The GTFS table {name} has no column {missing[0]}.")
    yield from ((line, dict(zip(header, cells, strict=False))) for line, cells in rows)


def read(source: Source, draft: Draft) -> None:
    if not _member(source, "stop_times.txt"):
        raise LoadError(
            "This is one table of a GTFS timetable, and no two of its columns are the ends of links. "
            "Open the feed's zip file, with stop_times.txt and stops.txt in it."
        )
    stops = {stop.get("stop_id", ""): stop for _, stop in _records(source, "stops.txt", "stop_id")}
    trips: dict[str, list[tuple[int, int]]] = {}
    for line, call in _records(source, "stop_times.txt", "trip_id", "stop_id", "stop_sequence"):
        if not is_whole(sequence := call.get("stop_sequence", "")):
            raise LoadError(f"Line {line} of stop_times.txt: {quoted(sequence)} is not a stop_sequence.")
        if stop := call.get("stop_id"):  # On-demand services call at areas instead.
            station = stops.get(stop, {}).get("parent_station") or stop
            trips.setdefault(call.get("trip_id", ""), []).append((int(sequence), draft.node(station)))
    links = {(a, b) for calls in trips.values() for (_, a), (_, b) in itertools.pairwise(sorted(calls)) if a != b}
    for link in sorted(links):
        draft.join(*link)
    draft.may_be_directed = True
    draft.merge_directions()
    for station, node in draft.numbers.items():
        draft.describe(node, {key.removeprefix("stop_"): value for key, value in stops.get(station, {}).items()})
    draft.notes.append(
        "Stops that follow each other on a trip are linked, and platforms count as their station. "
        "Walking between stops, and stops that no trip serves, are left out."
    )


def _recognises(source: Source) -> bool:
    if is_zip(source):
        return bool(_member(source, "stop_times.txt"))
    header = {name.strip('" ') for name in source.opening.partition("\n")[0].split(",")}
    return not source.choices.columns and any(header.issuperset(pair) for pair in _SIGNS)


FORMAT = Format("a GTFS feed", (), _recognises, read)
