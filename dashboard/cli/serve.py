"""weaklink serve"""

from functools import partial
from typing import Any

import click

from weaklink.core import load
from weaklink.core.api.load import is_built_in

from .options import open_analysis, reading_flags, take_reading


@click.command()
@click.argument("network", default="us-power-grid")
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    help="The address to listen on. Any but loopback turns the token on.",
)
@click.option("--port", type=click.IntRange(0, 65535), help="Default: 8050. If it is busy, the next free one.")
@click.option("--prefix", default="/", metavar="PATH", help="Serve under this path, such as /weaklink/.")
@click.option("--public-host", metavar="NAME", help="The name of a reverse proxy in front. Turns the token on.")
@click.option("--no-browser", is_flag=True, help="Only print the link.")
@reading_flags
def serve(
    network: str, host: str, port: int | None, prefix: str, public_host: str | None, no_browser: bool, **flags: Any
) -> None:
    """Serve the dashboard, opening on NETWORK or a saved analysis."""
    from ..server.networks import Given
    from ..server.serve import serve as listen  # Dash takes a second to import, which --help is spared.
    from ..server.state import ServerState

    reading = take_reading(dict(flags))
    is_as_bundled = not any(reading.values()) and reading["directed"] is None
    if is_built_in(network) and is_as_bundled:
        built = load(network)
        state = ServerState(built.name, built=built)
    else:
        state = ServerState(Given(open_analysis(network, flags), partial(load, network, **reading)))
    listen(state, host, port, prefix, public_host, open_browser=not no_browser)
