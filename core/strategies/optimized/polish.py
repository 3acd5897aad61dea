"""Reordering within a sliding window, where everything that is removed later is contracted to weighted nodes."""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import find, random_below, random_state, random_unit, union
from ...kernels.state import work_arrays


class _Items(NamedTuple):
    """An item is a component of what the order leaves, or one of its nodes. Those after the window are present."""

    parent: Ints
    size: Ints
    in_window: Ints  # Its number there.
    seen: Ints  # The last visit to it. A window's own nodes have the window's first.
    touching: Ints  # How many of the window's nodes are beside it.


class _Window(NamedTuple):
    """A small graph: first the window's nodes, and then the components that lie between several of them."""

    starts: Ints
    links: Ints
    weight: Ints  # A node's includes the components that hang on it alone,
    own_pairs: Ints  # and these are the pairs that it joins among those.
    price: Ints
    parent: Ints
    size: Ints
    current: Ints  # Three orders of its nodes.
    trial: Ints
    best: Ints


class _Settings(NamedTuple):
    limit: int
    by_pairs: bool
    width: int
    tries: int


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
    count = len(sizes) + len(order)
    labels[order] = np.arange(len(sizes), count)
    items = work_arrays(_Items, count)
    items.parent[:] = np.where(np.arange(count) < len(sizes), np.arange(count), -1)
    items.size[:] = np.bincount(labels[:real], minlength=count)
    most_links = int(np.sort(graph.degrees[order])[-width:].sum())
    window = work_arrays(_Window, width + most_links + 1, dtype=np.int64)
    _polish(graph, prices, order, labels, items, window, _Settings(limit, by_pairs, width, tries), random_state(rng))
    return order


@inline
def _contract(graph: Graph, nodes: Ints, labels: Ints, items: _Items, window: _Window, visit: int) -> int:
    """Build the window of these nodes, and return its size. It takes up two visits for each node after `visit`."""
    parent, size, in_window, seen, touching = items
    count, first_visit = len(nodes), visit + 1
    for place, node in enumerate(nodes):
        in_window[labels[node]], seen[labels[node]] = place, first_visit
    for is_counting in (True, False):  # The first pass only counts the window's nodes around each component.
        filled = 0
        for place, node in enumerate(nodes):
            visit += 1
            window.starts[place], window.weight[place], window.own_pairs[place] = filled, size[labels[node]], 0
            for other in graph.neighbours(node):
                item = labels[other]
                if parent[item] < 0:
                    if not is_counting and seen[item] == first_visit:
                        window.links[filled] = in_window[item]
                        filled += 1
                    continue
                item = find(parent, item)
                if seen[item] == visit:
                    continue
                if seen[item] < first_visit:
                    touching[item], in_window[item] = 0, -1
                seen[item] = visit
                if is_counting:
                    touching[item] += 1
                elif touching[item] == 1:
                    window.own_pairs[place] += window.weight[place] * size[item]
                    window.weight[place] += size[item]
                else:
                    if in_window[item] < 0:
                        in_window[item], window.weight[count] = count, size[item]
                        count += 1
                    window.links[filled] = in_window[item]
                    filled += 1
        window.starts[len(nodes)] = filled
    return count


@inline
def _trial_area(window: _Window, length: int, count: int, settings: _Settings, bound: float) -> float:
    """Found by putting the nodes back. It stops once that exceeds the bound."""
    starts, links, weight, own_pairs, price, parent, size, _, trial, _ = window
    for item in range(count):
        parent[item] = item if item >= length else -1
        size[item] = weight[item]
    area = pairs = 0.0
    for place in range(length - 1, -1, -1):
        root = item = trial[place]
        parent[item] = item
        if settings.by_pairs:
            area += price[item] * pairs
            pairs += own_pairs[item]
        for link in range(starts[item], starts[item + 1]):
            if parent[links[link]] >= 0:
                other = find(parent, links[link])
                if other != root:
                    pairs += float(size[root]) * size[other]
                    root = union(parent, size, root, other)
        if not settings.by_pairs and size[root] > settings.limit:
            area += float(price[item]) * size[root]
        if area > bound:
            break
    return area


@inline
def _move_block(current: Ints, trial: Ints, length: int, block: int, source: int, target: int) -> None:
    for place in range(length - block):
        old_place = place + block if place >= source else place
        new_place = place + block if place >= target else place
        trial[new_place] = current[old_place]
    for place in range(block):
        trial[target + place] = current[source + place]


@inline
def _reorder(
    window: _Window, length: int, count: int, settings: _Settings, attempts: int, is_annealed: bool, random: Ints
) -> None:
    """Leave the best order that is found in `window.best`."""
    current, trial, best = window.current, window.trial, window.best
    for place in range(length):
        current[place] = place
    area = least = np.inf
    for attempt in range(attempts + 1):
        block = 1 + random_below(random, 1 + random_below(random, length // 2))
        if attempt == 0:  # This only measures the order as it is.
            block = 0
        elif attempt % 2:
            block = 1
        source, target = random_below(random, length - block + 1), random_below(random, length - block + 1)
        if block and source == target:
            continue
        _move_block(current, trial, length, block, source, target)
        bound = area
        if attempt and is_annealed:  # A low temperature lets one separator pass another.
            bound -= 0.1 * area / length * (1 - attempt / attempts) ** 3 * np.log(random_unit(random))
        trial_area = _trial_area(window, length, count, settings, bound)
        if trial_area <= bound:
            area, least = trial_area, min(least, trial_area)
            for place in range(length):
                current[place] = trial[place]
                if area == least:
                    best[place] = trial[place]


@kernel
def _polish(
    graph: Graph, prices: Ints, order: Ints, labels: Ints, items: _Items, window: _Window, settings: _Settings,
    random: Ints,
) -> None:  # fmt: skip
    """The window slides from the order's end to its start, by half of its width at a time."""
    stop, visit = len(order), 0
    while stop > 1:
        start = max(stop - settings.width, 0)
        nodes, length = order[start:stop], stop - start
        for place, node in enumerate(nodes):
            window.price[place] = prices[node]
        count = _contract(graph, nodes, labels, items, window, visit)
        visit += 2 * length
        attempts = settings.tries * length // (2 if start else 1)
        _reorder(window, length, count, settings, attempts, len(order) <= settings.width, random)
        for place in range(length):
            window.trial[place] = nodes[window.best[place]]
        for place in range(length):
            nodes[place] = window.trial[place]
        settled = stop - length // 2 if start else 0
        for node in order[settled:stop]:
            root = labels[node]
            items.parent[root] = root
            for other in graph.neighbours(node):
                if items.parent[labels[other]] >= 0 and find(items.parent, labels[other]) != root:
                    root = union(items.parent, items.size, root, find(items.parent, labels[other]))
        stop = settled
