"""What the report's player needs: the page's own drawing code, and the network with its attacks."""

import base64
import posixpath
import re
from importlib.resources import files
from typing import Any

from weaklink.core import Result
from weaklink.core.kernels.arrays import Floats

from ..server.wire import basemap_payload, model_payload, network_payload, packed

PLAYER = "report/replay.js"
_MOST_SIZE = 400_000  # Nodes and links. A larger network would make a file that mail servers refuse.
_IMPORT = re.compile(r'(?<=from ")\.[^"]+(?=";)')
_DRAWN = "ids", "labels", "edges", "places", "located", "listed"


def import_map() -> dict[str, Any]:
    """The player and every module that it imports, each as a data URL under its path."""
    modules: dict[str, str] = {}

    def add(path: str) -> str:
        if path not in modules:
            modules[path] = ""
            code = files("weaklink.assets").joinpath("js", *path.split("/")).read_text("utf-8")
            code = _IMPORT.sub(lambda found: add(posixpath.normpath(f"{posixpath.dirname(path)}/{found[0]}")), code)
            modules[path] = f"data:text/javascript;base64,{base64.b64encode(code.encode()).decode()}"
        return path

    add(PLAYER)
    return {"imports": modules}


def replay_data(attacks: dict[str, Result], places: Floats) -> dict[str, Any] | None:
    attacks = {title: result for title, result in attacks.items() if len(result.order)}
    first = next(iter(attacks.values()), None)
    if not first or not first.model.definition.in_browser:
        return None
    if first.network.node_count + first.network.link_count > _MOST_SIZE:
        return None
    model, whole = first.model, network_payload("", first.network, places)
    return {
        "network": {name: whole[name] for name in _DRAWN},
        "basemap": basemap_payload(model.network, places) if whole["hasBasemap"] else None,
        "model": model_payload(model),
        "protected": model.numbers(first.settings.protected).tolist(),
        "attacks": [{"title": title, "order": packed(result.order)} for title, result in attacks.items()],
    }
