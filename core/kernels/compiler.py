"""Everything that touches numba itself. Only compiled.py imports this, when a kernel is first called."""

import contextlib
import gc
import hashlib
import operator
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
import scipy.linalg  # noqa: F401 (numba would import it later, outside the lock on imports)
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.typing.templates import AttributeTemplate, bound_function, infer_getattr
from numba.extending import lower_builtin
from numba.np.arrayobj import populate_array

# Numba notices changes to a kernel's own file only. Kernels may also call those in primitives.py, and no others.
_SHARED_DIGEST = hashlib.sha256(
    b"".join(Path(__file__).with_name(name).read_bytes() for name in ("primitives.py", "compiler.py"))
).hexdigest()
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A disk cache whose faults cost a compilation and nothing else."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # Unpickling a damaged file can raise anything.
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(sig, data)

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        # An argument's class may be in another file, where numba would not notice that two fields changed places.
        fields = tuple(kind.fields for kind in sig if isinstance(kind, numba.types.BaseNamedTuple))
        return (*super()._index_key(sig, codegen), fields, _SHARED_DIGEST)

    def has_any(self) -> bool:
        with contextlib.suppress(Exception):
            return any(key[-1] == _SHARED_DIGEST for key in self._cache_file._load_index())
        return False


class _Stopwatch(event.Listener):  # type: ignore[misc]
    """Times compilations, which nest and come one at a time. It holds garbage collection off, which saves a sixth."""

    seconds, _depth, _began, _was_collecting = 0.0, 0, 0.0, True

    def on_start(self, _: Any) -> None:
        if not self._depth:
            self._began, self._was_collecting = time.monotonic(), gc.isenabled()
            gc.disable()
        self._depth += 1

    def on_end(self, _: Any) -> None:
        self._depth -= 1
        if not self._depth:
            self.seconds += time.monotonic() - self._began
            if self._was_collecting:
                gc.enable()


STOPWATCH = _Stopwatch()
event.register("numba:compile", STOPWATCH)


@infer_getattr
class _GraphMethods(AttributeTemplate):  # type: ignore[misc]
    """Lets kernels call `graph.neighbours(node)`. numba knows a NamedTuple's fields, and none of its methods."""

    key = numba.types.BaseNamedTuple

    @bound_function("graph.neighbours")  # type: ignore[untyped-decorator]
    def resolve_neighbours(self, graph: Any, arguments: Any, keywords: Any) -> Any:
        return graph[1](numba.intp)


@lower_builtin("graph.neighbours", numba.types.BaseNamedTuple, numba.types.Integer)  # type: ignore[untyped-decorator]
def _neighbours(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """`indices[indptr[node] : indptr[node + 1]]`, as a view that costs no reference count and no clipping."""
    (graph, node), (indptr_type, indices_type) = arguments, signature.args[0]
    indptr, indices = builder.extract_value(graph, 0), builder.extract_value(graph, 1)
    read = context.get_function(operator.getitem, indptr_type.dtype(indptr_type, numba.intp))
    start, stop = (
        context.cast(builder, read(builder, (indptr, row)), indptr_type.dtype, numba.intp)
        for row in (node, builder.add(node, node.type(1)))
    )
    array = context.make_array(indices_type)
    whole, view = array(context, builder, indices), array(context, builder)
    populate_array(
        view, builder.gep(whole.data, [start]), [builder.sub(stop, start)], whole.strides, whole.itemsize, None
    )
    return view._getvalue()


def _interpreted(function: Callable[..., Any]) -> Any:
    """As in compiled code, whole numbers arrive as 64 bits, and neither overflow nor division by zero is an error."""

    @np.errstate(all="ignore")
    def call(*arguments: Any) -> Any:
        return function(*(np.int64(each) if isinstance(each, np.integer) else each for each in arguments))

    return call


def for_python(function: Callable[..., Any]) -> Any:
    if numba.config.DISABLE_JIT:
        return _interpreted(function)
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    with contextlib.suppress(RuntimeError, OSError):  # Raised when no cache folder is writable.
        compiled._cache = _ForgivingCache(function)
    return compiled


def for_kernels(function: Callable[..., Any]) -> Any:
    """Whole numbers arrive as 64 bits, or the helper would be compiled again for each mix of widths and literals."""
    if numba.config.DISABLE_JIT:
        return _interpreted(function)
    compiled = numba.njit(no_cpython_wrapper=True, forceinline=True, _nrt=False, **_OPTIONS)(function)
    template = compiled.get_call_template

    def widened(arguments: Any, keywords: Any) -> Any:
        return template(
            [numba.int64 if isinstance(kind, numba.types.Integer) else kind for kind in arguments], keywords
        )

    compiled.get_call_template = widened
    return compiled


def could_be_cached(compiled: Any) -> bool:
    cache = getattr(compiled, "_cache", None)
    return isinstance(cache, _ForgivingCache) and not cache.has_any()
