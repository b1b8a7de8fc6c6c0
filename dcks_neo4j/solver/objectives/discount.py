"""Discounting hubs: an edge is worth less, the more neighbours its ends have.

    value(u, v) = damped(weight) / sqrt((degree(u) + c) * (degree(v) + c))

The offset c is the group's size. Without it, chains of nodes with one or two neighbours would win.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...model.graph import Graph
from ..runtime.compiled import Floats, Ints, Longs, kernel, prefetch
from ..runtime.threads import interruptibly
from .objective import Objective, discounted, unit_for

FREE_OFFSET = 20  # c where the size is not known


class Discount:
    """The discounted weights of one graph, at any offset.

    If the graph is a part of a larger one, `degrees` are its nodes' degrees in that. `values` are
    what the edges are worth before the discount, if not their damped weights.
    """

    def __init__(
        self, graph: Graph, degrees: Longs | None = None, values: Floats | None = None
    ) -> None:
        self.graph, self._values = graph, values
        self.degrees = graph.degrees if degrees is None else degrees

    @cached_property
    def damped(self) -> Floats:
        if self._values is not None:
            return self._values
        return interruptibly(self.graph.edge_count, damped, self.graph)

    def values(self, offset: int) -> Floats:
        return discounted(self._damped_graph, factors_of(self.degrees, offset))

    def objective(self, offset: int) -> Objective:
        graph, factors = self._damped_graph, factors_of(self.degrees, offset)
        given = np.empty(0) if graph.weight is None else graph.weight
        total = interruptibly(graph.edge_count, _add_up, graph.source, graph.target, given, factors)
        return Objective("discounted", self.graph, graph, unit_for(total), factors=factors)

    @property
    def _damped_graph(self) -> Graph:
        return self.graph if self.graph.weight is None else replace(self.graph, weight=self.damped)


def factors_of(degrees: Longs, offset: int) -> Floats:
    """Each node's factor. An edge is discounted by the product of those of its ends."""
    return (degrees + float(offset)) ** -0.5


def damped(graph: Graph) -> Floats:
    """log2(1 + weight / median): a usual edge counts 1, and one huge payment cannot decide."""
    if graph.weight is None:
        return np.ones(graph.edge_count)
    return damped_by(graph.weight, usual_weight(graph.weight))


def damped_by(weights: Floats, usual: float) -> Floats:
    with np.errstate(divide="ignore"):  # by logarithms, because the ratio may overflow
        return np.logaddexp2(0, np.log2(weights) - np.log2(usual))


def usual_weight(weights: Floats) -> float:
    """The median of those that are not zero."""
    positive = weights[weights > 0]
    return float(np.median(positive)) if len(positive) else 1.0


@kernel
def _add_up(source: Ints, target: Ints, weight: Floats, factors: Floats) -> float:
    """The sum of what `discounted` gives, without the memory for it."""
    total = 0.0
    for edge in range(len(source)):
        prefetch(factors, target[min(edge + 64, len(source) - 1)])
        value = factors[np.uint32(source[edge])] * factors[np.uint32(target[edge])]
        total += value * weight[edge] if len(weight) else value
    return total
