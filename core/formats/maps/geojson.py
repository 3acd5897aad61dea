"""GeoJSON (RFC 7946). Lines are joined where they share a vertex, and each piece is an edge. Points name the nodes."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...errors import LoadError
from ...graphs.reading import Alternative
from ...phrases import counted
from ..drafting.columns.tags import with_nested_tags
from ..drafting.details import LABEL_NAMES
from ..drafting.draft import Draft, lowered, number
from .geojson_joints import Joints, Line, Point, find_joints, level_of

TYPES = ("FeatureCollection", "Feature", "GeometryCollection", "LineString", "MultiLineString")
_SAME_DECIMALS = 7  # A centimetre, in degrees. Exports differ in the digits after that.
_NEAR_DECIMALS = 5  # A metre.
_NAMES = ("name", "label", "id", "@id")


class _Feature(NamedTuple):
    place: int
    id: Any
    properties: dict[str, Any]

    @property
    def names(self) -> list[str]:
        """What it could be called, the best first."""
        values = (*map(self.properties.get, _NAMES), self.id)
        texts = (" ".join(str(value).split()) for value in values if isinstance(value, str | int))
        return list(dict.fromkeys(filter(None, texts)))


class _Piece(NamedTuple):
    """A line from one node to the next. A node is a point, and a number that tells apart the levels there."""

    feature: _Feature
    first: tuple[Point, int]
    last: tuple[Point, int]
    route: tuple[Point, ...]
    is_whole_line: bool


def read_geojson(document: dict[str, Any], draft: Draft, *, across_layers: bool = False) -> None:
    """`across_layers` joins a bridge or tunnel to any line of its kind that it shares a vertex with."""
    shapes, points, others = [], [], 0
    for kind, coordinates, feature in _geometries(document, _Feature(0, None, {}), itertools.count(1)):
        if kind == "Point":
            points.append((_point(coordinates), feature))
        elif kind in ("LineString", "MultiLineString") and isinstance(coordinates, list):
            shapes += [
                (part, feature) for part in ([coordinates] if kind == "LineString" else coordinates) if part != []
            ]
        else:
            others += 1
    if not shapes:
        raise LoadError("The GeoJSON has no lines. A network needs a LineString for each link.")
    system = str(document.get("crs") or "CRS84")
    draft.plane_is_geographic = any(code in system for code in ("CRS84", "4326", "4269", "4258"))
    drawn = [_points(part) for part, _ in shapes]
    same = _across_the_antimeridian(drawn) if draft.plane_is_geographic else {}
    lines = [_line(own, part, feature, same) for own, (part, feature) in zip(drawn, shapes, strict=True)]
    if across_layers:
        lines = [line._replace(level=line.level.on_the_ground) for line in lines]
    points = [(same.get(point, point), feature) for point, feature in points]
    joints = find_joints(lines, {point for point, _ in points})
    cuts = {} if draft.choices.join == "ends" else joints.cuts
    pieces = [
        piece
        for index, (line, (_, feature)) in enumerate(zip(lines, shapes, strict=True))
        for piece in _pieces(line, feature, cuts.get(index, {}))
    ]
    _note_joints(joints, draft)
    nodes = _add_pieces(pieces, draft)
    for point, feature in points:
        if (node := nodes.get((point, 0))) is not None:
            draft.label(node, next(iter(feature.names), None))
            draft.describe(node, {name: feature.properties.get(name) for name in LABEL_NAMES})
            draft.note_cells(node, feature.properties)
        else:
            others += 1
    if others:
        draft.notes.append(f"Left out {counted(others, 'feature')} that is neither a line nor a node of one.")
    cells = Counter((round(x, _NEAR_DECIMALS), round(y, _NEAR_DECIMALS)) for (x, y), level in nodes if not level)
    if near := sum(count > 1 for count in cells.values()):
        draft.notes.append(
            f"In {counted(near, 'place')} ends almost meet, and were kept apart. Snap them to join them."
        )


def _pieces(line: Line, feature: _Feature, cuts: dict[int, int]) -> Iterator[_Piece]:
    points = line.points
    for start, end in itertools.pairwise([0, *sorted(cuts), len(points) - 1]):
        first, last = (points[start], cuts.get(start, 0)), (points[end], cuts.get(end, 0))
        yield _Piece(feature, first, last, tuple(points[start : end + 1]), not cuts)


def _add_pieces(pieces: list[_Piece], draft: Draft) -> dict[tuple[Point, int], int]:
    nodes: dict[tuple[Point, int], int] = {}
    pieces, two_way = _without_return_rows(pieces, draft)
    for piece, (name, kind) in _without_overlaps(list(zip(pieces, _names(pieces), strict=True)), draft):
        for point, level in (piece.first, piece.last):
            if (point, level) not in nodes:
                place = ",".join(repr(value).removesuffix(".0") for value in point)
                nodes[point, level] = draft.node(f"{place} ({level + 1})" if level else place)
                draft.place(nodes[point, level], *point)
        draft.join(nodes[piece.first], nodes[piece.last])
        draft.describe_link(piece.feature.properties)
        draft.name_link(name, kind)
        if piece.feature.place in two_way:
            draft.run_both_ways()
    return nodes


def _without_return_rows(pieces: list[_Piece], draft: Draft) -> tuple[list[_Piece], set[int]]:
    """OSMnx has a line for each direction of a street. Also returns the places of the features that stand for two."""
    if draft.choices.repeats == "parallel":
        return pieces, set()
    waiting: dict[tuple[str, tuple[Point, ...]], _Piece] = {}
    kept, two_way = list[_Piece](), set[int]()
    for piece in pieces:
        way = piece.feature.properties.get("osmid")
        street = " ".join(sorted(re.findall(r"\d+", str(way))))  # A list of merged ways comes in any order.
        if street and (first := waiting.pop((street, piece.route[::-1]), None)):
            two_way.add(first.feature.place)
            continue
        waiting[street, piece.route] = piece
        kept.append(piece)
    if two_way:
        draft.notes.append(f"Merged the two directions of {counted(len(pieces) - len(kept), 'street')}.")
    return kept, two_way


def _names(pieces: list[_Piece]) -> Iterator[tuple[str, str]]:
    """A name that no other feature has, with :1, :2 and so on for several pieces, and the shared name if any."""
    names = {piece.feature.place: piece.feature.names for piece in pieces}
    uses = Counter(name for own in names.values() for name in own[:1])
    later_uses = Counter(name for own in names.values() for name in own[1:] if uses[own[0]] > 1)
    totals, so_far = Counter(piece.feature.place for piece in pieces), Counter[int]()
    for piece in pieces:
        place = piece.feature.place
        so_far[place] += 1
        usual = next(iter(names[place]), "")
        own = next((name for name in names[place] if uses[name] + later_uses[name] == 1), None)
        if uses[usual] == 1:
            own = usual
        if not own:
            yield usual, ""
        else:
            yield f"{own}:{so_far[place]}" if totals[place] > 1 else own, "" if own == usual else usual


def _without_overlaps(
    named: list[tuple[_Piece, tuple[str, str]]], draft: Draft
) -> list[tuple[_Piece, tuple[str, str]]]:
    """Where lines share a stretch, cutting them there must not make each the other's spare."""

    def stretch(piece: _Piece) -> object:
        return min((piece.first, piece.route, piece.last), (piece.last, piece.route[::-1], piece.first))

    cut = {stretch(piece) for piece, _ in named if not piece.is_whole_line}
    kept, rows = list[tuple[_Piece, tuple[str, str]]](), dict[object, int]()
    for piece, name in named:
        if cut and (own := stretch(piece)) in cut:
            if own in rows:
                draft.values.put_beside(range(rows[own], rows[own] + 1), piece.feature.properties)
                continue
            rows[own] = len(kept)
        kept.append((piece, name))
    if merged := len(named) - len(kept):
        draft.notes.append(
            f"Merged {counted(merged, 'piece')} of line into an earlier one on the very same route, "
            "whose name and state count."
        )
    routes = [min(piece.route, piece.route[::-1]) for piece, _ in kept if piece.is_whole_line]
    if (copies := len(routes) - len(set(routes))) and draft.choices.repeats != "merged":
        draft.notes.append(f"Found {counted(copies, 'line')} drawn exactly on another. Delete any that is only a copy.")
        draft.assume("lines drawn exactly on each other are separate links")
    return kept


