"""A depth-first stack of subproblems, each a small graph of its own.

A level's nodes are members, or still free. Its edges are free while both ends are, and tied once
an end is a member. Rules mark nodes as joining or out; `compact` then rewrites the level.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np

from ..bounds.loads import Edges
from ..runtime.compiled import Ints, Longs, helper, record
from ..structures.heap import Heap, new_heap

FREE, MEMBER, OUT = 0, 1, 2

NODE = record(id=np.int32, status=np.int32)
LEVEL = record(
    first_node=np.int64,
    node_count=np.int64,
    first_free=np.int64,
    free_count=np.int64,
    first_tied=np.int64,
    tied_count=np.int64,
    bound=np.int64,
)
TASK = record(
    depth=np.int64,  # levels in use
    k=np.int64,
    target=np.int64,  # only a set this heavy is of interest
    fine=np.int64,
    steps=np.int64,
    found=np.int64,  # the weight of `answer`, or -1
    connected=np.bool_,
    # Of the top level, set by `compact`:
    weight=np.int64,  # among the members
    missing=np.int64,  # members still to choose
    choices=np.int64,  # free nodes
)
Nodes = Annotated[Any, NODE]


class Stack(NamedTuple):
    task: Annotated[Any, TASK]
    levels: Annotated[Any, LEVEL]
    nodes: Nodes
    free: Edges  # heaviest first
    tied: Edges
    answer: Ints
    ceiling: Longs  # no j nodes, connected or not, weigh more than `ceiling[j]`


class Level(NamedTuple):
    """The top level's part of the stack."""

    task: Annotated[Any, TASK]
    level: Annotated[Any, LEVEL]
    nodes: Nodes
    free: Edges
    tied: Edges


class Scratch(NamedTuple):
    """By node of the top level, except `neighbor`."""

    gain: Longs  # weight towards the members
    value: Longs
    spare: Longs
    tally: Longs
    choices: Ints  # the free nodes, in any order
    mark: Ints
    indptr: Longs
    indices: Ints
    heap: Heap


def new_scratch(node_count: int, edge_count: int) -> Scratch:
    gain, value, spare, tally, indptr = np.empty((5, node_count + 1), np.int64)
    choices, mark = np.empty((2, node_count + 1), np.int32)
    indices = np.empty(2 * edge_count, np.int32)
    return Scratch(gain, value, spare, tally, choices, mark, indptr, indices, new_heap(node_count))


@helper
def top(stack: Stack) -> Level:
    depth = stack.task[0].depth
    it = stack.levels[depth - 1]
    return Level(
        stack.task,
        stack.levels[depth - 1 : depth],
        stack.nodes[it.first_node : it.first_node + it.node_count],
        stack.free[it.first_free : it.first_free + it.free_count],
        stack.tied[it.first_tied : it.first_tied + it.tied_count],
    )


@helper
def _copy_edge(edges: Edges, at: int, old: Edges, old_at: int, renamed: Ints) -> None:
    edge, new = old[old_at], edges[at]
    new.weight, new.share = edge.weight, edge.share
    new.source, new.target = renamed[edge.source], renamed[edge.target]


@helper
def _tally(stack: Stack, scratch: Scratch) -> None:
    level, task = top(stack), stack.task[0]
    task.weight, task.missing, task.choices = 0, task.k, 0
    for node in range(len(level.nodes)):
        scratch.gain[node] = 0
        scratch.choices[task.choices] = node
        task.choices += level.nodes[node].status == FREE
        task.missing -= level.nodes[node].status == MEMBER
    for at in range(len(level.tied)):
        edge = level.tied[at]
        from_member = level.nodes[edge.source].status * edge.weight
        to_member = level.nodes[edge.target].status * edge.weight
        scratch.gain[edge.target] += from_member
        scratch.gain[edge.source] += to_member
        task.weight += min(from_member, to_member)


@helper
def compact(stack: Stack, old: Level, scratch: Scratch) -> None:
    """Write `old` as the top level, which it may be already, without the nodes that are out."""
    it, renamed = stack.levels[stack.task[0].depth - 1], scratch.mark
    nodes, free = stack.nodes[it.first_node :], stack.free[it.first_free :]
    tied = stack.tied[it.first_tied :]
    node_count = free_count = tied_count = 0
    for node in range(len(old.nodes)):
        status = old.nodes[node].status
        renamed[node], scratch.tally[node] = node_count, status
        nodes[node_count].id, nodes[node_count].status = old.nodes[node].id, status
        node_count += status != OUT
    for at in range(len(old.tied)):
        ends = scratch.tally[old.tied[at].source] | scratch.tally[old.tied[at].target]
        _copy_edge(tied, tied_count, old.tied, at, renamed)
        tied_count += ends < OUT
    for at in range(len(old.free)):
        ends = scratch.tally[old.free[at].source] | scratch.tally[old.free[at].target]
        if ends == MEMBER:
            _copy_edge(tied, tied_count, old.free, at, renamed)
            tied_count += 1
        else:
            _copy_edge(free, free_count, old.free, at, renamed)
            free_count += ends == FREE
    it.node_count, it.free_count, it.tied_count = node_count, free_count, tied_count
    stack.task[0].steps += 50 + 4 * len(old.nodes) + 2 * (len(old.free) + len(old.tied))
    _tally(stack, scratch)


@helper
def build_rows(level: Level, scratch: Scratch) -> None:
    """Adjacency rows of the level, in `scratch.indptr` and `scratch.indices`."""
    end = scratch.indptr
    for node in range(len(level.nodes) + 1):
        end[node] = 0
    for edges in (level.free, level.tied):
        for at in range(len(edges)):
            end[edges[at].source] += 1
            end[edges[at].target] += 1
    for node in range(len(level.nodes)):
        end[node + 1] += end[node]
    for edges in (level.free, level.tied):
        for at in range(len(edges)):
            source, target = edges[at].source, edges[at].target
            end[source] -= 1
            end[target] -= 1
            scratch.indices[end[source]], scratch.indices[end[target]] = target, source
    level.task[0].steps += 3 * (len(level.free) + len(level.tied))
