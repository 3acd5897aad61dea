"""A network as the paths of an SVG picture."""

from typing import Any

import numpy as np

from weaklink.core.failures.model import Model
from weaklink.core.kernels.arrays import Floats, Ints, Mask

from ..basemap import basemap

_WIDTH, _MARGIN = 1000, 40
_MOST_EDGES = 30_000
_LETTER, _LINE, _MARK = 16, 28, 15  # The room for a letter of a wide font, for a line, and around a mark.
_INK, _FAINTEST = 0.15, 0.25  # Links fade once they would cover this share of the picture.
_MAP_REACH = 1.5
# Links and nodes that are lost, with sources and without.
_DARK, _GREY = (
    ("#596273", "#1c2330"),
    ("#d5dae2", "#aab3c1"),
)
_KEPT, _SHORT = ("#8bbcdb", "#0072b2"), ("#efc9a2", "#c25e00")
_THINNEST, _WIDEST = 0.5, 2.5  # As multiples of a link's usual width.
_MOST_NAMES, _MOST_MARKS = 12, 3000


def picture(
    model: Model,
    places: Floats,
    removed: Ints,
    new_links: Ints | None = None,
    guarded: Ints | None = None,
    outline: Floats | None = None,
) -> dict[str, Any]:
    network, spans = model.network, np.ptp(places, axis=0)
    scale = (_WIDTH - 2 * _MARGIN) / (max(spans[0], spans[1] / 0.85) or 1)
    height = round(spans[1] * scale) + 2 * _MARGIN

    def on_paper(given: Floats) -> Floats:
        return np.asarray((given - places.min(axis=0) - spans / 2) * [scale, -scale] + [_WIDTH / 2, height / 2])

    def traced(outlines: list[Floats]) -> str:
        return "".join(
            "M" + " ".join(map(str, on_paper(line).round().astype(int).ravel().tolist())) for line in outlines
        )

    exact, (land, borders) = on_paper(places), basemap(network, places, _MAP_REACH)
    if model.of_links:  # A link is marked at its middle.
        exact = np.concatenate([exact, exact[network.links.ends].mean(axis=1)])
    points = exact.round().astype(int)
    kept, present = model.kept(removed), model.graph.all_but(removed)
    short, full_links = model.display.strained(present)
    reduced = network.edge_count > _MOST_EDGES or network.node_count > _MOST_EDGES
    edges = model.remaining(removed).edges[: 0 if reduced else None]
    new_links = np.empty((0, 2), dtype=int) if new_links is None else new_links
    ringed = [*np.unique(new_links).tolist(), *([] if guarded is None else guarded.tolist())]
    dot = float(np.clip(160 / network.node_count**0.42, 4, 18))
    # Node size shows its worth, in a few steps.
    weights = model.measure.node_weights
    sizes = dot * ((0.6 + np.round(4 * np.sqrt(weights / weights.max())) / 2) if np.ptp(weights) else weights * 0 + 1)

    def dots(nodes: Mask) -> list[tuple[float, str]]:
        spots = points[: model.real] // 3 * 3 if reduced else points[: model.real]
        return [
            (size, "".join(f"M{x} {y}h0" for x, y in np.unique(spots[nodes & (sizes == size)], axis=0).tolist()))
            for size in np.unique(sizes[nodes]).tolist()
        ]

    def lines(pairs: Ints) -> str:
        return "".join(f"M{x} {y}L{to_x} {to_y}" for x, y, to_x, to_y in points[pairs].reshape(-1, 4).tolist())

    def strokes(pairs: Ints) -> list[tuple[float, str]]:
        widths = dot / 4 * _widths(model, pairs, present)
        return [(width, lines(pairs[widths == width])) for width in np.unique(widths).tolist()]

    lost_colours = _DARK if len(model.measure.sources) else _GREY
    drawn_length = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1).sum()
    arm, marked = 9 if len(removed) < 100 else 3, [*removed.tolist(), *ringed]
    sources = model.measure.sources[present[model.measure.sources]][:_MOST_MARKS]
    tip = 13 if len(sources) < 50 else 6
    return {
        "box": f"0 0 {_WIDTH} {height}",
        "dot": dot,
        "ring_radius": max(11, round(sizes.max() / 2) + 6),
        "land": traced(land),
        "borders": traced(borders),
        "opacity": float(np.clip(_INK * _WIDTH * height / (drawn_length * dot / 4 + 1), _FAINTEST, 1)),
        "layers": [
            (
                strokes(edges[~(kept | short)[edges].all(axis=1)]),
                dots(present[: model.real] & ~kept & ~short),
                lost_colours,
            ),
            (strokes(edges[kept[edges].any(axis=1) & (kept | short)[edges].all(axis=1)]), dots(kept), _KEPT),
            (strokes(edges[short[edges].all(axis=1)]), dots(short), _SHORT),
        ],
        "full": lines(network.links.ends[full_links]),
        "failed": lines(network.links.ends[removed[removed >= model.real][:_MOST_MARKS] - model.real]),
        "outline": "" if outline is None else f"{traced([outline])}z",
        "sources": "".join(
            f"M{x} {y - tip}l{tip} {tip}l{-tip} {tip}l{-tip} {-tip}z" for x, y in points[sources].tolist()
        ),
        "crosses": "".join(
            f"M{x - arm} {y - arm}l{2 * arm} {2 * arm}m0 {-2 * arm}l{-2 * arm} {2 * arm}"
            for x, y in points[removed[:_MOST_MARKS]].tolist()
        ),
        "arm": arm,
        "links": lines(new_links),
        "rings": points[ringed].tolist(),
        "names": _spaced_names(model, points, marked, height) if len(marked) <= _MOST_NAMES else [],
        "reduced": reduced,
    }


def _widths(model: Model, edges: Ints, present: Mask) -> Floats:
    """For these edges, by what their links can carry together, in a few steps."""
    capacities, ends = model.display.link_weights, model.network.links.ends
    if capacities is None or not np.isfinite(capacities).any():
        return np.ones(len(edges))
    most = capacities[np.isfinite(capacities)].max() or 1
    is_left = present[model.real :] if model.of_links else np.ones(len(ends), dtype=bool)
    key = np.array([model.real, 1], dtype=np.int64)
    keys, pair = np.unique(np.sort(ends, axis=1) @ key, return_inverse=True)
    together = np.bincount(pair, capacities.clip(max=most) * is_left)[np.searchsorted(keys, edges @ key)]
    return np.asarray(_THINNEST + (_WIDEST - _THINNEST) * np.round(4 * np.sqrt((together / most).clip(max=1))) / 4)


def _spaced_names(model: Model, points: Ints, items: list[int], height: int) -> list[tuple[int, int, str]]:
    """Each name goes where it covers no mark and no other name, or is left out."""
    taken, names = [(x, y, _MARK, _MARK) for x, y in points[items].tolist()], []
    for item in items:
        label = model.network.labels[item] if item < model.real else model.label(item)
        (x, y), text = points[item].tolist(), label if len(label) <= 24 else f"{label[:23]}…"
        half, rise = _LETTER * len(text) // 2, _LINE // 2
        for dx, dy in (0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1):
            at_x, at_y = min(max(x + dx * (half + _MARK), half), _WIDTH - half), y + dy * (rise + _MARK)
            is_free = all(abs(at_x - a) >= half + wide or abs(at_y - b) >= rise + tall for a, b, wide, tall in taken)
            if is_free and rise <= at_y <= height - rise:
                taken.append((at_x, at_y, half, rise))
                names.append((at_x, at_y, text))
                break
    return names
