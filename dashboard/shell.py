"""The frame around the views: the header, the dialogs and the message line."""

from typing import Any

from dash import html

from weaklink.core.measures import measures_in_browser

from .widgets import aria, dialog, icon_button, switch


def header() -> html.Header:
    network = [html.Strong("Loading…", id="network-title"), html.Span(id="network-size")]
    return html.Header(
        [
            html.H1([html.Img(src="assets/logo.svg", alt=""), "Weaklink"]),
            html.Nav(
                switch("views", "Views", {"explore": "Explore", "learn": "Learn", "defend": "Defend"}),
                **aria(label="Views"),
            ),
            html.Button(network, id="choose-network", title="Change the network", **aria(haspopup="dialog")),
            _choices(),
            html.Div(className="spacer"),
            html.Button("Present", id="present", title="Full screen, for a projector"),
            html.Button("Save and export", id="open-export", **aria(haspopup="dialog")),
            icon_button("theme", "theme", "Switch between light and dark"),
        ],
        id="top",
    )


def _choices() -> html.Div:
    questions = {
        "remove": ("What fails", {"nodes": "Nodes", "links": "Links"}),
        "measure": (
            "What counts",
            {name: measure.title for name, measure in measures_in_browser().items() if not measure.variant_of},
        ),
    }
    fields = [
        html.Div([html.Span(label, **aria(hidden="true")), switch(name, label, options)], className="field")
        for name, (label, options) in questions.items()
    ]
    return html.Div(fields, id="choices")


def overlays() -> list[Any]:
    picker = dialog(
        "picker",
        "Choose a network",
        html.Div(id="about-network", className="notice"),
        switch(
            "picker-tab",
            "Source",
            {"examples": "Examples", "file": "Your file", "paste": "Paste", "generate": "Generate"},
        ),
        html.P(id="picker-error", className="notice bad", role="alert"),
        html.Div(id="picker-choices", className="stack"),
        html.Div(id="picker-examples", className="tiles"),
        html.Div(id="picker-file", className="stack"),
        html.Div(id="picker-paste", className="stack"),
        html.Div(id="picker-generate"),
    )
    return [
        picker,
        dialog("settings", "Strategies and settings", html.Div(id="settings-form")),
        dialog("supply", "Sources and demand", html.Div(id="supply-form")),
        dialog("export", "Save and export", html.Div(id="export-list", className="stack")),
        html.Div("Drop a network file to open it", id="drop-target", hidden=True),
        html.Div("Laying out the network…", id="busy", role="status"),
        html.Div(id="messages", role="alert"),
    ]
