"""Annealing for link attacks. Each real node carries a label, and the links between labels are the ones removed.

Neighbours with one label are merged level by level, so that a move on a coarse level shifts a whole district. Labels
sit in the slots of a tree (see tree.py). A removed link costs the size of the piece in which its ends part, and a node
costs its slot's depth. With a single slot, the energy is the number of removed links.
"""

import numpy as np

from ...graphs.links import joined_by
from ...kernels.arrays import Floats, Ints, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import common_slot, random_below, random_state, random_unit
from . import costs
from .effort import Search
from .multilevel import coarsened, merged_level
from .problem import Problem, Span
from .regrouping import tidy

_LEAST_SHRINKING = 0.95  # Once each part is one node, or a hub with its leaves, merging stalls.
_DISTRICTS_A_PART = Span(8, 80)  # Few can be rearranged freely, and many follow the narrow places better.
_FLAT_CHANCE = 0.3  # Of annealing single nodes only, which suits small parts.
_FINE_HEAT, _LAST_HEAT = 0.3, 0.08  # In links. The finer levels only smooth what the coarsest has found.
# Where parts must be nearly full, no node could move under a strict limit. So a part may overflow for a fine on each
# node too many, as a multiple of the removed links' ends for each node. On the last level it rises until none does.
_LENIENT_CHANCE, _FIRST_FINE, _LAST_FINE = 0.6, Span(2, 12), 3.0
_MOST_OF_THE_EFFORT = 0.5
_MOVES_A_SWEEP = 2  # For each removed link, which has two ends.
_NEW_PART_ONE_IN = 16


def cool(problem: Problem, order: Ints, sweeps: float, heat: float, *, afresh: bool = False) -> Search:
    """Anneal from `heat` down. `afresh`, which is for counting only, ignores the order and starts from districts."""
    graph, real, rng = problem.graph, problem.real, problem.rng
    if not len(order):
        return order
    middles, ends = joined_by(graph, real)
    host = graph.components(problem.protected)[0][:real]  # Protected links are contracted.
    levels = [merged_level(host[ends], problem.prices[middles], node_array(np.bincount(host)))]
    labels = node_array(np.zeros(levels[0].graph.size))
    labels[host] = graph.components(graph.all_but(order))[0][:real]
    homes, slots = np.zeros(2 * len(labels), np.int32), node_array([[0], [1], [0], [1], [0]])
    if not problem.counting:
        tree = problem.tree(order)
        slots = node_array([tree.parent, tree.size, tree.depth, tree.end, tree.path_top])
        homes[labels[host]] = tree.home[:real]
    merges: list[Ints] = []
    district = problem.limit / problem.draw(_DISTRICTS_A_PART) if afresh else problem.draw(Span(1, problem.limit))
    district *= afresh or rng.random() > _FLAT_CHANCE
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
    fine = min(problem.draw(_FIRST_FINE) * 2 * len(order) / real, _LAST_FINE) if is_lenient else 0.0
    usual = problem.usual_price(order)
    for depth, level in reversed(list(enumerate(levels))):
        is_coarsest = depth == len(merges)
        share = work / 2 if is_coarsest else work / 2 / len(merges)
        labels = labels if is_coarsest else labels[merges[depth]]
        stages = int(share // costs.LONGEST_CALL) + 1
        heats = np.geomspace(heat if is_coarsest else min(heat, _FINE_HEAT), _LAST_HEAT, stages + 1)
        fines = np.geomspace(fine, fine if depth else _LAST_FINE, stages + 1) if fine else np.zeros(stages + 1)
        for stage in range(stages):
            scratch = np.zeros((4, len(homes)), np.int32)
            _anneal(
                *level.graph, level.capacities, level.weights, labels, homes, slots, problem.limit,
                int(share / stages / per_move), usual * heats[stage : stage + 2], usual * fines[stage : stage + 2],
                random_state(rng), scratch,
            )  # fmt: skip
            yield int(share / stages) + costs.one_pass(level.graph)
    sides = labels[host[ends]]
    removed = sides[:, 0] != sides[:, 1]
    turns = np.empty(int(removed.sum()), np.int32)
    _parting_slots(slots, homes[sides[removed]], turns)
    order = middles[removed][np.argsort(turns, kind="stable")]
    overflows = np.bincount(labels, levels[0].weights).max() > problem.limit
    return (yield from tidy(problem, problem.finished_greedily(order) if overflows else order))


@kernel
def _parting_slots(slots: Ints, pairs: Ints, turns: Ints) -> None:
    for link in range(len(turns)):
        turns[link] = common_slot(slots, pairs[link, 0], pairs[link, 1])


@inline
def _price(slots: Ints, homes: Ints, first: int, second: int) -> int:
    """Of a link between two labels."""
    if first == second:
        return 0
    return 1 if slots.shape[1] == 1 else int(slots[1, common_slot(slots, homes[first], homes[second])])


@kernel
def _anneal(
    indptr: Ints, indices: Ints, capacities: Ints, weights: Ints, labels: Ints, homes: Ints, slots: Ints, limit: int,
    moves: int, heats: Floats, fines: Floats, state: Ints, scratch: Ints,
) -> None:  # fmt: skip
    sizes, unused, border, is_listed = scratch[0], scratch[1], scratch[2], scratch[3]
    count = spare = 0
    for node in range(len(labels)):
        sizes[labels[node]] += weights[node]
        for entry in range(indptr[node], indptr[node + 1]):
            if labels[indices[entry]] != labels[node] and not is_listed[node]:
                border[count], is_listed[node] = node, 1
                count += 1
    for label in range(len(sizes)):
        unused[spare] = label
        spare += not sizes[label]
    heat, fine = heats[0], fines[0]
    for move in range(moves):
        if not count:
            break
        if not move & 255:
            heat = heats[0] * (heats[1] / heats[0]) ** (move / moves)
            fine = fine and fines[0] * (fines[1] / fines[0]) ** (move / moves)
        place = random_below(state, count)
        node = border[place]
        start, degree, here = indptr[node], indptr[node + 1] - indptr[node], labels[node]
        there, entry = here, random_below(state, degree)
        for _ in range(degree):
            entry = entry + 1 if entry + 1 < degree else 0
            there = labels[indices[start + entry]]
            if there != here:
                break
        if there == here:
            count -= 1
            border[place], is_listed[node] = border[count], 0
            continue
        allowance = -heat * _price(slots, homes, here, there) * np.log(random_unit(state))
        if (sizes[there] + weights[node] > limit and not fine) or not move % _NEW_PART_ONE_IN:
            if sizes[here] == weights[node]:
                continue
            homes[unused[spare - 1]] = homes[there if move & 16 else here]
            there = unused[spare - 1]
        allowance -= float(weights[node]) * (slots[2, homes[there]] - slots[2, homes[here]])
        gained, shed = sizes[there] + weights[node] - limit, sizes[here] - limit
        allowance -= fine * (min(max(gained, 0), weights[node]) - min(max(shed, 0), weights[node]))
        for entry in range(start, start + degree):
            theirs = labels[indices[entry]]
            allowance -= float(capacities[entry]) * (
                _price(slots, homes, there, theirs) - _price(slots, homes, here, theirs)
            )
        if allowance < 0:
            continue
        spare -= not sizes[there]
        labels[node], sizes[there], sizes[here] = there, sizes[there] + weights[node], sizes[here] - weights[node]
        unused[spare] = here
        spare += not sizes[here]
        for entry in range(start, start + degree):
            if not is_listed[indices[entry]]:
                border[count], is_listed[indices[entry]] = indices[entry], 1
                count += 1
