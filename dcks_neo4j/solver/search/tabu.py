"""Bringing a connected group to k nodes, and improving it by swaps.

This is tabu search: a node that has just joined or left is *frozen* for a few moves, so that a swap
is not undone at once. The *tenure* sets for about how many.
"""

from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Ints, Longs, helper
from ..structures.csr import CsrGraph
from ..structures.group import Group, add, chance, drop, grow, strongest_neighbor
from .cuts import weakest_member


class Saved(NamedTuple):
    """A copy of a group of k nodes."""

    nodes: Ints
    weight: Longs  # one element; -1 while there is no copy


def new_saved(k: int) -> Saved:
    return Saved(np.zeros(k, np.int32), np.full(1, -1, np.int64))


@helper
def save(saved: Saved, nodes: Ints, weight: int) -> None:
    saved.weight[0] = weight
    for at in range(len(saved.nodes)):
        saved.nodes[at] = nodes[at]


@helper
def resize(csr: CsrGraph, group: Group, k: int) -> bool:
    """Grow or shrink the group to k nodes, keeping it connected. Returns whether that succeeded."""
    state = group.state[0]
    grow(csr, group, k)
    while state.size > k and state.steps < state.step_limit:
        state.move += 1
        node = weakest_member(csr, group)
        if node < 0:
            state.move += 100  # forget which nodes were cut nodes
            node = weakest_member(csr, group)
        if node < 0:
            return False
        drop(csr, group, node)
    return state.size == k


@helper
def _swap(csr: CsrGraph, group: Group, tenure: float) -> None:
    """Take in the best neighbour and let the weakest member go, even at a loss."""
    state = group.state[0]
    state.move += 1
    joining = strongest_neighbor(group)
    if joining < 0:
        return
    add(csr, group, joining)
    group.nodes[joining].frozen_until = state.move + 1 + int(0.6 * tenure * chance(group))
    leaving = weakest_member(csr, group)
    if leaving < 0:
        leaving = joining
    drop(csr, group, leaving)
    group.nodes[leaving].frozen_until = state.move + 2 + int(tenure * (0.5 + chance(group)))


@helper
def improve(csr: CsrGraph, group: Group, best: Saved, patience: int, goal: int) -> None:
    """Tabu search until `patience` swaps in a row bring nothing better, or `goal` is met."""
    state = group.state[0]
    save(best, group.members, state.weight)
    tenure = 1 + chance(group) * min(len(best.nodes) / 2, 12)
    idle = 0
    while idle < patience and best.weight[0] < goal and state.steps < state.step_limit:
        _swap(csr, group, tenure)
        idle += 1
        if state.weight > best.weight[0]:
            idle = 0
            save(best, group.members, state.weight)
