"""Joining stops that lie within a walk of each other."""

import numpy as np

from ...errors import LoadError
from ...graphs.geometry import Surface
from ...graphs.reading import Alternative
from ...kernels.arrays import Floats, Ints
from ...kernels.deferred import spatial
from ...phrases import counted
from ..limits import SizeLimits
from .draft import Draft
from .finishing import FileRows
from .link_cells import edge_keys
from .marks import BOTH_WAYS


def add_walks(draft: Draft, metres: float) -> None:
    places, placed, geographic = draft.details.positions(len(draft.numbers), draft.plane_is_geographic)
    if places is None or not geographic:
        raise LoadError("Walks need the nodes' longitude and latitude. Add a node table that has them.")
    walks, first = _pairs_within(metres, places, draft.pairs, draft.limits), draft.edge_count
    draft.parts = [*(draft.parts or [draft.part(0)]), FileRows(first, lists_links=True, own_rule=None)]
    draft.add_edges(walks)
    draft.marks.set_ways(first, bytes([BOTH_WAYS]) * len(walks))
    draft.values.put_column(range(first, draft.edge_count), "type", ["walk"] * len(walks))
    draft.notes.append(f"Added {counted(len(walks), 'link')} between nodes up to {metres:,g} m apart.")
    if unplaced := len(draft.numbers) - placed:
        draft.notes.append(f"No walk leads to the {counted(unplaced, 'node')} without a position.")
    draft.assume(f"people can walk between any nodes up to {metres:,g} m apart")
    draft.alternatives.append(Alternative("Leave out the walks", {"walk": None}))


def _pairs_within(metres: float, places: Floats, linked: Ints, limits: SizeLimits) -> Ints:
    """The pairs of nodes this near that are not `linked` yet. `places` are longitude and latitude, or NaN."""
    placed = np.flatnonzero(~np.isnan(places).any(axis=1))
    globe = Surface(is_sphere=True)
    tree, chord = spatial.KDTree(globe.points(places[placed])), globe.chord(metres / 1000)
    count = (int(tree.count_neighbors(tree, chord)) - len(placed)) // 2
    if count + len(linked) > limits.edges:
        raise LoadError(f"Walks of up to {metres:,g} m would add {count:,} links, which is too many. Choose less.")
    near = placed[tree.query_pairs(chord, output_type="ndarray")]
    near = near[np.lexsort(near.T[::-1])]
    return np.asarray(near[~np.isin(edge_keys(*near.T), edge_keys(*linked.T))])
