"""Results go to standard output or a file. Progress and warnings go to standard error."""

import contextlib
import ctypes
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import click
from tqdm import tqdm

from weaklink.core.saved.files import write_atomically

from ..exports.tables import for_spreadsheets, printable

BAD_INPUT = 2
INTERRUPTED = 130


def say(*lines: str) -> None:
    for line in lines:
        with tqdm.external_write_mode():
            click.echo(printable(line), err=True)


def say_once(*notes: str) -> None:
    """The runs of one command share many of their notes."""
    said = click.get_current_context().meta.setdefault("weaklink.said", set())
    say(*(note for note in notes if note not in said))
    said.update(notes)


def complain(error: Exception) -> None:
    say(f"Error: {error}")


def emit(text: str, output: Path | None, style: str) -> None:
    if output:
        write_atomically(output, for_spreadsheets(text) if style == "csv" else text)
    else:
        click.echo(text, nl=False, color=True)  # Without color, click would strip escape codes from names.


@contextlib.contextmanager
def _results_only() -> Iterator[None]:
    """HiGHS now and then prints a debugging line from C. Send that to standard error, so that JSON stays JSON."""
    if os.name == "nt" and os.isatty(1):
        # No program reads a console. Redirecting would close its handle, which click keeps and writes to later.
        yield
        return
    sys.stdout.flush()
    kept = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        # What C has buffered would otherwise come out later, among the results.
        ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)


def follow(work: Iterable[object], title: str, status: Callable[[], tuple[float, str]]) -> bool:
    """Do the work, with a progress bar on a terminal. Returns False if Ctrl-C ended it."""
    layout = "{desc} {percentage:3.0f}%|{bar:24}| {elapsed}{postfix}"
    with _results_only(), tqdm(total=1000, desc=title, bar_format=layout, disable=None, leave=False, miniters=0) as bar:
        try:
            for _ in work:
                if not bar.disable:
                    share, detail = status()
                    bar.set_postfix_str(detail, refresh=False)
                    bar.update(int(1000 * min(share, 1)) - bar.n)
        except KeyboardInterrupt:
            say("Stopped. What was found so far is kept.")
            return False
    return True
