"""Rough starts from all over a graph. Each kind of start finds groups that the others miss."""

from collections.abc import Iterator
from itertools import chain, islice, zip_longest

import numpy as np

from ..objectives.discount import FREE_OFFSET
from ..runtime.compiled import Ints
from ..runtime.threads import Workers
from ..search.cohesion import measure_cohesion
from ..structures.csr import descending, positions
from .communities import potts_communities
from .cores import core_components
from .holdings import Overlapping
from .shaping import Shaper, share_joined
from .terrain import Terrain
from .triangles import Triangles

# The share of its pairs that a community joins at least. A two-sided block has at most a half.
_RESOLUTIONS = (0.3, 0.15)
_STEPS_A_CANDIDATE = 100_000  # on average
_SHARES = (1, 0.5, 1, 1, 1)  # of a third of the starts, for each source
_KNOWN = 0.75  # of a set; if one group has that much, the set is nothing new
_PATIENCE, _REWARD = 200, 1  # fruitless starts that a source is allowed, and more for each group


class Candidates:
    """Each source gives starts, the most promising first, for as long as it is asked."""

    def __init__(self, terrain: Terrain, most: int, seed: int, workers: Workers) -> None:
        self._terrain, self._most, self._workers = terrain, most, workers
        self._random = np.random.default_rng(abs(seed))
        self._covered = np.zeros(terrain.graph.node_count, np.bool_)
        self._sources = (
            core_components(terrain.tie_rows, terrain.peeling, terrain.tied, most),
            self._cliques(),
            *self._communities(),
            self._seeds(),
        )
        self.starts: list[Ints] = []  # those that have been tried

    def shaped(self, shaper: Shaper, count: int) -> list[Ints]:
        """The distinct groups that come of about `count` starts, the most promising first.

        The first start is tried even when the time is up.
        """
        groups: dict[bytes, Ints] = {}
        turns = (
            islice(source, int(count // 3 * share))
            for source, share in zip(self._sources, _SHARES, strict=True)
        )
        for start in chain.from_iterable(zip_longest(*turns)):
            if start is not None and (group := self._shape(shaper, start)) is not None:
                groups[group.tobytes()] = group
            late = self._workers.out_of_time() or shaper.steps > count * _STEPS_A_CANDIDATE
            if late and groups:
                break
        return list(groups.values())

    def further(self, shaper: Shaper, known: list[Ints], count: int) -> list[Ints]:
        """Go on with each source while it gives new groups, for at most `count` starts each.

        A start is passed over if a group that stands out has most of it. So the work grows with
        the number of groups.
        """
        found, groups = Overlapping(len(self._covered)), dict[bytes, Ints]()

        def is_new(group: Ints | None) -> bool:
            if group is None or found.most_in_one(group) >= _KNOWN * len(group):
                return False
            groups[group.tobytes()] = group
            standing = self._terrain.standing(group)
            if stands_out := standing.surprise > 0 and standing.spare > 0:
                found.take(group)
            return stands_out

        for group in known:
            is_new(group)
        groups.clear()
        for source in self._sources[2], self._sources[3], *self._sources[:2], self._sources[4]:
            patience = _PATIENCE
            fresh = (one for one in source if found.most_in_one(one) < _KNOWN * len(one))
            for start in islice(fresh, count):
                patience += _REWARD if is_new(self._shape(shaper, start)) else -1
                if patience == 0 or self._workers.out_of_time():
                    break
        return list(groups.values())

    def _shape(self, shaper: Shaper, start: Ints) -> Ints | None:
        if len(start := start[self._terrain.tied[start]]) == 0:
            return None
        self.starts.append(start)
        if (group := shaper.shape(start)) is not None:
            self._covered[group] = True
        return group

    def _cliques(self) -> Iterator[Ints]:
        terrain = self._terrain
        # The holders of any one shared value are a clique, which is no evidence of a ring.
        if terrain.evidence.sides is None and not self._workers.out_of_time():
            worth = terrain.ties.factors(FREE_OFFSET)
            triangles = Triangles(terrain.discounted, terrain.peeling, worth, self._workers)
            yield from triangles.starts(self._covered)

    def _communities(self) -> list[Iterator[Ints]]:
        graph, csr, workers = self._terrain.graph, self._terrain.tie_rows, self._workers
        per_edge = csr.total_weight() / max(graph.edge_count, 1)

        def find(task: tuple[float, Ints]) -> Iterator[Ints]:
            share, order = task
            resolution = per_edge * (share + (1 - share) * share_joined(graph))
            return self._densest(potts_communities(csr, resolution, order, workers))

        orders = [self._random.permutation(graph.node_count).astype(np.int32) for _ in _RESOLUTIONS]
        return workers.map(find, zip(_RESOLUTIONS, orders, strict=True))

    def _densest(self, community: Ints) -> Iterator[Ints]:
        graph, values = self._terrain.graph, self._terrain.objective.weighted.weight
        assert values is not None
        size = np.bincount(community)
        inside = np.flatnonzero(community[graph.source] == community[graph.target])
        weight = np.bincount(community[graph.source[inside]], values[inside], len(size))
        density = weight / np.maximum(size, 1)
        order, ends = community.argsort(kind="stable").astype(np.int32), size.cumsum()
        return (order[ends[each] - size[each] : ends[each]] for each in descending(density))

    def _seeds(self) -> Iterator[Ints]:
        """Single nodes of high cohesion, which finds blocks that communities cut into stars."""
        csr = self._terrain.discounted
        cohesion = np.zeros(csr.node_count)
        measure_cohesion(csr, positions(self._terrain.tied), cohesion, self._workers)
        for node in descending(cohesion):
            if not self._covered[node]:
                yield np.array([node], np.int32)
