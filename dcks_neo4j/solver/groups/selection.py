"""The groups that stand out most, each at its own size.

The search shapes rough starts into tight middles, and widens each middle. It then settles the most
promising in turn: it splits what is really several groups, and takes in the fringe.
"""

import heapq
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from ...options import Search
from ...options.search import USUAL_TOP
from ..runtime.compiled import Flags, Ints
from ..runtime.threads import Workers
from .candidates import Candidates
from .criteria import Criteria
from .fringe import with_fringe, with_loose_members
from .holdings import Disjoint, Holdings, Overlapping
from .left_over import cut_off_ranks, near_misses, smaller_groups
from .middles import best_middles
from .ranking import Judged
from .splitting import split, split_at_shared_members
from .terrain import Terrain
from .widening import Widener

_STARTS = 450
_STARTS_A_GROUP = 12
_HOPE = 1.25  # settling seldom raises a score by more than this factor


@dataclass
class SelectedGroups:
    """The groups, best first, and what else the search learnt."""

    # Whether every start was tried before the time was up.
    complete: bool
    groups: list[Judged] = field(default_factory=list)
    # About how many more groups stand out.
    more: int = 0
    # Disjoint groups that stand out, but have fewer nodes than the least size. The best is first.
    smaller: list[Judged] = field(default_factory=list)
    # The ranks of the groups that go on past the largest size.
    cut_off: list[int] = field(default_factory=list)
    # If there is no group, the most surprising of those that fell short.
    near_misses: list[Judged] = field(default_factory=list)
    # Which nodes are in a group that stands out, whether it is reported or not.
    grouped: Flags = field(default_factory=lambda: np.zeros(0, np.bool_))


class Selector:
    """Runs one search. Its queue holds settled groups, and widened ones with their middles."""

    def __init__(self, terrain: Terrain, search: Search, workers: Workers) -> None:
        self._terrain, self._search, self._workers = terrain, search, workers
        self._graph, self._criteria = terrain.graph, Criteria(terrain, search)
        self._ranking, self._most = self._criteria.ranking, self._criteria.most
        self._queue: list[tuple[float, int, Judged, Ints | None]] = []
        self._arrival = count()
        self._widened = self._holdings()
        self._rejected: list[Judged] = []

    def select(self) -> SelectedGroups:
        middles, starts, complete = self._middles()
        found = SelectedGroups(complete)
        criteria = self._criteria
        criteria.expect_groups(sum(middle.standing.surprise > 0 for middle in middles))
        for group in self._graph.stored_groups:  # first, so that they win ties
            if self._terrain.connects(group):
                self._offer(group)
        self._widen(middles)
        self._take_best(found)
        # Settling can raise a group's score above those of the groups that were taken before it.
        found.groups.sort(key=lambda group: -group.score)
        # Shaping grows every start to the least size, so the starts are judged as they first were.
        sets = [*(group.nodes for group in self._rejected), *starts]
        found.smaller = smaller_groups(criteria, sets, found.grouped)
        found.cut_off = cut_off_ranks(criteria, found.groups)
        if not found.groups:
            found.near_misses = near_misses(criteria, self._rejected)
        return found

    def _middles(self) -> tuple[list[Judged], list[Ints], bool]:
        """The middles, the starts that were tried, and whether there was time for all starts."""
        search, shaper = self._search, self._criteria.shaper(self._most)
        candidates = Candidates(self._terrain, shaper, search.seed, self._workers)
        # A search for all groups has starts enough. More would change its answer on the same data.
        stored = [] if search.every_group else list(map(shaper.shape, self._graph.stored_groups))
        candidates.shape_first(_STARTS + _STARTS_A_GROUP * min(search.group_count, USUAL_TOP))
        if search.group_count > USUAL_TOP:
            candidates.shape_further(_STARTS_A_GROUP * search.group_count)
        complete = not self._workers.out_of_time()
        shaped = [group for group in stored if group is not None] + candidates.groups
        middles = best_middles(shaped, shaper, self._ranking, self._holdings(), self._workers)
        return middles, candidates.starts, complete

    def _holdings(self) -> Holdings:
        return (Overlapping if self._search.overlap else Disjoint)(self._graph.node_count)

    def _offer(self, nodes: Ints) -> None:
        """Queue a settled group, if it qualifies."""
        group = self._ranking.roughly(nodes)
        if self._criteria.stands_out(group) and self._criteria.fits(group):
            group = self._ranking.exactly(nodes)
            heapq.heappush(self._queue, (-group.score, next(self._arrival), group, None))
        else:
            self._rejected.append(group)

    def _widen(self, middles: list[Judged]) -> None:
        """Widen each middle, and queue it by a hopeful guess at its score once it is settled."""
        widener = Widener(self._terrain, self._search.overlap)
        for middle in middles:
            widener.claim(middle.nodes)
        for middle in middles:
            self._workers.check_stop()
            if len(left := self._widened.left_of(middle.nodes)) < len(middle.nodes):
                if not (pieces := self._remains(middle.nodes, left)):
                    continue
                middle = self._ranking.roughly(max(pieces, key=len))
            wide = self._ranking.whole_or_middle(widener.widen(middle.nodes, self._most), middle)
            widener.bar(self._widened.take(wide.nodes))
            if wide.standing.spare > 0:
                key = -_HOPE * max(wide.score, middle.score)
                heapq.heappush(self._queue, (key, next(self._arrival), wide, middle.nodes))

    def _remains(self, nodes: Ints, left: Ints) -> list[Ints]:
        """The groups that remain of one from which others took less than half."""
        return split(self._terrain, left) if 2 * len(left) > len(nodes) else []

    def _take_best(self, found: SelectedGroups) -> None:
        reported = self._holdings()
        found.grouped = reported.held
        while self._queue:
            self._workers.check_stop()
            _, _, group, middle = heapq.heappop(self._queue)
            if middle is not None:
                for nodes in self._settled(group.nodes, middle):
                    self._offer(nodes)
            elif len(left := reported.left_of(group.nodes)) < len(group.nodes):
                for nodes in self._remains(group.nodes, left):
                    self._offer(nodes)
            elif len(found.groups) < self._search.group_count:
                found.groups.append(group)
                reported.take(group.nodes)
            else:
                found.more = self._count_more([group, *(each[2] for each in self._queue)], reported)
                return

    def _count_more(self, waiting: list[Judged], reported: Holdings) -> int:
        """Most are not settled yet, so this is an estimate."""
        more = 0
        for group in filter(self._criteria.stands_out, waiting):
            if len(reported.left_of(group.nodes)) == len(group.nodes):
                more += self._criteria.fits(group)
                reported.take(group.nodes)
        return more

    def _settled(self, wide: Ints, middle: Ints) -> list[Ints]:
        terrain, groups, barred = self._terrain, [wide], self._widened.barred
        # A middle of the least size may be a smaller group, padded with bystanders.
        if terrain.evidence.sides or len(wide) > len(middle) or len(middle) == self._criteria.least:
            groups = (split_at_shared_members if self._search.overlap else split)(terrain, wide)
        exclusive = not self._search.overlap
        barred[wide] = False
        for group in groups:
            barred[group] = exclusive
        for at, group in enumerate(groups):
            groups[at] = with_fringe(terrain, group, barred, self._most)
            if self._search.every_group:
                groups[at] = with_loose_members(terrain, groups[at], barred, self._most)
            barred[groups[at]] = exclusive
        return groups
