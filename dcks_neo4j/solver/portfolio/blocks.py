"""The densest component that is left when a cut node is deleted, for many cut nodes at once.

A *biconnected block* is a maximal connected subgraph that has no cut node of its own. Joining each
one to its nodes gives the *block tree*, in which the components around a cut node are its branches.
"""

from typing import NamedTuple

import igraph
import numpy as np

from ..runtime.compiled import Flags, Ints, Longs, kernel
from ..structures.csr import CsrGraph


class Sides(NamedTuple):
    """For each cut node r, the paper's G_r: the densest component of the graph without r."""

    cut: Ints
    size: Longs
    density: np.ndarray
    # A side is `order[first:end]`, or if `inverted`, all the rest. The order is depth-first.
    first: Longs
    end: Longs
    inverted: Flags
    order: Longs

    def members(self, at: int) -> Ints:
        first, end = self.first[at], self.end[at]
        if self.inverted[at]:
            return np.concatenate((self.order[:first], self.order[end:])).astype(np.int32)
        return self.order[first:end].astype(np.int32)


def densest_sides(csr: CsrGraph, graph: igraph.Graph, cut: Ints) -> Sides:
    """The densest side of each node in `cut`, from sizes and weights summed up the block tree."""
    count = csr.node_count
    order, parent = _block_tree(graph, root=int(csr.strengths().argmax()))
    is_node = np.arange(len(order)) < count
    entered = np.empty(len(order), np.int64)
    entered[order] = is_node[order].cumsum() - is_node[order]

    # An edge's biconnected block is the parent of one end in the tree. The other end is that
    # block's parent, or another of its children.
    source, target, edge_weight = csr.edges()
    source_above = (parent[parent[target]] == source) & (parent[target] != target)
    block = np.where(source_above, parent[target], parent[source])
    size, weight = is_node.astype(np.int64), np.zeros(len(order), np.int64)
    np.add.at(weight, block, edge_weight)
    upward = np.zeros(len(order), np.int64)  # on the edges between a tree node and its parent
    for end in (source, target):
        np.add.at(upward, np.where(parent[block] == end, block, end), edge_weight)
    _sum_subtrees(order, parent, size, weight)

    below = np.flatnonzero(csr.mask(cut)[np.minimum(parent, count - 1)] & ~is_node)
    above = cut[size[cut] < count]
    tree_node: Longs = np.concatenate((below, above))
    owner = np.concatenate((parent[below], above))
    inverted = is_node[tree_node]
    side_size = np.where(inverted, count - size[tree_node], size[tree_node])
    side_weight = np.where(inverted, edge_weight.sum() - weight[tree_node], weight[tree_node])
    density = (side_weight - upward[tree_node]) / side_size
    ranked = np.lexsort((-density, owner))
    best = ranked[np.unique(owner[ranked], return_index=True)[1]]
    first = entered[tree_node[best]]
    return Sides(
        owner[best].astype(np.int32),
        side_size[best],
        density[best],
        first,
        first + size[tree_node[best]],
        inverted[best],
        order[is_node[order]],
    )


def _block_tree(graph: igraph.Graph, root: int) -> tuple[Longs, Longs]:
    """The block tree's vertices in depth-first order, and their parents.

    Biconnected blocks are numbered after the graph's nodes. The root is its own parent.
    """
    blocks, count = list(graph.biconnected_components()), graph.vcount()
    links = [(node, count + at) for at, block in enumerate(blocks) for node in block]
    order, parents = igraph.Graph(count + len(blocks), links).dfs(root)
    parent = np.empty(len(order), np.int64)
    parent[order] = parents
    parent[root] = root
    return np.array(order, np.int64), parent


@kernel
def _sum_subtrees(order: Longs, parent: Longs, size: Longs, weight: Longs) -> None:
    for at in range(len(order) - 1, 0, -1):
        size[parent[order[at]]] += size[order[at]]
        weight[parent[order[at]]] += weight[order[at]]
