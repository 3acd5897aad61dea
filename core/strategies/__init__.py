"""The registry of strategies. The command line, the page and the tests all read it."""

from ..errors import WeaklinkError
from ..task import Strategy
from . import betweenness, degree, exact, optimized, random, spectral

STRATEGIES: dict[str, Strategy] = {
    "spectral": spectral.STRATEGY,
    "betweenness": betweenness.STRATEGY,
    "degree": degree.STRATEGY,
    "random": random.STRATEGY,
    "optimized": optimized.STRATEGY,
    "exact": exact.STRATEGY,
}


def strategy_named(name: str) -> Strategy:
    if name not in STRATEGIES:
        raise WeaklinkError(f"There is no strategy {name!r}. Choose from {', '.join(STRATEGIES)}.")
    return STRATEGIES[name]
