"""GTFS feeds, zipped or as a folder: two stations are linked if some trip calls at one right after the other."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ...errors import LoadError
from ...graphs.reading import Alternative
from ...phrases import counted, quoted
from ..drafting.draft import Draft, Format, is_whole
from ..limits import SizeLimits
from ..packing import is_zip, member_names, open_zip, unpacking, zipped
from ..source import Choices, Source
from ..tables.text import text_table

# A column that only these tables of a feed have, with one that they all must have.
_SIGNS = [
    ("stop_sequence", "trip_id"),
    ("stop_lat", "stop_id"),
    ("service_id", "trip_id"),
    ("route_type", "route_id"),
    ("shape_pt_sequence", "shape_id"),
]
_TABLES = ("stop_times.txt", "stops.txt", "trips.txt", "routes.txt", "transfers.txt")  # Those that are read.
_NO_TRANSFER = ("3", "5")  # Not possible, and not within the vehicle. Neither says that people can walk.
_USUAL_WALK = 200  # Metres. It joins the two sides of a street or a square, and is only offered.
Stops = dict[str, dict[str, str]]


def zipped_folder(folder: Path, limits: SizeLimits) -> bytes:
    """The feed's tables, as its zip file would have them."""
    paths = [folder / name for name in _TABLES if (folder / name).is_file()]
    if folder / "stop_times.txt" not in paths:
        raise LoadError(f"{folder} is a folder, and has no stop_times.txt of a GTFS feed. Name a file in it.")
    limits.check_bytes(sum(path.stat().st_size for path in paths))
    return zipped((path.name, path.read_bytes()) for path in paths)


def gathered(sources: Sequence[Source]) -> Sequence[Source]:
    """Files that were sent together. A feed's tables become one, as its zip file would have them."""
    tables = {source.name: source.data for source in sources if source.name in _TABLES}
    if "stop_times.txt" not in tables or len(tables) == 1:
        return sources
    feed = replace(sources[0], name="GTFS feed.zip", data=zipped(tables.items()))
    return [feed, *(source for source in sources if source.name not in _TABLES)]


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
            "Open the feed's zip file or folder, with stop_times.txt and stops.txt in it."
        )
    stops = {stop.get("stop_id", ""): stop for _, stop in _records(source, "stops.txt", "stop_id")}
    _add_rides(source, stops, draft)
    _add_transfers(source, stops, draft)
    draft.may_be_directed = True
    draft.merge_directions()
    for station, node in draft.numbers.items():
        draft.describe(node, {key.removeprefix("stop_"): value for key, value in stops.get(station, {}).items()})
    draft.assume("every trip in the timetable runs")
    if draft.choices.walk is None and draft.details.globe:
        draft.notes.append(f"Nearby stops are not linked. To add walks, use --walk with metres, such as {_USUAL_WALK}.")
        draft.alternatives.append(Alternative(f"Link stops within {_USUAL_WALK} m", {"walk": _USUAL_WALK}))


def _station(stop: str, stops: Stops) -> str:
    return stops.get(stop, {}).get("parent_station") or stop


def _add_rides(source: Source, stops: Stops, draft: Draft) -> None:
    trips: dict[str, list[tuple[int, int]]] = {}
    passes_stops = False
    for line, call in _records(source, "stop_times.txt", "trip_id", "stop_id", "stop_sequence"):
        if not is_whole(sequence := call.get("stop_sequence", "")):
            raise LoadError(f"Line {line} of stop_times.txt: {quoted(sequence)} is not a stop_sequence.")
        if stop := call.get("stop_id"):  # On-demand services call at areas instead.
            trips.setdefault(call.get("trip_id", ""), []).append((int(sequence), draft.node(_station(stop, stops))))
            passes_stops |= call.get("pickup_type") == call.get("drop_off_type") == "1"
    routes = _routes_of_trips(source)
    rides = {
        (first, second, routes.get(trip, ""))
        for trip, calls in trips.items()
        for (_, first), (_, second) in itertools.pairwise(sorted(calls))
        if first != second
    }
    for first, second, route in sorted(rides):
        draft.join(first, second)
        draft.note_value("route", route)
        draft.note_value("type", "ride")
    draft.notes.append(
        "Stops that follow each other on a trip are linked, and platforms count as their station. "
        "Stops that no trip serves are left out."
    )
    if passes_stops:
        draft.assume("people can get on and off wherever a trip calls")


def _routes_of_trips(source: Source) -> dict[str, str]:
    """By the name that passengers know, with the id where two routes share it."""
    names = {
        route["route_id"]: route.get("route_short_name") or route.get("route_long_name") or route["route_id"]
        for _, route in _records(source, "routes.txt")
        if route.get("route_id")
    }
    uses = Counter(names.values())
    names = {route: name if uses[name] == 1 else f"{name} ({route})" for route, name in names.items()}
    trips = ((trip.get("trip_id", ""), trip.get("route_id", "")) for _, trip in _records(source, "trips.txt"))
    return {trip: names.get(route, route) for trip, route in trips}


def _add_transfers(source: Source, stops: Stops, draft: Draft) -> None:
    transfers, has_barred, has_limited = set[tuple[int, int]](), False, False
    for _, transfer in _records(source, "transfers.txt"):
        first, second = (_station(transfer.get(f"{end}_stop_id", ""), stops) for end in ("from", "to"))
        if transfer.get("transfer_type") in _NO_TRANSFER:
            has_barred |= transfer["transfer_type"] == "3"
        elif first != second and first in draft.numbers and second in draft.numbers:
            transfers.add((draft.numbers[first], draft.numbers[second]))
            has_limited |= any(transfer.get(f"{end}_{kind}_id") for end in ("from", "to") for kind in ("route", "trip"))
    for first_node, second_node in sorted(transfers):
        draft.join(first_node, second_node)
        draft.note_value("type", "transfer")
    if transfers:
        pairs = counted(len(set(map(frozenset, transfers))), "pair")
        draft.notes.append(f"The feed's transfers link {pairs} of stations.")
    if has_barred:
        draft.assume("people can change at a station even where transfers.txt says that they cannot")
    if has_limited:
        draft.assume("transfers for certain routes or trips are open to all")


def _recognises(source: Source) -> bool:
    if is_zip(source):
        return bool(_member(source, "stop_times.txt"))
    header = {name.strip('" ') for name in source.opening.partition("\n")[0].split(",")}
    return not source.choices.columns and any(header.issuperset(pair) for pair in _SIGNS)


FORMAT = Format("a GTFS feed", (), _recognises, read)
