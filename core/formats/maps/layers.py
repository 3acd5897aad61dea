"""Which layers of a map make the network. Lines of different kinds would be each other's spares, so nobody guesses."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...errors import LoadError
from ...graphs.reading import Alternative
from ...phrases import counted, listed, quoted
from ..asking import Remedy, Unclear
from ..drafting.draft import Draft
from .geojson import read_geojson

Feature = dict[str, Any]

_ALL, _JOINER = "all", "+"
_MOST_LISTED = 12  # In a message, and as buttons.


@dataclass(eq=False)
class Layer:
    """If it is `on_globe`, its positions are longitude and latitude. A feature may be in several layers."""

    name: str
    features: list[Feature]
    on_globe: bool = True

    @cached_property
    def kinds(self) -> set[str]:
        return {shape["type"] for feature in self.features for shape in _shapes(feature["geometry"])}

    @property
    def has_lines(self) -> bool:
        return "LineString" in self.kinds


def feature_of(shape: dict[str, Any] | None, properties: dict[str, Any], feature_id: str | None = None) -> Feature:
    return {"type": "Feature", "id": feature_id, "geometry": shape, "properties": properties}


def _shapes(shape: dict[str, Any] | None) -> Iterator[dict[str, Any]]:
    if shape:
        yield shape
        for part in shape.get("geometries", ()):
            yield from _shapes(part)


def read_layers(layers: list[Layer], draft: Draft) -> None:
    read_features(choose_layers(layers, draft), draft)


def choose_layers(layers: list[Layer], draft: Draft) -> list[Layer]:
    """Layers of lines, and then those of points: the chosen ones, or else all."""
    _name_apart(layers)
    lines = [layer for layer in layers if layer.has_lines]
    if not lines:
        raise LoadError("The map has no lines. A network needs a line for each link, and points or areas are none.")
    if not draft.choices.sheet and len(lines) > 1:
        raise Unclear(
            f"The map has {len(lines):,} layers of lines: {_listing(lines)}. It is not clear which make the network.",
            *(Remedy(f"it is {quoted(layer.name)}", {"sheet": layer.name}) for layer in lines[:_MOST_LISTED]),
            Remedy("they are all one network", {"sheet": _ALL}),
            flag=f"--sheet NAME{_JOINER}NAME",
        )
    wanted = _named(draft.choices.sheet, layers) if draft.choices.sheet else lines
    chosen = [layer for layer in wanted if layer.has_lines]
    if not chosen:
        raise Unclear(f"There are no lines in {_listing(wanted)}, but in {_listing(lines)}.", flag="--sheet NAME")
    if len({layer.on_globe for layer in chosen}) > 1:
        unplaced = _listing([layer for layer in chosen if not layer.on_globe])
        raise LoadError(f"The layers cannot be joined: {unplaced} has no usable coordinate system, and others have.")
    points = [layer for layer in layers if "Point" in layer.kinds and not layer.has_lines]
    points = [layer for layer in points if layer in wanted] or points
    chosen += [layer for layer in points if layer.on_globe == chosen[0].on_globe]
    _note_choice(layers, chosen, draft)
    return chosen


def _name_apart(layers: list[Layer]) -> None:
    """Give each layer a name that `--sheet` cannot take for anything else."""
    taken, uses = {_ALL}, Counter[str]()
    for layer in layers:
        name = layer.name = layer.name.replace(_JOINER, "&")
        while layer.name.casefold() in taken:
            uses[name] += 1
            layer.name = f"{name} ({uses[name] + 1})"
        taken.add(layer.name.casefold())


def _named(sheet: str, layers: list[Layer]) -> list[Layer]:
    known = {_ALL: layers} | {str(place): [layer] for place, layer in enumerate(layers, 1)}
    known |= {layer.name.casefold(): [layer] for layer in layers}
    names = [sheet.casefold()] if sheet.casefold() in known else sheet.casefold().split(_JOINER)
    if not known.keys() >= set(names):
        raise Unclear(f"There is no layer {quoted(sheet)}. The layers are {_listing(layers)}.", flag="--sheet NAME")
    return list(dict.fromkeys(layer for name in names for layer in known[name]))


def _note_choice(layers: list[Layer], chosen: list[Layer], draft: Draft) -> None:
    lines, points = ([layer for layer in chosen if layer.has_lines == has] for has in (True, False))
    if len(layers) > 1:
        also = f", and points from {_listing(points)}" if points else ""
        draft.notes.append(f"The lines are from {_listing(lines)}{also}.")
    if others := [layer for layer in layers if layer not in chosen]:
        draft.notes.append(f"Left out {counted(len(others), 'layer')}: {_listing(others)}.")
    for layer in [layer for layer in others if layer.has_lines][:_MOST_LISTED]:
        sheet = f"{draft.choices.sheet}{_JOINER}{layer.name}"
        draft.alternatives.append(Alternative(f"Add the layer {quoted(layer.name)}", {"sheet": sheet}))
    if not lines[0].on_globe:
        draft.notes.append(
            "The map has no coordinate system that fits its positions and places them on the globe. They were kept "
            "as they are, and ends must match exactly to meet."
        )


def read_features(chosen: list[Layer], draft: Draft, *, across_layers: bool = False) -> None:
    features: dict[int, Feature] = {}
    has_several = sum(layer.has_lines for layer in chosen) > 1
    for layer in chosen:
        for feature in layer.features:
            features[id(feature)] = feature
            if has_several:
                feature["properties"].setdefault("map_layer", layer.name)
    system = "CRS84" if chosen[0].on_globe else "a plane"
    draft.may_be_directed = True  # Rivers are drawn downstream.
    document = {"type": "FeatureCollection", "crs": system, "features": list(features.values())}
    read_geojson(document, draft, across_layers=across_layers)


def _listing(layers: list[Layer]) -> str:
    more = [f"{len(layers) - _MOST_LISTED:,} more"] if len(layers) > _MOST_LISTED else []
    return listed([quoted(layer.name) for layer in layers[:_MOST_LISTED]] + more)
