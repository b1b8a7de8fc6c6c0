"""Cohesion, a quick sign that a node sits in a dense spot: its neighbours share neighbours.

Peeling misses a small dense group whose degrees are ordinary. This finds it, and unlike a count
of triangles it also finds one in a bipartite graph.
"""

import numpy as np

from ..runtime.compiled import Floats, Ints, helper, kernel
from ..runtime.threads import Workers
from ..structures.csr import CsrGraph, degree, weight_at

_LONGEST_ROW = 256  # a neighbour with more edges is skipped: it says little about any one node
_ENTRIES_READ = 300  # for each node measured
_TASK_NODES = 20_000


def measure_cohesion(csr: CsrGraph, nodes: Ints, cohesion: Floats, workers: Workers) -> None:
    """Fill in `cohesion` for these nodes."""

    def run(some: Ints) -> None:
        if not workers.out_of_time():
            _measure(csr, some, np.full(csr.node_count, -1, np.int32), cohesion)

    workers.map(run, np.array_split(nodes, len(nodes) // _TASK_NODES + 1))


@helper
def _repeats(csr: CsrGraph, node: int, center: int, seen_from: Ints) -> int:
    """The weight from `node` to nodes already seen from `center`. Marks its neighbours as seen."""
    total = 0
    for entry in range(csr.indptr[node], csr.indptr[node + 1]):
        other = csr.indices[entry]
        total += weight_at(csr, entry) * (seen_from[other] == center and other != center)
        seen_from[other] = center
    return total


@kernel
def _measure(csr: CsrGraph, nodes: Ints, seen_from: Ints, cohesion: Floats) -> None:
    for center in nodes:
        _repeats(csr, center, center, seen_from)
        total, rows, read = 0.0, 0, 0
        for entry in range(csr.indptr[center], csr.indptr[center + 1]):
            node = csr.indices[entry]
            if degree(csr, node) <= _LONGEST_ROW and read < _ENTRIES_READ:
                total += _repeats(csr, node, center, seen_from)
                rows += 1
                read += degree(csr, node)
        cohesion[center] = total / (rows + 1)
