"""Links of unequal strength, and nodes of unequal cost."""

from dataclasses import replace

import numpy as np
from dash import html

from weaklink.core import attack
from weaklink.core.graphs.pieces import Piece
from weaklink.core.kernels.arrays import Floats, Ints
from weaklink.core.phrases import price
from weaklink.core.spectral.cut import crossing_edges
from weaklink.core.spectral.fiedler import FiedlerSolver
from weaklink.core.spectral.laplacian import Strengths

from ..lesson import Control, Example, Lesson, Panel, Prediction, Sketch
from ..pieces import NO_LINKS, figures, lattice_places, listing

TEXT = r"""
Give the link between $i$ and $j$ a **weight** $w_{ij}$, and $L$ gets $-w_{ij}$ in place of $-1$. Its diagonal sums
the weights at each node. Then

$$
x^\top Lx=\sum_{\text{links}}w_{ij}\,(x_i-x_j)^2
$$

so the Fiedler vector keeps the ends of a strong link close, and the cut looks for weak ones. Drag the weight of the
marked link, or pick another. $\lambda_2$ never falls as a weight grows, and it rises at the rate $(x_i-x_j)^2$, for
$x$ of length 1.

Nodes differ too. Hubs are the best guarded, so **make them dear**: let a node cost its number of links. The attack
with the fewest removals need not be the cheapest.
"""
_WEIGHTS = 0.1, 4.0
_STRATEGIES = {"degree": "Highest degree", "spectral": "Spectral cut", "gnd": "Cover of the cut (GND)"}


def solved(piece: Sketch, link: Ints, weight: float) -> tuple[float, Floats]:
    """λ₂ and the Fiedler vector, when this link has the weight and all others have 1."""
    edges, whole = piece.graph.edges, Piece(np.arange(piece.graph.size, dtype=np.int32), piece.graph)
    strengths = Strengths(edges, np.where((edges == link).all(axis=1), weight, 1.0))
    return FiedlerSolver(piece.graph.size).solve(whole, strengths.in_piece(whole))


def panel(sketch: Sketch, control: float | None) -> Panel:
    if not (plain := sketch.fiedler()):
        return NO_LINKS
    piece = plain[0]
    link, weight = _link(sketch, piece, plain[1]), float(np.clip(control or 1, *_WEIGHTS))
    lambda2, vector = solved(piece, link, weight)
    cut = crossing_edges(piece.graph, vector)
    shown = figures({"λ₂": f"{lambda2:.3f}", "Its rate": f"{np.ptp(vector[link]) ** 2:.3f}", "Links cut": len(cut)})
    marks = {
        "nodes": piece.nodes.tolist(),
        "values": vector.tolist(),
        "cut": piece.nodes[cut].ravel().tolist(),
        "weighted": [*piece.nodes[link].tolist(), weight],
    }
    name = "–".join(piece.names[end] for end in link)
    return Panel(
        [shown, _race(piece, link, weight, dear=sketch.is_switched)],
        _question(piece, link, name),
        marks,
        control=Control(f"Weight of {name}", *_WEIGHTS, 0.1, weight),
        switch="Hubs are dear",
    )


def _link(sketch: Sketch, piece: Sketch, vector: Floats) -> Ints:
    """The picked link, or else the steepest."""
    edges, wanted = piece.graph.edges, np.sort(sketch.nodes[list(sketch.picked)])
    is_picked = (piece.nodes[edges] == wanted).all(axis=1) if len(wanted) == 2 else np.zeros(1, dtype=bool)
    return np.asarray(edges[np.argmax(is_picked if is_picked.any() else np.ptp(vector[edges], axis=1).round(9))])


def _race(piece: Sketch, link: Ints, weight: float, *, dear: bool) -> html.Table:
    cells = tuple(f"{weight:g}" if is_it else "1" for is_it in (piece.graph.edges == link).all(axis=1))
    network = replace(piece.network, link_attributes={"weight": cells})
    runs = [attack(network, name, target=0.5, weight="weight", cost="degree" if dear else None) for name in _STRATEGIES]
    costs = [run.cost_to(0.5) or 0 for run in runs]
    rows = [
        [title, ", ".join(run.removed), price(cost)]
        for title, run, cost in zip(_STRATEGIES.values(), runs, costs, strict=True)
    ]
    return listing(
        ["To halve it", "Removes", "Cost"], rows, [place for place, cost in enumerate(costs) if cost == min(costs)]
    )


def _question(piece: Sketch, link: Ints, name: str) -> Prediction:
    once, twice = (solved(piece, link, weight)[0] for weight in (1, 2))
    options = ["It doubles", "It rises by less", "It stays", "It falls"]
    return Prediction(
        f"Take the weight of {name} from 1 to 2. What happens to λ₂?",
        options,
        options[0 if np.isclose(twice, 2 * once) else 2 if np.isclose(twice, once) else 1],
        f"It goes from {once:.3f} to {twice:.3f}. Doubling every weight would double it.",
    )


RING = Example(
    "A ring of groups",
    lattice_places(),
    "1-2 1-5 2-3 2-5 2-6 3-4 3-6 3-7 4-7 4-8 5-9 5-10 6-7 7-8 7-11 7-12 9-10 10-11 11-12",
)
LESSON = Lesson(
    "Weights", "Strong and weak links", TEXT, [RING], panel, tool="pick", picks=(2, "Pick a link"), of_largest=True
)
