"""weaklink verify"""

from typing import Any

import click

from weaklink import core
from weaklink.core.failures.model import Model
from weaklink.core.failures.scenario import Scenario
from weaklink.core.phrases import counted, price, quoted

from ..exports.tables import as_json, printable
from .options import reading_flags, take_reading


@click.command()
@click.argument("network")
@click.argument("certificate", metavar="FILE")
@click.option("--format", "style", type=click.Choice(["table", "json"]), default="table", show_default=True)
@reading_flags
def verify(network: str, certificate: str, style: str, **flags: Any) -> None:
    """Check a certificate from `weaklink prove` in whole-number arithmetic, and print the bound that it proves."""
    loaded = core.load(network, **take_reading(flags))
    bound = core.verify(loaded, certificate)
    assumptions = Model.of(loaded, Scenario(remove=bound.remove, cost=bound.cost)).assumptions
    if style == "json":
        click.echo(
            as_json({**bound._asdict(), "remove": bound.remove, "cost": bound.cost, "assumptions": assumptions}),
            nl=False,
        )
        return
    goal = f"leave no component above {counted(bound.limit, 'node')}"
    removal = "link removal" if bound.remove == "links" else "removal"
    if bound.at_least is None:
        claim = f"No attack can {goal}"
    elif bound.cost:
        claim = f"By {quoted(bound.cost)}, {removal}s must cost at least {price(bound.at_least, 'down')} to {goal}"
    else:
        claim = f"It takes at least {counted(int(bound.at_least), removal)} to {goal}"
    proviso = f", as long as these are protected: {', '.join(bound.protected)}" if bound.protected else ""
    click.echo(printable(f"{claim}{proviso}. {assumptions}".strip()))
