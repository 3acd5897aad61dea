"""The Defend view."""

from typing import Any

from dash import html

from .widgets import aria, chart, graph_pane, switch


def layout() -> list[Any]:
    scenes = {"plan": "The plan", "before": "Attack without it", "after": "Attack with it"}
    stage = [
        html.Div([html.P(id="defence-sentence", **aria(live="polite"))], className="headline"),
        html.Div(
            [graph_pane("defence-graph", "The network with its defence"), html.Div(id="defence-tools")],
            className="panes",
        ),
        html.Div(id="defence-legend", className="legend"),
        html.Div(switch("defence-scene", "What the graph shows", scenes), className="row toolbar"),
    ]
    kinds = switch("defence-kind", "Kind of defence", {"links": "Add links", "nodes": "Protect nodes"})
    ask = [html.H2("What can you afford?"), kinds, html.Div(id="defence-form")]
    curves = [
        html.H2("The strongest attack found, before and after"),
        chart("defence-curves", "What is left under attack, before and after"),
    ]
    plan = [
        html.H2("The plan"),
        html.Div(id="defence-plan", tabIndex=0),
        html.P(id="defence-limits", className="hint"),
    ]
    side = [
        html.Section(ask, className="card stack"),
        html.Section(curves, id="defence-curves-card", className="card"),
        html.Section(plan, id="defence-plan-card", className="card stack"),
    ]
    return [html.Section(stage, className="card stage", **aria(label="Network")), html.Div(side, className="side")]
