"""Long computations are generators, so that a caller can cancel them or turn to something else at each pause."""

from collections.abc import Callable, Generator
from typing import Any, TypeVar

Pause = TypeVar("Pause")
Answer = TypeVar("Answer")


def relay(work: Generator[Any, None, Answer], pause: Callable[[], Pause]) -> Generator[Pause, None, Answer]:
    """The same work, with each pause told as the caller tells its own."""
    while True:
        try:
            next(work)
        except StopIteration as end:
            answer: Answer = end.value
            return answer
        yield pause()


def run_out(work: Generator[Pause, None, Answer], on_pause: Callable[[Pause], object] = lambda _: None) -> Answer:
    while True:
        try:
            on_pause(next(work))
        except StopIteration as end:
            answer: Answer = end.value
            return answer
