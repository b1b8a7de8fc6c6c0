"""Attachment, which adds a set's best neighbours all at once, and Procedure 1, which uses it."""

import numpy as np

from ..runtime.compiled import Ints
from ..structures.csr import CsrGraph, best_first, positions
from ..structures.group import expand


def attach(csr: CsrGraph, nodes: Ints, count: int) -> Ints:
    """`nodes` and the `count` others with most weight towards them.

    If they have fewer neighbours than that, the set is grown greedily, which adds no new piece.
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
    """Take k // 2 connected nodes and attach the rest.

    The graph must be connected. The guarantee also needs it to have no removable node.
    """
    half = expand(csr, best_first(csr.strengths(), 1), k // 2)
    return attach(csr, half, k - len(half))
