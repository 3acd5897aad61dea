"""A network's coordinates as points in space, where straight distances are in the order of real ones.

A map lies on a sphere, in kilometres. Other coordinates lie in the plane z = 0, in their own unit.
"""

from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Floats

EARTH_RADIUS_KM = 6371.0
_UP = np.array([0.0, 0.0, 1.0])


class Surface(NamedTuple):
    is_sphere: bool

    def points(self, positions: Floats) -> Floats:
        """From rows of x and y, or of longitude and latitude."""
        if not self.is_sphere:
            return np.column_stack([positions, np.zeros(len(positions))])
        longitude, latitude = np.radians(positions).T
        unit = [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
        return np.asarray(EARTH_RADIUS_KM * np.column_stack(unit))

    def position(self, point: Floats) -> tuple[float, float]:
        x, y, z = point.tolist()
        if not self.is_sphere:
            return x, y
        return float(np.degrees(np.arctan2(y, x))), float(np.degrees(np.arctan2(z, np.hypot(x, y))))

    def chord(self, length: float) -> float:
        """The straight distance between two points that are this far apart."""
        if not self.is_sphere:
            return length
        return float(2 * EARTH_RADIUS_KM * np.sin(min(length / EARTH_RADIUS_KM, np.pi) / 2))

    def distances(self, points: Floats, others: Floats) -> Floats:
        spans = points - others
        straight = np.sqrt(np.einsum("...i,...i", spans, spans))
        if not self.is_sphere:
            return np.asarray(straight)
        return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin((straight / (2 * EARTH_RADIUS_KM)).clip(max=1)))

    def distances_to_lines(self, firsts: Floats, seconds: Floats, point: Floats) -> Floats:
        """A line is the shortest way between its ends."""
        middles, spans = (firsts + seconds) / 2, seconds - firsts
        along = ((point - middles) * spans).sum(axis=1) / (spans**2).sum(axis=1).clip(1e-300)
        if self.is_sphere:  # Seen from the centre of the earth.
            along = along * (middles**2).sum(axis=1) / (middles @ point).clip(1e-30)
        nearest = middles + along.clip(-0.5, 0.5)[:, None] * spans
        if self.is_sphere:
            nearest *= EARTH_RADIUS_KM / np.linalg.norm(nearest, axis=1, keepdims=True).clip(1e-300)
        return self.distances(nearest, point)

    def crossings(self, centres: Floats, radii: Floats) -> Floats:
        """The points at which any two of these circles cross. Two that miss each other give their nearest approach."""
        first, second = np.triu_indices(len(centres), 1)
        spans, chords = centres[second] - centres[first], np.array(list(map(self.chord, radii.tolist())))
        squared = (spans**2).sum(axis=1)
        first, second, spans, squared = (each[squared > 0] for each in (first, second, spans, squared))
        share = (squared + chords[first] ** 2 - chords[second] ** 2) / (2 * squared)
        feet = centres[first] + share[:, None] * spans
        across, up, lift = chords[first] ** 2 - share**2 * squared, _UP, np.zeros(len(feet))
        if self.is_sphere:
            sums = centres[first] + centres[second]
            height = np.linalg.norm(sums, axis=1).clip(1e-300)
            up, lift = sums / height[:, None], (share * (1 - share) * squared - across) / height
        sideways = np.cross(up, spans) * np.sqrt((across - lift**2).clip(0) / squared)[:, None]
        points = np.concatenate([feet + lift[:, None] * up + sign * sideways for sign in (1, -1)])
        if self.is_sphere:
            points *= EARTH_RADIUS_KM / np.linalg.norm(points, axis=1, keepdims=True).clip(1e-300)
        return np.asarray(points)

    def outline(self, position: tuple[float, float], radius: float, corners: int) -> Floats:
        """Positions around a circle."""
        centre, turns = self.points(np.array([position]))[0], np.linspace(0, 2 * np.pi, corners, endpoint=False)
        if not self.is_sphere:
            return np.asarray(centre[:2] + radius * np.column_stack([np.cos(turns), np.sin(turns)]))
        longitude, angle = np.radians(position[0]), min(radius / EARTH_RADIUS_KM, np.pi)
        east = EARTH_RADIUS_KM * np.array([-np.sin(longitude), np.cos(longitude), 0])
        around = np.outer(np.cos(turns), east) + np.outer(np.sin(turns), np.cross(centre / EARTH_RADIUS_KM, east))
        return np.array(list(map(self.position, np.cos(angle) * centre + np.sin(angle) * around)))
