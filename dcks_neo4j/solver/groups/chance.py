"""How far a group stands out from chance, judged by its edges.

Chance is the same graph with its edges rewired at random, each node keeping its degree. A group's
surprise is minus log10 of the number of sets of its size that chance makes as remarkable. So with a
surprise of 3, one rewired graph in a thousand has such a set.

Leaves, the nodes with one neighbour, are set aside first. They say nothing of how the others are
joined, and counting them would let a ring's victims explain the ring.

That can go too far, if little else is left, or not far enough, if victims pay several members. So a
dense group gets two second opinions: with no node set aside, and without those of few neighbours.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ...model.subgraph import expected_edges
from ..objectives.discount import damped_by, usual_weight
from ..runtime.compiled import Flags, Ints, Longs, kernel
from ..runtime.threads import interruptibly
from .tails import LN_10, binomial_tail, log_choose, pairing_tail

_TESTS = 2  # a group is judged by the better of two tests, which doubles the false alarms
_BY_DEGREE = 0.01  # the share of the false alarms that counting by degree is allowed
_OTHERS_ASIDE = (0, 4)  # the most neighbours of a node that each second opinion sets aside
_SECOND = 0.001  # the share of the false alarms that a second opinion is allowed
_DENSE = 0.5  # of its pairs, that a group must join to get one
# Nodes expected to have more edges a pair than this are hubs. In a complete graph the rate is 1.
_HUB_RATE = 1.2
_SAMPLED_WEIGHTS = 100_000


class Standing(NamedTuple):
    surprise: float
    # How unlikely this one group is, as minus log10, scaled by the damped weight of its edges.
    evidence: float
    # How many nodes, and shared values, that evidence is spread over. The ranking divides by it.
    extent: int
    # The edges, or links, that could go without the group falling apart. A tree has none.
    spare: int


class _Rewiring:
    """Chance among the nodes that have more than `aside` neighbours. The others are set aside."""

    def __init__(self, graph: Graph, aside: int) -> None:
        self.aside, gone = aside, (graph.degrees > 0) & (graph.degrees <= aside)
        self.degrees = _degrees_without(graph, gone)
        self.edge_count = int(self.degrees.sum()) // 2
        self.linked_nodes = int(np.count_nonzero(self.degrees))
        # Rewiring also makes self-loops. Their share goes to the pairs, or else the whole graph
        # would have more edges than expected.
        between_pairs = expected_edges(self.degrees, self.edge_count)
        self._without_loops = self.edge_count / between_pairs if between_pairs else 1.0

    def rate(self, members: Ints) -> float:
        """The edges that a pair of these nodes is expected to have."""
        expected = self._without_loops * expected_edges(self.degrees[members], self.edge_count)
        return expected / math.comb(len(members), 2)

    def sets_like(self, members: Ints) -> float:
        """The natural logarithm of the number of sets that chance could try, like this one.

        Busy nodes are few, so they make fewer sets than all nodes do. Their number is taken as one
        over the probability of drawing this set, when nodes are drawn in proportion to degree.
        """
        size, degrees = len(members), self.degrees[members]
        by_degree = float(np.log(2 * self.edge_count / degrees).sum()) - math.lgamma(size + 1)
        plain = log_choose(self.linked_nodes, size) - math.log(1 - _BY_DEGREE)
        return min(plain, by_degree - math.log(_BY_DEGREE)) + math.log(_TESTS)


class EdgeChance:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._is_leaf = graph.degrees == 1
        self._rewiring = _Rewiring(graph, 1)
        self._others = [_Rewiring(graph, aside) for aside in _OTHERS_ASIDE]
        if graph.weight is not None:
            self._weights = np.sort(graph.weight[:: graph.edge_count // _SAMPLED_WEIGHTS + 1])
            self._usual = usual_weight(self._weights)

    def standing(self, members: Ints) -> Standing:
        """Judge a connected group by the sharpest of three tests.

        The first is sharp for a dense group, the second for one that keeps to itself, and the third
        for one whose edges are heavy. The first and the third count as one of the `_TESTS`.
        """
        graph, members = self._graph, members[~self._is_leaf[members]]
        edges, size = graph.edges_within(members.tolist()), len(members)
        rewiring = self._rewiring
        if len(edges) == 0:
            return Standing(-log_choose(max(rewiring.linked_nodes, size), size) / LN_10, 0.0, 1, 0)
        pairs, rate = math.comb(size, 2), rewiring.rate(members)
        ends = int(rewiring.degrees[members].sum())
        dense, worth = binomial_tail(len(edges), pairs, rate), 1.0
        # Unlike Chernoff's bound, this tail is nearly exact, so trying it at every size would add
        # up to many false alarms. Each size is allowed 1 / pairs of them, which sums to 1.
        closed = pairing_tail(len(edges), ends, rewiring.edge_count) - math.log(pairs)
        if graph.weight is not None:
            weights = graph.weight[edges]
            if rate < _HUB_RATE:  # large amounts between hubs are no news
                dense = max(dense, self._heavy_tail(weights, pairs, rate))
            worth = float(damped_by(weights, self._usual).mean())
        spare = len(edges) - size + 1 if worth > 0 else 0
        surprise = (max(dense, closed) - rewiring.sets_like(members)) / LN_10
        for second, tail in self._second_opinions(members, len(edges)):
            if second > 2 * max(surprise, 0):  # a slight gain is not worth a change of scale
                surprise, dense = second, tail
        return Standing(surprise, worth * dense / LN_10, size, spare)

    def _second_opinions(self, members: Ints, edges: int) -> Iterator[tuple[float, float]]:
        """The surprise and the tail of a dense group's edges, with other nodes set aside."""
        pairs = math.comb(len(members), 2)
        if edges >= _DENSE * pairs:
            for other in self._others:
                if self._graph.degrees[members].min() > other.aside:
                    tail = binomial_tail(edges, pairs, other.rate(members))
                    yield (tail - other.sets_like(members) + math.log(_SECOND)) / LN_10, tail

    def _heavy_tail(self, weights: np.ndarray, pairs: int, rate: float) -> float:
        """Chance also shuffles the weights, so a group can stand out in a complete graph."""
        tails = []
        for heavy in np.quantile(weights, (0, 0.25, 0.5), method="lower"):
            as_heavy = len(self._weights) - int(np.searchsorted(self._weights, heavy))
            share = max(as_heavy, 1) / len(self._weights)
            tails.append(binomial_tail(int((weights >= heavy).sum()), pairs, rate * share))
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
