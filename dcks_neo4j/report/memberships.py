"""Which nodes are in which groups, as arrays.

Reports ask their questions of all groups at once, in one pass over the edges. A pass for each group
would take minutes on an answer of thousands.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ..model.edges import Weights
from ..model.graph import Graph
from ..model.subgraph import Subgraph, burst_of, degrees_of, edges_of, indices_of

Numbers = NDArray[np.int64]

_EDGES_AT_ONCE = 1 << 18


class Memberships:
    """A membership is one node in one group. They are numbered group by group, from 0."""

    def __init__(self, graph: Graph, subgraphs: Sequence[Subgraph]) -> None:
        self.graph, self.group_count = graph, len(subgraphs)
        self._subgraphs = subgraphs
        # A burst has the edges and the degrees of its window, and not those of the graph.
        self.has_bursts = any(map(burst_of, subgraphs))
        sizes = [len(subgraph.nodes) for subgraph in subgraphs]
        # Each membership's node and group, and each group's first membership.
        self.node = np.fromiter(chain.from_iterable(map(indices_of, subgraphs)), np.int64)
        self.group = np.repeat(np.arange(len(sizes)), sizes)
        self.starts = np.cumsum([0, *sizes])
        # How many groups each node of the graph is in.
        self.counts = np.bincount(self.node, minlength=graph.node_count)
        self._by_node = self.node.argsort(kind="stable")
        self._keys = (self.node * self.group_count + self.group)[self._by_node]
        self._first = self.counts.cumsum() - self.counts

    def of(self, nodes: Numbers) -> tuple[Numbers, Numbers]:
        """Return every membership of these nodes, after the place of its node in `nodes`."""
        counts = self.counts[nodes]
        places = np.repeat(np.arange(len(nodes)), counts)
        skipped = self._first[nodes] - (counts.cumsum() - counts)
        return places, self._by_node[np.arange(len(places)) + skipped[places]]

    def find(self, nodes: Numbers, groups: Numbers) -> Numbers:
        """Return each node's membership of the group beside it, or -1. Each must have some."""
        keys, at = nodes * self.group_count + groups, self._first[nodes]
        several = self.counts[nodes] > 1
        at[several] = self._keys[:-1].searchsorted(keys[several])
        return np.where(self._keys[at] == keys, self._by_node[at], -1)

    def edges_among(self, kept: NDArray[np.bool_]) -> Iterator[tuple[Numbers, Numbers, Numbers]]:
        """Yield the positions and the two ends of the edges among the `kept` nodes, in slices."""
        graph = self.graph
        for first in range(0, graph.edge_count or 1, _EDGES_AT_ONCE):
            part = slice(first, first + _EDGES_AT_ONCE)
            source, target = graph.source[part], graph.target[part]
            at = np.flatnonzero(kept[source] & kept[target])
            yield first + at, source[at].astype(np.int64), target[at].astype(np.int64)

    def degrees(self) -> Numbers:
        """Return each membership's number of neighbours, in its group or not."""
        if self.has_bursts:
            return np.concatenate(list(map(degrees_of, self._subgraphs)))
        return self.graph.degrees[self.node]

    def inner_edges(self) -> tuple[Numbers, Numbers, Weights | None]:
        """Return the two memberships and the weight of each group's edges, group by group."""
        if self.has_bursts:
            return self._own_edges()
        parts = []
        for edges, source, target in self.edges_among(self.counts > 0):
            # Start from the end that is in fewer groups: a hub may be in thousands.
            swap = self.counts[source] > self.counts[target]
            at, one = self.of(np.where(swap, target, source))
            other = self.find(np.where(swap, source, target)[at], self.group[one])
            inside = other >= 0
            parts.append((edges[at[inside]], one[inside], other[inside]))
        edges, one, other = map(np.concatenate, zip(*parts, strict=True))
        order = self.group[one].argsort(kind="stable")
        weight = self.graph.weight
        return one[order], other[order], None if weight is None else weight[edges[order]]

    def _own_edges(self) -> tuple[Numbers, Numbers, Weights | None]:
        sources, targets, weights = zip(*map(edges_of, self._subgraphs), strict=True)
        groups = np.repeat(np.arange(self.group_count), list(map(len, sources)))
        one, other = (
            self.find(np.concatenate(ends).astype(np.int64), groups) for ends in (sources, targets)
        )
        return one, other, None if self.graph.weight is None else np.concatenate(weights)
