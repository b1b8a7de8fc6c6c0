"""The local search: a few good and distinct answers, improved and recombined by parallel walks.

Those answers are the *elite*. A *walk* is one task of the search; see `walk`. A *seed node* is one
from which a walk grows a new group.
"""

import random
from collections.abc import Iterator
from contextlib import contextmanager
from queue import LifoQueue
from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Floats, Ints
from ..structures.csr import NO_NODES, Part, best_first, largest, positions
from ..structures.group import Group, new_group
from ..structures.heap import Heap, new_heap
from .state import SearchState
from .tabu import new_saved
from .walk import Walk, run_walk

_ELITE = 6
_MOST_SEEDS = 20_000
_ROUND_STEPS = 200_000  # charged for the cost of starting a round's tasks
_LEAST_LIMIT, _MOST_LIMIT = 2_000_000, 50_000_000  # steps at which a walk is cut off in mid-try
# A workspace takes 100 bytes a node, which a short search in so many nodes is not worth.
_LARGE_GROUND, _FRUGAL_WORKSPACES = 200_000, 2
_SAME = 0.85  # answers that share this much of their nodes compete for one place in the elite


class _Answer(NamedTuple):
    weight: int
    nodes: Ints


class _Report(NamedTuple):
    answer: _Answer
    seeds_used: int
    steps: int


class _Ground:
    """A part of the graph to walk in, with a workspace for each walk that runs at once."""

    def __init__(self, part: Part, promise: Floats, seeds: Ints, state: SearchState) -> None:
        self.part, self.seeds, self.pinned = part, part.local(seeds), part.local(state.pinned)
        self._promise = promise[part.nodes]
        # The last workspace to be returned is the next to be used, so few are ever made.
        self._workspaces: LifoQueue[tuple[Group, Heap] | None] = LifoQueue()
        frugal = len(part.nodes) > _LARGE_GROUND and not state.budget.thorough
        for _ in range(_FRUGAL_WORKSPACES if frugal else state.workers.threads):
            self._workspaces.put(None)

    def cost_of(self, nodes: Ints) -> int:
        """The steps it takes to build a group of these nodes."""
        start, local = self.part.csr.indptr, self.part.local(nodes)
        return 3 * int((start[local + 1] - start[local]).sum())

    def walk(self, task: "_Task", k: int, steps: int, limit: int, goal: int) -> _Report:
        csr, saved = self.part.csr, (new_saved(k), new_saved(k), new_saved(k))
        walk = Walk(self.part.local(task.start), task.seeds, self.pinned, *saved)
        with self._workspace() as (group, paths):
            used = run_walk(csr, group, paths, walk, task.seed, steps, limit, goal)
            taken = int(group.state["steps"][0])
        answer = _Answer(int(walk.best.weight[0]), self.part.nodes[walk.best.nodes])
        return _Report(answer, used, taken)

    @contextmanager
    def _workspace(self) -> Iterator[tuple[Group, Heap]]:
        space = self._workspaces.get()
        try:
            if space is None:
                space = new_group(self.part.csr, self._promise), new_heap(len(self._promise))
                space[0].nodes["pinned"][self.pinned] = True
            yield space
        finally:
            self._workspaces.put(space)


class _Task(NamedTuple):
    """One walk: where it runs, its first nodes, its seed nodes, and its random seed."""

    ground: _Ground
    start: Ints
    seeds: Ints
    seed: int


