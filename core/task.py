"""What a strategy is given, and what it yields."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from .arrays import Floats, Ints, Mask, node_array
from .graph import Graph
from .spectral.cut import Cut


@dataclass(frozen=True)
class Task:
    """Bring the largest component down to `limit` nodes, which is possible without touching a protected node.

    The driver stops listening once that is done or `budget` nodes are gone, so a strategy may offer more.
    """

    graph: Graph
    protected: Mask
    limit: int
    budget: int
    seed: int = 0


@dataclass(frozen=True)
class Move:
    """More nodes to remove. An empty move is a sign of life, which lets the caller cancel or run something else."""

    nodes: Ints = field(default_factory=node_array)
    cut: Cut | None = None
    fiedler: Floats | None = None
    note: str = ""


@dataclass(frozen=True)
class Strategy:
    """`reason` completes the sentence "Next is this node, which …"."""

    title: str
    summary: str
    reason: str
    moves: Callable[[Task], Iterator[Move]]
