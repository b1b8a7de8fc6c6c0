"""The solver's form of a graph: compressed sparse rows (CSR) with whole-number weights.

A node's *row* lists its neighbours. An *entry* is one place in a row, so each edge has two. A
node's *strength* is the total weight of its edges.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import igraph
import numpy as np

from ..runtime.compiled import Flags, Ints, Longs, helper, kernel
from ..runtime.threads import interruptibly
from .ranges import TOTAL_BITS, checked_sum

UNWEIGHTED = np.empty(0, np.int64)
NO_NODES = np.empty(0, np.int32)

_UNKNOWN, _QUEUED, _ROOM, _NO_ROOM = range(4)
_FIRST_SORTED = 4096


class CsrGraph(NamedTuple):
    """The neighbours of v are `indices[indptr[v]:indptr[v + 1]]`, ascending."""

    indptr: Longs
    indices: Ints
    weight: Longs  # beside `indices`; empty when every edge weighs 1

    @property
    def node_count(self) -> int:
        return len(self.indptr) - 1

    @property
    def edge_count(self) -> int:
        return len(self.indices) // 2

    @property
    def weighted(self) -> bool:
        return len(self.weight) > 0

    def unweighted(self) -> "CsrGraph":
        return self._replace(weight=UNWEIGHTED)

    def degrees(self) -> Longs:
        return np.diff(self.indptr)

    def total_weight(self) -> int:
        """The weight of all edges. Raises OverflowError if it is too large for the proofs."""
        if not self.weighted:
            return self.edge_count
        return checked_sum(self.weight, TOTAL_BITS + 1, "weights, counted at both ends,") // 2

    def strengths(self) -> Longs:
        """Weighted degrees."""
        if not self.weighted:
            return self.degrees()
        return np.diff(np.concatenate(([0], self.weight.cumsum()))[self.indptr])

    def entries_of(self, nodes: Ints) -> Longs:
        """The positions in `indices` of these nodes' rows, one row after another."""
        first = self.indptr[nodes]
        lengths = self.indptr[nodes + 1] - first
        return np.arange(lengths.sum()) + np.repeat(first - (lengths.cumsum() - lengths), lengths)

    def edges(self) -> tuple[Ints, Ints, Longs]:
        """Each edge once: its lower end, its higher end and its weight."""
        source = np.repeat(np.arange(self.node_count, dtype=np.int32), self.degrees())
        once = np.flatnonzero(source < self.indices)
        weight = self.weight[once] if self.weighted else np.ones(len(once), np.int64)
        return source[once], self.indices[once], weight

    def to_igraph(self) -> igraph.Graph:
        source, target, _ = self.edges()
        return igraph.Graph(self.node_count, zip(source.tolist(), target.tolist(), strict=True))

    def weight_of(self, nodes: Ints) -> int:
        """The weight of the edges among these nodes."""
        reads = min(len(self.indices), 16 * len(nodes) ** 2)
        return interruptibly(reads, weight_among, self, nodes, len(nodes), self.mask(nodes))

    def mask(self, nodes: Ints) -> Flags:
        chosen = np.zeros(self.node_count, np.bool_)
        chosen[nodes] = True
        return chosen

    def components(self) -> Ints:
        """Each node's component, numbered from 0."""
        component = np.full(self.node_count, -1, np.int32)
        interruptibly(len(self.indices), _label, self, component, np.empty_like(component))
        return component

    def connects(self, nodes: Ints) -> bool:
        """Whether these nodes are connected among themselves."""
        return not Part.whole(self).keep(self.mask(nodes)).csr.components().any()

    def has_room_for(self, k: int, without: Ints = NO_NODES) -> Flags:
        """Whether each node's component has at least k nodes, once `without` are taken away."""
        room = np.full(self.node_count, _UNKNOWN, np.int32)
        room[without] = _NO_ROOM
        interruptibly(len(room), _measure_room, self, k, room, np.empty_like(room))
        return room == _ROOM

    def hops_from(self, sources: Ints) -> Ints:
        """Each node's distance from the nearest source, or -1."""
        hops = np.full(self.node_count, -1, np.int32)
        queue = np.empty_like(hops)
        hops[sources], queue[: len(sources)] = 0, sources
        interruptibly(len(self.indices), _count_hops, self, hops, queue, len(sources))
        return hops


