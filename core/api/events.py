"""The entry point for joint failures."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ..errors import LoadError, WeaklinkError
from ..events.ranking import Events
from ..events.run import USUAL_AREAS, EventRun, Hazard
from ..events.tables import Sheet
from ..failures.scenario import Remove
from ..formats.graph_tools.objects import frame_table, is_frame
from ..formats.packing import unpacked
from ..formats.source import Source
from ..formats.tables import node_table
from ..formats.tables.table import Table
from .attack import Signal, id_tuple, make_settings
from .load import load, read_file


def rank_events(
    network: Any,
    *,
    groups: Any = None,
    group_column: str | None = None,
    valves: Any = None,
    radius: float | None = None,
    areas: int = USUAL_AREAS,
    seconds: float | None = None,
    remove: Remove = "nodes",
    on_progress: Callable[[float], object] | None = None,
    cancel: Signal | None = None,
    **options: Any,
) -> Events:
    """Rank events in which several nodes or links fail together, the worst first.

    Give exactly one of `groups`, `group_column`, `valves` and `radius`.

    Parameters
    ----------
    network : Network, or anything that `load` takes
        The network.
    groups : dict, path, bytes or data frame, optional
        Each event is a group. Give a dict from names to lists of ids, or a table with the columns "group" and
        either "node" or "link".
    group_column : str, optional
        Each event is the nodes or links that share a value in this column.
    valves : path, bytes or data frame, optional
        Each event is a segment that no valve divides. The table has the columns "link" and "node".
    radius : float, optional
        Each event is a circle of this radius: in kilometres for longitude and latitude, and otherwise in the
        coordinates' unit.
    areas : int, default 5
        How many circles to find. They do not overlap.
    seconds : float, default 10
        The time limit on the searches for circles and for the worst two events. The result says if it is not exact.
    remove : {"nodes", "links"}, default "nodes"
        What fails.
    on_progress : callable, optional
        Called with the share of the work that is done.
    cancel : threading.Event, optional
        Set it to end the search early. The events so far are returned.
    **options
        The other options of `single_points`.

    Returns
    -------
    Events
        The events that cause any loss.

    Raises
    ------
    WeaklinkError
        If an argument is invalid, a table names an unknown id, or `radius` is given and there are no coordinates.

    Examples
    --------
    >>> worst = rank_events("barbell:clique=4,path=1", groups={"bridge": [5], "corner": [1, 2]})[0]
    >>> worst.label, worst.lost, worst.lost_itself, worst.cut_off_count
    ('bridge', 5, 1, 4)
    """
    if unknown := options.keys() - {
        "measure",
        "sources",
        "source_column",
        "demand",
        "capacity",
        "output_limit",
        "node_capacity",
        "protected",
    }:
        raise TypeError(f"rank_events() got an unexpected keyword argument {min(unknown)!r}")
    hazard = hazard_from(groups=groups, group_column=group_column, valves=valves, radius=radius, remove=remove)
    run = EventRun(load(network), make_settings("optimized", seconds=seconds, remove=remove, **options), hazard, areas)
    for _ in run:
        if on_progress:
            on_progress(run.progress)
        if cancel and cancel.is_set():
            break
    return run.events


def hazard_from(*, groups: Any, group_column: str | None, valves: Any, radius: float | None, remove: Remove) -> Hazard:
    if isinstance(groups, Mapping):
        sheet: Sheet | None = _listed(groups, remove)
    else:
        sheet = None if groups is None else read_sheet(groups, "The table of groups")
    valve_sheet = None if valves is None else read_sheet(valves, "The table of valves")
    return Hazard(groups=sheet, group_column=group_column, valves=valve_sheet, radius=radius)


def read_sheet(table: Any, name: str) -> Sheet:
    if is_frame(table):
        return Sheet(name, frame_table(table))
    if not isinstance(table, bytes | str | Source | os.PathLike):
        raise WeaklinkError(f"{name} must be a path, a file's bytes or a data frame.")
    source = (
        table if isinstance(table, Source) else Source(name, table) if isinstance(table, bytes) else read_file(table)
    )
    try:
        return Sheet(source.name, node_table(unpacked(source)))
    except LoadError as error:
        raise LoadError(f"{source.name}: {error}") from None


def _listed(groups: Mapping[Any, Iterable[object]], remove: Remove) -> Sheet:
    rows = [["group", remove[:-1]]]
    for name, members in groups.items():
        rows += [[str(name), member] for member in id_tuple(f"The group {name!r}", members, remove == "links") or [""]]
    return Sheet("The groups", Table(lambda: enumerate(rows), "Entry"))
