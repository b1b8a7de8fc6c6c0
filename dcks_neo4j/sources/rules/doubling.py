"""Notices when every pair came twice, which doubles each weight that is a sum."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ...model.edges import Indices, Weights
from ...model.graph import Graph
from ...model.timeline import Times

_HASHED_AT_ONCE = 1 << 20


def notes_on_doubling(
    graph: Graph,
    source: Indices,
    target: Indices,
    weights: Weights | None,
    aggregate: str | None,
    times: Times | None = None,
    /,
    **cures: str,
) -> tuple[str, ...]:
    """Return a note if every edge came twice and so its weight was doubled, or else no note.

    `graph` is the result of merging these edges. Two edges at different `times` are not copies.
    """
    is_sum = weights is not None and aggregate != "count"
    return notes_by_parity(
        graph, aggregate, is_sum, lambda: parity(source, target, weights, times), **cures
    )


def notes_by_parity(
    graph: Graph,
    aggregate: str | None,
    is_sum: bool,
    parity_of_all: Callable[[], int],
    *,
    cure: str = "pass --aggregate max",
    general_cure: str = "keep one copy of each edge",
) -> tuple[str, ...]:
    """The same, by the `parity` of all the edges.

    The note advises `cure` if each pair came exactly twice and its weights were added, and
    `general_cure` otherwise.
    """
    adds_up = graph.weight is not None and aggregate not in ("max", "min")
    could_be_doubled = adds_up and graph.parallel_edges_merged >= graph.whole_edge_count > 1
    if not could_be_doubled or parity_of_all():
        return ()
    has_one_copy = graph.parallel_edges_merged == graph.whole_edge_count
    return (
        "Every pair came twice, as when both directions are listed, so each weight is doubled. "
        f"To count a pair once, {cure if has_one_copy and is_sum else general_cure}.",
    )


def parity(source: Indices, target: Indices, *values: Weights | None) -> int:
    """The XOR of the edges' hashes: 0 if each, with its `values`, comes an even number of times."""
    total = np.uint64(0)
    for first in range(0, len(source), _HASHED_AT_ONCE):
        part = slice(first, first + _HASHED_AT_ONCE)
        low, high = np.minimum(source[part], target[part]), np.maximum(source[part], target[part])
        hashes = _scrambled(low.astype(np.uint64) << np.uint64(32) | high.astype(np.uint64))
        for each in values:
            if each is not None:
                hashes = _scrambled(hashes ^ each[part].view(np.uint64))
        total ^= np.bitwise_xor.reduce(hashes[low != high])
    return int(total)


def _scrambled(bits: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """The finaliser of SplitMix64."""
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return bits ^ bits >> np.uint64(31)
