"""Reordering within a sliding window, where everything that is removed later is contracted to weighted nodes."""

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import find, random_below, random_state, random_unit, union


def polish(
    graph: Graph,
    order: Ints,
    limit: int,
    width: int,
    tries: int,
    rng: np.random.Generator,
    prices: Ints,
    *,
    real: int | None = None,
    by_pairs: bool = False,
) -> Ints:
    """Move short blocks, `tries` times for each node, and keep the moves that do not enlarge the area by much.

    That is the area under the size of the piece that is hit or, `by_pairs`, under the connected pairs.
    """
    order = node_array(order)
    labels, sizes = graph.components(graph.all_but(order))
    items = len(sizes) + len(order)
    labels[order] = np.arange(len(sizes), items)
    whole = np.zeros((5, items), dtype=np.int32)
    real = graph.size if real is None else real
    whole[1] = np.bincount(labels[:real], minlength=items)
    links = int(np.sort(graph.degrees[order])[-width:].sum())
    local = np.zeros((10, width + links + 1), dtype=np.int64)
    _polish(
        *graph,
        prices,
        order,
        labels,
        len(sizes),
        -1 if by_pairs else limit,
        width,
        tries,
        random_state(rng),
        whole,
        local,
    )
    return order


@inline
def _window_cost(sequence: Ints, length: int, items: int, limit: int, local: Ints, bound: float) -> float:
    """A negative limit means pairs. Row 9 has those that a node joins within what hangs on it alone."""
    starts, links, weight, parent, size, price = local[0], local[1], local[2], local[3], local[4], local[8]
    for item in range(items):
        parent[item], size[item] = (item if item >= length else -1), weight[item]
    cost = pairs = 0.0
    for place in range(length - 1, -1, -1):
        root = item = sequence[place]
        parent[item] = item
        if limit < 0:
            cost += price[item] * pairs
            pairs += local[9, item]
        for link in range(starts[item], starts[item + 1]):
            if parent[links[link]] >= 0:
                other = find(parent, links[link])
                if other != root:
                    pairs += float(size[root]) * size[other]
                    root = union(parent, size, root, other)
        cost += float(price[item]) * size[root] if size[root] > limit >= 0 else 0
        if cost > bound:
            break
    return cost


@kernel
def _polish(
    indptr: Ints, indices: Ints, prices: Ints, order: Ints, labels: Ints, components: int, limit: int, width: int,
    tries: int, state: Ints, whole: Ints, local: Ints,
) -> None:  # fmt: skip
    parent, size, local_number, seen, touching = whole[0], whole[1], whole[2], whole[3], whole[4]
    starts, links, weight, current, trial, best = local[0], local[1], local[2], local[5], local[6], local[7]
    for item in range(len(parent)):
        parent[item] = item if item < components else -1
    stop, visit = len(order), 0
    while stop > 1:
        start = max(stop - width, 0)
        length = items = stop - start
        window = visit + 1
        for place in range(length):
            local_number[labels[order[start + place]]] = place
            seen[labels[order[start + place]]] = window
        # The first pass counts the window's nodes around each component. One with a single such node folds into it.
        for building in range(2):
            filled = 0
            for place in range(length):
                node = order[start + place]
                visit += 1
                weight[place], current[place], best[place], starts[place] = size[labels[node]], place, place, filled
                local[8, place], local[9, place] = prices[node], 0
                for entry in range(indptr[node], indptr[node + 1]):
                    item = labels[indices[entry]]
                    if parent[item] < 0:
                        if building and seen[item] == window:
                            links[filled] = local_number[item]
                            filled += 1
                        continue
                    item = find(parent, item)
                    if seen[item] < window:
                        touching[item], local_number[item] = 0, -1
                    elif seen[item] == visit:
                        continue
                    seen[item] = visit
                    if not building:
                        touching[item] += 1
                    elif touching[item] == 1:
                        local[9, place] += np.int64(weight[place]) * size[item]
                        weight[place] += size[item]
                    else:
                        if local_number[item] < 0:
                            local_number[item], weight[items] = items, size[item]
                            items += 1
                        links[filled] = local_number[item]
                        filled += 1
            starts[length] = filled
        cost = lowest = np.inf
        attempts = tries * length // (2 if start else 1)
        for attempt in range(attempts + 1):
            block = 1 + random_below(state, 1 + random_below(state, length // 2))
            block = 0 if attempt == 0 else 1 if attempt & 1 else block
            source, target = random_below(state, length - block + 1), random_below(state, length - block + 1)
            if block and source == target:
                continue
            for place in range(length - block):
                trial[place + (block if place >= target else 0)] = current[place + (block if place >= source else 0)]
            for place in range(block):
                trial[target + place] = current[source + place]
            bound = cost
            if attempt and len(order) <= width:  # A little heat lets one separator pass another.
                bound -= 0.1 * cost / length * (1 - attempt / attempts) ** 3 * np.log(random_unit(state))
            trial_cost = _window_cost(trial, length, items, limit, local, bound)
            if trial_cost <= bound:
                cost = trial_cost
                for place in range(length):
                    current[place] = trial[place]
                    best[place] = trial[place] if cost <= lowest else best[place]
                lowest = min(lowest, cost)
        for place in range(length):
            trial[place] = order[start + best[place]]
        for place in range(length):
            order[start + place] = trial[place]
        settled = stop - length // 2 if start else 0
        for place in range(stop - 1, settled - 1, -1):
            node = order[place]
            root = labels[node]
            parent[root] = root
            for entry in range(indptr[node], indptr[node + 1]):
                if parent[labels[indices[entry]]] >= 0:
                    other = find(parent, labels[indices[entry]])
                    if other != root:
                        root = union(parent, size, root, other)
        stop = settled