class Part(NamedTuple):
    """An induced subgraph. Its node i is `nodes[i]` in the whole, and `nodes` ascends."""

    csr: CsrGraph
    nodes: Ints

    @classmethod
    def whole(cls, csr: CsrGraph) -> "Part":
        return cls(csr, np.arange(csr.node_count, dtype=np.int32))

    def keep(self, wanted: Flags) -> "Part":
        """The subgraph on the wanted nodes of this part. Its `nodes` still refer to the whole."""
        if wanted.all():
            return self
        old, kept = self.csr, positions(wanted)
        room = int((old.indptr[kept + 1] - old.indptr[kept]).sum())
        new = CsrGraph(
            np.zeros(len(kept) + 1, np.int64),
            np.empty(room, np.int32),
            np.empty(room if old.weighted else 0, np.int64),
        )
        renamed = np.full(len(wanted), -1, np.int32)
        renamed[kept] = np.arange(len(kept), dtype=np.int32)
        used = interruptibly(room, _copy_rows, old, kept, renamed, new)
        return Part(CsrGraph(new.indptr, new.indices[:used], new.weight[:used]), self.nodes[kept])

    def with_room_for(self, k: int) -> "Part":
        """Without the components that have fewer than k nodes."""
        return self.keep(self.csr.has_room_for(k))

    def local(self, nodes: Ints) -> Ints:
        """This part's numbers for these nodes of the whole, leaving out any that it lacks."""
        at = np.minimum(np.searchsorted(self.nodes, nodes), len(self.nodes) - 1)
        return at[self.nodes[at] == nodes].astype(np.int32)


def positions(mask: Flags) -> Ints:
    return np.flatnonzero(mask).astype(np.int32)


