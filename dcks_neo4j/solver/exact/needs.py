"""Rules from the least degree: each member must bring what k - 1 nodes cannot reach without it."""

from ..runtime.compiled import Longs, helper
from .levels import FREE, MEMBER, Level, Scratch
from .rules import DEAD, SAME, rule_out_below


@helper
def _survey_offers(level: Level, scratch: Scratch) -> None:
    """For each member, its edges to free nodes: their weight, and the heaviest."""
    offered, heaviest = scratch.value, scratch.spare
    for node in range(len(level.nodes)):
        offered[node] = heaviest[node] = 0
    for at in range(len(level.tied)):
        edge = level.tied[at]
        if level.nodes[edge.source].status != level.nodes[edge.target].status:
            member = edge.source if level.nodes[edge.source].status == MEMBER else edge.target
            offered[member] += edge.weight
            heaviest[member] = max(heaviest[member], edge.weight)
    level.task[0].steps += 2 * len(level.tied)


@helper
def _mark_neighbors(level: Level, scratch: Scratch, member: int) -> None:
    for node in range(len(level.nodes)):
        scratch.mark[node] = 0
    for at in range(len(level.tied)):
        scratch.mark[level.tied[at].source] |= level.tied[at].target == member
        scratch.mark[level.tied[at].target] |= level.tied[at].source == member


@helper
def _by_strangers(level: Level, scratch: Scratch, member: int, strangers: int, need: int) -> int:
    """Only so many new members can be strangers to `member`. That limits everyone's degree."""
    degree, places = scratch.value, scratch.tally
    _mark_neighbors(level, scratch, member)
    for node in range(len(level.nodes)):
        places[node] = strangers - 1 + scratch.mark[node]
        degree[node] = scratch.gain[node] if places[node] >= 0 else -(1 << 62)
    for at in range(len(level.free)):
        edge = level.free[at]
        for node, other in ((edge.source, edge.target), (edge.target, edge.source)):
            degree[node] += edge.weight * (scratch.mark[other] | (places[node] > 0))
            places[node] -= 1 - scratch.mark[other]
    level.task[0].steps += 3 * len(level.free)
    return rule_out_below(level, scratch, degree, need)


@helper
def by_needs(level: Level, scratch: Scratch, ceiling: Longs) -> int:
    """The member that still needs most neighbours leaves room for fewest strangers."""
    task = level.task[0]
    need = task.target - ceiling[task.k - 1]
    if need <= 0:
        return SAME
    _survey_offers(level, scratch)
    neediest, most_wanted = -1, 0
    for node in range(len(level.nodes)):
        lack = need - scratch.gain[node]
        if level.nodes[node].status == FREE or lack <= 0:
            continue
        if scratch.value[node] < lack:
            return DEAD
        wanted = (lack - 1) // scratch.spare[node] + 1
        if wanted > most_wanted:
            neediest, most_wanted = node, wanted
    if most_wanted > task.missing:
        return DEAD
    if neediest < 0:
        return SAME
    return _by_strangers(level, scratch, neediest, task.missing - most_wanted, need)
