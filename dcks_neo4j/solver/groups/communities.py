"""Communities of the constant Potts model (Traag, Van Dooren and Nesterov), by local moves alone.

A node joins the community c that maximises weight(node, c) - resolution * size(c). The rest of
Leiden's method mostly merges fragments, which shaping does for the few communities that matter.

The moves are made in passes. Each block of rows proposes moves for its own nodes, from the
communities as the pass before left them. The proposals are then judged in the order of the nodes,
at the sizes of that moment, or else all of a hub's neighbours would join it at once. So the result
does not depend on how the rows are cut into blocks, and judging needs no rows.

A *round* is two passes, each for a random half of the nodes. Every node has a turn in the first
rounds. After those, only the neighbours of a node that has moved on good evidence get another.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, Any, NamedTuple

import numpy as np

from ..runtime.compiled import Flags, Floats, Ints, Longs, inlined, kernel, prefetch, record
from ..runtime.threads import Workers, spread
from ..structures.csr import CsrGraph, RowBlock, degree, weight_at
from ..structures.hashing import scrambled, slot_of

_ROUNDS = 8
_ENTRIES_IN_FULL_ROUNDS = 4_000_000  # but there is always one such round
_BUSY = 64  # a node with more neighbours is that much less likely to get another turn
_GOOD_SHARE = 1 / 32  # of the node's weight. Good evidence is that much, on more than one edge
_ALONE = -1
_LEAST_SLOTS = 1024
_AHEAD = 32

# `price` is what joining this node's community costs, which saves looking up the size.
_PLACE = record(community=np.int32, price=np.float32)
_MOVE = record(node=np.int32, community=np.int32, advantage=np.int64)
Moves = Annotated[Any, _MOVE]  # `advantage` is the weight towards the new community less the old


class Partition(NamedTuple):
    resolution: float
    place: Annotated[Any, _PLACE]
    size: Ints  # by community
    reluctance: Annotated[Any, np.float32]  # under 1: breaks ties, as a part of a member
    waiting: Flags  # for a turn
    stirred: Flags  # in this pass, and so waiting in the next

    @classmethod
    def of(cls, resolution: float, reluctance: Floats, community: Ints) -> "Partition":
        count = len(reluctance)
        place, flags = np.empty(count, _PLACE), np.zeros((2, count), np.bool_)
        place["community"], size = community, np.bincount(community, minlength=count)
        partition = cls(resolution, place, size.astype(np.int32), reluctance.astype("f4"), *flags)
        _publish(partition)
        return partition

    @classmethod
    def of_singles(cls, resolution: float, reluctance: Floats) -> "Partition":
        return cls.of(resolution, reluctance, np.arange(len(reluctance), dtype=np.int32))


class Turn(NamedTuple):
    """Which nodes may move in a pass."""

    key: int  # splits the nodes into two halves at random
    half: int
    for_all: bool  # or only for those that wait


class _Pulls(NamedTuple):
    """A hash table of the weight from the node in hand to each community."""

    stamp: Longs  # the node and the community. Nodes ascend, so any lower stamp is an empty slot
    weight: Longs


# Makes one pass: calls `propose_moves` for each partition and, in their order, each block.
Proposer = Callable[[Sequence[Partition], Turn], list[list[Moves]]]


def improve(partitions: Sequence[Partition], entries: int, seed: int, propose: Proposer) -> None:
    """Improve each partition of rows with so many entries, until no node moves or rounds end."""
    full_rounds = max(_ENTRIES_IN_FULL_ROUNDS // max(entries, 1), 1)
    for done, key in enumerate(np.random.default_rng(seed).integers(1 << 62, size=_ROUNDS)):
        turns = (Turn(int(key), half, done < full_rounds) for half in (0, 1))
        if not sum(_judge(partitions, propose(partitions, turn)) for turn in turns):
            return


def potts_communities(
    csr: CsrGraph, partitions: Sequence[Partition], seed: int, workers: Workers
) -> None:
    """Improve each partition on this machine's threads, for as long as there is time."""

    def in_time(partition: Partition, turn: Turn, block: RowBlock) -> Moves:
        return (
            np.empty(0, _MOVE) if workers.out_of_time() else propose_moves(block, partition, turn)
        )

    def propose(partitions: Sequence[Partition], turn: Turn) -> list[list[Moves]]:
        # One partition at a time, so that its places stay in the cache.
        return [csr.in_blocks(partial(in_time, each, turn)) for each in partitions]

    improve(partitions, len(csr.indices), seed, propose)


def _judge(partitions: Sequence[Partition], proposals: list[list[Moves]]) -> int:
    """Returns the number of nodes that moved."""

    def judge(at: int) -> int:
        moved = sum(_admit(partitions[at], moves) for moves in proposals[at])
        _publish(partitions[at])
        return moved

    each, in_one_block = range(len(partitions)), len(proposals[0]) == 1
    return sum(map(judge, each) if in_one_block else spread(0, judge, each))


def propose_moves(block: RowBlock, partition: Partition, turn: Turn) -> Moves:
    """The moves that one block's nodes want. It also marks whom they would stir."""
    moves = np.empty(block.rows.node_count, _MOVE)
    count, longest = _list_turns(block, partition.waiting, turn, moves)
    slots = max(_LEAST_SLOTS, 2 << longest.bit_length())
    pulls = _Pulls(np.zeros(slots, np.int64), np.empty(slots, np.int64))
    return moves[: _choose_moves(block, partition, pulls, moves[:count])].copy()


