"""The depth-first search: tighten the top level, then try it with and without one node."""

from ..runtime.compiled import helper, kernel
from .levels import FREE, MEMBER, OUT, Level, Scratch, Stack, build_rows, compact, top
from .needs import by_needs
from .reach import by_hops, by_tolls
from .rules import (
    DEAD,
    SAME,
    by_ceiling,
    by_colors,
    by_degrees,
    by_loads,
    colors_may_help,
)


@helper
def _accept_if_better(stack: Stack, level: Level, scratch: Scratch) -> None:
    task = stack.task[0]
    if task.weight < task.target:
        return
    if task.connected:
        build_rows(level, scratch)
        if by_hops(level, scratch) == DEAD:
            return
    task.found, task.target = task.weight, task.weight + task.fine
    size = 0
    for node in range(len(level.nodes)):
        if level.nodes[node].status == MEMBER:
            stack.answer[size] = level.nodes[node].id
            size += 1


@helper
def _apply_rules(stack: Stack, level: Level, scratch: Scratch) -> int:
    """Cheapest first, up to the first that has an effect."""
    task = stack.task[0]
    if task.missing == 0:
        _accept_if_better(stack, level, scratch)
    if not 0 < task.missing <= task.choices or level.level[0].bound < task.target:
        return DEAD
    outcome = by_ceiling(level, scratch, stack.ceiling)
    outcome = outcome or by_needs(level, scratch, stack.ceiling)
    outcome = outcome or by_degrees(level, scratch, stack.ceiling)
    outcome = outcome or by_loads(level, scratch)
    connecting = task.connected and task.missing < task.k
    coloring = colors_may_help(level, scratch)
    if outcome == SAME and (connecting or coloring):
        build_rows(level, scratch)
        if connecting:
            outcome = by_tolls(level, scratch) or by_hops(level, scratch)
        if coloring:
            outcome = outcome or by_colors(level, scratch)
    return outcome


@helper
def _choose_branch(level: Level, scratch: Scratch) -> int:
    """The best-linked free node: with it the bound is sharper, and without it much lower."""
    for node in range(len(level.nodes)):
        scratch.spare[node] = 0
    for at in range(len(level.free)):
        scratch.spare[level.free[at].source] += level.free[at].weight
        scratch.spare[level.free[at].target] += level.free[at].weight
    best, best_score = -1, -1.0
    for node in range(len(level.nodes)):
        score = scratch.gain[node] + 0.5 * scratch.spare[node]
        if level.nodes[node].status == FREE and score > best_score:
            best, best_score = node, score
    return best


@helper
def _has_room(stack: Stack) -> bool:
    it = stack.levels[stack.task[0].depth - 1]
    return (
        it.first_node + 2 * it.node_count <= len(stack.nodes)
        and it.first_free + 2 * it.free_count <= len(stack.free)
        and it.first_tied + 2 * (it.tied_count + it.free_count) <= len(stack.tied)
    )


@helper
def _push_with(stack: Stack, level: Level, node: int) -> None:
    """Start a level for the case that `node` joins. The level below is left as the other case."""
    below, above = level.level[0], stack.levels[stack.task[0].depth]
    above.first_node = below.first_node + below.node_count
    above.first_free = below.first_free + below.free_count
    above.first_tied = below.first_tied + below.tied_count
    above.bound = below.bound
    stack.task[0].depth += 1
    level.nodes[node].status = MEMBER


@kernel
def descend(stack: Stack, scratch: Scratch, steps: int) -> bool:
    """Search until the stack is empty or the steps are spent. False if it needs more room."""
    task = stack.task[0]
    task.steps = 0
    tidy = False  # whether the top level has just been compacted
    while task.depth and task.steps < steps:
        if not _has_room(stack):
            return False
        if not tidy:
            compact(stack, top(stack), scratch)
        level = top(stack)
        outcome = _apply_rules(stack, level, scratch)
        task.depth -= outcome == DEAD
        if outcome == SAME:
            node = _choose_branch(level, scratch)
            _push_with(stack, level, node)
            compact(stack, level, scratch)
            level.nodes[node].status = OUT
        tidy = outcome == SAME
    return True
