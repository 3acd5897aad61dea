"""The sweep cut, and Cheeger's inequality."""

import numpy as np

from weaklink.core.graphs.graph import Graph
from weaklink.core.kernels.arrays import Floats, Mask
from weaklink.core.spectral.cut import crossing_edges

from ..lesson import Control, Example, Lesson, Panel, Prediction, Sketch
from ..pieces import NO_LINKS, figures, lattice_links
from .fiedler import TOWNS

TEXT = r"""
Cutting at 0 is only one choice. Sort the nodes by their values and **sweep**: try the first one as a side $S$, then the
first two, and so on. Judge each cut by its **conductance** $\phi(S)$: the links cut, over the sum of the degrees on the
side where that sum is smaller.

Here the values solve $Lv=\nu Dv$, which weighs each node by its degree. With $\nu_2$ the second smallest $\nu$,
**Cheeger's inequality** traps both the best of all cuts and the best of the sweep:

$$
\frac{\nu_2}{2}\le\phi_{\text{best}}\le\phi_{\text{sweep}}\le\sqrt{2\nu_2}
$$

So a small $\nu_2$ means a bottleneck that the sweep will find, and a large one proves that there is none. The lines in
the chart are the two bounds.
"""
_EVERY_CUT_UP_TO = 16  # Nodes: 32,767 cuts.


def conductances(graph: Graph, sides: Mask) -> Floats:
    """Of each row of `sides`."""
    edges, inside = graph.edges, sides @ graph.degrees
    cut = (sides[:, edges[:, 0]] != sides[:, edges[:, 1]]).sum(axis=1)
    return np.asarray(cut / np.minimum(inside, 2 * len(edges) - inside))


def panel(sketch: Sketch, control: float | None) -> Panel:
    if not (solved := sketch.fiedler()):
        return NO_LINKS
    piece, size = solved[0], len(solved[1])
    weights = 1 / np.sqrt(piece.graph.degrees)
    values, vectors = np.linalg.eigh(piece.laplacian * np.outer(weights, weights))
    nu, order = float(values[1]), np.argsort((vectors[:, 1] * weights).round(9), kind="stable")
    sides = np.argsort(order) < np.arange(1, size)[:, None]
    swept, count = conductances(piece.graph, sides), int(np.clip(control or 1, 1, size - 1))
    facts = {"This cut": swept[count - 1], "ν₂ / 2": nu / 2}
    if size <= _EVERY_CUT_UP_TO:
        facts["Best of all"] = conductances(
            piece.graph, np.arange(1, 2 ** (size - 1))[:, None] >> np.arange(size) & 1 > 0
        ).min()
    facts |= {"Best of the sweep": swept.min(), "√(2ν₂)": np.sqrt(2 * nu)}
    chart = {
        "values": swept.tolist(),
        "marked": [place == count for place in range(1, size)],
        "bounds": [nu / 2, float(np.sqrt(2 * nu))],
        "x": "Nodes swept",
        "y": "Conductance",
    }
    signs = np.where(sides[count - 1], -1.0, 1.0)
    marks = {"cut": piece.nodes[crossing_edges(piece.graph, signs)].ravel().tolist()}
    shown = figures({name: f"{value:.3f}" for name, value in facts.items()})
    return Panel(
        [shown], _question(nu, float(swept.min())), marks, chart, Control("Nodes swept", 1, size - 1, 1, count)
    )


def _question(nu: float, swept: float) -> Prediction:
    claim, options = (
        round(0.6 * swept if nu / 2 > 0.7 * swept else 0.8 * nu / 2, 3),
        ["It must exist", "It may exist", "It cannot exist"],
    )
    return Prediction(
        f"Someone claims a cut with conductance {claim}. What does ν₂ alone say?",
        options,
        options[2 if claim < nu / 2 else 1],
        f"No cut is below ν₂ / 2, which is {nu / 2:.3f}.",
    )


_STRIP = [(column * 0.8, row * 0.9) for row in range(2) for column in range(7)]
LADDER = Example("A ladder", _STRIP, lattice_links(2, 7))
LESSON = Lesson(
    "Sweep", "The sweep cut, and Cheeger's promise", TEXT, [TOWNS, LADDER], panel, tool="link", of_largest=True
)
