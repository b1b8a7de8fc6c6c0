"""Pinned nodes, which must be in the answer: looking them up, and what they rule out."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import InputError, NoSubgraphError
from ...model.graph import Graph
from ..runtime.compiled import Ints
from ..structures.csr import CsrGraph, Part


def find_nodes(graph: Graph, identities: Sequence[Any], verb: str) -> Ints:
    """The sorted indices of these nodes. `verb` tells an error message what they were for."""
    return np.unique(np.array(graph.find(identities, verb), np.int32))


def check_joinable(graph: Graph, csr: CsrGraph, pinned: Ints, k: int) -> Ints:
    """Raise an error if the pinned nodes are plainly too many or too far apart for k nodes.

    Returns each node's distance in edges from the first pinned node, or -1 if there is no path.
    """
    if len(pinned) > k:
        raise InputError(
            f"{len(pinned)} nodes are to be included, but k is {k}. Raise k, or include fewer."
        )
    hops = csr.hops_from(pinned[:1])
    farthest = int(pinned[np.where(hops[pinned] < 0, len(hops), hops[pinned]).argmax()])
    if 0 <= hops[farthest] < k:
        return hops
    first, other = graph.names([int(pinned[0]), farthest])
    if hops[farthest] < 0:
        raise NoSubgraphError(
            f"{first!r} and {other!r} are in different components, so no connected group holds "
            "both. Include one at a time, or take in more of the graph."
        )
    raise NoSubgraphError(
        f"The included nodes cannot be joined within {k} nodes: the shortest path from "
        f"{first!r} to {other!r} has {hops[farthest] + 1}. Raise k."
    )


def within_reach(graph: Graph, whole: Part, pinned: Ints, k: int) -> Part:
    """The nodes that are near enough to the pinned ones to be in a group with them."""
    hops = check_joinable(graph, whole.csr, pinned, k)
    if (size := int((hops >= 0).sum())) < k:
        raise too_small_a_component(graph, int(pinned[0]), size, k)
    if len(pinned) > 1:
        hops = whole.csr.hops_from(pinned)
    part = whole.keep((hops >= 0) & (hops <= k - len(pinned)))
    if len(pinned) > 1 and part is not whole and part.csr.components().max() > 0:
        raise not_joined(k, proved=True)
    return part


def too_small_a_component(graph: Graph, node: int, size: int, k: int) -> NoSubgraphError:
    return NoSubgraphError(
        f"No connected group of {k:,} nodes holds {graph.names([node])[0]!r}: its component has "
        f"{size:,}. Choose a k of at most {size:,}."
    )


def not_joined(k: int, proved: bool) -> NoSubgraphError:
    """The error for pinned nodes that no answer was found to hold. `proved` says none exists."""
    if proved:
        return NoSubgraphError(f"The included nodes cannot be joined within {k} nodes. Raise k.")
    return NoSubgraphError(
        f"Found no way to join the included nodes within {k} nodes, though one may exist. "
        "Raise k or the time limit, or use the exact method."
    )


def no_time_for_sizes() -> NoSubgraphError:
    """The error for a profile whose time ran out while its sizes could not hold the nodes."""
    return NoSubgraphError(
        "The time limit cut the search short before it found a size that holds the given nodes, "
        "though one may exist. Raise --time-limit, or start from a larger size."
    )
