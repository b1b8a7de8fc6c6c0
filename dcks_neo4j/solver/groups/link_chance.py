"""How far a group stands out from chance, judged by the values that its members share.

Ninety people on one device are 4,005 edges, but one piece of evidence. So here chance rewires the
links between members and values: each member keeps its number of values, and each value its number
of holders. A group is remarkable if many links join its members to a few rare values.
"""

import numpy as np

from ..runtime.compiled import Ints
from .chance import Standing
from .tails import LN_10, log_choose, matching_tail
from .two_sided import TwoSided


class LinkChance:
    def __init__(self, sides: TwoSided) -> None:
        self._sides = sides
        self._linked_members = sides.graph.whole_sum(sides.link_counts > 0)
        self._all_links = sides.graph.whole_sum(sides.link_counts)

    def standing(self, members: Ints, without: int = -1, *, to_rank: bool = True) -> Standing:
        """Judge a connected group together with those of its values that tell most.

        The values are taken in the order of the share of their holders that is in the group. Every
        set of values that could have been taken counts towards the sets that chance could make.
        The value numbered `without` is not looked at. Only `to_rank` is the extent exact, which
        takes peeling the whole graph once.
        """
        sides, size = self._sides, len(members)
        sets = log_choose(max(self._linked_members, size), size)
        values, inside = sides.values_of(members)
        values, inside = values[values != without], inside[values != without]
        if len(values) == 0:
            return Standing(-sets / LN_10, 0.0, size, 0)
        share = inside / sides.holders[values]
        order = np.argsort(-share, kind="stable")
        links, holders = inside[order].cumsum(), sides.holders[values[order]].cumsum()
        ends = int(sides.link_counts[members].sum())
        rarity = max(
            matching_tail(int(links[last]), ends, int(holders[last]), self._all_links)
            - log_choose(sides.value_count, last + 1)
            for last in np.flatnonzero(np.diff(share[order], append=0)).tolist()
        )
        spare = int(links[-1]) - len(values) - size + 1
        surprise, worth = (max(rarity, 0.0) - sets) / LN_10, float(sides.worth[values].mean())
        extent = (int(np.count_nonzero(sides.tied[members])) if to_rank else size) + len(values)
        return Standing(surprise, worth * max(surprise, 0.0), extent, spare * (worth > 0), worth)
