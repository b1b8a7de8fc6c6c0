"""How many sets of nodes like a given one a search could have tried.

That is one over the probability that a blind procedure draws the set. Shuffled times leave the
graph as it is, so the procedure may use the graph. It draws a node, and then again and again a
least number of ties to the nodes so far, a count, and so many of the nodes that have those ties.
Few sets are well joined, so this is far under the number of all sets.
"""

import math
from functools import cached_property

import numpy as np

from ..groups.tails import log_choose
from ..runtime.compiled import Ints
from ..structures.building import from_edges
from ..structures.csr import UNWEIGHTED, CsrGraph
from .history import History

_MOST_HOLDERS = 10_000  # a value with more tells little, and is slow to follow


class SetCount:
    def __init__(self, history: History) -> None:
        self._pairs, self._nodes = history.pairs, history.graph.node_count

    def log_count(self, members: Ints) -> float:
        """The natural logarithm of the number."""
        drawn, cost = members[[self._degrees(members).argmin()]], math.log(self._nodes)
        while (missing := len(members) - len(drawn)) > 0:
            near, ties = self._ties_to(drawn)
            wanted = np.isin(near, members, assume_unique=True)
            choices = _at_least(ties, self._nodes - len(drawn))
            costs = [
                (log_choose(among, take) + math.log(len(choices) * min(among, missing)), take)
                for among, take in zip(choices, _at_least(ties[wanted], missing), strict=False)
            ]
            least = min(range(len(costs)), key=lambda at: costs[at][0] / costs[at][1])
            cost += costs[least][0]
            drawn = np.r_[drawn, near[wanted & (ties >= least)]] if least else members
        return cost

    def _ties_to(self, drawn: Ints) -> tuple[Ints, np.ndarray]:
        """The other nodes that have ties to these, and how many: edges, and values in common."""
        rows = self._rows
        near = rows.indices[rows.entries_of(drawn)]
        middles = np.unique(near[near >= self._nodes])
        holders = rows.indices[rows.entries_of(middles[self._degrees(middles) <= _MOST_HOLDERS])]
        near, ties = np.unique(np.r_[near[near < self._nodes], holders], return_counts=True)
        outside = ~np.isin(near, drawn, assume_unique=True)
        return near[outside], ties[outside]

    def _degrees(self, nodes: Ints) -> np.ndarray:
        return self._rows.indptr[nodes + 1] - self._rows.indptr[nodes]

    @cached_property
    def _rows(self) -> CsrGraph:
        pairs = self._pairs
        return from_edges(pairs.node_count, pairs.source, pairs.target, UNWEIGHTED)


def _at_least(ties: np.ndarray, everyone: int) -> list[int]:
    """How many nodes have at least 0, 1, 2 and so on of these ties."""
    return [everyone, *np.bincount(ties)[:0:-1].cumsum()[::-1].tolist()]
