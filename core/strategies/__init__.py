"""The registry of strategies. The command line, the page and the tests all read it."""

from ..errors import WeaklinkError
from . import (
    betweenness,
    collective_influence,
    corehd,
    degree,
    exact,
    explosive_immunization,
    gnd,
    optimized,
    pagerank,
    random,
    spectral,
    static_betweenness,
    static_degree,
)
from .given import GIVEN_ORDERS as GIVEN_ORDERS
from .task import Strategy

STRATEGIES: dict[str, Strategy] = {
    "spectral": spectral.STRATEGY,
    "betweenness": betweenness.STRATEGY,
    "degree": degree.STRATEGY,
    "random": random.STRATEGY,
    "optimized": optimized.STRATEGY,
    "collective-influence": collective_influence.STRATEGY,
    "corehd": corehd.STRATEGY,
    "gnd": gnd.STRATEGY,
    "explosive-immunization": explosive_immunization.STRATEGY,
    "pagerank": pagerank.STRATEGY,
    "static-degree": static_degree.STRATEGY,
    "static-betweenness": static_betweenness.STRATEGY,
    "exact": exact.STRATEGY,
}
DEFAULT_STRATEGIES = ("spectral", "betweenness", "degree", "random", "optimized")


def strategy_named(name: str, remove: str = "nodes") -> Strategy:
    if name in GIVEN_ORDERS:
        return GIVEN_ORDERS[name]
    if name not in STRATEGIES:
        raise WeaklinkError(f"There is no strategy {name!r}. Choose from {', '.join(STRATEGIES)}.")
    form = STRATEGIES[name].for_links if remove == "links" else STRATEGIES[name]
    if form is None:
        offered = ", ".join(name for name, strategy in STRATEGIES.items() if strategy.for_links)
        raise WeaklinkError(f"The strategy {name!r} removes nodes only. For links, choose from {offered}.")
    return form