def _note_joints(joints: Joints, draft: Draft) -> None:
    places = counted(joints.joined, "place")
    if draft.choices.join == "ends" or not joints.joined:
        draft.notes.append("Lines were joined where their ends meet, and not where they cross.")
    if draft.choices.join == "ends":
        if joints.joined:
            draft.notes.append(
                f"In {places} lines share an inner vertex, and were not joined. To join them, use --join vertices."
            )
            draft.assume("lines are joined only at their ends")
        if joints.cuts:
            draft.alternatives.append(Alternative("Join lines at shared vertices", {"join": "vertices"}))
        return
    if joints.joined:
        draft.notes.append(
            f"Lines were joined at their ends, and split and joined in {places} where they share an inner vertex. "
            "To join only their ends, use --join ends."
        )
        draft.assume("lines that share a vertex are joined there")
    if joints.cuts:
        draft.alternatives.append(Alternative("Join lines only at their ends", {"join": "ends"}))
    if joints.kept_apart:
        draft.notes.append(
            f"In {counted(joints.kept_apart, 'place')} lines share a vertex and were kept apart: they differ in layer, "
            "height, kind or voltage, or are power lines on one tower. If they should meet, end them there."
        )


def _geometries(item: Any, feature: _Feature, places: Iterator[int]) -> Iterator[tuple[Any, Any, _Feature]]:
    if not isinstance(item, dict):
        yield None, None, feature
    elif item.get("type") == "Feature":
        own = item.get("properties")
        properties = dict(with_nested_tags(lowered(own.items()))) if isinstance(own, dict) else {}
        feature = _Feature(next(places), item.get("id"), properties)
        yield from _geometries(item.get("geometry"), feature, places)
    elif isinstance(parts := item.get("features", item.get("geometries")), list):
        for part in parts:
            yield from _geometries(part, feature, places)
    else:
        yield item.get("type"), item.get("coordinates"), feature


