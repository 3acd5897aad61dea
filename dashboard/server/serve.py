"""Listening on a port."""

import contextlib
import errno
import logging
import os
import re
import secrets
import socket
import threading
import webbrowser
from typing import Any

import click
from waitress.server import create_server

from weaklink.core import WeaklinkError

from ..app import create_app
from .access import Access, is_loopback
from .connections import connection_options
from .state import ServerState
from .uploads import UPLOAD_LIMITS
from .warming import warm_up

DEFAULT_PORT = 8050
_PORTS_TO_TRY = 20
_EVERY_ADDRESS = ("0.0.0.0", "::")


def serve(
    state: ServerState, host: str, port: int | None, prefix: str, public_host: str | None, open_browser: bool
) -> None:
    if not re.fullmatch(r"/?([\w~-][\w.~-]*/?)*+", prefix, re.ASCII):
        raise WeaklinkError(f"The prefix must be a plain path such as /weaklink/, not {prefix!r}.")
    if public_host and "/" in public_host:
        raise WeaklinkError(
            "The public host is a name such as example.org or example.org:8443. Its path goes in --prefix."
        )
    listener = listen(host, port)
    address, bound_port = listener.getsockname()[:2]
    if port and bound_port != port:
        click.echo(f"Port {port} is busy, so Weaklink uses {bound_port}.", err=True)
    shared = public_host or not is_loopback(address)
    access = Access(
        _token() if shared else None, f"/{prefix.strip('/')}/".replace("//", "/"), public_host and public_host.lower()
    )
    server = make_server(state, access, listener)
    path = access.prefix + (f"?token={access.token}" if access.token else "")
    local = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
    link = f"http://{f'[{local}]' if ':' in local else local}:{bound_port}{path}"
    click.echo(f"Weaklink is at {link}  (Ctrl-C stops it)")
    if public_host:
        click.echo(f"Through the proxy: https://{public_host}{path}")
    elif address in _EVERY_ADDRESS:
        click.echo(f"For others: http://{socket.gethostname()}:{bound_port}{path}  (or with this machine's IP address)")
    threading.Thread(target=_get_ready, args=[state], daemon=True).start()
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[link], daemon=True).start()
    server.run()
    # The server holds nothing to save, and a normal exit would wait for kernels that cannot be interrupted.
    os._exit(0)


def _get_ready(state: ServerState) -> None:
    if not (state.cache and state.cache.knows(state.opening)):  # Otherwise the opening runs need no kernel.
        warm_up()
    with contextlib.suppress(WeaklinkError):  # The page will ask again, and show the cause.
        state.networks.get(state.opening)


def make_server(state: ServerState, access: Access, listener: socket.socket) -> Any:
    logging.getLogger("waitress").setLevel(logging.ERROR)  # It warns each time that a request or connection waits.
    return create_server(
        create_app(state, access).server,
        sockets=[listener],
        threads=48,
        max_request_body_size=UPLOAD_LIMITS.bytes + (1 << 20),
        ident="Weaklink",
        **connection_options(),
    )


def _token() -> str:
    token = os.environ.get("WEAKLINK_TOKEN") or secrets.token_urlsafe(16)
    if not re.fullmatch(r"[\w-]{12,}", token, re.ASCII):
        raise WeaklinkError("WEAKLINK_TOKEN must have at least 12 characters: letters, digits, - and _.")
    return token


def listen(host: str, port: int | None) -> socket.socket:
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
