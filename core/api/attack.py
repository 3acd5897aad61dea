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
    """Remove nodes or links by a strategy and measure what is left after each removal.

    `network` is anything that `load` takes. The run ends after `budget` removals or once the largest component has
    at most `target` × N nodes, whichever comes first. With neither, the target is 0.01. Nodes in `protected` are
    never removed; those in `start` are removed first, in order, and count towards the budget.

    With `reinsert`, removed nodes are put back at the end wherever that does not enlarge the largest component.
    For "optimized" only, `goal` is "curve" (least area), "fewest" (removals to the target) or "smallest" (largest
    component within the budget), and `seconds` is a deadline to search until, in place of a fixed amount of work.

    With `remove` "links", links fail instead, and `protected` and `start` take link ids or pairs of ends. With
    `measure` "supply", what counts is the share of demand that has a path to a source, and `target` is such a share.
    Water and power files bring their own. Otherwise give `sources` as ids or a `source_column` ("plant", or
    "type=plant"), and `demand` as a node column, without which each node has 1. With "flow", it is the share that can
    be delivered within limits. MATPOWER files bring those. Otherwise name a link column as `capacity`, and node
    columns as `output_limit` and `node_capacity`. A node column that is called like the links' capacities is the
    default for the last, and "none" leaves it out. With "pairs", it is the share of pairs of nodes that can
    reach each other.

    `cost` names a column with the cost of removing each node or link, or is "degree". The budget is then an amount to
    spend. `weight` names a link column of strengths for the Laplacian.

    `on_progress` is called with the result so far. Setting `cancel` ends the run and returns that result.
    Raises WeaklinkError for bad arguments.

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
    """Like `attack`, but yields each step as soon as it is final. Stop iterating to cancel.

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
