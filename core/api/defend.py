"""The entry point for defending a network."""

from collections.abc import Callable, Iterable
from typing import Any

from ..defence.result import Defence, Kind
from ..defence.run import DefenceRun
from ..failures.scenario import Remove
from .attack import Signal, make_settings
from .load import load


def defend(
    network: Any,
    by: Kind = "links",
    *,
    budget: int = 5,
    max_length: float | None = None,
    new_capacity: float | None = None,
    target: float | None = None,
    seed: int = 0,
    protected: Iterable[object] = (),
    remove: Remove = "nodes",
    measure: str = "largest",
    sources: Iterable[object] = (),
    source_column: str | None = None,
    demand: str | None = None,
    capacity: str | None = None,
    output_limit: str | None = None,
    node_capacity: str | None = None,
    cost: str | None = None,
    on_progress: Callable[[Defence], object] | None = None,
    cancel: Signal | None = None,
) -> Defence:
    """Recommend new links, or nodes or links to protect, that make the network harder to break.

    The plan makes the area under the curve of the best attack as large as the search can. With the measure "supply"
    or "flow", it makes the worst few failures cut off the least demand instead.

    Parameters
    ----------
    network : Network, or anything that `load` takes
        The network.
    by : {"links", "nodes", "protected-links"}, default "links"
        Whether to add links, protect nodes, or protect links. Only what can fail can be protected.
    budget : int, default 5
        The most links to add, or the most nodes or links to protect.
    max_length : float, optional
        The longest new link: in kilometres for longitude and latitude, and otherwise in the coordinates' unit.
    new_capacity : float, optional
        For "flow", the capacity of each new link. The default is the median of the existing links.
    target : float, optional
        Where the attacks without and with the plan stop, as in `attack`.
    protected : iterable of ids
        Nodes or links that are safe already.
    seed, remove, measure, sources, source_column, demand, capacity, output_limit, node_capacity
        As in `attack`.
    cost : str, optional
        What each removal costs the attacker, as in `attack`.
    on_progress : callable, optional
        Called with the `Defence` so far.
    cancel : threading.Event, optional
        Set it to end the search early. The best plan so far is returned.

    Returns
    -------
    Defence
        The plan, and how the network fares without and with it.

    Raises
    ------
    WeaklinkError
        If an argument is invalid, or the network cannot be read.

    Examples
    --------
    >>> defend("barbell:clique=5,path=0", "links", budget=2).sentence
    'With these 2 links, halving the network takes 3 removals instead of 1.'
    """
    settings = make_settings(
        "optimized",
        target=target,
        seed=seed,
        protected=protected,
        remove=remove,
        measure=measure,
        sources=sources,
        source_column=source_column,
        demand=demand,
        capacity=capacity,
        output_limit=output_limit,
        node_capacity=node_capacity,
        cost=cost,
    )
    run = DefenceRun(load(network), by, budget, max_length, settings, new_capacity)
    for _ in run:
        if on_progress:
            on_progress(run.defence)
        if cancel and cancel.is_set():
            break
    return run.defence
