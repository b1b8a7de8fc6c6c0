"""The peeling order: the order in which nodes go if one of about the least degree always goes next.

A *tail* is the last so many nodes of the order, and the graph's *dense end* is such a tail. A
node's *forward weight* is the weight of its edges to later nodes.
"""

from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Flags, Ints, Longs, helper, kernel, prefetch
from ..runtime.threads import interruptibly
from .csr import CsrGraph, positions, prefetch_rows, weight_at


class Peeling(NamedTuple):
    order: Ints
    forward: Longs  # each node's weight towards the nodes after it; they add up to the total

    def core(self, strength: float) -> Flags:
        """A tail that holds the k-core for k = `strength`.

        That is, it holds every subgraph in which all weighted degrees are at least `strength`. A
        proof must pass an integer: a float would round the weights that it is compared with.
        """
        strong = (self.forward >= strength)[self.order]
        return self.tail(len(strong) - int(strong.argmax()) if strong.any() else 0)

    def tail(self, count: int) -> Flags:
        """Flags the last `count` nodes of the order."""
        last = np.zeros(len(self.order), np.bool_)
        last[self.order[len(last) - min(count, len(last)) :]] = True
        return last

    def places(self) -> Ints:
        """Each node's place in the order."""
        place = np.empty_like(self.order)
        place[self.order] = np.arange(len(place), dtype=np.int32)
        return place

    def restricted(self, csr: CsrGraph, wanted: Flags) -> "Peeling":
        """The same order on the wanted nodes, renumbered. Only the other nodes' edges are read."""
        place, gone = self.places(), positions(~wanted)
        entries = csr.entries_of(gone)
        lengths = csr.indptr[gone + 1] - csr.indptr[gone]
        from_earlier = entries[place[csr.indices[entries]] < np.repeat(place[gone], lengths)]
        forward = self.forward.copy()
        lost = csr.weight[from_earlier] if csr.weighted else 1
        np.subtract.at(forward, csr.indices[from_earlier], lost)
        renamed = wanted.cumsum(dtype=np.int32) - 1
        return Peeling(renamed[self.order[wanted[self.order]]], forward[wanted])


def peel(csr: CsrGraph) -> Peeling:
    count = csr.node_count
    peeling = Peeling(np.empty(count, np.int32), np.empty(count, np.int64))
    waiting = np.arange(count, dtype=np.int32)
    interruptibly(csr.edge_count, _peel, csr, csr.strengths(), waiting, peeling)
    return peeling


@helper
def _cascade(
    csr: CsrGraph, strength: Longs, peeling: Peeling, level: int, done: int, queued: int
) -> int:
    """Remove the queued nodes, and every node that this leaves at or under `level`."""
    while done < queued:
        prefetch_rows(csr, peeling.order, done, queued)
        soon = peeling.order[min(done + 2, queued - 1)]
        for other in csr.indices[csr.indptr[soon] : csr.indptr[soon + 1]][:32]:
            prefetch(strength, other)
        node = peeling.order[done]
        done += 1
        peeling.forward[node] = strength[node]
        strength[node] = -1
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            other = csr.indices[entry]
            before = strength[other]
            strength[other] = before - weight_at(csr, entry)
            if (strength[other] <= level) & (level < before):
                peeling.order[queued] = other
                queued += 1
    return done


@helper
def _next_level(strength: Longs, waiting: Ints, level: int) -> int:
    """A little higher, or the least strength that is left if that is more."""
    weakest, least = 1 << 62, level + level // 32
    for node in waiting:
        if 0 <= strength[node] < weakest:
            weakest = strength[node]
            if weakest <= least:
                return least
    return weakest


@kernel
def _peel(csr: CsrGraph, strength: Longs, waiting: Ints, peeling: Peeling) -> None:
    """Remove all nodes up to a level of strength, then raise the level by a few per cent or more.

    That needs no priority queue, and takes no longer with weights than without.
    """
    done, level, left = 0, 0, len(waiting)
    while left:
        queued, kept = done, 0
        for at in range(left):
            node = waiting[at]
            if strength[node] > level:
                waiting[kept] = node
                kept += 1
            elif strength[node] >= 0:
                peeling.order[queued] = node
                queued += 1
        done, left = _cascade(csr, strength, peeling, level, done, queued), kept
        level = _next_level(strength, waiting[:left], level)