def largest(values: np.ndarray, count: int) -> np.ndarray:
    """The `count` largest values, largest first."""
    if 0 < 4 * count < len(values):
        # A sample's largest values rule out most others. `np.partition` is slow where many tie.
        floor = np.sort(values[:: math.isqrt(len(values) // count)])[-count]
        values = np.concatenate([values[values > floor], np.full(count, floor)])
    return np.sort(values)[::-1][:count]


def best_first(values: np.ndarray, count: int) -> Ints:
    """The positions of the `count` largest values, largest first. Ties go to the lower position."""
    among = np.arange(len(values))
    if 0 < count < len(values):
        among = np.flatnonzero(values >= np.partition(values, -count)[-count])
    return among[np.argsort(-values[among], kind="stable")[:count]].astype(np.int32)


def descending(values: np.ndarray) -> Iterator[int]:
    """The positions of the positive values, largest first. It sorts little more than is read."""
    done, count, positive = 0, _FIRST_SORTED, int(np.count_nonzero(values > 0))
    while done < positive:
        yield from best_first(values, min(count, positive))[done:].tolist()
        done, count = count, 8 * count


def from_edges(node_count: int, source: Ints, target: Ints, weight: Longs) -> CsrGraph:
    """Build the graph from edges that are sorted, and whose source is the lower end."""
    csr = CsrGraph(
        np.zeros(node_count + 1, np.int64),
        np.empty(2 * len(source), np.int32),
        np.empty(2 * len(weight), np.int64),
    )
    interruptibly(len(source), _fill_rows, source, target, weight, csr)
    return csr


@helper
def weight_at(csr: CsrGraph, entry: int) -> int:
    return csr.weight[entry] if len(csr.weight) else 1


@helper
def degree(csr: CsrGraph, node: int) -> int:
    return csr.indptr[node + 1] - csr.indptr[node]


@helper
def _weight_between(csr: CsrGraph, node: int, other: int) -> int:
    low, high = csr.indptr[node], csr.indptr[node + 1]
    while low < high:
        middle = (low + high) >> 1
        if csr.indices[middle] == other:
            return weight_at(csr, middle)
        if csr.indices[middle] < other:
            low = middle + 1
        else:
            high = middle
    return 0


@helper
def weight_into(csr: CsrGraph, node: int, nodes: Ints, count: int, chosen: Flags) -> int:
    """The weight between a node and the first `count` nodes, which are the `chosen` ones."""
    total = 0
    if degree(csr, node) > 16 * count:  # binary search is quicker than reading a hub's row
        for at in range(count):
            total += _weight_between(csr, node, nodes[at])
    else:
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            total += weight_at(csr, entry) * chosen[csr.indices[entry]]
    return total


@helper
def weight_inside(csr: CsrGraph, nodes: Ints, count: int, chosen: Flags) -> int:
    total = 0
    for at in range(count):
        total += weight_into(csr, nodes[at], nodes, count, chosen)
    return total // 2


@kernel
def weight_among(csr: CsrGraph, nodes: Ints, count: int, chosen: Flags) -> int:
    return weight_inside(csr, nodes, count, chosen)


@kernel
def _fill_rows(source: Ints, target: Ints, weight: Longs, csr: CsrGraph) -> None:
    end = csr.indptr
    for edge in range(len(source)):
        end[source[edge]] += 1
        end[target[edge]] += 1
    for node in range(1, len(end)):
        end[node] += end[node - 1]
    # Filling each row from its end leaves it sorted, and turns `end` into `indptr`.
    for edge in range(len(source) - 1, -1, -1):
        low, high = source[edge], target[edge]
        end[low] -= 1
        end[high] -= 1
        csr.indices[end[low]] = high
        csr.indices[end[high]] = low
        if len(weight):
            csr.weight[end[low]] = csr.weight[end[high]] = weight[edge]


@kernel
def _copy_rows(old: CsrGraph, kept: Ints, renamed: Ints, new: CsrGraph) -> int:
    used = 0
    for at in range(len(kept)):
        for entry in range(old.indptr[kept[at]], old.indptr[kept[at] + 1]):
            new.indices[used] = renamed[old.indices[entry]]
            if len(old.weight):
                new.weight[used] = old.weight[entry]
            used += new.indices[used] >= 0
        new.indptr[at + 1] = used
    return used


@helper
def _spread(csr: CsrGraph, value: Ints, queue: Ints, queued: int, step: int) -> None:
    """Search breadth first from the queued nodes, giving each its parent's value plus `step`."""
    done = 0
    while done < queued < len(queue):
        node = queue[done]
        done += 1
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            other = csr.indices[entry]
            if value[other] < 0:
                value[other] = value[node] + step
                queue[queued] = other
                queued += 1


@kernel
def _label(csr: CsrGraph, component: Ints, queue: Ints) -> None:
    count = 0
    for node in range(len(component)):
        if component[node] < 0:
            component[node], queue[0] = count, node
            _spread(csr, component, queue, 1, 0)
            count += 1


@kernel
def _measure_room(csr: CsrGraph, k: int, room: Ints, queue: Ints) -> None:
    """Mark whether each node's component has k nodes.

    A search stops at k nodes, or at a node known to have room, so few edges are read.
    """
    for root in range(len(room)):
        if room[root] != _UNKNOWN:
            continue
        room[root], queue[0] = _QUEUED, root
        done, queued, roomy = 0, 1, k <= 1
        while done < queued and not roomy:
            for entry in range(csr.indptr[queue[done]], csr.indptr[queue[done] + 1]):
                other = csr.indices[entry]
                if room[other] == _UNKNOWN:
                    room[other], queue[queued] = _QUEUED, other
                    queued += 1
                roomy = room[other] == _ROOM or queued >= k
                if roomy:
                    break
            done += 1
        for at in range(queued):
            room[queue[at]] = _ROOM if roomy else _NO_ROOM


@kernel
def _count_hops(csr: CsrGraph, hops: Ints, queue: Ints, sources: int) -> None:
    _spread(csr, hops, queue, sources, 1)
