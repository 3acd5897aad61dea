"""The paper's bound, for any network."""

from collections.abc import Iterable
from typing import Any

from ..spectral.bound import theorem_1_bound
from .attack import id_tuple
from .load import load


def edge_bound(network: Any, removed: Iterable[object] = ()) -> float:
    """Theorem 1: no component has more than (n + 1) λ₁(Q̃) / 8 edges, where n nodes are left after the removals.

    >>> round(edge_bound("us-power-grid"))
    142543
    """
    loaded = load(network)
    return theorem_1_bound(loaded.graph, ~loaded.mask(id_tuple("removed", removed)))
