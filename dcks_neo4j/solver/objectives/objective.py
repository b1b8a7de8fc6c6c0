"""The weights that the solver maximises, and the way back from its answers to the user's graph."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...model.graph import Graph
from ...model.subgraph import ObjectiveName, Subgraph, indices_of
from ..runtime.compiled import Floats, Ints
from ..structures.csr import UNWEIGHTED, CsrGraph, Part, from_edges, positions
from ..structures.inner_edges import inner_edges

_TOTAL_BITS = 48  # so that sums of the whole numbers are exact as floats too
_FINEST_SHIFT = 1022  # of a power of two that is still a normal float


@dataclass(frozen=True)
class Objective:
    name: ObjectiveName
    graph: Graph  # the user's
    weighted: Graph  # the solver's: each weight, times `unit`, is what that edge is worth
    unit: float = 1.0
    nodes: Ints | None = None  # the user's index of each node, if the solver has only some

    @classmethod
    def plain(cls, graph: Graph) -> "Objective":
        return cls("weight", graph, graph)

    @cached_property
    def whole(self) -> Part:
        """`weighted` in CSR form, built once for all who search it."""
        return whole_graph(self.weighted)

    def in_whole_units(self) -> CsrGraph:
        """The rows of `whole`, with its weights scaled and rounded to 64-bit integers."""
        csr = self.whole.csr
        weight = csr.weight.view(np.float64)
        if self.name == "weight" and self.graph.weight is not None:
            weight = in_whole_units(weight, float(self.graph.weight.sum()))[0]
        return csr._replace(weight=weight.astype(np.int64))

    def restate(self, found: Subgraph) -> Subgraph:
        """An answer in `weighted`, as an answer in the user's graph."""
        if self.weighted is self.graph:
            return found
        graph, members = self.graph, indices_of(found)
        if self.nodes is not None:
            members = self.nodes[members].tolist()
        edges = inner_edges(graph, np.array(members, np.int32))
        return replace(
            found,
            nodes=graph.nodes.identities(members),
            weight=graph.weight_of(edges),
            upper_bound=found.upper_bound * self.unit,
            scores={name: score * self.unit for name, score in found.scores.items()},
            objective=self.name,
            _objective_value=found.weight * self.unit,
            _graph=graph,
            _indices=members,
            _neighborhood=None if self.nodes is None else len(self.nodes),
        )

    def local(self, nodes: Ints) -> Ints:
        """The solver's indices of those of the user's `nodes` that it has."""
        return nodes if self.nodes is None else positions(np.isin(self.nodes, nodes))


def whole_graph(graph: Graph) -> Part:
    """The graph in CSR form. Its weights are still floats, carried as their bits."""
    bits = UNWEIGHTED if graph.weight is None else graph.weight.view(np.int64)
    return Part.whole(from_edges(graph.node_count, graph.source, graph.target, bits))


def in_whole_units(values: Floats, total: float | None = None) -> tuple[Floats, float]:
    """The values as whole multiples of a power of two, and that power. Proofs are about these.

    `total` is the sum of the edges' values, for `values` that list each edge twice.
    """
    total = float(values.sum()) if total is None else total
    shift = min(_TOTAL_BITS - math.frexp(total)[1], _FINEST_SHIFT)
    return np.rint(np.ldexp(values, shift)), math.ldexp(1.0, -shift)
