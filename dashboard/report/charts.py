"""Curves for the report, as plain Plotly figures."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np

from weaklink.core import Result, Verdict

from ..palette import Stroke
from ..wording import what_is_left

_MOST_POINTS = 2000
_HATCHING = {"shape": "/", "size": 6, "solidity": 0.22, "fgcolor": "#556072", "bgcolor": "#55607214", "fgopacity": 0.55}


def curves_figure(lines: dict[str, tuple[Result, Stroke]], verdicts: Sequence[Verdict] = ()) -> dict[str, Any]:
    longest = max(len(result.order) for result, _ in lines.values())
    model = next(iter(lines.values()))[0].model
    removed = "Cost spent" if model.costs.given else f"{model.noun.title()}s removed"
    least = model.costs.value(model.costs.units.min())
    x_axis = {"title": {"text": removed}, "gridcolor": "#e1e5eb", "zeroline": False}
    if longest > 150:
        x_axis |= {
            "title": {"text": f"{removed} (log scale)"},
            "type": "log",
            "tickvals": [lead * 10**power for power in range(-6, 13) for lead in (1, 3)],
        }
    y_axis = {
        "title": {"text": model.words.heading},
        "ticksuffix": "%",
        "range": [0, 103],
        "gridcolor": "#e1e5eb",
        "zeroline": False,
    }
    layout = {
        "xaxis": x_axis,
        "yaxis": y_axis,
        "width": 680,
        "height": 360,
        "margin": {"l": 60, "r": 10, "t": 30, "b": 45},
        "legend": {"orientation": "h", "y": 1, "yanchor": "bottom"},
        "font": {"family": "system-ui, sans-serif"},
    }
    traces = [_trace(name, *line) for name, line in lines.items()]
    return {"data": traces + _out_of_reach(verdicts, 0.8 * least if "type" in x_axis else 0), "layout": layout}


def _out_of_reach(verdicts: Sequence[Verdict], left: float) -> list[dict[str, Any]]:
    """With fewer removals than a verdict's bound, every curve is above its limit. A log scale has no 0."""
    corners: list[tuple[float, float]] = []
    for verdict in verdicts:
        if verdict.at_least and verdict.at_least > left:
            height = 100 * verdict.model.limit(verdict.target) / verdict.model.whole
            corners += [(left, height), (left := verdict.at_least, height)]
    look = {"mode": "none", "fill": "tozeroy", "fillpattern": _HATCHING, "hoverinfo": "skip", "showlegend": False}
    return [{"x": [x for x, _ in corners], "y": [y for _, y in corners], **look}] if corners else []


def _trace(name: str, result: Result, stroke: Stroke) -> dict[str, Any]:
    count, model = len(result.order), result.model
    steps = np.arange(count + 1)
    if count > _MOST_POINTS:
        steps = np.unique(
            np.r_[np.geomspace(1, count, _MOST_POINTS // 2), np.linspace(0, count, _MOST_POINTS // 2)]
            .round()
            .astype(int)
        )
    sizes = result.curve.left[steps]
    # Plotly reads tags in hover text.
    events = [
        f"Removal {step:,}: {html.escape(model.label(int(result.order[step - 1])), quote=False)}" if step else "Intact"
        for step in steps.tolist()
    ]
    return {
        "name": name,
        "x": list(map(model.costs.value, model.costs.spent(result.order)[steps].tolist())),
        "y": (100 * sizes / model.whole).round(3).tolist(),
        "text": [
            f"{event}<br>{what_is_left(result, step)}" for event, step in zip(events, steps.tolist(), strict=True)
        ],
        "hoverinfo": "text+name",
        "mode": "lines",
        "line": {"color": stroke.light, "dash": stroke.dash, "shape": "hv"},
    }
