"""A binary max-heap of nodes whose keys can change.

Keys are floats, so weights above 2^53 that nearly tie may come out in either order. Neither a
proof nor the end of a loop may depend on that order.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np

from ..runtime.compiled import Ints, helper, record

_ENTRY = record(key=np.float64, node=np.int32)


class Heap(NamedTuple):
    entries: Annotated[Any, _ENTRY]
    position: Ints  # of each node among the entries, or -1
    size: Ints  # one element


def new_heap(node_count: int) -> Heap:
    return Heap(
        np.empty(node_count, _ENTRY), np.full(node_count, -1, np.int32), np.zeros(1, np.int32)
    )


@helper
def _place(heap: Heap, at: int, node: int, key: float) -> None:
    heap.entries[at].key = key
    heap.entries[at].node = node
    heap.position[node] = at


@helper
def promote(heap: Heap, node: int, key: float) -> None:
    """Insert a node or raise its key. A lower key is ignored."""
    at = np.int64(heap.position[node])
    if at < 0:
        at = np.int64(heap.size[0])
        heap.size[0] += 1
    elif heap.entries[at].key >= key:
        return
    while at > 0:
        above = (at - 1) >> 1
        if heap.entries[above].key >= key:
            break
        _place(heap, int(at), heap.entries[above].node, heap.entries[above].key)
        at = above
    _place(heap, int(at), node, key)


@helper
def replace_top(heap: Heap, node: int, key: float) -> None:
    """Put this node and key in place of the top entry, and restore the heap's order."""
    at = 0
    while 2 * at + 1 < heap.size[0]:
        below = 2 * at + 1
        if below + 1 < heap.size[0] and heap.entries[below + 1].key > heap.entries[below].key:
            below += 1
        if heap.entries[below].key <= key:
            break
        _place(heap, at, heap.entries[below].node, heap.entries[below].key)
        at = below
    _place(heap, at, node, key)


@helper
def pop(heap: Heap) -> int:
    top = heap.entries[0].node
    heap.size[0] -= 1
    last = heap.entries[heap.size[0]]
    replace_top(heap, last.node, last.key)
    heap.position[top] = -1
    return top


@helper
def empty(heap: Heap) -> None:
    for at in range(heap.size[0]):
        heap.position[heap.entries[at].node] = -1
    heap.size[0] = 0
