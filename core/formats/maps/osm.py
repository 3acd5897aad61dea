"""OpenStreetMap, as XML and as PBF. Each kind of way, such as roads or power lines, is a layer.

GDAL reads only the PBF. In XML it takes the ways that an editor has deleted for real ones.
"""

import json
import math
from typing import Any

from ...errors import LoadError
from ...graphs.reading import Alternative
from ...phrases import counted, quoted
from ..drafting.draft import Draft, Format, number
from ..source import Source
from ..xml_events import XmlReader, root_name
from .gdal import gdal_layers
from .layers import Feature, Layer, choose_layers, feature_of, read_features

Tags = dict[str, str]

# The keys whose ways carry something, each with the values that stand for an area or a structure instead.
_ALL_BUT = {
    "highway": {"platform", "services", "rest_area", "bus_stop"},
    "railway": {"platform", "platform_edge", "station", "halt", "signal_box", "roundhouse", "yard", "workshop"},
    "waterway": {"riverbank", "dam", "weir", "dock", "boatyard", "lock_gate", "sluice_gate", "waterfall"},
    "aerialway": {"station"},
}
_LAYER_OF_TAG = {
    ("power", "line"): "power",
    ("power", "minor_line"): "power",
    ("power", "cable"): "power",
    ("man_made", "pipeline"): "pipeline",
    ("route", "ferry"): "ferry",
    ("communication", "line"): "communication",
}
_LIFECYCLES = ("construction", "proposed", "planned", "disused", "abandoned", "razed", "demolished", "removed", "was")
_OBSTACLES = {"power": ("switch",), "pipeline": ("valve",), "access": ("no", "private")}  # Besides any barrier.
_DECIMALS = 7  # OpenStreetMap stores no more.
_PATHS = {"footway", "path", "steps", "cycleway", "pedestrian", "bridleway", "corridor"}


class _Reader(XmlReader):
    """Elements are kept by id, because ways may come before their nodes, and Overpass may list either twice."""

    def __init__(self) -> None:
        super().__init__()
        self.places: dict[str, list[float]] = {}
        self.tagged: dict[str, Tags] = {}
        self.ways: dict[str, tuple[list[str], Tags]] = {}
        self.deleted = 0
        self._id, self._is_deleted = "", False
        self._nodes: list[str] = []
        self._tags: Tags = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.path == ["osm"] and tag in ("node", "way"):
            self._id, self._nodes, self._tags = self.required(tag, attributes, "id"), [], {}
            self._is_deleted = attributes.get("action") == "delete" or attributes.get("visible") == "false"
            if tag == "node" and not self._is_deleted:
                self._place(self._id, attributes)
        elif self.path == ["osm", "way"] and tag == "nd":
            # With Overpass's "out geom" a way has its own positions, and perhaps no ids for them.
            self._nodes.append(attributes.get("ref") or f"{attributes.get('lon')},{attributes.get('lat')}")
            self._place(self._nodes[-1], attributes)
        elif tag == "tag" and self.path[1:] in (["node"], ["way"]):
            self._tags[self.required(tag, attributes, "k")] = attributes.get("v", "")
        elif self.path == ["osm"] and tag == "action":
            raise LoadError("This is a list of changes to OpenStreetMap, not a map.")

    def _place(self, node: str, attributes: dict[str, str]) -> None:
        if "lat" in attributes:
            self.places[node] = [number(attributes.get("lon")), number(attributes["lat"])]
            if math.isnan(sum(self.places[node])):
                raise LoadError(f"Line {self.line}: The position of node {quoted(node)} is not a pair of numbers.")

    def end(self, tag: str, text: str) -> None:
        if self.path != ["osm"]:
            return
        if tag == "remark" and "error" in text:
            raise LoadError(f"Overpass did not finish this map: {quoted(text)}.")
        if tag == "way" and self._is_deleted:
            self.ways.pop(self._id, None)
            self.deleted += 1
        elif tag == "way":  # "out skel" lists a way again without its tags.
            self.ways[self._id] = self._nodes, self._tags or self.ways.get(self._id, ([], {}))[1]
        elif tag == "node" and self._tags and not self._is_deleted:
            self.tagged[self._id] = self._tags


def read_xml(source: Source, draft: Draft) -> None:
    reader = _Reader()
    reader.parse(source)
    ways, places, incomplete = [], reader.places, 0
    for way, (nodes, tags) in reader.ways.items():
        route = [places[node] for node in nodes if node in places]
        incomplete += len(route) < len(nodes)
        if len(route) > 1:
            ways.append(feature_of({"type": "LineString", "coordinates": route}, tags, f"way/{way}"))
    if incomplete and not ways:
        raise LoadError("The file lacks the nodes of its ways. In Overpass, end the query with `out geom;`.")
    if incomplete:
        draft.notes.append(f"The file lacks nodes of {counted(incomplete, 'way')}, which were drawn without them.")
    used = {node for nodes, tags in reader.ways.values() if _kinds(tags) for node in nodes if node in places}
    if len({tuple(places[node]) for node in used}) < len(used):
        draft.assume("different nodes in the very same place are joined")
    if reader.deleted:
        draft.notes.append(f"Left out {counted(reader.deleted, 'deleted way')}.")
    points = [
        feature_of({"type": "Point", "coordinates": places[node]}, tags, f"node/{node}")
        for node, tags in reader.tagged.items()
        if node in places
    ]
    _read(ways, points, draft)


