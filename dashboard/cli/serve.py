"""weaklink serve"""

from typing import Any

import click

from weaklink.core import load
from weaklink.core.analysis import Analysis, is_analysis, read_analysis
from weaklink.core.load import is_built_in, read_file

from .options import load_and_tell, reading_flags, take_reading


@click.command()
@click.argument("network", default="us-power-grid")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), help="Default: 8050. If it is busy, the next free one.")
@click.option("--no-browser", is_flag=True, help="Only print the link.")
@reading_flags
def serve(network: str, host: str, port: int | None, no_browser: bool, **flags: Any) -> None:
    """Serve the dashboard, opening on NETWORK or a saved analysis."""
    from ..server.serve import serve as listen  # Dash takes a second to import, which other commands are spared.

    opening: str | Analysis
    if is_built_in(network):
        opening = load(network, **take_reading(flags)).name
    elif is_analysis(file := read_file(network)):
        opening = read_analysis(file)
    else:
        opening = Analysis(load_and_tell(network, flags), {})
    listen(opening, host, port, open_browser=not no_browser)
