"""Heat on a network, which evens out at the rate λ₂."""

import numpy as np

from weaklink.core.kernels.arrays import Floats

from ..lesson import Control, Lesson, Panel, Prediction, Sketch
from ..pieces import NO_LINKS, figures
from .fiedler import TOWNS
from .sweep import LADDER

TEXT = r"""
Drop one unit of heat on a node. Each link passes heat from its warmer end to its cooler one, so $\dot u=-Lu$. Write
the start in the eigenvectors of $L$, and each part fades at its own rate:

$$
u(t)=\tfrac1n+c_2\,e^{-\lambda_2t}\,v_2+c_3\,e^{-\lambda_3t}\,v_3+\dots
$$

Drag the time. The fast parts die first, and what is left is the **Fiedler vector**: one side is warm and the other
cool. It halves every $\ln 2/\lambda_2$. The colours are stretched, so that it stays visible as it fades.

Now remove a well-chosen node. $\lambda_2$ sinks, and heat, news or a consensus takes longer to cross.
"""
_LONGEST, _TIME_STEP = 12.0, 0.1


def heat(piece: Sketch, source: int, time: float) -> Floats:
    values, vectors = np.linalg.eigh(piece.laplacian)
    return np.asarray(vectors @ (np.exp(-values * time) * vectors[source]))


def panel(sketch: Sketch, control: float | None) -> Panel:
    if not (solved := sketch.fiedler()):
        return NO_LINKS
    (piece, fiedler), time = solved, float(np.clip(control or 0, 0, _LONGEST))
    picked = np.flatnonzero(np.isin(piece.nodes, sketch.nodes[list(sketch.picked)]))
    source, lambda2 = int(picked[0]) if len(picked) else int(np.argmax(fiedler.round(9))), float(piece.spectrum[1])
    values, vectors = np.linalg.eigh(piece.laplacian)
    # Without the even part, and relative to the slowest that is there, so that rounding never takes over.
    parts = np.where(np.abs(vectors[source]) > 1e-9, vectors[source], 0)[1:]
    parts *= np.exp(-(values[1:] - values[1:][parts != 0][0]).clip(0) * time)
    share = float((parts[np.isclose(values[1:], lambda2)] ** 2).sum() / (parts**2).sum())
    facts = {
        "λ₂": f"{lambda2:.3f}",
        "Half-life": f"{np.log(2) / lambda2:.2f}",
        "Fiedler's share of the pattern": f"{share:.0%}",
    }
    now = heat(piece, source, time).clip(0)
    chart = {
        "values": now.tolist(),
        "marked": (vectors[:, 1:] @ parts > 0).tolist(),
        "names": piece.names,
        "threshold": 1 / piece.graph.size,
        "x": "Node",
        "y": "Heat",
    }
    marks = {
        "nodes": piece.nodes.tolist(),
        "values": (-vectors[:, 1:] @ parts).tolist(),
        "heated": int(piece.nodes[source]),
    }
    return Panel([figures(facts)], _question(piece), marks, chart, Control("Time", 0, _LONGEST, _TIME_STEP, time))


def _question(piece: Sketch) -> Prediction | None:
    """Among the nodes whose removal leaves one piece."""
    rests = {name: piece.without(row) for row, name in enumerate(piece.names)} if piece.graph.size > 2 else {}
    rates = {name: float(rest.spectrum[1]) for name, rest in rests.items() if rest.spectrum[1] > 0}
    by_rate = sorted(rates, key=lambda name: round(rates[name], 9))
    others = [name for name in by_rate if rates[name] > 1.05 * rates[by_rate[0]]]
    if not others:
        return None
    slowest, options = by_rate[0], {by_rate[0], others[len(others) // 2], others[-1]}
    half_lives = [f"{np.log(2) / rate:.2f}" for rate in (piece.spectrum[1], rates[slowest])]
    return Prediction(
        "Remove one of these nodes. After which does the last pattern fade most slowly?",
        sorted(options, key=int),
        slowest,
        f"The half-life goes from {half_lives[0]} to {half_lives[1]}.",
    )


LESSON = Lesson(
    "Time", "What λ₂ means in time", TEXT, [TOWNS, LADDER], panel, tool="pick", picks=(1, "Drop heat"), of_largest=True
)
