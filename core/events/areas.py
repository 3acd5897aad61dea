"""The worst circles of one radius, by branch and bound over where their centres lie.

Taking out more never loses less. So no circle with its centre in a box loses more than everything that any of them
reaches. Boxes are halved, the highest such bound first. A circle can be moved, without losing a node, until it has two
on its edge or is centred on one. So a box that few nodes' own circles cross is settled by trying where those cross.
"""

import hashlib
import heapq
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Floats, Ints
from .ground import EDGE, Ground
from .outage import Judge, Outage

_APART = 2 + 1e-6  # Radii between two centres, so that no node is on both edges.
_FEW = 5  # Circles through a box. Their crossings are then quicker to try than four smaller boxes.
_SMALLEST_BOX = 1e-4  # Of the radius. In a lattice, many circles cross in one point. For links, the search ends here.
_LARGEST_TRIED = 1.5  # Radii. The middle of a larger box says little about it.
_SEEDS = 40  # The worst single failures, at which the first circles are tried.
_TURNS_A_DIVE = 20  # A dive takes about five turns' work, so the bound keeps most of the time.
_MOST_REMEMBERED = 200_000


class Found(NamedTuple):
    loss: int
    point: Floats
    items: Ints


class _Box(NamedTuple):
    low: Floats
    high: Floats
    point: Floats
    reach: float  # From its middle to its farthest corner.
    items: Ints  # That some circle with its centre here takes out.


class _Entry(NamedTuple):
    """Negated, so that the heap gives the highest bound first, and of equals the newest."""

    minus_bound: int
    minus_serial: int
    box: _Box

    @property
    def bound(self) -> int:
        return -self.minus_bound


