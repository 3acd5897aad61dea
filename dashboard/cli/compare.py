"""weaklink compare"""

from pathlib import Path
from typing import Any

import click

from weaklink.core import WeaklinkError
from weaklink.core.driver import Run
from weaklink.core.strategies import STRATEGIES

from ..exports.tables import as_csv, as_json, as_table
from .attack import follow_run
from .options import (
    attack_flags,
    load_and_tell,
    output_flags,
    output_style,
    reading_flags,
    seed_flag,
    settings_from,
)
from .terminal import BAD_INPUT, complain, emit


@click.command()
@click.argument("networks", nargs=-1, required=True, metavar="NETWORK...")
@click.option("--strategy", "strategies", type=click.Choice(list(STRATEGIES)), multiple=True)
@attack_flags
@seed_flag
@output_flags
@reading_flags
def compare(
    networks: tuple[str, ...], strategies: tuple[str, ...], style: str | None, output: Path | None, **flags: Any
) -> None:
    """Run several strategies on several networks."""
    summaries, status = [], 0
    for source in networks:
        own = dict(flags)
        try:
            network = load_and_tell(source, own)
            for strategy in strategies or ("spectral", "betweenness", "degree", "random"):
                run = Run(network, settings_from(own, strategy=strategy))
                follow_run(run)
                summaries.append(run.cancelled().summary())
        except WeaklinkError as error:
            complain(error)
            status = BAD_INPUT
    style = output_style(style, output)
    rows = [[row["network"], row["strategy"], *row["removals_to"].values(), row["area"]] for row in summaries]
    columns = ["network", "strategy", "to_50", "to_10", "to_1", "area"]
    emit(
        as_json(summaries) if style == "json" else (as_csv if style == "csv" else as_table)(columns, rows),
        output,
        style,
    )
    raise click.exceptions.Exit(status)
