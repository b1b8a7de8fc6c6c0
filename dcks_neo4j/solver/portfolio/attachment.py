"""Greedy attachment, and Procedure 1, which is built on it."""

import numpy as np

from ..runtime.compiled import Ints
from ..structures.csr import CsrGraph, best_first, positions
from ..structures.group import expand


def attach(csr: CsrGraph, nodes: Ints, count: int) -> Ints:
    """`nodes` and the `count` others with most weight towards them.

    If fewer touch them, the rest follow in an order that adds no component.
    """
    inside = csr.mask(nodes)
    entries = csr.entries_of(nodes)
    ends = csr.indices[entries]
    pull = np.zeros(len(inside), np.int64)  # not by `bincount`, which adds floats
    np.add.at(pull, ends, csr.weight[entries] if csr.weighted else 1)
    touching = positions(csr.mask(ends) & ~inside)
    touching = touching[np.argsort(-csr.degrees()[touching], kind="stable")]
    attached = np.concatenate((nodes, touching[best_first(pull[touching], count)]))
    return attached if len(touching) >= count else expand(csr, attached, len(nodes) + count)


def procedure_1(csr: CsrGraph, k: int) -> Ints:
    """For a connected graph without removable nodes: any connected half, and its attachment."""
    half = expand(csr, best_first(csr.strengths(), 1), k // 2)
    return attach(csr, half, k - len(half))
