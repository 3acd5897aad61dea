"""The Explore view. Its steps live in the browser, so that no slider move reaches the server."""

import dash
from dash import dcc, html

from ..widgets import aria, chart, forward_to_page, graph_pane, icon_button, menu_field, switch


def layout() -> html.Div:
    lead = html.Div(
        [html.P(id="verdict-sentence"), html.P(id="verdict-assumptions")],
        id="verdict-lead",
        className="presenting-only",
    )
    side = html.Div([lead, _curves(), _strategies(), _details()], className="side")
    return html.Div([_stage(), side], id="explore", className="view")


def connect(app: dash.Dash) -> None:
    forward_to_page(app, "step", "value")


def _figure(label: str, element_id: str) -> html.Div:
    value = html.Div([html.Strong("–", id=element_id), html.Span(id=f"{element_id}-note")])
    return html.Div([html.Span(label), value], id=f"{element_id}-figure", className="figure")


def _stage() -> html.Section:
    headline = [
        _figure("Removed", "removed"),
        html.Div(id="measure-figures"),
        _figure("Largest component", "lcc"),
        _figure("Second largest", "second"),
        _figure("Components", "pieces"),
        html.Div(className="spacer"),
        menu_field("shown", "Showing"),
        menu_field("beside", "Beside"),
    ]
    panes = [
        graph_pane("graph", "The network at this step"),
        graph_pane("graph-beside", "The network under the other strategy", hidden=True),
        html.Div(id="graph-tools"),
        html.Div(id="node-card"),
        html.Div(id="event-bar", hidden=True),
    ]
    return html.Section(
        [
            html.Div(id="opened", role="status", hidden=True),
            html.Div(headline, className="headline"),
            html.Div(panes, className="panes"),
            html.Div(id="legend", className="legend"),
            html.Div(id="group-legend", className="legend", hidden=True),
            html.P(id="sentence", **aria(live="polite")),
            _player(),
        ],
        className="card stage",
        **aria(label="Network"),
    )


def _player() -> html.Div:
    slider = dcc.Slider(id="step", min=0, max=1, step=1, value=0, marks=None, updatemode="drag")
    speeds = [html.Option(f"{rate} / s", value=str(rate)) for rate in (1, 3, 10, 30, 100)]
    return html.Div(
        [
            icon_button("back", "back", "One step back (←)"),
            icon_button("play", "play", "Play (space)", "primary"),
            icon_button("forward", "forward", "One step on (→)"),
            html.Button("Next big drop", id="next-drop", title="Jump to the next big drop (Shift →)"),
            html.Div(slider, id="step-box"),
            html.Span("→ big drops · ↑ ↓ steps", className="hint presenting-only"),
            html.Button(
                "Pull apart", className="presenting-only pull-apart", title="Move the detached pieces away (A)"
            ),
            html.Button("Story (T)", className="presenting-only turn-technical"),
            html.Button(
                "Exit",
                id="stop-presenting",
                className="presenting-only stop-presenting",
                title="Leave the presentation (Esc)",
            ),
            html.Select(speeds, id="speed", title="Steps per second", **aria(label="Steps per second")),
        ],
        className="player",
    )


def _curves() -> html.Section:
    head = [
        html.H2("Largest component"),
        switch("y-scale", "Vertical scale", {"percent": "%", "count": "Nodes"}),
        switch("x-scale", "Scale of removals", {"linear": "Linear", "log": "Log"}),
    ]
    note = html.P(id="out-of-reach", className="hint", hidden=True)
    plot = chart("curves", "What is left against removals. The table below gives the figures.", at_once=True)
    supply = [
        html.Span(id="supply-summary"),
        html.Button("Sources and demand", id="open-supply", className="quiet"),
        html.Span(id="within"),
    ]
    about = html.P(supply, id="about-supply", className="hint", hidden=True)
    priced = html.P(id="about-costs", className="hint", hidden=True)
    return html.Section(
        [html.Div(head, className="card-head"), plot, note, about, priced], id="curves-card", className="card"
    )


def _strategies() -> html.Section:
    head = [html.H2("Removals needed"), html.Button("More strategies, settings", id="open-settings", className="quiet")]
    children = [
        html.Div(head, className="card-head"),
        html.Div(id="comparison"),
        html.P(id="assumptions", className="hint"),
        html.Div(id="goal-row"),
        html.Div(id="run-notes"),
    ]
    return html.Section(children, id="strategies-card", className="card")


def _details() -> html.Section:
    names = {"why": "Why", "weak": "Weak points", "cuts": "Cuts", "fiedler": "Fiedler", "whatif": "What if"}
    charts = {
        "cuts": [chart("candidate-chart", "Candidates at each step"), chart("lambda-chart", "λ₂ at each step")],
        "fiedler": [chart("fiedler-chart", "The Fiedler vector's values, sorted")],
    }
    panels = [html.Div(charts.get(name), id=f"detail-{name}", tabIndex=0, hidden=name != "why") for name in names]
    tabs = switch("detail-tab", "Details", names)
    return html.Section([tabs, *panels], id="details-card", className="card", **aria(label="Details"))
