"""Chooses the middles from among candidates, which overlap and repeat each other.

A group's *middle* is its tightest part, as shaping leaves it and before it is widened. It has
nothing to do with the middle nodes of `via`, which this package calls values.
"""

import heapq
from collections.abc import Iterator
from itertools import count
from typing import Any, TypeVar

from ..runtime.clock import Clock
from ..runtime.compiled import Ints
from .holdings import Holdings
from .ranking import Judged, Ranking
from .shaping import Shaper

_LEAST_LEFT = 0.25  # of a candidate, for it to be shaped again once others took the rest
_TIME_SHARE = 0.25  # of what is left of a time limit, for each of the two loops

Entry = TypeVar("Entry", bound=tuple[Any, ...])


def best_middles(
    shaped: list[Ints], shaper: Shaper, ranking: Ranking, holdings: Holdings, clock: Clock
) -> list[Judged]:
    """Best first, and after them those that chance explains, which may yet widen into groups.

    If better ones hold part of a surprising candidate, it is shaped again from what is left.
    """
    queue: list[tuple[bool, float, int, Judged]] = []
    arrival, middles, shaped_again = count(), [], set[bytes]()

    def consider(nodes: Ints | None) -> None:
        if nodes is not None:
            group = ranking.roughly(nodes)
            explained = not group.standing.is_promising
            heapq.heappush(queue, (explained, -group.score, next(arrival), group))

    for nodes in clock.in_time(shaped, _TIME_SHARE):
        consider(nodes)
    for explained, _, _, group in emptying(queue, clock, _TIME_SHARE):
        left = holdings.left_of(group.nodes)
        if len(left) == len(group.nodes):
            middles.append(group)
            shaper.bar(holdings.take(left))
        elif not explained and len(left) >= _LEAST_LEFT * len(group.nodes):
            key = left.tobytes()
            consider(None if key in shaped_again else shaper.shape(left))
            shaped_again.add(key)
    return middles


def emptying(heap: list[Entry], clock: Clock, share: float) -> Iterator[Entry]:
    """Take the least entry while there is one, and time for it. More may be pushed meanwhile."""
    for _ in clock.in_time(iter(heap.__len__, 0), share):
        yield heapq.heappop(heap)
