"""The members and the middle nodes that a graph of shared values came from, as one graph."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...model.graph import Graph
from ...model.sharing import Sharing
from ..objectives.discount import damped_by, usual_weight
from ..runtime.compiled import Flags, Floats, Ints
from ..structures.building import from_edges
from ..structures.csr import UNWEIGHTED
from ..structures.peeling import peel


class TwoSided:
    """The members keep their indices, and the shared values are numbered on from there.

    A direct edge counts as a value that its two ends share. Whatever the user left out is not in
    it, nor are values with more holders than `max_shared`.
    """

    def __init__(self, graph: Graph, sharing: Sharing) -> None:
        self.graph, self._sharing = graph, sharing
        links, count = sharing.links, graph.node_count
        member, middle = links.members, np.repeat(np.arange(len(links.sizes)), links.sizes)
        counted = links.sizes == 1
        counted[sharing.joining] = True
        worth = _damped(links.weight if sharing.aggregate != "count" else None, len(counted))
        if (direct := sharing.direct) is not None:
            edges = len(direct.source)
            member = np.r_[member, np.column_stack([direct.source, direct.target]).ravel()]
            middle = np.r_[middle, len(counted) + np.arange(edges).repeat(2)]
            counted = np.r_[counted, np.ones(edges, np.bool_)]
            worth = np.r_[worth, _damped(direct.weight, edges)]
        kept = counted[middle] & ~np.isin(member, graph.left_out)
        member, middle = member[kept], middle[kept]
        # Each member's links, also to values that are its alone.
        self.link_counts = np.bincount(member, minlength=count)
        shared = np.bincount(middle, minlength=len(counted)) >= 2
        value = (count - 1 + shared.cumsum())[middle].astype(np.int32)
        self.worth = worth[shared]
        self.csr = from_edges(
            count + len(self.worth), member[shared[middle]], value[shared[middle]], UNWEIGHTED
        )
        self.holders = self.csr.degrees()[count:]

    @cached_property
    def value_count(self) -> int:
        """How many values are shared in the whole graph. Each holder counts for its part of one."""
        count = self.graph.node_count
        if self.graph.excerpt is None:
            return len(self.holders)
        holders = self.csr.indices[self.csr.indptr[count] :]
        parts = np.bincount(holders, np.repeat(1 / self.holders, self.holders), count)
        return max(self.graph.whole_sum(parts), len(self.holders))

    def values_of(self, members: Ints) -> tuple[Ints, np.ndarray]:
        """The values that two or more of these members hold, from 0, and how many hold each."""
        values, inside = np.unique(
            self.csr.indices[self.csr.entries_of(members)], return_counts=True
        )
        return values[inside >= 2] - self.graph.node_count, inside[inside >= 2]

    @cached_property
    def tied(self) -> Flags:
        """The members that lie on a cycle of shared values, or between two such cycles."""
        return peel(self.csr).core(2)[: self.graph.node_count]

    def ties(self) -> Floats:
        """How many ties each edge of the graph is worth.

        A value with s holders is s - 1 ties, the least that connect them. Each of its pairs gets an
        equal part of that, which is 2 / s.
        """
        graph, first = self.graph, self.csr.indptr[self.graph.node_count]
        shared = replace(
            self._sharing.links,
            indptr=self.csr.indptr[graph.node_count :] - first,
            members=self.csr.indices[first:],
            weight=2 * self.worth / self.holders,
        )
        pairs = Graph.from_edges(graph.node_count, *shared.pairs(np.arange(len(self.holders))))
        assert pairs.weight is not None
        if pairs.edge_count == graph.edge_count:
            return pairs.weight
        return pairs.weight[pairs.edges_between(graph.source, graph.target)]  # light ones are gone


def _damped(weights: Floats | None, count: int) -> Floats:
    return np.ones(count) if weights is None else damped_by(weights, usual_weight(weights))
