"""Work on its way into the cache, and work that comes out of it.

What is kept is the last report to the page. The page makes every export from that, so it cannot tell the two apart.
"""

import json
from collections.abc import Callable, Iterator
from typing import Any

import flask

from .jobs import Urgency, Work
from .requests import Cursor

_FROM_THE_START = Cursor(job="any")


class KeptWork:
    """Hands the last report to `keep`. Work that fails or is cancelled never gets that far."""

    def __init__(self, work: Work, keep: Callable[[bytes], None]) -> None:
        self._work, self._keep = work, keep

    @property
    def weight(self) -> int:
        return self._work.weight

    @property
    def urgency(self) -> Urgency:
        return self._work.urgency

    def __iter__(self) -> Iterator[object]:
        yield from self._work
        self._keep(flask.json.dumps(self._work.report(_FROM_THE_START)).encode())

    def report(self, cursor: Cursor) -> dict[str, Any]:
        return self._work.report(cursor)


class RecalledWork:
    urgency = Urgency.USUAL

    def __init__(self, content: bytes) -> None:
        self._content, self.weight = content, len(content)

    def __iter__(self) -> Iterator[object]:
        return iter(())

    def report(self, cursor: Cursor) -> dict[str, Any]:
        """All of it, which replaces whatever the browser has."""
        return dict(json.loads(self._content))
