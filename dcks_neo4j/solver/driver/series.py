"""Several answers for one objective: disjoint groups by rank, or one group for each size."""

import logging
import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...errors import InputError, NoSubgraphError
from ...model.subgraph import CAREFULLY_BOUNDED, Subgraph, graph_of, indices_of
from ...options import Search
from ..objectives.objective import Objective
from ..runtime.bugs import report_false_bound
from ..runtime.compiled import Ints
from ..runtime.threads import Workers
from ..search.budget import Budget
from ..search.state import SearchState
from ..structures.csr import NO_NODES
from .beyond_core import BeyondCore
from .methods import run_method
from .pinning import not_joined, within_reach
from .reduction import ROUNDING, ReducedGraph, with_room_for
from .stability import change_fewest, offer_if_answers

log = logging.getLogger(__name__)

_STEPS_TO_READ_AN_EDGE = 40
_STORED_STARTS = 3
_POLISH_STEPS = 2_000_000
_BOUNDING_EFFORT = 1.0  # times the default, for all the groups whose members are known


class Clock:
    """Shares the time limit of one call among its searches."""

    def __init__(self, time_limit: float | None, workers: Workers) -> None:
        self._end = None if time_limit is None else time.monotonic() + time_limit
        self.workers = workers

    def allot(self, searches_left: int) -> None:
        if self._end is not None:
            now = time.monotonic()
            self.workers.deadline = now + (self._end - now) / searches_left


