"""The frontier when any path is enough. What cannot fail is contracted, and parts are grown around seeds."""

from collections.abc import Generator, Iterator

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from ...kernels.threads import on_all_cores
from ..frontier.circuit import Circuit
from ..frontier.elimination import Elimination
from ..frontier.frontier import ENTRIES_A_ROUND, MOST_GROWN, ROUND_WORK, Frontier
from ..frontier.levels import Levels
from . import reach
from .contraction import contracted
from .demand import Supply
from .growing import grown
from .ordering import reordered

_SMALLEST_WINDOW, _WINDOW_STEP = 60, 6
_SEEDS_A_ROUND = 20_000
_KEPT_FOR_EACH_SIZE = 4  # Of a round's parts, beyond those that would fill the budget.
_LANES = 2  # Fixed, so that the answer is the same on any number of cores.


class PathFrontier(Frontier):
    def __init__(self, graph: Graph, supply: Supply, protected: Mask, levels: Levels, limit: int, seed: int) -> None:
        circuit = contracted(graph, supply, protected)
        super().__init__(graph, circuit, int(circuit.weights.sum()), protected, levels, limit, seed)
        self._supply, self._window = supply, _SMALLEST_WINDOW

    def left(self, order: Ints) -> Ints:
        return reach.supplied(self._graph, self._supply, order)

    def reordered(
        self, order: Ints, levels: Levels, limit: int, work: float, rng: np.random.Generator
    ) -> Generator[int, None, Ints]:
        return reordered(self._circuit_of(order), order, levels, limit, work, rng)

    def _circuit_of(self, pool: Ints) -> Circuit:
        """The problem in which only these can fail."""
        return contracted(self._graph, self._supply, self._graph.all_but(pool))

    def _single_losses(self) -> Generator[int, None, Ints]:
        yield from ()  # One quick pass, which needs no pause.
        return reach.single_failures(self._graph, self._supply, self._graph.size).loss

    def _improve(self) -> Iterator[int]:
        parts = yield from self._grow(self._window)
        yield from self._merge(parts)
        holds_everything = self._window >= len(self._flow_network.weights)
        self._window = _SMALLEST_WINDOW if holds_everything else self._window * _WINDOW_STEP

    def _grow(self, window: int) -> Generator[int, None, list[Ints]]:
        """The best parts of each size around seeds that are drawn by demand."""
        network = self._flow_network
        most = MOST_GROWN if self.levels.costs.given else min(self.budget, MOST_GROWN)
        chances = network.weights / network.weights.sum()
        work = min(ROUND_WORK, 30 * self._pass)

        def grow(rng: np.random.Generator) -> list[Ints]:
            seeds = node_array(rng.choice(len(chances), _SEEDS_A_ROUND, p=chances))
            starts, items, losses = grown(network, seeds, window, most, work, rng)
            kept: dict[int, dict[bytes, Ints]] = {}
            worst_first = np.argsort(-losses, kind="stable")
            for start, end in zip(starts[worst_first].tolist(), starts[worst_first + 1].tolist(), strict=True):
                alike = kept.setdefault(end - start, {})
                if end > start and len(alike) < most // (end - start) + _KEPT_FOR_EACH_SIZE:
                    alike[np.sort(items[start:end]).tobytes()] = items[start:end]
            return [part for alike in kept.values() for part in alike.values()]

        lanes = on_all_cores(grow, self._rng.spawn(_LANES))
        yield int(work)
        return [part for lane in lanes for part in lane]

    def _merge(self, parts: list[Ints]) -> Iterator[int]:
        """The exact optimum among the failures of these parts and of the best sets, which is a far smaller problem."""
        known = [self._singles, *map(self.worst, self.spread())]
        parts = [parts[place] for place in self._rng.permutation(len(parts))]
        while True:
            pool = np.unique(np.concatenate([*known, *parts]))
            elimination = Elimination(self._circuit_of(pool), self.levels, ENTRIES_A_ROUND, ROUND_WORK, self._rng)
            yield self._pass + elimination.work
            if not parts or elimination.wide_rows * (self.budget + 1) < ENTRIES_A_ROUND:
                break
            parts = parts[: len(parts) // 2]
        yield from self._solve(elimination, ENTRIES_A_ROUND)
