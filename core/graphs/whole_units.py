"""Costs, demand and limits are kept as whole numbers, so that their sums are exact in any order."""

import numpy as np

from ..kernels.arrays import Floats, Ints, Mask
from ..phrases import Side
from .reading import Assumption

# The network of an older analysis has this, if its figures would not fit amounts that are rounded to their safe side.
ROUNDED_AS_SAVED = Assumption("long numbers are rounded to the nearest, as they were when this analysis was saved")
FLOAT_NOISE = 1e-14  # Relative. In floats, 0.29 × 100 is below 29.
# Flow takes the nearest where that keeps six digits. Else a link of capacity 1/3 could not meet a demand of 1/3.
NEGLIGIBLE = 1e-6


def is_whole(values: Floats, tolerance: float) -> Mask:
    return np.isclose(np.round(values), values, rtol=tolerance, atol=0)


def whole(values: Floats, side: Side, tolerance: float) -> Ints:
    """To the nearest if that is within the relative tolerance, and otherwise to this side."""
    rounded = np.floor(values) if side == "down" else np.ceil(values) if side == "up" else np.round(values)
    return np.where(is_whole(values, tolerance), np.round(values), rounded).astype(np.int64)


def divided_up(dividend: int, divisor: int) -> int:
    """The quotient rounded up, exactly."""
    return (dividend + divisor - 1) // divisor
