"""Several answers from one graph: disjoint groups by rank, or one group for each size."""

import logging
import time
from collections.abc import Sequence
from dataclasses import replace

from ..errors import InputError, NoSubgraphError
from ..graph import Graph
from ..options import Search
from ..result import Subgraph
from .budget import Budget
from .methods import run_method
from .reduction import ReducedGraph, around, find_pinned, not_joined, whole_graph, with_room_for
from .runtime.compiled import Ints
from .runtime.threads import Workers
from .search_state import SearchState
from .structures.csr import NO_NODES

log = logging.getLogger(__name__)

_STEPS_TO_READ_AN_EDGE = 40


class Series:
    """The searches of one call. They share the threads, the time limit and what was learnt."""

    def __init__(self, graph: Graph, search: Search, workers: Workers) -> None:
        self._end = None if search.time_limit is None else time.monotonic() + search.time_limit
        self._graph, self._search, self._workers = graph, search, workers
        if search.include and search.method not in ("auto", "exact"):
            raise InputError(
                f"The method {search.method!r} cannot include given nodes: the paper's algorithms "
                "have no such rule. Use 'auto' or 'exact'."
            )
        self._pinned = find_pinned(graph, search.include)
        self._whole = whole_graph(graph)
        self._first_steps = 0

    def by_rank(self) -> list[Subgraph]:
        """The first group gets the default effort, and the others share what it took."""
        k, top = self._search.k, self._search.group_count
        assert isinstance(k, int)
        log.info("Searching")
        groups = [self._solve_pinned(k, Budget(), top, [])] if len(self._pinned) else []
        if len(groups) == top:
            return groups
        fixed, reduced = len(groups), ReducedGraph.of(self._graph, with_room_for(self._whole, k))
        while len(groups) < top:
            if groups:
                log.info("Searching for group %d of %d", len(groups) + 1, top)
                if (rest := reduced.remainder(self._whole, groups[-1]._indices, k)) is None:
                    break
                reduced = rest
            budget = Budget.after(self._first_steps, top - 1) if groups else Budget()
            state = self._run(reduced, k, NO_NODES, budget, top - len(groups), [])
            groups.append(reduced.describe(state, self._search.method))
        ranked = groups[:fixed] + heaviest_first(groups[fixed:])
        return [replace(group, rank=rank) for rank, group in enumerate(ranked, 1)]

    def by_size(self, sizes: Sequence[int]) -> list[Subgraph]:
        """Each size starts from the answer before it, and so needs less effort."""
        budget = Budget.divided(3, len(sizes))
        groups: list[Subgraph] = []
        reduced, refusal = None, None
        for done, k in enumerate(sizes):
            log.info("Searching at k = %d", k)
            hints, left = [group._indices for group in groups[-1:]], len(sizes) - done
            if len(self._pinned):
                try:
                    groups.append(self._solve_pinned(k, budget, left, hints))
                except (InputError, NoSubgraphError) as error:
                    refusal = error
                continue
            reduced = reduced or ReducedGraph.of(self._graph, with_room_for(self._whole, k))
            if (reduced := reduced.remainder(self._whole, [], k)) is None:
                break
            state = self._run(reduced, k, NO_NODES, budget, left, hints)
            groups.append(reduced.describe(state, self._search.method))
        if refusal is not None and not groups:
            raise refusal
        return groups

    def _solve_pinned(self, k: int, budget: Budget, left: int, hints: list[list[int]]) -> Subgraph:
        reduced = ReducedGraph.of(self._graph, around(self._graph, self._whole, self._pinned, k))
        state = self._run(reduced, k, reduced.local(self._pinned), budget, left, hints)
        if state.weight < 0:
            raise not_joined(k, state.proved)
        return reduced.describe(state, self._search.method)

    def _run(
        self,
        reduced: ReducedGraph,
        k: int,
        pinned: Ints,
        budget: Budget,
        left: int,
        hints: list[list[int]],
    ) -> SearchState:
        """One of `left` searches that share the remaining time."""
        if self._end is not None:
            now = time.monotonic()
            self._workers.deadline = now + (self._end - now) / left
        budget = budget.suited_to(reduced.analysis.csr.edge_count, k)
        state = SearchState(reduced.analysis, k, pinned, self._workers, budget)
        starts = [reduced.local(hint) for hint in hints]
        run_method(state, self._search.method, self._search.seed, starts)
        self._first_steps = (
            self._first_steps or state.steps + _STEPS_TO_READ_AN_EDGE * self._graph.edge_count
        )
        return state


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
