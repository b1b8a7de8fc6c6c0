"""The weights that the solver maximises, and the way back from its answers to the user's graph."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...model.graph import Graph
from ...model.subgraph import ObjectiveName, Subgraph, indices_of
from ..runtime.compiled import Floats, Ints, Longs, kernel, prefetch
from ..runtime.threads import interruptibly
from ..structures.building import from_edges
from ..structures.csr import UNWEIGHTED, CsrGraph, Part, RowBlock, largest, positions
from ..structures.inner_edges import inner_edges
from ..structures.weights import Scale, coarsest, to_whole_numbers

_TOTAL_BITS = 48  # so that sums of the whole numbers are exact as floats too
_FINEST_SHIFT = 1022  # of a power of two that is still a normal float


@dataclass(frozen=True)
class Objective:
    name: ObjectiveName
    graph: Graph  # the user's
    weighted: Graph  # the solver's: each weight, times `unit`, is what that edge is worth
    unit: float = 1.0
    nodes: Ints | None = None  # the user's index of each node, if the solver has only some
    # If given, the solver's weights are not spelled out, which saves memory. Each is the one in
    # `weighted`, or 1, times the factors of its ends, over `unit`, and rounded to a whole number.
    factors: Floats | None = None

    @classmethod
    def plain(cls, graph: Graph) -> "Objective":
        return cls("weight", graph, graph)

    @cached_property
    def whole(self) -> Part:
        """`weighted` in CSR form, built once for all who search it."""
        return whole_graph(self.weighted)

    def forget_rows(self) -> None:
        """Free the memory of `whole`. It is built again if it is needed."""
        self.__dict__.pop("whole", None)
        self.__dict__.pop("_whole_weighed", None)

    def in_whole_units(self) -> CsrGraph:
        """The rows of `whole`, with its weights scaled and rounded to 64-bit integers."""
        if self.factors is not None:
            return self._whole_weighed
        return self.undiscounted_rows()[0]

    def undiscounted_rows(self) -> tuple[CsrGraph, float]:
        """The same without the factors, and the unit of those integers."""
        if self.weighted.weight is None:
            return self.whole.csr, 1.0
        csr, unit = self.whole.csr, unit_for(float(self.weighted.weight.sum()))
        weight = np.empty_like(csr.weight)
        given, ones = csr.weight.view(np.float64), np.ones(csr.node_count)
        csr.in_blocks(lambda block: _weigh(block, given, ones, 1 / unit, weight))
        return csr._replace(weight=weight), unit

    def in_whole_numbers(self, part: Part) -> tuple[CsrGraph, Scale]:
        """The rows of a part of `whole` with the weights that proofs are about, and their scale."""
        if self.factors is not None:
            csr = self._whole_weighed if part is self.whole else self._weighed(part)
            weight, scale = coarsest(csr.weight, Scale())
        elif (csr := part.csr).weighted:
            floats = csr.weight.view(np.float64)
            weight, scale = interruptibly(len(floats), to_whole_numbers, floats)
        else:
            return csr, Scale()
        return csr._replace(weight=weight), scale

    @cached_property
    def _whole_weighed(self) -> CsrGraph:
        return self._weighed(self.whole)

    def _weighed(self, part: Part) -> CsrGraph:
        assert self.factors is not None
        weight, factors = np.empty(len(part.csr.indices), np.int64), self.factors[part.nodes]
        given, scale = part.csr.weight.view(np.float64), 1 / self.unit
        part.csr.in_blocks(lambda block: _weigh(block, given, factors, scale, weight))
        return part.csr._replace(weight=weight)

    def weight_of(self, edges: Longs) -> float:
        """The solver's weight of the edges at these positions of `weighted`."""
        if self.factors is None:
            return self.weighted.weight_of(edges)
        return math.fsum(np.rint(discounted(self.weighted, self.factors, edges) * (1 / self.unit)))

    def heaviest(self, count: int) -> Floats | None:
        """The solver's `count` largest weights, or more than each. None if all are 1."""
        weight = self.weighted.weight
        top = None if weight is None else largest(weight, count)
        if self.factors is None:
            return top
        factor = float(self.factors.max())  # working out every edge's value would take too long
        values = factor * factor * (np.ones(count) if top is None else top)
        return np.rint(values * (1 / self.unit))

    def restate(self, found: Subgraph) -> Subgraph:
        """An answer in `weighted`, as an answer in the user's graph."""
        if self.name == "weight":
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


def discounted(graph: Graph, factors: Floats, edges: Longs | slice = slice(None)) -> Floats:
    """Each edge's weight, or 1, times the factors of its ends."""
    values = factors[graph.source[edges]] * factors[graph.target[edges]]
    return values if graph.weight is None else values * graph.weight[edges]


def in_whole_units(values: Floats) -> tuple[Floats, float]:
    """The values as whole multiples of a power of two, and that power. Proofs are about these."""
    unit = unit_for(float(values.sum()))
    return np.rint(values * (1 / unit)), unit


def unit_for(total: float) -> float:
    """The power of two that `in_whole_units` takes for values that add up to this."""
    return math.ldexp(1.0, -min(_TOTAL_BITS - math.frexp(total)[1], _FINEST_SHIFT))


@kernel
def _weigh(block: RowBlock, given: Floats, factors: Floats, scale: float, weight: Longs) -> None:
    """The same arithmetic as in `Objective.weight_of`, so the two agree exactly."""
    rows, last = block.rows, len(block.rows.indices) - 1
    for row in range(len(rows.indptr) - 1):
        factor = factors[block.first + row]
        for entry in range(max(rows.indptr[row], 0), rows.indptr[row + 1]):
            prefetch(factors, rows.indices[min(entry + 64, last)])
            value = factor * factors[np.uint32(rows.indices[entry])]
            if len(given):
                value *= given[entry]
            weight[entry] = np.rint(value * scale)
