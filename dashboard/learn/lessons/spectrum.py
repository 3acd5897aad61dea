"""Zero eigenvalues, and λ₂."""

import numpy as np

from weaklink.core.spectral.cut import crossing_edges

from ..lesson import Example, Lesson, Panel, Prediction, Sketch
from ..pieces import figures

TEXT = r"""
$L$ is symmetric and $x^\top Lx$ is never negative, so its eigenvalues are real and can be sorted:

$$
0=\lambda_1\le\lambda_2\le\dots\le\lambda_n
$$

$x^\top Lx$ is zero only when $x$ is constant on each **component**, a piece that hangs together. So there is one zero
eigenvalue for each component.

In a connected network, $\lambda_2$ says how close it is to falling in two. Remove the bridges one by one and watch it
sink. Removing a link never raises it.
"""


def panel(sketch: Sketch, control: float | None) -> Panel:
    values = sketch.spectrum
    facts = {
        "Zero eigenvalues": int((values == 0).sum()),
        "Components": len(sketch.graph.components()[1]),
        "λ₂": f"{values[1]:.3f}" if len(values) > 1 else "–",
    }
    chart = {"values": values.tolist(), "marked": (values == 0).tolist(), "x": "Eigenvalues, smallest first", "y": "λ"}
    return Panel([figures(facts)], _question(sketch), chart=chart)


def _question(sketch: Sketch) -> Prediction | None:
    labels, sizes = sketch.graph.components()
    solved = sketch.fiedler()
    if len(sizes) > 1:
        verb, (first, second) = "Add", (int(np.argmax(labels == label)) for label in (0, 1))
    elif solved:
        verb, (first, second) = "Remove", sorted(crossing_edges(sketch.graph, solved[1])[0].tolist())
    else:
        return None
    before, after = sketch.spectrum[1], sketch.toggled(first, second).spectrum[1]
    options = ["It rises", "It stays", "It falls a little", "It falls to 0"]
    answer = 1 if abs(after - before) < 1e-9 else 0 if after > before else 3 if after == 0 else 2
    prompt = f"{verb} the link {sketch.names[first]}–{sketch.names[second]}. What happens to λ₂?"
    reason = "The network is then in separate pieces." if after == 0 else "The network is then in one piece."
    return Prediction(prompt, options, options[answer], f"It goes from {before:.3f} to {after:.3f}. {reason}")


_PLACES = [(0, 1), (1.1, 0), (1.5, 1), (1.1, 2), (3.3, 0), (2.9, 1), (3.3, 2), (4.4, 1)]
_GROUPS = "1-2 1-3 1-4 2-3 2-4 3-4 5-6 5-7 5-8 6-7 6-8 7-8"
EXAMPLES = [
    Example("Three bridges", _PLACES, f"{_GROUPS} 2-5 3-6 4-7"),
    Example("One bridge", _PLACES, f"{_GROUPS} 3-6"),
    Example("None", _PLACES, _GROUPS),
]
LESSON = Lesson("Spectrum", "Eigenvalues count the pieces", TEXT, EXAMPLES, panel, tool="link")
