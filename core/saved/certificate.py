"""The certificate of a lower bound, as gzipped JSON. docs/files.md gives the format."""

import functools
import gzip
import hashlib
import io
import json
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..errors import LoadError, WeaklinkError
from ..failures.model import Model
from ..failures.scenario import Scenario
from ..formats.asking import Remedy, Unclear
from ..formats.json_text import parse_json
from ..formats.packing import unpacked
from ..formats.source import Source
from ..graphs.graph import Graph
from ..graphs.network import Network
from ..kernels.arrays import node_array
from ..measures import measure_named
from ..proofs.check import Tree
from ..runs.verdict import Verdict

FORMAT = "weaklink-proof"
VERSIONS = {"nodes": 1, "links": 2}  # By what fails, so that a reader of version 1 never takes links for nodes.
WITH_COSTS = 3  # Likewise, an older reader would count removals.


class Certificate(NamedTuple):
    model: Model
    limit: int
    protected: list[str]
    trees: list[Tree]


def fingerprint(network: Network) -> str:
    """The same for any file with these ids and links, in whatever order."""
    order = node_array(sorted(range(network.node_count), key=network.ids.__getitem__))
    pairs = np.sort(node_array(np.argsort(order))[network.graph.edges], axis=1)
    links = np.sort(pairs[:, 0].astype("<i8") * len(order) + pairs[:, 1])
    return hashlib.sha256(json.dumps(network.ids_at(order)).encode() + links.tobytes()).hexdigest()


def check_certifiable(scenario: Scenario) -> None:
    if not measure_named(scenario.measure).solver.has_certificate:
        raise WeaklinkError(
            f"A bound on {scenario.measure} has no certificate. Leave the certificate out, or the measure."
        )


def certificate_bytes(verdict: Verdict) -> bytes:
    model, network = verdict.model, verdict.network
    check_certifiable(model.scenario)
    if verdict.trees is None:
        raise WeaklinkError("This verdict has no certificate. Prove it again to get one.")
    about = {"name": network.name, "nodes": network.node_count, "edges": network.edge_count}
    document = {
        "format": FORMAT,
        "version": WITH_COSTS if model.costs.given else VERSIONS[model.scenario.remove],
        **({"remove": "links"} if model.of_links else {}),
        **({"cost": model.costs.column} if model.costs.given else {}),
        "network": {**about, "fingerprint": fingerprint(network)},
        "limit": verdict.limit,
        "protected": verdict.protected,
    }
    # A tree at a time, because all of them as text can take several times the network's memory.
    with gzip.GzipFile(fileobj=(packed := io.BytesIO()), mode="wb", compresslevel=1, mtime=0) as file:
        file.write(f'{json.dumps(document)[:-1]}, "trees": ['.encode())
        for place, tree in enumerate(verdict.trees):
            record = _tree_record(model, tree)
            file.write(b"," * (place > 0) + json.dumps(record, separators=(",", ":")).encode())
        file.write(b"]}")
    return packed.getvalue()


def _tree_record(model: Model, tree: Tree) -> dict[str, Any]:
    weight, nodes, parents = tree
    if not model.of_links:
        return {"weight": weight, "nodes": model.ids_at(nodes), "parents": parents.tolist()}
    is_real = nodes < model.real
    middles = parents[is_real][1:]
    above = (np.cumsum(is_real) - 1)[parents[middles]].tolist()
    ids, links = model.network.ids_at(nodes[is_real]), model.ids_at(nodes[middles])
    return {"weight": weight, "nodes": ids, "parents": [-1, *above], "links": links}


def _with_middles(model: Model, tree: Tree, links: Any) -> Tree:
    """Each node but the root comes right after the link to its parent."""
    if (
        not _is_list_of(links, str)
        or not len(links) + 1 == len(tree.nodes) == len(tree.parents)
        or tree.parents[0] != -1
    ):
        raise LoadError("A tree needs a parent and a link for each node but the first.")
    nodes, parents = np.empty(2 * len(links) + 1, np.int32), np.arange(-1, 2 * len(links), dtype=np.int32)
    nodes[::2], nodes[1::2], parents[1::2] = tree.nodes, model.numbers(links), 2 * tree.parents[1:].clip(-1, len(links))
    return Tree(tree.weight, nodes, parents)


