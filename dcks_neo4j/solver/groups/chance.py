"""How far a group stands out from chance, judged by its edges.

Chance is the same graph with its edges rewired at random, each node keeping its degree. A group's
surprise is minus log10 of the number of sets of its size that chance makes as remarkable. So with a
surprise of 3, one rewired graph in a thousand has such a set.
"""

import math
from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ...model.subgraph import expected_edges
from ..objectives.discount import damped_by, usual_weight
from ..runtime.compiled import Ints
from .tails import LN_10, binomial_tail, log_choose, pairing_tail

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
        self._linked_nodes = int(np.count_nonzero(graph.degrees))
        if graph.weight is not None:
            self._weights = np.sort(graph.weight[:: graph.edge_count // _SAMPLED_WEIGHTS + 1])
            self._usual = usual_weight(self._weights)

    def standing(self, members: Ints) -> Standing:
        """Judge a connected group by the sharpest of three tests.

        The first is sharp for a dense group, the second for one that keeps to itself, and the third
        for one whose edges are heavy.
        """
        graph, size = self._graph, len(members)
        edges = graph.edges_within(members.tolist())
        sets = log_choose(max(self._linked_nodes, size), size)
        if len(edges) == 0:
            return Standing(-sets / LN_10, 0.0, size, 0)
        pairs, degrees = math.comb(size, 2), graph.degrees[members]
        rate = expected_edges(degrees, graph.edge_count) / pairs
        dense, worth = binomial_tail(len(edges), pairs, rate), 1.0
        closed = pairing_tail(len(edges), int(degrees.sum()), graph.edge_count)
        if graph.weight is not None:
            weights = graph.weight[edges]
            if rate < 1:  # otherwise these are hubs, and large amounts between hubs are no news
                dense = max(dense, self._heavy_tail(weights, pairs, rate))
            worth = float(damped_by(weights, self._usual).mean())
        spare = len(edges) - size + 1 if worth > 0 else 0
        return Standing((max(dense, closed) - sets) / LN_10, worth * dense / LN_10, size, spare)

    def _heavy_tail(self, weights: np.ndarray, pairs: int, rate: float) -> float:
        """Chance also shuffles the weights, so a group can stand out in a complete graph."""
        tails = []
        for heavy in np.quantile(weights, (0, 0.25, 0.5), method="lower"):
            as_heavy = len(self._weights) - int(np.searchsorted(self._weights, heavy))
            share = max(as_heavy, 1) / len(self._weights)
            tails.append(binomial_tail(int((weights >= heavy).sum()), pairs, rate * share))
        # The thresholds were chosen after seeing the weights, from one for each edge.
        return max(tails) - math.log(len(tails) * len(weights))
