"""Starts from the pieces into which a graph falls as its least connected nodes are peeled away.

A ring that keeps to itself is a component of some k-core, however sparse it is, and however many
nodes hang on to it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Flags, Ints, Longs, helper, kernel
from ..runtime.threads import interruptibly
from ..structures.csr import CsrGraph, descending, prefetch_rows, weight_at
from ..structures.peeling import Peeling


class _Forest(NamedTuple):
    """Union-find. A component is also a linked list that starts at its root.

    A union appends one list to the other, so an earlier component stays a run of that list.
    """

    parent: Ints  # -1 for a node that has not been put back yet
    following: Ints
    last: Ints
    size: Ints
    weight: Longs


class _Pieces(NamedTuple):
    root: Ints
    size: Ints
    weight: Longs


def core_components(csr: CsrGraph, peeling: Peeling, tied: Flags, most: int) -> Iterator[Ints]:
    """The components of the cores among the `tied` nodes, the densest first."""
    order = peeling.order[tied[peeling.order]][::-1].copy()
    level = np.maximum.accumulate(peeling.forward[order][::-1])[::-1].copy()
    nodes = np.arange(csr.node_count, dtype=np.int32)
    unset, ones = np.full_like(nodes, -1), np.ones_like(nodes)
    forest = _Forest(unset, unset.copy(), nodes, ones, np.zeros(len(nodes), np.int64))
    pieces = _Pieces(np.empty_like(order), np.empty_like(order), np.empty_like(level))
    found = interruptibly(csr.edge_count, _put_back, csr, order, level, most, forest, pieces)
    following, (root, size, weight) = forest.following, (each[:found].copy() for each in pieces)
    return (linked_nodes(following, root[at], size[at]) for at in descending(weight / size))


def linked_nodes(following: Ints, first: int, count: int) -> Ints:
    """So many nodes of a linked list."""
    members = np.empty(count, np.int32)
    _read_list(following, int(first), members)
    return members


@helper
def _root(forest: _Forest, node: int) -> int:
    while forest.parent[node] != node:
        forest.parent[node] = forest.parent[forest.parent[node]]
        node = forest.parent[node]
    return node


@helper
def _unite(forest: _Forest, one: int, other: int) -> int:
    """Join two components, given by their roots. Returns the root of the whole."""
    if one == other:
        return one
    root, tail = (one, other) if forest.size[one] >= forest.size[other] else (other, one)
    forest.parent[tail] = root
    forest.following[forest.last[root]] = tail
    forest.last[root] = forest.last[tail]
    forest.size[root] += forest.size[tail]
    forest.weight[root] += forest.weight[tail]
    return root


@helper
def _put_back_node(csr: CsrGraph, forest: _Forest, node: int) -> None:
    forest.parent[node] = root = node
    weight = 0
    for entry in range(csr.indptr[node], csr.indptr[node + 1]):
        above = forest.parent[csr.indices[entry]]
        weight += weight_at(csr, entry) * (above >= 0)
        if (above >= 0) & (above != root):
            root = _unite(forest, _root(forest, csr.indices[entry]), root)
    forest.weight[root] += weight


@kernel
def _put_back(
    csr: CsrGraph, order: Ints, level: Longs, most: int, forest: _Forest, pieces: _Pieces
) -> int:
    """Undo the peeling, and list the components that each level changed. Returns their number."""
    found, first = 0, 0
    for at in range(len(order)):
        prefetch_rows(csr, order, at, len(order))
        _put_back_node(csr, forest, order[at])
        if at + 1 < len(order) and level[at + 1] == level[at]:
            continue
        for node in order[first : at + 1]:
            root = _root(forest, node)
            # The weight's sign marks a component that is listed already.
            if 1 < forest.size[root] <= most and forest.weight[root] > 0:
                pieces.root[found], pieces.size[found] = root, forest.size[root]
                pieces.weight[found] = forest.weight[root]
                forest.weight[root] *= -1
                found += 1
        for node in order[first : at + 1]:
            root = _root(forest, node)
            forest.weight[root] = abs(forest.weight[root])
        first = at + 1
    return found


@kernel
def _read_list(following: Ints, first: int, members: Ints) -> None:
    members[0] = first
    for at in range(1, len(members)):
        members[at] = following[members[at - 1]]
