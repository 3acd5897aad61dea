"""Single points of failure as a text table, CSV and JSON."""

from weaklink.core.events.singles import MOST_NAMED, SinglePoints
from weaklink.core.kernels.arrays import Ints
from weaklink.core.phrases import amount, share

from .tables import as_csv, as_json, as_table, printable

_NAMED_ON_SCREEN = 4


def singles_csv(points: SinglePoints, places: Ints | None = None, most_named: int = MOST_NAMED) -> str:
    def listed(names: list[str], count: int) -> str:
        return "; ".join(names) + "; …" * (count > len(names) > 0)

    return as_csv(points.columns, ([*row[:-1], listed(row[-1], row[-2])] for row in points.rows(places, most_named)))


def singles_json(points: SinglePoints, places: Ints, most_named: int) -> str:
    model, columns = points.model, points.columns
    return as_json(
        {
            "network": points.network.name,
            **model.scenario.choices,
            "unit": model.measure.unit if model.display.loss_column else None,
            "count": len(points),
            "sentence": points.sentence,
            "assumptions": points.assumptions,
            "notes": model.notes,
            "points": [dict(zip(columns, row, strict=True)) for row in points.rows(places, most_named)],
        }
    )


def singles_table(points: SinglePoints, places: Ints, most_named: int) -> str:
    model, loss_heading = points.model, points.model.words.loss_heading
    rows = [
        [
            point.rank,
            point.label,
            *([amount(point.lost, model.measure.unit)] if loss_heading else []),
            share(point.share, 1),
            point.cut_off_count,
            who(points, point.item, min(most_named, _NAMED_ON_SCREEN) if most_named == MOST_NAMED else most_named),
        ]
        for point in map(points.__getitem__, places.tolist())
    ]
    columns = [
        "Rank",
        model.noun.title(),
        *filter(None, [loss_heading]),
        "Share",
        model.words.others_heading,
        "Who",
    ]
    rest = f" The table shows {len(rows):,}." * (len(rows) < len(points))
    claim = "".join(f"{printable(line)}\n" for line in (points.sentence + rest, points.assumptions) if line)
    return f"{as_table(columns, rows)}\n{claim}" if rows else claim


def who(points: SinglePoints, item: int, most: int) -> str:
    """The names of the largest customers that it cuts off."""
    nodes = points.customers(item, most + 1).tolist()
    return ", ".join([*(points.network.labels[node] for node in nodes[:most]), *"…" * (len(nodes) > most)])
