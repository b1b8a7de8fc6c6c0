"""Several answers for one objective: disjoint groups by rank, or one group for each size."""

import logging
import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, takewhile

import numpy as np

from ...errors import InputError, NoSubgraphError
from ...model.subgraph import Subgraph, graph_of, indices_of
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
from .reduction import ROUNDING, ReducedGraph, with_room_for
from .stability import change_fewest, offer_if_answers

log = logging.getLogger(__name__)

# With free sizes, the groups after so many get only a quick bound, unless the method is "exact".
_CAREFULLY_BOUNDED = 10
_STEPS_TO_READ_AN_EDGE = 40
_STORED_STARTS = 3
_POLISH_STEPS = 2_000_000
_BOUNDING_EFFORT = 1.0  # times the default, for all the groups whose members are known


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
        groups = [self._solve_pinned(k, pinned, Budget(), most, [])] if len(pinned) else []
        fixed = len(groups)
        with self._clock.searches(range(most)) as places:
            reduced = None
            for done in islice(places, fixed, None):
                if (reduced := reduced or self._analysed(k)) is None:
                    return self._in_order([self._in_haste(k)])
                if groups:
                    log.info("Searching for group %d of %d", done + 1, top)
                    reduced = reduced.remainder(self._whole, indices_of(groups[-1]), k)
                    if reduced is None:
                        break
                budget = Budget.after(self._first_steps, top - 1) if groups else Budget()
                state = self._run(reduced, k, NO_NODES, budget, most - done, [])
                groups.append(reduced.describe(state, self._search.method))
        return self._in_order(groups[:fixed] + heaviest_first(groups[fixed:]))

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
                elif (reduced := reduced.remainder(self._whole, [], k)) is None:
                    break
                else:
                    state = self._run(reduced, k, NO_NODES, budget, left, hints)
                    groups.append(reduced.describe(state, self._search.method))
                hints = [np.array(indices_of(groups[-1]), np.int32)]
        if refusal is not None and not groups:
            raise refusal if self._clock.complete else no_time_for_sizes()
        return [self._objective.restate(group) for group in groups]

    def bounding(self, groups: list[Ints]) -> list[Subgraph]:
        """Bound each of these groups at its size: the first ones with care, and the rest quickly.

        Unless groups may overlap, a bound is for the nodes that the groups before it leave. If
        time runs out, the bounds get looser, and only then are the last groups dropped.
        """
        bounded: dict[int, Subgraph] = {}
        with self._clock.giving_up():
            for at, group in self._ever_better_bounds(groups):
                bounded[at] = replace(self._objective.restate(group), rank=at + 1)
        late = [at for at in range(len(groups)) if at not in bounded]
        unbounded = [groups[at] for at in late]
        crude = crudely_bounded(self._graph, unbounded, self._search.method, "shaping")
        for at, group in self._clock.in_time(zip(late, crude, strict=True)):
            bounded[at] = replace(self._objective.restate(group), rank=at + 1)
        return [bounded[at] for at in takewhile(bounded.__contains__, range(len(groups)))]

    def _ever_better_bounds(self, groups: list[Ints]) -> Iterator[tuple[int, Subgraph]]:
        """Bounded groups with their places, while there is time. A place may come twice."""
        everything = self._for_bounding(min(map(len, groups)))

        def left_for(size: int, at: int) -> ReducedGraph:
            taken = np.concatenate([NO_NODES, *([] if self._search.overlap else groups[:at])])
            reduced = everything.remainder(self._whole, taken, size)
            assert reduced is not None, "the group itself is left"
            return reduced

        # The quick bounds come first, because the careful ones use all the time that they get.
        first, rest = groups[:_CAREFULLY_BOUNDED], groups[_CAREFULLY_BOUNDED:]
        if self._clock.limited:
            yield from enumerate(self._bound_quickly(everything, first))
        if rest:
            quick = self._bound_quickly(left_for(min(map(len, rest)), len(first)), rest)
            yield from takewhile(lambda _: not self._clock.is_over(), enumerate(quick, len(first)))
        careful = self._careful(len(groups))
        for at, group in enumerate(groups[:careful]):
            if not self._clock.has_time():
                return
            log.info("Bounding group %d of %d", at + 1, len(groups))
            yield at, self._bound_carefully(left_for(len(group), at), group, at, careful)

    def bounding_alone(self, group: Ints, rank: int, count: int) -> Subgraph:
        """Bound one of `count` groups that each have a graph of their own, by the same rule."""
        reduced, careful = self._for_bounding(len(group)), self._careful(count)
        if rank > careful or not self._clock.has_time():
            return self._objective.restate(next(self._bound_quickly(reduced, [group])))
        log.info("Bounding group %d of %d", rank, count)
        return self._objective.restate(self._bound_carefully(reduced, group, rank - 1, careful))

    def _careful(self, count: int) -> int:
        """How many of so many groups are bounded with care."""
        return count if self._search.method == "exact" else min(count, _CAREFULLY_BOUNDED)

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
            state = SearchState(
                reduced.analysis, len(group), NO_NODES, self._clock.workers, Budget()
            )
            state.offer(reduced.local(group), "shaping")
            state.tighten_bound(bounds[len(group)])
            yield replace(reduced.describe(state, self._search.method), _quick_bound=True)

    def _in_order(self, groups: list[Subgraph]) -> list[Subgraph]:
        restated = map(self._objective.restate, groups)
        return [replace(group, rank=rank) for rank, group in enumerate(restated, 1)]

    def _reduced(self, k: int) -> ReducedGraph:
        return ReducedGraph.of(self._graph, with_room_for(self._whole, k, self._graph.left_out))

    def _analysed(self, k: int) -> ReducedGraph | None:
        """The graph, ready for a first search. None if that takes longer than the time limit."""
        _ = self._whole  # even a hasty answer needs the rows, so they are never given up
        with self._clock.giving_up():
            reduced = self._reduced(k)
            if self._clock.limited:
                _ = reduced.analysis.peeling, reduced.analysis.unweighted_peeling
            return reduced
        return None

    def _in_haste(self, k: int) -> Subgraph:
        self._clock.complete = False
        group = grown_greedily(self._objective, k)
        return next(crudely_bounded(self._graph, [group], self._search.method, "greedy"))

    def _solve_pinned(
        self, k: int, pinned: Ints, budget: Budget, left: int, hints: list[Ints]
    ) -> Subgraph:
        pinned = self._objective.local(pinned)
        reduced = ReducedGraph.of(self._graph, within_reach(self._graph, self._whole, pinned, k))
        state = self._run(reduced, k, reduced.local(pinned), budget, left, hints)
        if state.weight < 0:
            if self._clock.limited and not state.proved:
                self._clock.complete = False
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


def heaviest_first(groups: Sequence[Subgraph]) -> list[Subgraph]:
    """Move a group ahead of the lighter ones that were found before it.

    It takes over the bound of the place it moves to. The others keep theirs, which still hold
    for the smaller remainders they now have.
    """
    ranked: list[Subgraph] = []
    for group in groups:
        place = bisect_right(ranked, -group.weight, key=lambda earlier: -earlier.weight)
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
