"""A measure's entry in the registry: its names, and its parts. All parts but the counting have a default."""

from collections.abc import Callable
from dataclasses import dataclass

from ..graphs.network import Network
from .display import Display
from .impact import Impact
from .measure import Measure
from .solver import Solver
from .wording import Wording
from .words import Words


@dataclass(frozen=True, kw_only=True)
class Definition:
    title: str
    summary: str
    counting: type[Measure]
    words: Words  # Before it has met a network.
    wording: type[Wording] = Wording
    solver: type[Solver] = Solver
    impact: type[Impact] = Impact
    display: type[Display] = Display
    options: tuple[str, ...] = ()  # The fields of a Scenario that `counting.of` takes.
    # The page and the report's player count for themselves, so they need a file in assets/js/model/measures.
    in_browser: bool = False
    variant_of: str = ""  # The page then offers it as a switch under that measure.
    suits: Callable[[Network], bool] = lambda _: False  # Whether the page should open this network on it.
