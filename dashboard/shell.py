"""The frame around the views: the header, the dialogs and the message line."""

from typing import Any

from dash import html

from .widgets import aria, dialog, icon_button, switch


def header() -> html.Header:
    network = [html.Strong("Loading…", id="network-title"), html.Span(id="network-size")]
    return html.Header(
        [
            html.H1([html.Img(src="assets/logo.svg", alt=""), "Weaklink"]),
            html.Button(network, id="choose-network", title="Change the network", **aria(haspopup="dialog")),
            html.Div(className="spacer"),
            icon_button("theme", "theme", "Switch between light and dark"),
        ],
        id="top",
    )


def overlays() -> list[Any]:
    picker = dialog(
        "picker",
        "Choose a network",
        html.Div(id="about-network", className="notice"),
        switch("picker-tab", "Source", {"examples": "Examples", "generate": "Generate"}),
        html.P(id="picker-error", className="notice bad", role="alert"),
        html.Div(id="picker-examples", className="tiles"),
        html.Div(id="picker-generate"),
    )
    return [
        picker,
        dialog("settings", "Strategies and settings", html.Div(id="settings-form")),
        html.Div("Laying out the network…", id="busy", role="status"),
        html.Div(id="messages", role="alert"),
    ]
