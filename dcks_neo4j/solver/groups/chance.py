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
from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ..objectives.discount import damped_by, usual_weight
from ..runtime.compiled import Floats, Ints
from ..structures.inner_edges import inner_edges
from .rewiring import Rewiring
from .tails import LN_10, binomial_tail, log_choose, pairing_tail

_TESTS = 2  # a group is judged by the better of two tests, which doubles the false alarms
_LEAF = 1  # neighbours
_OTHERS_ASIDE = (0, 4)  # the most neighbours of a node that each second opinion sets aside
ASIDES = tuple(aside for aside in (_LEAF, *_OTHERS_ASIDE) if aside)
_SECOND = 0.001  # the share of the false alarms that a second opinion is allowed
_DENSE = 0.5  # of its pairs, that a group must join to get one
_AMPLE = 1.0  # the surprise for each member from which it needs none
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
    # The damped weight by which the evidence was scaled.
    worth: float = 1.0

    @property
    def is_promising(self) -> bool:
        """Whether the group is beyond chance, and more than a tree."""
        return self.surprise > 0 and self.spare > 0


def sampling_step(edge_count: int) -> int:
    """Chance draws its weights from the edges whose positions are multiples of this."""
    return edge_count // _SAMPLED_WEIGHTS + 1


class EdgeChance:
    def __init__(
        self, graph: Graph, degrees_left: Mapping[int, Ints] = {}, sample: Floats | None = None
    ) -> None:
        """A graph that lacks most of its edges needs the other two arguments.

        They are `Rewiring`'s degrees for each of `ASIDES`, and the weights that `sampling_step`
        picks.
        """
        self._graph, self._is_no_leaf = graph, graph.degrees != _LEAF
        self._rewiring = cache(lambda aside: Rewiring(graph, aside, degrees_left.get(aside)))
        if graph.weight is not None:
            own = graph.weight[:: sampling_step(graph.edge_count)]
            self._weights = np.sort(own if sample is None else sample)
            self._usual = usual_weight(self._weights)

    def standing(self, members: Ints) -> Standing:
        """Judge a connected group by the sharpest of three tests.

        The first is sharp for a dense group, the second for one that keeps to itself, and the third
        for one whose edges are heavy. The first and the third count as one of the `_TESTS`.
        """
        graph, rewiring = self._graph, self._rewiring(_LEAF)
        members = members[self._is_no_leaf[members]]
        members.sort()
        edges, size = inner_edges(graph, members), len(members)
        if len(edges) == 0:
            return Standing(-log_choose(max(rewiring.linked_nodes, size), size) / LN_10, 0.0, 1, 0)
        pairs, (ends, rate, log_sets) = math.comb(size, 2), rewiring.expectation(members)
        dense, worth = binomial_tail(len(edges), pairs, rate), 1.0
        # Unlike Chernoff's bound, this tail is nearly exact, so trying it at every size would add
        # up to many false alarms. Each size is allowed 1 / pairs of them, which sums to 1.
        closed = pairing_tail(len(edges), ends, rewiring.edge_count) - math.log(pairs)
        if graph.weight is not None:
            weights = np.sort(graph.weight[edges])
            if rate < _HUB_RATE:  # large amounts between hubs are no news
                dense = max(dense, self._heavy_tail(weights, pairs, rate))
            worth = float(damped_by(weights, self._usual).mean())
        spare = len(edges) - size + 1 if worth > 0 else 0
        surprise = (max(dense, closed) - log_sets - math.log(_TESTS)) / LN_10
        if len(edges) >= _DENSE * pairs and surprise < _AMPLE * size:
            for second, tail in self._second_opinions(members, len(edges)):
                if second > 2 * max(surprise, 0):  # a slight gain is not worth a change of scale
                    surprise, dense = second, tail
        return Standing(surprise, worth * dense / LN_10, size, spare, worth)

    def _second_opinions(self, members: Ints, edges: int) -> Iterator[tuple[float, float]]:
        """The surprise and the tail of a dense group's edges, with other nodes set aside."""
        pairs, fewest = math.comb(len(members), 2), min(self._graph.degrees[members].tolist())
        for aside in _OTHERS_ASIDE:
            if fewest > aside:
                _, rate, log_sets = self._rewiring(aside).expectation(members)
                tail = binomial_tail(edges, pairs, rate)
                yield (tail - log_sets + math.log(_SECOND / _TESTS)) / LN_10, tail

    def _heavy_tail(self, ascending: Floats, pairs: int, rate: float) -> float:
        """Chance also shuffles the weights, so a group can stand out in a complete graph."""
        tails, count = [], len(ascending)
        for heavy in ascending[[0, (count - 1) // 4, (count - 1) // 2]]:
            in_graph = len(self._weights) - int(self._weights.searchsorted(heavy))
            share = max(in_graph, 1) / len(self._weights)
            in_group = count - int(ascending.searchsorted(heavy))
            tails.append(binomial_tail(in_group, pairs, rate * share))
        # The thresholds were chosen after seeing the weights, from one for each edge.
        return max(tails) - math.log(len(tails) * count)
