"""A set of nodes that grows and shrinks, and always knows what each node would add to it.

That amount is the node's *gain*. The local search does all its work on such a group.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np

from ..runtime.compiled import Floats, Ints, Longs, helper, inlined, kernel, prefetch, record
from ..runtime.threads import interruptibly
from .csr import CsrGraph, degree, weight_at
from .hashing import mixed
from .heap import Heap, empty, new_heap, pop, promote, replace_top

_NODE = record(
    gain=np.int64,  # weight towards the members
    frozen_until=np.int64,  # it may not join or leave before this move
    links=np.int32,  # edges towards the members
    slot=np.int32,  # its place in `members`, or -1
    promise=np.float32,  # from 0 to 1: how much it looks like part of a good answer
    pinned=np.bool_,
)
_TRAIL = record(  # scratch for traversals of the graph; stale unless the node's visit is current
    cut_until=np.int64,  # it counts as a cut node before this move
    distance=np.float64,
    cursor=np.int64,
    parent=np.int32,
    depth=np.int32,
    low=np.int32,
)
_STATE = record(
    size=np.int64,
    weight=np.int64,
    steps=np.int64,  # the measure of effort: about one for each edge looked at
    step_limit=np.int64,
    move=np.int64,  # the clock for `frozen_until` and `cut_until`
    visit=np.int64,  # the number of the present traversal
    random=np.int64,  # the state of the random number generator
    noise=np.float64,  # from 0 to 1: how far chance, not promise, breaks ties
    careful=np.bool_,  # whether even well-linked members are tested for being cut nodes
)
# A node's key in the frontier is its gain plus up to _TIE, which breaks ties: gains differ by at
# least 1. A key above gain + _STALE is out of date. Rounding keeps order, so a fresh key is never
# above that, however large the gain.
_TIE, _STALE = 0.9, 0.99
_CACHED_NODES = 100_000  # about as many as stay in the processor's cache


class Group(NamedTuple):
    nodes: Annotated[Any, _NODE]
    visits: Longs  # the last traversal to reach each node. Shaping never touches `trail`
    trail: Annotated[Any, _TRAIL]
    state: Annotated[Any, _STATE]
    members: Ints
    queue: Ints
    frontier: Heap  # neighbours by gain; an outdated entry is corrected when it reaches the top


def new_group(csr: CsrGraph, promise: Floats | None = None) -> Group:
    """An empty group. Without `promise`, nodes of higher degree count as more promising."""
    count = csr.node_count
    nodes = np.zeros(count, _NODE)
    nodes["slot"] = -1
    nodes["promise"] = 1 - 32 / (32 + csr.degrees()) if promise is None else promise.clip(0, 1)
    lists = np.empty(count, np.int32), np.empty(count, np.int32)
    traversal = np.zeros(count, np.int64), np.zeros(count, _TRAIL)
    return Group(nodes, *traversal, np.zeros(1, _STATE), *lists, new_heap(count))


def expand(csr: CsrGraph, nodes: Ints, k: int, group: Group | None = None) -> Ints:
    """Grow a set to k nodes, each time by the neighbour that adds most."""
    group = new_group(csr) if group is None else group
    size = interruptibly(min(len(csr.indices), k * k), _expand, csr, group, nodes, k)
    return group.members[:size].copy()


@helper
def chance(group: Group) -> float:
    """A random number from 0 up to 1."""
    state = group.state[0]
    state.random = state.random * 6364136223846793005 + 1442695040888963407
    return mixed(state.random) / 0x1000000


@helper
def _priority(group: Group, node: int) -> float:
    """A node's gain, plus a fraction from its promise and from chance that breaks ties."""
    state, it = group.state[0], group.nodes[node]
    luck = mixed(state.random + node * 0x1E3779B97F4A7C15) / 0x1000000
    return it.gain + _TIE * (it.promise + state.noise * (luck - it.promise))


