"""Matrices saved by scipy.sparse.save_npz, numpy.savez or numpy.save. Ids count from 0. Nothing is unpickled."""

import io
import math
from typing import Any

import numpy as np
from numpy.lib import format as npy

from ...errors import LoadError
from ...kernels.deferred import sparse
from ..drafting.draft import Draft, Format
from ..packing import is_zip, member_names, open_zip, unpacking
from ..source import Source
from .entries import add_matrix, choose_matrix


def read(source: Source, draft: Draft) -> None:
    with unpacking():
        if is_zip(source):
            archive = open_zip(source)
            files = {name[:-4]: archive.read(name) for name in archive.namelist() if name.endswith(".npy")}
        else:
            files = {"the array": source.data}
    try:
        arrays = {name: array for name, data in files.items() if (array := _array(data)) is not None}
        if "format" in arrays or "adj_indptr" in arrays:
            matrix = _sparse({name.removeprefix("adj_"): array for name, array in arrays.items()}, draft)
        else:
            matrix = choose_matrix(arrays, source)
    except LoadError:
        raise
    except Exception as error:  # NumPy evaluates a header's text, and SciPy raises whatever odd parts lead to.
        raise LoadError(f"The NumPy file is cut off or damaged ({type(error).__name__}).") from None
    add_matrix(draft, matrix, first_id=0)


def _array(data: bytes) -> Any:
    """A view of the bytes, so a false shape costs no memory. None for pickled objects."""
    file = io.BytesIO(data)
    read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, fortran, dtype = read_header(file)
    if dtype.hasobject:
        return None
    return np.frombuffer(data, dtype, math.prod(shape), file.tell()).reshape(shape, order="F" if fortran else "C")


def _sparse(arrays: dict[str, Any], draft: Draft) -> Any:
    layout = str(arrays.get("format", np.array("csr")).astype(str))
    shape, values = tuple(arrays["shape"].tolist()), arrays["data"]
    draft.limits.check_nodes(max(shape))
    draft.limits.check_edges(values.size // 2)
    if layout == "coo":
        return sparse.coo_array(
            (values, arrays["coords"] if "coords" in arrays else (arrays["row"], arrays["col"])), shape
        )
    if layout == "dia":
        return sparse.dia_array((values, arrays["offsets"]), shape).tocoo()
    kind = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}[layout]
    matrix = kind((values, arrays["indices"], arrays["indptr"]), shape, copy=True)
    if (np.diff(matrix.indptr) < 0).any():
        raise ValueError
    matrix.check_format(full_check=True)  # Compiled code trusts these indices.
    return matrix.tocoo()


def _recognises(source: Source) -> bool:
    return source.data.startswith(b"\x93NUMPY") or any(name.endswith(".npy") for name in member_names(source))


FORMAT = Format("a NumPy or SciPy matrix", (), _recognises, read)
