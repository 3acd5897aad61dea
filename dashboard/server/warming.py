"""Getting ready while the browser loads the page.

On the very first launch the kernels must be compiled. Then the run that the page opens on goes first, and a second
process compiles the optimiser meanwhile.
"""

import contextlib
import subprocess
import sys
import threading
from collections.abc import Iterator

from weaklink.core import attack
from weaklink.core.kernels.threads import CORES
from weaklink.core.strategies.optimized import rehearsal
from weaklink.core.strategies.task import Strategy

_MOST_SECONDS = 90  # Ten times the usual. After that the server compiles the optimiser itself.
_SMALL_NETWORK = "lattice:rows=9,columns=9"  # Just large enough for the sparse solver.
_opening_ready, _optimiser_ready = threading.Event(), threading.Event()
_opening_ready.set()
_optimiser_ready.set()


def warm_up() -> None:
    if rehearsal.is_needed():
        _opening_ready.clear()
        if CORES > 1:
            _optimiser_ready.clear()
            threading.Thread(target=_compile_beside, daemon=True).start()
    threading.Thread(target=_prepare_the_first_step, daemon=True).start()


def _prepare_the_first_step() -> None:
    try:
        attack(_SMALL_NETWORK, budget=1)
    finally:
        _opening_ready.set()


def _compile_beside() -> None:
    # -P keeps a file called numpy.py in the working directory from being imported.
    command, quiet = [sys.executable, "-P", "-m", rehearsal.__name__], subprocess.DEVNULL
    with contextlib.suppress(OSError, subprocess.TimeoutExpired):
        subprocess.run(command, stdin=quiet, stdout=quiet, stderr=quiet, timeout=_MOST_SECONDS, check=False)
    _optimiser_ready.set()


def until_ready(strategy: Strategy) -> Iterator[None]:
    """Pauses while the run would only hold up the first picture, or compile the same code a second time."""
    while not (_optimiser_ready if strategy.searches else _opening_ready).wait(0.05):
        yield
