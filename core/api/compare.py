"""Many strategies on many networks, on any executor."""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from typing import Any

from ..errors import WeaklinkError
from ..failures.scenario import Scenario
from ..graphs.network import Network
from ..kernels.arrays import Ints, node_array
from ..kernels.threads import CORES
from ..measures import measure_named
from ..measures.flow.limits import node_capacity_column
from ..runs.comparison import in_running_order, settings_for
from ..runs.driver import Run
from ..runs.settings import Settings
from ..saved.journal import Journal
from ..strategies import strategy_named
from .attack import make_settings
from .load import load

Row = dict[str, Any]
# Networks are read only as they are needed, so that hundreds of them fit in memory.
_MOST_JOBS_OUT = max(256, 4 * CORES)
_MOST_SIZE_OUT = 50_000_000
_KEYED_UTILITY = 6  # The fields that it had when journals first keyed on it.


def compare(
    networks: Iterable[Any],
    strategies: Iterable[str] = (),
    *,
    seeds: Iterable[int] | None = None,
    executor: Executor | None = None,
    journal: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Iterator[Row]:
    """Run several strategies on several networks, and yield a summary of each run as it finishes.

    "optimized" runs last and starts from the other strategies' orders, so it is never worse than they are.

    Parameters
    ----------
    networks : iterable
        The networks, each in any form that `load` takes.
    strategies : iterable of str
        The default is "spectral", "betweenness", "degree", "random" and "optimized".
    seeds : iterable of int, optional
        Each strategy runs once for each seed. Without them it runs once, with the option `seed`.
    executor : concurrent.futures.Executor, optional
        Where the runs are made. The default is a pool of threads.
    journal : path, optional
        A file that records each finished run. Runs that it already holds are not made again.
    **options
        The options of `attack`, except `on_progress` and `cancel`.

    Yields
    ------
    dict
        The run's `Result.summary`. If a network cannot be read or a run fails, the dict has the cause under
        "error", and the other runs go on.

    Raises
    ------
    WeaklinkError
        If a strategy or an option is invalid.

    Examples
    --------
    >>> [row["removals"] for row in compare(["karate"], ["degree"], target=0.5)]
    [4]
    """
    if isinstance(networks, str) or isinstance(strategies, str):
        raise WeaklinkError("networks and strategies must be lists.")
    settings = make_settings("optimized", **options)
    shared = [settings] if seeds is None else [replace(settings, seed=seed) for seed in seeds]
    return Batch(in_running_order(strategies, options.get("remove", "nodes")), shared, Journal(journal)).rows(
        networks, load, executor
    )


def attack_remotely(network: Network, settings: Settings, rivals: list[Ints]) -> tuple[Row, Ints]:
    run = Run(network, settings, rivals)
    for _ in run:
        pass
    return json.loads(json.dumps(run.result.summary())), run.result.order  # The same types as from a journal.


def _digest(network: Network, scenarios: list[Settings]) -> str:
    content = network.graph.edges.astype("<i4").tobytes() + json.dumps(network.ids).encode()
    if any(scenario.choices != Scenario().choices or scenario.weight for scenario in scenarios):
        utility = network.utility
        more = (
            network.link_ids,
            network.links.ends.tolist(),
            utility and utility[:_KEYED_UTILITY],
            dict(network.attributes),
        )
        content += json.dumps(more).encode()
        if any("capacity" in measure_named(each.measure).options or each.cost or each.weight for each in scenarios):
            content += json.dumps(
                [utility, {name: list(cells) for name, cells in network.link_attributes.items()}]
            ).encode()
        # A journal may have runs from before this column was followed.
        content += "".join(node_capacity_column(network, **each.choices) for each in scenarios).encode()
        if network.links.one_way is not None:
            content += network.links.one_way.tobytes()
    return hashlib.sha256(content).hexdigest()


def _identity(settings: Settings) -> dict[str, Any]:
    """Without the choices that are at their defaults, so that journals from before those keep their keys."""
    defaults = {**Scenario().choices, "weight": None}
    return {name: value for name, value in vars(settings).items() if name not in defaults or value != defaults[name]}


@dataclass
class _Round:
    """One network and seed. Searches wait until the other strategies have finished."""

    network: Network
    digest: str
    waiting: list[Settings]
    running: int = 0
    orders: dict[str, Ints] = field(default_factory=dict)


class Batch:
    def __init__(self, strategies: list[str], seeds: list[Settings], journal: Journal) -> None:
        self._strategies, self._seeds, self._journal = strategies, seeds, journal
        self._out: dict[Future[tuple[Row, Ints]], tuple[_Round, Settings, str]] = {}
        self.resumed = 0

    def rows(self, sources: Iterable[Any], read: Callable[[Any], Network], executor: Executor | None) -> Iterator[Row]:
        pool = executor or ThreadPoolExecutor(CORES)
        try:
            for source in sources:
                try:
                    network = read(source)
                except WeaklinkError as error:
                    yield {"network": str(source), "error": str(error)}
                    continue
                digest = _digest(network, self._seeds[:1])
                for shared in self._seeds:
                    waiting = [settings_for(strategy, shared) for strategy in self._strategies]
                    yield from self._start(_Round(network, digest, waiting), pool)
                    yield from self._collect(pool, block=False)
                    while self._is_full():
                        yield from self._collect(pool, block=True)
            while self._out:
                yield from self._collect(pool, block=True)
        finally:
            for future in self._out:
                future.cancel()
            if not executor:
                pool.shutdown(wait=False)

    def _is_full(self) -> bool:
        networks = {round_.network for round_, _, _ in self._out.values()}
        size = sum(network.node_count + network.edge_count for network in networks)
        return len(self._out) >= _MOST_JOBS_OUT or size > _MOST_SIZE_OUT

    def _start(self, round_: _Round, pool: Executor) -> Iterator[Row]:
        while round_.waiting:
            searches = strategy_named(round_.waiting[0].strategy).searches
            if searches and round_.running:
                return
            settings = round_.waiting.pop(0)
            rivals = sorted(round_.orders) if searches else []
            identity = json.dumps([round_.digest, _identity(settings), rivals], sort_keys=True)
            key = hashlib.sha256(identity.encode()).hexdigest()[:32]
            if entry := self._journal.entries.get(key):
                self.resumed += 1
                round_.orders[settings.strategy] = node_array(entry["order"])
                yield {**entry["summary"], "network": round_.network.name}
                continue
            future = pool.submit(attack_remotely, round_.network, settings, [round_.orders[name] for name in rivals])
            self._out[future] = round_, settings, key
            round_.running += 1

    def _collect(self, pool: Executor, block: bool) -> Iterator[Row]:
        # A wait without end would not hear Ctrl-C on Windows.
        for future in wait(self._out, timeout=1 if block else 0, return_when=FIRST_COMPLETED).done:
            round_, settings, key = self._out.pop(future)
            round_.running -= 1
            try:
                summary, round_.orders[settings.strategy] = future.result()
            except Exception as error:  # Whatever a worker suffers, the other runs go on.
                cause = str(error) if isinstance(error, WeaklinkError) else f"{type(error).__name__}: {error}"
                yield {
                    "network": round_.network.name,
                    "strategy": settings.strategy,
                    "seed": settings.seed,
                    "error": cause,
                }
            else:
                self._journal.add(key, summary, round_.orders[settings.strategy].tolist())
                yield summary
            yield from self._start(round_, pool)
