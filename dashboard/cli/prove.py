"""weaklink prove"""

from pathlib import Path
from typing import Any

import click

from weaklink.core.runs.proving import Proving
from weaklink.core.runs.verdict import Verdict
from weaklink.core.saved.certificate import certificate_bytes, check_certifiable
from weaklink.core.saved.files import write_atomically

from ..exports.tables import as_json, printable, removals_csv, removals_table
from .options import (
    cost_flag,
    file_flag,
    load_and_tell,
    output_flags,
    output_style,
    protect_flag,
    reading_flags,
    scenario_flags,
    seed_flag,
    settings_from,
)
from .terminal import INTERRUPTED, emit, follow, say


@click.command()
@click.argument("network")
@click.option(
    "--target",
    type=float,
    default=0.5,
    show_default=True,
    metavar="F",
    help="The most that may be left: of the nodes in a component, of the pairs, or of the demand.",
)
@click.option("--seconds", type=float, metavar="T", help="Search for up to this long, not a fixed amount.")
@scenario_flags
@cost_flag
@protect_flag
@seed_flag
@file_flag("--certificate", help="Also write the proof, for `weaklink verify`.")
@output_flags
@reading_flags
def prove(network: str, certificate: Path | None, style: str | None, output: Path | None, **flags: Any) -> None:
    """Find the smallest attack that reaches a target, and a number of removals below which none exists."""
    loaded, settings = load_and_tell(network, flags), settings_from(flags, strategy="optimized")
    if certificate:
        check_certifiable(settings)
    run = Proving(loaded, settings)
    say(*run.verdict.model.notes)
    finished = follow(run, "prove", lambda: (run.verdict.progress, run.verdict.figure))
    verdict, style = run.finished(), output_style(style, output)
    emit(_text(verdict, style), output, style)
    if certificate:
        write_atomically(certificate, certificate_bytes(verdict))
    if not finished:
        raise click.exceptions.Exit(INTERRUPTED)


def _text(verdict: Verdict, style: str) -> str:
    if style == "json":
        return as_json(verdict.summary())
    if style == "csv":
        return removals_csv(verdict.result())
    steps = f"{removals_table(verdict.result())}\n" if verdict.removed else ""
    gap = "" if verdict.proven else f" The true minimum is in {verdict.figure}."
    lines = [
        verdict.result().why if verdict.removed else "",
        verdict.sentence + gap,
        verdict.assumptions,
        verdict.basis,
    ]
    return steps + "".join(f"{printable(line)}\n" for line in lines if line)
