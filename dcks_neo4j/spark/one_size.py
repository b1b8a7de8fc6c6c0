"""The heaviest k connected nodes: peel on the cluster to a core that fits, and search that."""

import logging
import math
from contextlib import suppress
from threading import Event
from typing import Any, NamedTuple

import numpy as np

from ..errors import NoSubgraphError
from ..model.graph import Graph
from ..model.subgraph import Subgraph, indices_of
from ..options import Search
from ..options.search import one_size
from ..solver.driver.last_resort import quickly_bounded
from ..solver.driver.solving import Solution, solution_of, solve
from ..solver.objectives.objective import Objective, whole_graph
from ..solver.runtime.compiled import Flags, Floats, Ints
from ..solver.structures.csr import NO_NODES, positions
from .blocks import HeldBlock
from .bounds import bound_beyond_core
from .cohesion import cohesive_nodes
from .collecting import Collection
from .communities import best_communities
from .holding import HeldGraph, heaviest_edge
from .judging import SurveyedEvidence, part_of
from .survey import Survey

log = logging.getLogger(__name__)

_MOST_PEELED, _LEAST_PEELED = 0.35, 0.05  # of the entries that are left, in one pass


class _Core(NamedTuple):
    nodes: Ints
    # For each other node, the weight to the nodes that were left when it went.
    forward: Floats


def find_one_size(held: HeldGraph, search: Search, budget: int, stop: Event | None) -> Solution:
    k, survey, collection = one_size(search.k), Survey(held), Collection(held, 2 * budget)
    core = _peel(held, 2 * k, budget)
    collection.read(NO_NODES, core.nodes)
    in_core = _search(collection.graph, core.nodes, search, stop)
    heaviest = max(held.blocks.each("bounding the group", heaviest_edge))
    bound = bound_beyond_core(collection.graph.induced(core.nodes), core.forward, heaviest, k)
    bound = max(bound, 0 if in_core is None else in_core.upper_bound)
    found = [] if in_core is None else [core.nodes[indices_of(in_core)]]
    if in_core is None or in_core.weight < bound:
        # Peeling loses a tight group of quiet nodes, and the communities hold those.
        communities = best_communities(held, survey, search, 2 * k)
        collection.begin_with(communities, cohesive_nodes(held, 1))
        nodes = _with_room_for(collection, k)
        widely = _search(collection.graph, nodes, search, stop)
        assert widely is not None
        found.insert(0, nodes[indices_of(widely)])
        collection.read(NO_NODES, found[0])
    plain = Objective.plain(collection.graph)
    groups = (quickly_bounded(plain, one, bound, "auto", "search") for one in found)
    best = max(groups, key=lambda group: group.weight)
    return solution_of([best], None, SurveyedEvidence(collection.graph, survey), search, True)


def _peel(held: HeldGraph, least_nodes: int, budget: int) -> _Core:
    """Take away the weakest nodes, many in each pass, until the others' edges fit the budget."""
    left, forward = held.graph.degrees > 0, np.zeros(held.graph.node_count)
    while True:
        degrees, *weighted = held.blocks.per_node("peeling to a core", _count_left, left)
        nodes, edges = positions(left), int(degrees.sum(dtype=np.int64)) // 2
        if edges <= budget or len(nodes) <= least_nodes:
            return _Core(nodes, forward[~left])
        strength = weighted[0] if weighted else degrees
        order = strength.argsort(kind="stable")
        share = min(max(1 - math.sqrt(budget / edges), _LEAST_PEELED), _MOST_PEELED)
        count = int(degrees[order].cumsum(dtype=np.int64).searchsorted(2 * edges * share)) + 1
        gone = order[: min(count, len(nodes) - least_nodes)]
        left[nodes[gone]], forward[nodes[gone]] = False, strength[gone]


def _count_left(block: HeldBlock, left: Flags) -> tuple[Any, ...]:
    """For each node that is left, its edges to the others and, if they have any, their weight."""
    kept, rows = left[block.indices], left[block.nodes]
    weighted = () if block.weight is None else (block.by_row(np.add, block.weight * kept)[rows],)
    return block.count_by_row(kept)[rows], *weighted


def _search(graph: Graph, nodes: Ints, search: Search, stop: Event | None) -> Subgraph | None:
    """The best group among these nodes, by its places in them. None if no k are connected."""
    part = part_of(graph, nodes)
    log.info("Searching %s collected edges", f"{part.edge_count:,}")
    with suppress(NoSubgraphError):
        return solve(part, search, stop).groups[0]
    return None


def _with_room_for(collection: Collection, k: int) -> Ints:
    """The nodes that have collected edges, once some k of them are connected."""
    before = 0
    while True:
        component = whole_graph(collection.graph).csr.components()
        sizes = np.bincount(component)
        if sizes.max() >= k:
            return positions(sizes[component] >= k)
        if sizes.max() == before:
            raise NoSubgraphError(
                f"No connected group of {k:,} nodes was found: the largest component that Spark "
                f"collected has {before:,}. That does not prove that there is none. Choose a "
                "smaller k."
            )
        before = int(sizes.max())
        collection.take_in(NO_NODES, positions(component == sizes.argmax()))
