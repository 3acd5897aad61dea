"""The JSON routes that the page calls. They are plain Flask routes, so polling costs no Dash callback."""

import json
import logging
from dataclasses import replace
from typing import Any

import flask
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from weaklink.core import SinglePoints, WeaklinkError
from weaklink.core.defence.run import DefenceRun
from weaklink.core.errors import CostError
from weaklink.core.failures.columns import find_strengths
from weaklink.core.failures.model import Model
from weaklink.core.failures.scenario import Scenario
from weaklink.core.formats.asking import Unclear
from weaklink.core.graphs.curve import largest_size
from weaklink.core.runs.settings import Settings
from weaklink.core.saved.records import distinct_items
from weaklink.core.spectral.cut import cut_after

from .. import learn
from ..exports.events import events_csv
from ..exports.singles import singles_csv
from ..exports.tables import for_spreadsheets
from ..study.opening import revised
from ..views import LATER_VIEWS
from ..wording import without_flags
from . import downloads, events, uploads, wire
from .attack_work import AttackWork
from .defence_work import DefenceWork
from .refusals import Busy, Gone
from .requests import (
    AboutNetwork,
    AnimationRequest,
    Cursor,
    CutRequest,
    DefenceRequest,
    EventsRequest,
    ExportRequest,
    GroupsRequest,
    Poll,
    Release,
    RunRequest,
    SinglesRequest,
    StudyRequest,
    VerdictRequest,
    WithSettings,
    received,
)
from .singles import singles_payload
from .state import ServerState
from .verdict_work import VerdictWork

logger = logging.getLogger(__name__)
_RELOAD_GRACE_SECONDS = 10
_STATUSES = {Busy: 503, Gone: 410}


