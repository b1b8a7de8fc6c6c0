"""Rules from weighted degrees inside the set.

Without any one of its nodes, a set weighs at most U[k - 1]. So each node v of it has

    degree(v) >= target - U[k - 1], the *least degree*.
"""

from ..runtime.compiled import Longs, helper
from .rules import PRUNED, REDUCED, UNCHANGED, fix_by_reduced_cost, rule_out_below, slack_of_best
from .subproblems import FREE, MEMBER, Scratch, Subproblem

_NEVER = -(1 << 62)  # stays negative whatever weights are added to it


@helper
def by_degrees(sub: Subproblem, scratch: Scratch, size_bounds: Longs) -> int:
    """Let top(v) be the weight of v's r - 1 heaviest free edges: it has no more inside N.

    So v is out if gain(v) + top(v) < least degree. And w(N) <= sum of top(v) / 2 over N, which
    gives value(v) = gain(v) + top(v) / 2. Fine weights are even, so halving is exact.
    """
    task, top, seen = sub.task[0], scratch.sums, scratch.counts
    for node in range(len(sub.nodes)):
        top[node] = seen[node] = 0
    most = task.missing - 1
    for at in range(len(sub.free)):
        edge = sub.free[at]
        top[edge.source] += edge.weight * (seen[edge.source] < most)
        top[edge.target] += edge.weight * (seen[edge.target] < most)
        seen[edge.source] += 1
        seen[edge.target] += 1
    task.steps += 2 * len(sub.free)
    degree = scratch.counts
    for node in range(len(sub.nodes)):
        scratch.value[node] = scratch.gain[node] + top[node] // 2
        degree[node] = scratch.gain[node] + top[node]
    if rule_out_below(sub, scratch, degree, task.target - size_bounds[task.k - 1]):
        return REDUCED
    return fix_by_reduced_cost(sub, scratch, slack_of_best(sub, scratch, 0))


@helper
def _weigh_edges_to_free_nodes(sub: Subproblem, total: Longs, heaviest: Longs) -> None:
    for node in range(len(sub.nodes)):
        total[node] = heaviest[node] = 0
    for at in range(len(sub.tied)):
        edge = sub.tied[at]
        if sub.nodes[edge.source].status != sub.nodes[edge.target].status:
            member = edge.source if sub.nodes[edge.source].status == MEMBER else edge.target
            total[member] += edge.weight
            heaviest[member] = max(heaviest[member], edge.weight)
    sub.task[0].steps += 2 * len(sub.tied)


@helper
def _by_non_neighbors(sub: Subproblem, scratch: Scratch, member: int, most: int, least: int) -> int:
    """Rule out the free nodes that cannot reach the least degree, given a member's needs.

    At most `most` nodes of N are not neighbours of `member`. So a free node v is out if

        gain(v) + its edges to the member's neighbours + its s heaviest other free edges < least,

    where s = `most`, less one if v is itself no neighbour. If s < 0, v is out in any case.
    """
    degree, places, is_neighbor = scratch.value, scratch.counts, scratch.marks
    for node in range(len(sub.nodes)):
        is_neighbor[node] = 0
    for at in range(len(sub.tied)):
        is_neighbor[sub.tied[at].source] |= sub.tied[at].target == member
        is_neighbor[sub.tied[at].target] |= sub.tied[at].source == member
    for node in range(len(sub.nodes)):
        places[node] = most - 1 + is_neighbor[node]
        degree[node] = scratch.gain[node] if places[node] >= 0 else _NEVER
    for at in range(len(sub.free)):
        edge = sub.free[at]
        for node, other in ((edge.source, edge.target), (edge.target, edge.source)):
            degree[node] += edge.weight * (is_neighbor[other] | (places[node] > 0))
            places[node] -= 1 - is_neighbor[other]
    sub.task[0].steps += 3 * len(sub.free)
    return rule_out_below(sub, scratch, degree, least)


@helper
def by_member_degrees(sub: Subproblem, scratch: Scratch, size_bounds: Longs) -> int:
    """Check that each member can still reach the least degree.

    A member m lacks (least degree - gain(m)), and must get that from N. So it needs

        wanted(m) >= lack / (its heaviest edge to a free node)

    neighbours in N. The member that needs most leaves fewest places in N for its non-neighbours, so
    `_by_non_neighbors` is applied to it.
    """
    task, available, heaviest = sub.task[0], scratch.value, scratch.sums
    least = task.target - size_bounds[task.k - 1]
    if least <= 0:
        return UNCHANGED
    _weigh_edges_to_free_nodes(sub, available, heaviest)
    member, most_wanted = -1, 0
    for node in range(len(sub.nodes)):
        lack = least - scratch.gain[node]
        if sub.nodes[node].status == FREE or lack <= 0:
            continue
        if available[node] < lack:
            return PRUNED
        wanted = (lack - 1) // heaviest[node] + 1
        if wanted > most_wanted:
            member, most_wanted = node, wanted
    if most_wanted > task.missing:
        return PRUNED
    if member < 0:
        return UNCHANGED
    return _by_non_neighbors(sub, scratch, member, task.missing - most_wanted, least)