class Series:
    """Searches that share the threads, the time limit and what was learnt.

    Nodes are passed in by the user's indices, and answers come out in the user's terms.
    """

    def __init__(self, objective: Objective, search: Search, clock: Clock) -> None:
        self._objective, self._graph = objective, objective.weighted
        self._search, self._clock = search, clock
        self._whole = objective.whole
        self._stored = [objective.local(group) for group in objective.graph.stored_groups]
        self._beyond = BeyondCore(objective.graph, search.group_count, search.seed)
        self._first_steps = 0

    def by_rank(self, k: int, top: int, pinned: Ints) -> list[Subgraph]:
        """The first group gets the default effort, and the others share what it took."""
        log.info("Searching")
        groups = [self._solve_pinned(k, pinned, Budget(), top, [])] if len(pinned) else []
        fixed = len(groups)
        reduced = self._reduced(k) if len(groups) < top else None
        while reduced is not None and len(groups) < top:
            if groups:
                log.info("Searching for group %d of %d", len(groups) + 1, top)
                if (reduced := reduced.remainder(self._whole, indices_of(groups[-1]), k)) is None:
                    break
            budget = Budget.after(self._first_steps, top - 1) if groups else Budget()
            state = self._run(reduced, k, NO_NODES, budget, top - len(groups), [])
            groups.append(reduced.describe(state, self._search.method))
        return self._in_order(groups[:fixed] + heaviest_first(groups[fixed:]))

    def by_size(
        self, sizes: Sequence[int], pinned: Ints, budget: Budget, later: int, start: Ints
    ) -> list[Subgraph]:
        """Each size starts from the answer before it. `later` more searches will follow these."""
        groups: list[Subgraph] = []
        reduced, refusal = None, None
        hints = [self._objective.local(start)] if len(start) else []
        for done, k in enumerate(sizes):
            log.info("Searching at k = %d", k)
            left = len(sizes) - done + later
            if len(pinned):
                try:
                    groups.append(self._solve_pinned(k, pinned, budget, left, hints))
                except (InputError, NoSubgraphError) as error:
                    refusal = error
                    continue
            else:
                reduced = (reduced or self._reduced(k)).remainder(self._whole, [], k)
                if reduced is None:
                    break
                state = self._run(reduced, k, NO_NODES, budget, left, hints)
                groups.append(reduced.describe(state, self._search.method))
            hints = [np.array(indices_of(groups[-1]), np.int32)]
        if refusal is not None and not groups:
            raise refusal
        return [self._objective.restate(group) for group in groups]

    def bounding(self, groups: list[Ints]) -> list[Subgraph]:
        """Bound each of these groups at its size: the first ones with care, and the rest quickly.

        Unless groups may overlap, a bound is for the nodes that the groups before it leave.
        """
        careful = self._careful(len(groups))
        first, rest = groups[:careful], groups[careful:]
        everything, described = self._for_bounding(min(map(len, groups))), list[Subgraph]()

        def left_for(size: int) -> ReducedGraph:
            above = [] if self._search.overlap else described
            taken = [node for group in above for node in indices_of(group)]
            reduced = everything.remainder(self._whole, taken, size)
            assert reduced is not None, "the group itself is left"
            return reduced

        for done, group in enumerate(first):
            log.info("Bounding group %d of %d", done + 1, len(groups))
            described.append(self._bound_carefully(left_for(len(group)), group, done, careful))
        if rest:
            described += self._bound_quickly(left_for(min(map(len, rest))), rest)
        return self._in_order(described)

    def bounding_alone(self, group: Ints, rank: int, count: int) -> Subgraph:
        """Bound one of `count` groups that each have a graph of their own, by the same rule."""
        reduced, careful = self._for_bounding(len(group)), self._careful(count)
        if rank > careful:
            return self._objective.restate(next(self._bound_quickly(reduced, [group])))
        log.info("Bounding group %d of %d", rank, count)
        return self._objective.restate(self._bound_carefully(reduced, group, rank - 1, careful))

    def _careful(self, count: int) -> int:
        """How many of so many groups are bounded with care."""
        return count if self._search.method == "exact" else min(count, CAREFULLY_BOUNDED)

    def _for_bounding(self, least: int) -> ReducedGraph:
        reduced = self._reduced(least)
        reduced.analysis.cohesion[:] = 0  # only a search for new groups needs it measured
        return reduced

    def _bound_carefully(self, reduced: ReducedGraph, group: Ints, done: int, of: int) -> Subgraph:
        """The search may meet a heavier group of that size, which helps the bound.

        The given group stays the answer, since it was not chosen for its weight.
        """
        budget = Budget.divided(_BOUNDING_EFFORT, of)
        budget = replace(budget, search=_POLISH_STEPS, patience=_POLISH_STEPS, thorough=False)
        state = self._state(reduced, len(group), NO_NODES, budget, of - done)
        state.offer(reduced.local(group), "shaping")
        given = replace(state)
        run_method(state, self._search.method, self._search.seed)
        if state.weight > given.weight:
            state = replace(state, nodes=given.nodes, weight=given.weight, guarantee=None)
        return reduced.describe(state, self._search.method)

    def _bound_quickly(self, reduced: ReducedGraph, groups: list[Ints]) -> Iterator[Subgraph]:
        """A bound for all of `reduced` also holds for whatever part of it other groups leave."""
        bounds = reduced.analysis.quick_bounds(set(map(len, groups)))
        for group in groups:
            self._clock.workers.check_stop()
            state = SearchState(
                reduced.analysis, len(group), NO_NODES, self._clock.workers, Budget()
            )
            state.offer(reduced.local(group), "shaping")
            state.tighten_bound(bounds[len(group)])
            yield reduced.describe(state, self._search.method)

    def _in_order(self, groups: list[Subgraph]) -> list[Subgraph]:
        restated = map(self._objective.restate, groups)
        return [replace(group, rank=rank) for rank, group in enumerate(restated, 1)]

    def _reduced(self, k: int) -> ReducedGraph:
        return ReducedGraph.of(self._graph, with_room_for(self._whole, k, self._graph.left_out))

    def _solve_pinned(
        self, k: int, pinned: Ints, budget: Budget, left: int, hints: list[Ints]
    ) -> Subgraph:
        pinned = self._objective.local(pinned)
        reduced = ReducedGraph.of(self._graph, within_reach(self._graph, self._whole, pinned, k))
        state = self._run(reduced, k, reduced.local(pinned), budget, left, hints)
        if state.weight < 0:
            raise not_joined(k, state.proved)
        return reduced.describe(state, self._search.method)

    def _state(
        self, reduced: ReducedGraph, k: int, pinned: Ints, budget: Budget, left: int
    ) -> SearchState:
        """Begin a search, with its part of the time that `left` searches must still share."""
        self._clock.allot(left)
        budget = budget.suited_to(reduced.analysis.csr.edge_count, k)
        return SearchState(reduced.analysis, k, pinned, self._clock.workers, budget)

    def _run(
        self,
        reduced: ReducedGraph,
        k: int,
        pinned: Ints,
        budget: Budget,
        left: int,
        hints: list[Ints],
    ) -> SearchState:
        state = self._state(reduced, k, pinned, budget, left)
        stored = [local for group in self._stored if len(local := reduced.local(group))]
        starts = [reduced.local(hint) for hint in hints]
        offer_if_answers(state, stored, "stored")  # first, so that they win ties
        offer_if_answers(state, starts, "shaping")
        starts += sorted(stored, key=state.csr.weight_of)[-_STORED_STARTS:]

        def all_starts() -> list[Ints]:
            return starts if len(pinned) else [*self._beyond.starts(reduced, state), *starts]

        run_method(state, self._search.method, self._search.seed, all_starts)
        change_fewest(state, stored, self._search.seed)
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
        ranked.insert(place, _in_place_of(ranked[place], group) if place < len(ranked) else group)
    return ranked


def _in_place_of(lighter: Subgraph, group: Subgraph) -> Subgraph:
    bound = lighter.upper_bound
    if bound < group.weight * (1 - ROUNDING):
        report_false_bound(bound, group.weight)
        graph = graph_of(group)
        total = graph.edge_count if graph.weight is None else math.fsum(graph.weight)
        return replace(group, upper_bound=total, optimal=False, guarantee=None)
    optimal = bound <= group.weight
    bound = group.weight if optimal else bound
    return replace(group, upper_bound=bound, optimal=optimal, guarantee=lighter.guarantee)
