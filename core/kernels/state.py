"""Named state for kernels: arrays go in a NamedTuple, and numbers that change go in a `Scalars` class."""

from collections.abc import Callable
from typing import Any, TypeVar, dataclass_transform

import numpy as np

Arrays = TypeVar("Arrays", bound=tuple[Any, ...])


def work_arrays(kind: Callable[..., Arrays], length: int, fill: float = 0, dtype: Any = np.int32) -> Arrays:
    """A NamedTuple of this kind, with an array of this length in each field."""
    rows = np.zeros((len(kind._fields), length), dtype)  # type: ignore[attr-defined]
    if fill:
        rows.fill(fill)
    return kind(*rows)


@dataclass_transform(kw_only_default=True)
class Scalars:
    """Numbers that a kernel changes in place. Declare them as in a dataclass, each as an `int` or a `float`.

    Calling the subclass gives a NumPy record with those fields, because numba compiles no ordinary class.
    """

    _defaults: Any

    def __init_subclass__(cls) -> None:
        fields = cls.__annotations__
        # NumPy's own `record` has fields as attributes too, but takes a microsecond to find one.
        kind = type(cls.__name__, (np.void,), {name: _field(name) for name in fields})
        values = tuple(getattr(cls, name, 0) for name in fields)
        cls._defaults = np.array([values], np.dtype((kind, list(fields.items()))))

    def __new__(cls, **values: float) -> Any:
        record = cls._defaults.copy()[0]
        for name, value in values.items():
            record[name] = value
        return record


def _field(name: str) -> property:
    return property(lambda record: record[name], lambda record, value: record.__setitem__(name, value))
