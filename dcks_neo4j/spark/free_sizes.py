"""The groups that stand out, from the communities that the cluster finds."""

import logging
from dataclasses import replace

import numpy as np

from ..model.subgraph import Subgraph
from ..options import Search
from ..options.search import USUAL_TOP
from ..solver.driver.last_resort import quickly_bounded
from ..solver.driver.solving import Solution, solution_of
from ..solver.groups.selection import SelectedGroups, Selector
from ..solver.objectives.discount import FREE_OFFSET
from ..solver.runtime.clock import Clock
from ..solver.runtime.compiled import Floats, Ints
from ..solver.runtime.threads import Workers
from ..solver.structures.csr import NO_NODES, largest, positions
from .blocks import Block
from .cohesion import cohesive_nodes
from .collecting import Collection
from .communities import best_communities
from .holding import HeldGraph
from .judging import SurveyedEvidence, SurveyedTerrain
from .survey import Discounting, Survey

log = logging.getLogger(__name__)

_ROUNDS = 4
ROUNDING = 1e-9  # far more than the relative error of a sum of floats in one row


def find_free_sizes(held: HeldGraph, search: Search, budget: int, workers: Workers) -> Solution:
    """Search the collected edges, and collect more around what is found, until that stays."""
    assert search.size_range is not None
    survey, collection = Survey(held), Collection(held, budget)
    candidates = best_communities(held, survey, search, 2 * search.size_range[1])
    communities = collection.begin_with(candidates, cohesive_nodes(held, search.group_count))
    members = NO_NODES
    for _ in range(_ROUNDS):
        log.info("Shaping groups among %s collected edges", f"{collection.graph.edge_count:,}")
        terrain = SurveyedTerrain(SurveyedEvidence(collection.graph, survey), communities)
        selection = Selector(terrain, search, Clock(None, workers)).select()
        del terrain
        before, members = members, _members_of(selection)
        if np.isin(members, before).all():
            break
        others = np.r_[positions(selection.grouped), collection.neighbors_of(members)]
        if not collection.take_in(members, others):
            break
    evidence = SurveyedEvidence(collection.graph, survey)
    solution = solution_of(_bounded(held, evidence, selection), selection, evidence, search, True)
    if len(communities) < len(candidates) and len(solution.groups) < search.group_count > USUAL_TOP:
        solution.warnings.append(
            f"Spark's driver had room for only the densest {len(communities):,} of "
            f"{len(candidates):,} candidates, so there may be more groups. To find them, search "
            "one part of the graph at a time."
        )
    return solution


def _members_of(selection: SelectedGroups) -> Ints:
    """The nodes of every set that the answer or its notes speak of."""
    sets = [*selection.groups, *selection.smaller, *selection.near_misses]
    return np.concatenate([NO_NODES, *(each.nodes for each in sets)])


def _bounded(
    held: HeldGraph, evidence: SurveyedEvidence, selection: SelectedGroups
) -> list[Subgraph]:
    """No k nodes have more than half of the k greatest values that a node can have in a group."""
    if not selection.groups:
        return []
    sizes = sorted({len(group.nodes) for group in selection.groups})
    state = Discounting(held.graph.degrees, evidence.survey.usual_weight), sizes
    greatest = held.blocks.fold("bounding the groups", _greatest_values, state, _greater_values)
    objective = evidence.ties().objective(FREE_OFFSET)
    rounded, bounded = objective.spelled_out(), []
    for rank, (nodes, _, score) in enumerate(selection.groups, 1):
        k = len(nodes)
        # The objective rounds each edge's value, by at most half a unit.
        bound = float(greatest[k].sum()) / 2 * (1 + ROUNDING) / objective.unit + k * k
        group = objective.restate(quickly_bounded(rounded, nodes, bound, "auto", "shaping"))
        bounded.append(replace(group, rank=rank, _rank_score=score))
    return bounded


def _greatest_values(block: Block, state: tuple[Discounting, list[int]]) -> dict[int, Floats]:
    """In a group of k, a node has at most its strength, and k - 1 times its best edge."""
    discounting, sizes = state
    values = discounting.values(block)
    strength, best = block.by_row(np.add, values), block.by_row(np.maximum, values)
    return {k: largest(np.minimum(strength, (k - 1) * best), k) for k in sizes}


def _greater_values(one: dict[int, Floats], other: dict[int, Floats]) -> dict[int, Floats]:
    return {k: largest(np.r_[one[k], other[k]], k) for k in one}
