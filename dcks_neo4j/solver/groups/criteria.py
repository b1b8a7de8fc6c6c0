"""What one search asks of a group: its size, its surprise, and that it is more than a cycle."""

import math

from ...options import Search
from ..objectives.objective import Objective
from ..structures.csr import CsrGraph, positions
from .ranking import Judged, Ranking
from .shaping import Shaper
from .terrain import Terrain

# The surprise that a group needs if it is only one cycle of shared values: one graph in a hundred.
CYCLE_MARGIN = 2


class Criteria:
    def __init__(self, terrain: Terrain, search: Search) -> None:
        assert search.size_range is not None
        self.terrain, self._search = terrain, search
        self.least, self.most = search.size_range
        self.ranking = Ranking(terrain, search.discounted)
        self._cycle_surprise = float(CYCLE_MARGIN)

    def expect_groups(self, count: int) -> None:
        """The more groups there are, the less one false cycle among them matters."""
        self._cycle_surprise = CYCLE_MARGIN - math.log10(max(count, 1))

    def stands_out(self, group: Judged) -> bool:
        """Whether the group is surprising enough, and is more than a tree or a single cycle.

        Chance often makes one cycle of shared values. Such a cycle counts only if it is so
        surprising, or the groups are so many, that at most one in a hundred would be false.
        """
        surprise, spare = group.standing.surprise, group.standing.spare
        if surprise <= self._search.min_surprise:
            return False
        if spare == 1 and self.terrain.evidence.sides is not None:
            return surprise >= self._cycle_surprise + min(self._search.min_surprise, 0)
        return spare > 1

    def fits(self, group: Judged) -> bool:
        return self.least <= len(group.nodes) <= self.most

    def shaper(self, most: int) -> Shaper:
        terrain = self.terrain
        # Two members who share several values can be the middle of a ring of three.
        least = min(2, self.least) if terrain.evidence.sides and self.least <= 3 else self.least
        shaper = Shaper(terrain.evidence.graph, self._shaping_rows(), (least, most), terrain.nodes)
        shaper.bar(positions(~terrain.tied))
        return shaper

    def _shaping_rows(self) -> CsrGraph:
        terrain = self.terrain
        if self._search.discounted:
            return terrain.discounted
        if terrain.evidence.sides or terrain.graph.weight is None:
            return terrain.tie_rows
        return Objective.plain(terrain.graph).in_whole_units()
