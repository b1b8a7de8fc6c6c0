"""The weights that the solver maximises, and the way back from its answers to the user's graph."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...graph import Graph
from ...result import Objective as Name
from ...result import Subgraph, indices_of
from ..runtime.compiled import Floats, Ints
from ..structures.csr import positions

_TOTAL_BITS = 48  # so that sums of the whole numbers are exact as floats too
_FINEST_SHIFT = 1022  # of a power of two that is still a normal float


@dataclass(frozen=True)
class Objective:
    name: Name
    graph: Graph  # the user's
    weighted: Graph  # the solver's: each weight, times `unit`, is what that edge is worth
    unit: float = 1.0
    nodes: Ints | None = None  # the user's index of each node, if the solver has only some

    @classmethod
    def plain(cls, graph: Graph) -> "Objective":
        return cls("weight", graph, graph)

    def restate(self, found: Subgraph) -> Subgraph:
        """An answer in `weighted`, as an answer in the user's graph."""
        if self.weighted is self.graph:
            return found
        graph, members = self.graph, indices_of(found)
        if self.nodes is not None:
            members = self.nodes[members].tolist()
        edges = graph.edges_within(members)
        return replace(
            found,
            nodes=graph.nodes.identities(members),
            weight=len(edges) if graph.weight is None else math.fsum(graph.weight[edges]),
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


def in_whole_units(values: Floats) -> tuple[Floats, float]:
    """The values as whole multiples of a power of two, and that power. Proofs are about these."""
    shift = min(_TOTAL_BITS - math.frexp(float(values.sum()))[1], _FINEST_SHIFT)
    return np.rint(np.ldexp(values, shift)), math.ldexp(1.0, -shift)
