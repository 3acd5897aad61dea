"""Annealing for link attacks. Each real node carries a label, and the links between labels are the ones removed.

Neighbours with one label are merged level by level, so that a move on a coarse level shifts a whole district. Labels
sit in the slots of a tree (see tree.py). A removed link costs the size of the piece in which its ends part, and a node
costs its slot's depth. With a single slot, the energy is the number of removed links.
"""

from typing import NamedTuple

import numpy as np

from ...graphs.links import joined_by
from ...kernels.arrays import Floats, Ints, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import Slots, common_slot, random_below, random_state, random_unit
from ...kernels.state import work_arrays
from . import costs
from .effort import Search
from .multilevel import Level, coarsened, merged_level
from .problem import Problem, Span
from .regrouping import tidy
from .tree import single_slot

_LEAST_SHRINKING = 0.95  # Once each part is one node, or a hub with its leaves, merging stalls.
_DISTRICTS_A_PART = Span(8, 80)  # Few can be rearranged freely, and many follow the narrow places better.
_FLAT_CHANCE = 0.3  # Of annealing single nodes only, which suits small parts.
_FINE_TEMPERATURE, _LAST_TEMPERATURE = 0.3, 0.08  # In links. The finer levels only smooth what the coarsest has found.
# Where parts must be nearly full, no node could move under a strict limit. So a part may overflow for a penalty on
# each node too many, as a multiple of the removed links' ends for each node. On the last level it rises to stop that.
_LENIENT_CHANCE, _FIRST_PENALTY, _LAST_PENALTY = 0.6, Span(2, 12), 3.0
_MOST_OF_THE_EFFORT = 0.5
_MOVES_A_SWEEP = 2  # For each removed link, which has two ends.
_NEW_PART_ONE_IN = 16
_MOVES_A_TEMPERATURE = 256  # A power costs more than a move.


class _Parts(NamedTuple):
    """By label, but for `labels`, which is by node."""

    labels: Ints
    homes: Ints  # Its slot.
    slots: Slots
    limit: int


class _Work(NamedTuple):
    sizes: Ints
    unused: Ints  # A stack of labels without nodes.
    border: Ints  # Nodes that may have a neighbour with another label.
    is_listed: Ints