@kernel
def _list_turns(block: RowBlock, waiting: Flags, turn: Turn, moves: Moves) -> tuple[int, int]:
    """List the nodes whose turn it is. Returns their number, and their greatest degree."""
    count = longest = 0
    for row in range(len(moves)):
        node = block.first + row
        if turn.for_all or waiting[node]:
            luck, length = scrambled(node + turn.key), degree(block.rows, row)
            taken = (luck & 1 == turn.half) & (turn.for_all | (luck * length >> 24 < _BUSY))
            moves[count].node, waiting[node] = node, waiting[node] & ~taken
            count, longest = count + taken, max(longest, length * taken)
    return count, longest


@inlined
def _add_pull(pulls: _Pulls, slots: int, stamp: int, community: int, weight: int) -> int:
    """Returns the weight towards that community so far."""
    slot = np.uint64(slot_of(community, slots))
    while pulls.stamp[slot] >= stamp:
        if pulls.stamp[slot] == stamp + community:
            weight += pulls.weight[slot]
            break
        slot = np.uint64(slot + np.uint64(1)) & np.uint64(slots - 1)
    pulls.stamp[slot], pulls.weight[slot] = stamp + community, weight
    return weight


@inlined
def _best_community(
    rows: CsrGraph, row: int, node: int, partition: Partition, pulls: _Pulls
) -> tuple[int, int, int, bool]:
    """The best community, the weight to it and to the present one, and if the evidence is good."""
    place, own, stamp = partition.place, partition.place[node].community, (node + 1) << 32
    slots, last = _LEAST_SLOTS, rows.indptr[row + 1] - 1
    while slots < min(16 * degree(rows, row), len(pulls.stamp)):
        slots *= 2
    best, best_gain, best_pull, own_pull, strength, several = _ALONE, 0.0, 0, 0, 0, False
    for entry in range(max(rows.indptr[row], 0), last + 1):
        if entry + _AHEAD <= last:
            prefetch(place, rows.indices[entry + _AHEAD])
        other, weight = place[np.uint32(rows.indices[entry])], weight_at(rows, entry)
        own_pull, strength = own_pull + weight * (other.community == own), strength + weight
        pull = _add_pull(pulls, slots, stamp, other.community, weight)
        better = pull - other.price > best_gain
        best = other.community if better else best
        best_pull = pull if better else best_pull
        several = pull > weight if better else several
        best_gain = pull - other.price if better else best_gain
    return best, best_pull, own_pull, several and best_pull >= _GOOD_SHARE * strength


@inlined
def _is_gain(partition: Partition, old: int, new: int, advantage: int) -> bool:
    joined = 0 if new == _ALONE else partition.size[new]
    return advantage > partition.resolution * (joined - partition.size[old] + 1)


@inlined
def _stir(rows: CsrGraph, row: int, node: int, community: int, partition: Partition) -> None:
    partition.stirred[node] = True  # its move may be refused
    for other in rows.indices[rows.indptr[row] : rows.indptr[row + 1]]:
        if partition.place[other].community != community:
            partition.stirred[other] = True


@kernel
def _choose_moves(block: RowBlock, partition: Partition, pulls: _Pulls, moves: Moves) -> int:
    """Keep those of the listed nodes that want to move, and say where. Returns their number."""
    rows, count = block.rows, 0
    for at in range(len(moves)):
        soon = moves[min(at + 2, len(moves) - 1)].node - block.first
        for other in rows.indices[rows.indptr[soon] : rows.indptr[soon + 1]][:_AHEAD]:
            prefetch(partition.place, other)
        node = moves[at].node
        row, own = node - block.first, partition.place[node].community
        best, pull, own_pull, good = _best_community(rows, row, node, partition, pulls)
        move = moves[count]
        move.node, move.community, move.advantage = node, best, pull - own_pull
        count += best != own
        if good and best != own and _is_gain(partition, own, best, pull - own_pull):
            _stir(rows, row, node, best, partition)
    return count


@kernel
def _admit(partition: Partition, moves: Moves) -> int:
    """Make the moves that are still a gain. Returns their number."""
    size, made = partition.size, 0
    for at in range(len(moves)):
        prefetch(size, moves[min(at + _AHEAD, len(moves) - 1)].community)
        place, new = partition.place[moves[at].node], moves[at].community
        is_there = new == _ALONE or size[new] > 0
        if is_there and _is_gain(partition, place.community, new, moves[at].advantage):
            size[place.community] -= 1
            size[max(new, 0)] += new != _ALONE
            place.community, made = new, made + 1
    return made


@kernel
def _publish(partition: Partition) -> None:
    """Make ready for the next pass. A node that went off alone gets the first empty community."""
    size, vacant, count = partition.size, 0, len(partition.place)
    for node in range(count):
        prefetch(size, partition.place[min(node + _AHEAD, count - 1)].community)
        place = partition.place[node]
        if place.community == _ALONE:
            while size[vacant]:
                vacant += 1
            place.community, size[vacant] = vacant, 1
        members = size[np.uint32(place.community)] + partition.reluctance[node]
        place.price = partition.resolution * members
    for node in range(count):
        partition.waiting[node] |= partition.stirred[node]
        partition.stirred[node] = False
