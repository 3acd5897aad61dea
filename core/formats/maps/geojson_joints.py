"""Where the lines of a map are joined. Sharing a vertex is not enough for a bridge, or for circuits on one tower."""

from collections import Counter
from collections.abc import Container
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..drafting.draft import number

Point = tuple[float, float]
_KINDS = ("highway", "railway", "waterway", "power", "pipeline", "aerialway", "barrier")  # OpenStreetMap's keys.
_NO = ("", "no", "false", "f", "n", "0", "0.0", "none", "nan")


class LineLevel(NamedTuple):
    """Lines are joined in the middle only if these agree."""

    kind: str
    voltage: str
    layer: float
    height: float = 0

    @property
    def on_the_ground(self) -> "LineLevel":
        return self._replace(layer=0)


class Line(NamedTuple):
    """No point repeats the one before it. `heights` are in whole units, and 0 where there are none."""

    points: list[Point]
    heights: list[float]
    level: LineLevel


class _Visit(NamedTuple):
    line: int
    place: int
    level: LineLevel
    neighbours: frozenset[Point]


@dataclass
class Joints:
    """`cuts` has, by line and inner place, a number for the node there. 0 is the node where lines end, if any do."""

    cuts: dict[int, dict[int, int]] = field(default_factory=dict)
    joined: int = 0
    kept_apart: int = 0


def level_of(properties: dict[str, Any]) -> LineLevel:
    def text(key: str) -> str:
        value = "" if properties.get(key) is None else str(properties[key]).strip().lower()
        return "" if value in _NO else value

    kind = next((key for key in _KINDS if text(key)), "power" if text("voltage") else "")
    layer = number(text("layer"))
    if not abs(layer) > 0:  # Drawing programs use "layer" for a name.
        layer = 0
        if text("bridge"):
            layer = 1
        elif text("tunnel"):
            layer = -1
    return LineLevel(kind, text("voltage") if kind == "power" else "", layer)


def find_joints(lines: list[Line], marked: Container[Point]) -> Joints:
    """A `marked` point makes a node on a line that passes it, unless it could belong to several."""
    uses = Counter(point for line in lines for point in line.points)
    visits: dict[Point, list[_Visit]] = {}
    for index, line in enumerate(lines):
        for place, point in enumerate(line.points):
            if uses[point] > 1 or point in marked:
                neighbours = frozenset(line.points[max(place - 1, 0) : place] + line.points[place + 1 : place + 2])
                level = line.level._replace(height=line.heights[place])
                visits.setdefault(point, []).append(_Visit(index, place, level, neighbours))
    joints = Joints()
    for point, here in visits.items():
        ends, passing = [], dict[LineLevel, list[_Visit]]()
        for visit in here:
            if visit.place in (0, len(lines[visit.line].points) - 1):
                ends.append(visit)
            else:
                passing.setdefault(visit.level, []).append(visit)
        if passing:
            _join(ends, passing, point in marked, joints)
    return joints


def _join(ends: list[_Visit], passing: dict[LineLevel, list[_Visit]], is_marked: bool, joints: Joints) -> None:
    """Decide for the lines that pass one point."""
    end_levels = {end.level for end in ends}
    if len(ends) == 1 and ends[0].level not in passing:  # A bridge or tunnel that comes down to a road.
        end_levels.add(ends[0].level.on_the_ground)
    next_node = 1 if ends else 0
    is_joined, is_apart = False, not ends and len(passing) > 1
    for level, group in passing.items():
        if level.kind == "power":  # Only a tap: one line that ends on one other, and does not run along it.
            is_tap = len(ends) == len(group) == 1 and ends[0].neighbours.isdisjoint(group[0].neighbours)
            meets_ends = is_tap and level in end_levels
            forks, is_one_line = False, len(group) == 1
        else:
            meets_ends = level in end_levels
            forks = len({visit.neighbours for visit in group}) > 1  # Otherwise they only run together.
            is_one_line = True
        is_joined = is_joined or meets_ends or forks
        is_apart = is_apart or not is_one_line or (bool(ends) and not meets_ends)
        if meets_ends:
            node = 0
        elif forks or (is_marked and is_one_line and not ends and len(passing) == 1):
            node, next_node = next_node, next_node + 1
        else:
            continue
        for visit in group:
            joints.cuts.setdefault(visit.line, {})[visit.place] = node
    joints.joined += is_joined
    joints.kept_apart += is_apart
