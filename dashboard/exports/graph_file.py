"""The graph at one step, for Gephi or Cytoscape."""

import io
import re
from typing import Any

import numpy as np

from weaklink.core import Result
from weaklink.core.kernels.arrays import Floats
from weaklink.core.kernels.deferred import networkx as nx

GRAPH_FORMATS = ("graphml", "gexf")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def graph_at_step(result: Result, step: int, places: Floats | None, kind: str) -> bytes:
    """Removed nodes stay in the file without their edges, so that they can carry their rank."""
    model, network, gone = result.model, result.network, result.order[:step]
    labels = model.graph.components(model.graph.all_but(gone))[0][: model.real]
    # The largest component is 1, and a removed node has 0.
    component = np.append(np.argsort(np.argsort(-np.bincount(labels[labels >= 0]), kind="stable")) + 1, 0)[labels]
    side = np.select([component == 0, component == 1], ["removed", "largest"], "detached").astype(object)
    if step < len(result.order) and (cut := result._step(step).cut):
        side[network.numbers(cut.nodes)] = np.where(cut.fiedler > 0, "positive", "negative")
    rank, further = np.zeros(model.graph.size, dtype=int), model.display.node_columns(model.graph.all_but(gone))
    rank[result.order] = np.arange(1, len(result.order) + 1)
    if places is not None:
        places = (places - places.mean(axis=0)) * 1000 / (np.ptp(places, axis=0).max() or 1)
    ids = list(map(_xml_text, network.ids))
    graph = nx.MultiGraph() if model.of_links else nx.Graph()
    for node, node_id in enumerate(ids):
        attributes: dict[str, Any] = {
            "label": _xml_text(network.labels[node]),
            "removal_rank": int(rank[node]),
            "side": str(side[node]),
            "component": int(component[node]),
        }
        attributes |= {name: values[node] for name, values in further.items()}
        if places is not None:
            position = dict(zip("xy", places[node].tolist(), strict=True))
            attributes |= position if kind == "graphml" else {"viz": {"position": {**position, "z": 0.0}}}
        if network.geographic and network.positions is not None and np.isfinite(network.positions[node]).all():
            attributes |= dict(zip(("longitude", "latitude"), network.positions[node].tolist(), strict=True))
        graph.add_node(node_id, **attributes)
    capacities = model.display.link_weights
    if model.of_links:
        for item in np.flatnonzero(model.graph.all_but(gone))[model.real :].tolist():
            (first, second), link_id = (
                network.links.ends[item - model.real],
                _xml_text(network.link_ids[item - model.real]),
            )
            facts = {"id": link_id, "label": _xml_text(model.label(item)), "removal_rank": int(rank[item])}
            if network.links.one_way is not None and network.links.one_way[item - model.real]:
                facts["only_from"] = ids[first]
            if capacities is not None and np.isfinite(capacities[item - model.real]):
                facts["capacity"] = float(capacities[item - model.real])
            graph.add_edge(ids[first], ids[second], link_id, **facts)
    else:
        graph.add_edges_from((ids[first], ids[second]) for first, second in model.remaining(gone).edges.tolist())
        for second, first in network.links.barred(model.real).tolist():
            if graph.has_edge(ids[first], ids[second]):
                graph.edges[ids[first], ids[second]]["only_from"] = ids[first]
    file = io.BytesIO()
    if kind == "graphml":
        nx.write_graphml_xml(graph, file)
    else:
        nx.write_gexf(graph, file)
    return file.getvalue()


def _xml_text(text: str) -> str:
    return _NOT_IN_XML.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
