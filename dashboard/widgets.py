"""Small pieces of layout that several views use. The modules in assets/js give them their behaviour."""

from typing import Any

import dash
import dash_cytoscape as cyto
from dash import Input, dcc, html


def aria(**attributes: str) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in attributes.items()}


def icon_button(element_id: str, icon: str, label: str, extra_class: str = "") -> html.Button:
    return html.Button(id=element_id, className=f"icon icon-{icon} {extra_class}", title=label, **aria(label=label))


def switch(element_id: str, label: str, options: dict[str, str]) -> html.Div:
    """A row of buttons of which one is pressed."""
    buttons = [html.Button(text, value=value) for value, text in options.items()]
    return html.Div(buttons, id=element_id, className="switch", role="group", **aria(label=label))


def menu_field(element_id: str, label: str) -> html.Label:
    return html.Label([html.Span(label), html.Select(id=element_id)], className="field")


def graph_pane(element_id: str, label: str, hidden: bool = False) -> html.Div:
    graph = cyto.Cytoscape(
        id=element_id,
        elements=[],
        layout={"name": "preset", "fit": False},
        autoRefreshLayout=False,
        autoungrabify=True,
        autounselectify=True,
        style={"width": "100%", "height": "100%"},
    )
    return html.Div(graph, id=f"{element_id}-pane", className="pane", role="group", hidden=hidden, **aria(label=label))


def chart(element_id: str, label: str, *, at_once: bool = False) -> html.Div:
    """A box that gets its dcc.Graph when it is first on screen, because even a blank hidden plot is slow to make."""
    slot = html.Div(id=f"{element_id}-slot", className="unfilled")
    if at_once:
        hidden, clear = {"visible": False}, "rgba(0,0,0,0)"
        blank = {"layout": {"xaxis": hidden, "yaxis": hidden, "paper_bgcolor": clear, "plot_bgcolor": clear}}
        slot = html.Div(
            dcc.Graph(id=element_id, figure=blank, config={"displayModeBar": False}), id=f"{element_id}-slot"
        )
    return html.Div(slot, id=f"{element_id}-box", className="chart", role="img", **aria(label=label))


def dialog(element_id: str, title: str, *children: Any) -> html.Dialog:
    heading = html.Div([html.H2(title), icon_button(f"{element_id}-close", "close", "Close")], className="card-head")
    return html.Dialog([heading, *children], id=element_id, **aria(label=title))


def forward_to_page(app: dash.Dash, element_id: str, attribute: str) -> None:
    """Each change of a Dash property becomes a window event with the component's id as its name."""
    script = f"value => {{ window.dispatchEvent(new CustomEvent('{element_id}', {{detail: value}})); }}"
    app.clientside_callback(script, Input(element_id, attribute), prevent_initial_call=True)  # type: ignore[no-untyped-call]
