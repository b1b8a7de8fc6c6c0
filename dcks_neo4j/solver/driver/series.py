"""Several answers for one objective: disjoint groups by rank, or one group for each size."""

import logging
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from ...errors import InputError, NoSubgraphError
from ...model.subgraph import Subgraph, indices_of
from ...options import Search
from ..objectives.objective import Objective
from ..runtime.bugs import report_false_bound
from ..runtime.clock import Clock
from ..runtime.compiled import Ints
from ..search.budget import Budget
from ..search.state import NO_BOUND, SearchState
from ..structures.csr import NO_NODES, Part
from .beyond_core import BeyondCore
from .last_resort import crudely_bounded, grown_greedily
from .methods import run_method
from .pinning import no_time_for_sizes, not_joined, within_reach
from .reduction import ROUNDING, ReducedGraph
from .stability import change_fewest, offer_if_answers

log = logging.getLogger(__name__)

_STEPS_TO_READ_AN_EDGE = 40
_STORED_STARTS = 3
_DISCOUNTED_BOUND_EFFORT = 3  # with hubs discounted, the quick bounds are loose


class Series:
    """Searches that share the threads, the time limit and what was learnt.

    Nodes are passed in by the user's indices, and answers come out in the user's terms.
    """

    def __init__(self, objective: Objective, search: Search, clock: Clock) -> None:
        self._objective, self._graph = objective, objective.weighted
        self._search, self._clock = search, clock
        self._stored = [objective.local(group) for group in objective.graph.stored_groups]
        self._beyond = BeyondCore(objective.graph, search.group_count, search.seed)
        self._first_steps = 0

    @property
    def _whole(self) -> Part:
        return self._objective.whole

    def by_rank(self, k: int, top: int, pinned: Ints) -> list[Subgraph]:
        """The first group gets the default effort, and the others share what it took."""
        log.info("Searching")
        most = min(top, max(self._graph.node_count // k, 1))  # that can exist
        discounted = self._objective.name == "discounted"
        first = Budget(slow_bounds_factor=_DISCOUNTED_BOUND_EFFORT if discounted else 1)
        groups = [self._solve_pinned(k, pinned, first, most, [])] if len(pinned) else []
        fixed, total = len(groups), 0.0
        with self._clock.searches(range(most)) as places:
            reduced = None
            for done in islice(places, fixed, None):
                if (reduced := reduced or self._analysed(k)) is None:
                    return self._in_order([self._in_haste(k)])
                total = max(total, reduced.total)
                if groups:
                    log.info("Searching for group %d of %d", done + 1, top)
                    reduced = reduced.remainder(indices_of(groups[-1]), k)
                    if reduced is None:
                        break
                budget = Budget.after(self._first_steps, top - 1) if groups else first
                state = self._run(reduced, k, NO_NODES, budget, most - done, [])
                groups.append(reduced.describe(state, self._search.method))
        return self._in_order(groups[:fixed] + heaviest_first(groups[fixed:], total))

    def by_size(
        self, sizes: Sequence[int], pinned: Ints, budget: Budget, later: int, start: Ints
    ) -> list[Subgraph]:
        """Each size starts from the answer before it. `later` more searches will follow these."""
        groups: list[Subgraph] = []
        reduced, refusal = None, None
        hints = [self._objective.local(start)] if len(start) else []
        with self._clock.searches(sizes) as turns:
            for done, k in enumerate(turns):
                log.info("Searching at k = %d", k)
                left = len(sizes) - done + later
                if len(pinned):
                    try:
                        groups.append(self._solve_pinned(k, pinned, budget, left, hints))
                    except (InputError, NoSubgraphError) as error:
                        refusal = error
                        continue
                elif (reduced := reduced or self._analysed(k)) is None:
                    return self._in_order([self._in_haste(k)])
                elif (reduced := reduced.remainder([], k)) is None:
                    break
                else:
                    state = self._run(reduced, k, NO_NODES, budget, left, hints)
                    groups.append(reduced.describe(state, self._search.method))
                hints = [np.array(indices_of(groups[-1]), np.int32)]
        if refusal is not None and not groups:
            raise refusal if self._clock.complete else no_time_for_sizes()
        return [self._objective.restate(group) for group in groups]

    def _in_order(self, groups: list[Subgraph]) -> list[Subgraph]:
        restated = map(self._objective.restate, groups)
        return [replace(group, rank=rank) for rank, group in enumerate(restated, 1)]

    def _analysed(self, k: int) -> ReducedGraph | None:
        """The graph, ready for a first search. None if that takes longer than the time limit."""
        _ = self._whole  # even a hasty answer needs the rows, so they are never given up
        with self._clock.giving_up():
            reduced = ReducedGraph.for_size(self._objective, k)
            reduced.analysis.begin_peeling()
            _ = reduced.analysis.unweighted_peeling, reduced.analysis.peeling
            if reduced.scale.exact:
                self._objective.forget_rows()
            return reduced
        return None

    def _in_haste(self, k: int) -> Subgraph:
        self._clock.complete = False
        group = grown_greedily(self._objective, k)
        return next(crudely_bounded(self._objective, [group], self._search.method, "greedy"))

    def _solve_pinned(
        self, k: int, pinned: Ints, budget: Budget, left: int, hints: list[Ints]
    ) -> Subgraph:
        pinned = self._objective.local(pinned)
        near = within_reach(self._graph, self._whole, pinned, k)
        reduced = ReducedGraph.of(self._objective, near)
        state = self._run(reduced, k, reduced.local(pinned), budget, left, hints)
        if state.weight < 0:
            if self._clock.limited and not state.proved:
                self._clock.complete = False
            raise not_joined(k, state.proved)
        return reduced.describe(state, self._search.method)

    def _run(
        self,
        reduced: ReducedGraph,
        k: int,
        pinned: Ints,
        budget: Budget,
        left: int,
        hints: list[Ints],
    ) -> SearchState:
        state = reduced.search_for(k, pinned, budget, self._clock, left)
        stored = [local for group in self._stored if len(local := reduced.local(group))]
        starts = [reduced.local(hint) for hint in hints]
        offer_if_answers(state, stored, "stored")  # first, so that they win ties
        offer_if_answers(state, starts, "shaping")
        starts += sorted(stored, key=state.csr.weight_of)[-_STORED_STARTS:]

        def all_starts() -> list[Ints]:
            return starts if len(pinned) else [*self._beyond.starts(reduced, state), *starts]

        run = partial(run_method, state, self._search.method, self._search.seed, all_starts)
        ended = False
        with self._clock.giving_up():
            run()
            ended = True
        if not ended and (state.weight < 0 or state.bound == NO_BOUND):
            run()  # with the time up, it does no more than get an answer and a bound
        change_fewest(state, stored, self._search.seed, self._clock)
        self._first_steps = (
            self._first_steps or state.steps + _STEPS_TO_READ_AN_EDGE * self._graph.edge_count
        )
        return state


def heaviest_first(groups: Sequence[Subgraph], total: float) -> list[Subgraph]:
    """Move a group ahead of the lighter ones that were found before it.

    It takes over the bound of the place it moves to. The others keep theirs, which still hold
    for the smaller remainders they now have. `total` is the weight of the whole graph.
    """
    ranked: list[Subgraph] = []
    for group in groups:
        place = bisect_right(ranked, -group.weight, key=lambda earlier: -earlier.weight)
        moved = _in_place_of(ranked[place], group, total) if place < len(ranked) else group
        ranked.insert(place, moved)
    return ranked


def _in_place_of(lighter: Subgraph, group: Subgraph, total: float) -> Subgraph:
    bound = lighter.upper_bound
    if bound < group.weight * (1 - ROUNDING):
        report_false_bound(bound, group.weight)
        return replace(group, upper_bound=total, optimal=False, guarantee=None)
    optimal = bound <= group.weight
    bound = group.weight if optimal else bound
    return replace(group, upper_bound=bound, optimal=optimal, guarantee=lighter.guarantee)
