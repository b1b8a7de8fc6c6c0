"""Tight groups from all over a graph, each at its own size. They may overlap."""

from collections.abc import Iterator
from itertools import chain, zip_longest

import numpy as np

from ..objectives.discount import Discount
from ..objectives.objective import Objective, csr_with
from ..runtime.compiled import Ints
from ..runtime.threads import Workers
from ..search.cohesion import measure_cohesion
from ..structures.csr import UNWEIGHTED, best_first, positions
from .communities import potts_communities
from .shaping import Shaper, share_joined

# The share of its pairs that a community joins at least. A two-sided block has at most a half.
_RESOLUTIONS = (0.3, 0.15)
_STEPS_A_CANDIDATE = 100_000  # on average


class Candidates:
    """Finds rough starts for a `Shaper`. `free` is the discounted objective at `FREE_OFFSET`."""

    def __init__(self, discount: Discount, free: Objective, seed: int, workers: Workers) -> None:
        self._graph, self._discount, self._workers = discount.graph, discount, workers
        self._random = np.random.default_rng(abs(seed))
        assert free.weighted.weight is not None
        self._values = free.weighted.weight
        self.discounted = free.in_whole_units()

    def shaped(self, shaper: Shaper, count: int) -> list[Ints]:
        """The distinct groups that come of about `count` starts, the most promising first."""
        covered = np.zeros(self._graph.node_count, np.bool_)
        groups: dict[bytes, Ints] = {}
        sources = *self._communities(count // 3), self._seeds(count // 3, covered)
        for start in chain.from_iterable(zip_longest(*sources)):
            if start is not None and (group := shaper.shape(start)) is not None:
                groups[group.tobytes()] = group
                covered[group] = True
            late = self._workers.out_of_time() or shaper.steps > count * _STEPS_A_CANDIDATE
            if late and groups:
                break
        return list(groups.values())

    def _communities(self, count: int) -> list[list[Ints]]:
        graph, workers = self._graph, self._workers
        csr = self.discounted._replace(weight=UNWEIGHTED)
        if graph.weight is not None:
            csr = csr_with(graph, self._discount.damped)
        per_edge = csr.total_weight() / max(graph.edge_count, 1)

        def find(task: tuple[float, Ints]) -> list[Ints]:
            share, order = task
            resolution = per_edge * (share + (1 - share) * share_joined(graph))
            return self._densest(potts_communities(csr, resolution, order, workers), count)

        orders = [self._random.permutation(graph.node_count).astype(np.int32) for _ in _RESOLUTIONS]
        return workers.map(find, zip(_RESOLUTIONS, orders, strict=True))

    def _densest(self, community: Ints, count: int) -> list[Ints]:
        graph = self._graph
        size = np.bincount(community)
        inside = np.flatnonzero(community[graph.source] == community[graph.target])
        weight = np.bincount(community[graph.source[inside]], self._values[inside], len(size))
        density = weight / np.maximum(size, 1)
        order, ends = community.argsort(kind="stable").astype(np.int32), size.cumsum()
        best = best_first(density, count)
        return [order[ends[each] - size[each] : ends[each]] for each in best[density[best] > 0]]

    def _seeds(self, count: int, covered: np.ndarray) -> Iterator[Ints]:
        """Single nodes of high cohesion, which finds blocks that communities cut into stars."""
        csr = self.discounted
        cohesion = np.zeros(csr.node_count)
        measure_cohesion(csr, positions(csr.degrees() > 1), cohesion, self._workers)
        for node in best_first(cohesion, 100 * count):
            if count and not covered[node]:
                count -= 1
                yield np.array([node], np.int32)
