"""A depth-first stack of subproblems, each a small graph of its own.

A subproblem's nodes are members, or *free*, which means undecided. An edge is *free* while both its
ends are, and *tied* once an end is a member. Rules mark free nodes as members or as out, and
`compact` then rewrites the subproblem to match.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np

from ..bounds.loads import Edges
from ..runtime.compiled import Ints, Longs, helper, record
from ..structures.heap import Heap, new_heap

FREE, MEMBER, OUT = 0, 1, 2

NODE = record(id=np.int32, status=np.int32)
FRAME = record(  # where a subproblem lies in the stack's arrays, and its bound
    first_node=np.int64,
    node_count=np.int64,
    first_free=np.int64,
    free_count=np.int64,
    first_tied=np.int64,
    tied_count=np.int64,
    bound=np.int64,
)
TASK = record(  # the state of the search on one stack
    depth=np.int64,  # frames in use
    k=np.int64,
    target=np.int64,  # the least weight that beats the cutoff
    fine=np.int64,  # fine units in a unit of weight
    steps=np.int64,
    found=np.int64,  # the weight of `incumbent`, or -1
    connected=np.bool_,  # whether an answer must be connected
    # Of the top subproblem, set by `compact`:
    weight=np.int64,  # among the members
    missing=np.int64,  # members still to choose
    choices=np.int64,  # free nodes
)
Nodes = Annotated[Any, NODE]


class Stack(NamedTuple):
    """Open subproblems, one a frame. Their nodes and edges lie end to end in shared arrays."""

    task: Annotated[Any, TASK]
    frames: Annotated[Any, FRAME]
    nodes: Nodes
    free: Edges  # heaviest first
    tied: Edges
    incumbent: Ints
    size_bounds: Longs  # no j nodes, connected or not, weigh more than `size_bounds[j]`


class Subproblem(NamedTuple):
    """The top subproblem's part of the stack."""

    task: Annotated[Any, TASK]
    frame: Annotated[Any, FRAME]
    nodes: Nodes
    free: Edges
    tied: Edges


class Scratch(NamedTuple):
    """One thread's workspace for the top subproblem. Nothing in it outlives a `compact`."""

    # Owned by `compact`. Rules read them, and may only reorder `choices`.
    gain: Longs  # each node's weight towards the members
    choices: Ints  # the free nodes
    # Owned by `build_rows`: the subproblem in CSR form. Rules only read them.
    indptr: Longs
    indices: Ints
    # Owned by the rule that is running, except that `by_path_costs` reads what `by_loads` left.
    value: Longs
    # Owned by the function that is running, which fills them first and names them for their use.
    # `slack_of_best`, `rule_out_below` and `fix_by_reduced_cost` leave them alone.
    sums: Longs
    counts: Longs
    marks: Ints
    # Owned by the rules in `connectivity`, which leave it empty.
    heap: Heap


def new_scratch(node_count: int, edge_count: int) -> Scratch:
    gain, value, sums, counts, indptr = np.empty((5, node_count + 1), np.int64)
    choices, marks = np.empty((2, node_count + 1), np.int32)
    indices = np.empty(2 * edge_count, np.int32)
    return Scratch(gain, choices, indptr, indices, value, sums, counts, marks, new_heap(node_count))


@helper
def top(stack: Stack) -> Subproblem:
    depth = stack.task[0].depth
    it = stack.frames[depth - 1]
    return Subproblem(
        stack.task,
        stack.frames[depth - 1 : depth],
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
def _count_members(stack: Stack, scratch: Scratch) -> None:
    """Work out the top subproblem's gains, free nodes, weight and number of missing members."""
    sub, task = top(stack), stack.task[0]
    task.weight, task.missing, task.choices = 0, task.k, 0
    for node in range(len(sub.nodes)):
        scratch.gain[node] = 0
        scratch.choices[task.choices] = node
        task.choices += sub.nodes[node].status == FREE
        task.missing -= sub.nodes[node].status == MEMBER
    for at in range(len(sub.tied)):
        edge = sub.tied[at]
        from_member = sub.nodes[edge.source].status * edge.weight
        to_member = sub.nodes[edge.target].status * edge.weight
        scratch.gain[edge.target] += from_member
        scratch.gain[edge.source] += to_member
        task.weight += min(from_member, to_member)


@helper
def compact(stack: Stack, old: Subproblem, scratch: Scratch) -> None:
    """Write `old` into the top frame, where it may be already, without the nodes ruled out."""
    it, renamed, status_of = stack.frames[stack.task[0].depth - 1], scratch.marks, scratch.counts
    nodes, free = stack.nodes[it.first_node :], stack.free[it.first_free :]
    tied = stack.tied[it.first_tied :]
    node_count = free_count = tied_count = 0
    for node in range(len(old.nodes)):
        status = old.nodes[node].status
        renamed[node], status_of[node] = node_count, status
        nodes[node_count].id, nodes[node_count].status = old.nodes[node].id, status
        node_count += status != OUT
    for at in range(len(old.tied)):
        ends = status_of[old.tied[at].source] | status_of[old.tied[at].target]
        _copy_edge(tied, tied_count, old.tied, at, renamed)
        tied_count += ends < OUT
    for at in range(len(old.free)):
        ends = status_of[old.free[at].source] | status_of[old.free[at].target]
        if ends == MEMBER:
            _copy_edge(tied, tied_count, old.free, at, renamed)
            tied_count += 1
        else:
            _copy_edge(free, free_count, old.free, at, renamed)
            free_count += ends == FREE
    it.node_count, it.free_count, it.tied_count = node_count, free_count, tied_count
    stack.task[0].steps += 50 + 4 * len(old.nodes) + 2 * (len(old.free) + len(old.tied))
    _count_members(stack, scratch)


@helper
def build_rows(sub: Subproblem, scratch: Scratch) -> None:
    """Adjacency rows of the subproblem, in `scratch.indptr` and `scratch.indices`."""
    end = scratch.indptr
    for node in range(len(sub.nodes) + 1):
        end[node] = 0
    for edges in (sub.free, sub.tied):
        for at in range(len(edges)):
            end[edges[at].source] += 1
            end[edges[at].target] += 1
    for node in range(len(sub.nodes)):
        end[node + 1] += end[node]
    for edges in (sub.free, sub.tied):
        for at in range(len(edges)):
            source, target = edges[at].source, edges[at].target
            end[source] -= 1
            end[target] -= 1
            scratch.indices[end[source]], scratch.indices[end[target]] = target, source
    sub.task[0].steps += 3 * (len(sub.free) + len(sub.tied))
