"""Spending in levels, by which a frontier's tables are indexed. Without costs, a level is a number of failures."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...graphs.costs import Costs
from ...graphs.whole_units import divided_up
from ...kernels.arrays import Ints, Mask, node_array

USUAL_LEVELS = 64  # Tables cost about the square of this. A set of k failures is then placed to within k of them.


@dataclass(frozen=True, eq=False)
class Levels:
    """Level k is any total below (k + 1) × `grain`, within the `funds`. If `is_exact`, it can only be k × grain."""

    costs: Costs
    funds: int
    grain: int
    is_exact: bool

    @staticmethod
    def of(costs: Costs, protected: Mask, funds: int, most: int = USUAL_LEVELS) -> "Levels":
        funds, finest = min(funds, costs.of(~protected)), costs.grain(~protected)
        multiple = max(divided_up(funds // finest, most), 1) if costs.given else 1
        return Levels(costs, funds, finest * multiple, multiple == 1)

    @property
    def top(self) -> int:
        return self.funds // self.grain

    @cached_property
    def coarse(self) -> Ints:
        """Each cost in whole levels, rounded down. So whatever is affordable by the true costs is by these too."""
        return node_array((self.costs.units // self.grain).clip(max=self.top + 1))

    def level_of(self, items: Ints) -> int:
        return self.costs.of(items) // self.grain

    def starts(self, order: Ints, levels: Ints | int) -> Ints:
        """For each level, how many of the order's first failures lie within it."""
        most = np.minimum((np.asarray(levels, np.int64) + 1) * self.grain - 1, self.funds)
        return np.searchsorted(np.cumsum(self.costs.units[order]), most, side="right")

    def priced(self, items: Ints, price: int) -> Ints:
        """At this price for a whole level. Rounding must never make one dearer, and nothing may overflow."""
        if self.is_exact:
            return self.coarse[items].astype(np.int64) * price
        in_levels = (self.costs.units[items] / self.grain).clip(max=self.top + 1)
        return np.asarray(in_levels * (price * (1 - 1e-12))).astype(np.int64)
