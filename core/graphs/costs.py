"""What each removal costs. Without a choice it costs 1, so that every amount is a number of removals."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..kernels.arrays import Ints, Mask, node_array

DEGREE = "degree"
# The searches use small whole prices. The median becomes this, which keeps two digits of most, and sums fit in 32 bits.
_MEDIAN_PRICE, _MOST_IN_ALL = 100, 2**30


@dataclass(frozen=True, eq=False)
class Costs:
    """`units` has a whole number for each node of a model's graph: `scale` times its cost. So sums are exact."""

    units: Ints
    scale: float = 1
    column: str = ""
    notes: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()

    @staticmethod
    def uniform(size: int) -> "Costs":
        return Costs(np.broadcast_to(np.int64(1), size))

    @property
    def given(self) -> bool:
        return bool(self.column)

    def of(self, items: Ints | Mask) -> int:
        return int(self.units[items].sum())

    def spent(self, order: Ints) -> Ints:
        """After 0, 1, 2, … removals."""
        return np.concatenate([[0], np.cumsum(self.units[order])])

    def affordable(self, order: Ints, funds: int) -> int:
        """How many of its first removals the funds pay for."""
        return int(np.searchsorted(np.cumsum(self.units[order]), funds, side="right"))

    def dearest_last(self, order: Ints) -> Ints:
        return order[np.argsort(self.units[order], kind="stable")]

    def value(self, units: int) -> float:
        """In the column's own unit. A number of removals stays whole."""
        return int(units) / self.scale if self.given else int(units)

    def funds(self, value: float) -> int:
        """The whole units in this amount. The factor forgives a float, in which 0.29 × 100 is below 29."""
        return math.floor(min(value * self.scale * (1 + 1e-15), 2.0**62))

    def grain(self, removable: Mask) -> int:
        """Every total is a multiple of this."""
        return int(np.gcd.reduce(self.units[removable])) or 1

    @cached_property
    def prices(self) -> Ints:
        """In about the same proportions, for searches whose answers are then measured exactly."""
        if not self.given:
            return np.ones(len(self.units), np.int32)
        units = self.units // np.gcd.reduce(self.units)
        factor = min(_MEDIAN_PRICE / np.median(units), _MOST_IN_ALL / units.sum(), 1)
        return node_array(np.round(units * factor).clip(1))