def cool(problem: Problem, order: Ints, sweeps: float, temperature: float, *, afresh: bool = False) -> Search:
    """Anneal from `temperature` down. `afresh`, only for counting, ignores the order and starts from districts."""
    graph, real, rng = problem.graph, problem.real, problem.rng
    if not len(order):
        return order
    middles, ends = joined_by(graph, real)
    host = graph.components(problem.protected)[0][:real]  # Protected links are contracted.
    levels = [merged_level(host[ends], problem.prices[middles], node_array(np.bincount(host)))]
    labels = node_array(np.zeros(levels[0].graph.size))
    labels[host] = graph.components(graph.all_but(order))[0][:real]
    homes, slots = np.zeros(2 * len(labels), np.int32), single_slot()
    if not problem.counting:
        tree = problem.tree(order)
        slots = tree.slots
        homes[labels[host]] = tree.home[:real]
    merges: list[Ints] = []
    district = problem.limit / problem.draw(_DISTRICTS_A_PART) if afresh else problem.draw(Span(1, problem.limit))
    if not afresh and rng.random() <= _FLAT_CHANCE:
        district = 0
    while levels[-1].graph.size * district > real:
        coarse, merged = coarsened(levels[-1], rng, None if afresh else labels)
        yield costs.merging(levels[-1].graph)
        if coarse.graph.size > _LEAST_SHRINKING * len(merged):
            break
        labels[merged] = labels.copy()
        levels, merges, labels = [*levels, coarse], [*merges, merged], labels[: coarse.graph.size]
    labels = node_array(np.arange(len(labels))) if afresh else labels
    per_move = costs.partition_move(levels[0].graph, counting=problem.counting)
    work = min(_MOVES_A_SWEEP * sweeps * len(order) * per_move, _MOST_OF_THE_EFFORT * problem.effort.left)
    is_lenient = problem.counting and (afresh or rng.random() < _LENIENT_CHANCE)
    penalty = min(problem.draw(_FIRST_PENALTY) * 2 * len(order) / real, _LAST_PENALTY) if is_lenient else 0.0
    usual = problem.usual_price(order)
    for depth, level in reversed(list(enumerate(levels))):
        is_coarsest = depth == len(merges)
        share = work / 2 if is_coarsest else work / 2 / len(merges)
        labels = labels if is_coarsest else labels[merges[depth]]
        stages = int(share // costs.LONGEST_CALL) + 1
        first = temperature if is_coarsest else min(temperature, _FINE_TEMPERATURE)
        temperatures, penalties = usual * np.geomspace(first, _LAST_TEMPERATURE, stages + 1), np.zeros(stages + 1)
        if penalty:
            penalties = usual * np.geomspace(penalty, penalty if depth else _LAST_PENALTY, stages + 1)
        parts, moves = _Parts(labels, homes, slots, problem.limit), int(share / stages / per_move)
        for stage in range(stages):
            ends_of_stage, arrays = slice(stage, stage + 2), work_arrays(_Work, len(homes))
            _anneal(
                level, parts, arrays, moves, temperatures[ends_of_stage], penalties[ends_of_stage], random_state(rng)
            )
            yield int(share / stages) + costs.one_pass(level.graph)
    sides = labels[host[ends]]
    removed = sides[:, 0] != sides[:, 1]
    turns = np.empty(int(removed.sum()), np.int32)
    _parting_slots(slots, homes[sides[removed]], turns)
    order = middles[removed][np.argsort(turns, kind="stable")]
    overflows = np.bincount(labels, levels[0].weights).max() > problem.limit
    return (yield from tidy(problem, problem.finished_greedily(order) if overflows else order))


@kernel
def _parting_slots(slots: Slots, pairs: Ints, turns: Ints) -> None:
    for link in range(len(turns)):
        turns[link] = common_slot(slots, pairs[link, 0], pairs[link, 1])


@inline
def _price(slots: Slots, homes: Ints, first: int, second: int) -> int:
    """Of a link between two labels."""
    if first == second:
        return 0
    return 1 if len(slots.size) == 1 else int(slots.size[common_slot(slots, homes[first], homes[second])])


@inline
def _take_stock(level: Level, labels: Ints, work: _Work) -> tuple[int, int]:
    """Fill in `work`. Returns the number of nodes on a border, and of unused labels."""
    on_border = unused = 0
    for node in range(len(labels)):
        work.sizes[labels[node]] += level.weights[node]
        for other in level.graph.neighbours(node):
            if labels[other] != labels[node]:
                work.border[on_border], work.is_listed[node] = node, True
                on_border += 1
                break
    for label in range(len(work.sizes)):
        if not work.sizes[label]:
            work.unused[unused] = label
            unused += 1
    return on_border, unused


@inline
def _label_beside(around: Ints, labels: Ints, own: int, random: Ints) -> int:
    """That of some neighbour with another label, or else the node's own."""
    place = random_below(random, len(around))
    for _ in range(len(around)):
        place = place + 1 if place + 1 < len(around) else 0
        if labels[around[place]] != own:
            return int(labels[around[place]])
    return own


@kernel
def _anneal(
    level: Level, parts: _Parts, work: _Work, moves: int, temperatures: Floats, penalties: Floats, random: Ints
) -> None:
    """Metropolis moves of a border's nodes to other labels. Both schedules have a first and a last value."""
    graph, capacities, weights = level
    labels, homes, slots, limit = parts
    sizes, border, is_listed = work.sizes, work.border, work.is_listed
    on_border, unused = _take_stock(level, labels, work)
    temperature, penalty = temperatures[0], penalties[0]
    for move in range(moves):
        if not on_border:
            break
        if move % _MOVES_A_TEMPERATURE == 0:
            temperature = temperatures[0] * (temperatures[1] / temperatures[0]) ** (move / moves)
            if penalty:
                penalty = penalties[0] * (penalties[1] / penalties[0]) ** (move / moves)
        place = random_below(random, on_border)
        node = border[place]
        here, weight = labels[node], weights[node]
        there = _label_beside(graph.neighbours(node), labels, here, random)
        if there == here:
            on_border -= 1
            border[place], is_listed[node] = border[on_border], False
            continue

        allowance = -temperature * _price(slots, homes, here, there) * np.log(random_unit(random))
        if (sizes[there] + weight > limit and not penalty) or move % _NEW_PART_ONE_IN == 0:
            if sizes[here] == weight:  # It is alone already.
                continue
            new_label = work.unused[unused - 1]
            homes[new_label] = homes[there if move // _NEW_PART_ONE_IN % 2 else here]
            there = new_label
        allowance -= float(weight) * (slots.depth[homes[there]] - slots.depth[homes[here]])
        overflow, relief = max(sizes[there] + weight - limit, 0), max(sizes[here] - limit, 0)
        allowance -= penalty * (min(overflow, weight) - min(relief, weight))
        for entry in range(graph.indptr[node], graph.indptr[node + 1]):
            theirs = labels[graph.indices[entry]]
            rise = _price(slots, homes, there, theirs) - _price(slots, homes, here, theirs)
            allowance -= float(capacities[entry]) * rise
        if allowance < 0:
            continue

        if not sizes[there]:
            unused -= 1
        labels[node] = there
        sizes[there] += weight
        sizes[here] -= weight
        if not sizes[here]:
            work.unused[unused] = here
            unused += 1
        for other in graph.neighbours(node):
            if not is_listed[other]:
                border[on_border], is_listed[other] = other, True
                on_border += 1
