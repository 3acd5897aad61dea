"""Marking hot loops for compilation. numba is imported, and each is compiled or loaded, at its first call.

With NUMBA_DISABLE_JIT=1 they run as plain Python, so that a debugger can step into them.
"""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from .deferred import IMPORTING

Function = TypeVar("Function", bound=Callable[..., Any])


class _Compiled:
    def __init__(self, function: Callable[..., Any], *, from_python: bool) -> None:
        self._function, self._from_python = function, from_python

    @functools.cached_property
    def dispatcher(self) -> Any:
        with IMPORTING:
            from . import compiler

        return (compiler.for_python if self._from_python else compiler.for_kernels)(self._function)

    @property
    def _numba_type_(self) -> Any:
        """What numba asks of a global that a kernel calls."""
        return self.dispatcher._numba_type_

    def __call__(self, *arguments: Any) -> Any:
        return self.dispatcher(*arguments)


def kernel(function: Function) -> Function:
    """The kernel releases the GIL, so a server keeps answering while it runs."""
    return cast(Function, _Compiled(function, from_python=True))


def inline(function: Function) -> Function:
    """A helper that only kernels call. It needs no Python entry point, which halves its compile time."""
    return cast(Function, _Compiled(function, from_python=False))


def seconds_compiling() -> float:
    """In this process so far. Loading from the cache does not count."""
    with IMPORTING:
        from . import compiler

    return compiler.STOPWATCH.seconds


def could_be_cached(function: Callable[..., Any]) -> bool:
    """Whether the disk cache lacks this kernel, and another process could put it there."""
    dispatcher = cast(_Compiled, function).dispatcher
    from . import compiler

    return compiler.could_be_cached(dispatcher)
