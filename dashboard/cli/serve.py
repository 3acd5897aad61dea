"""weaklink serve"""

import os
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
@click.option(
    "--no-cache",
    is_flag=True,
    help="Neither read nor keep the results of bundled and generated networks on disk, like WEAKLINK_NO_CACHE=1.",
)
@reading_flags
def serve(
    network: str,
    host: str,
    port: int | None,
    prefix: str,
    public_host: str | None,
    no_browser: bool,
    no_cache: bool,
    **flags: Any,
) -> None:
    """Serve the dashboard, opening on NETWORK or a saved analysis."""
    from ..server.networks import Given
    from ..server.result_cache import ResultCache
    from ..server.serve import serve as listen  # Dash takes a second to import, which --help is spared.
    from ..server.state import ServerState

    # Not click's envvar, which a bare `weaklink` would pass over.
    is_uncached = no_cache or os.environ.get("WEAKLINK_NO_CACHE", "") not in ("", "0")
    cache = None if is_uncached else ResultCache.of_user()
    reading = take_reading(dict(flags))
    is_as_bundled = not any(reading.values()) and reading["directed"] is None
    if is_built_in(network) and is_as_bundled:
        built = load(network)
        state = ServerState(built.name, built=built, cache=cache)
    else:
        state = ServerState(Given(open_analysis(network, flags), partial(load, network, **reading)), cache=cache)
    listen(state, host, port, prefix, public_host, open_browser=not no_browser)
