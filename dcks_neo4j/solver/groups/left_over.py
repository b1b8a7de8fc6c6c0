"""What an answer leaves out, for the notes to tell of: small groups, large ones, near misses."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from ..runtime.compiled import Flags, Ints
from .criteria import Criteria
from .ranking import Judged
from .splitting import split
from .widening import Widener

_NEAR_MISSES = 3


def smaller_groups(criteria: Criteria, sets: Iterable[Ints], grouped: Flags) -> list[Judged]:
    """Those of the sets that stand out, but are under the least size. They are disjoint."""
    terrain, taken, smaller = criteria.terrain, grouped.copy(), []
    fewest = 2 if terrain.evidence.sides else 3  # two can share several values
    for nodes in sets:
        if not fewest <= len(nodes) < criteria.least or taken[nodes].any():
            continue
        group = criteria.ranking.roughly(np.sort(nodes))
        pieces = split(terrain, group.nodes) if criteria.stands_out(group) else []
        if any(2 * len(piece) > len(nodes) for piece in pieces):
            smaller.append(group)
            taken[nodes] = True
    return sorted(smaller, key=lambda group: -group.score)


def cut_off_ranks(criteria: Criteria, groups: Iterable[Judged]) -> list[int]:
    """The ranks of the groups that go on past the largest size.

    Each large group is shaped and widened again, with twice the room and no node barred.
    """
    terrain, ranking, most = criteria.terrain, criteria.ranking, criteria.most
    tools = cache(lambda: (criteria.shaper(2 * most), Widener(terrain)))  # most searches need none

    def goes_on(nodes: Ints) -> bool:
        shaper, widener = tools()
        shaped = shaper.shape(nodes)
        middle = ranking.roughly(nodes if shaped is None else shaped)
        whole = ranking.whole_or_middle(widener.widen(middle.nodes, shaper.most), middle).nodes
        pieces = split(terrain, whole) if len(whole) > most else []
        return any(len(one) > most and 2 * np.isin(nodes, one).sum() > len(nodes) for one in pieces)

    large = ((rank, one.nodes) for rank, one in enumerate(groups, 1) if 2 * len(one.nodes) > most)
    return [rank for rank, nodes in large if goes_on(nodes)]


def near_misses(criteria: Criteria, rejected: list[Judged]) -> list[Judged]:
    """The most surprising of the groups that a lower threshold would let in."""
    least_spare = 1 if criteria.terrain.evidence.sides else 2
    misses = [one for one in rejected if criteria.fits(one) and one.standing.spare >= least_spare]
    distinct = {one.nodes.tobytes(): one for one in misses}.values()
    return sorted(distinct, key=lambda one: -one.standing.surprise)[:_NEAR_MISSES]
