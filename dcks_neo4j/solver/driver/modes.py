"""From the options of a search to its objective, and to the series of searches that answers it."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...errors import InputError, NoSubgraphError
from ...model.graph import Graph
from ...model.subgraph import Subgraph, indices_of
from ...options import Search
from ...options.search import one_size
from ..groups.around import Surroundings
from ..groups.evidence import Evidence
from ..groups.selection import SelectedGroups, Selector
from ..groups.terrain import Terrain
from ..objectives.discount import FREE_OFFSET, Discount
from ..objectives.neighborhood import neighborhood_of
from ..objectives.objective import Objective, whole_graph
from ..runtime.clock import Clock
from ..runtime.compiled import Ints
from ..search.budget import Budget
from ..search.joining import joined_by_shortest_paths
from ..structures.csr import NO_NODES
from .bounding import Bounder
from .pinning import (
    check_joinable,
    find_nodes,
    no_time_for_sizes,
    not_joined,
    too_small_a_component,
)
from .reduction import room_for
from .series import Series

log = logging.getLogger(__name__)

_PROFILE_EFFORT = 3  # times the default, for all the sizes together
_LOCAL_EFFORT = 0.2  # a neighbourhood is small


def find_groups(
    evidence: Evidence, search: Search, clock: Clock
) -> tuple[list[Subgraph], SelectedGroups | None]:
    """The groups, and the selection if they were chosen at free sizes from the whole graph."""
    graph, sizes = evidence.graph, search.size_range
    if sizes is not None and search.around:
        return [_around(evidence, search, sizes, clock)], None
    if sizes is not None:
        return _at_own_sizes(evidence, search, sizes, clock)
    k = one_size(search.k)
    if search.around:
        return [_around(evidence, search, (k, k), clock)], None
    pinned = find_nodes(graph, search.include, "include")
    objective = Discount(graph).objective(k) if search.discounted else Objective.plain(graph)
    return Series(objective, search, clock).by_rank(k, search.group_count, pinned), None


def find_profile(
    evidence: Evidence, search: Search, sizes: list[int], clock: Clock
) -> list[Subgraph]:
    graph, budget = evidence.graph, Budget.divided(_PROFILE_EFFORT, len(sizes))
    pinned = find_nodes(graph, search.include, "include")
    if not (search.discounted or search.around):
        series = Series(Objective.plain(graph), search, clock)
        return series.by_size(sizes, pinned, budget, 0, NO_NODES)

    discount = Discount(graph)

    def solve(k: int, later: int, start: Ints) -> Subgraph:
        if search.around:
            return _around(evidence, search, (k, k), clock, later)
        series = Series(discount.objective(k), search, clock)
        return series.by_size([k], pinned, budget, later, start)[0]

    return _each_size_apart(sizes, solve, clock)


def _each_size_apart(
    sizes: Sequence[int], solve: Callable[[int, int, Ints], Subgraph], clock: Clock
) -> list[Subgraph]:
    """Solve each size by itself, for an objective that depends on the size.

    `solve` gets the size, the number of sizes still to come, and the last answer as a start.
    """
    groups: list[Subgraph] = []
    refusals = []
    with clock.searches(sizes) as turns:
        for done, k in enumerate(turns, 1):
            start = np.array(indices_of(groups[-1]), np.int32) if groups else NO_NODES
            try:
                groups.append(solve(k, len(sizes) - done, start))
            except (InputError, NoSubgraphError) as error:
                refusals.append(error)
    if not groups:
        raise refusals[0] if clock.complete else no_time_for_sizes()
    return groups


def _at_own_sizes(
    evidence: Evidence, search: Search, sizes: tuple[int, int], clock: Clock
) -> tuple[list[Subgraph], SelectedGroups]:
    log.info("Looking for groups that stand out")
    clock.allot(1)
    prepared = None
    with clock.giving_up():
        prepared = _selector_and_bounder(evidence, search, sizes[0], clock)
    if prepared is None:
        clock.complete = False
        return [], SelectedGroups()
    selection, bounder = prepared[0].select(), prepared[1]
    del prepared
    if not selection.groups:
        return [], selection
    bounded = bounder.bound([one.nodes for one in selection.groups])
    scored = zip(bounded, selection.groups, strict=False)  # time may have run out for the last
    return [replace(group, _rank_score=one.score) for group, one in scored], selection


def _selector_and_bounder(
    evidence: Evidence, search: Search, least: int, clock: Clock
) -> tuple[Selector, Bounder]:
    graph, terrain = evidence.graph, Terrain(evidence)
    if not search.discounted:
        objective = Objective.plain(graph)
    else:
        objective = Discount(graph).objective(FREE_OFFSET) if evidence.sides else terrain.objective
    if not search.has_usual_sizes:  # a range that the user chose must fit the graph
        room_for(objective.whole.csr, least, graph.left_out)
    bounder = Bounder(objective, search, clock)
    bounder.prepare()
    return Selector(terrain, search, clock), bounder


def _around(
    evidence: Evidence, search: Search, sizes: tuple[int, int], clock: Clock, later: int = 0
) -> Subgraph:
    graph, (least, most) = evidence.graph, sizes
    given = find_nodes(graph, search.around, "search around")
    clock.allot(later + 1)
    start = given if len(given) == 1 else _joined(graph, given, most, clock)
    near = neighborhood_of(graph, given, start, most, clock.workers)
    if len(near.nodes) < least < most and search.has_usual_sizes:
        least = most = len(near.nodes)  # the user named no size, and the component is all there is
    elif len(near.nodes) < least:
        raise too_small_a_component(graph, int(given[0]), len(near.nodes), least)
    if least == most:  # Seek the suspect's own group freely; it is used if it has about this size.
        surroundings = Surroundings(evidence, near, given, start, (min(3, least), 2 * most))
        own, k = surroundings.own_group(least), least
    else:
        surroundings = Surroundings(evidence, near, given, start, (least, most))
        own = surroundings.own_group()
        k = min(max(least, len(start)), most) if own is None else len(own)
    series = Series(surroundings.objective(k, own, search.discounted), search, clock)
    hint = start if own is None else near.nodes[own]
    try:
        return series.by_size([k], given, Budget.divided(_LOCAL_EFFORT, 1), later, hint)[0]
    except NoSubgraphError:  # a proof in the neighbourhood is none for the graph
        raise not_joined(k, proved=False) from None


def _joined(graph: Graph, given: Ints, most: int, clock: Clock) -> Ints:
    """The given nodes and paths between them, unless no group of `most` nodes can hold them."""
    csr = whole_graph(graph).csr
    check_joinable(graph, csr, given, most)
    return joined_by_shortest_paths(csr, given, clock.workers)
