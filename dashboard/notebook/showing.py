"""weaklink.show"""

import contextlib
import functools
import secrets
import sys
import threading
import time
import webbrowser
from collections.abc import Iterator
from typing import Any

from weaklink.core import Defence, Network, Result, Verdict, load
from weaklink.core.api.load import load_analysis
from weaklink.core.api.saving import analysis_of
from weaklink.core.saved.analysis import Analysis

from ..server.access import Access
from ..server.networks import Given
from ..server.serve import listen, make_server
from ..server.state import ServerState


class Link(str):
    """The dashboard's address. A notebook has shown the dashboard already, so it does not print this too."""

    def _ipython_display_(self) -> None:
        return


def show(network: Any = "us-power-grid", *, height: int = 760, wait: bool | None = None, **reading: Any) -> str:
    """Open the dashboard: below the cell in a notebook, and otherwise in the browser.

    It is served to this machine only, until Python ends.

    Parameters
    ----------
    network : object, default "us-power-grid"
        What to show: anything that `load` takes, a `Result`, a list or dict of results, a `Verdict` or a `Defence`.
    height : int, default 760
        The dashboard's height in a notebook, in pixels.
    wait : bool, optional
        Whether to wait for Enter before returning. By default a script waits and an interactive prompt does not.
        A notebook never waits.
    **reading
        The options of `load`.

    Returns
    -------
    str
        The dashboard's address.
    """
    given = _given(network, reading)
    state, address = _server()
    key = f"shown-{secrets.token_hex(12)}"
    state.networks.keep(key, given)
    link = Link(f"{address}?network={key}{'&view=defend' * isinstance(network, Defence)}")
    if _in_notebook():
        display = sys.modules["IPython.display"]
        display.display(display.IFrame(link, "100%", height, extras=['title="Weaklink"', 'allow="clipboard-write"']))
        return link
    threading.Thread(target=webbrowser.open, args=[link], daemon=True).start()
    waits = not _is_interactive() if wait is None else wait
    print(f"Weaklink is at {link}{'  (Enter or Ctrl-C goes on)' * waits}", flush=True)
    if waits:
        _wait()
    return link


def _given(source: Any, reading: dict[str, Any]) -> Given:
    if isinstance(source, Defence):
        return Given(Analysis(source.network, {}, defence=source))
    source = source.result() if isinstance(source, Verdict) else source
    parts = (
        list(source.values()) if isinstance(source, dict) else source if isinstance(source, list | tuple) else [source]
    )
    if parts and isinstance(parts[0], Result):
        return Given(analysis_of(parts))
    reread = None if isinstance(source, Network | Iterator) else functools.partial(load, source, **reading)
    return Given(load_analysis(source, **reading), reread)


@functools.cache
def _server() -> tuple[ServerState, str]:
    state, listener = ServerState(), listen("127.0.0.1", 0)
    threading.Thread(target=make_server(state, Access(), listener).run, name="weaklink-server", daemon=True).start()
    return state, f"http://127.0.0.1:{listener.getsockname()[1]}/"


def _shell() -> Any:
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def _in_notebook() -> bool:
    return hasattr(_shell(), "kernel")


def _is_interactive() -> bool:
    return hasattr(sys, "ps1") or bool(sys.flags.interactive) or _shell() is not None


def _wait() -> None:
    with contextlib.suppress(KeyboardInterrupt):
        if not (sys.stdin and sys.stdin.readline()):
            while True:  # No keyboard is attached, so only a signal ends it.
                time.sleep(1)
