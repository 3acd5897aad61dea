"""The least that each number of failures, or each amount spent, is known to leave, as far as some verdicts show it."""

from collections.abc import Sequence

import numpy as np

from ..failures.model import worst_first
from ..kernels.arrays import Ints
from .verdict import Verdict


def worst_found(verdicts: Sequence[Verdict]) -> Ints:
    """A row of amounts spent, in whole units, and a row of what they leave, at each drop and at both ends.

    The verdicts are about one model, and there is at least one.
    """
    model = verdicts[0].model
    single = worst_first(model.impact.single_failures(), model.spared(verdicts[0].protected))[:1]
    orders = [order for order in (single, *(each.order for each in verdicts)) if order is not None]
    curves = [np.stack([model.costs.spent(order), model.trace(order).left]) for order in orders]
    spent, left = np.concatenate([*curves, *(each.found for each in verdicts if each.found is not None)], axis=1)
    by_spending = np.lexsort((left, spent))
    spent, least = spent[by_spending], np.minimum.accumulate(left[by_spending])
    is_drop = np.diff(least, prepend=least[0] + 1) < 0
    is_drop[-1] |= spent[-1] > spent[is_drop][-1]
    return np.stack([spent[is_drop], least[is_drop]])
