"""Rough starts from all over a graph. Each kind of start finds groups that the others miss."""

from collections.abc import Callable, Iterator
from itertools import chain, filterfalse, islice, zip_longest

import numpy as np

from ..runtime.compiled import Flags, Ints
from ..runtime.threads import Workers, meanwhile
from ..search.cohesion import measure_cohesion
from ..structures.csr import CsrGraph, descending, positions
from .community_starts import community_starts
from .cores import core_components
from .holdings import Overlapping
from .shaping import Shaper
from .terrain import Terrain
from .triangles import Triangles, later_rows

_STEPS_A_CANDIDATE = 100_000  # on average
_PATIENCE = 200  # how many more of a source's further starts may be fruitless than fruitful


class Candidates:
    """Each source gives starts, the most promising first, for as long as it is asked."""

    def __init__(self, terrain: Terrain, shaper: Shaper, seed: int, workers: Workers) -> None:
        self._terrain, self._shaper, self._workers = terrain, shaper, workers
        self._covered = np.zeros(terrain.graph.node_count, np.bool_)
        # What cannot be cut into blocks runs beside the passes that seek communities.
        rows, peeling, edges = terrain.tie_rows, terrain.peeling, terrain.graph.edge_count
        cores = meanwhile(edges, core_components, rows, peeling, terrain.tied, shaper.most)
        # The holders of any one shared value are a clique, which is no evidence of a ring.
        later = None if terrain.evidence.sides else meanwhile(edges, later_rows, rows, peeling)
        self._communities = community_starts(terrain, abs(seed), workers)
        self._cores = cores()
        self._cliques = _cliques(terrain, later, self._covered, workers)
        self._seeds = _seeds(terrain, self._covered, workers)
        self._groups: dict[bytes, Ints] = {}
        self.starts: list[Ints] = []  # those that have been tried

    @property
    def groups(self) -> list[Ints]:
        """The distinct groups that have come of the starts, in the order of finding."""
        return list(self._groups.values())

    def shape_first(self, count: int) -> None:
        """Shape about `count` starts. The first is tried even when the time is up."""
        each = count // 3
        turns = (
            islice(self._cores, each),
            islice(self._cliques, each // 2),
            *(islice(source, each) for source in (*self._communities, self._seeds)),
        )
        for start in chain.from_iterable(zip_longest(*turns)):
            if start is not None:
                self._shape(start)
            late = self._workers.out_of_time() or self._shaper.steps > count * _STEPS_A_CANDIDATE
            if late and self._groups:
                break

    def shape_further(self, count: int) -> None:
        """Go on with each source while it gives new groups, for at most `count` starts.

        Starts that the groups so far account for are passed over, so the work grows with the number
        of groups.
        """
        found = Overlapping(len(self._covered))

        def is_fruitful(group: Ints | None) -> bool:
            if group is None or found.accounts_for(group):
                return False
            if fruitful := self._terrain.standing(group).is_promising:
                found.take(group)
            return fruitful

        for group in self.groups:
            is_fruitful(group)
        for source in (*self._communities, self._cores, self._cliques, self._seeds):
            patience = _PATIENCE
            for start in islice(filterfalse(found.accounts_for, source), count):
                if patience == 0 or self._workers.out_of_time():
                    break
                known, shaped = len(self._groups), self._shape(start)
                patience += 1 if len(self._groups) > known and is_fruitful(shaped) else -1

    def _shape(self, start: Ints) -> Ints | None:
        if len(start := start[self._terrain.tied[start]]) == 0:
            return None
        self.starts.append(start)
        if (group := self._shaper.shape(start)) is not None:
            self._groups[group.tobytes()] = group
            self._covered[group] = True
        if self._is_buried(start, group):
            group = np.sort(start)
            self._groups[group.tobytes()] = group
        return group

    def _is_buried(self, start: Ints, shaped: Ints | None) -> bool:
        """Whether a start stood out until shaping buried it, as a ring is by its victims."""
        terrain = self._terrain
        if terrain.evidence.sides or not self._shaper.least <= len(start) <= self._shaper.most:
            return False
        if shaped is not None and terrain.standing(shaped).surprise > 0:
            return False
        return terrain.standing(start).surprise > 0 and terrain.connects(start)


def _cliques(
    terrain: Terrain, later: Callable[[], CsrGraph] | None, covered: Flags, workers: Workers
) -> Iterator[Ints]:
    if later is not None and not workers.out_of_time():
        assert terrain.objective.factors is not None
        yield from Triangles(later(), terrain.objective.factors, workers).starts(covered)


def _seeds(terrain: Terrain, covered: Flags, workers: Workers) -> Iterator[Ints]:
    """Single nodes of high cohesion, which finds blocks that communities cut into stars."""
    csr = terrain.discounted
    cohesion = np.zeros(csr.node_count)
    measure_cohesion(csr, positions(terrain.tied), cohesion, workers)
    for node in descending(cohesion):
        if not covered[node]:
            yield np.array([node], np.int32)
