"""The table of single failures, a screenful at a time."""

from typing import Any

from weaklink.core import SinglePoints

from ..exports.singles import who

_MOST_ROWS, _MOST_NAMED = 100, 3


def singles_payload(points: SinglePoints, text: str) -> dict[str, Any]:
    places = points.matching(text)
    rows = [
        {
            "rank": point.rank,
            "item": point.item,
            "lost": point.lost,
            "count": point.cut_off_count,
            "who": who(points, point.item, _MOST_NAMED),
        }
        for point in map(points.__getitem__, places[:_MOST_ROWS].tolist())
    ]
    sentence = f"{points.sentence} {points.assumptions}".strip()
    return {"sentence": sentence, "total": len(points), "matching": len(places), "rows": rows}
