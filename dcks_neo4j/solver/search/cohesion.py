"""Cohesion, a quick sign that a node sits in a dense spot: its neighbours share neighbours.

Peeling misses a small dense group whose degrees are ordinary. This finds it, and unlike a count
of triangles it also finds one in a bipartite graph.

A *repeat* is an entry in a neighbour's row that leads to a node already seen from the same centre.
Centres are measured in batches, so that each step can fetch from memory ahead of its need.
"""

from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Floats, Ints, Longs, inlined, kernel, prefetch
from ..runtime.threads import Workers, spread
from ..structures.csr import CsrGraph, degree, weight_at
from ..structures.hashing import slot_of

_LONGEST_ROW = 256  # a neighbour with more edges is skipped: it says little about any one node
_ENTRIES_READ = 300  # for each node measured
_TASK_NODES = 10_000
_BATCH = 128
_SEEN_SLOTS = 1 << 13


class _Batch(NamedTuple):
    # The entries of each row to be read, and where each centre's rows end among those.
    first: Longs
    end: Longs
    rows_end: Longs
    repeats: Longs
    repeats_end: Longs
    # A centre and a node seen from it. Two nodes may share a slot, which loses about 2% of repeats.
    seen: Longs


def measure_cohesion(csr: CsrGraph, nodes: Ints, cohesion: Floats, workers: Workers) -> None:
    """Fill in `cohesion` for these nodes."""

    def run(some: Ints) -> None:
        if not workers.out_of_time():
            rows, repeats = _BATCH * _ENTRIES_READ, _BATCH * (_ENTRIES_READ + _LONGEST_ROW)
            lists = (np.zeros(size, np.int64) for size in (rows, rows, _BATCH, repeats, _BATCH))
            _measure(csr, some, _Batch(*lists, np.full(_SEEN_SLOTS, -1)), cohesion)  # type: ignore[call-arg]

    spread(0, run, np.array_split(nodes, len(nodes) // _TASK_NODES + 1))


@inlined
def _list_rows(csr: CsrGraph, centers: Ints, batch: _Batch) -> int:
    """Choose the neighbours whose rows will be read. Returns their number."""
    rows = 0
    for at in range(len(centers)):
        soon = centers[min(at + 2, len(centers) - 1)]
        for node in csr.indices[csr.indptr[soon] : csr.indptr[soon + 1]][:12]:
            prefetch(csr.indptr, node)
        read = 0
        for node in csr.indices[csr.indptr[centers[at]] : csr.indptr[centers[at] + 1]]:
            if read >= _ENTRIES_READ:
                break
            batch.first[rows], batch.end[rows] = csr.indptr[node], csr.indptr[node + 1]
            short = degree(csr, node) <= _LONGEST_ROW
            rows, read = rows + short, read + short * degree(csr, node)
        batch.rows_end[at] = rows
    return rows


@inlined
def _list_repeats(csr: CsrGraph, center: int, row: int, batch: _Batch, count: int) -> int:
    """Mark the nodes in one row as seen, and list its repeats. Returns the list's new length."""
    entry, stamp = batch.first[row], np.int64(center) << 32
    for other in csr.indices[entry : batch.end[row]]:
        slot = slot_of(other, _SEEN_SLOTS)
        if (batch.seen[slot] == stamp + other) & (other != center):
            prefetch(csr.weight, entry)
            batch.repeats[count] = entry
            count += 1
        batch.seen[slot] = stamp + other
        entry += 1
    return count


@inlined
def _read_rows(csr: CsrGraph, centers: Ints, batch: _Batch, rows: int) -> None:
    row = count = 0
    for at in range(len(centers)):
        center = centers[at]
        for other in csr.indices[csr.indptr[center] : csr.indptr[center + 1]]:
            batch.seen[slot_of(other, _SEEN_SLOTS)] = (np.int64(center) << 32) + other
        while row < batch.rows_end[at]:
            soon = min(row + 6, rows - 1)
            for line in range(4):
                prefetch(csr.indices, min(batch.first[soon] + 16 * line, batch.end[soon]))
            count = _list_repeats(csr, center, row, batch, count)
            row += 1
        batch.repeats_end[at] = count


@kernel
def _measure(csr: CsrGraph, nodes: Ints, batch: _Batch, cohesion: Floats) -> None:
    for first in range(0, len(nodes), _BATCH):
        centers = nodes[first : first + _BATCH]
        _read_rows(csr, centers, batch, _list_rows(csr, centers, batch))
        rows = repeats = 0
        for at in range(len(centers)):
            total = 0.0
            for entry in batch.repeats[repeats : batch.repeats_end[at]]:
                total += weight_at(csr, entry)
            cohesion[centers[at]] = total / (batch.rows_end[at] - rows + 1)
            rows, repeats = batch.rows_end[at], batch.repeats_end[at]
