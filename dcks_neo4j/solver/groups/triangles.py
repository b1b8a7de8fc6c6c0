"""Starts from the nodes whose neighbours are joined to each other.

The first member of a clique to be peeled has all the others among its later neighbours. Counting
the triangles there finds every clique, whatever else its members are joined to. It does the work
of a truss decomposition for the price of one count.
"""

from collections.abc import Iterator

import numpy as np

from ..runtime.compiled import Flags, Floats, Ints, helper, kernel
from ..runtime.threads import Workers, interruptibly
from ..structures.csr import UNWEIGHTED, CsrGraph, degree, descending
from ..structures.peeling import Peeling

_LONGEST_ROW = 256  # a larger clique is found from one of its later members
_TASK_NODES = 20_000


class Triangles:
    """Counts the triangles at each node. An edge is worth the product of its ends' `worth`."""

    def __init__(self, csr: CsrGraph, peeling: Peeling, worth: Floats, workers: Workers) -> None:
        count = csr.node_count
        place = np.empty(count, np.int32)
        place[peeling.order] = np.arange(count)
        self._later = CsrGraph(
            np.zeros(count + 1, np.int64), np.empty(csr.edge_count + 1, np.int32), UNWEIGHTED
        )
        interruptibly(csr.edge_count, _keep_later, csr, place, self._later)
        self._worth, self._density = worth, np.zeros(count)

        def measure(nodes: Ints) -> None:
            if not workers.out_of_time():
                _measure(self._later, nodes, worth, np.zeros(count, np.int32), self._density)

        nodes = np.arange(count, dtype=np.int32)
        workers.map(measure, np.array_split(nodes, count // _TASK_NODES + 1))

    def starts(self, covered: Flags) -> Iterator[Ints]:
        """Nodes with their best supported later neighbours, unless `covered` has most of them."""
        support = np.zeros(len(self._worth), np.int32)
        for node in descending(self._density):
            row = self._later.indices[self._later.indptr[node] : self._later.indptr[node + 1]]
            if covered[node] and 2 * np.count_nonzero(covered[row]) > len(row):
                continue
            _count_support(self._later, int(node), self._worth, support)
            triangles, support[row] = support[row] - 1, 0
            yield np.append(row[2 * triangles >= triangles.max()], np.int32(node))


@kernel
def _keep_later(csr: CsrGraph, place: Ints, later: CsrGraph) -> None:
    used = 0
    for node in range(len(place)):
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            later.indices[used] = csr.indices[entry]
            used += place[csr.indices[entry]] > place[node]
        later.indptr[node + 1] = used


@helper
def _closing_weight(later: CsrGraph, node: int, worth: Floats, support: Ints) -> float:
    """The worth of the edges among the node's later neighbours.

    Each of these neighbours is left with a `support` of one more than its triangles.
    """
    row, total = later.indices[later.indptr[node] : later.indptr[node + 1]], 0.0
    for one in row:
        support[one] = 1
    for one in row:
        for other in later.indices[later.indptr[one] : later.indptr[one + 1]]:
            if support[other]:
                support[one] += 1
                support[other] += 1
                total += worth[one] * worth[other]
    return total


@kernel
def _count_support(later: CsrGraph, node: int, worth: Floats, support: Ints) -> None:
    _closing_weight(later, node, worth, support)


@kernel
def _measure(later: CsrGraph, nodes: Ints, worth: Floats, support: Ints, density: Floats) -> None:
    for node in nodes:
        if 2 <= degree(later, node) <= _LONGEST_ROW:
            total, size = _closing_weight(later, node, worth, support), 1
            for other in later.indices[later.indptr[node] : later.indptr[node + 1]]:
                size += support[other] > 1
                support[other] = 0
            density[node] = total / size
