"""The Learn view. The browser holds the edited graph, and a callback works out what to show for it."""

from dataclasses import replace
from typing import Annotated, Any

import dash
from dash import Input, Output, dcc, html
from dash.exceptions import PreventUpdate
from pydantic import Field, ValidationError

from ..server.requests import Message
from ..study import MOST_SKETCHED_LINKS, MOST_SKETCHED_NODES
from ..widgets import aria, chart, dialog, forward_to_page, graph_pane, switch
from .lesson import Sketch
from .lessons import LESSONS
from .pieces import about_the_largest

_Node = Annotated[int, Field(ge=0, lt=MOST_SKETCHED_NODES)]


class _Edited(Message):
    page: Annotated[int, Field(ge=0, lt=len(LESSONS))]
    size: Annotated[int, Field(ge=1, le=MOST_SKETCHED_NODES)]
    edges: Annotated[
        list[Annotated[list[_Node], Field(min_length=2, max_length=2)]], Field(max_length=MOST_SKETCHED_LINKS)
    ]
    removed: Annotated[list[_Node], Field(max_length=MOST_SKETCHED_NODES)]
    control: Annotated[float, Field(ge=-MOST_SKETCHED_NODES, le=MOST_SKETCHED_NODES)] | None
    serial: int
    picked: Annotated[list[_Node], Field(max_length=2, default_factory=list)]
    switched: bool = False


def outline() -> list[dict[str, Any]]:
    return [
        {
            "name": lesson.name,
            "tool": lesson.tool,
            "picks": lesson.picks,
            "examples": [{"title": each.title, "places": each.places, "edges": each.edges} for each in lesson.examples],
        }
        for lesson in LESSONS
    ]


def layout() -> list[Any]:
    tools = [
        switch(
            "learn-tool",
            "What a click does",
            {"pick": "Pick", "node": "Remove a node", "link": "Change a link", "add": "Add a node"},
        ),
        html.Div(className="spacer"),
        html.Div(id="learn-examples", className="switch", role="group", **aria(label="Examples")),
        html.Button("Your graph", id="open-own-graph", **aria(haspopup="dialog")),
    ]
    reset = html.Button("Reset", id="learn-reset")
    figures = [
        chart("paper-curves", "The grid's largest component"),
        chart("paper-candidates", "Candidates on the grid"),
    ]
    picture = [
        html.Div(tools, id="learn-tools", className="row toolbar"),
        html.Div(graph_pane("learn-graph", "The graph of this page"), className="panes"),
        html.Div(id="learn-legend", className="legend"),
        html.Div([html.Div(id="learn-editor", className="row"), reset], id="learn-edits", className="row toolbar"),
        html.Div(figures, id="paper-figures", hidden=True),
    ]
    reading = [
        html.H2(id="lesson-title"),
        html.Div(id="lesson-text"),
        html.Div(id="lesson-control"),
        html.Div(id="lesson-switch"),
        html.Div(id="paper-claims", hidden=True),
        chart("lesson-chart", "The values that the text describes"),
        html.Div(id="lesson-live", className="stack"),
        html.Div(id="lesson-question", **aria(live="polite")),
    ]
    pages = {str(page): f"{page + 1} {lesson.name}" for page, lesson in enumerate(LESSONS)}
    steps = [
        html.Button("Back", id="lesson-back"),
        switch("lesson-pages", "Pages", pages),
        html.Button("Next", id="lesson-next", className="primary"),
    ]
    return [
        html.Section(picture, className="card stage", **aria(label="Graph")),
        html.Section(reading, id="lesson", className="card", tabIndex=0, **aria(label="Lesson")),
        html.Nav(steps, id="lesson-steps", **aria(label="Lesson")),
        dialog("own-graph", "Your own graph", html.Div(id="own-graph-form", className="stack")),
        *(dcc.Store(id=name) for name in ("lesson-page", "lesson-edited", "lesson-worked")),
    ]


def connect(app: dash.Dash) -> None:
    outputs = Output("lesson-title", "children"), Output("lesson-text", "children")
    app.callback(*outputs, Input("lesson-page", "data"), prevent_initial_call=True)(_page_text)
    outputs = Output("lesson-live", "children"), Output("lesson-worked", "data")
    app.callback(*outputs, Input("lesson-edited", "data"), prevent_initial_call=True)(_work_out)
    forward_to_page(app, "lesson-worked", "data")


def _page_text(page: Any) -> tuple[str, dcc.Markdown]:
    if type(page) is not int or page not in range(len(LESSONS)):
        raise PreventUpdate
    # A new id makes a new component. One that is reused keeps the formulas that it typeset before.
    return LESSONS[page].title, dcc.Markdown(LESSONS[page].text, id=f"lesson-text-{page}", mathjax=True)


def _work_out(data: Any) -> tuple[list[Any], dict[str, Any]]:
    try:
        edited = _Edited.model_validate(data)
    except ValidationError:
        raise PreventUpdate from None
    edges = [(first, second) for first, second in edited.edges]
    if max([0, *edited.removed, *map(max, edges)]) >= edited.size or len(set(edited.removed)) == edited.size:
        raise PreventUpdate
    lesson, sketch = LESSONS[edited.page], Sketch.of(edited.size, edges, edited.removed)
    rows = [sketch.nodes.tolist().index(node) for node in edited.picked if node in sketch.nodes]
    sketch = replace(sketch, picked=tuple(rows), is_switched=edited.switched)
    panel = lesson.panel(sketch, edited.control)
    if lesson.of_largest:
        panel = about_the_largest(panel, sketch)
    question, control = (part and part._asdict() for part in (panel.question, panel.control))
    return panel.children, {
        "serial": edited.serial,
        "marks": panel.marks,
        "chart": panel.chart,
        "question": question,
        "control": control,
        "switch": panel.switch,
    }
