"""The commands and their flags."""

import json
from pathlib import Path
from typing import Any

import click
from tabulate import tabulate

from weaklink.core import WeaklinkError, load
from weaklink.core.datasets import DATASETS
from weaklink.core.driver import Run
from weaklink.core.generators import GENERATORS, is_generator
from weaklink.core.settings import Settings
from weaklink.core.strategies import STRATEGIES


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except WeaklinkError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(2)


_NETWORKS = f"NETWORK is a file, a bundled name ({', '.join(DATASETS)}) or a generator ({', '.join(GENERATORS)})."


@click.group(cls=_Commands, invoke_without_command=True, epilog=_NETWORKS)
@click.pass_context
def weaklink(context: click.Context) -> None:
    """Find the few nodes that hold a network together. With no command, open the dashboard."""
    if context.invoked_subcommand is None:
        context.invoke(serve)


@weaklink.command()
@click.argument("network", default="us-power-grid")
@click.option("--host", default="127.0.0.1")
@click.option("--port", type=click.IntRange(0, 65535))
@click.option("--no-browser", is_flag=True)
def serve(network: str, host: str, port: int | None, no_browser: bool) -> None:
    """Serve the dashboard."""
    from ..server.serve import serve as run_server

    loaded = load(network)
    run_server(network if network in DATASETS or is_generator(network) else loaded, host, port, not no_browser)


@weaklink.command()
@click.argument("network")
@click.option("--format", "style", type=click.Choice(["table", "json"]), default="table")
def info(network: str, style: str) -> None:
    """Count a network's nodes, edges and components."""
    loaded = load(network)
    facts = {
        "nodes": loaded.node_count,
        "edges": loaded.edge_count,
        "largest_component": int(loaded.graph.components()[1].max()),
    }
    click.echo(json.dumps(facts) if style == "json" else tabulate(facts.items()))


@weaklink.command()
@click.argument("network")
@click.option("--strategy", type=click.Choice(list(STRATEGIES)), default="spectral")
@click.option("--budget", type=int)
@click.option("--target", type=float)
@click.option("--seed", type=int, default=0)
@click.option("--format", "style", type=click.Choice(["table", "csv", "json"]), default="table")
@click.option("-o", "--output", type=Path)
def attack(network: str, style: str, output: Path | None, **options: Any) -> None:
    """Remove nodes by a strategy."""
    run = Run(load(network), Settings(**options))
    for _ in run:
        pass
    rows = {"removed": run.result.removed, "largest_component": run.result.largest_component}
    text = json.dumps(rows) if style == "json" else tabulate(rows, headers="keys")
    output.write_text(text) if output else click.echo(text)
