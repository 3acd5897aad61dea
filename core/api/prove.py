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
    """What a certificate proves. Get one from `verify`.

    Attributes
    ----------
    at_least : int, float or None
        No attack with fewer removals brings every component down to `limit` nodes. With costs, it is an amount.
        None means that no attack can do so at all.
    limit : int
        The most nodes that a component may have.
    protected : list of str
        The ids that the bound assumes are never removed.
    """

    at_least: float | None
    limit: int
    protected: list[str]

    @property
    def remove(self) -> Remove:
        """What fails: "nodes" or "links"."""
        return "nodes"

    @property
    def cost(self) -> str | None:
        """The column of costs that `at_least` is measured in, or None if it counts removals."""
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
    """Find how few removals reach a target: the smallest attack found, and a proven lower bound on every attack.

    The search improves both until they meet, or until its time or work runs out.

    Parameters
    ----------
    network : Network, or anything that `load` takes
        The network.
    target : float, default 0.5
        The share to bring the measure down to, as in `attack`. The default asks what halves the network.
    seconds : float, optional
        How long to search. Without it, the search does a fixed amount of work, and on a small network an integer
        programme gets up to 10 seconds.
    certificate : path, optional
        A file to write the proof to, which `verify` can check. Only the measure "largest" has one.
    seed, protected, remove, measure, sources, source_column, demand, capacity, output_limit, node_capacity, cost
        As in `attack`.
    on_progress : callable, optional
        Called with the `Verdict` so far.
    cancel : threading.Event, optional
        Set it to end the search early. The verdict so far is returned, and its bound holds.

    Returns
    -------
    Verdict
        The attack and the bound.

    Raises
    ------
    WeaklinkError
        If an argument is invalid, or the network cannot be read.

    Notes
    -----
    The bound is the dual of the spreading-metric relaxation of Even, Naor, Rao and Schieber. docs/proofs.md gives
    the argument.

    Examples
    --------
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
    """Check a certificate against a network, in exact arithmetic and without any search.

    Parameters
    ----------
    network : Network, or anything that `load` takes
        The network, read in the same way as when the certificate was made.
    certificate : path
        A file that `prove` wrote.

    Returns
    -------
    Bound
        The lower bound that the certificate proves.

    Raises
    ------
    LoadError
        If the certificate is missing, is damaged, or is for another network.
    """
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
