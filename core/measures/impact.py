"""Who suffers from a failure, for single points and events."""

import numpy as np

from ..graphs.separation import CutOff, from_the_rest
from ..kernels.arrays import Ints, node_array
from .measure import Part


class Impact(Part):
    def single_failures(self) -> CutOff:
        """By default, each is tried in turn."""
        measure = self.measure
        left = np.array([measure.left_without(node_array([item])) for item in range(measure.graph.size)])
        return from_the_rest(measure.graph, measure.real)._replace(loss=measure.left_without(node_array()) - left)

    def suspects(self, items: Ints, count: int) -> Ints:
        """So many of these items whose failure alone is likely to lose most."""
        return items[np.argsort(-self.single_failures().loss[items], kind="stable")[:count]]

    def cut_off_by(self, gone: Ints) -> Ints:
        """The other real nodes that suffer: all but the largest piece that is left of each component."""
        return self.measure.sizes.parted(gone)

    def worst_hit_first(self, nodes: Ints, gone: Ints | int) -> Ints:
        """These nodes suffer from the failures. Those that suffer alike keep their order."""
        return nodes

    def held_by(self, nodes: Ints) -> int:
        """What counts at these real nodes themselves, before any failure. By default, that is without all others."""
        return self.measure.left_without(node_array(np.setdiff1d(np.arange(self.measure.real), nodes)))
