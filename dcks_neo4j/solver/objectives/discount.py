"""Discounting hubs: an edge is worth less, the more neighbours its ends have.

    value(u, v) = damped(weight) / sqrt((degree(u) + c) * (degree(v) + c))

The offset c is the group's size. Without it, chains of nodes with one or two neighbours would win.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...model.graph import Graph
from ..runtime.compiled import Floats, Longs
from .objective import Objective, in_whole_units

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
        return damped(self.graph) if self._values is None else self._values

    def factors(self, offset: int) -> Floats:
        """Each node's factor. An edge is discounted by the product of those of its ends."""
        return (self.degrees + float(offset)) ** -0.5

    def values(self, offset: int) -> Floats:
        factor = self.factors(offset)
        values = factor[self.graph.source] * factor[self.graph.target]
        return values if self.graph.weight is None else self.damped * values

    def objective(self, offset: int) -> Objective:
        whole, unit = in_whole_units(self.values(offset))
        return Objective("discounted", self.graph, replace(self.graph, weight=whole), unit)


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
