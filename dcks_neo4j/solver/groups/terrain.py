"""The part of a graph in which groups are sought, with what their searches have in common."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ..objectives.discount import FREE_OFFSET
from ..objectives.objective import Objective, in_whole_units
from ..runtime.compiled import Flags, Floats, Ints, Longs, kernel
from ..structures.csr import CsrGraph, from_edges, weight_at
from ..structures.peeling import Peeling, peel
from .chance import Standing
from .evidence import Evidence


class Terrain:
    """A whole graph, or the `part` of it that some ascending `nodes` induce, numbered from 0."""

    def __init__(
        self, evidence: Evidence, nodes: Ints | None = None, part: Graph | None = None
    ) -> None:
        self.evidence, self.ties = evidence, evidence.ties(nodes, part)
        self.graph = self.ties.graph
        self.nodes = np.arange(self.graph.node_count, dtype=np.int32) if nodes is None else nodes

    def standing(self, group: Ints) -> Standing:
        return self.evidence.standing(self.nodes[group])

    @cached_property
    def objective(self) -> Objective:
        """The ties with hubs discounted, by which groups are shaped."""
        return self.ties.objective(FREE_OFFSET)

    @cached_property
    def discounted(self) -> CsrGraph:
        return self.objective.in_whole_units()

    @cached_property
    def _tie_rows(self) -> tuple[CsrGraph, float]:
        graph = self.graph
        if graph.weight is None:
            return self.discounted.unweighted(), 1.0
        whole, unit = in_whole_units(self.ties.damped)
        weight = whole.astype(np.int64)
        return from_edges(graph.node_count, graph.source, graph.target, weight), 1 / unit

    @property
    def tie_rows(self) -> CsrGraph:
        """The edges, weighted by their ties in whole multiples of 1 / `tie`."""
        return self._tie_rows[0]

    @property
    def tie(self) -> float:
        return self._tie_rows[1]

    @cached_property
    def peeling(self) -> Peeling:
        """By degree or, where values are shared, by ties: a crowd has degree but few ties."""
        return peel(self.tie_rows if self.evidence.sides else self.discounted.unweighted())

    @cached_property
    def tied(self) -> Flags:
        """The nodes that do not just hang on. Only they add evidence to a group."""
        sides = self.evidence.sides
        return self.peeling.core(2) if sides is None else sides.tied[self.nodes]

    @cached_property
    def _ties_an_edge(self) -> float:
        return self.tie_rows.total_weight() / self.tie / max(self.graph.edge_count, 1)

    @property
    def all_ties(self) -> float:
        """Of the whole graph. Edges outside the part are taken to be like those in it."""
        return self._ties_an_edge * self.evidence.graph.edge_count

    @cached_property
    def ties_leaving(self) -> Floats:
        """Each node's ties to nodes outside the part, by the same estimate."""
        leaving = self.evidence.graph.degrees[self.nodes] - self.discounted.degrees()
        return self._ties_an_edge * leaving

    @cached_property
    def strength(self) -> Floats:
        """Each node's ties."""
        return self.tie_rows.strengths() / self.tie + self.ties_leaving

    def ties_to(self, group: Ints) -> tuple[float, Ints, Floats]:
        """The ties inside a group; its neighbours; and the ties of each of them to the group."""
        tally = self._tally
        inside, count = _tally_ties(self.tie_rows, group, tally)
        return inside / self.tie, tally.nodes[:count].copy(), tally.ties[:count] / self.tie

    @cached_property
    def _tally(self) -> "_Tally":
        count = self.graph.node_count
        return _Tally(
            np.zeros(count, np.int32), np.empty(count, np.int32), np.empty(count, np.int64)
        )


class _Tally(NamedTuple):
    place: Ints  # a neighbour's place in `nodes`, from 1; -1 for a member; all zero between calls
    nodes: Ints
    ties: Longs


@kernel
def _tally_ties(csr: CsrGraph, group: Ints, tally: _Tally) -> tuple[int, int]:
    """List the group's neighbours. Returns the weight inside it, and the number of neighbours."""
    inside, count = 0, 0
    for node in group:
        tally.place[node] = -1
    for node in group:
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            other = csr.indices[entry]
            if tally.place[other] == 0:
                tally.nodes[count], tally.ties[count] = other, 0
                count += 1
                tally.place[other] = count
            if tally.place[other] < 0:
                inside += weight_at(csr, entry)
            else:
                tally.ties[tally.place[other] - 1] += weight_at(csr, entry)
    for node in group:
        tally.place[node] = 0
    for node in tally.nodes[:count]:
        tally.place[node] = 0
    return inside // 2, count
