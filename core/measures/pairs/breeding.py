"""A population of sets, each of which is annealed from one or two of the others (after Zhou, Hao and Glover 2019)."""

from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Ints, node_array
from ...kernels.pausing import run_out
from ...strategies.optimized import costs
from ...strategies.optimized.anneal import fold_leaves
from ...strategies.optimized.dissection import dissect
from ...strategies.optimized.effort import Effort
from ...strategies.optimized.problem import Problem, Span, drawn
from ...strategies.task import Task
from .counting import pairs_among
from .walking import Walk

_SIZE = 16  # Fewer settle on one arrangement of the large components too soon.
_TOO_ALIKE = 0.15  # Two sets that differ in less than this share of their size compete for one place.
# In removals, as in operators.py. A fresh start melts, a cross only has to settle, and the last stage freezes.
_FRESH_TEMPERATURE, _WARM_TEMPERATURE = Span(0.3, 0.8), Span(0.1, 0.4)
_CROSS_TEMPERATURE, _LAST_TEMPERATURE = Span(0.04, 0.25), Span(0.005, 0.04)
_WIDTH = Span(0.1, 2)  # Times the root of the set's size. A narrow walk suits tight funds, and a wide one large cuts.
_LAST_WIDTH = 1.0  # In removals. A cold walk hardly crosses its funds unless it is pressed against them.
_EXACT_SHARE = Span(0.3, 1)  # Of the work, for exchanges. They are slow in a large component, and shifts are blind.
_FAVOUR = 2  # Of better sets as parents. The best quarter is drawn half of the time.
_CROSS_CHANCE, _RECUT_CHANCE = 0.55, 0.25
_PASSES_A_STAGE, _MOST_STAGES = 20, 60
_MOST_NEW_CUTS, _EFFORT_A_CUT = 3, 40  # A dissection gives each cut a fortieth of its effort.


class Member(NamedTuple):
    """Lower scores are better."""

    score: tuple[int, int]
    items: Ints


class Population:
    def __init__(self, task: Task) -> None:
        self._task, self.members = task, list[Member]()
        self._folded = fold_leaves(task.graph, task.protected, task.costs.units)
        self._weights = self._folded.weight
        if task.of_links:  # A link cannot stand for its dead end, which stays when it is removed.
            self._folded = fold_leaves(task.graph, task.graph.all_but(), task.costs.units)
            self._weights = node_array(np.arange(task.graph.size) < task.real)

    def judged(self, items: Ints) -> Member:
        task = self._task
        pairs = pairs_among(task.graph, task.graph.all_but(items), task.real)
        return Member((max(pairs, task.aim_limit), task.costs.of(items)), np.sort(items))

    def admit(self, member: Member) -> None:
        """In place of one that is much like it, or else of the worst."""
        members = self.members
        gaps = np.array([len(np.setxor1d(member.items, other.items, assume_unique=True)) for other in members])
        if len(gaps) and gaps.min() <= _TOO_ALIKE * len(member.items):
            nearest = int(gaps.argmin())
            members[nearest] = min(member, members[nearest], key=lambda each: each.score)
        else:
            members.append(member)
        members.sort(key=lambda each: each.score)
        del members[_SIZE:]

    def child(self, funds: int, work: float, rng: np.random.Generator, *, afresh: bool) -> Member | None:
        """None if its walk was never within the funds."""
        first, second = (self.members[int(len(self.members) * draw)].items for draw in rng.random(2) ** _FAVOUR)
        way = rng.random()
        if afresh:
            start, temperatures = first, _FRESH_TEMPERATURE
        elif way < _CROSS_CHANCE:
            differing = np.setxor1d(first, second)
            taken = differing[rng.random(len(differing)) < rng.uniform(0.3, 1)]
            start, temperatures = np.union1d(np.intersect1d(first, second), taken), _CROSS_TEMPERATURE
        elif way < _CROSS_CHANCE + _RECUT_CHANCE:
            start, temperatures = self._recut(first, work, rng), _CROSS_TEMPERATURE
        else:
            start, temperatures = first, _WARM_TEMPERATURE
        return self.annealed(start, funds, work, drawn(temperatures, rng), rng)

    def annealed(
        self, start: Ints, funds: int, work: float, temperature: float, rng: np.random.Generator
    ) -> Member | None:
        task, folded = self._task, self._folded
        start = np.unique(folded.host[start])
        walk = Walk(
            folded.graph, self._weights, task.protected[folded.nodes], task.costs.units[folded.nodes], funds,
            task.aim_limit, start,
        )  # fmt: skip
        width, exact_share = drawn(_WIDTH, rng) * np.sqrt(len(start) + 1), drawn(_EXACT_SHARE, rng)
        stages = int(np.clip(work / costs.one_pass(folded.graph) / _PASSES_A_STAGE, 2, _MOST_STAGES))
        last = min(drawn(_LAST_TEMPERATURE, rng), temperature), min(_LAST_WIDTH, width)
        for stage_temperature, stage_width in np.geomspace((temperature, width), last, stages).tolist():
            walk.advance(work / stages, stage_temperature, stage_width, exact_share, rng)
        return None if walk.best is None else self.judged(folded.nodes[walk.best])

    def _recut(self, items: Ints, work: float, rng: np.random.Generator) -> Ints:
        """A walk seldom finds a cut of several nodes through a large component, or gives up the one that it has."""
        task = self._task
        kept = items[rng.random(len(items)) < rng.choice([0, 0.7, 1, 1])]
        problem = Problem(
            task.graph.without(kept), task.real, task.protected, 1, True, rng, Effort(_EFFORT_A_CUT * work, None),
            given_prices=task.costs.prices if task.costs.given else None,
        )  # fmt: skip
        return np.union1d(kept, run_out(dissect(problem, int(rng.integers(1, _MOST_NEW_CUTS + 1)))))
