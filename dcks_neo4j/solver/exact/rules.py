"""Bounds on a level, and the nodes they rule in or out.

Most rules give each free node a value such that no completion weighs more than a constant plus
the values of its nodes. Each rule reports whether the level is dead, changed or the same.
"""

from ..bounds.loads import even_out
from ..runtime.compiled import Longs, helper
from ..structures.selection import move_largest_first, sort_descending
from .levels import MEMBER, OUT, Level, Scratch

SAME, CHANGED, DEAD = 0, 1, 2
_MOST_STEPS = 50_000_000  # so that one huge level does not hold up a deadline or Ctrl-C


@helper
def slack_of_best(level: Level, scratch: Scratch, constant: int) -> int:
    """How far the bound from `scratch.value` exceeds the target. The best choices come first."""
    task = level.task[0]
    move_largest_first(scratch.choices, task.choices, scratch.value, task.missing)
    bound = constant + task.weight
    for at in range(task.missing):
        bound += scratch.value[scratch.choices[at]]
    level.level[0].bound = min(level.level[0].bound, bound)
    task.steps += 8 * task.choices
    return bound - task.target


@helper
def rule_out_below(level: Level, scratch: Scratch, value: Longs, least: int) -> int:
    outcome = SAME
    for at in range(level.task[0].choices):
        if value[scratch.choices[at]] < least:
            level.nodes[scratch.choices[at]].status = OUT
            outcome = CHANGED
    return outcome


@helper
def _decide(level: Level, scratch: Scratch, slack: int) -> int:
    """Rule out the nodes that cost more than the slack to take, and in those that do to leave."""
    if slack < 0:
        return DEAD
    task, value, choices = level.task[0], scratch.value, scratch.choices
    outcome = rule_out_below(level, scratch, value, value[choices[task.missing - 1]] - slack)
    runner_up = -1 - slack
    for at in range(task.missing, task.choices):
        runner_up = max(runner_up, value[choices[at]])
    for at in range(task.missing):
        if value[choices[at]] - runner_up > slack:
            level.nodes[choices[at]].status = MEMBER
            outcome = CHANGED
    return outcome


@helper
def by_ceiling(level: Level, scratch: Scratch, ceiling: Longs) -> int:
    """The new members weigh no more among themselves than any so many nodes do."""
    for node in range(len(level.nodes)):
        scratch.value[node] = scratch.gain[node]
    return _decide(level, scratch, slack_of_best(level, scratch, ceiling[level.task[0].missing]))


@helper
def _sum_heaviest_edges(level: Level, scratch: Scratch, most: int) -> None:
    """Each node's `most` heaviest free edges, summed in `scratch.spare`."""
    for node in range(len(level.nodes)):
        scratch.spare[node] = scratch.tally[node] = 0
    for at in range(len(level.free)):
        edge = level.free[at]
        scratch.spare[edge.source] += edge.weight * (scratch.tally[edge.source] < most)
        scratch.spare[edge.target] += edge.weight * (scratch.tally[edge.target] < most)
        scratch.tally[edge.source] += 1
        scratch.tally[edge.target] += 1
    level.task[0].steps += 2 * len(level.free)


@helper
def by_degrees(level: Level, scratch: Scratch, ceiling: Longs) -> int:
    """A new member has room for only so many new neighbours, and each such edge has two ends.

    It must also bring what k - 1 nodes cannot reach without it.
    """
    task = level.task[0]
    _sum_heaviest_edges(level, scratch, task.missing - 1)
    for node in range(len(level.nodes)):
        scratch.value[node] = scratch.gain[node] + scratch.spare[node] // 2
        scratch.spare[node] += scratch.gain[node]
    if rule_out_below(level, scratch, scratch.spare, task.target - ceiling[task.k - 1]):
        return CHANGED
    return _decide(level, scratch, slack_of_best(level, scratch, 0))


@helper
def by_loads(level: Level, scratch: Scratch) -> int:
    """The load bound. Leaves the loads in `scratch.value`, best choices first."""
    for node in range(len(level.nodes)):
        scratch.value[node] = scratch.gain[node]
    for at in range(len(level.free)):
        edge = level.free[at]
        scratch.value[edge.source] += edge.share
        scratch.value[edge.target] += edge.weight - edge.share
    slack = slack_of_best(level, scratch, 0)
    while slack >= 0:
        even_out(level.free, scratch.value)
        level.task[0].steps += 2 * len(level.free)
        before, slack = slack, slack_of_best(level, scratch, 0)
        if before - slack <= slack // 16 or level.task[0].steps > _MOST_STEPS:
            break
    return _decide(level, scratch, slack)


@helper
def _color(level: Level, scratch: Scratch, heaviest: int) -> None:
    """Colour greedily by falling gain. A node's value is its gain less its earlier classmates."""
    task = level.task[0]
    color, class_size, blocked_by = scratch.mark, scratch.tally, scratch.spare
    for node in range(len(level.nodes) + 1):
        color[node], class_size[node], blocked_by[node] = len(level.nodes), 0, -1
    sort_descending(scratch.choices, task.choices, scratch.gain)
    for at in range(task.choices):
        node, first = scratch.choices[at], 0
        for entry in range(scratch.indptr[node], scratch.indptr[node + 1]):
            blocked_by[color[scratch.indices[entry]]] = node
        while blocked_by[first] == node:
            first += 1
        color[node] = first
        scratch.value[node] = scratch.gain[node] - heaviest * min(class_size[first], task.missing)
        class_size[first] += 1
    task.steps += 2 * len(level.free) + 20 * task.choices


@helper
def colors_may_help(level: Level, scratch: Scratch) -> bool:
    """Only if the new members need about half their pairs joined: two colours allow that many."""
    task = level.task[0]
    if len(level.free) == 0 or task.missing < 3:
        return False
    complete = float(level.free[0].weight) * task.missing * (task.missing - 1) / 2
    return 0.4 * complete < task.target - task.weight and complete < 2.0**60


@helper
def by_colors(level: Level, scratch: Scratch) -> int:
    """Two nodes of one colour are not joined, so each such pair is an edge short of a clique."""
    task, heaviest = level.task[0], level.free[0].weight
    _color(level, scratch, heaviest)
    slack = slack_of_best(level, scratch, heaviest * (task.missing * (task.missing - 1) // 2))
    if slack < 0:
        return DEAD
    least = scratch.value[scratch.choices[task.missing - 1]] - slack
    return rule_out_below(level, scratch, scratch.gain, least)
