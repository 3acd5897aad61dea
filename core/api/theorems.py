"""The paper's bound, for any network."""

from collections.abc import Iterable
from typing import Any

from ..spectral.bound import theorem_1_bound
from .attack import id_tuple
from .load import load


def edge_bound(network: Any, removed: Iterable[object] = ()) -> float:
    """Bound the number of edges in any one component, by Theorem 1 of Chen and Hero [1]_.

    Parameters
    ----------
    network : Network, or anything that `load` takes
        The network.
    removed : iterable of ids
        Nodes to remove first.

    Returns
    -------
    float
        (n + 1) λ₁(Q̃) / 8, where n nodes are left. Q̃ is the signless Laplacian D + A, bordered by the vector of
        degrees, and λ₁ is its largest eigenvalue. The bound is valid, but often loose.

    References
    ----------
    .. [1] Pin-Yu Chen and Alfred O. Hero III, "Node Removal Vulnerability of the Largest Component of a Network".

    Examples
    --------
    >>> round(edge_bound("us-power-grid"))
    142543
    """
    loaded = load(network)
    return theorem_1_bound(loaded.graph, ~loaded.mask(id_tuple("removed", removed)))
