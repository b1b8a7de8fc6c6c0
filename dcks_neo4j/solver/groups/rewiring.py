"""Chance for a graph's edges: each node keeps its degree, and the edge ends pair off at random."""

import math
from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ...model.subgraph import expected_edges
from ..runtime.compiled import Flags, Ints, Longs, kernel
from ..runtime.threads import interruptibly
from .tails import log_choose

_BY_DEGREE = 0.01  # the share of the false alarms that counting by degree is allowed


class Expectation(NamedTuple):
    """What chance makes of one set of nodes."""

    ends: int  # the sum of their degrees
    rate: float  # the edges that a pair of them is expected to have
    log_sets: float  # the natural logarithm of the number of sets like it that chance could try


class Rewiring:
    """Chance among the nodes that have more than `aside` neighbours. The others are set aside."""

    def __init__(self, graph: Graph, aside: int, degrees_left: Ints | None = None) -> None:
        """`degrees_left` counts each node's neighbours that stay, if that is known already."""
        self._degrees = graph.degrees if degrees_left is None else degrees_left.astype(np.int64)
        gone = (graph.degrees > 0) & (graph.degrees <= aside)
        if degrees_left is None and gone.any():
            self._degrees = left = graph.degrees.copy()
            interruptibly(graph.edge_count, _drop_edges, graph.source, graph.target, gone, left)
        self.linked_nodes = graph.whole_sum(self._degrees > 0)
        if graph.excerpt is not None:
            self.edge_count, self._without_loops = _estimate_edges_left(graph, gone), 1.0
            return
        self.edge_count = int(self._degrees.sum()) // 2
        # Rewiring also makes self-loops. Their share goes to the pairs, or else the whole graph
        # would have more edges than expected.
        between_pairs = expected_edges(self._degrees, self.edge_count)
        self._without_loops = self.edge_count / between_pairs if between_pairs else 1.0

    def expectation(self, members: Ints) -> Expectation:
        """For connected nodes, none of which is set aside.

        Busy nodes are few, so they make fewer sets than all nodes do. Their number is taken as one
        over the probability of drawing this set, when nodes are drawn in proportion to degree.
        """
        size, all_ends = len(members), 2 * self.edge_count
        ends, squares, logarithms = _add_up_degrees(self._degrees, members)
        rate = self._without_loops * (ends**2 - squares) / (all_ends * size * (size - 1))
        by_degree = size * math.log(all_ends) - logarithms - math.lgamma(size + 1)
        plain = log_choose(self.linked_nodes, size) - math.log(1 - _BY_DEGREE)
        return Expectation(ends, rate, min(plain, by_degree - math.log(_BY_DEGREE)))


def _estimate_edges_left(graph: Graph, gone: Flags) -> int:
    """Count what is lost at the nodes that are gone, since an excerpt's sample has no hubs."""
    source_gone, target_gone = gone[graph.source], gone[graph.target]
    both = source_gone & target_gone
    shared = np.bincount(np.r_[graph.source[both], graph.target[both]], minlength=len(gone))
    lost = graph.whole_sum(graph.degrees * gone - shared / 2)
    return max(graph.whole_edge_count - lost, int((~(source_gone | target_gone)).sum()))


@kernel
def _drop_edges(source: Ints, target: Ints, gone: Flags, degrees: Longs) -> None:
    for edge in range(len(source)):
        if gone[source[edge]] | gone[target[edge]]:
            degrees[source[edge]] -= 1
            degrees[target[edge]] -= 1


@kernel
def _add_up_degrees(degrees: Longs, members: Ints) -> tuple[int, float, float]:
    """The sums of the members' degrees, of their squares, and of their logarithms."""
    ends, squares, logarithms = 0, 0.0, 0.0
    for node in members:
        ends += degrees[node]
        squares += float(degrees[node]) ** 2
        logarithms += math.log(max(degrees[node], 1))
    return ends, squares, logarithms
