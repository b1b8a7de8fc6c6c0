"""Bounds that hold for the whole graph, from figures for each node. They are often loose."""

import numpy as np

from ..model.graph import Graph
from ..solver.driver.reduction import ReducedGraph
from ..solver.objectives.objective import Objective
from ..solver.runtime.compiled import Floats
from ..solver.structures.csr import largest
from .blocks import HeldBlock, HeldBlocks
from .survey import Discounting

# Covers the rounding in a sum of floats over a row, of which no term is negative.
_MARGIN = 1 + 1e-6


def discounted_bounds(
    blocks: HeldBlocks, discounting: Discounting, sizes: set[int]
) -> dict[int, float]:
    """No k nodes have more than half of the k greatest values that a node can have among k."""
    greatest = blocks.fold("bounding the groups", greatest_values, (discounting, sizes), _greater)
    return {k: float(values.sum()) / 2 * _MARGIN for k, values in greatest.items()}


def greatest_values(block: HeldBlock, state: tuple[Discounting, set[int]]) -> dict[int, Floats]:
    """Among k nodes, one has at most its strength, and at most k - 1 times its best edge."""
    discounting, sizes = state
    values = discounting.values(block)
    strength, best = block.by_row(np.add, values), block.by_row(np.maximum, values)
    return {k: largest(np.minimum(strength, (k - 1) * best), k) for k in sizes}


def _greater(one: dict[int, Floats], other: dict[int, Floats]) -> dict[int, Floats]:
    return {k: largest(np.r_[one[k], other[k]], k) for k in one}


def bound_beyond_core(core: Graph, forward: Floats, heaviest: float, k: int) -> float:
    """A bound for k nodes of which some were peeled. Those had these `forward` weights.

    Count each edge at the end that went first. A peeled node then has at most its forward weight,
    and at most the `heaviest` edge for each later member. The other members are in the core, but
    need not be connected there.
    """
    peeled = largest(forward, k)
    peeled = np.minimum(peeled, heaviest * (k - 1 - np.arange(len(peeled)))).cumsum()
    within = np.zeros(k)  # by the number of members in the core
    if core.edge_count and (sizes := set(range(2, min(k, core.node_count + 1)))):
        objective = Objective.plain(core)
        reduced = ReducedGraph.of(objective, objective.whole)
        for size, whole in reduced.analysis.quick_bounds(sizes).items():
            within[size:] = reduced.scale.at_least(whole)
    bound = float((peeled + within[::-1][: len(peeled)]).max(initial=0))
    return int(bound) if core.weight is None else bound * _MARGIN
