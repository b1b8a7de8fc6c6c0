"""The local objective: weights that favour the group which some given nodes belong to.

    value(u, v) = discounted(u, v) * min(closeness(u), closeness(v))

Closeness alone prefers a suspect's idle neighbours to the far side of its ring. So where the
suspect has a tight group of about the right size, its members count as close, and other nodes
as far as they are linked to it.
"""

from dataclasses import replace

import numpy as np

from ...model.graph import Graph
from ..objectives.discount import FREE_OFFSET, Discount
from ..objectives.neighborhood import Neighborhood
from ..objectives.objective import Objective, csr_with, in_whole_units
from ..runtime.compiled import Floats, Ints
from ..structures.csr import best_first, positions
from .chance import Chance
from .shaping import Shaper

_STARTS = 24
_ALIKE = 0.6  # the least ratio of two sizes that are about the same


class Surroundings:
    """The tight groups that hold the `given` nodes. `start` holds them too, and is connected."""

    def __init__(
        self, graph: Graph, near: Neighborhood, given: Ints, start: Ints, sizes: tuple[int, int]
    ) -> None:
        self._graph, self._near = graph, near
        self._given, self._start = (positions(np.isin(near.nodes, each)) for each in (given, start))
        self._discount = Discount(near.graph, graph.degrees[near.nodes])
        self._csr = csr_with(near.graph, self._discount.values(FREE_OFFSET))
        shaper = Shaper(graph, self._csr, sizes, near.nodes, self._start)
        shaped = (shaper.shape(start) for start in self._starts())
        distinct = {group.tobytes(): group for group in shaped if group is not None}
        chance = Chance(graph)
        self._groups = [
            (chance.standing(near.nodes[group]).score * self._attachment(group), group)
            for group in distinct.values()
        ]

    def own_group(self, k: int | None = None) -> Ints | None:
        """The one that stands out most, among those of about k nodes if k is given."""
        fitting = [
            (score, group)
            for score, group in self._groups
            if k is None or _ALIKE * k <= len(group) <= k / _ALIKE
        ]
        return max(fitting, key=lambda entry: entry[0])[1] if fitting else None

    def objective(self, k: int, own_group: Ints | None, discount_hubs: bool) -> Objective:
        near, closeness = self._near.graph, self._near.closeness.copy()
        if own_group is not None:
            closeness = np.maximum(closeness, self._belonging(own_group))
            closeness[own_group] = 1.0
        values = np.minimum(closeness[near.source], closeness[near.target])
        if discount_hubs:
            values *= self._discount.values(k)
        elif near.weight is not None:
            values *= near.weight
        whole, unit = in_whole_units(values)
        return Objective("local", self._graph, replace(near, weight=whole), unit, self._near.nodes)

    def _starts(self) -> list[Ints]:
        """The stored groups, the nearest nodes, and each of the nearest neighbours by itself."""
        near, csr = self._near, self._csr
        stored = [positions(np.isin(near.nodes, group)) for group in self._graph.stored_groups]
        neighbors = np.unique(csr.indices[csr.entries_of(self._given)])
        nearest = neighbors[best_first(near.closeness[neighbors], _STARTS)]
        sets = [*stored, best_first(near.closeness, _STARTS), *nearest.reshape(-1, 1)]
        return [np.union1d(self._start, nodes) for nodes in sets]

    def _belonging(self, group: Ints) -> Floats:
        """Each node's links into the group, as a share of an average member's, up to 1."""
        csr = self._csr
        links = np.bincount(csr.indices[csr.entries_of(group)], minlength=csr.node_count)
        return np.minimum(links / max(float(links[group].mean()), 1.0), 1.0)

    def _attachment(self, group: Ints) -> float:
        return float(self._belonging(group)[self._given].mean())