class Areas:
    """`best` is the worst circle found that overlaps none of `taken`, and no such circle loses more than `at_most`."""

    def __init__(self, judge: Judge, radius: float, gone: Ints, notes: list[str]) -> None:
        """Losses are those beyond what is `gone` already."""
        ground = self.ground = Ground(judge, radius)
        notes += ground.notes
        self._judge, self._gone, self._items = judge, gone, np.setdiff1d(ground.items, gone)
        self._radius, self._limit = ground.radius, ground.limit
        self._surface, self._points, self._distances = ground.surface, ground.points, ground.distances
        self._lost_already, self._losses = judge.loss(gone), dict[bytes, int]()
        self._serial, self._settled = itertools.count(), list[_Entry]()
        self._tried: list[Found] = []
        self.taken: list[Found] = []
        self.best: Found | None = None
        self._unsettled = 0  # The bound in boxes that were given up.
        self._open = self._entries(
            [self._box(low, high, self._items) for low, high in self._whole(ground.known_positions)]
        )

    @property
    def at_most(self) -> int:
        return max(self._record, self._unsettled, self._open[0].bound if self._open else 0)

    @property
    def _record(self) -> int:
        return self.best.loss if self.best else 0

    def outage(self, found: Found) -> Outage:
        return self.ground.outage(found.point, found.items)

    def search(self) -> Iterator[None]:
        """Ends when `best` is proven, or for links when the boxes are too small to go on."""
        if not self._tried:
            yield from self._seed()
        for turn in itertools.count():
            if not self._open or self._open[0].bound <= self._record:
                return
            self._divide(heapq.heappop(self._open), dive=turn % _TURNS_A_DIVE == 0)
            yield None

    def take(self) -> None:
        """Keep the best, and turn to the circles that do not overlap it."""
        assert self.best
        self.taken.append(self.best)
        self._open, self._settled, self._unsettled = [*self._open, *self._settled], [], 0
        heapq.heapify(self._open)
        self._tried = [found for found in self._tried if self._is_allowed(found.point)]
        self.best = max(self._tried, key=lambda found: found.loss, default=None)

    def _whole(self, positions: Floats) -> list[tuple[Floats, Floats]]:
        if self._surface.is_sphere:
            corners = (np.array(corner, float) for corner in itertools.product((-180, -90, 0, 90), (-90, 0)))
            return [(corner, corner + 90) for corner in corners]
        low = positions.min(axis=0) - self._limit
        return [(low, low + np.ptp(positions, axis=0).max() + 2 * self._limit)]

    def _box(self, low: Floats, high: Floats, among: Ints) -> _Box:
        points = self._surface.points(np.array([(low + high) / 2, low, high, [low[0], high[1]], [high[0], low[1]]]))
        reach = float(self._surface.distances(points[1:], points[0]).max()) * (1 + EDGE)
        return _Box(low, high, points[0], reach, among[self._distances(among, points[0]) <= self._limit + reach])

    def _quarters(self, box: _Box) -> list[_Box]:
        half = (box.high - box.low) / 2
        lows = (box.low + half * shift for shift in itertools.product((0, 1), repeat=2))
        return [self._box(low, low + half, box.items) for low in lows]

    def _entries(self, boxes: list[_Box]) -> list[_Entry]:
        """For those that can lose anything, the highest bound first."""
        bounds = self._measured([box.items for box in boxes])
        return sorted(
            _Entry(-bound, -next(self._serial), box) for box, bound in zip(boxes, bounds, strict=True) if bound
        )

    def _divide(self, entry: _Entry, *, dive: bool) -> None:
        """A dive follows the worst quarter down, so that a search which is cut short has tried the best centres."""
        while not self._settle(entry.box, entry.bound):
            quarters = self._entries(self._quarters(entry.box))
            goes_on = dive and bool(quarters) and quarters[0].bound > self._record
            for quarter in quarters[1:] if goes_on else quarters:
                heapq.heappush(self._open, quarter)
            if not goes_on:
                return
            entry = quarters[0]
        self._settled.append(entry)

    def _measured(self, sets: list[Ints]) -> list[int]:
        if len(self._losses) > _MOST_REMEMBERED:
            self._losses.clear()
        keys = [_digest(items) for items in sets]
        new = {key: items for key, items in zip(keys, sets, strict=True) if key not in self._losses}
        losses = self._judge.losses([np.concatenate([self._gone, items]) for items in new.values()])
        self._losses |= {key: loss - self._lost_already for key, loss in zip(new, losses, strict=True)}
        return [self._losses[key] for key in keys]

    def _is_allowed(self, point: Floats, slack: float = 0) -> bool:
        least = _APART * self._radius * (1 - EDGE) - slack
        return all(self._surface.distances(found.point, point) >= least for found in self.taken)

    def _try(self, points: Floats, among: Ints) -> None:
        allowed = [point for point in points if self._is_allowed(point)]
        sets = [self.ground.within(point, among) for point in allowed]
        for found in map(Found, self._measured(sets), allowed, sets):
            if found.loss > self._record:
                self.best = found
            if found.loss and (self.best is found or len(self._tried) < _MOST_REMEMBERED):
                self._tried.append(found)

    def _seed(self) -> Iterator[None]:
        """So that a search which is cut short has seen the likely places."""
        judge = self._judge
        for item in judge.drawn.impact.suspects(self._items, _SEEDS).tolist():
            node = judge.network.links.ends[item - judge.real, 0] if item >= judge.real else item
            self._try(self._points[[node]], self._items)
            yield None

    def _settle(self, box: _Box, bound: int) -> bool:
        """Try its middle, or all that matters in it. Returns whether nothing more is to be found there."""
        if not self._is_allowed(box.point, box.reach):
            return True
        if box.reach > _LARGEST_TRIED * self._radius:
            return False
        self._try(box.point[None], box.items)
        is_smallest = box.reach < max(_SMALLEST_BOX * self._radius, 4 * (self._limit - self._radius))
        if self._judge.model.of_links:
            if is_smallest:
                self._unsettled = max(self._unsettled, bound)
            return is_smallest
        if not is_smallest and box.reach > self._radius / 2:
            return False
        crossing = box.items[self._distances(box.items, box.point) >= self._radius - box.reach]
        places = set()
        for item in crossing.tolist():
            places.add(tuple(self._points[item].tolist()))
            if not is_smallest and len(places) > _FEW:
                return False
        centres = np.reshape(sorted(places), (-1, 3))
        near = [
            found.point
            for found in self.taken
            if self._surface.distances(found.point, box.point) < _APART * self._radius + box.reach
        ]
        radii = self._radius * np.repeat([1, _APART], [len(centres), len(near)])
        points = self._surface.crossings(np.concatenate([centres, np.reshape(near, (-1, 3))]), radii)
        self._try(points[self._surface.distances(points, box.point) <= box.reach], box.items)
        return True


def _digest(items: Ints) -> bytes:
    return hashlib.blake2b(items.tobytes(), digest_size=16).digest()
