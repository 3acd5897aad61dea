"""A, D and L."""

import numpy as np
from dash import html

from ..lesson import Example, Lesson, Panel, Sketch, number_question
from ..pieces import figures, matrix

TEXT = r"""
Number the nodes. The **adjacency matrix** $A$ has $A_{ij}=1$ where nodes $i$ and $j$ are linked. The **degree matrix**
$D$ is diagonal and counts each node's links. Their difference is the **Laplacian**, $L = D - A$.

Each row of $L$ sums to zero, so $L\mathbf{1}=\mathbf{0}$. And if $x$ gives each node a number, $L$ measures how much
those numbers differ across the links:

$$
x^\top L x=\sum_{\text{links } ij}(x_i-x_j)^2
$$

Point at an entry to find it in the picture. Click one to add or remove that link.
"""


def panel(sketch: Sketch, control: float | None) -> Panel:
    degrees, laplacian = sketch.graph.degrees, sketch.laplacian
    matrices = {"A": np.diag(degrees) - laplacian, "D": np.diag(degrees), "L = D − A": laplacian}
    hub = int(degrees.argmax())
    trace, after = int(laplacian.trace()), int(sketch.without(hub).laplacian.trace())
    question = number_question(
        f"Remove node {sketch.names[hub]}. What will the diagonal of L add up to?",
        after,
        f"The node's own entry, {degrees[hub]}, goes, and each of its neighbours loses 1. The sum is twice the links.",
        trace - int(degrees[hub]),
        trace,
    )
    tables = html.Div([matrix(name, entries, sketch.nodes) for name, entries in matrices.items()], className="matrices")
    return Panel([tables, figures({"Links": sketch.graph.edge_count, "Diagonal of L adds up to": trace})], question)


KITE = Example("Kite", [(0, 1), (1, 0), (1, 2), (2, 1), (3.4, 1)], "1-2 1-3 2-3 2-4 3-4 4-5")
LESSON = Lesson("Matrices", "A network is a matrix", TEXT, [KITE], panel)
