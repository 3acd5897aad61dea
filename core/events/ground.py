"""Where the nodes or links lie, and which of them a circle takes out."""

from numbers import Real

import numpy as np

from ..errors import WeaklinkError
from ..graphs.geometry import Surface
from ..graphs.layout import has_usable_positions
from ..graphs.network import Network
from ..kernels.arrays import Floats, Ints
from ..phrases import counted, in_a_sentence, quoted
from .outage import Circle, Judge, Outage

# A circle holds its edge, to within this share of its radius and this share of the largest coordinate.
EDGE, ROUNDING = 1e-9, 1e-14


def real_positions(network: Network) -> Floats:
    if network.positions is None or not has_usable_positions(network):
        raise WeaklinkError(
            f"{network.name} has no coordinates for most of its nodes, and a layout is no map. "
            "Add a node table with x and y, or longitude and latitude."
        )
    return network.positions


class Ground:
    """`items` are those that a circle can hit. It takes out what is no farther than `limit` from its centre."""

    def __init__(self, judge: Judge, radius: float) -> None:
        network, model = judge.network, judge.model
        if not _is_length(radius):
            raise WeaklinkError(f"The radius must be a positive number, not {radius!r}.")
        self._judge, self.radius, self.surface = judge, float(radius), Surface(network.geographic)
        positions = real_positions(network)
        self.points = self.surface.points(positions)
        is_placed = np.asarray(np.isfinite(self.points).all(axis=1))
        self.known_positions = positions[is_placed]
        self.limit = self.radius * (1 + EDGE) + ROUNDING * float(np.abs(self.points[is_placed]).max())
        if model.of_links:
            placed = np.flatnonzero(is_placed[network.links.ends].all(axis=1)) + model.real
        else:
            placed = np.flatnonzero(is_placed)
        self.items, self.notes = judge.exposed(placed), []
        unplaced = np.setdiff1d(np.arange(model.item_count) + model.first_item, placed, assume_unique=True)
        if len(unplaced):
            count, example = counted(len(unplaced), model.noun), quoted(model.label(int(unplaced[0])))
            self.notes = [f"No circle can hit {count} without coordinates, such as {example}, so losses may be larger."]
            judge.caveats = [f"no circle hits the {count} without coordinates"]

    def distances(self, items: Ints, point: Floats) -> Floats:
        if not self._judge.model.of_links:
            return self.surface.distances(self.points.take(items, axis=0), point)
        ends = self.points[self._judge.network.links.ends[items - self._judge.real]]
        return self.surface.distances_to_lines(ends[:, 0], ends[:, 1], point)

    def within(self, point: Floats, among: Ints) -> Ints:
        return among[self.distances(among, point) <= self.limit]

    def outage(self, point: Floats, items: Ints) -> Outage:
        """Named after the node that is nearest to its centre."""
        network, real = self._judge.network, self._judge.real
        near = np.concatenate([items[items < real], network.links.ends[items[items >= real] - real].ravel()])
        if not len(near):
            near = np.arange(real)
        label = network.labels[near[np.nanargmin(self.surface.distances(self.points[near], point))]]
        place = in_a_sentence(label)
        circle = Circle(*self.surface.position(point), self.radius)
        return Outage(f"Area around {place}", items, circle=circle, short_name=place)

    def outage_at(self, x: float, y: float) -> Outage:
        point = self.surface.points(np.array([[x, y]], dtype=float))[0]
        return self.outage(point, self.within(point, self.items))


def _is_length(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and 0 < float(value) < 1e100
