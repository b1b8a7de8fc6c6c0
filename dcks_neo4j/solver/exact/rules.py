"""Bounds on a subproblem, and the nodes that they fix in or out.

Most rules give each free node a value, such that for every N

    w(M + N) <= w(M) + constant + sum of value(v) over N.

The r largest values then give a bound, and its *slack* is how far it exceeds the target. Each
rule reports whether the subproblem is pruned, reduced or unchanged.
"""

from ..bounds.loads import even_out
from ..runtime.compiled import Longs, helper
from ..structures.selection import move_largest_first
from .subproblems import MEMBER, OUT, Scratch, Subproblem

UNCHANGED, REDUCED, PRUNED = 0, 1, 2
_MOST_STEPS = 50_000_000  # so that one huge subproblem does not hold up a deadline or Ctrl-C


@helper
def slack_of_best(sub: Subproblem, scratch: Scratch, constant: int) -> int:
    """The slack of the bound that `scratch.value` and `constant` give.

    It moves the r free nodes of largest value to the front of `choices`, with the least of them
    last.
    """
    task = sub.task[0]
    move_largest_first(scratch.choices, task.choices, scratch.value, task.missing)
    bound = constant + task.weight
    for at in range(task.missing):
        bound += scratch.value[scratch.choices[at]]
    sub.frame[0].bound = min(sub.frame[0].bound, bound)
    task.steps += 8 * task.choices
    return bound - task.target


@helper
def rule_out_below(sub: Subproblem, scratch: Scratch, value: Longs, least: int) -> int:
    """Rule out each free node whose `value` is under `least`."""
    outcome = UNCHANGED
    for at in range(sub.task[0].choices):
        if value[scratch.choices[at]] < least:
            sub.nodes[scratch.choices[at]].status = OUT
            outcome = REDUCED
    return outcome


@helper
def fix_by_reduced_cost(sub: Subproblem, scratch: Scratch, slack: int) -> int:
    """Fix each node whose other choice would lower the bound by more than its slack.

    v is out if  (r-th largest value) - value(v) > slack,
    and in if    value(v) - ((r + 1)-th largest value) > slack.
    """
    if slack < 0:
        return PRUNED
    task, value, choices = sub.task[0], scratch.value, scratch.choices
    outcome = rule_out_below(sub, scratch, value, value[choices[task.missing - 1]] - slack)
    runner_up = -1 - slack  # if there is none, every choice must join
    for at in range(task.missing, task.choices):
        runner_up = max(runner_up, value[choices[at]])
    for at in range(task.missing):
        if value[choices[at]] - runner_up > slack:
            sub.nodes[choices[at]].status = MEMBER
            outcome = REDUCED
    return outcome


@helper
def by_size_bound(sub: Subproblem, scratch: Scratch, size_bounds: Longs) -> int:
    """w(N) <= U[r]. So value(v) = gain(v), with U[r] as the constant."""
    for node in range(len(sub.nodes)):
        scratch.value[node] = scratch.gain[node]
    slack = slack_of_best(sub, scratch, size_bounds[sub.task[0].missing])
    return fix_by_reduced_cost(sub, scratch, slack)


@helper
def by_loads(sub: Subproblem, scratch: Scratch) -> int:
    """w(N) <= sum of load(v) over N, however each free edge is split between its two ends.

    So value(v) = gain(v) + load(v). The split is evened out while that takes more than a
    sixteenth off the slack. The values stay in `scratch.value` for `by_path_costs`.
    """
    for node in range(len(sub.nodes)):
        scratch.value[node] = scratch.gain[node]
    for at in range(len(sub.free)):
        edge = sub.free[at]
        scratch.value[edge.source] += edge.share
        scratch.value[edge.target] += edge.weight - edge.share
    slack = slack_of_best(sub, scratch, 0)
    while slack >= 0:
        even_out(sub.free, scratch.value)
        sub.task[0].steps += 2 * len(sub.free)
        before, slack = slack, slack_of_best(sub, scratch, 0)
        if before - slack <= slack // 16 or sub.task[0].steps > _MOST_STEPS:
            break
    return fix_by_reduced_cost(sub, scratch, slack)
