"""The entry points for attacking a network."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, Protocol

from ..errors import WeaklinkError
from ..failures.scenario import Remove
from ..graphs.links import JOINER
from ..runs.driver import Run
from ..runs.result import Result, Step
from ..runs.settings import Settings
from ..strategies.task import Goal
from .load import load


class Signal(Protocol):
    """Anything like `threading.Event`."""

    def is_set(self) -> bool: ...


def attack(
    network: Any,
    strategy: str = "spectral",
    *,
    budget: float | None = None,
    target: float | None = None,
    seed: int = 0,
    protected: Iterable[object] = (),
    start: Iterable[object] = (),
    goal: Goal = "curve",
    seconds: float | None = None,
    reinsert: bool = False,
    remove: Remove = "nodes",
    measure: str = "largest",
    sources: Iterable[object] = (),
    source_column: str | None = None,
    demand: str | None = None,
    capacity: str | None = None,
    output_limit: str | None = None,
    node_capacity: str | None = None,
    cost: str | None = None,
    weight: str | None = None,
    on_progress: Callable[[Result], object] | None = None,
    cancel: Signal | None = None,
) -> Result:
    """Remove nodes or links by a strategy, and measure what is left after each removal.

    The run ends at its `budget` or its `target`, whichever comes first. With neither, the target is 0.01.

    Parameters
    ----------
    network : Network, or anything that `load` takes
        The network.
    strategy : str, default "spectral"
        How to choose the removals, such as "spectral" [1]_, "degree", "betweenness", "random" or "optimized".
        docs/method.md lists them all.
    budget : int or float, optional
        The most removals to make. With `cost`, the most to spend.
    target : float, optional
        Stop once the measure has fallen to this share, from 0 to 1. With the default measure, 0.5 stops when the
        largest component has at most half of all nodes.
    seed : int, default 0
        The seed for every random choice.
    protected : iterable of ids
        Nodes that are never removed. When links fail, give link ids or pairs of ends.
    start : iterable of ids
        Nodes or links to remove first, in this order. They count towards the budget.
    goal : {"curve", "fewest", "smallest"}, default "curve"
        What "optimized" minimises: the area under the curve, the removals that reach the target, or what is left
        once the budget is spent.
    seconds : float, optional
        How long "optimized" searches. Without it, the search does a fixed amount of work and is repeatable.
    reinsert : bool, default False
        At the end, put back each removed node or link that the attack turns out not to need.
    on_progress : callable, optional
        Called with the `Result` so far, after each short piece of work.
    cancel : threading.Event, optional
        Set it to end the run early. The result so far is returned.

    Other Parameters
    ----------------
    remove : {"nodes", "links"}, default "nodes"
        What fails.
    measure : {"largest", "pairs", "supply", "flow"}, default "largest"
        What the damage is measured by: the nodes in the largest component, the pairs of nodes that can reach each
        other, the demand that has a path to a source, or the demand that can be delivered within capacities.
    sources : iterable of ids
        For "supply" and "flow", the nodes that supply comes from. Water and power models bring their own.
    source_column : str, optional
        A node column that marks the sources, such as "plant", or a column and a value, such as "type=plant".
    demand : str, optional
        The node column with each node's demand. The default is the model's own demand, or else 1 at each node.
    capacity : str, optional
        For "flow", the link column with the most that each link carries. A MATPOWER case brings its own.
    output_limit : str, optional
        For "flow", the node column with the most that each source gives.
    node_capacity : str, optional
        For "flow", the node column with the most that each node handles. By default, a node column is used if it
        has the same name as `capacity`, and that name suggests a capacity. Give "none" to prevent that.
    cost : str, optional
        The column with the cost of removing each node or link, or "degree" for a node's number of neighbours.
    weight : str, optional
        The link column with each link's strength in the Laplacian, for "spectral" and "gnd".

    Returns
    -------
    Result
        The removals in order, and what each one left.

    Raises
    ------
    WeaklinkError
        If an argument is invalid, or the network cannot be read.

    References
    ----------
    .. [1] Pin-Yu Chen and Alfred O. Hero III, "Node Removal Vulnerability of the Largest Component of a Network".

    Examples
    --------
    >>> result = attack("barbell:clique=4,path=1", budget=1)
    >>> result.removed, result.largest_component
    (['5'], [4])
    """
    options = {"budget": budget, "target": target, "seed": seed, "protected": protected, "start": start}
    run = Run(
        load(network),
        make_settings(
            strategy,
            goal=goal,
            seconds=seconds,
            reinsert=reinsert,
            remove=remove,
            measure=measure,
            sources=sources,
            source_column=source_column,
            demand=demand,
            capacity=capacity,
            output_limit=output_limit,
            node_capacity=node_capacity,
            cost=cost,
            weight=weight,
            **options,
        ),
    )
    for _ in run:
        if on_progress:
            on_progress(run.result)
        if cancel and cancel.is_set():
            return run.cancelled()
    return run.result


def attack_steps(network: Any, strategy: str = "spectral", **options: Any) -> Iterator[Step]:
    """Run an attack, and yield each step as soon as it is final.

    Stop iterating to cancel the run. "optimized" and `reinsert` revise the order, so their steps all come at the end.

    Parameters
    ----------
    network : Network, or anything that `load` takes
        The network.
    strategy : str, default "spectral"
        As in `attack`.
    **options
        The options of `attack`, except `on_progress` and `cancel`.

    Yields
    ------
    Step
        One removal, and what it left.

    Examples
    --------
    >>> step = next(attack_steps("barbell:clique=4,path=2"))
    >>> step.cut.edges, step.cut.candidates
    ([('5', '6')], {'5': 5, '6': 5})
    """
    return _steps(Run(load(network), make_settings(strategy, **options)))


def _steps(run: Run) -> Iterator[Step]:
    given = len(run.result.order)
    yield from run.result.steps
    for move in run:
        if not run.revises:
            yield from (run.result._step(index, move) for index in range(given, len(run.result.order)))
            given = len(run.result.order)
    yield from run.result.steps[given:] if run.revises else ()


def make_settings(
    strategy: str, *, protected: Any = (), start: Any = (), sources: Any = (), **options: Any
) -> Settings:
    of_links = options.get("remove") == "links"
    return Settings(
        strategy=strategy,
        protected=id_tuple("protected", protected, of_links),
        start=id_tuple("start", start, of_links),
        sources=id_tuple("sources", sources),
        **options,
    )


def id_tuple(name: str, ids: Iterable[object], of_links: bool = False) -> tuple[str, ...]:
    if isinstance(ids, str) or not isinstance(ids, Iterable):
        raise WeaklinkError(f"{name} must be a list of {'link' if of_links else 'node'} ids, such as [{ids!r}].")
    return tuple(
        JOINER.join(map(str, each)) if of_links and isinstance(each, tuple | list) else str(each) for each in ids
    )
