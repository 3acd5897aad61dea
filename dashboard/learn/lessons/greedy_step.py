"""One step of Algorithm 2."""

from dash import html

from weaklink.core import attack, edge_bound

from ..lesson import Example, Lesson, Panel, Prediction, Sketch
from ..pieces import NO_LINKS, figures, lattice_places, listing

TEXT = r"""
Trying every node at every step is slow, so Algorithm 2 tries only the **candidates**: the ends of the cut links. It
keeps those whose removal leaves the smallest largest component.

If several tie, it prefers to leave fewer links. As a stand-in it uses Theorem 1, which bounds the links $m$ of any
component among the $n$ nodes that remain. Here $d$ lists their degrees and $\lambda_{\max}$, which the paper
writes $\lambda_1$, is the largest eigenvalue:

$$
m\le\frac{n+1}{8}\,\lambda_{\max}(\tilde Q),\qquad \tilde Q=\begin{bmatrix}D+A&d\\d^\top&0\end{bmatrix}
$$
"""


def panel(sketch: Sketch, control: float | None) -> Panel:
    network = sketch.network
    result = attack(network, budget=2)
    steps = result.steps
    if not steps or not (cut := steps[0].cut):
        return NO_LINKS
    rows = []
    for node, score in cut.candidates.items():
        bound = edge_bound(network, [node])
        links = attack(network, "degree", start=[node], budget=1).largest_component_edges[0]
        rows.append([node, score, f"{8 * bound / network.node_count:.4f}", f"{bound:.1f}", links])
    reason = {
        "score": "leaves the smallest largest component.",
        "eigenvalue": "ties for the smallest largest component, and wins by its smaller eigenvalue.",
        "order": "ties on size and on the eigenvalue too, so it wins by coming first.",
    }[cut.decided_by]
    table = listing(["Candidate", "Leaves", "λmax(Q̃)", "Bound on links", "True links"], rows, chosen=[0])
    now = figures(
        {
            "Links in the largest component": int(result.curve.largest_edges[0]),
            "Theorem 1's bound": f"{edge_bound(network):.1f}",
        }
    )
    question = None
    if len(steps) > 1 and (second := steps[1].cut):
        options = sorted(list(dict.fromkeys([*list(second.candidates)[:2], *list(cut.candidates)[1:]]))[:4], key=int)
        because = f"The cut is found afresh. Of the new candidates, {', '.join(second.candidates)}, this one is best."
        prompt = f"Node {steps[0].node} is removed. Which node does the next step take?"
        if second.decided_by == "order":
            prompt += " A full tie goes to the lowest number."
            because = because.replace("is best", "ties for the best and comes first")
        question = Prediction(prompt, options, steps[1].node, because)
    first = result.cuts[0]
    marks = {
        "cut": sketch.nodes[first.edges].ravel().tolist(),
        "candidates": sketch.nodes[first.candidates].tolist(),
        "next": int(sketch.nodes[result.order[0]]),
    }
    return Panel([table, html.P(f"Node {steps[0].node} {reason}", className="notice"), now], question, marks)


TIE = Example("A tie", lattice_places(), "1-2 1-5 2-3 2-6 3-6 3-7 4-8 6-7 6-10 6-11 7-8 7-11 8-12 9-10 11-12")
LESSON = Lesson("One step", "One greedy step", TEXT, [TIE], panel)
