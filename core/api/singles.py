"""The entry point for single points of failure."""

from collections.abc import Iterable
from typing import Any

from ..events.singles import SinglePoints
from ..failures.model import Model
from ..failures.scenario import Remove
from .attack import make_settings
from .load import load


def single_points(
    network: Any,
    *,
    remove: Remove = "nodes",
    measure: str = "largest",
    sources: Iterable[object] = (),
    source_column: str | None = None,
    demand: str | None = None,
    capacity: str | None = None,
    output_limit: str | None = None,
    node_capacity: str | None = None,
    protected: Iterable[object] = (),
) -> SinglePoints:
    """Every node or link whose loss alone cuts something off, the worst first.

    It takes linear time, except for "flow", which must find other routes for what each one carries.
    The arguments are those of `attack`. Raises WeaklinkError for bad arguments.

    >>> worst = single_points("karate")[0]
    >>> worst.id, worst.lost, sorted(worst.cut_off)
    ('1', 6, ['11', '12', '17', '5', '6', '7'])
    """
    supply: dict[str, Any] = {"sources": sources, "source_column": source_column, "demand": demand}
    supply |= {"capacity": capacity, "output_limit": output_limit, "node_capacity": node_capacity}
    settings = make_settings("optimized", remove=remove, measure=measure, protected=protected, **supply)
    model = Model.of(load(network), settings)
    return SinglePoints(model, model.spared(settings.protected))
