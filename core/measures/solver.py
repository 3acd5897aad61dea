"""Finding the worst failures by a measure, and bounds on them."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from ..errors import WeaklinkError
from ..graphs.costs import Costs
from ..graphs.curve import largest_size
from ..kernels.arrays import Ints, Mask, node_array
from ..proofs.bounding import LowerBound
from ..proofs.check import Tree
from ..strategies import optimized
from ..strategies.task import Move, Task
from .measure import Part


class Solver(Part):
    """The default finds attacks by breaking the network up, and proves nothing. Tasks are on the measure's graph."""

    has_certificate: ClassVar[bool] = False

    def search(self, task: Task) -> Iterator[Move]:
        """The strategy "optimized"."""
        yield Move(note="This measure has no search of its own, so the optimiser aims at the largest component.")
        yield from optimized.shrink_the_largest(task)

    def exact(self, task: Task) -> Iterator[Move]:
        """The strategy "exact"."""
        raise WeaklinkError("This measure has no exact search. Use another strategy.")

    def needed(self, order: Ints, limit: int, costs: Costs) -> Ints:
        """The order less the removals that can be undone while no more than `limit` is left."""
        for item in costs.dearest_last(order)[::-1].tolist():
            if self.measure.left_without(order[order != item]) <= limit:
                order = order[order != item]
        return order

    def piece_limit(self, limit: int, spared: Mask) -> int:
        """The size of component at which a strategy that does not aim at this measure may stop."""
        return max(largest_size(self.measure.graph, spared, self.measure.real), 1)

    def finishing(self, spared: Mask) -> Ints:
        """Removals that leave the least that is possible, for a strategy that has nothing left to break."""
        return node_array(np.setdiff1d(np.flatnonzero(~spared), self.measure.gone))

    def bounding(self, spared: Mask, limit: int, seed: int, costs: Costs) -> LowerBound | None:
        """A search for a lower bound on the removals to a limit. Without one, a verdict takes the search's floors."""
        return None

    def proof_of_floor(self, spared: Mask, limit: int) -> tuple[Tree, ...]:
        """For a certificate that the limit is out of reach."""
        return ()
