"""The nodes that seem to sit in dense spots. They lead to the groups that communities miss."""

import numpy as np

from ..options.search import USUAL_TOP
from ..solver.runtime.compiled import Floats, Ints
from ..solver.search.sampled_cohesion import sampled_cohesion, shown_neighbors
from ..solver.structures.csr import best_first
from .blocks import HeldBlock
from .holding import HeldGraph

_NODES_A_GROUP = 300


def cohesive_nodes(held: HeldGraph, groups: int) -> Ints:
    """Enough of them for a search for so many groups, the best first."""
    degrees = held.graph.degrees.astype(np.int32)
    [shown] = held.blocks.per_node("sampling the neighbours", _shown, degrees)
    [cohesion] = held.blocks.per_node("looking for dense spots", _cohesion, (degrees, shown))
    wanted = _NODES_A_GROUP * max(groups, USUAL_TOP)
    return best_first(cohesion, min(wanted, int(np.count_nonzero(cohesion))))


def _shown(block: HeldBlock, degrees: Ints) -> tuple[Ints]:
    return (shown_neighbors(block._replace(weight=None).for_kernels(), degrees),)


def _cohesion(block: HeldBlock, state: tuple[Ints, Ints]) -> tuple[Floats]:
    return (sampled_cohesion(block._replace(weight=None).for_kernels(), *state),)
