"""Drawing a graph by two of its eigenvectors."""

import math

import numpy as np

from weaklink.core.graphs.graph import Graph
from weaklink.core.kernels.arrays import Floats

from ..lesson import Control, Example, Lesson, Panel, Prediction, Sketch, number_question
from ..pieces import figures, lattice_links, notice, one_of_many

TEXT = r"""
The Fiedler vector places the nodes on a line, with linked ones close together. Use the next eigenvector for the height,
and node $i$ sits at the point $(v_2(i),\,v_3(i))$. No other drawing with the same spread has shorter links, because for
unit eigenvectors

$$
\sum_{\text{links } ij}\lVert p_i-p_j\rVert^2=\lambda_k+\lambda_{k+1}
$$

when $v_k$ runs across and $v_{k+1}$ up. Start at 1, the tangle as it was given, and step on. The higher eigenvectors
are like the overtones of a string: they change sign more often, and they stretch the links. Nodes that the two
vectors cannot tell apart land on one spot.
"""
_LOW = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def _sign_regions(graph: Graph, vector: Floats) -> int:
    """Nodes at zero belong to none."""
    return sum(len(graph.components(side)[1]) for side in (vector > 0, vector < 0))


def _eigenvectors(piece: Sketch) -> Floats:
    vectors = np.linalg.eigh(piece.laplacian)[1]
    return np.asarray(np.where(np.abs(vectors) < 1e-9, 0.0, vectors))


def _question(piece: Sketch, vector: Floats, k: int) -> Prediction:
    graph = piece.graph
    if (multiplicity := piece.multiplicity(k)) > 1:  # The signs would depend on the solver's choice.
        return number_question(
            f"How many independent eigenvectors does λ{str(k).translate(_LOW)} have?",
            multiplicity,
            "As many as there are equal eigenvalues in the chart. Any mixture of them is an eigenvector too.",
            1,
        )
    return number_question(
        f"Cut every link on which v{str(k).translate(_LOW)} changes sign, and drop the nodes where it is 0. "
        "How many pieces are left?",
        _sign_regions(graph, vector),
        "Step on to see them in colour. " * (k < graph.size)
        + "Later eigenvectors tend to have more of these nodal domains.",
        k,
        2,
    )


def panel(sketch: Sketch, control: float | None) -> Panel:
    if not (solved := sketch.fiedler()) or len(solved[1]) < 3:
        return notice("A drawing needs a component of three nodes or more.")
    piece, size = solved[0], len(solved[1])
    vectors, values, k = _eigenvectors(piece), piece.spectrum, int(np.clip(control or 2, 1, size - 1))
    chart = {"values": values.tolist(), "marked": [k > 1 and k <= place <= k + 1 for place in range(1, size + 1)]}
    chart |= {"x": "Eigenvalues, smallest first", "y": "λ"}
    question = _question(piece, vectors[:, k], k + 1)
    slider = Control("Eigenvector across", 1, size - 1, 1, k)
    if k == 1:
        return Panel([figures({"v₁ is constant, so this is the drawing": "as given"})], question, {}, chart, slider)
    points = vectors[:, k - 1 : k + 1]
    squares = float((np.diff(points[piece.graph.edges], axis=1) ** 2).sum())
    facts = {
        "Squared link lengths": f"{squares:.3f}",
        f"λ{k} + λ{k + 1}".translate(_LOW): f"{values[k - 1] + values[k]:.3f}",
        "Regions of one sign": _sign_regions(piece.graph, points[:, 0]),
    }
    marks = {"nodes": piece.nodes.tolist(), "values": points[:, 0].tolist(), "places": points.tolist()}
    return Panel([figures(facts), *one_of_many(piece, k, k + 1)], question, marks, chart, slider)


def _tangled(count: int, stride: int) -> list[tuple[float, float]]:
    """On a circle, in an order that hides the structure."""
    angles = (2 * math.pi * stride * node / count for node in range(count))
    return [(2 * math.cos(angle), 2 * math.sin(angle)) for angle in angles]


LATTICE = Example("A lattice", _tangled(20, 7), lattice_links(4, 5))
RING = Example("A ring", _tangled(13, 5), " ".join(f"{node}-{node % 13 + 1}" for node in range(1, 14)))
LESSON = Lesson("Drawing", "Eigenvectors draw the graph", TEXT, [LATTICE, RING], panel, tool="link", of_largest=True)
