"""Files made from the runs that a browser holds. The browser names them."""

import flask

from weaklink.core import WeaklinkError
from weaklink.core.saved.analysis import Analysis, analysis_bytes

from ..exports.graph_file import GRAPH_FORMATS, graph_at_step
from ..exports.tables import for_spreadsheets, removals_csv, removals_json
from ..report import report_html
from .events import ranked
from .requests import ExportRequest
from .state import ServerState


def export(state: ServerState, kind: str, request: ExportRequest) -> flask.Response:
    held = state.networks.get(request.network)
    events = ranked(state, request.events) if request.events else None
    with state.gate.passage():
        results = {name: run.result(held.network) for name, run in request.runs.items()}
        defence = request.defence.defence(held.network) if request.defence else None
        orders = [result.order for result in results.values()]
        verdicts = tuple(record.verdict(held.network).improved_by(orders) for record in request.verdicts)
        study = request.study.for_browser() if request.study else {}
        study.pop("network", None)  # The analysis holds the network itself, and an upload's key is nobody else's.
        analysis = Analysis(held.network, results, held.places, request.view, defence, verdicts, study)
        content = report_html(analysis, events) if kind == "html" else _content(kind, analysis, request)
    return flask.Response(content, mimetype="application/octet-stream")


def _content(kind: str, analysis: Analysis, request: ExportRequest) -> str | bytes:
    if kind == "weaklink":
        return analysis_bytes(analysis)
    if request.shown not in analysis.results:
        raise WeaklinkError("There is no run to export. Tick a strategy first.")
    shown = analysis.results[request.shown]
    if kind == "csv":
        return for_spreadsheets(removals_csv(shown))
    if kind == "json":
        return removals_json(shown)
    if kind in GRAPH_FORMATS:
        return graph_at_step(shown, min(request.step, len(shown.order)), analysis.drawing, kind)
    raise WeaklinkError("There is no such export.")
