"""MATLAB's level 5 MAT-files (save -v6 and -v7): full and sparse matrices, also inside a struct. Ids count from 1.

scipy.io.loadmat is not used, because a damaged file can crash the whole process: 27 of 600 did in a trial.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...errors import LoadError
from ...kernels.deferred import sparse
from ..drafting.draft import Draft, Format
from ..packing import block_sizes
from ..source import Source
from .entries import add_matrix, choose_matrix

_NUMBER_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_MATRIX, _COMPRESSED = 14, 15
_STRUCT, _SPARSE, _FULL = 2, 5, range(6, 16)
_IS_COMPLEX = 0x800
_HEADER_BYTES = 128
_MOST_STRUCT_DEPTH = 2  # SuiteSparse has Problem.A and Problem.aux.x.
Element = tuple[int, memoryview]


class _Reader:
    def __init__(self, source: Source) -> None:
        self.limits, self.unpacked_bytes = source.limits, 0
        self.order = "<" if source.data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">"

    def elements(self, data: memoryview) -> Iterator[Element]:
        offset = 0
        while offset < len(data):
            kind, size = struct.unpack_from(f"{self.order}II", data, offset)
            if kind >> 16:  # A small element packs its size beside its type, and its data into the tag.
                yield kind & 0xFFFF, data[offset + 4 : offset + 8][: kind >> 16]
                offset += 8
                continue
            if offset + 8 + size > len(data):
                raise EOFError
            yield kind, data[offset + 8 : offset + 8 + size]
            offset += 8 + size + (0 if kind == _COMPRESSED else -size % 8)

    def numbers(self, element: Element) -> Any:
        values = np.frombuffer(element[1], self.order + _NUMBER_TYPES[element[0]])
        return values.astype(values.dtype.newbyteorder("="), copy=False)

    def variables(self, data: memoryview) -> Iterator[tuple[str, Any]]:
        for kind, body in self.elements(data):
            if kind == _COMPRESSED:
                for size in block_sizes(zlib.decompressobj(), body):
                    self.unpacked_bytes += size
                    self.limits.check_bytes(self.unpacked_bytes, "unpacks to")
                kind, body = next(self.elements(memoryview(zlib.decompress(body))))
            if kind == _MATRIX:
                yield from self.matrices(body, "", 0)

    def matrices(self, body: memoryview, path: str, depth: int) -> Iterator[tuple[str, Any]]:
        """The variable itself if it is a matrix, or those among its fields. Text and cells are passed over."""
        parts = self.elements(body)
        flags = int(self.numbers(next(parts))[0]) if len(body) else 0
        if (kind := flags & 0xFF) not in (_STRUCT, _SPARSE, *_FULL):
            return
        shape = tuple(self.numbers(next(parts)).tolist())
        own_name = bytes(next(parts)[1]).decode("latin-1")
        name = path or own_name
        if kind == _STRUCT and math.prod(shape) == 1 and depth < _MOST_STRUCT_DEPTH:
            width, names = int(self.numbers(next(parts))[0]), bytes(next(parts)[1])
            for start, (_, value) in zip(range(0, len(names), width), parts, strict=False):
                field = names[start : start + width].partition(b"\0")[0].decode("latin-1")
                yield from self.matrices(value, f"{name}.{field}", depth + 1)
        elif kind == _SPARSE:
            rows, starts = self.numbers(next(parts)), self.numbers(next(parts)).astype(np.int64)
            if len(starts) != shape[1] + 1 or starts[0] or starts[-1] > len(rows):
                raise ValueError
            count = int(starts[-1])
            columns = np.repeat(np.arange(shape[1]), np.diff(starts))
            yield name, sparse.coo_array((self.values(parts, flags, count), (rows[:count], columns)), shape)
        elif kind in _FULL and name:
            yield name, self.values(parts, flags, math.prod(shape)).reshape(shape, order="F")

    def values(self, parts: Iterator[Element], flags: int, count: int) -> Any:
        kind, data = next(parts)
        # MATLAB tags the bytes of a sparse logical matrix as doubles.
        real = self.numbers((2 if len(data) == count else kind, data))[:count]
        return real + 1j * self.numbers(next(parts))[:count] if flags & _IS_COMPLEX else real


def read(source: Source, draft: Draft) -> None:
    if source.data.startswith(b"MATLAB 7.3"):
        raise LoadError("This is a MATLAB 7.3 file, which is HDF5. In MATLAB, save it again with the option -v7.")
    try:
        with np.errstate(all="ignore"):
            variables = dict(_Reader(source).variables(memoryview(source.data)[_HEADER_BYTES:]))
    except LoadError:
        raise
    except (EOFError, LookupError, TypeError, ValueError, OverflowError, RuntimeError, struct.error, zlib.error):
        raise LoadError("The MATLAB file is cut off or damaged.") from None
    if {"bus", "branch"} <= {name.rpartition(".")[2] for name in variables}:
        raise LoadError("This is a MATPOWER case. Convert it with `savecase('case.m', loadcase('case.mat'))`.")
    add_matrix(draft, choose_matrix(variables, source), first_id=1)


FORMAT = Format("a MATLAB matrix", (), lambda source: source.data.startswith((b"MATLAB 5.0", b"MATLAB 7.3")), read)
