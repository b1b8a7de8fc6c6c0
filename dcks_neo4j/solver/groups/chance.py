"""How far a group stands out, and whether chance explains it.

Chance is a graph whose edges are rewired at random, each node keeping its degree. A surprise is
minus the natural logarithm of a probability under that model.
"""

import math
from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ...model.subgraph import expected_edges
from ..objectives.discount import damped_by, usual_weight
from ..runtime.compiled import Ints

_SIZE_POWER = 0.75  # with 0 the largest communities come first, and with 1 the smallest cliques
_SAMPLED_WEIGHTS = 100_000


class Standing(NamedTuple):
    score: float
    beyond_chance: bool


class Chance:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._linked_nodes = int(np.count_nonzero(graph.degrees))
        if graph.weight is not None:
            self._weights = np.sort(graph.weight[:: graph.edge_count // _SAMPLED_WEIGHTS + 1])
            self._usual = usual_weight(self._weights)

    def standing(self, members: Ints) -> Standing:
        """The score is the group's surprise, per size^0.75, times its mean damped weight.

        A group is beyond chance if, among all sets of its size, less than one is expected to be as
        surprising. A tree or a lone cycle never is: those are not dense.
        """
        graph, size = self._graph, len(members)
        edges = graph.edges_within(members.tolist())
        if len(edges) == 0:
            return Standing(0.0, False)
        pairs, degrees = math.comb(size, 2), graph.degrees[members]
        rate = expected_edges(degrees, graph.edge_count) / pairs
        surprise, worth = _binomial_surprise(len(edges), pairs, rate), 1.0
        if graph.weight is not None:
            weights = graph.weight[edges]
            if rate < 1:  # otherwise these are hubs, and large amounts between hubs are no news
                surprise = max(surprise, self._surprise_of_heavy_edges(weights, pairs, rate))
            worth = float(damped_by(weights, self._usual).mean())
        closed = _pairing_surprise(len(edges), int(degrees.sum()), graph.edge_count)
        sets = _log_choose(max(self._linked_nodes, size), size)
        beyond_chance = len(edges) > size and worth > 0 and max(surprise, closed) > sets
        return Standing(worth * surprise / size**_SIZE_POWER, beyond_chance)

    def _surprise_of_heavy_edges(self, weights: np.ndarray, pairs: int, rate: float) -> float:
        """Chance also shuffles the weights, so a group can stand out in a complete graph."""
        surprises = []
        for heavy in np.quantile(weights, (0, 0.25, 0.5), method="lower"):
            as_heavy = len(self._weights) - int(np.searchsorted(self._weights, heavy))
            share = max(as_heavy, 1) / len(self._weights)
            surprises.append(_binomial_surprise(int((weights >= heavy).sum()), pairs, rate * share))
        # The thresholds were chosen after seeing the weights, from one for each edge.
        return max(surprises) - math.log(len(surprises) * len(weights))


def _binomial_surprise(edges: int, pairs: int, rate: float) -> float:
    """Chernoff's bound on so many edges, if each pair is joined at this mean rate."""
    if edges <= rate * pairs:
        return 0.0
    missing = pairs - edges
    for_missing = missing * math.log(missing / (pairs * (1 - rate))) if missing else 0.0
    return edges * math.log(edges / (pairs * rate)) + for_missing


def _pairing_surprise(edges: int, ends: int, all_edges: int) -> float:
    """Of so many edges among the group's edge ends, if all the graph's ends pair off at random.

    It is the sharper test of a small group that keeps to itself.
    """
    if edges <= ends * ends / (4 * all_edges):
        return 0.0
    leaving = ends - 2 * edges
    ways = _log_choose(all_edges, edges) + _log_choose(all_edges - edges, leaving)
    return _log_choose(2 * all_edges, ends) - ways - leaving * math.log(2)


def _log_choose(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
