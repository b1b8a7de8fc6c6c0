"""The depth-first search: apply the rules to the top subproblem, then split it on one node."""

from ..runtime.compiled import helper, kernel
from .coloring import by_colors, colors_may_help
from .connectivity import by_hops, by_path_costs
from .degrees import by_degrees, by_member_degrees
from .rules import PRUNED, UNCHANGED, by_loads, by_size_bound
from .subproblems import FREE, MEMBER, OUT, Scratch, Stack, Subproblem, build_rows, compact, top


@helper
def _accept_if_better(stack: Stack, sub: Subproblem, scratch: Scratch) -> None:
    """Make the k members the incumbent if they reach the target and are connected as required."""
    task = stack.task[0]
    if task.weight < task.target:
        return
    if task.connected:
        build_rows(sub, scratch)
        if by_hops(sub, scratch) == PRUNED:
            return
    task.found, task.target = task.weight, task.weight + task.fine
    size = 0
    for node in range(len(sub.nodes)):
        if sub.nodes[node].status == MEMBER:
            stack.incumbent[size] = sub.nodes[node].id
            size += 1


@helper
def _apply_rules(stack: Stack, sub: Subproblem, scratch: Scratch) -> int:
    """Try the rules, cheapest first, and return the outcome of the first that has an effect."""
    task = stack.task[0]
    if task.missing == 0:
        _accept_if_better(stack, sub, scratch)
    if not 0 < task.missing <= task.choices or sub.frame[0].bound < task.target:
        return PRUNED
    outcome = by_size_bound(sub, scratch, stack.size_bounds)
    outcome = outcome or by_member_degrees(sub, scratch, stack.size_bounds)
    outcome = outcome or by_degrees(sub, scratch, stack.size_bounds)
    outcome = outcome or by_loads(sub, scratch)
    connecting = task.connected and task.missing < task.k
    coloring = colors_may_help(sub)
    if outcome == UNCHANGED and (connecting or coloring):
        build_rows(sub, scratch)
        if connecting:
            outcome = by_path_costs(sub, scratch) or by_hops(sub, scratch)
        if coloring:
            outcome = outcome or by_colors(sub, scratch)
    return outcome


@helper
def _choose_branch(sub: Subproblem, scratch: Scratch) -> int:
    """The free node to split on: the best-linked, since deciding it changes the bound most."""
    free_degree = scratch.sums
    for node in range(len(sub.nodes)):
        free_degree[node] = 0
    for at in range(len(sub.free)):
        free_degree[sub.free[at].source] += sub.free[at].weight
        free_degree[sub.free[at].target] += sub.free[at].weight
    best, best_score = -1, -1.0
    for node in range(len(sub.nodes)):
        score = scratch.gain[node] + 0.5 * free_degree[node]
        if sub.nodes[node].status == FREE and score > best_score:
            best, best_score = node, score
    return best


@helper
def _has_room(stack: Stack) -> bool:
    """Whether the stack's arrays can take a copy of the top subproblem."""
    it = stack.frames[stack.task[0].depth - 1]
    return (
        it.first_node + 2 * it.node_count <= len(stack.nodes)
        and it.first_free + 2 * it.free_count <= len(stack.free)
        and it.first_tied + 2 * (it.tied_count + it.free_count) <= len(stack.tied)
    )


@helper
def _push_with(stack: Stack, sub: Subproblem, node: int) -> None:
    """Start a subproblem in which `node` joins. The one below becomes the case without it."""
    below, above = sub.frame[0], stack.frames[stack.task[0].depth]
    above.first_node = below.first_node + below.node_count
    above.first_free = below.first_free + below.free_count
    above.first_tied = below.first_tied + below.tied_count
    above.bound = below.bound
    stack.task[0].depth += 1
    sub.nodes[node].status = MEMBER


@kernel
def descend(stack: Stack, scratch: Scratch, steps: int) -> bool:
    """Search until the stack is empty or the steps are spent. False if it needs more room.

    Each turn prunes a subproblem, fixes a node of it, or branches, so the search ends.
    """
    task = stack.task[0]
    task.steps = 0
    tidy = False  # whether the top subproblem has just been compacted
    while task.depth and task.steps < steps:
        if not _has_room(stack):
            return False
        if not tidy:
            compact(stack, top(stack), scratch)
        sub = top(stack)
        outcome = _apply_rules(stack, sub, scratch)
        task.depth -= outcome == PRUNED
        if outcome == UNCHANGED:
            node = _choose_branch(sub, scratch)
            _push_with(stack, sub, node)
            compact(stack, sub, scratch)
            sub.nodes[node].status = OUT
        tidy = outcome == UNCHANGED
    return True
