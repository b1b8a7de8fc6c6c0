"""Judges a set of nodes as a burst: finds its window, and tests its timing and its degrees."""

import math
from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ...options import Search
from ..groups.criteria import Criteria
from ..groups.evidence import Evidence
from ..groups.fringe import with_fringe
from ..groups.left_over import cut_off_ranks
from ..groups.ranking import Judged
from ..groups.splitting import blocks_of, split
from ..groups.tails import LN_10
from ..groups.terrain import Terrain
from ..objectives.discount import damped_by, usual_weight
from ..runtime.compiled import Ints
from ..structures.inner_edges import inner_edges
from .degrees import DegreeTest
from .history import History, Window
from .snapshots import Snapshots
from .timing import TimingTest

_LEAST_PART = 5  # nodes
NEAR_MISS = -5  # the least surprise that is worth telling of


class Episode(NamedTuple):
    """Some ascending nodes and a window. The surprises are known only once it has been judged."""

    nodes: Ints
    window: Window
    score: float
    timing_surprise: float = -math.inf
    degree_surprise: float = -math.inf
    stands_out: bool = False

    @property
    def surprise(self) -> float:
        return min(self.timing_surprise, self.degree_surprise)


class Judge:
    def __init__(self, history: History, search: Search, width: float | None) -> None:
        self._history, self._search = history, search
        self.snapshots = Snapshots(history)
        self._timing, self._degrees = (
            TimingTest(history, width),
            DegreeTest(history, self.snapshots),
        )
        weights = history.graph.weight
        self._usual_weight = 1.0 if weights is None else usual_weight(weights)

    def roughly(self, nodes: Ints, near: Window, evidence: float = math.inf) -> Episode | None:
        """A hopeful guess, from the `evidence` of the degrees in a wider window, or None."""
        inner = self._history.among(nodes)
        if (window := self._timing.tightened(inner, near)) is None:
            return None
        odds = self._timing.log_odds(inner, window)
        if odds <= self._timing.log_windows(window) + min(self._search.min_surprise, 0) * LN_10:
            return None
        return Episode(nodes, window, _score(odds, evidence, inner.focus(window), nodes))

    def settled(self, rough: Episode, barred: Ints) -> list[Episode]:
        """The episodes that a rough one turns into, without the `barred` nodes.

        A member may have acted just before the others, or just after. So the best episode is
        shaped again in a wider window, for as long as that gives a better one.
        """
        found, tried = list[Episode](), set[bytes]()
        best, near = rough, rough.window
        while True:
            for nodes in self._reshaped(best.nodes, near, barred):
                if nodes.tobytes() not in tried and (one := self._exactly(nodes, near, barred)):
                    found.append(one)
                tried.add(nodes.tobytes())
            better = max(found, key=lambda one: one.score, default=best)
            if better is best or not better.stands_out:
                return found
            best, near = better, self._history.widened(better.window)

    def is_cut_off(self, burst: Episode) -> bool:
        """Whether it goes on past the largest size."""
        assert self._search.size_range is not None
        if 2 * len(burst.nodes) <= self._search.size_range[1]:
            return False
        snapshot = self.snapshots.for_shaping(self._history.widened(burst.window))
        criteria = Criteria(Terrain(Evidence(snapshot.graph)), self._search)
        return bool(
            cut_off_ranks(criteria, [criteria.ranking.roughly(snapshot.local(burst.nodes))])
        )

    def _reshaped(self, nodes: Ints, window: Window, barred: Ints) -> list[Ints]:
        """The groups that the nodes make in a window, both as they are and shaped again."""
        snapshot = self.snapshots.for_shaping(window)
        terrain, start = (
            Terrain(Evidence(snapshot.graph)),
            snapshot.local(np.setdiff1d(nodes, barred)),
        )
        if len(start := start[terrain.tied[start]]) == 0:
            return []
        criteria = Criteria(terrain, self._search)
        shaper = criteria.shaper(criteria.most)
        shaper.bar(snapshot.local(barred))
        wholes = _distinct([start, shaper.shape(start)])
        parts = (part for whole in wholes for part in _at_cut_nodes(terrain, whole))
        pieces = _distinct([piece for part in parts for piece in split(terrain, part)])
        return [snapshot.nodes[piece] for piece in pieces]

    def _exactly(self, nodes: Ints, near: Window, barred: Ints) -> Episode | None:
        """Judge the largest part of these nodes that is connected in its own best window.

        The fringe is taken in last, so that a bystander cannot stretch the window.
        """
        inner = self._history.among(nodes)
        if len(nodes) < 2 or (window := self._timing.tightened(inner, near)) is None:
            return None
        snapshot = self.snapshots.exact(window)
        terrain, members = Terrain(Evidence(snapshot.graph)), snapshot.local(nodes)
        part: list[int] = max([[], *terrain.to_igraph(members).connected_components()], key=len)
        if len(part) < len(nodes):
            return self._exactly(snapshot.nodes[members[part]], window, barred)
        criteria = Criteria(terrain, self._search)
        members = with_fringe(terrain, members, np.isin(snapshot.nodes, barred), criteria.most)
        if len(members) > len(nodes):
            inner = self._history.among(nodes := snapshot.nodes[members])
        odds = self._timing.log_odds(inner, window)
        timing = self._timing.surprise(nodes, window, odds)
        if timing < min(self._search.min_surprise, 0) + NEAR_MISS:
            return Episode(nodes, window, 0.0, timing)
        degrees = self._degrees.verdict(snapshot, members, window, timing)
        standing = terrain.standing(members)._replace(surprise=min(timing, degrees.surprise))
        score = _score(odds, degrees.evidence, inner.focus(window), nodes)
        score *= self._worth(snapshot.graph, members)
        stands_out = criteria.stands_out(Judged(members, standing, score))
        return Episode(nodes, window, score, timing, degrees.surprise, stands_out)

    def _worth(self, graph: Graph, members: Ints) -> float:
        """The damped weight of the group's edges, beside that of the whole graph's usual edge."""
        if graph.weight is None:
            return 1.0
        return float(
            damped_by(graph.weight[inner_edges(graph, members)], self._usual_weight).mean()
        )


def _at_cut_nodes(terrain: Terrain, group: Ints) -> list[Ints]:
    """Two groups that one node joins are parted. Their own window is too small to judge that in."""
    parts = [group[block] for block in blocks_of(terrain, group) if len(block) >= _LEAST_PART]
    return parts if len(parts) > 1 else [group]


def _score(log_odds: float, evidence: float, focus: float, nodes: Ints) -> float:
    """Colleagues who meet often make bursts too. With the focus, those of strangers come first."""
    return math.sqrt(log_odds / LN_10 * evidence / len(nodes)) * focus if log_odds > 0 else 0.0


def _distinct(groups: list[Ints | None] | list[Ints]) -> list[Ints]:
    return list({group.tobytes(): group for group in groups if group is not None}.values())
