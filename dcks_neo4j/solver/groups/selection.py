"""The disjoint groups that stand out most, each at its own size.

The search shapes rough starts into tight middles, and widens each middle. It then settles the most
promising in turn: it splits what is really several groups, and takes in the fringe.
"""

import heapq
import math
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from ...options import Search
from ...options.search import USUAL_TOP
from ..objectives.objective import Objective
from ..runtime.compiled import Flags, Ints
from ..runtime.threads import Workers
from ..structures.csr import CsrGraph, positions
from .candidates import Candidates
from .fringe import with_fringe, with_loose_members
from .holdings import Disjoint, Holdings, Overlapping
from .middles import best_middles
from .ranking import Judged, Ranking
from .shaping import Shaper
from .splitting import split
from .terrain import Terrain
from .widening import Widener

_STARTS = 450
_STARTS_A_GROUP = 12
# The surprise at which chance gives a single cycle of shared values in one graph of a hundred.
CYCLE_MARGIN = 2
_NEAR_MISSES = 3
_LEAST_SMALLER = 3  # nodes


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
        assert search.size_range is not None
        self._terrain, self._search, self._workers = terrain, search, workers
        self._graph, (self._least, self._most) = terrain.graph, search.size_range
        self._ranking = Ranking(terrain, search.discounted)
        self._queue: list[tuple[float, int, Judged, Ints | None]] = []
        self._arrival = count()
        self._widened = self._holdings()
        self._rejected: list[Judged] = []
        self._cycle_surprise = 0.0

    def select(self) -> SelectedGroups:
        shaper = self._shaper(self._most)
        candidates = Candidates(self._terrain, self._most, self._search.seed, self._workers)
        stored = [shaper.shape(group) for group in self._graph.stored_groups]
        shaped = [group for group in stored if group is not None]
        wanted = self._search.group_count
        shaped += candidates.shaped(shaper, _STARTS + _STARTS_A_GROUP * min(wanted, USUAL_TOP))
        if wanted > USUAL_TOP or self._search.overlap:
            shaped += candidates.further(shaper, shaped, _STARTS_A_GROUP * wanted)
        found = SelectedGroups(complete=not self._workers.out_of_time())
        middles = best_middles(shaped, shaper, self._ranking, self._holdings(), self._workers)
        del shaper
        surprising = sum(middle.standing.surprise > 0 for middle in middles)
        self._cycle_surprise = CYCLE_MARGIN - math.log10(max(surprising, 1))
        for group in self._graph.stored_groups:  # first, so that they win ties
            if self._terrain.tie_rows.connects(group):
                self._offer(group)
        self._widen(middles)
        self._take_best(found)
        found.smaller = self._smaller(found.grouped, candidates.starts)
        found.cut_off = self._cut_off(found.groups)
        if not found.groups:
            found.near_misses = self._near_misses()
        return found

    def _holdings(self) -> Holdings:
        return (Overlapping if self._search.overlap else Disjoint)(self._graph.node_count)

    def _shaper(self, most: int) -> Shaper:
        terrain = self._terrain
        # Two members who share several values can be the middle of a ring of three.
        least = 2 if terrain.evidence.sides and self._least <= 3 else self._least
        shaper = Shaper(self._graph, self._shaping_rows(), (min(least, self._least), most))
        shaper.bar(positions(~terrain.tied))
        return shaper

    def _shaping_rows(self) -> CsrGraph:
        terrain = self._terrain
        if self._search.discounted:
            return terrain.discounted
        if terrain.evidence.sides or self._graph.weight is None:
            return terrain.tie_rows
        return Objective.plain(self._graph).in_whole_units()

    def _stands_out(self, group: Judged) -> bool:
        """Whether the group is surprising enough, and is more than a tree or a single cycle.

        Chance often makes one cycle of shared values. Such a cycle counts only if it is so
        surprising, or the groups are so many, that at most one in a hundred would be false.
        """
        surprise, spare = group.standing.surprise, group.standing.spare
        if surprise <= self._search.min_surprise:
            return False
        if spare == 1 and self._terrain.evidence.sides is not None:
            return surprise >= self._cycle_surprise + min(self._search.min_surprise, 0)
        return spare > 1

    def _fits(self, group: Judged) -> bool:
        return self._least <= len(group.nodes) <= self._most

    def _offer(self, nodes: Ints) -> None:
        """Queue a settled group, if it qualifies."""
        group = self._ranking.roughly(nodes)
        if self._stands_out(group) and self._fits(group):
            group = self._ranking.exactly(nodes)
            heapq.heappush(self._queue, (-group.score, next(self._arrival), group, None))
        else:
            self._rejected.append(group)

    def _widen(self, middles: list[Judged]) -> None:
        """Queue what each middle widens to, by the score that settling is unlikely to beat."""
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
                key = -max(wide.score, middle.score)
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
                for each in (group, *(entry[2] for entry in self._queue)):
                    if self._stands_out(each) and len(reported.left_of(each.nodes)) == len(
                        each.nodes
                    ):
                        found.more += self._fits(each)
                        reported.take(each.nodes)
                return

    def _settled(self, wide: Ints, middle: Ints) -> list[Ints]:
        terrain, groups, barred = self._terrain, [wide], self._widened.barred
        # A middle of the least size may be a smaller group, padded with bystanders.
        if terrain.evidence.sides or len(wide) > len(middle) or len(middle) == self._least:
            groups = split(terrain, wide)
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

    def _smaller(self, grouped: Flags, starts: list[Ints]) -> list[Judged]:
        """Among the starts, before shaping grew them, and among the groups that came out small."""
        taken, smaller = grouped.copy(), []
        for nodes in (*(group.nodes for group in self._rejected), *map(np.sort, starts)):
            if not _LEAST_SMALLER <= len(nodes) < self._least or taken[nodes].any():
                continue
            group = self._ranking.roughly(nodes)
            if self._stands_out(group) and self._holds_together(nodes):
                smaller.append(group)
                taken[nodes] = True
        return sorted(smaller, key=lambda group: -group.score)

    def _holds_together(self, nodes: Ints) -> bool:
        return any(2 * len(piece) > len(nodes) for piece in split(self._terrain, nodes))

    def _cut_off(self, groups: list[Judged]) -> list[int]:
        """Shape and widen each large group again, with twice the room and nothing barred."""
        large = {rank: one for rank, one in enumerate(groups, 1) if 2 * len(one.nodes) > self._most}
        if not large:
            return []
        shaper, widener, ranks = self._shaper(2 * self._most), Widener(self._terrain), []
        for rank, group in large.items():
            shaped = shaper.shape(group.nodes)
            middle = self._ranking.roughly(group.nodes if shaped is None else shaped)
            whole = self._ranking.whole_or_middle(widener.widen(middle.nodes, shaper.most), middle)
            for piece in split(self._terrain, whole.nodes) if len(whole.nodes) > self._most else ():
                if len(piece) > self._most and 2 * np.isin(group.nodes, piece).sum() > len(
                    group.nodes
                ):
                    ranks.append(rank)
        return ranks

    def _near_misses(self) -> list[Judged]:
        least_spare = 1 if self._terrain.evidence.sides else 2
        misses = [
            one for one in self._rejected if self._fits(one) and one.standing.spare >= least_spare
        ]
        distinct = {one.nodes.tobytes(): one for one in misses}.values()
        return sorted(distinct, key=lambda one: -one.standing.surprise)[:_NEAR_MISSES]
