"""Small cuts around a seed, which no price picks out.

Send flow from the seed to the rim of a window around it, one augmenting path at a time, and note the minimum cut that
is farthest from the seed. Then make a node beyond that cut a seed too, and go on to the next larger cut.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Ints
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import random_below, random_state
from ...kernels.state import Scalars, work_arrays
from ..frontier.circuit import ROOT
from ..frontier.cuts import WORK_PER_STEP, FlowNetwork

_MOST_ARCS = 200_000  # In all the cuts of one call.
_NONE = -1


class Cuts(NamedTuple):
    """In CSR form: the failures of each cut, and what it cuts off."""

    starts: Ints
    items: Ints
    losses: Ints


class _Work(NamedTuple):
    members: Ints  # Of the window, the nearest first. Those after the inner ones are its rim.
    is_member: Ints
    seed_in: Ints  # The number of the latest window in which a node was a seed.
    queue: Ints
    reached_in: Ints  # The number of the latest search that reached a node.
    towards_rim: Ints  # The arc on which that search came.


class _Counts(Scalars):
    steps_left: int
    window: int = 0
    inner: int = 0
    members: int = 0
    search: int = 0
    cuts: int = 0


def grown(network: FlowNetwork, seeds: Ints, window: int, most: int, work: float, rng: np.random.Generator) -> Cuts:
    """Ever larger cuts around each seed, of up to `most` failures, within the `window` nearest nodes.

    The network must have no limits.
    """
    network = network._replace(capacity=np.where(network.items >= 0, network.capacity.clip(max=1), network.capacity))
    cuts = Cuts(np.zeros(_MOST_ARCS + 1, np.int32), np.empty(_MOST_ARCS, np.int32), np.zeros(_MOST_ARCS, np.int64))
    counts, arrays = _Counts(steps_left=int(work / WORK_PER_STEP)), work_arrays(_Work, len(network.weights))
    _grow(network, network.capacity.copy(), seeds, window, most, random_state(rng), arrays, counts, cuts)
    return Cuts(cuts.starts[: counts.cuts + 1], cuts.items, cuts.losses[: counts.cuts])


@inline
def _open_window(network: FlowNetwork, seed: int, window: int, work: _Work, counts: _Counts) -> None:
    work.members[0], work.is_member[seed] = seed, True
    inner, count = 0, 1
    while inner < count and inner < window:
        node = work.members[inner]
        inner += 1
        if node == ROOT:
            continue
        for other in network.heads[network.indptr[node] : network.indptr[node + 1]]:
            if not work.is_member[other]:
                work.members[count], work.is_member[other] = other, True
                count += 1
    counts.window += 1
    counts.inner, counts.members = inner, count


@inline
def _search_from_rim(network: FlowNetwork, residual: Ints, work: _Work, counts: _Counts) -> int:
    """Returns a seed that has an augmenting path to the rim or the root, if any has."""
    counts.search += 1
    search, window = counts.search, counts.window
    done, queued, steps, found = 0, 0, 0, _NONE
    for place in range(counts.members):
        node = work.members[place]
        if place >= counts.inner or node == ROOT:
            work.reached_in[node], work.towards_rim[node] = search, _NONE
            work.queue[queued] = node
            queued += 1
    while done < queued and found == _NONE:
        node = work.queue[done]
        done += 1
        steps += 2 + network.indptr[node + 1] - network.indptr[node]
        for arc in range(network.indptr[node], network.indptr[node + 1]):
            other = network.heads[arc]
            if work.is_member[other] and work.reached_in[other] != search and residual[network.opposite[arc]]:
                work.reached_in[other], work.towards_rim[other] = search, network.opposite[arc]
                work.queue[queued] = other
                queued += 1
                if work.seed_in[other] == window:
                    found = other
    counts.steps_left -= steps
    return found


@inline
def _note_cut(network: FlowNetwork, random: Ints, work: _Work, counts: _Counts, cuts: Cuts) -> int:
    """Around all that the last search did not reach. Returns a random inner node just beyond it, if there is one."""
    end, loss, beyond, choices = cuts.starts[counts.cuts], 0, _NONE, 0
    for node in work.members[: counts.inner]:
        if work.reached_in[node] == counts.search:
            continue
        loss += network.weights[node]
        for arc in range(network.indptr[node], network.indptr[node + 1]):
            other = network.heads[arc]
            if network.capacity[arc] and work.reached_in[other] == counts.search:
                cuts.items[end] = network.items[arc]
                end += 1
                if work.towards_rim[other] != _NONE:
                    choices += 1
                    if random_below(random, choices) == 0:
                        beyond = other
    cuts.losses[counts.cuts] = loss
    counts.cuts += 1
    cuts.starts[counts.cuts] = end
    return beyond


@kernel
def _grow(
    network: FlowNetwork, residual: Ints, seeds: Ints, window: int, most: int, random: Ints, work: _Work,
    counts: _Counts, cuts: Cuts,
) -> None:  # fmt: skip
    for seed in seeds:
        if counts.steps_left < 0 or cuts.starts[counts.cuts] + most * most >= len(cuts.items):
            break
        _open_window(network, seed, window, work, counts)
        work.seed_in[seed], flow = counts.window, 0
        while flow <= most:
            node = _search_from_rim(network, residual, work, counts)
            if node == _NONE:
                beyond = _note_cut(network, random, work, counts, cuts)
                if beyond == _NONE:
                    break
                work.seed_in[beyond] = counts.window
                continue
            while work.towards_rim[node] != _NONE:
                arc = work.towards_rim[node]
                residual[arc] -= 1
                residual[network.opposite[arc]] += 1
                node = network.heads[arc]
            flow += 1
        for node in work.members[: counts.members]:
            work.is_member[node] = False
            for arc in range(network.indptr[node], network.indptr[node + 1]):
                residual[arc] = network.capacity[arc]
        counts.steps_left -= 4 * counts.members
