"""The groups that stand out, from the communities that the cluster finds."""

import logging
import math
from dataclasses import replace

import numpy as np

from ..model.subgraph import Subgraph
from ..options import Search
from ..solver.driver.last_resort import quickly_bounded
from ..solver.driver.solving import Solution, solution_of
from ..solver.groups.selection import SelectedGroups, Selector
from ..solver.objectives.discount import FREE_OFFSET
from ..solver.runtime.clock import Clock
from ..solver.runtime.compiled import Ints
from ..solver.runtime.threads import Workers
from ..solver.structures.csr import NO_NODES, positions
from .bounds import discounted_bounds
from .cohesion import cohesive_nodes
from .collecting import Collection
from .communities import best_communities
from .holding import HeldGraph
from .judging import SurveyedEvidence, SurveyedTerrain
from .survey import Discounting, Survey

log = logging.getLogger(__name__)

_ROUNDS = 4


def find_free_sizes(held: HeldGraph, search: Search, budget: int, workers: Workers) -> Solution:
    """Search the collected edges, and collect more around what is found, until that stays."""
    assert search.size_range is not None
    survey, collection = Survey(held), Collection(held, budget)
    candidates = best_communities(held, survey, search, 2 * search.size_range[1])
    communities = collection.begin_with(candidates, cohesive_nodes(held, search.group_count))
    members, selection = NO_NODES, SelectedGroups()
    for _ in range(_ROUNDS if collection.graph.edge_count else 0):
        log.info("Shaping groups among %s collected edges", f"{collection.graph.edge_count:,}")
        terrain = SurveyedTerrain(SurveyedEvidence(collection.graph, survey), communities)
        selection = terrain.in_whole_graph(Selector(terrain, search, Clock(None, workers)).select())
        before, members = members, _members_of(selection)
        if np.isin(members, before).all():
            break
        others = np.r_[positions(selection.grouped), collection.neighbors_of(members)]
        if not collection.take_in(members, others):
            break
    evidence = SurveyedEvidence(collection.graph, survey)
    solution = solution_of(_bounded(held, evidence, selection), selection, evidence, search, True)
    if len(communities) < len(candidates) and len(solution.groups) < search.group_count:
        solution.warnings.append(
            f"Spark's driver had room for only the densest {len(communities):,} of "
            f"{len(candidates):,} candidates, so there may be more groups. To find them, search "
            "one part of the graph at a time."
        )
    solution.advice.append(
        f"Spark searched the {collection.graph.edge_count:,} edges near the likeliest candidates. "
        "A search in memory tries more starts, so it may find other groups, and tighter bounds."
    )
    return solution


def _members_of(selection: SelectedGroups) -> Ints:
    """The nodes of every set that the answer or its notes speak of."""
    sets = [*selection.groups, *selection.smaller, *selection.near_misses]
    return np.concatenate([NO_NODES, *(each.nodes for each in sets)])


def _bounded(
    held: HeldGraph, evidence: SurveyedEvidence, selection: SelectedGroups
) -> list[Subgraph]:
    if not selection.groups:
        return []
    discounting = Discounting(held.graph.degrees, evidence.survey.usual_weight)
    bounds = discounted_bounds(
        held.blocks, discounting, {len(one.nodes) for one in selection.groups}
    )
    objective = evidence.ties().objective(FREE_OFFSET)
    bounded = []
    for rank, (nodes, _, score) in enumerate(selection.groups, 1):
        # The objective rounds each edge's value, by less than a unit.
        bound = bounds[len(nodes)] / objective.unit + math.comb(len(nodes), 2)
        group = objective.restate(quickly_bounded(objective, nodes, bound, "auto", "shaping"))
        bounded.append(replace(group, rank=rank, _rank_score=score))
    return bounded