def read_pbf(source: Source, draft: Draft) -> None:
    if not _is_pbf(source):
        raise LoadError("This is not an OpenStreetMap PBF file.")
    draft.assume("different nodes in the very same place are joined")  # GDAL does not tell a way's nodes.
    points, ways = (layer.features for layer in gdal_layers("OSM", {"map.osm.pbf": source.data}, source.limits))
    for kind, features in (("node", points), ("way", ways)):
        for feature in features:
            fields = feature["properties"]
            tags: Any = fields.get("all_tags", {})
            feature["id"] = f"{kind}/{fields['osm_id']}"
            feature["properties"] = json.loads(tags, strict=False) if isinstance(tags, str) else tags
    _read(ways, points, draft)


def _read(ways: list[Feature], points: list[Feature], draft: Draft) -> None:
    by_kind, others = dict[str, list[Feature]](), list[Feature]()
    for way in ways:
        for kind in (kinds := _kinds(way["properties"])):
            by_kind.setdefault(kind, []).append(way)
        if not kinds:
            others.append(way)
    if not by_kind:  # Someone has drawn a network of their own.
        by_kind["ways"] = others
    elif others:
        draft.notes.append(
            f"Left out {counted(len(others), 'way')}. Only roads, railways, waterways, aerialways, ferries, pipelines, "
            "power lines and communication lines are read."
        )
    chosen = choose_layers([Layer(kind, features) for kind, features in sorted(by_kind.items())], draft)
    lines = [way for layer in chosen for way in layer.features]
    _note_paths(lines, draft)
    # Every crossing, tower and signal has tags, and would cut its way in two. Stations and the like have a name.
    passed = {_place(position) for way in lines for position in way["geometry"]["coordinates"]}
    on_lines = [point for point in points if _place(point["geometry"]["coordinates"]) in passed]
    _note_obstacles(on_lines, draft)
    named = [point for point in on_lines if "name" in point["properties"]]
    # Ways that share a node meet there. A bridge has no node in common with what it crosses.
    read_features([*chosen, Layer("nodes", named)], draft, across_layers=True)


def _place(position: list[float]) -> tuple[float, ...]:
    """GDAL gives a node, and the same node within a way, with different rounding errors."""
    return tuple(round(value, _DECIMALS) for value in position)


def _kinds(tags: Tags) -> set[str]:
    """A road or railway that is no longer or not yet there counts, and is then read as off."""
    if tags.get("area") == "yes":
        return set()
    kinds = {key for key, structures in _ALL_BUT.items() if key in tags and tags[key] not in structures}
    kinds |= {layer for (key, value), layer in _LAYER_OF_TAG.items() if tags.get(key) == value}
    kinds = kinds or {key for key in ("highway", "railway") for stage in _LIFECYCLES if f"{stage}:{key}" in tags}
    if len(kinds) > 1 and tags.get("railway") in (*_LIFECYCLES, "dismantled"):
        kinds.discard("railway")  # A cycleway on an old railway is there, but carries no trains.
    return kinds


def _note_paths(ways: list[Feature], draft: Draft) -> None:
    """A footpath is no spare for a road, unless the network is one for walking."""
    kinds = {way["properties"].get("highway") for way in ways} - {None}
    rules = [rule for kind in sorted(kinds & _PATHS) if (rule := f"highway={kind}") not in draft.choices.off]
    if rules and kinds - _PATHS:
        flags = " ".join(f"--off {rule}" for rule in rules)
        draft.notes.append(f"Paths for walking or cycling count like roads. To leave them out, use {flags}.")
        draft.assume("a path for walking or cycling can stand in for a road")
        draft.alternatives.append(Alternative("Leave out the paths", {"off": (*draft.choices.off, *rules)}))


def _note_obstacles(points: list[Feature], draft: Draft) -> None:
    found = sum(
        "barrier" in tags or any(tags.get(key) in values for key, values in _OBSTACLES.items())
        for tags in (point["properties"] for point in points)
    )
    if found:
        draft.notes.append(f"The ways pass {counted(found, 'node')} with a barrier, switch or valve.")
        draft.assume("no barrier, switch or valve blocks its way")


def _is_pbf(source: Source) -> bool:
    return source.data[4:15] == b"\n\tOSMHeader"


XML = Format("OpenStreetMap XML", (), lambda source: root_name(source) == "osm", read_xml)
PBF = Format("OpenStreetMap PBF", (), _is_pbf, read_pbf)
