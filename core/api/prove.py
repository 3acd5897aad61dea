"""The entry points for proving how many removals a target takes, and for checking such a proof."""

import os
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from ..errors import LoadError, WeaklinkError
from ..failures.scenario import Remove, Scenario
from ..proofs.check import fewest_removals
from ..runs.proving import Proving
from ..runs.verdict import Verdict
from ..saved.certificate import certificate_bytes, check_certifiable, read_certificate
from ..saved.files import check_writable, write_atomically
from .attack import Signal, make_settings
from .load import load, read_file


class Bound(NamedTuple):
    """No fewer than `at_least` removals leave every component within `limit` nodes. None means that no number does.

    If `cost` names the costs, `at_least` is an amount of those.
    """

    at_least: float | None
    limit: int
    protected: list[str]

    @property
    def remove(self) -> Remove:
        return "nodes"

    @property
    def cost(self) -> str | None:
        return None


class _BoundIn(Bound):
    """A released Bound unpacks into three values, so what else it knows is not among its fields."""

    scenario: Scenario

    def __repr__(self) -> str:
        return repr(Bound(*self))

    @property
    def remove(self) -> Remove:
        return self.scenario.remove

    @property
    def cost(self) -> str | None:
        return self.scenario.cost


def prove(
    network: Any,
    target: float = 0.5,
    *,
    seconds: float | None = None,
    seed: int = 0,
    protected: Iterable[object] = (),
    certificate: str | os.PathLike[str] | None = None,
    remove: Remove = "nodes",
    measure: str = "largest",
    sources: Iterable[object] = (),
    source_column: str | None = None,
    demand: str | None = None,
    capacity: str | None = None,
    output_limit: str | None = None,
    node_capacity: str | None = None,
    cost: str | None = None,
    on_progress: Callable[[Verdict], object] | None = None,
    cancel: Signal | None = None,
) -> Verdict:
    """The smallest attack found that leaves no component above `target` × N nodes, and a floor under all attacks.

    Both improve until they meet, or until `seconds` have passed. Without a deadline, the work is fixed. `certificate`
    is a file to write the proof to. The other arguments are those of `attack`. Raises WeaklinkError for bad arguments.

    >>> prove("karate").sentence
    '4 failures can halve this network, and no 3 can.'
    """
    settings = make_settings(
        "optimized",
        target=target,
        seconds=seconds,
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
    if certificate is not None:
        check_certifiable(settings)
        check_writable(certificate)
    run = Proving(load(network), settings)
    for _ in run:
        if on_progress:
            on_progress(run.verdict)
        if cancel and cancel.is_set():
            break
    verdict = run.finished()
    if certificate is not None:
        write_atomically(certificate, certificate_bytes(verdict))
    return verdict


def verify(network: Any, certificate: str | os.PathLike[str]) -> Bound:
    """What a certificate proves about a network. Raises LoadError if it is damaged or is for another network."""
    loaded = load(network)
    if not os.path.exists(certificate):  # noqa: PTH110 (Path may raise)
        raise LoadError(f"There is no file called {os.fspath(certificate)!r}.")
    source = read_file(certificate)
    try:
        model, limit, protected, trees = read_certificate(source, loaded)
        spared = model.spared(protected).nonzero()[0].tolist()
        costs = model.costs.units.tolist() if model.costs.given else None
        at_least = fewest_removals(model.graph.adjacency(), limit, trees, spared, model.real, costs)
        bound = _BoundIn(None if at_least is None else model.costs.value(at_least), limit, protected)
        bound.scenario = model.scenario
        return bound
    except WeaklinkError as error:
        lead = "" if isinstance(error, LoadError) else "The certificate is damaged, or is for another network. "
        raise LoadError(f"{source.name}: {lead}{error}") from None