@inlined
def _prefetch_neighbors(csr: CsrGraph, group: Group, node: int) -> None:
    if len(group.nodes) > _CACHED_NODES:
        for other in csr.indices[csr.indptr[node] : csr.indptr[node + 1]][:64]:
            prefetch(group.nodes, other)
            prefetch(group.frontier.position, other)


@helper
def add(csr: CsrGraph, group: Group, node: int) -> None:
    state = group.state[0]
    group.members[state.size] = node
    group.nodes[node].slot = state.size
    state.size += 1
    state.weight += group.nodes[node].gain
    state.steps += 8 + 3 * degree(csr, node)
    _prefetch_neighbors(csr, group, node)
    for entry in range(csr.indptr[node], csr.indptr[node + 1]):
        other = csr.indices[entry]
        group.nodes[other].gain += weight_at(csr, entry)
        group.nodes[other].links += 1
        if group.nodes[other].slot < 0:
            promote(group.frontier, other, _priority(group, other))


@helper
def drop(csr: CsrGraph, group: Group, node: int) -> None:
    state, slot = group.state[0], group.nodes[node].slot
    state.size -= 1
    group.members[slot] = group.members[state.size]
    group.nodes[group.members[slot]].slot = slot
    group.nodes[node].slot = -1
    state.weight -= group.nodes[node].gain
    state.steps += 8 + degree(csr, node)
    for entry in range(csr.indptr[node], csr.indptr[node + 1]):
        group.nodes[csr.indices[entry]].gain -= weight_at(csr, entry)
        group.nodes[csr.indices[entry]].links -= 1
    promote(group.frontier, node, _priority(group, node))


@helper
def drop_unvisited(csr: CsrGraph, group: Group) -> None:
    """Drop the members that the latest traversal did not reach."""
    for slot in range(group.state[0].size - 1, -1, -1):
        if group.visits[group.members[slot]] != group.state[0].visit:
            drop(csr, group, group.members[slot])


@helper
def clear(csr: CsrGraph, group: Group) -> None:
    state = group.state[0]
    while state.size:
        drop(csr, group, group.members[state.size - 1])
    empty(group.frontier)
    state.move += 1 << 20  # so that no node is frozen any more


@helper
def strongest_neighbor(group: Group) -> int:
    """The outside neighbour that adds most and is not frozen, or -1."""
    state, frontier = group.state[0], group.frontier
    best, frozen = -1, 0
    while frontier.size[0] and best < 0:
        node = frontier.entries[0].node
        it = group.nodes[node]
        state.steps += 16
        if it.slot >= 0 or it.links == 0:
            pop(frontier)
        elif frontier.entries[0].key > it.gain + _STALE:
            replace_top(frontier, node, _priority(group, node))
        elif it.frozen_until > state.move:
            group.queue[frozen] = pop(frontier)
            frozen += 1
        else:
            best = node
    for at in range(frozen):
        promote(frontier, group.queue[at], _priority(group, group.queue[at]))
    return best


@helper
def grow(csr: CsrGraph, group: Group, size: int) -> None:
    """Add the neighbour of greatest gain until the group has `size` nodes, or none can join."""
    while group.state[0].size < size:
        node = strongest_neighbor(group)
        if node < 0:
            return
        add(csr, group, node)


@helper
def add_all(csr: CsrGraph, group: Group, nodes: Ints, count: int) -> None:
    for at in range(count):
        if group.nodes[nodes[at]].slot < 0:
            add(csr, group, nodes[at])


@helper
def become(csr: CsrGraph, group: Group, nodes: Ints) -> None:
    """Make these nodes the members, adding and dropping only those that differ."""
    state = group.state[0]
    state.visit += 1
    state.move += 1 << 20
    state.steps += 2 * len(nodes)
    for node in nodes:
        group.visits[node] = state.visit
    drop_unvisited(csr, group)
    add_all(csr, group, nodes, len(nodes))


@kernel
def _expand(csr: CsrGraph, group: Group, nodes: Ints, k: int) -> int:
    clear(csr, group)
    add_all(csr, group, nodes, len(nodes))
    grow(csr, group, k)
    return group.state[0].size
