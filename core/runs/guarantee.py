"""What the proven floors say about an attack."""

from typing import NamedTuple

import numpy as np

from ..failures.model import Model
from ..kernels.arrays import Ints
from ..phrases import share
from .settings import Settings


class Guarantee(NamedTuple):
    proven: bool | None
    sentence: str


def least_cost(floors: Ints, grain: int, limit: int) -> int:
    """Without costs, the fewest removals."""
    return int(np.count_nonzero(floors > limit)) * grain


def guarantee(
    model: Model, settings: Settings, order: Ints, last: int, floors: Ints, grain: int, never_lost: int
) -> Guarantee:
    """`last` is what the order leaves. The floors are about the removals after those of the start."""
    costs, start = model.costs, order[: len(settings.start)]
    spent, given = costs.of(order) - costs.of(start), " after the given ones" * bool(settings.start)
    limit, end = max(model.limit(settings.target or 0), never_lost), f"{model.proviso(settings.protected)}."
    if len(order) < len(settings.start) or (spent < 1 and not costs.given):
        return Guarantee(None, "")
    if last <= limit and (settings.goal == "fewest" or last > never_lost or (costs.given and settings.budget is None)):
        return _on_the_cost(model, spent, least_cost(floors, grain, limit), f"{given}{end}")
    # What is not spent could have bought something worse.
    funds = costs.funds(settings.budget) - costs.of(start) if costs.given and settings.budget is not None else spent
    funds = min(funds, costs.of(~model.spared(settings.protected)) - costs.of(start))
    least = int(floors[funds // grain]) if 0 <= funds // grain < len(floors) else never_lost
    is_one = funds == 1 and not costs.given
    these = f"no single {model.failure}{given}" if is_one else f"no {model.failures_for(funds)}{given}"
    words = model.words
    does, more = model.say(words.worst, model.whole - last), words.worse[not is_one]
    if last == least:
        return Guarantee(True, f"Proven the worst: this {does}, and {these} {more}{end}")
    at_most = share(model.whole - least, model.whole, "up")
    return Guarantee(False, f"Not proven the worst. This attack {does}, and {these} {more} than {at_most}{end}")


def _on_the_cost(model: Model, spent: int, least: int, end: str) -> Guarantee:
    if not spent:
        return Guarantee(None, "")
    if model.costs.given and least >= spent:
        cost = model.amount(spent, "down")
        return Guarantee(True, f"Proven the cheapest: it cannot be done for less than {cost}{end}")
    if model.costs.given:
        return Guarantee(False, f"Not proven the cheapest. It costs at least {model.amount(least, 'down')}{end}")
    if least >= spent:
        return Guarantee(True, f"Proven the fewest: it cannot be done with fewer than {model.failures(spent)}{end}")
    return Guarantee(False, f"Not proven the fewest. It takes at least {model.failures(least)}{end}")
