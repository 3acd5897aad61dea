"""Files that a browser sends. Their names are labels only, and never touch the server's disk."""

import re
from typing import Any

import flask

from weaklink.core import LoadError
from weaklink.core.formats import format_of, read_network, tables
from weaklink.core.formats.limits import SizeLimits
from weaklink.core.formats.maps.shapefile import is_part
from weaklink.core.formats.packing import unpacked
from weaklink.core.formats.source import Choices, Source
from weaklink.core.saved.analysis import is_analysis, read_analysis

from .networks import Held, laid_out
from .requests import UploadChoices
from .state import ServerState

UPLOAD_LIMITS = SizeLimits(bytes=256 << 20, nodes=2_000_000, edges=20_000_000)
_TABLE_FORMATS = ("table", "xlsx", "matrix", "two-mode", "adjacency", "counted")


def _sent(field: str, choices: Choices) -> list[Source]:
    return [
        Source(re.split(r"[/\\]", file.filename or "")[-1][-120:] or "network", file.read(), choices, UPLOAD_LIMITS)
        for file in flask.request.files.getlist(field)
    ]


def _network_file() -> Source:
    flask.request.max_content_length = UPLOAD_LIMITS.bytes + 100_000
    choices = UploadChoices.model_validate_json(flask.request.form.get("choices", "{}"))
    sources = _sent("file", Choices(**choices.model_dump()))
    if not sources:
        raise LoadError("No file was sent.")
    return sources[0]


def receive(state: ServerState) -> dict[str, Any]:
    source = _network_file()
    nodes, also = next(iter(_sent("nodes", Choices(encoding=source.choices.encoding))), None), _sent("also", Choices())
    files = [part for file in (source, *also) for part in (file.name, file.data)]
    key = "upload-" + state.key(*files, repr(source.choices), nodes.data if nodes else "")

    def read() -> Held:
        if is_analysis(source):
            if also:
                raise LoadError("A saved analysis keeps the network that it was saved with. Open it on its own.")
            saved = read_analysis(source)
            return laid_out(key, saved.network, saved)
        return laid_out(key, read_network(source, nodes, also))

    state.networks.hold(key, read)
    return {"key": key}


def table_preview(state: ServerState) -> dict[str, Any]:
    """The top of the file if it can be shown as a table, so that a person can say how to read it."""
    source = _network_file()
    if is_part(source):  # A .prj or .cpg would pass for a table.
        return {"table": None}
    with state.gate.passage():
        try:
            inner = unpacked(source)
            return {"table": tables.preview(inner) if format_of(inner) in _TABLE_FORMATS else None}
        except LoadError:
            return {"table": None}
