"""weaklink defend"""

from pathlib import Path
from typing import Any

import click

from weaklink.core import Defence
from weaklink.core.defence.result import KINDS, Kind
from weaklink.core.defence.run import DefenceRun
from weaklink.core.saved.analysis import Analysis, analysis_bytes
from weaklink.core.saved.files import write_atomically

from ..exports.tables import as_csv, as_json, as_table, printable
from .options import (
    cost_flag,
    file_flag,
    load_and_tell,
    max_length_flag,
    new_capacity_flag,
    output_flags,
    output_style,
    protect_flag,
    reading_flags,
    scenario_flags,
    seed_flag,
    settings_from,
)
from .terminal import INTERRUPTED, emit, follow, say_once


@click.command()
@click.argument("network")
@click.option(
    "--by",
    type=click.Choice(KINDS),
    default="links",
    show_default=True,
    help="Add links, protect nodes, or protect links when those fail.",
)
@click.option("--budget", type=int, default=5, show_default=True, help="How many.")
@max_length_flag
@new_capacity_flag
@click.option("--target", type=float, metavar="F", help="Where the judging attacks stop. Default: 0.01.")
@scenario_flags
@cost_flag
@protect_flag
@seed_flag
@output_flags
@file_flag("--save", help="Also save an analysis that the dashboard and `report` can open.")
@reading_flags
def defend(
    network: str,
    by: Kind,
    budget: int,
    max_length: float | None,
    new_capacity: float | None,
    style: str | None,
    output: Path | None,
    save: Path | None,
    **flags: Any,
) -> None:
    """Recommend links to add or what to protect, and attack the defended network again."""
    loaded = load_and_tell(network, flags)
    run = DefenceRun(loaded, by, budget, max_length, settings_from(flags, strategy="optimized"), new_capacity)
    finished = follow_defence(run)
    defence, style = run.defence, output_style(style, output)
    emit(
        as_json(defence.summary())
        if style == "json"
        else as_csv(*_plan(defence))
        if style == "csv"
        else _table(defence),
        output,
        style,
    )
    if save:
        write_atomically(save, analysis_bytes(Analysis(defence.network, {}, defence=defence)))
    if not finished:
        raise click.exceptions.Exit(INTERRUPTED)


def follow_defence(run: DefenceRun) -> bool:
    say_once(*run.defence.model.notes)
    return follow(run, "defence", lambda: (run.defence.progress, run.stage))


def _plan(defence: Defence) -> tuple[list[str], list[list[Any]]]:
    model, network = defence.model, defence.network
    if defence.by == "protected-links":
        items = defence.additions.ravel()
        listed = zip(defence.protected, map(model.label, items.tolist()), model.ends(items), strict=True)
        return ["link", "label", "source", "target"], [[link, label, *ends] for link, label, ends in listed]
    rows: list[list[Any]] = [
        [*network.ids_at(row), *(network.labels[node] for node in row)] for row in defence.additions
    ]
    if defence.by == "nodes":
        return ["node", "label"], rows
    return ["source", "target", "source_label", "target_label", "length"], [
        [*row, length] for row, length in zip(rows, defence.lengths, strict=True)
    ]


def _table(defence: Defence) -> str:
    costs = defence.model.costs
    attacks = {"Before": defence.before, "After": defence.after}
    rows = [
        [name, figure, result.area]
        for (name, result), figure in zip(attacks.items(), defence.figures, strict=True)
        if result
    ]
    judged = as_table(["", "Least cost to 50%" if costs.given else "Fewest removals to 50%", "Least area found"], rows)
    finding = "\n".join(map(printable, filter(None, [defence.sentence, defence.guarantee, defence.assumptions])))
    worst = [
        as_table(["Spent" if costs.given else "Failures", "Worst loss before", "After"], defence.worst_figures)
    ] * bool(defence.losses)
    return "\n".join([f"{finding}\n", as_table(*_plan(defence)), *worst, judged, f"{defence.limits}\n"])
