"""The frame of the story that Present tells. assets/js/story fills it."""

from dash import html

from .widgets import aria, switch


def layout() -> html.Section:
    stage = [
        html.Div(id="story-figures"),
        html.Div(id="story-picture", className="pane", role="img", **aria(label="The network in this scene")),
        html.Div(id="story-legend", className="legend"),
    ]
    words = [html.H2(id="story-heading"), html.Div(id="story-text"), html.Div(id="story-bars")]
    controls = [
        switch("story-scenes", "Scenes", {}),
        html.Span("→ next · ← back", className="hint"),
        html.Span(id="story-waiting", role="status"),
        html.Div(className="spacer"),
        html.Button("Pull apart", className="pull-apart", title="Move the detached pieces away (A)"),
        html.Button("Technical view (T)", className="turn-technical"),
        html.Button("Exit", className="stop-presenting", title="Leave the presentation (Esc)"),
    ]
    children = [
        html.Div(stage, id="story-stage"),
        html.Div(words, id="story-words", tabIndex=0, **aria(live="polite")),
        html.Div(controls, id="story-controls", className="row"),
    ]
    return html.Section(children, id="story-page", hidden=True, **aria(label="Presentation"))
