"""KML, and KMZ, which is a zip of it. Each folder is a layer. Nothing that a file links to is fetched.

GDAL's reader is not used: it drops columns whose schema is missing, such as a state, and takes faulty positions.
"""

import math
import posixpath
import re
from dataclasses import replace
from typing import Any

from ...errors import LoadError
from ...phrases import counted, listed, quoted
from ..drafting.draft import Draft, Format, number
from ..packing import is_paperwork, is_zip, map_members, member_names, open_zip, unpacking
from ..source import Source
from ..xml_events import XmlReader, root_name
from .layers import Feature, Layer, feature_of, read_layers

_CONTAINERS = ("kml", "document", "folder")
_MARKUP = re.compile(r"<(table|td|br|b|p|div|html)\b", re.I)


class _Reader(XmlReader):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.layers: list[Layer] = []
        self.links: list[str] = []
        self.formatted = 0  # Lines whose description is a piece of a web page.
        self._name = name
        self._open: list[Layer] = []
        self._placemark: Feature | None = None
        self._shapes: list[dict[str, Any]] = []
        self._track: list[list[float]] = []
        self._column = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self.path and tag != "kml":
            raise LoadError(f"This is not KML: its root is <{tag[:50]}>.")
        if tag in _CONTAINERS:
            self._open.append(Layer(self._open[-1].name if self._open else self._name, []))
            self.layers.append(self._open[-1])
        elif tag == "placemark" and self.path[-1] in _CONTAINERS:
            self._shapes = []
            shape = {"type": "GeometryCollection", "geometries": self._shapes}
            self._placemark = feature_of(shape, {}, attributes.get("id"))
            self._open[-1].features.append(self._placemark)
        elif tag in ("data", "simpledata"):
            self._column = attributes.get("name", "")
        elif tag == "track":
            self._track = []

    def end(self, tag: str, text: str) -> None:
        parent = self.path[-1] if self.path else ""
        if tag in _CONTAINERS:
            self._open.pop()
        elif tag == "name" and parent in _CONTAINERS and text:
            self._open[-1].name = " ".join(text.split())
        elif tag == "href" and "networklink" in self.path[-2:]:
            self.links.append(text)
        elif self._placemark is not None:
            self._end_in_placemark(tag, text, parent, self._placemark["properties"])

    def _end_in_placemark(self, tag: str, text: str, parent: str, properties: dict[str, Any]) -> None:
        if tag == "placemark":
            if _MARKUP.search(properties.get("description", "")):
                del properties["description"]
                self.formatted += not properties.keys() - {"name"} and self._has_line
            if not self._shapes:
                self._shapes.append({"type": "Empty"})
            self._placemark = None
        elif tag in ("name", "description") and parent == "placemark" and text:
            properties[tag] = text
        elif tag == "simpledata" or (tag == "value" and parent == "data"):
            if text:
                properties[self._column] = text
        elif parent == "extendeddata" and text:  # An element of someone's own.
            properties[tag] = text
        elif tag == "coordinates":
            self._add_shape(text, parent)
        elif tag == "coord":
            self._track.append(self._position(text.split()))
        elif tag == "track":
            self._shapes.append({"type": "LineString", "coordinates": self._track})

    @property
    def _has_line(self) -> bool:
        return any(shape["type"] == "LineString" for shape in self._shapes)

    def _add_shape(self, text: str, parent: str) -> None:
        if "polygon" in self.path or parent not in ("point", "linestring", "linearring") or not text:
            self._shapes.append({"type": "Polygon"})
            return
        tuples = ",".join(part.strip() for part in text.split(",")).split()  # People put spaces after the commas.
        positions = [self._position(each.split(",")) for each in tuples]
        if parent == "point":
            self._shapes.append({"type": "Point", "coordinates": positions[0]})
        elif len(positions) < 2:
            raise LoadError(f"Line {self.line}: This line has only one position.")
        else:
            self._shapes.append({"type": "LineString", "coordinates": positions})

    def _position(self, words: list[str]) -> list[float]:
        position = list(map(number, words))
        if len(position) not in (2, 3) or math.isnan(sum(position)):
            raise LoadError(f"Line {self.line}: {quoted(','.join(words))} is not a longitude, latitude and height.")
        return position


def read(source: Source, draft: Draft) -> None:
    members = map_members(source, ".kml")
    layers, unfollowed, formatted = list[Layer](), list[str](), 0
    for name in members or [source.name]:
        with unpacking():
            part = replace(source, data=open_zip(source).read(name)) if members else source
        reader = _Reader(posixpath.splitext(posixpath.basename(name))[0])
        reader.parse(part)
        layers += [layer for layer in reader.layers if layer.features]
        paths = {link: posixpath.normpath(posixpath.join(posixpath.dirname(name), link)) for link in reader.links}
        unfollowed += [link for link, path in paths.items() if path not in members]
        formatted += reader.formatted
    if others := [name for name in member_names(source) if name not in members and not _is_decoration(name)]:
        draft.notes.append(f"Only the KML in the zip was read, and not {listed([*map(quoted, others[:5])])}.")
    if unfollowed:
        links = f"{counted(len(unfollowed), 'network link')}, such as {quoted(unfollowed[0])}"
        if not any(layer.has_lines for layer in layers):
            raise LoadError(f"The KML has no lines of its own, and {links}. None is followed: open what it names.")
        draft.notes.append(f"Did not follow {links}.")
        draft.assume("what the KML only links to is no part of the network")
    if formatted:
        draft.notes.append(
            f"The formatted description of {counted(formatted, 'line')} was not read. "
            "If it holds columns, export the layer as a GeoPackage or shapefile."
        )
        draft.assume("no description says that its line is off or runs one way")
    read_layers(layers, draft)


def _is_decoration(name: str) -> bool:
    return is_paperwork(name) or name.lower().endswith((".gif", ".jpeg", ".bmp", ".svg", ".dae", ".xsl"))


def _recognises(source: Source) -> bool:
    return bool(map_members(source, ".kml")) if is_zip(source) else root_name(source) == "kml"


FORMAT = Format("KML", (), _recognises, read)
