"""weaklink report"""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from weaklink.core import Result
from weaklink.core.defence.result import KINDS, Kind
from weaklink.core.defence.run import DefenceRun
from weaklink.core.events.run import EventRun
from weaklink.core.failures.scenario import Scenario
from weaklink.core.runs.comparison import in_running_order, rival_orders, settings_for
from weaklink.core.runs.driver import Run
from weaklink.core.runs.proving import Milestones
from weaklink.core.runs.settings import Settings
from weaklink.core.saved.files import write_atomically

from .attack import follow_run
from .defend import follow_defence
from .options import (
    attack_flags,
    event_flags,
    file_flag,
    max_length_flag,
    new_capacity_flag,
    open_analysis,
    reading_flags,
    seed_flag,
    settings_from,
    strategies_flag,
    take_hazard,
)
from .singles import follow_events
from .terminal import INTERRUPTED, follow, say


@click.command()
@click.argument("network")
@file_flag("-o", "--output", required=True, help="The HTML file to write.")
@strategies_flag
@attack_flags
@seed_flag
@click.option("--defend", type=click.Choice(KINDS), help="Also recommend a defence.")
@click.option("--defence-budget", type=int, default=5, show_default=True, metavar="K", help="Its links or nodes.")
@max_length_flag
@new_capacity_flag
@event_flags
@reading_flags
def report(
    network: str,
    output: Path,
    strategies: tuple[str, ...],
    defend: Kind | None,
    defence_budget: int,
    max_length: float | None,
    new_capacity: float | None,
    **flags: Any,
) -> None:
    """Write a self-contained HTML report. A saved analysis keeps its runs, unless --strategy is given."""
    from ..report import report_html

    hazard, analysis = take_hazard(flags), open_analysis(network, flags)
    shared, finished = settings_from(flags, strategy="optimized"), True
    results: dict[str, Result] = {} if strategies else dict(analysis.results)
    saved = next((each.model.scenario for each in [*results.values(), analysis.defence] if each), None)
    if saved and shared.choices == Scenario().choices:
        shared = replace(shared, **saved.choices)
    elif saved and shared.choices != saved.choices:
        say("The saved runs are about other failures or another measure, so new ones are made.")
        results, analysis = {}, replace(analysis, defence=None, verdicts=())
    judging = Settings(
        strategy="optimized", target=shared.target, seed=shared.seed, protected=shared.protected, **shared.choices
    )
    defending = defend and DefenceRun(analysis.network, defend, defence_budget, max_length, judging, new_capacity)
    ranking = EventRun(analysis.network, judging, hazard) if hazard else None
    for strategy in in_running_order(strategies, shared.remove) if not results else ():
        run = Run(analysis.network, settings_for(strategy, shared), rival_orders(strategy, results.values()))
        finished = follow_run(run)
        results[strategy] = run.cancelled()
        if not finished:
            break
    if finished and (strategies or not analysis.verdicts):
        rivals, first = [result.order for result in results.values()], next(iter(results.values())).settings
        milestones = Milestones(analysis.network, replace(judging, protected=first.protected), rivals)
        finished = follow(milestones, "verdict", lambda: (milestones.progress, ""))
        analysis = replace(analysis, verdicts=milestones.verdicts)
    if defending and finished:
        finished = follow_defence(defending)
        analysis = replace(analysis, defence=defending.defence)
    if ranking and finished:
        finished = follow_events(ranking)
    write_atomically(output, report_html(replace(analysis, results=results), ranking.events if ranking else None))
    say(f"Wrote {output}.")
    if not finished:
        raise click.exceptions.Exit(INTERRUPTED)
