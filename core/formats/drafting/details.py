"""What a file says of its nodes beyond their ids: labels, places and columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...kernels.arrays import Floats
from .link_cells import as_cell, shortened
from .unkept import GEOMETRY, NESTED, SHAPES, why_unkept

Point = tuple[float, float]
LABEL_NAMES = ("label", "name", "display_name", "shared_name", "title")  # The first is preferred.


def on_globe(point: Point) -> bool:
    return abs(point[0]) <= 360 and abs(point[1]) <= 90


@dataclass
class Details:
    labels: dict[int, str] = field(default_factory=dict)
    plane: dict[int, Point] = field(default_factory=dict)
    globe: dict[int, Point] = field(default_factory=dict)
    columns: dict[str, dict[int, str]] = field(default_factory=dict)
    settled: set[str] = field(default_factory=set)  # The columns of states that have been read as such.
    unkept: dict[str, str] = field(default_factory=dict)  # Why a column was left out, by its heading.
    label_columns: set[str] = field(default_factory=set)  # Those that gave some node its label.

    def keep(self, node: int, heading: str, value: Any, *, is_state: bool = False) -> None:
        """One cell. A column of states is kept however many others there are."""
        if value is None or (isinstance(value, str) and not value):
            return
        if (cell := as_cell(value)) is None:
            self.unkept[heading] = SHAPES if heading in GEOMETRY else NESTED
        elif heading not in self.columns and (reason := why_unkept(heading, 0 if is_state else len(self.columns))):
            self.unkept[heading] = reason
        else:
            self.columns.setdefault(heading, {})[node] = shortened(str(cell).strip())

    def drop_copies_of_names(self, ids: Sequence[str]) -> None:
        """A column that only repeats the nodes' labels or ids says nothing more."""
        for heading in self.columns.keys() & LABEL_NAMES:
            names = ((" ".join(cell.split()), node) for node, cell in self.columns[heading].items())
            if all(name in ("", ids[node], shortened(self.labels.get(node, ""))) for name, node in names):
                del self.columns[heading]

    def respell(self, heading: str, spellings: dict[str, str]) -> None:
        self.columns[heading] = {node: spellings.get(cell, cell) for node, cell in self.columns[heading].items()}

    def extend(self, other: "Details", nodes: Sequence[int]) -> None:
        """`nodes` has the number here of each node of `other`. What is known already stays."""
        self.labels = {nodes[node]: label for node, label in other.labels.items()} | self.labels
        self.plane = {nodes[node]: point for node, point in other.plane.items()} | self.plane
        self.globe = {nodes[node]: point for node, point in other.globe.items()} | self.globe
        ours = set(self.columns)
        for name, cells in other.columns.items():
            self.columns[name] = {nodes[node]: cell for node, cell in cells.items()} | self.columns.get(name, {})
        self.settled |= other.settled - (ours - self.settled)
        self.unkept |= other.unkept
        self.label_columns |= other.label_columns

    def positions(self, count: int, plane_is_geographic: bool) -> tuple[Floats | None, int, bool]:
        """The nodes' positions, how many have one, and whether they are longitude and latitude."""
        is_globe = len(self.globe) >= max(min(len(self.plane), count / 2), 1)
        points = self.globe if is_globe else self.plane
        if not points:
            return None, 0, False
        positions = np.full((count, 2), np.nan)
        positions[list(points)] = list(points.values())
        return positions, len(points), is_globe or (plane_is_geographic and all(map(on_globe, points.values())))
