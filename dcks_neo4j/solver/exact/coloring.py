"""The colouring bound, as in clique solvers: two nodes of one colour have no edge between them."""

from ..runtime.compiled import helper
from ..structures.ranges import TOTAL_BITS
from ..structures.selection import sort_descending
from .rules import PRUNED, rule_out_below, slack_of_best
from .subproblems import Scratch, Subproblem

# `_color` takes at most three times a clique's weight off r values, so that fits 64 bits too.
_HEAVIEST_CLIQUE = 2.0**TOTAL_BITS


@helper
def colors_may_help(sub: Subproblem) -> bool:
    """Whether N needs about half of its pairs joined, or more, to reach the target.

    Even two colours allow half, so the bound is of no use below that. This test also keeps the
    products in `by_colors` within range.
    """
    task = sub.task[0]
    if len(sub.free) == 0 or task.missing < 3:
        return False
    clique = float(sub.free[0].weight) * task.missing * (task.missing - 1) / 2
    return 0.4 * clique < task.target - task.weight and clique < _HEAVIEST_CLIQUE


@helper
def _color(sub: Subproblem, scratch: Scratch, heaviest: int) -> None:
    """Colour the free nodes greedily by falling gain, and set their values."""
    task = sub.task[0]
    color, class_size, blocked_by = scratch.marks, scratch.counts, scratch.sums
    for node in range(len(sub.nodes) + 1):
        color[node], class_size[node], blocked_by[node] = len(sub.nodes), 0, -1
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
    task.steps += 2 * len(sub.free) + 20 * task.choices


@helper
def by_colors(sub: Subproblem, scratch: Scratch) -> int:
    """w(N) <= h * (r(r - 1)/2 - pairs of one colour in N), where h is the heaviest free edge.

    So value(v) = gain(v) - h * (nodes of v's colour before it), with h * r(r - 1)/2 as the
    constant. In N, v may be the first of its colour, so it is out only if
    (r-th largest value) - gain(v) > slack. Needs `build_rows`.
    """
    task, heaviest = sub.task[0], sub.free[0].weight
    _color(sub, scratch, heaviest)
    slack = slack_of_best(sub, scratch, heaviest * (task.missing * (task.missing - 1) // 2))
    if slack < 0:
        return PRUNED
    least = scratch.value[scratch.choices[task.missing - 1]] - slack
    return rule_out_below(sub, scratch, scratch.gain, least)
