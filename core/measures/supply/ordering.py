"""The order of a pool of failures that cuts demand off soonest, by annealing."""

import itertools
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...graphs.whole_units import divided_up
from ...kernels.arrays import Ints, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import FED, random_below, random_state, random_unit, restore_supply
from ...kernels.state import Scalars, work_arrays
from ..frontier.circuit import ROOT, Circuit
from ..frontier.levels import Levels

_TRIES_A_PAIR = 40  # Of failures. A short order has settled by then.
_FIRST_TEMPERATURE, _LAST_TEMPERATURE = 0.03, 1e-5  # As shares of the mean supply along the order.
_WORK_PER_CALL, _PER_ENTRY = 100_000_000, 7
_LONGEST_BLOCK, _NEARBY = 12, 8  # In places of the order. Every other try moves its block only nearby.
_NO_LIMIT = 1 << 62


class _Problem(NamedTuple):
    indptr: Ints
    indices: Ints
    weights: Ints
    costs: Ints
    fixed: Ints  # The nodes that cannot fail.
    funds: int
    limit: int


class _Orders(NamedTuple):
    current: Ints
    trial: Ints
    best: Ints


class _Spread(NamedTuple):
    states: Ints
    newly_fed: Ints


class _Best(Scalars):
    area: float


def reordered(
    circuit: Circuit, order: Ints, levels: Levels, limit: int, work: float, rng: np.random.Generator
) -> Generator[int, None, Ints]:
    """An order with no more area, up to the funds or down to the limit. Only its items can fail in the circuit."""
    middles = circuit.size + np.arange(len(circuit.links))
    halves = np.column_stack([circuit.links[:, 0], middles, middles, circuit.links[:, 1]])
    arcs = [circuit.wires, halves.reshape(-1, 2), halves[circuit.two_way, ::-1].reshape(-1, 2)]
    graph = Graph.from_arcs(circuit.size + len(middles), np.concatenate(arcs))
    items, weights = np.concatenate([circuit.items, circuit.link_items]), np.pad(circuit.weights, (0, len(middles)))
    limit -= int(weights[ROOT])
    weights[ROOT] = 0
    by_item = np.argsort(items)
    best = node_array(by_item[np.searchsorted(items[by_item], order[np.isin(order, items)])])
    fixed = node_array(np.flatnonzero(items < 0))
    problem = _Problem(graph.indptr, graph.indices, weights, levels.costs.units[items], fixed, levels.funds, limit)
    per_try = _PER_ENTRY * (graph.size + len(graph.indices))
    tries = int(min(_TRIES_A_PAIR * len(best) ** 2, work / per_try)) if len(best) > 1 else 0
    calls = divided_up(tries * per_try, _WORK_PER_CALL)
    temperatures = np.geomspace(_FIRST_TEMPERATURE, _LAST_TEMPERATURE, calls + 1)
    temperatures /= max(int(levels.starts(items[best], levels.top)), 1)
    orders, record = _Orders(best.copy(), best.copy(), best), _Best(area=np.inf)
    spread = work_arrays(_Spread, graph.size)
    for first, last in itertools.pairwise(temperatures):
        _anneal(problem, orders, record, tries // calls, first, last, random_state(rng), spread)
        yield tries // calls * per_try
    return node_array(items[best])


@inline
def _restore(problem: _Problem, node: int, spread: _Spread) -> int:
    """Returns the weight that gains supply."""
    return restore_supply(
        problem.indptr, problem.indices, problem.weights, node, _NO_LIMIT, spread.states, spread.newly_fed
    )[0]


@inline
def _area(problem: _Problem, order: Ints, spread: _Spread) -> float:
    """Found backwards, by putting the failures back."""
    for node in range(len(spread.states)):
        spread.states[node] = 0
    spread.states[ROOT] = FED
    spent, supplied, area = 0, 0, 0.0
    for node in order:
        spent += problem.costs[node]
    for node in problem.fixed:
        supplied += _restore(problem, node, spread)
    for place in range(len(order) - 1, -1, -1):
        after, cost = supplied, problem.costs[order[place]]
        supplied += _restore(problem, order[place], spread)
        spent -= cost
        if supplied > problem.limit and spent + cost <= problem.funds:
            area += float(cost) * after
        elif supplied > problem.limit and spent < problem.funds:  # The rest of the funds buys nothing.
            area += float(problem.funds - spent) * supplied
    return area


@inline
def _move_block(order: Ints, source: int, target: int, length: int, moved: Ints) -> None:
    for place in range(len(order) - length):
        old_place = place if place < source else place + length
        new_place = place if place < target else place + length
        moved[new_place] = order[old_place]
    for place in range(length):
        moved[target + place] = order[source + place]


@kernel
def _anneal(
    problem: _Problem, orders: _Orders, record: _Best, tries: int, first_temperature: float, last_temperature: float,
    random: Ints, spread: _Spread,
) -> None:  # fmt: skip
    """Each try moves a block of the order, because the failures of one cut only pay together."""
    current, trial, best = orders
    length, area = len(current), np.inf
    for attempt in range(tries + 1):
        block = 0  # The first try only measures the order as it is.
        if attempt:
            block = 1 + random_below(random, 1 + random_below(random, min(length - 1, _LONGEST_BLOCK)))
        source, target = random_below(random, length - block + 1), random_below(random, length - block + 1)
        if attempt % 2:
            target = min(max(source + random_below(random, 2 * _NEARBY + 1) - _NEARBY, 0), length - block)
        _move_block(current, source, target, block, trial)
        temperature = first_temperature * (last_temperature / first_temperature) ** (attempt / tries) * area
        trial_area = _area(problem, trial, spread)
        if trial_area <= area - temperature * np.log(random_unit(random)):
            area = trial_area
            for place in range(length):
                current[place] = trial[place]
            if area < record.area:
                record.area = area
                for place in range(length):
                    best[place] = trial[place]
