"""The paper's experiment. The page runs it on the power grid; this panel repeats it on the small graph."""

from dash import html

from weaklink.core import attack
from weaklink.core.strategies import STRATEGIES

from ..lesson import Lesson, Panel, Sketch, number_question
from ..pieces import NO_LINKS, listing
from .greedy_fails import HUBS

TEXT = r"""
Chen and Hero repeated that step on the power grid of the western United States, which has $n=4941$ nodes. Their two
figures are computed here as you watch. The first shows the share of the grid that still hangs together after $q$
removals, and the second the number of candidates:

$$
\frac{\lVert X_q\rVert_1}{n}\qquad\text{and}\qquad \lvert V^{\text{cut}}_q\rvert
$$

Their rivals remove the node with the most links (**degree**), or the node on the most shortest paths
(**betweenness**).
"""


def panel(sketch: Sketch, control: float | None) -> Panel:
    if not sketch.graph.edge_count:
        return NO_LINKS
    counts = {
        name: len(attack(sketch.network, name, target=0.5).removed) for name in ("spectral", "betweenness", "degree")
    }
    table = listing(
        ["Your small graph", "Removals to halve it"],
        [[STRATEGIES[name].title, count] for name, count in counts.items()],
    )
    quarter = attack(sketch.network, target=0.25)
    question = number_question(
        "How many removals does the spectral cut need to bring the small graph down to a quarter?",
        len(quarter.removed),
        f"The largest component goes {' → '.join(map(str, quarter.curve.largest))}. The first cut is the cheap one.",
        2 * counts["spectral"],
    )
    return Panel([html.Div(table)], question)


LESSON = Lesson("The grid", "The paper's experiment, live", TEXT, [HUBS], panel)
