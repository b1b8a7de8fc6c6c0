"""Deleting many weak nodes at once without disconnecting the rest.

The leaves of a spanning tree are never cut nodes. So build a tree that has the weak nodes as
leaves, and delete leaves, weakest first.
"""

from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Flags, Floats, Ints, Longs, helper, kernel
from ..runtime.threads import interruptibly
from .csr import CsrGraph, Part, weight_at
from .heap import Heap, new_heap, pop, promote
from .peeling import peel


class _Tree(NamedTuple):
    parent: Ints
    children: Ints
    strength: Longs
    alive: Flags


def strip(part: Part, k: int, *, only_removable: bool, last: Flags | None = None) -> Part:
    """One round of deletions from a connected part, down to half its size or to k nodes at most.

    With `only_removable`, a node is deleted only if that raises the density, and at least one is
    deleted if any leaf qualifies. The tree passes through the `last` nodes only where it must, so
    one of them is a leaf unless they include a cut node.
    """
    csr, count = part.csr, part.csr.node_count
    priority = np.empty(count)
    priority[peel(csr).order] = np.arange(count)
    if last is not None:
        priority[last] -= count
    tree = _Tree(
        np.full(count, -1, np.int32),
        np.zeros(count, np.int32),
        csr.strengths(),
        np.ones(count, np.bool_),
    )
    heap, size = new_heap(count), csr.edge_count
    interruptibly(size, _span, csr, priority, int(priority.argmax()), tree, heap)
    interruptibly(size, _delete_leaves, csr, tree, heap, max(k, count // 2), only_removable)
    return part.keep(tree.alive)


@kernel
def _span(csr: CsrGraph, priority: Floats, root: int, tree: _Tree, heap: Heap) -> None:
    """Grow a spanning tree from the nodes of highest priority, so that the others end as leaves."""
    tree.parent[root] = root
    tree.children[root] = 1  # never a leaf
    promote(heap, root, 0.0)
    while heap.size[0]:
        node = pop(heap)
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            other = csr.indices[entry]
            if tree.parent[other] < 0:
                tree.parent[other] = node
                tree.children[node] += 1
                promote(heap, other, priority[other])


@helper
def _offer_if_leaf(tree: _Tree, heap: Heap, node: int) -> None:
    if tree.alive[node] and tree.children[node] == 0:
        promote(heap, node, -float(tree.strength[node]))


@kernel
def _delete_leaves(
    csr: CsrGraph, tree: _Tree, heap: Heap, fewest: int, only_removable: bool
) -> None:
    count, twice_weight = len(tree.alive), 0
    for node in range(count):
        twice_weight += tree.strength[node]
        _offer_if_leaf(tree, heap, node)
    while count > fewest and heap.size[0]:
        leaf = pop(heap)
        most = (twice_weight // 2 - 1) // count  # the greatest strength that is removable
        if only_removable and tree.strength[leaf] > most:
            if float(tree.strength[leaf]) > float(most):
                return
            continue  # as a float it ties with a removable leaf, which may come next
        tree.alive[leaf] = False
        tree.children[tree.parent[leaf]] -= 1
        count -= 1
        twice_weight -= 2 * tree.strength[leaf]
        for entry in range(csr.indptr[leaf], csr.indptr[leaf + 1]):
            tree.strength[csr.indices[entry]] -= weight_at(csr, entry)
            _offer_if_leaf(tree, heap, csr.indices[entry])
