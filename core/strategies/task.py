"""What a strategy is given, and what it yields."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Literal, Protocol, get_args

from ..graphs.costs import Costs
from ..graphs.graph import Graph
from ..kernels.arrays import Floats, Ints, Mask, node_array
from ..kernels.threads import CORES
from ..spectral.cut import Cut
from ..spectral.laplacian import Strengths

Goal = Literal["curve", "fewest", "smallest"]
GOALS = get_args(Goal)


class Aim(Protocol):
    """What counts, as far as a strategy sees it. Each measure brings its own searches."""

    def search(self, task: "Task") -> Iterator["Move"]: ...

    def exact(self, task: "Task") -> Iterator["Move"]: ...


@dataclass(frozen=True)
class Task:
    """Bring the largest component down to `limit` nodes, which is possible without touching a protected node.

    The driver stops listening once that is done or the `funds` are spent, so a strategy may offer more. They pay for
    `budget` removals at the most.
    When links fail, the graph is subdivided and its first `real` nodes are protected. A strategy that aims at
    what counts brings that down to `aim_limit` instead, and the driver measures any other by it.
    """

    graph: Graph
    protected: Mask
    limit: int
    budget: int
    real: int
    aim: Aim
    aim_limit: int
    costs: Costs
    funds: int
    strengths: Strengths | None = None
    seed: int = 0
    goal: Goal = "curve"
    seconds: float | None = None
    effort: float = 1  # As a multiple of the default.
    cores: int = CORES  # For a search against a deadline.
    rivals: tuple[Ints, ...] = ()  # Orders to do at least as well as.

    @property
    def of_links(self) -> bool:
        return self.real < self.graph.size

    def affordable(self, order: Ints) -> int:
        return self.costs.affordable(order, self.funds)

    def area(self, order: Ints, left: Ints, limit: int) -> float:
        """What is left after each removal, times its cost. Funds that buy nothing more keep the last value."""
        if not self.costs.given:
            return int(sum(left[1:].tolist()))
        unspent = self.funds - self.costs.of(order) if left[-1] > limit else 0
        return float(left[1:].astype(float) @ self.costs.units[order]) + unspent * float(left[-1])


@dataclass(frozen=True)
class Move:
    """More nodes to remove. An empty move or None is a pause, which lets the caller cancel or run something else."""

    nodes: Ints = field(default_factory=node_array)
    cut: Cut | None = None
    fiedler: Floats | None = None
    note: str = ""
    replaces: bool = False  # The nodes are a whole new order.
    progress: float | None = None
    floors: Ints | None = None  # Proven: nothing that costs under 1, 2, 3, … times the `grain` leaves less.
    grain: int = 1
    found: Ints | None = None  # With those: a row of what some sets cost, and a row of what they leave.


Moves = Callable[[Task], Iterator[Move | None]]


@dataclass(frozen=True)
class Strategy:
    """`reason` completes the sentence "Next is this node, which …".

    `for_links` is its form for links, if it has one.
    """

    title: str
    summary: str
    reason: str
    moves: Moves
    for_links: "Strategy | None" = None
    is_given: bool = False  # It only replays the run's start.
    weighs: bool = False  # It follows the links' strengths.
    aims: bool = False  # At what counts, whatever that is.
    searches: bool = False  # It replaces its order until it runs out of effort, and takes a goal and a deadline.
