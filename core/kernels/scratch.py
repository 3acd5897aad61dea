"""Working arrays that are kept between calls, so that a small search in a large graph does not pay to make them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

Arrays = TypeVar("Arrays")


class Scratch(Generic[Arrays]):
    """Each thread gets its own, and must leave them ready for the next. After an error they are dropped."""

    def __init__(self, make: Callable[[], Arrays]) -> None:
        self._make, self._idle = make, list[Arrays]()

    @contextmanager
    def lent(self) -> Iterator[Arrays]:
        try:
            arrays = self._idle.pop()
        except IndexError:
            arrays = self._make()
        yield arrays
        self._idle.append(arrays)
