"""The groups that stand out most, each at its own size.

The search shapes rough starts into tight middles, and widens each middle. It then settles the most
promising in turn: it splits what is really several groups, and takes in the fringe.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from ...options import Search
from ...options.search import USUAL_TOP
from ..runtime.clock import Clock
from ..runtime.compiled import Flags, Ints
from .candidates import Candidates
from .criteria import Criteria
from .fringe import with_fringe, with_loose_members
from .holdings import Disjoint, Holdings, Overlapping
from .left_over import cut_off_ranks, near_misses, smaller_groups
from .middles import best_middles, emptying
from .ranking import Judged
from .splitting import split, split_at_shared_members
from .terrain import Terrain
from .widening import Widener

_STARTS = 450
_STARTS_A_GROUP = 12
_HOPE = 1.25  # settling seldom raises a score by more than this factor
# Under a time limit, each stage may take this share of what is left, so that the next get some.
_STORED_SHARE = 0.3
_LATE_SHAPING_SHARE = 0.2
_FURTHER_SHAPING_SHARE = 0.5
_WIDENING_SHARE = 0.45
_SETTLING_SHARE = 0.6
_TAKING_SHARE = 0.3
_NOTES_SHARE = 0.5

# Minus the score, the order of arrival, the group, and its middle unless it is settled.
_Entry = tuple[float, int, Judged, Ints | None]


@dataclass
class SelectedGroups:
    """The groups, best first, and what else the search learnt."""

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

    def __init__(self, terrain: Terrain, search: Search, clock: Clock) -> None:
        self._terrain, self._search, self._clock = terrain, search, clock
        self._graph, self._criteria = terrain.graph, Criteria(terrain, search)
        self._ranking, self._most = self._criteria.ranking, self._criteria.most
        self._queue: list[_Entry] = []
        self._arrival = count()
        self._widened = self._holdings()
        self._rejected: list[Judged] = []

    def select(self) -> SelectedGroups:
        found, criteria, clock = SelectedGroups(), self._criteria, self._clock
        if (begun := self._middles()) is None:
            return found
        middles, starts = begun
        criteria.expect_groups(sum(middle.standing.surprise > 0 for middle in middles))
        # The stored groups come first, so that they win ties.
        for group in clock.in_time(self._graph.stored_groups, _STORED_SHARE):
            if self._terrain.connects(group):
                self._offer(group)
        self._widen(middles)
        self._take_best(found)
        # Settling can raise a group's score above those of the groups that were taken before it.
        found.groups.sort(key=lambda group: -group.score)
        if not clock.complete:  # the rest is for notes, which only a complete search gives
            return found
        # Shaping grows every start to the least size, so the starts are judged as they first were.
        sets = [*(group.nodes for group in self._rejected), *starts]
        found.smaller = smaller_groups(criteria, clock.in_time(sets, _NOTES_SHARE), found.grouped)
        found.cut_off = cut_off_ranks(criteria, clock.in_time(found.groups, _NOTES_SHARE))
        if not found.groups:
            found.near_misses = near_misses(criteria, self._rejected)
        return found

    def _middles(self) -> tuple[list[Judged], list[Ints]] | None:
        """The middles, and the starts that were tried. None if there was no time to begin."""
        search, clock, candidates, tried_all = self._search, self._clock, None, False
        with clock.giving_up():
            shaper = self._criteria.shaper(self._most)
            candidates = Candidates(self._terrain, shaper, search.seed, clock.workers)
            # A search for all groups has starts enough. More would change its answer on the same
            # data.
            stored = () if search.every_group else self._graph.stored_groups
            shaped = list(map(shaper.shape, clock.in_time(stored, _STORED_SHARE)))
            tried_all = self._shape_starts(candidates)
        clock.complete &= tried_all
        if candidates is None:
            return None
        groups = [group for group in shaped if group is not None] + candidates.groups
        middles = best_middles(groups, shaper, self._ranking, self._holdings(), clock)
        return middles, candidates.starts

    def _shape_starts(self, candidates: Candidates) -> bool:
        """Returns whether there was time for all of them."""
        clock, wanted = self._clock, self._search.group_count
        first = _STARTS + _STARTS_A_GROUP * min(wanted, USUAL_TOP)
        candidates.shape_first(first)
        if clock.workers.out_of_time():
            # Finding the starts may have taken all the time, and shaping the best is quick.
            clock.allot_share(_LATE_SHAPING_SHARE)
            if not clock.workers.out_of_time():
                candidates.shape_first(first)
            return False
        if wanted <= USUAL_TOP:
            return True
        clock.allot_share(_FURTHER_SHAPING_SHARE)
        candidates.shape_further(_STARTS_A_GROUP * wanted)
        return not clock.workers.out_of_time()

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
        for middle in self._clock.in_time(middles, _WIDENING_SHARE):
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
        for _, _, group, middle in self._best_first():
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

    def _best_first(self) -> Iterator[_Entry]:
        """Empty the queue. Once there is no time to settle more, give only the settled groups."""
        yield from emptying(self._queue, self._clock, _SETTLING_SHARE)
        self._queue = sorted(entry for entry in self._queue if entry[3] is None)
        yield from emptying(self._queue, self._clock, _TAKING_SHARE)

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
