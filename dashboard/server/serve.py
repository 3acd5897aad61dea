"""Listening on a port."""

import errno
import ipaddress
import logging
import os
import socket
import threading
import webbrowser

import click
from waitress.server import create_server

from weaklink.core import WeaklinkError
from weaklink.core.analysis import Analysis

from ..app import create_app
from .state import ServerState

DEFAULT_PORT = 8050
_PORTS_TO_TRY = 20


def serve(opening: str | Analysis, host: str, port: int | None, open_browser: bool) -> None:
    listener = _listen(host, port)
    address, bound_port = listener.getsockname()[:2]
    if port and bound_port != port:
        click.echo(f"Port {port} is busy, so Weaklink uses {bound_port}.", err=True)
    state = ServerState(opening)
    threading.Thread(target=state.networks.get, args=[state.opening], daemon=True).start()
    app = create_app(state)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = create_server(app.server, sockets=[listener], threads=48, connection_limit=400, ident="Weaklink")
    shown = "127.0.0.1" if ipaddress.ip_address(address).is_unspecified else address
    link = f"http://{f'[{shown}]' if ':' in shown else shown}:{bound_port}/"
    click.echo(f"Weaklink is at {link}  (Ctrl-C stops it)")
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[link], daemon=True).start()
    try:
        server.run()
    finally:
        state.jobs.close()


def _listen(host: str, port: int | None) -> socket.socket:
    """Bind the port, or else the next free one."""
    first = DEFAULT_PORT if port is None else port
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for candidate in range(first, min(first + _PORTS_TO_TRY, 65536)):
        try:
            return socket.create_server((host, candidate), family=family)
        except OSError as error:
            # Windows reports a port that another program has reserved as "permission denied".
            if error.errno != errno.EADDRINUSE and not (os.name == "nt" and isinstance(error, PermissionError)):
                raise WeaklinkError(f"Cannot listen on {host} port {candidate}: {error.strerror}.") from None
    raise WeaklinkError(f"Port {first} and the ports after it are busy. Choose another with --port.")
