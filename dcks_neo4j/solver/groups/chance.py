"""How far a group stands out from chance, judged by its edges.

Chance is the same graph with its edges rewired at random, each node keeping its degree. A group's
surprise is minus log10 of the number of sets of its size that chance makes as remarkable. So with a
surprise of 3, one rewired graph in a thousand has such a set.

Leaves, the nodes with one neighbour, are set aside first. They say nothing of how the others are
joined, and counting them would let a ring's victims explain the ring.
"""

import math
from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ...model.subgraph import expected_edges
from ..objectives.discount import damped_by, usual_weight
from ..runtime.compiled import Flags, Ints, Longs, helper, kernel
from ..runtime.threads import interruptibly
from .tails import LN_10, binomial_tail, log_choose, pairing_tail

_TESTS = 2  # a group gets the better of two, and pays for the choice
_BY_DEGREE = 0.01  # the share of the false alarms that counting by degree is allowed
_SAMPLED_WEIGHTS = 100_000


class Standing(NamedTuple):
    surprise: float
    # What the ranking starts from: how much speaks for the group, and over how many nodes.
    evidence: float
    extent: int
    # The edges, or links, that could go without the group falling apart. A tree has none.
    spare: int


class EdgeChance:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._is_leaf = graph.degrees == 1
        self._degrees = _degrees_without(graph, self._is_leaf)
        self._edge_count = int(self._degrees.sum()) // 2
        self._linked_nodes = int(np.count_nonzero(self._degrees))
        # Rewiring also makes self-loops. Their share goes to the pairs, or else the whole graph
        # would have more edges than expected.
        between_pairs = expected_edges(self._degrees, self._edge_count)
        self._without_loops = self._edge_count / between_pairs if between_pairs else 1.0
        if graph.weight is not None:
            self._weights = np.sort(graph.weight[:: graph.edge_count // _SAMPLED_WEIGHTS + 1])
            self._usual = usual_weight(self._weights)

    def standing(self, members: Ints) -> Standing:
        """Judge a connected group by the sharpest of three tests.

        The first is sharp for a dense group, the second for one that keeps to itself, and the third
        for one whose edges are heavy.
        """
        graph, members = self._graph, np.sort(members[~self._is_leaf[members]])
        size, pairs = len(members), math.comb(len(members), 2)
        ends, squares, logarithms = _add_up_degrees(self._degrees, members)
        edges = np.empty(min(pairs, ends), np.int64)
        edges = edges[: _list_edges(graph.source, graph.target, members, edges)]
        if len(edges) == 0:
            return Standing(-log_choose(max(self._linked_nodes, size), size) / LN_10, 0.0, 1, 0)
        rate = self._without_loops * (ends**2 - squares) / (4 * self._edge_count * pairs)
        dense, worth = binomial_tail(len(edges), pairs, rate), 1.0
        # This test has no slack, so it must pay for being tried at every size: 1 / pairs sums to 1.
        closed = pairing_tail(len(edges), ends, self._edge_count) - math.log(pairs)
        if graph.weight is not None:
            weights = graph.weight[edges]
            if rate < 1:  # otherwise these are hubs, and large amounts between hubs are no news
                dense = max(dense, self._heavy_tail(weights, pairs, rate))
            worth = float(damped_by(weights, self._usual).mean())
        spare = len(edges) - size + 1 if worth > 0 else 0
        surprise = (max(dense, closed) - self._sets_like(size, logarithms)) / LN_10
        return Standing(surprise, worth * dense / LN_10, size, spare)

    def _sets_like(self, size: int, log_degrees: float) -> float:
        """The natural logarithm of the number of sets that chance could try, like one of these.

        Busy nodes are few, so they make fewer sets than all nodes do. Their number is taken as one
        over the probability of drawing this set, when nodes are drawn in proportion to degree.
        """
        by_degree = size * math.log(2 * self._edge_count) - log_degrees - math.lgamma(size + 1)
        plain = log_choose(self._linked_nodes, size) - math.log(1 - _BY_DEGREE)
        return min(plain, by_degree - math.log(_BY_DEGREE)) + math.log(_TESTS)

    def _heavy_tail(self, weights: np.ndarray, pairs: int, rate: float) -> float:
        """Chance also shuffles the weights, so a group can stand out in a complete graph."""
        tails, weights = [], np.sort(weights)
        for heavy in weights[[0, (len(weights) - 1) // 4, (len(weights) - 1) // 2]]:
            as_heavy = len(self._weights) - int(self._weights.searchsorted(heavy))
            share = max(as_heavy, 1) / len(self._weights)
            count = len(weights) - int(weights.searchsorted(heavy))
            tails.append(binomial_tail(count, pairs, rate * share))
        # The thresholds were chosen after seeing the weights, from one for each edge.
        return max(tails) - math.log(len(tails) * len(weights))


def _degrees_without(graph: Graph, gone: Flags) -> Longs:
    if not gone.any():
        return graph.degrees
    degrees = graph.degrees.copy()
    interruptibly(graph.edge_count, _drop_edges, graph.source, graph.target, gone, degrees)
    return degrees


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


@helper
def _first_from(values: Ints, low: int, high: int, least: int) -> int:
    """The first place from `low` at which the ascending values reach `least`, or else `high`."""
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if values[middle] < least else (low, middle)
    return low


@kernel
def _list_edges(source: Ints, target: Ints, members: Ints, edges: Longs) -> int:
    """List the edges among the ascending members, and return their number.

    It is `Graph.edges_within`, but does not read all of a hub's edges.
    """
    count, end = 0, 0
    for at in range(len(members)):
        edge = _first_from(source, end, len(source), members[at])
        end = _first_from(source, edge, len(source), members[at] + 1)
        later = at + 1
        while edge < end and later < len(members):
            if target[edge] < members[later]:
                edge = _first_from(target, edge, end, members[later])
            elif target[edge] > members[later]:
                later = _first_from(members, later, len(members), target[edge])
            else:
                edges[count] = edge
                count, edge, later = count + 1, edge + 1, later + 1
    return count
