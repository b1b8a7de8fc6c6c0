"""The part of a graph in which groups are sought, with what their searches have in common.

Two words recur in this package. *Ties* measure how firmly nodes are joined: an edge of usual weight
is one tie, and a shared value with s holders is s - 1 ties, spread over its pairs. A node is *tied*
if it lies on a cycle or between two cycles, which is to say in the 2-core.
"""

from functools import cached_property
from typing import NamedTuple

import igraph
import numpy as np

from ...model.graph import Graph
from ..objectives.discount import FREE_OFFSET
from ..objectives.objective import Objective
from ..runtime.compiled import Flags, Floats, Ints, Longs, kernel
from ..structures.csr import NO_NODES, CsrGraph, weight_at
from ..structures.inner_edges import inner_edges
from ..structures.peeling import Peeling, peel
from .chance import Standing
from .evidence import Evidence


class Terrain:
    """A whole graph, or the `part` of it that some ascending `nodes` induce, numbered from 0."""

    # For each resolution, the best communities, if a cluster has found them already.
    communities: list[list[Ints]] | None = None

    def __init__(
        self, evidence: Evidence, nodes: Ints | None = None, part: Graph | None = None
    ) -> None:
        self.evidence, self.ties = evidence, evidence.ties(nodes, part)
        self.graph = self.ties.graph
        self.nodes = np.arange(self.graph.node_count, dtype=np.int32) if nodes is None else nodes
        self._last_ties = NO_NODES, (0.0, NO_NODES, np.zeros(0))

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
        csr, unit = self.objective.undiscounted_rows()
        return csr, 1 / unit

    @property
    def tie_rows(self) -> CsrGraph:
        """The edges, weighted by their ties as whole numbers. One tie weighs `tie`."""
        return self._tie_rows[0]

    @property
    def tie(self) -> float:
        return self._tie_rows[1]

    @cached_property
    def peeling(self) -> Peeling:
        """By degree or, where values are shared, by ties: a crowd has degree but few ties."""
        return peel(self.tie_rows if self.evidence.sides else self.objective.whole.csr.unweighted())

    @cached_property
    def tied(self) -> Flags:
        """The 2-core, of the edges or of the links to shared values. Only it adds evidence."""
        sides = self.evidence.sides
        return self.peeling.core(2) if sides is None else sides.tied[self.nodes]

    @cached_property
    def _ties_an_edge(self) -> float:
        return self.tie_rows.total_weight() / self.tie / max(self.graph.edge_count, 1)

    @property
    def all_ties(self) -> float:
        """The whole graph's ties, if the edges outside the part are like those in it."""
        return self._ties_an_edge * self.evidence.graph.whole_edge_count

    @cached_property
    def ties_leaving(self) -> Floats:
        """Each node's ties to nodes outside the part, by the same estimate."""
        leaving = self.evidence.graph.degrees[self.nodes] - self.discounted.degrees()
        return self._ties_an_edge * leaving

    @cached_property
    def strength(self) -> Floats:
        """Each node's ties."""
        return self.tie_rows.strengths() / self.tie + self.ties_leaving

    def to_igraph(self, group: Ints) -> igraph.Graph:
        """The graph on these ascending nodes. If it is weighted, its weights are the ties."""
        graph, edges = self.graph, inner_edges(self.graph, group)
        source, target = (group.searchsorted(ends[edges]) for ends in (graph.source, graph.target))
        inner = igraph.Graph(len(group), zip(source.tolist(), target.tolist(), strict=True))
        if graph.weight is not None:
            inner.es["weight"] = self.ties.damped[edges].tolist()
        return inner

    def connects(self, group: Ints) -> bool:
        return bool(self.to_igraph(np.sort(group)).is_connected())

    def ties_to(self, group: Ints) -> tuple[float, Ints, Floats]:
        """The ties inside a group; its neighbours; and the ties of each of them to the group."""
        if self._last_ties[0] is not group:  # the steps that settle a group each ask
            tally = self._tally
            inside, count = _tally_ties(self.tie_rows, group, tally)
            ties = inside / self.tie, tally.nodes[:count].copy(), tally.ties[:count] / self.tie
            self._last_ties = group, ties
        return self._last_ties[1]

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
