"""weaklink attack"""

import sys
from pathlib import Path
from typing import Any

import click

from weaklink.core import Result, WeaklinkError, save_results
from weaklink.core.graphs.layout import layout
from weaklink.core.phrases import price
from weaklink.core.runs.driver import Run
from weaklink.core.saved.files import write_atomically
from weaklink.core.strategies import STRATEGIES

from ..exports.graph_file import graph_at_step
from ..exports.tables import printable, removals_csv, removals_json, removals_table
from ..wording import what_is_left
from .options import (
    attack_flags,
    file_flag,
    load_and_tell,
    output_flags,
    output_style,
    reading_flags,
    seed_flag,
    settings_from,
)
from .terminal import INTERRUPTED, emit, follow, say_once


@click.command()
@click.argument("network")
@click.option("--strategy", type=click.Choice(list(STRATEGIES)), default="spectral", show_default=True)
@attack_flags
@seed_flag
@click.option("--start", multiple=True, metavar="ID", help="What to remove first. Repeat for more, in order.")
@output_flags
@file_flag("--graph", help="Also write what is left as FILE.graphml or FILE.gexf.")
@file_flag("--save", help="Also save an analysis that the dashboard can open.")
@reading_flags
def attack(
    network: str, style: str | None, output: Path | None, graph: Path | None, save: Path | None, **flags: Any
) -> None:
    """Remove nodes or links by one strategy, and list what each removal leaves."""
    if graph and graph.suffix.lower() not in (".graphml", ".gexf"):
        raise WeaklinkError("The file for --graph must end in .graphml or .gexf.")
    run = Run(load_and_tell(network, flags), settings_from(flags))
    finished = follow_run(run)
    result, style = run.cancelled(), output_style(style, output)
    if style == "table":  # A terminal has shown the notes already.
        text = _table(result, with_notes=bool(output) or not sys.stdout.isatty())
    else:
        text = {"csv": removals_csv, "json": removals_json}[style](result)
    emit(text, output, style)
    if save:
        save_results(save, [result])
    if graph:
        write_atomically(
            graph, graph_at_step(result, len(result.order), layout(result.network), graph.suffix.lower()[1:])
        )
    if not finished:
        raise click.exceptions.Exit(INTERRUPTED)


def follow_run(run: Run) -> bool:
    def status() -> tuple[float, str]:
        return run.result.progress, f"{len(run.result.order):,} removed, {what_is_left(run.result, -1)}"

    finished = follow(run, run.result.strategy, status)
    say_once(*run.result.notes)
    return finished


def _table(result: Result, *, with_notes: bool) -> str:
    summary = result.summary()
    measures = {f"Removals to {name}": count for name, count in summary["removals_to"].items()}
    measures |= {f"Cost to {name}": cost for name, cost in summary.get("cost_to", {}).items()}
    areas = {"Area": result.area, "Schneider's R": result.robustness}
    known = [f"{name}: {price(value, 'up')}" for name, value in measures.items() if value is not None]
    known += [f"{name}: {value:,.6g}" for name, value in areas.items() if value is not None]
    missing = [name for name, value in (measures | areas).items() if value is None]
    lines = [
        *known,
        *([f"Not known, because the run ended first: {', '.join(missing)}"] if missing else []),
        *(result.notes if with_notes else ()),
        result.why,
        result.guarantee,
        result.assumptions,
    ]
    return removals_table(result) + "\n" + "\n".join(map(printable, filter(None, lines))) + "\n"
