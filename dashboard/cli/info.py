"""weaklink info"""

from typing import Any

import click

from weaklink.core import edge_bound, load

from ..exports.tables import as_json, printable
from .options import reading_flags, take_reading


@click.command()
@click.argument("network")
@click.option("--format", "style", type=click.Choice(["table", "json"]), default="table", show_default=True)
@reading_flags
def info(network: str, style: str, **flags: Any) -> None:
    """Count a network's nodes, edges and components, and say how it was read."""
    loaded = load(network, **take_reading(flags))
    labels, sizes = loaded.graph.components()
    degrees = loaded.graph.degrees
    counts = {
        "nodes": loaded.node_count,
        "edges": loaded.edge_count,
        "components": len(sizes),
        "largest_component": int(sizes.max()),
        "largest_component_edges": int(degrees[labels == sizes.argmax()].sum()) // 2,
        "edge_bound": round(edge_bound(loaded)),
        "isolated_nodes": int((degrees == 0).sum()),
        "highest_degree": int(degrees.max()),
    }
    if style == "json":
        click.echo(as_json({"name": loaded.name, **counts, "notes": loaded.notes}), nl=False)
        return
    titles = {name: name.replace("_", " ").capitalize() for name in counts} | {"edge_bound": "Theorem 1's edge bound"}
    lines = [loaded.name, *(f"  {titles[name]:<24}{count:>12,}" for name, count in counts.items()), *loaded.notes]
    click.echo("\n".join(map(printable, lines)))
