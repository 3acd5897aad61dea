"""The least that each number of failures is known to leave, as far as some verdicts show it."""

from collections.abc import Sequence

import numpy as np

from ..failures.singles import SinglePoints
from ..kernels.arrays import Ints
from .verdict import Verdict


def worst_found(verdicts: Sequence[Verdict]) -> Ints:
    """For 0, 1, 2, … failures. The verdicts are about one model, and there is at least one."""
    model = verdicts[0].model
    single = SinglePoints(model, model.spared(verdicts[0].protected)).items[:1]
    curves = [model.trace(order).left for order in (single, *(each.order for each in verdicts)) if order is not None]
    curves += [each.found for each in verdicts if each.found is not None]
    length = max(map(len, curves))
    return np.asarray(np.min([np.pad(curve, (0, length - len(curve)), mode="edge") for curve in curves], axis=0))
