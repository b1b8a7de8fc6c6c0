"""Rough starts from all over a graph. Each kind of start finds groups that the others miss."""

from collections.abc import Iterator
from itertools import chain, zip_longest

import numpy as np

from ..objectives.discount import FREE_OFFSET
from ..runtime.compiled import Flags, Ints
from ..runtime.threads import Workers
from ..search.cohesion import measure_cohesion
from ..structures.csr import best_first, positions
from .communities import potts_communities
from .cores import core_components
from .shaping import Shaper, share_joined
from .terrain import Terrain
from .triangles import Triangles

# Communities are sought twice, with each of these as the least share of their pairs that is joined.
# The lower one is for two-sided blocks, which can join at most half of their pairs.
_RESOLUTIONS = (0.3, 0.15)
_STEPS_A_CANDIDATE = 100_000  # on average


class Candidates:
    def __init__(self, terrain: Terrain, seed: int, workers: Workers) -> None:
        self._terrain, self._workers = terrain, workers
        self._random = np.random.default_rng(abs(seed))
        self.starts: list[Ints] = []  # those that `shaped` has tried

    def shaped(self, shaper: Shaper, count: int) -> list[Ints]:
        """The distinct groups that come of about `count` starts, the most promising first.

        The first start is tried even when the time is up.
        """
        terrain, each = self._terrain, count // 3
        covered = np.zeros(terrain.graph.node_count, np.bool_)
        groups: dict[bytes, Ints] = {}
        sources = (
            core_components(terrain.tie_rows, terrain.peeling, terrain.tied, shaper.most, each),
            self._cliques(each // 2, covered),
            *self._communities(each),
            self._seeds(each, covered),
        )
        for start in chain.from_iterable(zip_longest(*sources)):
            if start is not None and len(start := start[terrain.tied[start]]):
                self.starts.append(start)
                if (group := shaper.shape(start)) is not None:
                    groups[group.tobytes()] = group
                    covered[group] = True
                if self._is_buried(start := np.sort(start), group, shaper):
                    groups[start.tobytes()] = start
            late = self._workers.out_of_time() or shaper.steps > count * _STEPS_A_CANDIDATE
            if late and groups:
                break
        return list(groups.values())

    def _is_buried(self, start: Ints, shaped: Ints | None, shaper: Shaper) -> bool:
        """Whether a start stood out until shaping buried it, as a ring is by its victims."""
        terrain = self._terrain
        if terrain.evidence.sides or not shaper.least <= len(start) <= shaper.most:
            return False
        if shaped is not None and (
            len(shaped) == len(start) or terrain.standing(shaped).surprise > 0
        ):
            return False
        return terrain.tie_rows.connects(start) and terrain.standing(start).surprise > 0

    def _cliques(self, count: int, covered: Flags) -> Iterator[Ints]:
        terrain = self._terrain
        # The holders of any one shared value are a clique, which is no evidence of a ring.
        if terrain.evidence.sides is None and not self._workers.out_of_time():
            worth = terrain.ties.factors(FREE_OFFSET)
            triangles = Triangles(terrain.discounted, terrain.peeling, worth, self._workers)
            yield from triangles.starts(count, covered)

    def _communities(self, count: int) -> list[list[Ints]]:
        graph, csr, workers = self._terrain.graph, self._terrain.tie_rows, self._workers
        per_edge = csr.total_weight() / max(graph.edge_count, 1)

        def find(task: tuple[float, Ints]) -> list[Ints]:
            share, order = task
            resolution = per_edge * (share + (1 - share) * share_joined(graph))
            return self._densest(potts_communities(csr, resolution, order, workers), count)

        orders = [self._random.permutation(graph.node_count).astype(np.int32) for _ in _RESOLUTIONS]
        return workers.map(find, zip(_RESOLUTIONS, orders, strict=True))

    def _densest(self, community: Ints, count: int) -> list[Ints]:
        graph, values = self._terrain.graph, self._terrain.objective.weighted.weight
        assert values is not None
        size = np.bincount(community)
        inside = np.flatnonzero(community[graph.source] == community[graph.target])
        weight = np.bincount(community[graph.source[inside]], values[inside], len(size))
        density = weight / np.maximum(size, 1)
        order, ends = community.argsort(kind="stable").astype(np.int32), size.cumsum()
        best = best_first(density, count)
        return [order[ends[each] - size[each] : ends[each]] for each in best[density[best] > 0]]

    def _seeds(self, count: int, covered: Flags) -> Iterator[Ints]:
        """Single nodes of high cohesion, which finds blocks that communities cut into stars."""
        csr = self._terrain.discounted
        cohesion = np.zeros(csr.node_count)
        measure_cohesion(csr, positions(self._terrain.tied), cohesion, self._workers)
        for node in best_first(cohesion, 100 * count):
            if count and not covered[node]:
                count -= 1
                yield np.array([node], np.int32)
