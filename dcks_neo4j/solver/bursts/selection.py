"""The bursts that stand out most, each at its own size and in its own window."""

import bisect
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...options import Search
from ...options.search import USUAL_TOP
from ..groups.candidates import Candidates
from ..groups.criteria import Criteria
from ..groups.evidence import Evidence
from ..groups.terrain import Terrain
from ..runtime.clock import Clock
from ..runtime.compiled import Ints
from ..structures.csr import NO_NODES, best_first, positions
from .episodes import Episode, Judge
from .history import History, Window
from .scanning import CoreStack, stacks

_STARTS = 150  # for all the windows of one width
_LEAST_STARTS = 45  # for one stack
_STARTS_A_BURST = 6
_FEWEST = 4  # nodes of a rough burst, so that one which is too small can be told of
_NEIGHBORS_TRIED = 3  # as a start, beside a given node
_PATIENCE = 30  # how many more rough bursts may be fruitless than fruitful
_SURPLUS = 2  # bursts that are judged for each that is wanted, since rough scores are rough
_SAME = 0.75  # of a rough burst; with so much of it in a judged one, it is nothing new
_JUDGING_SHARE = 0.7  # of what is left of a time limit; the rest is for the bounds


@dataclass
class SelectedBursts:
    """The bursts, best first, and what else the search learnt."""

    complete: bool
    bursts: list[Episode] = field(default_factory=list)
    # At least so many more stand out.
    more: int = 0
    # The ranks of those that go on past the largest size.
    cut_off: list[int] = field(default_factory=list)
    # Those that stand out but have too few nodes, and those that do not stand out. Best first.
    smaller: list[Episode] = field(default_factory=list)
    near_misses: list[Episode] = field(default_factory=list)


class _Episodes:
    """Tells which nodes of an episode some earlier ones have at the same time."""

    def __init__(self) -> None:
        self._of_node: dict[int, list[Episode]] = defaultdict(list)

    def add(self, episode: Episode) -> None:
        for node in episode.nodes.tolist():
            self._of_node[node].append(episode)

    def rivals(self, episode: Episode) -> Iterator[tuple[Episode, Ints]]:
        """Each one whose window meets this one's, with the nodes that both have, if any."""
        met = {id(one): one for node in episode.nodes.tolist() for one in self._of_node[node]}
        for other in met.values():
            if other.window.meets(episode.window):
                yield other, np.intersect1d(other.nodes, episode.nodes, assume_unique=True)

    def account_for(self, episode: Episode) -> bool:
        return any(len(both) >= _SAME * len(episode.nodes) for _, both in self.rivals(episode))


