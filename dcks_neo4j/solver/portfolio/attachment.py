"""Greedy attachment, and Procedure 1, which is built on it."""

import numpy as np

from ..compiled import Ints
from ..group import expand
from ..network import Network, best_first, indices


def attach(network: Network, nodes: Ints, count: int) -> Ints:
    """`nodes` and the `count` others with most weight towards them.

    If fewer touch them, the rest follow in an order that adds no component.
    """
    inside = network.mask(nodes)
    entries = np.flatnonzero(np.repeat(inside, network.degrees()))
    ends = network.neighbor[entries]
    pull = np.bincount(ends, network.weight[entries] if network.weighted else None, len(inside))
    touching = indices(network.mask(ends) & ~inside)
    touching = touching[np.argsort(-network.degrees()[touching], kind="stable")]
    attached = np.concatenate((nodes, touching[best_first(pull[touching], count)]))
    return attached if len(touching) >= count else expand(network, attached, len(nodes) + count)


def procedure_1(network: Network, k: int) -> Ints:
    """For a connected network without removable nodes: any connected half, and its attachment."""
    half = expand(network, best_first(network.strengths(), 1), k // 2)
    return attach(network, half, k - len(half))
