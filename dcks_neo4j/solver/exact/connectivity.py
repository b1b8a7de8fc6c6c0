"""The rules that make answers connected. Both need `build_rows`.

In a connected set, a path within the set leads from the first member to every other node.
"""

from ..runtime.compiled import Longs, helper
from ..structures.heap import pop, promote
from .rules import PRUNED, REDUCED, UNCHANGED, slack_of_best
from .subproblems import FREE, MEMBER, OUT, Scratch, Subproblem


@helper
def _rule_out_beyond(sub: Subproblem, scratch: Scratch, cost: Longs, budget: int) -> int:
    """Rule out each node to which every path from the first member costs more than `budget`.

    The heap's float keys may misorder near ties. A node is queued again whenever its distance
    falls, so the distances come out exact all the same.
    """
    distance, root = scratch.sums, -1
    for node in range(len(sub.nodes)):
        distance[node] = budget + 1
        if root < 0 and sub.nodes[node].status == MEMBER:
            root = node
    if root < 0:
        return UNCHANGED
    distance[root] = 0
    promote(scratch.heap, root, 0.0)
    while scratch.heap.size[0]:
        node = pop(scratch.heap)
        for entry in range(scratch.indptr[node], scratch.indptr[node + 1]):
            other = scratch.indices[entry]
            if distance[node] + cost[other] < distance[other]:
                distance[other] = distance[node] + cost[other]
                promote(scratch.heap, other, -float(distance[other]))
    sub.task[0].steps += 2 * (len(sub.free) + len(sub.tied)) + 20 * len(sub.nodes)
    outcome = UNCHANGED
    for node in range(len(sub.nodes)):
        if distance[node] > budget:
            outcome = max(outcome, PRUNED if sub.nodes[node].status == MEMBER else REDUCED)
            sub.nodes[node].status = OUT
    return outcome


@helper
def by_hops(sub: Subproblem, scratch: Scratch) -> int:
    """Rule out each node that cannot be reached from the first member through at most r free nodes.

    The free nodes on its path must all be in N.
    """
    cost = scratch.counts
    for node in range(len(sub.nodes)):
        cost[node] = sub.nodes[node].status == FREE
    return _rule_out_beyond(sub, scratch, cost, sub.task[0].missing)


@helper
def by_path_costs(sub: Subproblem, scratch: Scratch) -> int:
    """Rule out each node that can be reached from the first member only through weak nodes.

    Taking a free node v lowers the load bound by its *reduced cost*. So over the path to any node,

        sum of max(0, (r-th largest value) - value(v)) <= slack.

    Needs the values that `by_loads` left.
    """
    slack, cost = slack_of_best(sub, scratch, 0), scratch.counts
    marginal = scratch.value[scratch.choices[sub.task[0].missing - 1]]
    for node in range(len(sub.nodes)):
        free = sub.nodes[node].status == FREE
        cost[node] = max(marginal - scratch.value[node], 0) if free else 0
    return _rule_out_beyond(sub, scratch, cost, slack)
