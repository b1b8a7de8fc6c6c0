"""The nodes that only hang on to a group, and when they belong to it all the same."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ..runtime.compiled import Flags, Ints
from ..structures.csr import NO_NODES
from .terrain import Terrain

_LEAST_HOLD = 0.35  # of the ties that an average member has inside
_OWN_VALUE = 1.01  # ties; a value gives over one only if most of its holders are members
_ROUNDS = 2
_ROUNDING = 1e-9
_LOOSE_ROUNDS = 4
_LOOSE_TIES = 2  # one tie can be chance, however few others a node has
_LOOSE_SHARE = 0.7  # of the share of their ties that the members have inside
_MOST_INSIDE = 0.9  # so that one tie to the outside does not rule a node out


def with_fringe(terrain: Terrain, group: Ints, taken: Flags, most: int) -> Ints:
    """Add the nodes, unless `taken`, that have at least half of their ties in the group.

    They also need about a third as many ties in it as an average member has. So one edge is enough
    for a sparse ring, and not for a dense one. Holding one of the group's own values is always
    enough.
    """
    return _grown(group, partial(_fringe, terrain, taken), _ROUNDS, most)


def with_loose_members(terrain: Terrain, group: Ints, taken: Flags, most: int) -> Ints:
    """Add the free nodes whose ties go to the group about as often as its members' do.

    They may have far fewer ties than a member. Their ties must make membership likelier than not,
    from odds of the group's size to the graph's.
    """
    return _grown(group, partial(_loose_members, terrain, taken), _LOOSE_ROUNDS, most)


def _grown(group: Ints, newcomers_to: Callable[[Ints], Ints], rounds: int, most: int) -> Ints:
    """Newcomers that would outnumber the group are its customers or victims, and stay outside."""
    most = min(most, 2 * len(group))
    for _ in range(rounds):
        newcomers = newcomers_to(group)
        if not 0 < len(newcomers) <= most - len(group):
            break
        group = np.union1d(group, newcomers)
    return group


def _fringe(terrain: Terrain, taken: Flags, group: Ints) -> Ints:
    inside, nodes, ties = terrain.ties_to(group)
    least = _LEAST_HOLD * 2 * inside / len(group)
    if terrain.evidence.sides is not None:
        least = min(least, _OWN_VALUE)
    mostly_inside = terrain.strength[nodes] <= 2 * ties + _ROUNDING
    return nodes[(ties >= least) & (ties > 0) & mostly_inside & ~taken[nodes]]


def _loose_members(terrain: Terrain, taken: Flags, group: Ints) -> Ints:
    inside, nodes, ties = terrain.ties_to(group)
    if inside == 0:
        return NO_NODES
    ends = float(terrain.strength[group].sum())
    as_member, by_chance = min(2 * inside / ends, _MOST_INSIDE), ends / (2 * terrain.all_ties)
    if as_member <= by_chance:
        return NO_NODES
    free = (ties >= _LOOSE_TIES) & ~taken[nodes]
    nodes, ties, strength = nodes[free], ties[free], terrain.strength[nodes[free]]
    odds = ties * math.log(as_member / by_chance)
    odds += (strength - ties) * math.log((1 - as_member) / (1 - by_chance))
    likely = odds > math.log(terrain.evidence.graph.node_count / len(group))
    return nodes[likely & (ties >= _LOOSE_SHARE * as_member * strength)]
