"""The nodes that only hang on to a group, and when they belong to it all the same."""

import numpy as np

from ..runtime.compiled import Flags, Ints
from .terrain import Terrain

_LEAST_HOLD = 0.35  # of the ties that an average member has inside
_OWN_VALUE = 1.01  # ties; a value gives over one only if most of its holders are members
_ROUNDS = 2
_ROUNDING = 1e-9


def with_fringe(terrain: Terrain, group: Ints, taken: Flags, most: int) -> Ints:
    """Add the nodes, unless `taken`, that have at least half of their ties in the group.

    They also need about a third as many ties in it as an average member has.

    So one edge is enough for a sparse ring, and not for a dense one. Holding one of the group's own
    values is always enough. Newcomers that would outnumber the group are its customers or its
    victims, and stay outside.
    """
    most = min(most, 2 * len(group))
    for _ in range(_ROUNDS):
        inside, nodes, ties = terrain.ties_to(group)
        least = _LEAST_HOLD * 2 * inside / len(group)
        if terrain.evidence.sides is not None:
            least = min(least, _OWN_VALUE)
        mostly_inside = terrain.strength[nodes] <= 2 * ties + _ROUNDING
        fringe = nodes[(ties >= least) & (ties > 0) & mostly_inside & ~taken[nodes]]
        if not 0 < len(fringe) <= most - len(group):
            break
        group = np.union1d(group, fringe)
    return group
