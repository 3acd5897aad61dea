"""The paper's experiment. The browser runs it on the power grid, and draws that in place of a small graph."""

import functools

from weaklink.core import attack

from ..lesson import Lesson, Panel, Prediction, Sketch, number_question

TEXT = r"""
Chen and Hero repeated that step on the power grid of the western United States, which has $n=4941$ nodes. Their two
figures are computed here as you watch. The first shows the share of the grid that still hangs together after $q$
removals, and the second the number of candidates:

$$
\frac{\lVert X_q\rVert_1}{n}\qquad\text{and}\qquad \lvert V^{\text{cut}}_q\rvert
$$

Their rivals remove the node with the most links (**degree**), or the node on the most shortest paths
(**betweenness**). Drag the slider to 9 and watch half of the grid come away.
"""


@functools.cache
def _question() -> Prediction:
    spectral, degree = (len(attack("us-power-grid", name, target=0.5).removed) for name in ("spectral", "degree"))
    return number_question(
        f"The spectral cut halves the grid with {spectral} removals. How many does the degree rule need?",
        degree,
        "The best-linked stations have many ways round them. The cut finds the few places that have none.",
        spectral // 2,
        2 * spectral,
        5 * spectral,
    )


def panel(sketch: Sketch, control: float | None) -> Panel:
    return Panel([], _question())


LESSON = Lesson("The grid", "The paper's experiment, live", TEXT, [], panel)
