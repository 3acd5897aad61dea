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
    """Rank the single points of failure: every node or link whose loss alone cuts something off.

    It takes linear time, except with the measure "flow", which must reroute what each node or link carries.

    Parameters
    ----------
    network : Network, or anything that `load` takes
        The network.
    remove, measure, sources, source_column, demand, capacity, output_limit, node_capacity
        As in `attack`.
    protected : iterable of ids
        Nodes or links that cannot fail. They are left out of the ranking.

    Returns
    -------
    SinglePoints
        A sequence of `SinglePoint`, the worst first.

    Raises
    ------
    WeaklinkError
        If an argument is invalid, or the network cannot be read.

    Examples
    --------
    >>> worst = single_points("karate")[0]
    >>> worst.id, worst.lost, sorted(worst.cut_off)
    ('1', 6, ['11', '12', '17', '5', '6', '7'])
    """
    supply: dict[str, Any] = {"sources": sources, "source_column": source_column, "demand": demand}
    supply |= {"capacity": capacity, "output_limit": output_limit, "node_capacity": node_capacity}
    settings = make_settings("optimized", remove=remove, measure=measure, protected=protected, **supply)
    model = Model.of(load(network), settings)
    return SinglePoints(model, model.spared(settings.protected))
