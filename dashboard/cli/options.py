"""Flags that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from weaklink.core import Network
from weaklink.core.api.events import hazard_from
from weaklink.core.api.load import load_analysis
from weaklink.core.events.run import Hazard
from weaklink.core.failures.scenario import REMOVABLE
from weaklink.core.formats import FORMATS
from weaklink.core.formats.source import JOINS, REPEATS
from weaklink.core.measures import MEASURES
from weaklink.core.runs.settings import Settings
from weaklink.core.saved.analysis import Analysis
from weaklink.core.saved.files import check_writable
from weaklink.core.strategies import DEFAULT_STRATEGIES, STRATEGIES
from weaklink.core.strategies.task import GOALS

from .terminal import say

Command = Callable[..., Any]
_NAMED_ALIKE = (
    "nodes", "also", "encoding", "separator", "sheet", "header", "columns", "repeats", "keep_off", "off", "directed",
    "join", "threshold", "walk",
)  # fmt: skip
_READING = {"input_format": "format"} | {name: name for name in _NAMED_ALIKE}


def _flags(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def _writable(context: click.Context, parameter: click.Parameter, path: Path | None) -> Path | None:
    if path:
        check_writable(path)
    return path


def _whole(context: click.Context, parameter: click.Parameter, value: float | None) -> float | None:
    return int(value) if value is not None and value.is_integer() else value


def file_flag(*names: str, **details: Any) -> Callable[[Command], Command]:
    return click.option(*names, type=Path, metavar="FILE", callback=_writable, **details)


reading_flags = _flags(
    click.option("--nodes", metavar="FILE", help="A node table with names and coordinates."),
    click.option("--also", multiple=True, metavar="FILE", help="A further table of links. Repeat for more."),
    click.option("--keep-off", is_flag=True, help="Keep what the file says is closed or out of service."),
    click.option("--off", multiple=True, metavar="COLUMN=VALUE", help="The value that means off. Repeat for more."),
    click.option(
        "--directed/--undirected",
        default=None,
        help="Whether supply follows the links' directions. Default: only in water and sewer models.",
    ),
    click.option("--join", type=click.Choice(JOINS), help="Where GeoJSON lines are joined. Default: shared vertices."),
    click.option(
        "--threshold",
        metavar="VALUE|N%",
        help="Keep links of at least this weight, or the strongest N% of all pairs. abs:0.3 ignores signs.",
    ),
    click.option("--walk", type=float, metavar="METRES", help="Also link stops that are this near to each other."),
    click.option("--columns", nargs=2, metavar="A B", help="The columns of an edge's ends, by name or number."),
    click.option("--header", type=click.IntRange(0), metavar="ROW", help="The header's row, or 0 for none."),
    click.option("--sheet", help="The workbook's sheet or the map's layer, by name or number."),
    click.option("--separator", help="A character, or tab, comma, semicolon or space."),
    click.option("--encoding", help="The text's encoding, such as cp1251."),
    click.option(
        "--repeats",
        type=click.Choice(REPEATS),
        help="When links fail, a pair listed again is a parallel link, or the other direction, or is merged.",
    ),
    click.option("--input-format", type=click.Choice(list(FORMATS)), help="If it is not recognised."),
)

protect_flag = click.option(
    "--protect",
    multiple=True,
    metavar="ID",
    help="A node, or a link if those fail, that is never removed. Repeat for more.",
)
scenario_flags = _flags(
    click.option("--remove", type=click.Choice(REMOVABLE), default="nodes", show_default=True, help="What fails."),
    click.option(
        "--measure",
        type=click.Choice(list(MEASURES)),
        default="largest",
        show_default=True,
        help=f"What counts: {', or '.join(measure.summary for measure in MEASURES.values())}.",
    ),
    click.option(
        "--source", "sources", multiple=True, metavar="ID", help="A source, in place of the file's. Repeat it."
    ),
    click.option("--source-column", metavar="COLUMN[=VALUE]", help="A node column that marks the sources."),
    click.option("--demand", metavar="COLUMN", help="A node column of demand. Default: the file's own, else 1 each."),
    click.option(
        "--capacity", metavar="COLUMN", help="For flow: a link column of capacities. Default: the file's own."
    ),
    click.option(
        "--node-capacity",
        metavar="COLUMN|none",
        help="For flow: a node column of the most that each node handles. Default: one called like --capacity.",
    ),
    click.option(
        "--output-limit", metavar="COLUMN", help="For flow: a node column of the most that each source gives."
    ),
)

cost_flag = click.option(
    "--cost", metavar="COLUMN|degree", help="What each removal costs. Budgets and results are then in that unit."
)

event_flags = _flags(
    click.option("--groups", metavar="FILE", help="Rank groups: a table with the columns group and node, or link."),
    click.option("--group-column", metavar="COLUMN", help="Rank the groups of a node or link column."),
    click.option("--valves", metavar="FILE", help="Rank valve segments: a table with the columns link and node."),
    click.option("--radius", type=float, metavar="R", help="Rank areas: km on a map, or in the coordinates' unit."),
)

strategies_flag = click.option(
    "--strategy",
    "strategies",
    type=click.Choice(list(STRATEGIES)),
    multiple=True,
    help=f"Repeat for more. Default: {', '.join(DEFAULT_STRATEGIES)}.",
)

max_length_flag = click.option(
    "--max-length", type=float, metavar="L", help="The longest new link: km on a map, or else in the coordinates' unit."
)

new_capacity_flag = click.option(
    "--new-capacity", type=float, metavar="C", help="For flow: what a new link can carry. Default: the others' median."
)

attack_flags = _flags(
    scenario_flags,
    cost_flag,
    click.option("--weight", metavar="COLUMN", help="A link column of strengths, for the spectral cut and GND."),
    click.option("--budget", type=float, callback=_whole, metavar="Q", help="Stop after Q removals, or at this cost."),
    click.option(
        "--target",
        type=float,
        metavar="F",
        help="Stop with this share of what counts left. With neither: 0.01.",
    ),
    protect_flag,
    click.option("--reinsert", is_flag=True, help="At the end, put back the nodes that proved needless."),
    click.option(
        "--goal",
        type=click.Choice(GOALS),
        default="curve",
        help="For optimized: least area (default), fewest removals, or least left for the budget.",
    ),
    click.option("--seconds", type=float, metavar="T", help="For optimized: search for this long, not a fixed amount."),
)

seed_flag = click.option("--seed", type=int, default=0, show_default=True, help="For every choice made by chance.")

output_flags = _flags(
    click.option(
        "--format", "style", type=click.Choice(["table", "csv", "json"]), help="Default: by FILE's ending, else table."
    ),
    file_flag("-o", "--output", help="Write here instead of to standard output."),
)


def output_style(style: str | None, output: Path | None) -> str:
    ending = output.suffix.lower()[1:] if output else ""
    return style or (ending if ending in ("csv", "json") else "table")


def take_reading(flags: dict[str, Any]) -> dict[str, Any]:
    """Move the reading flags out of a command's flags, as arguments for `load`."""
    return {argument: flags.pop(flag) for flag, argument in _READING.items() if flag in flags}


def take_hazard(flags: dict[str, Any]) -> Hazard | None:
    """Move the flags for events out of a command's flags. None if there are none."""
    given = {name: flags.pop(name) for name in ("groups", "group_column", "valves", "radius")}
    return hazard_from(**given, remove=flags["remove"]) if any(each is not None for each in given.values()) else None


def open_analysis(source: str, flags: dict[str, Any]) -> Analysis:
    """A saved analysis, or else a network with no runs yet."""
    analysis = load_analysis(source, **take_reading(flags))
    network = analysis.network
    say(f"{network.name}: {network.node_count:,} nodes, {network.edge_count:,} edges. {' '.join(network.notes)}")
    return analysis


def load_and_tell(source: str, flags: dict[str, Any]) -> Network:
    return open_analysis(source, flags).network


def settings_from(flags: dict[str, Any], **fixed: Any) -> Settings:
    fields = {"protected" if name == "protect" else name: value for name, value in flags.items()}
    return Settings(**fields, **fixed)
