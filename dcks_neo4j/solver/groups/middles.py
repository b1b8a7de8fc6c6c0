"""Shares a graph out among the tight middles of its groups."""

import heapq
from itertools import count

from ..runtime.compiled import Ints
from ..runtime.threads import Workers
from .holdings import Holdings
from .ranking import Judged, Ranking
from .shaping import Shaper

_LEAST_LEFT = 0.25  # of a candidate, for it to be shaped again once others took the rest


def best_middles(
    shaped: list[Ints], shaper: Shaper, ranking: Ranking, holdings: Holdings, workers: Workers
) -> list[Judged]:
    """Best first, and after them those that chance explains, which may yet widen into groups.

    A surprising candidate that overlaps a better one is shaped again from what is left of it.
    """
    queue: list[tuple[bool, float, int, Judged]] = []
    arrival, middles = count(), []

    def consider(nodes: Ints | None) -> None:
        if nodes is not None:
            group = ranking.roughly(nodes)
            explained = group.standing.surprise <= 0 or group.standing.spare == 0
            heapq.heappush(queue, (explained, -group.score, next(arrival), group))

    for nodes in shaped:
        consider(nodes)
    while queue:
        workers.check_stop()
        explained, _, _, group = heapq.heappop(queue)
        left = holdings.left_of(group.nodes)
        if len(left) == len(group.nodes):
            middles.append(group)
            shaper.bar(holdings.take(left))
        elif not explained and len(left) >= _LEAST_LEFT * len(group.nodes):
            consider(shaper.shape(left))
    return middles
