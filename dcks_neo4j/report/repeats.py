"""Finds the bursts that are made of the same members, or mostly so."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..model.subgraph import Subgraph, burst_of, indices_of

Members = frozenset[int]


class Repeats(NamedTuple):
    """The ranks of other bursts, ascending."""

    # Those with exactly this burst's members.
    same: list[int]
    # The rest of those that share more than half of their own members, and of this burst's.
    similar: list[int]


def repeats_of(subgraphs: Sequence[Subgraph]) -> Iterator[Repeats]:
    """For each group in turn, the other bursts that its members make."""
    ranks: dict[Members, list[int]] = defaultdict(list)
    for burst in filter(burst_of, subgraphs):
        ranks[frozenset(indices_of(burst))].append(burst.rank)
    sets_with: dict[int, list[Members]] = defaultdict(list)
    for members in ranks:
        for member in members:
            sets_with[member].append(members)

    def repeats(burst: Subgraph) -> Repeats:
        own = frozenset(indices_of(burst))
        # A similar set meets any half of these members. The rarest half spares a look at every
        # burst of a hub.
        half = sorted(own, key=lambda member: len(sets_with[member]))[: (len(own) + 1) // 2]
        others = {other for member in half for other in sets_with[member]} - {own}
        similar = (other for other in others if 2 * len(own & other) > max(len(own), len(other)))
        return Repeats(
            sorted(rank for rank in ranks[own] if rank != burst.rank),
            sorted(rank for other in similar for rank in ranks[other]),
        )

    return (repeats(one) if burst_of(one) else Repeats([], []) for one in subgraphs)
