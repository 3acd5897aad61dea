"""What the proven floors say about an attack."""

import math
from typing import NamedTuple

import numpy as np

from ..failures.model import Model
from ..kernels.arrays import Ints
from .settings import Settings


class Guarantee(NamedTuple):
    proven: bool | None
    sentence: str


def fewest_possible(floors: Ints, limit: int) -> int:
    return int(np.count_nonzero(floors > limit))


def guarantee(model: Model, settings: Settings, left: Ints, floors: Ints, never_lost: int) -> Guarantee:
    """`left` is the attack's curve. `floors` count the removals after those of the start."""
    count, given = len(left) - 1 - len(settings.start), " after the given ones" * bool(settings.start)
    last, limit = int(left[-1]), max(model.limit(settings.target or 0), never_lost)
    end = f"{model.proviso(settings.protected)}."
    if count < 1:
        return Guarantee(None, "")
    if last <= limit and (settings.goal == "fewest" or last > never_lost):
        fewest = fewest_possible(floors, limit)
        if fewest >= count:
            return Guarantee(
                True, f"Proven the fewest: it cannot be done with fewer than {model.failures(count)}{given}{end}"
            )
        return Guarantee(False, f"Not proven the fewest. It takes at least {model.failures(fewest)}{given}{end}")
    least = int(floors[count]) if count < len(floors) else never_lost
    these = f"no single {model.failures(1)[2:]}{given}" if count == 1 else f"no {model.failures(count)}{given}"
    words = model.measure.words
    does, more = model.measure.say(words.worst, model.whole - last), words.worse[count > 1]
    if last == least:
        return Guarantee(True, f"Proven the worst: this {does}, and {these} {more}{end}")
    at_most = share_at_most(model.whole - least, model.whole)
    return Guarantee(False, f"Not proven the worst. This attack {does}, and {these} {more} than {at_most}{end}")


def share_at_most(part: int, whole: int) -> str:
    """Rounded up, because it is a bound."""
    percent = 100 * part / whole
    step = 10.0 ** (math.floor(math.log10(percent)) - 1) if part else 1
    return f"{min(math.ceil(percent / step - 1e-9) * step, 100):.3g}%"
