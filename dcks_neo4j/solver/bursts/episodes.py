"""Judges a set of nodes as a burst: finds its window, and tests its timing and its degrees."""

import math
from typing import NamedTuple

import numpy as np

from ...options import Search
from ..groups.criteria import Criteria
from ..groups.evidence import Evidence
from ..groups.fringe import with_fringe
from ..groups.ranking import Judged
from ..groups.splitting import split
from ..groups.tails import LN_10
from ..groups.terrain import Terrain
from ..objectives.discount import damped_by, usual_weight
from ..runtime.compiled import Ints
from ..structures.inner_edges import inner_edges
from .degrees import Degrees
from .history import History, Window
from .lockstep import Sides, sides_of
from .snapshots import Snapshots
from .timing import Timing

_FEWEST = 3  # nodes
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
        self._timing, self._degrees = Timing(history, width), Degrees(history, self.snapshots)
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
        return Episode(
            nodes, window, _score(min(odds / LN_10, evidence), inner.focus(window), nodes)
        )

    def reshaped(self, rough: Episode, barred: Ints) -> list[Ints]:
        """The groups that the nodes make in their own window, both as they are and shaped again."""
        snapshot = self.snapshots.for_shaping(rough.window)
        terrain = Terrain(Evidence(snapshot.graph))
        criteria, taken = Criteria(terrain, self._search), np.isin(snapshot.nodes, barred)
        shaper, start = criteria.shaper(criteria.most), snapshot.local(rough.nodes)
        shaper.bar(snapshot.local(barred))
        if len(start := start[terrain.tied[start] & ~taken[start]]) == 0:
            return []
        wholes = _distinct([start, shaper.shape(start)])
        pieces = (piece for whole in wholes for piece in split(terrain, whole))
        groups = _distinct([with_fringe(terrain, one, taken, criteria.most) for one in pieces])
        return [snapshot.nodes[group] for group in groups]

    def exactly(self, nodes: Ints, near: Window) -> Episode | None:
        """Judge the largest part of these nodes that is connected in its own best window."""
        inner = self._history.among(nodes)
        if len(nodes) < _FEWEST - 1 or (window := self._timing.tightened(inner, near)) is None:
            return None
        snapshot = self.snapshots.exact(window)
        terrain, members = Terrain(Evidence(snapshot.graph)), snapshot.local(nodes)
        joined = members[
            max(terrain.to_igraph(members).connected_components(), key=len, default=[])
        ]
        if len(joined) < len(nodes):
            return self.exactly(snapshot.nodes[joined], window)
        odds, edges = self._timing.log_odds(inner, window), inner_edges(snapshot.graph, members)
        timing = self._timing.surprise(nodes, window, odds)
        if timing < min(self._search.min_surprise, 0) + NEAR_MISS:
            return Episode(nodes, window, 0.0, timing)
        sides = None if terrain.evidence.sides else sides_of(snapshot.graph, members)
        sides = sides and Sides(*(snapshot.nodes[side] for side in sides))
        degrees = self._degrees.standing(nodes, sides, window, len(edges), timing)
        weights = snapshot.graph.weight
        worth = (
            1.0 if weights is None else float(damped_by(weights[edges], self._usual_weight).mean())
        )
        evidence = min(odds / LN_10, degrees.evidence / max(degrees.worth, 1e-300)) * worth
        standing = terrain.standing(members)._replace(surprise=min(timing, degrees.surprise))
        stands_out = Criteria(terrain, self._search).stands_out(Judged(members, standing, 0))
        score = _score(evidence, inner.focus(window), nodes)
        return Episode(nodes, window, score, timing, degrees.surprise, stands_out)


def _score(evidence: float, focus: float, nodes: Ints) -> float:
    """Colleagues who meet often make bursts too. With the focus, those of strangers come first."""
    return evidence * focus / math.sqrt(len(nodes))


def _distinct(groups: list[Ints | None] | list[Ints]) -> list[Ints]:
    return list({group.tobytes(): group for group in groups if group is not None}.values())