def _across_the_antimeridian(lines: list[list[Point]]) -> dict[Point, Point]:
    """Longitudes 180 and −180 are one place, which keeps the spelling that comes first."""
    same: dict[Point, Point] = {}
    for x, y in itertools.chain.from_iterable(lines):
        if abs(x) > 180 or abs(y) > 90:  # These are no degrees.
            return {}
        if abs(x) == 180 and (x, y) not in same:
            same[x, y] = same[-x, y] = x, y
    return same


def _line(points: list[Point], positions: list[Any], feature: _Feature, same: dict[Point, Point]) -> Line:
    line = Line([], [], level_of(feature.properties))
    for point, position in zip(points, positions, strict=True):
        point = same.get(point, point)
        if not line.points or point != line.points[-1]:
            height = number(position[2]) if len(position) > 2 else 0
            line.points.append(point)
            line.heights.append(0 if math.isnan(height) else round(height))
    return line


def _points(positions: Any) -> list[Point]:
    if not isinstance(positions, list) or len(positions) < 2:
        raise LoadError("A line in the GeoJSON has fewer than two positions.")
    return [_point(position) for position in positions]


def _point(position: Any) -> Point:
    x, y = map(number, position[:2]) if isinstance(position, list) and len(position) > 1 else (math.nan, math.nan)
    if math.isnan(x + y):
        raise LoadError("A position in the GeoJSON is not a pair of numbers.")
    return round(x, _SAME_DECIMALS) + 0.0, round(y, _SAME_DECIMALS) + 0.0  # Adding 0 turns −0 into 0.
