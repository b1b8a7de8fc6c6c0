"""The rule that makes answers connected: every node must be within reach of the members."""

from ..runtime.compiled import helper
from ..structures.heap import pop, promote
from .levels import FREE, MEMBER, OUT, Level, Scratch
from .rules import CHANGED, DEAD, SAME, slack_of_best


@helper
def rule_out_beyond(level: Level, scratch: Scratch, budget: int) -> int:
    """Rule out the nodes that no path from the first member reaches for `budget`.

    Passing through a node costs `scratch.tally` of it.
    """
    distance, root = scratch.spare, -1
    for node in range(len(level.nodes)):
        distance[node] = budget + 1
        if root < 0 and level.nodes[node].status == MEMBER:
            root = node
    if root < 0:
        return SAME
    distance[root] = 0
    promote(scratch.heap, root, 0.0)
    while scratch.heap.size[0]:
        node = pop(scratch.heap)
        for entry in range(scratch.indptr[node], scratch.indptr[node + 1]):
            other = scratch.indices[entry]
            if distance[node] + scratch.tally[other] < distance[other]:
                distance[other] = distance[node] + scratch.tally[other]
                promote(scratch.heap, other, -float(distance[other]))
    level.task[0].steps += 2 * (len(level.free) + len(level.tied)) + 20 * len(level.nodes)
    outcome = SAME
    for node in range(len(level.nodes)):
        if distance[node] > budget:
            outcome = max(outcome, DEAD if level.nodes[node].status == MEMBER else CHANGED)
            level.nodes[node].status = OUT
    return outcome


@helper
def by_hops(level: Level, scratch: Scratch) -> int:
    """A path cannot pass through more free nodes than there are places left."""
    for node in range(len(level.nodes)):
        scratch.tally[node] = level.nodes[node].status == FREE
    return rule_out_beyond(level, scratch, level.task[0].missing)


@helper
def by_tolls(level: Level, scratch: Scratch) -> int:
    """Each weak node on a path lowers the load bound. Needs the loads in `scratch.value`."""
    slack = slack_of_best(level, scratch, 0)
    usual = scratch.value[scratch.choices[level.task[0].missing - 1]]
    for node in range(len(level.nodes)):
        free = level.nodes[node].status == FREE
        scratch.tally[node] = max(usual - scratch.value[node], 0) if free else 0
    return rule_out_beyond(level, scratch, slack)