class Population:
    def __init__(self, state: SearchState, starts: list[Ints], seed: int) -> None:
        """`starts` are sets of any size and shape that the first walks begin from."""
        self._state, self._starts = state, starts
        self._random = random.Random(seed)
        self._elite: list[_Answer] = []
        self._seeds_used = 0
        self._whole_credit = 0.0
        load = state.analysis.loads.value
        usual = max(1, largest(load, state.k)[-1])
        promise = np.minimum(load / usual, 1.0) ** 2
        seeds = self._rank_seeds()
        whole = _Ground(Part.whole(state.csr), promise, seeds, state)
        dense = self._dense_part()
        self._whole = whole
        self._dense = whole if dense is None else _Ground(dense, promise, seeds, state)
        if len(self._dense.seeds) == 0:
            self._dense = whole

    def advance(self, steps: int) -> int:
        """One round of walks, each of about `steps` steps. Returns the steps taken."""
        state, k = self._state, self._state.k
        if state.weight >= 0:
            self._admit(_Answer(state.weight, state.nodes))
        # Hubs can make a walk in the whole graph slow, so such walks wait for saved-up credit.
        whole_cost = self._whole.cost_of(state.nodes)
        tasks = []
        for turn in range(state.workers.width):
            self._whole_credit += steps / 2
            roams = turn % 8 in (0, 3, 6) and self._whole_credit >= 8 * whole_cost
            self._whole_credit -= max(steps, 8 * whole_cost) * roams
            tasks.append(self._plan(turn % 8, self._whole if roams else self._dense))
        limit = min(max(4 * steps, 8 * whole_cost + 4 * k * k, _LEAST_LIMIT), _MOST_LIMIT)
        reports = state.workers.map(
            lambda task: task.ground.walk(task, k, steps, limit, state.bound), tasks
        )
        self._seeds_used += 2 * reports[0].seeds_used
        for report in reports:
            if report.answer.weight >= 0:
                self._admit(report.answer)
        if self._elite:
            state.offer(self._elite[0].nodes, "search")
        return sum(report.steps for report in reports) + _ROUND_STEPS

    def _plan(self, role: int, ground: _Ground) -> _Task:
        """Of eight walks, two start afresh, two recombine, and four carry on from an answer."""
        seed = self._random.getrandbits(62)
        if role < 2 or not (self._elite or self._starts):
            first = (self._seeds_used + role % 2) % len(ground.seeds)
            return _Task(ground, NO_NODES, ground.seeds[first::2][:4096].copy(), seed)
        if self._starts:
            start = self._starts.pop()
        elif role < 4:
            start = np.union1d(self._pick(), self._random.choice(self._elite).nodes)
        else:
            start = self._elite[0].nodes if role >= 6 else self._pick()
        if len(ground.part.local(start)) < 0.9 * len(start):
            ground = self._whole
        return _Task(ground, start, ground.seeds, seed)

    def _pick(self) -> Ints:
        """A random answer of the elite, the better ones more often."""
        return self._elite[int(len(self._elite) * self._random.random() ** 2)].nodes

    def _admit(self, new: _Answer) -> None:
        """Add an answer to the elite in place of those like it, unless one of those is heavier."""
        members, k = self._state.csr.mask(new.nodes), len(new.nodes)
        alike = [members[old.nodes].sum() >= _SAME * k for old in self._elite]
        if any(
            same and old.weight > new.weight for same, old in zip(alike, self._elite, strict=True)
        ):
            return
        others = [old for same, old in zip(alike, self._elite, strict=True) if not same]
        self._elite = sorted([new, *others], key=lambda answer: -answer.weight)[:_ELITE]

    def _rank_seeds(self) -> Ints:
        """The seed nodes, best first: the pinned ones, then the best by cohesion and load in turn.

        Cohesion is measured only in the d-core, where d is the answer's weight per node. Any
        heavier answer has a part in which every degree is at least d, and that part lies there.
        """
        state, analysis = self._state, self._state.analysis
        core = positions(analysis.peeling.core(state.weight / state.k))
        if len(core) < 2 * state.k:
            core = np.sort(analysis.peeling.order[-2 * state.k :])
        count = min(len(core), max(int(_MOST_SEEDS * state.budget.share), 2 * state.k))
        by_load = best_first(analysis.loads.value, count)
        by_cohesion = core[best_first(analysis.cohesion_of(core, state.workers), count)]
        mixed = np.column_stack((by_cohesion, by_load)).ravel()
        mixed = mixed[np.sort(np.unique(mixed, return_index=True)[1])]
        return np.concatenate((state.pinned, mixed))

    def _dense_part(self) -> Part | None:
        """The graph without its weak nodes, where walks are quicker. None if most nodes stay."""
        state, analysis = self._state, self._state.analysis
        wanted = analysis.peeling.core(0.6 * state.weight / state.k)
        wanted |= analysis.peeling.tail(2 * state.k)
        wanted[state.nodes] = True
        if state.weight < 0 or wanted.mean() > 0.5:
            return None
        return analysis.part(wanted, state.k)
