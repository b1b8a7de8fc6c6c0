"""The local objective: weights that favour the group which some given nodes belong to.

    value(u, v) = discounted(u, v) * min(closeness(u), closeness(v))

Closeness alone prefers a suspect's idle neighbours to the far side of its ring. So where the
suspect has a tight group of about the right size, its members count as close, and other nodes
as far as they are linked to it.
"""

from dataclasses import replace
from itertools import islice

import numpy as np

from ..objectives.neighborhood import Neighborhood
from ..objectives.objective import Objective, in_whole_units
from ..runtime.compiled import Floats, Ints
from ..structures.csr import best_first, positions
from .cores import core_components
from .evidence import Evidence
from .fringe import with_fringe
from .ranking import Judged, Ranking
from .shaping import Shaper
from .splitting import split
from .terrain import Terrain
from .widening import Widener

_STARTS = 24
_WIDENED = 3  # of the best middles
_OUTSIDERS = 0.5  # the most closeness that is left to nodes outside a surprising group
_ALIKE = 0.6  # the least ratio of two sizes that are about the same


class Surroundings:
    """Finds the groups that hold the `given` nodes. `start` is those, with paths that join them."""

    def __init__(
        self,
        evidence: Evidence,
        near: Neighborhood,
        given: Ints,
        start: Ints,
        sizes: tuple[int, int],
    ) -> None:
        self._graph, self._near, self._sizes = evidence.graph, near, sizes
        self._given, self._start = (positions(np.isin(near.nodes, each)) for each in (given, start))
        self._terrain = terrain = Terrain(evidence, near.nodes, near.graph)
        self._ranking = Ranking(terrain, discount_hubs=True)
        shaper = Shaper(self._graph, terrain.discounted, sizes, near.nodes, self._start)
        shaper.bar(positions(~terrain.tied))
        starts = self._starts()
        # Shaping can bury a clique under those who pay it, so some sets also stay as they are.
        cores = islice(
            core_components(terrain.tie_rows, terrain.peeling, terrain.tied, sizes[1]), _STARTS
        )
        unshaped = [starts[0], *(np.sort(one) for one in cores if np.isin(self._start, one).all())]
        shaped = [
            *map(shaper.shape, starts),
            *(one for one in unshaped if sizes[0] <= len(one) <= sizes[1]),
        ]
        distinct = {group.tobytes(): group for group in shaped if group is not None}
        self._middles = sorted(map(self._ranking.roughly, distinct.values()), key=self._merit)[::-1]

    def own_group(self, k: int | None = None) -> Ints | None:
        """The one that stands out most, among those of about k nodes if k is given."""
        widener = Widener(self._terrain)
        groups = [self._whole(widener, middle) for middle in self._middles[:_WIDENED]]
        if k is not None:
            groups += self._middles
            groups = [group for group in groups if _ALIKE * k <= len(group.nodes) <= k / _ALIKE]
        return max(groups, key=self._merit).nodes if groups else None

    def objective(self, k: int, own_group: Ints | None, discount_hubs: bool) -> Objective:
        near, closeness = self._near.graph, self._near.closeness.copy()
        if own_group is not None:
            closeness = np.maximum(closeness, self._belonging(own_group))
            if self._terrain.standing(own_group).surprise > 0:
                closeness *= _OUTSIDERS
            closeness[own_group] = 1.0
        values = np.minimum(closeness[near.source], closeness[near.target])
        if discount_hubs:
            values *= self._terrain.ties.values(k)
        elif near.weight is not None:
            values *= near.weight
        whole, unit = in_whole_units(values)
        return Objective("local", self._graph, replace(near, weight=whole), unit, self._near.nodes)

    def _whole(self, widener: Widener, middle: Judged) -> Judged:
        """The middle, widened and with its fringe, as long as that keeps the given nodes."""
        (least, most), terrain, nodes = self._sizes, self._terrain, middle.nodes
        wide = self._ranking.whole_or_middle(widener.widen(nodes, most), middle)
        if wide.standing.spare == 0:  # a tree has no fringe: all of it only hangs on
            return middle
        if wide is not middle or terrain.evidence.sides:
            pieces = (one for one in split(terrain, wide.nodes) if len(one) >= least)
            nodes = next((one for one in pieces if np.isin(self._start, one).all()), nodes)
        nobody = np.zeros(terrain.graph.node_count, np.bool_)
        return self._ranking.roughly(with_fringe(terrain, nodes, nobody, most))

    def _starts(self) -> list[Ints]:
        """The sets from which shaping begins. The given nodes are added to each.

        They are the neighbours that are most joined to the other neighbours, the stored groups, the
        nearest nodes, and each of the nearest neighbours by itself.
        """
        near, csr, tied = self._near, self._terrain.discounted, self._terrain.tied
        stored = [positions(np.isin(near.nodes, group)) for group in self._graph.stored_groups]
        neighbors = np.unique(csr.indices[csr.entries_of(self._given)])
        neighbors = neighbors[tied[neighbors]]
        nearest = neighbors[best_first(near.closeness[neighbors], _STARTS)]
        support = self._ties_into(neighbors)[neighbors]
        joined = neighbors[(2 * support >= support.max(initial=0)) & (support > 0)]
        closest = best_first(near.closeness * tied, min(_STARTS, int(tied.sum())))
        sets = [joined, *stored, closest, *nearest.reshape(-1, 1)]
        return [np.union1d(self._start, nodes) for nodes in sets]

    def _ties_into(self, group: Ints) -> Floats:
        """Each node's edges to the group or, where values are shared, its ties to it."""
        terrain = self._terrain
        csr, entries = terrain.tie_rows, terrain.tie_rows.entries_of(group)
        ties = (
            csr.weight[entries] / terrain.tie if terrain.evidence.sides and csr.weighted else None
        )
        return np.bincount(csr.indices[entries], ties, csr.node_count).astype(np.float64)

    def _belonging(self, group: Ints) -> Floats:
        """Each node's ties into the group, as a share of an average member's, up to 1."""
        ties = self._ties_into(group)
        return np.minimum(ties / max(float(ties[group].mean()), 1.0), 1.0)

    def _merit(self, group: Judged) -> tuple[bool, float]:
        """A group is marked down if the given nodes hold on to it less than its other members."""
        attachment = float(self._belonging(group.nodes)[self._given].mean())
        return group.standing.spare > 0, group.score * attachment
