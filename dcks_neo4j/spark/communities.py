"""The solver's passes for communities, run on the executors' blocks, and the best of the result."""

from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from operator import or_
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..options import Search
from ..solver.groups.communities import Moves, Partition, Turn, improve, propose_moves
from ..solver.groups.community_starts import first_partitions
from ..solver.runtime.compiled import Flags, Floats, Ints
from ..solver.structures.csr import best_first
from .blocks import HeldBlock, HeldBlocks
from .cluster import Broadcast
from .holding import HeldGraph
from .survey import Discounting, Survey

_DENSEST = 200  # of each partition, about as many as a search for ten groups tries
_WITH_CYCLES_A_GROUP = 20

Bits = NDArray[np.uint8]


class Community(NamedTuple):
    partition: int
    members: Ints
    inner_degrees: Ints


class _PassState:
    """What the executors must know for one pass. Each works out the rest once."""

    def __init__(self, partitions: Sequence[Partition], turn: Turn) -> None:
        self.turn, self._partitions = turn, list[Partition]()
        self._resolutions = [each.resolution for each in partitions]
        self._communities = [each.place["community"].copy() for each in partitions]
        self._waiting = [np.packbits(each.waiting) for each in partitions]

    def partitions(self, reluctances: list[Floats]) -> list[Partition]:
        """Each has flags of its own, since Spark may run a task again in the same process."""
        if not self._partitions:
            self._partitions = [
                *map(Partition.of, self._resolutions, reluctances, self._communities)
            ]
        count = len(reluctances[0])
        return [
            each._replace(waiting=_flags(waiting, count), stirred=np.zeros(count, np.bool_))
            for each, waiting in zip(self._partitions, self._waiting, strict=True)
        ]


class _Proposals(NamedTuple):
    """What some blocks did in one partition. The keys are their first nodes."""

    moves: dict[int, Moves]
    waiting: dict[int, Flags]
    stirred: Bits

    def plus(self, other: "_Proposals") -> "_Proposals":
        return _Proposals(*map(or_, self, other))


def find_partitions(held: HeldGraph, survey: Survey, seed: int) -> list[Ints]:
    """Each node's community at each resolution: the same as a search in memory finds."""
    graph, (blocks, total, _) = held.graph, survey.ties
    partitions = first_partitions(graph, graph.degrees, total, abs(seed))
    with blocks.cluster.sharing([each.reluctance for each in partitions]) as reluctances:
        propose = partial(_make_pass, blocks, reluctances)
        improve(partitions, 2 * graph.whole_edge_count, abs(seed), propose)
    if blocks is not held.blocks:
        blocks.free()
    return [each.place["community"].copy() for each in partitions]


def best_communities(held: HeldGraph, survey: Survey, search: Search, most: int) -> list[Community]:
    """The densest communities, and the densest that are more than a cycle, the best first.

    A community of more than `most` nodes gives those that have most edges in it.
    """
    partitions = find_partitions(held, survey, search.seed)
    state = Discounting(held.graph.degrees, survey.usual_weight), partitions
    inside = held.blocks.per_node("weighing the communities", _weigh_inside, state)
    ranked = [
        _best_of(at, community, inside[2 * at], inside[2 * at + 1], search.group_count, most)
        for at, community in enumerate(partitions)
    ]
    return [one for rank in zip_longest(*ranked) for one in rank if one is not None]


def _make_pass(
    blocks: HeldBlocks, reluctances: Broadcast, partitions: Sequence[Partition], turn: Turn
) -> list[list[Moves]]:
    proposals = blocks.fold(
        "moving nodes between communities",
        partial(_propose, reluctances),
        _PassState(partitions, turn),
        lambda one, other: list(map(_Proposals.plus, one, other)),
    )
    for partition, (_, waiting, stirred) in zip(partitions, proposals, strict=True):
        partition.waiting[:] = np.concatenate([waiting[first] for first in sorted(waiting)])
        partition.stirred[:] = _flags(stirred, len(partition.stirred))
    return [[each.moves[first] for first in sorted(each.moves)] for each in proposals]


def _propose(reluctances: Broadcast, block: HeldBlock, state: _PassState) -> list[_Proposals]:
    return [
        _Proposals(
            {block.first: propose_moves(block.for_kernels(), partition, state.turn)},
            {block.first: partition.waiting[block.nodes]},
            np.packbits(partition.stirred),
        )
        for partition in state.partitions(reluctances.value)
    ]


def _flags(bits: Bits, count: int) -> Flags:
    return np.unpackbits(bits, count=count).view(np.bool_)


def _weigh_inside(block: HeldBlock, state: tuple[Discounting, list[Ints]]) -> tuple[Any, ...]:
    """For each partition, the worth and the number of each node's edges in its community."""
    discounting, partitions = state
    results = []
    for community in partitions:
        inner = block.where(community[block.indices] == block.of_rows(community))
        worth = inner.by_row(np.add, discounting.values(inner))
        results += [worth.astype(np.float32), inner.degrees.astype(np.int32)]
    return tuple(results)


def _best_of(
    partition: int, community: Ints, worth: Floats, inner_degrees: Ints, wanted: int, most: int
) -> list[Community]:
    size = np.bincount(community)
    density = np.bincount(community, worth) / np.maximum(size, 1)
    has_cycles = np.bincount(community, inner_degrees) > 2 * size
    chosen = np.zeros(len(size), np.bool_)
    chosen[best_first(density, _DENSEST)] = True
    chosen[
        best_first(density * has_cycles, min(_WITH_CYCLES_A_GROUP * wanted, has_cycles.sum()))
    ] = True
    nodes = np.flatnonzero((chosen & (density > 0))[community]).astype(np.int32)
    nodes = nodes[np.lexsort((-inner_degrees[nodes], community[nodes], -density[community[nodes]]))]
    runs = np.split(nodes, np.flatnonzero(np.diff(community[nodes])) + 1) if len(nodes) else []
    kept = (np.sort(members[:most]) for members in runs)
    return [Community(partition, each, np.minimum(inner_degrees[each], most)) for each in kept]