class BurstSelector:
    """Runs one search. Every burst must hold the `given` nodes."""

    def __init__(
        self, history: History, judge: Judge, search: Search, given: Ints, clock: Clock
    ) -> None:
        assert search.size_range is not None
        self._history, self._judge, self._search = history, judge, search
        self._given, self._clock, self._workers = given, clock, clock.workers
        self._least, self._most = search.size_range

    def select(self) -> SelectedBursts:
        rough: list[Episode] = []
        with self._clock.giving_up():
            rough.extend(self._rough_bursts())
        scanned_all = not self._workers.out_of_time()
        self._clock.allot_share(_JUDGING_SHARE)
        judged = self._judge_best(sorted(rough, key=lambda one: -one.score))
        found = SelectedBursts(complete=scanned_all and not self._workers.out_of_time())
        taken, outstanding = _Episodes(), [one for one in judged if one.stands_out]
        bursts = self._take([one for one in outstanding if self._fits(one)], taken)
        found.bursts = bursts[: self._search.group_count]
        found.more = len(bursts) - len(found.bursts)
        ranked = enumerate(found.bursts, 1)
        found.cut_off = [rank for rank, one in ranked if self._judge.is_cut_off(one)]
        smaller = [one for one in outstanding if len(one.nodes) < self._least]
        found.smaller = [one for one in self._take(smaller, taken) if len(one.nodes) < self._least]
        misses = [
            one for one in judged if self._fits(one) and one.surprise <= self._search.min_surprise
        ]
        found.near_misses = sorted(misses, key=lambda one: -one.surprise)
        return found

    def _fits(self, episode: Episode) -> bool:
        return self._least <= len(episode.nodes) <= self._most

    def _rough_bursts(self) -> Iterator[Episode]:
        history, judge = self._history, self._judge
        for group in history.graph.stored_groups:
            if stored := judge.roughly(np.sort(group), Window(0, history.count)):
                yield stored
        met: dict[bytes, list[Window]] = defaultdict(list)  # most show in several windows
        for stack in self._workers.ahead(stacks(history, judge.snapshots)):
            terrain = Terrain(Evidence(stack.snapshot.graph))
            for group in self._groups_in(stack, terrain):
                nodes, near = np.sort(stack.snapshot.nodes[group]), stack.window_of(group)
                if any(map(near.meets, met[nodes.tobytes()])):
                    continue
                if rough := judge.roughly(nodes, near, terrain.standing(group).evidence):
                    met[nodes.tobytes()].append(rough.window)
                    yield rough
            del stack, terrain
            if self._workers.out_of_time():
                return

    def _groups_in(self, stack: CoreStack, terrain: Terrain) -> list[Ints]:
        search, criteria = self._search, Criteria(terrain, self._search)
        criteria.least = min(criteria.least, _FEWEST)
        shaper = criteria.shaper(self._most)
        starts = max(int(_STARTS * stack.share), _LEAST_STARTS)
        if len(self._given):
            copies = positions(np.isin(stack.snapshot.nodes, self._given))
            shaped = map(shaper.shape, _starts_at(copies, terrain, starts))
            return list({one.tobytes(): one for one in shaped if one is not None}.values())
        candidates = Candidates(terrain, shaper, search.seed, self._workers)
        candidates.shape_first(starts)
        if search.group_count > USUAL_TOP:
            candidates.shape_further(math.ceil(_STARTS_A_BURST * search.group_count * stack.share))
        return candidates.groups

    def _judge_best(self, rough_bursts: list[Episode]) -> list[Episode]:
        """Judge rough bursts in turn, until the rest are too weak or too often in vain."""
        judged: list[Episode] = []
        known, outstanding = _Episodes(), _Episodes()
        scores, patience = list[float](), _PATIENCE
        wanted = self._search.group_count + 1  # the last tells that there are more
        for rough in rough_bursts:
            if known.account_for(rough):
                continue
            too_weak = len(scores) >= wanted and scores[-wanted] >= rough.score
            enough = too_weak or patience == 0 or len(scores) >= _SURPLUS * wanted + _PATIENCE
            if enough or (judged and self._workers.out_of_time()):
                break
            found = self._judged(rough, NO_NODES)
            good = [one for one in found if one.stands_out]
            # One that shares nodes with another may yet be dropped, so it does not count.
            new = [one.score for one in good if not any(outstanding.rivals(one))]
            patience += 1 if new else -1
            if new:
                bisect.insort(scores, max(new))
            for one in found:
                known.add(one)
            for one in good:
                outstanding.add(one)
            judged += found
        return judged

    def _judged(self, rough: Episode, barred: Ints) -> list[Episode]:
        found = self._judge.settled(rough, barred)
        return [one for one in found if np.isin(self._given, one.nodes).all()]

    def _take(self, episodes: list[Episode], taken: _Episodes) -> list[Episode]:
        """Best first. One that is mostly a better one's nodes, at the same time, is dropped.

        Unless groups may overlap, one that shares fewer is judged again without them.
        """
        waiting, bursts = sorted(episodes, key=lambda one: one.score), []
        while waiting:
            self._workers.check_stop()
            rivals = list(taken.rivals(episode := waiting.pop()))
            if any(2 * len(both) > min(len(one.nodes), len(episode.nodes)) for one, both in rivals):
                continue
            if rivals and not (self._search.overlap or len(self._given)):
                if self._clock.is_over():
                    self._clock.complete = False
                    continue
                barred = np.unique(np.concatenate([one.nodes for one, _ in rivals]))
                rest = self._judged(episode, barred)
                waiting += [
                    one
                    for one in rest
                    if one.stands_out and self._fits(one) and len(one.nodes) < len(episode.nodes)
                ]
                waiting.sort(key=lambda one: one.score)
            else:
                bursts.append(episode)
                taken.add(episode)
        return sorted(bursts, key=lambda one: -one.score)


def _starts_at(copies: Ints, terrain: Terrain, most: int) -> Iterator[Ints]:
    """Each of the busiest copies of the given nodes: with all its neighbours, and with a few."""
    csr = terrain.discounted
    copies = copies[terrain.tied[copies]]
    for copy in copies[best_first(terrain.strength[copies], most)]:
        row = slice(csr.indptr[copy], csr.indptr[copy + 1])
        neighbors = csr.indices[row][terrain.tied[csr.indices[row]]]
        yield np.r_[copy, neighbors]
        for neighbor in neighbors[best_first(terrain.strength[neighbors], _NEIGHBORS_TRIED)]:
            yield np.r_[copy, neighbor]
