"""What a page of the lesson is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from weaklink.core import Network
from weaklink.core.graphs.graph import Graph
from weaklink.core.graphs.pieces import Pieces
from weaklink.core.kernels.arrays import Floats, Ints, node_array
from weaklink.core.spectral.fiedler import FiedlerSolver


class Example(NamedTuple):
    """A graph to start from. `links` read like "1-2 2-3"."""

    title: str
    places: Sequence[tuple[float, float]]
    links: str

    @property
    def edges(self) -> list[tuple[int, int]]:
        pairs = (link.split("-") for link in self.links.split())
        return [(int(first) - 1, int(second) - 1) for first, second in pairs]


@dataclass(frozen=True)
class Sketch:
    """The graph as the student has edited it. Row i of its matrices is node `nodes[i]` of the picture."""

    nodes: Ints
    graph: Graph
    picked: tuple[int, ...] = ()  # The rows of a node, or of a link's ends, that the student has pointed out.
    is_switched: bool = False

    @staticmethod
    def of(size: int, edges: Sequence[tuple[int, int]], removed: Sequence[int] = ()) -> "Sketch":
        whole = Graph.from_edges(size, edges)
        nodes = node_array(np.flatnonzero(whole.all_but(removed)))
        return Sketch(nodes, whole.induced(nodes))

    @cached_property
    def names(self) -> list[str]:
        return [str(node + 1) for node in self.nodes.tolist()]

    @property
    def network(self) -> Network:
        return Network(graph=self.graph, ids=tuple(self.names))

    @cached_property
    def laplacian(self) -> Floats:
        return np.asarray(self.graph.laplacian().toarray())

    @cached_property
    def spectrum(self) -> Floats:
        values = np.linalg.eigvalsh(self.laplacian)
        return np.asarray(np.where(values < 1e-9, 0.0, values))

    def multiplicity(self, k: int) -> int:
        """Of λₖ."""
        return int(np.isclose(self.spectrum, self.spectrum[k - 1], rtol=0, atol=1e-9).sum())

    def fiedler(self) -> tuple["Sketch", Floats] | None:
        """The largest component and its Fiedler vector, if any link is left."""
        if not (pieces := Pieces(self.graph)):
            return None
        piece = pieces.largest()
        return Sketch(self.nodes[piece.nodes], piece.graph), FiedlerSolver(self.graph.size).solve(piece)[1]

    def without(self, row: int) -> "Sketch":
        kept = np.flatnonzero(self.graph.all_but([row]))
        return Sketch(self.nodes[kept], self.graph.induced(kept))

    def toggled(self, first: int, second: int) -> "Sketch":
        edges = set(map(tuple, self.graph.edges.tolist())) ^ {(min(first, second), max(first, second))}
        return Sketch(self.nodes, Graph.from_edges(self.graph.size, sorted(edges)))


class Prediction(NamedTuple):
    prompt: str
    options: list[str]
    answer: str
    because: str


def number_question(prompt: str, answer: int, because: str, *tempting: int) -> Prediction:
    """With the tempting wrong answers among the options, and near misses to make four."""
    wrong = [
        value
        for value in dict.fromkeys([*tempting, answer + 1, answer - 1, answer + 2, answer + 3])
        if 0 <= value != answer
    ]
    return Prediction(prompt, [str(value) for value in sorted([answer, *wrong[:3]])], str(answer), because)


class Control(NamedTuple):
    """A slider."""

    label: str
    least: float
    most: float
    step: float
    value: float


@dataclass(frozen=True)
class Panel:
    """What a page shows for one sketch. `marks` go on the graph and `chart` below the text, by picture numbers."""

    children: list[Any]
    question: Prediction | None
    marks: dict[str, Any] = field(default_factory=dict)
    chart: dict[str, Any] | None = None
    control: Control | None = None
    switch: str = ""  # The label of a checkbox.


class Lesson(NamedTuple):
    """`text` is Markdown with TeX. `panel` takes the slider's value, or None before it has been moved."""

    name: str
    title: str
    text: str
    examples: list[Example]
    panel: Callable[[Sketch, float | None], Panel]
    tool: str = "node"  # What a click does at first.
    picks: tuple[int, str] | None = None  # For the tool "pick": the nodes that it takes, and its label.
    of_largest: bool = False  # Its numbers are those of the largest component.
