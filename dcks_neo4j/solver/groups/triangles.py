"""Starts from the nodes whose neighbours are joined to each other.

The first member of a clique to be peeled has all the others among its later neighbours. Counting
the triangles there finds every clique, whatever else its members are joined to. It does the work
of a truss decomposition for the price of one count.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Flags, Floats, Ints, inlined, kernel, prefetch
from ..runtime.threads import Workers
from ..structures.csr import UNWEIGHTED, CsrGraph, RowBlock, degree, descending, prefetch_rows
from ..structures.hashing import slot_of
from ..structures.peeling import Peeling

_LONGEST_ROW = 256  # a larger clique is found from one of its later members
# A row that is not short, and so many times as long as the node's own, is a hub's and is not read.
# Hubs are joined to each other whoever their neighbour is.
_SHORT_ROW, _DEEPER = 32, 3
_SLOTS = 1 << 12


class _Row(NamedTuple):
    """The later neighbours of the node in hand."""

    place: Ints  # a hash table of their places in the row, from 1; all zero between nodes
    support: Ints  # by place: the triangles that the neighbour is in

    @classmethod
    def new(cls) -> "_Row":
        return cls(np.zeros(_SLOTS, np.int32), np.zeros(_LONGEST_ROW, np.int32))


def later_rows(csr: CsrGraph, peeling: Peeling) -> CsrGraph:
    """Each node's neighbours that are peeled after it."""
    count = csr.node_count
    later = CsrGraph(
        np.zeros(count + 1, np.int64), np.empty(csr.edge_count + 1, np.int32), UNWEIGHTED
    )
    _keep_later(csr, peeling.places(), later)
    return later


class Triangles:
    """Counts the triangles at each node. An edge is worth the product of its ends' `worth`."""

    def __init__(self, later: CsrGraph, worth: Floats, workers: Workers) -> None:
        self._later, self._worth, self._density = later, worth, np.zeros(later.node_count)

        def measure(block: RowBlock) -> None:
            if not workers.out_of_time():
                _measure(later, block.first, worth, _Row.new(), self._density[block.nodes])

        later.in_blocks(measure)

    def starts(self, covered: Flags) -> Iterator[Ints]:
        """Nodes with their best supported later neighbours, unless `covered` has most of them."""
        space = _Row.new()
        for node in descending(self._density):
            row = self._later.indices[self._later.indptr[node] : self._later.indptr[node + 1]]
            if covered[node] and 2 * np.count_nonzero(covered[row]) > len(row):
                continue
            _measure(self._later, node, self._worth, space, np.empty(1))
            triangles = space.support[: len(row)]
            yield np.append(row[2 * triangles >= triangles.max()], np.int32(node))


@kernel
def _keep_later(csr: CsrGraph, place: Ints, later: CsrGraph) -> None:
    used = 0
    for node in range(len(place)):
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            prefetch(place, csr.indices[min(entry + 48, len(csr.indices) - 1)])
            later.indices[used] = csr.indices[entry]
            used += place[csr.indices[entry]] > place[node]
        later.indptr[node + 1] = used


@inlined
def _slot_for(node: int, row: Ints, space: _Row) -> int:
    """The slot that has the node's place in the row, or else an empty one."""
    slot = slot_of(node, _SLOTS)
    while space.place[slot] and row[space.place[slot] - 1] != node:
        slot = (slot + 1) & (_SLOTS - 1)
    return slot


@inlined
def _closing_weight(later: CsrGraph, node: int, worth: Floats, space: _Row) -> float:
    """The worth of the edges among the node's later neighbours. It also counts their support."""
    first, total = later.indptr[node], 0.0
    row = later.indices[first : later.indptr[node + 1]]
    for at in range(len(row)):
        space.place[_slot_for(row[at], row, space)], space.support[at] = at + 1, 0
    for at in range(len(row)):
        prefetch_rows(later, later.indices, first + at, later.indptr[-1])
        one = row[at]
        if degree(later, one) > max(_DEEPER * len(row), _SHORT_ROW):
            continue
        for entry in range(max(later.indptr[one], 0), later.indptr[one + 1]):
            other = later.indices[entry]
            if space.place[slot_of(other, _SLOTS)] == 0:  # as it nearly always is
                continue
            place = space.place[_slot_for(other, row, space)]
            if place > 0:
                space.support[at] += 1
                space.support[place - 1] += 1
                total += worth[one] * worth[other]
    for at in range(len(row) - 1, -1, -1):  # backwards, so that each is still found
        space.place[_slot_for(row[at], row, space)] = 0
    return total


@kernel
def _measure(later: CsrGraph, first: int, worth: Floats, space: _Row, density: Floats) -> None:
    """Fill in the `density` of the nodes from `first` on. The last one's support is left."""
    for at in range(len(density)):
        if 2 <= degree(later, first + at) <= _LONGEST_ROW:
            total, size = _closing_weight(later, first + at, worth, space), 1
            for triangles in space.support[: degree(later, first + at)]:
                size += triangles > 0
            density[at] = total / size
