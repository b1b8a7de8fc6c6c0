"""The edges that the driver collects: those near the candidates, within a budget.

A node is *opened* if the driver has all its edges. It is *listed* if the driver has its edges to
the other listed nodes, which costs far less for a hub. So the edges within a set of opened or
listed nodes are all there.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model.edges import Edges
from ..model.graph import Graph
from ..solver.runtime.compiled import Ints
from ..solver.structures.csr import NO_NODES, positions
from .blocks import HeldBlock
from .communities import Community
from .holding import HeldGraph

# Each step may take this share of what is left of the budget.
_SHARE = 0.4
_LEAST_NODES = 16  # no row may take more than one part in so many of a step's share


class _Request(NamedTuple):
    node_count: int
    opened: Ints
    newly_listed: Ints
    listed: Ints


class Collection:
    """`graph` has every node, the census, and the edges that have been collected so far."""

    def __init__(self, held: HeldGraph, budget: int) -> None:
        self.graph, self._blocks, self._budget = held.graph, held.blocks, budget
        self.opened, self._listed = np.zeros((2, held.graph.node_count), np.bool_)

    def begin_with(self, communities: list[Community], cohesive: Ints) -> list[Community]:
        """Collect the stored groups, what fits of the others, and the neighbours of all.

        Returns the communities that did fit.
        """
        degrees, all_ends = self.graph.degrees, 2 * self.graph.whole_edge_count
        inner = np.cumsum([each.inner_degrees.sum() / 2 for each in communities])
        ends = np.cumsum([float(degrees[each.members].sum()) for each in communities])
        cost = inner + ends**2 / (2 * all_ends)  # with the edges that chance puts between them
        taken = communities[: max(int(cost.searchsorted(self._allowance)), 1)]
        members = np.concatenate(
            [NO_NODES, *self.graph.stored_groups, *(each.members for each in taken)]
        )
        self.take_in(members, NO_NODES)
        self.take_in(NO_NODES, cohesive)
        self.take_in(NO_NODES, self.neighbors_of(np.r_[members, positions(self.opened)]))
        return taken

    def take_in(self, members: Ints, others: Ints) -> bool:
        """List the members, and open as many of them and then of the others as fit.

        Returns whether that was any news.
        """
        wanted, allowance = np.r_[members, others], self._allowance
        wanted = wanted[np.sort(np.unique(wanted, return_index=True)[1])]
        wanted = wanted[~self.opened[wanted]]
        wanted = wanted[self.graph.degrees[wanted] <= allowance / _LEAST_NODES]
        return self.read(wanted[self.graph.degrees[wanted].cumsum() <= allowance], members)

    def read(self, to_open: Ints, to_list: Ints) -> bool:
        """Collect their edges, whatever the budget. Returns whether any were missing."""
        graph = self.graph
        self.opened[to_open] = True
        to_list = np.unique(to_list[~(self.opened | self._listed)[to_list]])
        if not len(to_open) and not len(to_list):
            return False
        self._listed[to_list] = True
        request = _Request(graph.node_count, to_open, to_list, positions(self._listed))
        parts = self._blocks.each("collecting the candidates' edges", _edges_asked_for, request)
        source, target, weight = zip(
            (graph.source, graph.target, graph.weight), *parts, strict=True
        )
        weights = None if graph.weight is None else np.concatenate(weight)
        ends = np.concatenate(source), np.concatenate(target)
        merged = Graph.from_edges(graph.node_count, *ends, weights, aggregate="max")
        self.graph = replace(
            graph, source=merged.source, target=merged.target, weight=merged.weight
        )
        return True

    def neighbors_of(self, members: Ints) -> Ints:
        """Those that are not opened yet, by falling share of their edges that lead to members."""
        graph = self.graph
        is_member = np.zeros(graph.node_count, np.bool_)
        is_member[members] = True
        ends = np.r_[graph.source[is_member[graph.target]], graph.target[is_member[graph.source]]]
        nodes, links = np.unique(ends[~self.opened[ends]], return_counts=True)
        return nodes[np.argsort(-(links**2) / graph.degrees[nodes], kind="stable")]

    @property
    def _allowance(self) -> float:
        return _SHARE * max(self._budget - self.graph.edge_count, 0)


def _edges_asked_for(block: HeldBlock, request: _Request) -> Edges:
    is_opened, is_new, is_listed = np.zeros((3, request.node_count), np.bool_)
    is_opened[request.opened] = is_new[request.newly_listed] = is_listed[request.listed] = True
    rows = positions((is_opened | is_new)[block.nodes])
    entries = block.for_kernels().rows.entries_of(rows)
    source, target = (rows + block.first).repeat(block.degrees[rows]), block.indices[entries]
    is_twin = (source > target) & np.where(is_opened[source], is_opened[target], is_new[target])
    kept = (is_opened[source] | is_listed[target]) & ~is_twin
    return Edges(
        source[kept], target[kept], None if block.weight is None else block.weight[entries[kept]]
    )
