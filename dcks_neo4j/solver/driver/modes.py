"""From the options of a search to its objective, and to the series of searches that answers it."""

import logging
from collections.abc import Callable, Sequence

import numpy as np

from ...errors import InputError, NoSubgraphError
from ...model.graph import Graph
from ...model.subgraph import Subgraph, indices_of
from ...options import Search
from ...options.search import USUAL_SIZES
from ..groups.around import Surroundings
from ..groups.candidates import Candidates
from ..groups.ranking import Ranking, standing_out
from ..objectives.discount import FREE_OFFSET, Discount
from ..objectives.neighborhood import neighborhood_of
from ..objectives.objective import Objective, whole_graph
from ..runtime.compiled import Ints
from ..search.budget import Budget
from ..search.joining import joined_by_shortest_paths
from ..structures.csr import NO_NODES
from .pinning import check_joinable, find_nodes, not_joined, too_small_a_component
from .series import Clock, Series

log = logging.getLogger(__name__)

_PROFILE_EFFORT = 3  # times the default, for all the sizes together
_LOCAL_EFFORT = 0.2  # a neighbourhood is small


def find_groups(graph: Graph, search: Search, clock: Clock) -> list[Subgraph]:
    k = search.k or USUAL_SIZES
    if search.around:
        return [_around(graph, search, k if isinstance(k, tuple) else (k, k), clock)]
    if isinstance(k, tuple):
        return _at_own_sizes(graph, search, k, clock)
    pinned = _included(graph, search)
    objective = Discount(graph).objective(k) if search.discounted else Objective.plain(graph)
    return Series(objective, search, clock).by_rank(k, search.group_count, pinned)


def find_profile(graph: Graph, search: Search, sizes: list[int], clock: Clock) -> list[Subgraph]:
    budget, pinned = Budget.divided(_PROFILE_EFFORT, len(sizes)), _included(graph, search)
    if not (search.discounted or search.around):
        series = Series(Objective.plain(graph), search, clock)
        return series.by_size(sizes, pinned, budget, 0, NO_NODES)

    discount = Discount(graph)

    def solve(k: int, later: int, start: Ints) -> Subgraph:
        if search.around:
            return _around(graph, search, (k, k), clock, later)
        series = Series(discount.objective(k), search, clock)
        return series.by_size([k], pinned, budget, later, start)[0]

    return _each_size_apart(sizes, solve)


def _each_size_apart(
    sizes: Sequence[int], solve: Callable[[int, int, Ints], Subgraph]
) -> list[Subgraph]:
    """For an objective that depends on the size."""
    groups: list[Subgraph] = []
    refusals = []
    for done, k in enumerate(sizes, 1):
        start = np.array(indices_of(groups[-1]), np.int32) if groups else NO_NODES
        try:
            groups.append(solve(k, len(sizes) - done, start))
        except (InputError, NoSubgraphError) as error:
            refusals.append(error)
    if not groups:
        raise refusals[0]
    return groups


def _included(graph: Graph, search: Search) -> Ints:
    if search.include and search.method not in ("auto", "exact"):
        raise InputError(
            f"The method {search.method!r} cannot include given nodes: the paper's algorithms "
            "have no such rule. Use 'auto' or 'exact'."
        )
    return find_nodes(graph, search.include, "include")


def _at_own_sizes(
    graph: Graph, search: Search, sizes: tuple[int, int], clock: Clock
) -> list[Subgraph]:
    discount = Discount(graph)
    free = discount.objective(FREE_OFFSET)
    objective = free if search.discounted else Objective.plain(graph)
    series = Series(objective, search, clock)
    if sizes != USUAL_SIZES:  # a range that the user chose must fit the graph
        series.check_room_for(sizes[0])
    log.info("Looking for groups that stand out")
    clock.allot(1)
    ranking = Ranking(graph, search.discounted)
    candidates = Candidates(discount, free, search.seed, clock.workers)
    csr = candidates.discounted if search.discounted else objective.in_whole_units()
    groups = standing_out(ranking, candidates, csr, sizes, search.group_count, clock.workers)
    return series.bounding(groups, ranking.score) if groups else []


def _around(
    graph: Graph, search: Search, sizes: tuple[int, int], clock: Clock, later: int = 0
) -> Subgraph:
    least, most = sizes
    given = find_nodes(graph, search.around, "search around")
    clock.allot(later + 1)
    start = given if len(given) == 1 else _joined(graph, given, most, clock)
    near = neighborhood_of(graph, given, start, most, clock.workers)
    if len(near.nodes) < least and sizes == USUAL_SIZES:
        least = most = len(near.nodes)  # the user named no size, and the component is all there is
    elif len(near.nodes) < least:
        raise too_small_a_component(graph, int(given[0]), len(near.nodes), least)
    if least == most:  # Groups of any size compete, to show whether one has about this size.
        surroundings = Surroundings(graph, near, given, start, (min(3, least), 2 * most))
        own, k = surroundings.own_group(least), least
    else:
        surroundings = Surroundings(graph, near, given, start, (least, most))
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
