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
    """Recommend `budget` new "links", or "nodes" to protect, so that the best attack has the largest area.

    When links fail, "protected-links" takes the place of "nodes". When supply counts, the plan makes the worst few
    failures cut off the least.

    `max_length` limits a link, in kilometres on a map and otherwise in the coordinates' unit. With the measure
    "flow", each new link has the `new_capacity`, or else the median of the others. `protected` nodes are safe already.
    `cost` is the attacker's. The other arguments are those of `attack`. Raises WeaklinkError for bad arguments.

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
