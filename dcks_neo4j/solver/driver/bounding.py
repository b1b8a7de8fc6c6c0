"""Bounds for groups whose members are known, each at its own size."""

import logging
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import takewhile

import numpy as np

from ...model.subgraph import Subgraph
from ...options import Search
from ..objectives.objective import Objective
from ..runtime.clock import Clock
from ..runtime.compiled import Ints
from ..search.budget import Budget
from ..search.state import SearchState
from ..structures.csr import NO_NODES, largest
from .balancing import balance_dense_end, dense_region
from .last_resort import crudely_bounded
from .methods import run_method
from .paper import guarantee_by
from .reduction import ReducedGraph

log = logging.getLogger(__name__)

# The groups after so many get only a quick bound, unless the method is "exact".
_CAREFULLY_BOUNDED = 10
_POLISH_STEPS = 2_000_000
_EFFORT = 1.0  # times the default, for all the groups together
# In a graph with more edges, care is spent only on the dense end, and only if that can help.
_LARGE = 500_000
_AS_HEAVY = 0.99


class Bounder:
    """Nodes are passed in by the user's indices, and answers come out in the user's terms."""

    def __init__(self, objective: Objective, search: Search, clock: Clock) -> None:
        self._objective, self._search, self._clock = objective, search, clock
        self._is_large = objective.weighted.edge_count > _LARGE

    def prepare(self) -> None:
        """Begin to peel a large graph on a spare thread, before the groups are known."""
        if self._is_large and self._clock.workers.threads > 1 and not self._clock.limited:
            self._whole.analysis.begin_peeling()

    def bound(self, groups: list[Ints]) -> list[Subgraph]:
        """Bound the first groups with care, and the rest quickly.

        Unless groups may overlap, a bound is for the nodes that the groups before it leave. If
        time runs out, the bounds get looser, and only then are the last groups dropped.
        """
        bounded: dict[int, Subgraph] = {}
        with self._clock.giving_up():
            for at, group in self._ever_better_bounds(groups):
                bounded[at] = replace(self._objective.restate(group), rank=at + 1)
        if late := [at for at in range(len(groups)) if at not in bounded]:
            unbounded = [groups[at] for at in late]
            crude = crudely_bounded(self._objective, unbounded, self._search.method, "shaping")
            for at, group in self._clock.in_time(zip(late, crude, strict=True)):
                bounded[at] = replace(self._objective.restate(group), rank=at + 1)
        return [bounded[at] for at in takewhile(bounded.__contains__, range(len(groups)))]

    def bound_alone(self, group: Ints, rank: int, count: int) -> Subgraph:
        """Bound one of `count` groups that each have a graph of their own, by the same rule."""
        reduced, careful = self._with_room_for(len(group)), self._careful(count)
        if rank > careful or not self._clock.has_time():
            return self._objective.restate(next(self._bound_quickly(reduced, [group])))
        log.info("Bounding group %d of %d", rank, count)
        return self._objective.restate(self._bound_carefully(reduced, group, rank - 1, careful))

    def _ever_better_bounds(self, groups: list[Ints]) -> Iterator[tuple[int, Subgraph]]:
        """Bounded groups with their places, while there is time. A place may come twice."""
        # A copy of a large graph without its small components would double its memory.
        everything = self._whole if self._is_large else self._with_room_for(min(map(len, groups)))

        def taken_before(at: int) -> Ints:
            return np.concatenate([NO_NODES, *([] if self._search.overlap else groups[:at])])

        def left_for(size: int, at: int) -> ReducedGraph:
            reduced = everything.remainder(taken_before(at), size)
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
        open_ended = self._clock.limited or self._search.method == "exact"
        in_place = self._is_large and not open_ended
        states = list(self._quick_states(everything, first)) if in_place else []
        for at, group in enumerate(groups[:careful]):
            if not self._clock.has_time():
                return
            log.info("Bounding group %d of %d", at + 1, len(groups))
            if in_place and _bound_in_place(states[at], taken_before(at)):
                states[at].guarantee = guarantee_by(states[at], states[at].bound)
                yield at, everything.describe(states[at], self._search.method)
            else:
                yield at, self._bound_carefully(left_for(len(group), at), group, at, careful)

    def _careful(self, count: int) -> int:
        """How many of so many groups are bounded with care."""
        return count if self._search.method == "exact" else min(count, _CAREFULLY_BOUNDED)

    @cached_property
    def _whole(self) -> ReducedGraph:
        return _without_cohesion(ReducedGraph.of(self._objective, self._objective.whole))

    def _with_room_for(self, least: int) -> ReducedGraph:
        return _without_cohesion(ReducedGraph.for_size(self._objective, least))

    def _bound_carefully(self, reduced: ReducedGraph, group: Ints, done: int, of: int) -> Subgraph:
        """The search may meet a heavier group of that size, which helps the bound.

        The given group stays the answer, since it was not chosen for its weight.
        """
        budget = Budget.divided(_EFFORT, of)
        budget = replace(budget, search=_POLISH_STEPS, patience=_POLISH_STEPS, thorough=False)
        state = reduced.search_for(len(group), NO_NODES, budget, self._clock, of - done)
        state.offer(reduced.local(group), "shaping")
        given = replace(state)
        run_method(state, self._search.method, self._search.seed)
        if state.weight > given.weight:
            state = replace(state, nodes=given.nodes, weight=given.weight, guarantee=None)
        return reduced.describe(state, self._search.method)

    def _bound_quickly(self, reduced: ReducedGraph, groups: list[Ints]) -> Iterator[Subgraph]:
        for state in self._quick_states(reduced, groups):
            yield replace(reduced.describe(state, self._search.method), _quick_bound=True)

    def _quick_states(self, reduced: ReducedGraph, groups: list[Ints]) -> Iterator[SearchState]:
        """A bound for all of `reduced` also holds for whatever part of it other groups leave."""
        analysis = reduced.analysis
        bounds = analysis.quick_bounds(set(map(len, groups)))
        for group in groups:
            state = SearchState(analysis, len(group), NO_NODES, self._clock.workers, Budget())
            state.offer(reduced.local(group), "shaping")
            state.tighten_bound(bounds[len(group)])
            yield state


def _without_cohesion(reduced: ReducedGraph) -> ReducedGraph:
    """Only a search for new groups needs it measured."""
    reduced.analysis.cohesion = np.broadcast_to(0.0, len(reduced.nodes))
    return reduced


def _bound_in_place(state: SearchState, taken: Ints) -> bool:
    """Bound what `taken` leaves by the whole graph's loads. Returns whether care is of no use.

    It is if the nodes before the dense end, whose loads it leaves alone, are about as heavy.
    """
    analysis, k = state.analysis, state.k
    left = analysis.csr.has_room_for(k, without=taken)
    floor = int(largest(analysis.peeling.forward[left & ~dense_region(state)], k).sum())
    if floor < state.bound:
        balance_dense_end(state)
        state.tighten_bound(analysis.loads.bound(k, among=left))
    return state.proved or floor >= _AS_HEAVY * state.bound
