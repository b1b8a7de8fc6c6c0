"""Builds the rows of a graph from its sorted edges, on every thread.

A row is a node's lower neighbours and then its higher ones. The higher ones lie together among the
edges. The lower ones lie anywhere, so each thread looks through all edges for those of its nodes.
"""

from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Ints, Longs, inlined, kernel, prefetch
from ..runtime.threads import spread, threads_at_hand
from .csr import CsrGraph, runs_of_rows

_EDGES_A_THREAD = 200_000
_BATCH = 4096
_AHEAD = 16


class _Edges(NamedTuple):
    source: Ints
    target: Ints
    weight: Longs


def from_edges(node_count: int, source: Ints, target: Ints, weight: Longs) -> CsrGraph:
    """Build the graph from edges that are sorted, and whose source is the lower end."""
    edges, count = _Edges(source, target, weight), len(source)
    counts = np.zeros(node_count, np.int32), np.zeros(node_count, np.int32)
    sides = [(source, counts[0]), (target, counts[1])]
    if count < _EDGES_A_THREAD:
        for side in sides:
            _count(*side)
    else:
        spread(count, lambda side: _count(*side), sides)
    indptr = np.zeros(node_count + 1, np.int64)
    np.add(*counts, out=indptr[1:]).cumsum(out=indptr[1:])
    csr = CsrGraph(indptr, np.empty(2 * count, np.int32), np.empty(2 * len(weight), np.int64))
    cursor = indptr[:-1].copy()

    def fill(run: tuple[int, int]) -> None:
        first, end = source.searchsorted(np.array(run, np.int32)).tolist()
        _fill_lower(edges, end, *run, csr, cursor, np.empty(_BATCH, np.int64))
        _fill_higher(edges, first, end, csr, cursor)

    spread(count, fill, runs_of_rows(indptr, min(threads_at_hand(), count // _EDGES_A_THREAD + 1)))
    return csr


@kernel
def _count(ends: Ints, counts: Ints) -> None:
    for node in ends:
        counts[node] += 1


@inlined
def _append(csr: CsrGraph, cursor: Longs, node: int, other: int, edges: _Edges, edge: int) -> None:
    entry = cursor[node]
    cursor[node] = entry + 1
    csr.indices[entry] = other
    if len(edges.weight):
        csr.weight[entry] = edges.weight[edge]


@kernel
def _fill_lower(
    edges: _Edges, count: int, low: int, high: int, csr: CsrGraph, cursor: Longs, batch: Longs
) -> None:
    """Enter those of the first `count` edges whose target is from `low` up to `high`."""
    target = edges.target
    for first in range(0, count, len(batch)):
        size = 0
        for edge in range(first, min(first + len(batch), count)):
            batch[size] = edge
            size += (low <= target[edge]) & (target[edge] < high)
        for at in range(size):
            prefetch(cursor, target[batch[min(at + 2 * _AHEAD, size - 1)]])
            soon = cursor[target[batch[min(at + _AHEAD, size - 1)]]]
            prefetch(csr.indices, soon)
            if len(edges.weight):
                prefetch(csr.weight, soon)
            _append(csr, cursor, target[batch[at]], edges.source[batch[at]], edges, batch[at])


@kernel
def _fill_higher(edges: _Edges, first: int, end: int, csr: CsrGraph, cursor: Longs) -> None:
    for edge in range(first, end):
        _append(csr, cursor, edges.source[edge], edges.target[edge], edges, edge)
