"""The disjoint groups that stand out most, each at its own size."""

import heapq
from itertools import count

import numpy as np

from ...model.graph import Graph
from ..runtime.compiled import Ints
from ..runtime.threads import Workers
from ..structures.csr import CsrGraph
from .candidates import Candidates
from .chance import Chance
from .shaping import Shaper

_STARTS = 450
_STARTS_A_GROUP = 12
_LEAST_LEFT = 0.25  # of a candidate, for it to be shaped again once others took the rest


class Ranking:
    """With hubs discounted, groups are ranked by their surprise; otherwise by their density."""

    def __init__(self, graph: Graph, discount_hubs: bool) -> None:
        self.graph, self.discount_hubs = graph, discount_hubs
        self._chance = Chance(graph)

    def score(self, members: Ints) -> float | None:
        """None if chance explains the group."""
        standing = self._chance.standing(members)
        if not standing.beyond_chance:
            return None
        if self.discount_hubs:
            return standing.score
        return self.graph.weight_of(self.graph.edges_within(members.tolist())) / len(members)


def standing_out(
    ranking: Ranking,
    candidates: Candidates,
    csr: CsrGraph,
    sizes: tuple[int, int],
    top: int,
    workers: Workers,
) -> list[Ints]:
    """Up to `top` groups, best first, shaped by the weights of `csr`.

    The graph's stored groups compete too, and win ties.
    """
    graph = ranking.graph
    shaper = Shaper(graph, csr, sizes)
    queue: list[tuple[float, int, Ints]] = []
    arrival = count()

    def consider(group: Ints | None) -> None:
        if group is not None and (score := ranking.score(group)) is not None:
            heapq.heappush(queue, (-score, next(arrival), group))

    for stored in graph.stored_groups:
        whole = sizes[0] <= len(stored) <= sizes[1] and csr.connects(stored)
        consider(stored if whole else shaper.shape(stored))
    for group in candidates.shaped(shaper, _STARTS + _STARTS_A_GROUP * min(top, graph.node_count)):
        consider(group)
    groups: list[Ints] = []
    taken = np.zeros(graph.node_count, np.bool_)
    while queue and len(groups) < top:
        workers.check_stop()
        group = heapq.heappop(queue)[2]
        left = group[~taken[group]]
        if len(left) == len(group):
            groups.append(group)
            taken[group] = True
            shaper.bar(group)
        elif len(left) >= _LEAST_LEFT * len(group):
            consider(shaper.shape(left))
    return groups
