"""Shares for a tail that is too large to copy. They are those of `loads`, in four bytes an edge.

The edges are read from the whole graph's rows, each at its lower end. That end's share is a whole
number of *grains*, and the other end has the rest, so the two always add up exactly.
"""

from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Flags, Ints, Longs, inlined, kernel, prefetch
from ..runtime.threads import Workers, interruptibly
from ..structures.csr import CsrGraph, positions, weight_at
from ..structures.peeling import Peeling

_SHARE_BITS = 31
_AHEAD = 48


class _Split(NamedTuple):
    tail: Flags
    grains: Ints  # the lower end's share of each edge in the tail
    load: Longs
    fine: int
    grain_bits: int  # a grain is 2^grain_bits fine units


class LeanShares:
    """Evens out the loads of a tail, from the split in which each edge lies on its earlier end."""

    def __init__(self, csr: CsrGraph, peeling: Peeling, tail: Flags, fine: int) -> None:
        self.nodes, self.edge_count, self._csr = positions(tail), csr.edges_among(tail), csr
        grain_bits = max((int(csr.weight.max(initial=1)) * fine).bit_length() - _SHARE_BITS, 0)
        grains, load = np.empty(self.edge_count, np.int32), np.zeros(len(tail), np.int64)
        self._split = _Split(tail, grains, load, fine, grain_bits)
        interruptibly(csr.edge_count, _follow_order, csr, peeling.places(), self._split)

    def balance(self, passes: int, workers: Workers) -> Longs:
        for _ in range(passes):
            if not workers.out_of_time():
                interruptibly(self._csr.edge_count, _even_out, self._csr, self._split)
        return self._split.load[self.nodes]


@inlined
def _higher_entries(csr: CsrGraph, node: int, tail: Flags) -> tuple[int, int]:
    """Where the row has its higher neighbours. That is nowhere, for a node outside the tail."""
    first = end = max(csr.indptr[node + 1], 0)
    while tail[node] and first > csr.indptr[node] and csr.indices[first - 1] > node:
        first -= 1
    return first, end


@kernel
def _follow_order(csr: CsrGraph, place: Ints, split: _Split) -> None:
    edge, last = 0, len(csr.indices) - 1
    for node in range(len(place)):
        first, end = _higher_entries(csr, node, split.tail)
        for entry in range(first, end):
            prefetch(split.load, csr.indices[min(entry + _AHEAD, last)])
            other, weight = np.uint32(csr.indices[entry]), weight_at(csr, entry) * split.fine
            if split.tail[other]:
                grains = (weight >> split.grain_bits) * (place[node] < place[other])
                split.grains[edge], edge = grains, edge + 1
                split.load[node] += grains << split.grain_bits
                split.load[other] += weight - (grains << split.grain_bits)


@kernel
def _even_out(csr: CsrGraph, split: _Split) -> None:
    edge, last, load, bits = 0, len(csr.indices) - 1, split.load, split.grain_bits
    for node in range(len(load)):
        first, end = _higher_entries(csr, node, split.tail)
        for entry in range(first, end):
            prefetch(load, csr.indices[min(entry + _AHEAD, last)])
            other, most = np.uint32(csr.indices[entry]), weight_at(csr, entry) * split.fine >> bits
            if split.tail[other]:
                difference, grains = (load[other] - load[node]) >> bits, split.grains[edge]
                shift = min(max(difference - (difference >> 2), -grains), most - grains)
                split.grains[edge], edge = grains + shift, edge + 1
                load[node] += shift << bits
                load[other] -= shift << bits
