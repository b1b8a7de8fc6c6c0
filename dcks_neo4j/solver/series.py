"""Several answers from one graph: disjoint groups by rank, or one group for each size."""

import logging
import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import InputError, NoSubgraphError
from ..graph import Graph
from ..options import Search
from ..result import Subgraph
from .attempt import NO_NODES, Attempt
from .compiled import Ints
from .effort import Crew
from .instance import Instance, around, find_pinned, not_joined, whole_graph, with_room_for
from .methods import run_method

log = logging.getLogger(__name__)

_LEAST_EFFORT = 0.1


class Series:
    """The searches of one call. They share the threads, the time limit and what was learnt."""

    def __init__(self, graph: Graph, search: Search, crew: Crew) -> None:
        self._end = None if search.time_limit is None else time.monotonic() + search.time_limit
        self._graph, self._search, self._crew = graph, search, crew
        if search.include and search.method not in ("auto", "exact"):
            raise InputError(
                f"The method {search.method!r} cannot include given nodes: the paper's algorithms "
                "have no such rule. Use 'auto' or 'exact'."
            )
        self._pinned = find_pinned(graph, search.include)
        self._whole = whole_graph(graph)

    def by_rank(self) -> list[Subgraph]:
        """The first group gets the default effort, and the others share about as much again."""
        k, top = self._search.k, self._search.top
        log.info("Searching")
        groups = [self._solve_pinned(k, 1.0, top, [])] if len(self._pinned) else []
        if len(groups) == top:
            return groups
        fixed, instance = len(groups), Instance(self._graph, with_room_for(self._whole, k))
        while len(groups) < top:
            if groups:
                log.info("Searching for group %d of %d", len(groups) + 1, top)
                if (rest := instance.without(groups[-1]._indices, k)) is None:
                    break
                instance = rest
            effort = _share(1.5, top - 1) if groups else 1.0
            attempt = self._run(instance, k, NO_NODES, effort, top - len(groups), [])
            groups.append(instance.describe(attempt, self._search.method))
        ranked = groups[:fixed] + heaviest_first(groups[fixed:])
        return [replace(group, rank=rank) for rank, group in enumerate(ranked, 1)]

    def by_size(self, sizes: Sequence[int]) -> list[Subgraph]:
        """Each size starts from the answer before it, and so needs less effort."""
        effort = _share(3, len(sizes))
        groups: list[Subgraph] = []
        instance, refusal = None, None
        for done, k in enumerate(sizes):
            log.info("Searching at k = %d", k)
            hints, left = [group._indices for group in groups[-1:]], len(sizes) - done
            if len(self._pinned):
                try:
                    groups.append(self._solve_pinned(k, effort, left, hints))
                except (InputError, NoSubgraphError) as error:
                    refusal = error
                continue
            instance = instance or Instance(self._graph, with_room_for(self._whole, k))
            if (instance := instance.with_room_for(k)) is None:
                break
            attempt = self._run(instance, k, NO_NODES, effort, left, hints)
            groups.append(instance.describe(attempt, self._search.method))
        if refusal is not None and not groups:
            raise refusal
        return groups

    def _solve_pinned(self, k: int, effort: float, left: int, hints: list[list[int]]) -> Subgraph:
        instance = Instance(self._graph, around(self._graph, self._whole, self._pinned, k))
        attempt = self._run(instance, k, instance.part.local(self._pinned), effort, left, hints)
        if attempt.weight < 0:
            raise not_joined(k, attempt.proved)
        return instance.describe(attempt, self._search.method)

    def _run(
        self,
        instance: Instance,
        k: int,
        pinned: Ints,
        effort: float,
        left: int,
        hints: list[list[int]],
    ) -> Attempt:
        """One of `left` searches that share the remaining time."""
        if self._end is not None:
            now = time.monotonic()
            self._crew.deadline = now + (self._end - now) / left
        attempt = Attempt(instance.survey, k, pinned, self._crew)
        starts = [instance.part.local(np.array(hint, np.int32)) for hint in hints]
        run_method(attempt, self._search.method, self._search.seed, effort, starts)
        return attempt


def heaviest_first(groups: Sequence[Subgraph]) -> list[Subgraph]:
    """Move a group ahead of the lighter ones that were found before it.

    It takes over the bound of the place it moves to. The others keep theirs, which still hold
    for the smaller remainders they now have.
    """
    ranked: list[Subgraph] = []
    for group in groups:
        place = sum(earlier.weight >= group.weight for earlier in ranked)
        if place < len(ranked):
            bound, guarantee = ranked[place].upper_bound, ranked[place].guarantee
            optimal = bound <= group.weight
            bound = max(bound, group.weight)
            group = replace(group, upper_bound=bound, optimal=optimal, guarantee=guarantee)
        ranked.insert(place, group)
    return ranked


def _share(effort: float, searches: int) -> float:
    return min(max(effort / searches, _LEAST_EFFORT), 1.0)
