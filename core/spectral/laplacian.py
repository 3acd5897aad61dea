"""Products with a graph's Laplacian, straight from its links."""

import numpy as np

from ..graphs.graph import Graph
from ..kernels.arrays import Floats, Ints
from ..kernels.compiled import kernel
from .eigen import Operator


def unsigned(graph: Graph) -> tuple[Ints, Ints]:
    """The graph's arrays in a form that spares a kernel the test for a negative index."""
    return graph.indptr.view(np.uint32), graph.indices.view(np.uint32)


def laplacian_operator(graph: Graph) -> Operator:
    def multiply(vector: Floats) -> Floats:
        image = np.empty(graph.size)
        _multiply(*unsigned(graph), vector, image)
        return image

    return multiply


def rayleigh(graph: Graph, vector: Floats) -> tuple[float, float]:
    """λ = xᵀLx for a unit vector, and the length of Lx − λx."""
    image = laplacian_operator(graph)(vector)
    value = float(vector @ image)
    return value, float(np.linalg.norm(image - value * vector))


@kernel
def _multiply(indptr: Ints, indices: Ints, vector: Floats, image: Floats) -> None:
    """Summing differences, which are nearly exact on a smooth vector, keeps the digits of a tiny λ₂."""
    for node in range(len(vector)):
        own, flow = vector[node], 0.0
        for entry in range(indptr[node], indptr[node + 1]):
            flow += own - vector[indices[entry]]
        image[node] = flow
