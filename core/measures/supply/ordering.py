"""The order of a pool of failures that cuts demand off soonest, by annealing."""

from collections.abc import Generator

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import FED, random_below, random_state, random_unit, restore_supply
from ..frontier.circuit import ROOT, Circuit
from ..frontier.levels import Levels

_TRIES_A_PAIR = 40  # Of failures. A short order has settled by then.
_FIRST_HEAT, _LAST_HEAT = 0.03, 1e-5  # As shares of the mean supply along the order.
_WORK_PER_CALL, _PER_ENTRY = 100_000_000, 7
_NO_LIMIT = 1 << 62


def hastened(
    circuit: Circuit, order: Ints, levels: Levels, limit: int, work: float, rng: np.random.Generator
) -> Generator[int, None, Ints]:
    """An order with no more area, up to the funds or down to the limit. Only its items can fail in the circuit."""
    middles = circuit.size + np.arange(len(circuit.links))
    halves = np.column_stack([circuit.links[:, 0], middles, middles, circuit.links[:, 1]])
    arcs = [circuit.wires, halves.reshape(-1, 2), halves[circuit.two_way, ::-1].reshape(-1, 2)]
    graph = Graph.from_arcs(circuit.size + len(middles), np.concatenate(arcs))
    items, weights = np.concatenate([circuit.items, circuit.link_items]), np.pad(circuit.weights, (0, len(middles)))
    limit, weights[ROOT] = limit - int(weights[ROOT]), 0
    by_item = np.argsort(items)
    best = node_array(by_item[np.searchsorted(items[by_item], order[np.isin(order, items)])])
    current, fixed = best.copy(), node_array(np.flatnonzero(items < 0))
    per_try = _PER_ENTRY * (graph.size + len(graph.indices))
    tries = int(min(_TRIES_A_PAIR * len(best) ** 2, work / per_try)) if len(best) > 1 else 0
    calls = -(-tries * per_try // _WORK_PER_CALL)
    heats, record = np.geomspace(_FIRST_HEAT, _LAST_HEAT, calls + 1), np.full(1, np.inf)
    scratch, costs = np.zeros((3, graph.size), np.int32), levels.costs.units[items]
    heats /= max(int(levels.starts(items[best], levels.top)), 1)
    for call in range(calls):
        _anneal(
            *graph, weights, costs, fixed, current, best, record, levels.funds, limit, tries // calls, heats[call],
            heats[call + 1], random_state(rng), scratch,
        )  # fmt: skip
        yield tries // calls * per_try
    return node_array(items[best])


@inline
def _area(
    indptr: Ints, indices: Ints, weights: Ints, costs: Ints, fixed: Ints, order: Ints, funds: int, limit: int,
    states: Ints, newly_fed: Ints,
) -> float:  # fmt: skip
    for node in range(len(states)):
        states[node] = 0
    states[ROOT], supplied, area = FED, 0, 0.0
    spent = 0
    for node in order:
        spent += costs[node]
    for node in fixed:
        supplied += restore_supply(indptr, indices, weights, node, _NO_LIMIT, states, newly_fed)[0]
    for place in range(len(order) - 1, -1, -1):
        after = supplied
        supplied += restore_supply(indptr, indices, weights, order[place], _NO_LIMIT, states, newly_fed)[0]
        cost = costs[order[place]]
        if supplied > limit and spent - cost < funds:
            area += float(cost) * after if spent <= funds else float(funds - spent + cost) * supplied
        spent -= cost
    return area


@kernel
def _anneal(
    indptr: Ints, indices: Ints, weights: Ints, costs: Ints, fixed: Ints, current: Ints, best: Ints, record: Ints,
    funds: int, limit: int, tries: int, first_heat: float, last_heat: float, state: Ints, scratch: Ints,
) -> None:  # fmt: skip
    """Each try moves a block of the order, because the failures of one cut only pay together."""
    length = len(current)
    trial, area = scratch[2, :length], np.inf
    for attempt in range(tries + 1):
        block = 1 + random_below(state, 1 + random_below(state, min(length - 1, 12))) if attempt else 0
        source, target = random_below(state, length - block + 1), random_below(state, length - block + 1)
        if attempt & 1:
            target = min(max(source + random_below(state, 17) - 8, 0), length - block)
        for place in range(length - block):
            trial[place + (block if place >= target else 0)] = current[place + (block if place >= source else 0)]
        for place in range(block):
            trial[target + place] = current[source + place]
        heat = first_heat * (last_heat / first_heat) ** (attempt / tries) * area
        trial_area = _area(indptr, indices, weights, costs, fixed, trial, funds, limit, scratch[0], scratch[1])
        if trial_area <= area - heat * np.log(random_unit(state)):
            area = trial_area
            for place in range(length):
                current[place] = trial[place]
                best[place] = trial[place] if area < record[0] else best[place]
            record[0] = min(record[0], area)
