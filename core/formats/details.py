"""What a file says of its nodes beyond their ids: labels, places and columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..kernels.arrays import Floats

Point = tuple[float, float]


def on_globe(point: Point) -> bool:
    return abs(point[0]) <= 360 and abs(point[1]) <= 90


@dataclass
class Details:
    labels: dict[int, str] = field(default_factory=dict)
    plane: dict[int, Point] = field(default_factory=dict)
    globe: dict[int, Point] = field(default_factory=dict)
    columns: dict[str, dict[int, str]] = field(default_factory=dict)
    settled: set[str] = field(default_factory=set)  # The columns of states that have been read as such.

    def extend(self, other: "Details", nodes: Sequence[int]) -> None:
        """`nodes` has the number here of each node of `other`. What is known already stays."""
        self.labels = {nodes[node]: label for node, label in other.labels.items()} | self.labels
        self.plane = {nodes[node]: point for node, point in other.plane.items()} | self.plane
        self.globe = {nodes[node]: point for node, point in other.globe.items()} | self.globe
        ours = set(self.columns)
        for name, cells in other.columns.items():
            self.columns[name] = {nodes[node]: cell for node, cell in cells.items()} | self.columns.get(name, {})
        self.settled |= other.settled - (ours - self.settled)

    def positions(self, count: int, plane_is_geographic: bool) -> tuple[Floats | None, int, bool]:
        """The nodes' positions, how many have one, and whether they are longitude and latitude."""
        is_globe = len(self.globe) >= max(min(len(self.plane), count / 2), 1)
        points = self.globe if is_globe else self.plane
        if not points:
            return None, 0, False
        positions = np.full((count, 2), np.nan)
        positions[list(points)] = list(points.values())
        return positions, len(points), is_globe or (plane_is_geographic and all(map(on_globe, points.values())))
