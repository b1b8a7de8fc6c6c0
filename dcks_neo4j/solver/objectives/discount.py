"""Discounting hubs: an edge is worth less, the more neighbours its ends have.

    value(u, v) = damped(weight) / sqrt((degree(u) + c) * (degree(v) + c))

The offset c is the group's size. Without it, chains of nodes with one or two neighbours would win.
"""

from dataclasses import replace

import numpy as np

from ...graph import Graph
from ..runtime.compiled import Floats, Longs
from .objective import Objective, in_whole_units

FREE_OFFSET = 20  # c where the size is not known


def discounted(graph: Graph, offset: int) -> Objective:
    whole, unit = in_whole_units(damped(graph) * discounts(graph, graph.degrees, offset))
    return Objective("discounted", graph, replace(graph, weight=whole), unit)


def discounts(graph: Graph, degrees: Longs, offset: int) -> Floats:
    """Each edge's factor. `degrees` may be those in a larger graph that holds this one."""
    factor = (degrees + float(offset)) ** -0.5
    return factor[graph.source] * factor[graph.target]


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
