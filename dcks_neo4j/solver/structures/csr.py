"""The solver's form of a graph: compressed sparse rows (CSR) with whole-number weights.

A node's *row* lists its neighbours. An *entry* is one place in a row, so each edge has two. A
node's *strength* is the total weight of its edges.

A *pass* reads the rows in *blocks* of consecutive nodes. Each block gives results for its own nodes
and sees no other's, so the blocks can be read in any order, on any number of threads.
"""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeVar

import igraph
import numpy as np

from ..runtime.compiled import Flags, Ints, Longs, helper, inlined, kernel, prefetch
from ..runtime.threads import interruptibly, spread
from .ranges import TOTAL_BITS, checked_sum

UNWEIGHTED = np.empty(0, np.int64)
NO_NODES = np.empty(0, np.int32)

_UNKNOWN, _QUEUED, _ROOM, _NO_ROOM = range(4)
_FIRST_SORTED = 4096
_BLOCK_ENTRIES = 1 << 18
_MOST_BLOCKS = 512

Result = TypeVar("Result")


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
        strength = np.empty(self.node_count, np.int64)
        self.in_blocks(lambda block: _add_up_rows(block.rows, strength[block.nodes]))
        return strength

    def in_blocks(self, task: Callable[["RowBlock"], Result]) -> list[Result]:
        """Make one pass. The results are in the order of the blocks."""
        blocks = [
            RowBlock(first, self._replace(indptr=self.indptr[first : end + 1]))
            for first, end in runs_of_rows(self.indptr)
        ]
        return spread(len(self.indices), task, blocks)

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

    def edges_among(self, wanted: Flags) -> int:
        return int(_induced_rows(self, wanted).indptr[-1]) // 2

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


class RowBlock(NamedTuple):
    """The rows of consecutive nodes. Row i is that of node `first` + i."""

    first: int
    rows: CsrGraph

    @property
    def nodes(self) -> slice:
        return slice(self.first, self.first + self.rows.node_count)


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
        old, (kept, indptr, runs, read) = self.csr, _induced_rows(self.csr, wanted)
        renamed = np.full(len(wanted), -1, np.int32)
        renamed[kept] = np.arange(len(kept), dtype=np.int32)
        weight = np.empty(indptr[-1] if old.weighted else 0, np.int64)
        new = CsrGraph(indptr, np.empty(indptr[-1], np.int32), weight)
        spread(read, lambda run: _copy_rows(old, kept[run], renamed, new), runs)
        return Part(new, self.nodes[kept])

    def with_room_for(self, k: int) -> "Part":
        """Without the components that have fewer than k nodes."""
        return self.keep(self.csr.has_room_for(k))

    def local(self, nodes: Ints) -> Ints:
        """This part's numbers for these nodes of the whole, leaving out any that it lacks."""
        at = np.minimum(np.searchsorted(self.nodes, nodes), len(self.nodes) - 1)
        return at[self.nodes[at] == nodes].astype(np.int32)


class _InducedRows(NamedTuple):
    nodes: Ints
    indptr: Longs
    runs: list[slice]  # of the nodes, one for each task
    read: int  # the entries in their old rows


def _induced_rows(csr: CsrGraph, wanted: Flags) -> _InducedRows:
    nodes = positions(wanted)
    indptr = np.zeros(len(nodes) + 1, np.int64)
    (csr.indptr[nodes + 1] - csr.indptr[nodes]).cumsum(out=indptr[1:])
    runs, read = [slice(*run) for run in runs_of_rows(indptr)], int(indptr[-1])
    spread(read, lambda run: _count_wanted(csr, nodes[run], wanted, indptr[1:][run]), runs)
    return _InducedRows(nodes, indptr.cumsum(out=indptr), runs, read)


def runs_of_rows(indptr: Longs, count: int | None = None) -> list[tuple[int, int]]:
    """Cut the nodes into about `count` runs, or into blocks, with about as many entries each."""
    entries = int(indptr[-1])
    count = count or min(entries // _BLOCK_ENTRIES + 1, _MOST_BLOCKS)
    cuts = indptr.searchsorted([entries * at // count for at in range(1, count)]).tolist()
    return list(pairwise([0, *cuts, len(indptr) - 1]))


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
    if 0 < count < len(values):
        among = np.flatnonzero(values >= largest(values, count)[-1])
    else:
        among = np.arange(len(values))
    return among[np.argsort(-values[among], kind="stable")[:count]].astype(np.int32)


def descending(values: np.ndarray) -> Iterator[int]:
    """The positions of the positive values, largest first. It sorts little more than is read."""
    done, count, positive = 0, _FIRST_SORTED, int(np.count_nonzero(values > 0))
    while done < positive:
        yield from best_first(values, min(count, positive))[done:].tolist()
        done, count = count, 8 * count


@helper
def weight_at(csr: CsrGraph, entry: int) -> int:
    return csr.weight[entry] if len(csr.weight) else 1


@helper
def degree(csr: CsrGraph, node: int) -> int:
    return csr.indptr[node + 1] - csr.indptr[node]


@inlined
def prefetch_rows(csr: CsrGraph, nodes: Ints, at: int, end: int) -> None:
    """For a loop that reads the rows of `nodes[at:end]` in turn, fetch those a few turns ahead."""
    prefetch(csr.indptr, nodes[min(at + 28, end - 1)])
    first = csr.indptr[nodes[min(at + 14, end - 1)]]
    prefetch(csr.indices, first)
    prefetch(csr.indices, first + 15)
    if len(csr.weight):
        prefetch(csr.weight, first)
        prefetch(csr.weight, first + 8)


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
def _add_up_rows(csr: CsrGraph, strength: Longs) -> None:
    for row in range(len(strength)):
        total = 0
        for weight in csr.weight[csr.indptr[row] : csr.indptr[row + 1]]:
            total += weight
        strength[row] = total


@kernel
def _count_wanted(csr: CsrGraph, nodes: Ints, wanted: Flags, counts: Longs) -> None:
    for at in range(len(nodes)):
        count = 0
        for other in csr.indices[csr.indptr[nodes[at]] : csr.indptr[nodes[at] + 1]]:
            count += wanted[other]
        counts[at] = count


@kernel
def _copy_rows(old: CsrGraph, kept: Ints, renamed: Ints, new: CsrGraph) -> None:
    for node in kept:
        entry, used = old.indptr[node], new.indptr[renamed[node]]
        while used < new.indptr[renamed[node] + 1]:
            other = new.indices[used] = renamed[old.indices[entry]]
            if len(old.weight):
                new.weight[used] = old.weight[entry]
            entry, used = entry + 1, used + (other >= 0)


@helper
def _flood(csr: CsrGraph, value: Ints, queue: Ints, queued: int, step: int) -> None:
    """Search breadth first from the queued nodes, giving each its parent's value plus `step`."""
    done = 0
    while done < queued < len(queue):
        prefetch_rows(csr, queue, done, queued)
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
            _flood(csr, component, queue, 1, 0)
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
    _flood(csr, hops, queue, sources, 1)