def _check_network(record: dict[str, Any], network: Network) -> None:
    if record["fingerprint"] == fingerprint(network):
        return
    if network.utility and isinstance(edges := record.get("edges"), int):
        # A model's last links, such as DC lines, were not always read. More links leave a lower bound true.
        firsts = np.sort(np.unique(np.sort(network.links.ends, axis=1), axis=0, return_index=True)[1])
        fewer = Graph.from_edges(network.node_count, network.links.ends[firsts[:edges]])
        if record["fingerprint"] == fingerprint(replace(network, graph=fewer)):
            return
    made_for = f"{record.get('name')}, with {record.get('nodes')} nodes and {record.get('edges')} edges"
    raise Unclear(
        f"The certificate is for another network ({made_for}), whose ids or links differ.",
        *(
            Remedy("it was made from this file read another way", other.choices)
            for other in network.alternatives
            if "directed" not in other.choices
        ),
    )


def read_certificate(source: Source, network: Network) -> Certificate:
    """Only the shape is checked here. `check.fewest_removals` judges the trees."""
    link_model = functools.cache(lambda: Model.of(network, Scenario(remove="links")))
    with_links = set[bool]()

    def tree_or_record(record: dict[str, Any]) -> Any:
        """Each tree becomes arrays as soon as it is parsed, which takes a tenth of the memory."""
        if "fingerprint" in record:
            _check_network(record, network)
        if record.get("format") == FORMAT or "parents" not in record:
            return record
        nodes, parents = record.get("nodes"), record["parents"]
        if not _is_list_of(nodes, str, int) or not _is_list_of(parents, int) or max(map(abs, parents), default=0) >> 31:
            raise LoadError("The certificate is damaged: a tree needs a list of ids and a list of positions.")
        try:
            tree = Tree(record.get("weight"), network.numbers(nodes or ()), np.array(parents, dtype=np.int32))  # type: ignore[arg-type]
            with_links.add("links" in record)
            return _with_middles(link_model(), tree, record["links"]) if "links" in record else tree
        except WeaklinkError as error:
            raise LoadError(f"The certificate is damaged, or is for another network: {error}") from None

    document = parse_json(unpacked(source).text, source.limits, {}, object_hook=tree_or_record)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise LoadError("This is not a certificate. `weaklink prove --certificate FILE` writes one.")
    if type(version := document.get("version")) is not int or version not in (*VERSIONS.values(), WITH_COSTS):
        raise LoadError(f"This certificate has format version {version!r}, and this Weaklink reads versions 1 to 3.")
    of_links, cost = version == VERSIONS["links"], document.get("cost")
    if version == WITH_COSTS:
        of_links = document.get("remove") == "links"
    if not (isinstance(cost, str) if version == WITH_COSTS else cost is None):
        raise LoadError("The certificate is damaged: version 3 names its costs, and no other does.")
    if with_links - {of_links} or document.get("remove", "nodes") != ("links" if of_links else "nodes"):
        raise LoadError("The certificate is damaged: only version 2 or 3 is about links, and then all trees name them.")
    limit, protected, trees = document.get("limit"), document.get("protected", []), document.get("trees")
    if type(limit) is not int or limit < 1 or not _is_list_of(protected, str, int) or not _is_list_of(trees, Tree):
        raise LoadError("The certificate is damaged: it needs a limit from 1 up, and a list of trees.")
    try:
        model = Model.of(network, Scenario(remove="links" if of_links else "nodes", cost=cost))
    except WeaklinkError as error:
        raise LoadError(f"The certificate is about costs. {error}") from None
    return Certificate(model, limit, list(map(str, protected)), trees or [])


def _is_list_of(value: Any, *kinds: type) -> bool:
    return isinstance(value, list) and set(map(type, value)) <= set(kinds)