def api(state: ServerState, token: str | None) -> flask.Blueprint:
    routes = flask.Blueprint("api", __name__)
    routes.register_error_handler(Exception, _explain)

    @routes.get("/catalog")
    def catalog() -> flask.Response:
        # Not jsonify, which would sort the registries.
        return flask.Response(
            json.dumps(
                {
                    **wire.catalog(),
                    "lessons": learn.outline(),
                    "opening": state.opening,
                    "mostBytes": uploads.UPLOAD_LIMITS.bytes,
                    "token": token,  # For links. Whoever gets this far has it already.
                }
            ),
            mimetype="application/json",
        )

    @routes.get("/view/<name>")
    def view(name: str) -> flask.Response:
        if name not in LATER_VIEWS:
            flask.abort(404)
        content = json.dumps(LATER_VIEWS[name](), default=lambda component: component.to_plotly_json())
        return flask.Response(content, mimetype="application/json")

    @routes.post("/network")
    def network() -> flask.Response:
        return flask.Response(state.networks.get(received(AboutNetwork).network).payload, mimetype="application/json")

    @routes.post("/study")
    def study() -> dict[str, Any]:
        request = received(StudyRequest)
        held = state.networks.get(request.network)
        changed, left_out = revised(held.study, request.fields, held.network)
        return {"study": changed.for_browser(), "leftOut": left_out}

    @routes.post("/basemap")
    def basemap() -> dict[str, Any]:
        held = state.networks.get(received(AboutNetwork).network)
        return wire.basemap_payload(held.network, held.places)

    def question(request: WithSettings) -> tuple[Model, Settings]:
        network = state.networks.get(request.network).network
        settings = request.settings.for_network(network)
        return Model.of(network, settings), settings

    def submit(request: RunRequest | VerdictRequest) -> dict[str, str]:
        network = state.networks.get(request.network).network
        settings = request.settings.for_network(network)
        asked = repr((type(request).__name__, settings, request.rivals))

        def make() -> AttackWork | VerdictWork:
            model = Model.of(network, settings)
            rivals = [distinct_items(model, order) for order in request.rivals]
            if isinstance(request, RunRequest):
                return AttackWork(network, settings, rivals)
            return VerdictWork(network, settings, rivals, state.entry(request.network, f"{asked} so far"))

        return {"job": state.start(request.tab, request.network, asked, make, has_deadline=bool(settings.seconds))}

    @routes.post("/model")
    def about_model() -> dict[str, Any]:
        """A choice that is not complete yet is an ordinary answer here."""
        request = received(WithSettings)
        state.networks.get(request.network)
        try:
            model = question(request)[0]
        except WeaklinkError as error:
            return {"fault": without_flags(str(error)), "isAboutCosts": isinstance(error, CostError)}
        return wire.model_payload(model)

    def single_points(request: SinglesRequest) -> SinglePoints:
        model, settings = question(request)
        return SinglePoints(model, model.spared(settings.protected))

    @routes.post("/singles")
    def singles() -> dict[str, Any]:
        request = received(SinglesRequest)
        points = single_points(request)
        with state.gate.passage():
            return singles_payload(points, request.find)

    @routes.post("/singles.csv")
    def singles_file() -> flask.Response:
        points = single_points(received(SinglesRequest))
        with state.gate.passage():
            return flask.Response(for_spreadsheets(singles_csv(points)), mimetype="application/octet-stream")

    @routes.post("/events")
    def rank_events() -> dict[str, str]:
        return {"job": events.start(state, received(EventsRequest))}

    @routes.post("/events/rows")
    def event_rows() -> dict[str, Any]:
        request = received(EventsRequest)
        ranking = events.ranked(state, request)
        with state.gate.passage():
            return events.rows_payload(ranking, request)

    @routes.post("/events.csv")
    def events_file() -> flask.Response:
        ranking = events.ranked(state, received(EventsRequest))
        with state.gate.passage():
            return flask.Response(for_spreadsheets(events_csv(ranking)), mimetype="application/octet-stream")

    @routes.post("/ground")
    def ground() -> dict[str, Any]:
        held = state.networks.get(received(AboutNetwork).network)
        return events.ground_payload(held.network, held.places)

    @routes.post("/groups")
    def groups() -> dict[str, Any]:
        request = received(GroupsRequest)
        network = state.networks.get(request.network).network
        with state.gate.passage():
            return events.groups_payload(network, request.column, of_links=request.remove == "links")

    @routes.post("/run")
    def run() -> dict[str, str]:
        return submit(received(RunRequest))

    @routes.post("/verdict")
    def verdict() -> dict[str, str]:
        return submit(received(VerdictRequest))

    @routes.post("/defend")
    def defend() -> dict[str, str]:
        request = received(DefenceRequest)
        network = state.networks.get(request.network).network
        settings = replace(
            request.settings.for_network(network), strategy="optimized", budget=None, start=(), seconds=None
        )
        plan = request.by, request.budget, request.max_length

        def make() -> DefenceWork:
            return DefenceWork(DefenceRun(network, *plan, settings, request.new_capacity))

        asked = repr(("defend", plan, settings, request.new_capacity))
        return {"job": state.start(request.tab, request.network, asked, make, has_deadline=False)}

    @routes.post("/poll")
    def poll() -> dict[str, Any]:
        request = received(Poll)
        return {cursor.job: _news(state, request.tab, cursor) for cursor in request.cursors}

    @routes.post("/release")
    def release() -> dict[str, Any]:
        request = received(Release)
        for job in request.jobs:
            state.jobs.release(job, request.tab, _RELOAD_GRACE_SECONDS if request.leaving else 0)
        return {}

    @routes.post("/cut")
    def cut() -> dict[str, Any]:
        request = received(CutRequest)
        model = Model.of(
            state.networks.get(request.network).network, Scenario(remove=request.remove, cost=request.cost)
        )
        strengths = find_strengths(model.network, request.weight)
        removed, protected = distinct_items(model, request.removed), model.spared()
        protected[distinct_items(model, request.protected)] = True
        with state.gate.passage():
            if largest_size(model.graph, model.graph.all_but(removed), model.real) < 2:
                return {"cut": None}
            piece, fiedler, chosen = cut_after(model.graph, removed, protected, model.real, model.costs, strengths)
        return {
            "cut": wire.cut_payload(chosen),
            "nodes": wire.packed(piece.nodes),
            "fiedler": wire.packed(fiedler, "<f4"),
        }

    @routes.post("/upload")
    def upload() -> dict[str, Any]:
        return uploads.receive(state)

    @routes.post("/preview")
    def preview() -> dict[str, Any]:
        return uploads.table_preview(state)

    @routes.post("/export/<kind>")
    def export(kind: str) -> flask.Response:
        return downloads.export(state, kind, received(ExportRequest))

    @routes.post("/animation.gif")
    def animation() -> flask.Response:
        from ..exports.animation import animated_gif  # Pillow would slow every launch.

        flask.request.max_content_length = AnimationRequest.most_bytes
        request = AnimationRequest.model_validate_json(flask.request.form.get("timing", ""))
        pictures = [frame.stream for frame in flask.request.files.getlist("frames")]
        with state.gate.passage():
            return flask.Response(animated_gif(pictures, request.delays), mimetype="application/octet-stream")

    return routes


def _news(state: ServerState, tab: str, cursor: Cursor) -> dict[str, Any]:
    job = state.jobs.watch(cursor.job, tab)
    if not job:
        return {"missing": True}
    done = job.done  # Read first, so that a job never looks finished with its last steps missing.
    return {**job.work.report(cursor), "done": done, "error": job.error}


def _explain(error: Exception) -> tuple[dict[str, Any], int]:
    if isinstance(error, ValidationError):
        fault = error.errors()[0]
        return {"error": f"The request is not valid: {'.'.join(map(str, fault['loc']))}: {fault['msg']}."}, 400
    if isinstance(error, Unclear):
        return {"error": error.args[0], "remedies": [remedy._asdict() for remedy in error.remedies]}, 400
    if isinstance(error, WeaklinkError):
        return {"error": without_flags(str(error))}, _STATUSES.get(type(error), 400)
    if isinstance(error, HTTPException):
        return {"error": error.description}, error.code or 400
    logger.error("A request failed", exc_info=error)
    return {"error": f"The server failed ({type(error).__name__}). Its log has the details."}, 500
