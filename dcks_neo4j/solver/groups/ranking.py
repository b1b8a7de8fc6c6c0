"""The order of the groups: by their evidence for their size, and by how sharp their boundary is."""

from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Ints
from ..structures.inner_edges import inner_edges
from .chance import Standing
from .terrain import Terrain

# A score is evidence / extent^power. With a power of 0 the largest communities come first, and with
# 1 the smallest cliques. Shared values get a lower one, because their extent counts the values too.
_EDGE_POWER, _SHARING_POWER = 0.8, 0.6
# A widened group that is closed beats its middle if it has this share of that one's score.
_CLOSED_SHARE = 0.7
_LEAK = 0.03  # the ties that may leave a closed group, for each tie inside it


class Judged(NamedTuple):
    nodes: Ints
    standing: Standing
    score: float


class Ranking:
    """Without `discount_hubs`, a group's score is simply its weight over its size."""

    def __init__(self, terrain: Terrain, discount_hubs: bool) -> None:
        self._terrain, self._discount_hubs = terrain, discount_hubs
        self._power = _EDGE_POWER if terrain.evidence.sides is None else _SHARING_POWER

    def roughly(self, nodes: Ints) -> Judged:
        """Score a group without looking at its neighbours. `exactly` never gives a higher score."""
        standing, graph = self._terrain.standing(nodes), self._terrain.graph
        if self._discount_hubs:
            return Judged(nodes, standing, standing.evidence / standing.extent**self._power)
        weight = graph.weight_of(inner_edges(graph, np.sort(nodes)))
        return Judged(nodes, standing, weight / len(nodes))

    def exactly(self, nodes: Ints) -> Judged:
        group = self.roughly(nodes)
        if not (self._discount_hubs and group.score):
            return group
        return group._replace(score=group.score * self._sharpness(nodes))

    def whole_or_middle(self, wide: Ints, middle: Judged) -> Judged:
        """Prefer the wider group if it scores higher, or nearly so and ends where its ties end.

        If chance explains the middle, the wider group need only be more surprising.
        """
        if len(wide) == len(middle.nodes):
            return middle
        whole, terrain = self.roughly(wide), self._terrain
        if middle.standing.surprise < min(whole.standing.surprise, 0):
            return whole
        inside, neighbors, ties = terrain.ties_to(wide)
        closed = ties[terrain.tied[neighbors]].sum() <= _LEAK * inside
        return whole if whole.score >= middle.score * (_CLOSED_SHARE if closed else 1) else middle

    def _sharpness(self, group: Ints) -> float:
        """1 for a group that stands alone, and less for a slice of something larger.

        An outsider may have one tie to the group, and those that its degree explains to within two
        standard deviations. Any further ties count against those inside.
        """
        terrain = self._terrain
        inside, nodes, ties = terrain.ties_to(group)
        expected = terrain.strength[nodes] * ties.sum() / (2 * terrain.all_ties)
        excess = np.maximum(ties - 1 - expected - 2 * np.sqrt(expected), 0).sum()
        return float(inside / (inside + excess)) if inside else 0.0
