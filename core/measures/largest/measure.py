"""Counting the largest component. The strategies and proofs were made for it, so its searches are theirs."""

from collections.abc import Iterator
from functools import cached_property

from ...graphs.costs import Costs
from ...graphs.curve import Curve, largest_size, size_limit
from ...graphs.separation import Separation, from_the_rest
from ...kernels.arrays import Ints, Mask, node_array
from ...proofs.bounding import Bounding, protected_tree
from ...proofs.check import Tree
from ...strategies import exact, optimized
from ...strategies.steps.reinsertion import without_needless
from ...strategies.task import Move, Task
from ..impact import Impact
from ..measure import Measure
from ..solver import Solver


class LargestPart(Measure):
    @cached_property
    def whole(self) -> int:
        return self.real

    def left(self, order: Ints, curve: Curve) -> Ints:
        return curve.largest

    def left_among(self, present: Mask) -> int:
        return largest_size(self.graph, present, self.real)

    def limit(self, fraction: float) -> int:
        return size_limit(fraction, self.whole)

    def never_lost(self, spared: Mask) -> int:
        return 0

    def idle_removals(self, item_count: int, made: int) -> int:
        """The last node takes the last component with it."""
        return item_count - made if self.of_links else max(item_count - made - 1, 0)

    def left_without(self, gone: Ints) -> int:
        return int(self.sizes.without(gone).max())


class LargestImpact(Impact):
    def single_failures(self) -> Separation:
        return from_the_rest(self.measure.graph, self.measure.real)

    def held_by(self, nodes: Ints) -> int:
        return int(self._largest_at_first[nodes].sum())

    @cached_property
    def _largest_at_first(self) -> Mask:
        return self.measure.kept(self.measure.graph.all_but())


class LargestSolver(Solver):
    has_certificate = True

    def search(self, task: Task) -> Iterator[Move]:
        return optimized.shrink_the_largest(task)

    def exact(self, task: Task) -> Iterator[Move]:
        return exact.try_every_set(task)

    def needed(self, order: Ints, limit: int, costs: Costs) -> Ints:
        return without_needless(self.measure.graph, order, limit, self.measure.real, costs.prices)

    def piece_limit(self, limit: int, spared: Mask) -> int:
        return limit

    def finishing(self, spared: Mask) -> Ints:
        return node_array()

    def bounding(self, spared: Mask, limit: int, seed: int, costs: Costs) -> Bounding:
        return Bounding(self.measure.graph, spared, limit, seed, self.measure.real, costs)

    def proof_of_floor(self, spared: Mask, limit: int) -> tuple[Tree, ...]:
        return (protected_tree(self.measure.graph, spared, limit, self.measure.real),)
