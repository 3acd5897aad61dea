"""Files that a browser sends. Their names are labels only, and never touch the server's disk."""

import contextlib
import re
from dataclasses import replace
from typing import Any

import flask

from weaklink.core import LoadError
from weaklink.core.formats import format_of, read_network, tables
from weaklink.core.formats.limits import SizeLimits
from weaklink.core.formats.maps.shapefile import is_part
from weaklink.core.formats.packing import unpacked
from weaklink.core.formats.source import Choices, Source
from weaklink.core.saved.analysis import is_analysis, read_analysis

from ..study import ReadingChoices
from .networks import Held, Upload, laid_out
from .state import ServerState

UPLOAD_LIMITS = SizeLimits(bytes=256 << 20, nodes=2_000_000, edges=20_000_000)
_TABLE_FORMATS = ("table", "xlsx", "matrix", "two-mode", "adjacency", "counted")


def _sent(field: str) -> list[Source]:
    return [
        Source(re.split(r"[/\\]", file.filename or "")[-1][-120:] or "network", file.read(), limits=UPLOAD_LIMITS)
        for file in flask.request.files.getlist(field)
    ]


def _upload(state: ServerState) -> Upload:
    """What was sent. The key of an earlier upload, as `base`, stands for the files that it had."""
    flask.request.max_content_length = UPLOAD_LIMITS.bytes + 100_000
    reading = ReadingChoices.model_validate_json(flask.request.form.get("choices", "{}"))
    files, nodes, also = _sent("file"), next(iter(_sent("nodes")), None), tuple(_sent("also"))
    if files:
        return Upload(files[0], nodes, also, reading)
    key = flask.request.form.get("base", "")
    if not key.startswith("upload-") or not (base := state.networks.get(key).upload):
        raise LoadError("No file was sent.")
    upload = Upload(base.file, nodes or base.nodes, base.also + also, reading)
    UPLOAD_LIMITS.check_bytes(upload.size)
    return upload


def _to_read(source: Source, choices: Choices) -> Source:
    """A copy, so that the one that is kept gathers neither notes nor decoded text."""
    return replace(source, choices=choices, notes=[])


def receive(state: ServerState) -> dict[str, Any]:
    upload = _upload(state)
    source = _to_read(upload.file, Choices(**upload.reading.model_dump()))
    nodes = upload.nodes and _to_read(upload.nodes, Choices(encoding=upload.reading.encoding))
    also = [_to_read(each, Choices()) for each in upload.also]
    files = [part for file in (source, *also) for part in (file.name, file.data)]
    key = "upload-" + state.key(*files, repr(source.choices), nodes.data if nodes else "")

    def read() -> Held:
        if not is_analysis(source):
            network = read_network(source, nodes, also)
            return laid_out(key, network, upload=upload, is_table=_as_table(source) is not None)
        if also:
            raise LoadError("A saved analysis keeps the network that it was saved with. Open it on its own.")
        saved = read_analysis(source)
        return laid_out(key, saved.network, saved, upload=upload)

    state.networks.hold(key, read)
    return {"key": key}


def _as_table(source: Source) -> Source | None:
    """Unpacked, if it is one."""
    with contextlib.suppress(LoadError):
        # A .prj or .cpg would pass for a table.
        if not is_part(source) and format_of(inner := unpacked(source)) in _TABLE_FORMATS:
            return inner
    return None


def table_preview(state: ServerState) -> dict[str, Any]:
    """The top of the file if it can be shown as a table, so that a person can say how to read it."""
    upload = _upload(state)
    with state.gate.passage(), contextlib.suppress(LoadError):
        if table := _as_table(_to_read(upload.file, Choices(**upload.reading.model_dump()))):
            return {"table": tables.preview(table)}
    return {"table": None}
