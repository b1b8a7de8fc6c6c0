"""Joins the nodes that share a middle node: the one-mode projection of a two-sided graph."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...model.edges import Edges
from ...model.graph import Graph
from ...model.nodes import Nodes
from ...model.one_mode import one_mode
from ...model.sharing import Links, Sharing, Skipped, pairs_up_to
from ...options.projection import DEFAULT_MAX_SHARED

_SKIPPED_TO_NAME = 3


def collapse(
    node_count: int,
    nodes: Nodes,
    links: Links,
    *,
    max_shared: int | None = None,
    limit: int = 50_000_000,
    aggregate: str | None = None,
    direct: Graph | None = None,
    timed: bool = False,
) -> Graph:
    """Return the graph in which two nodes are joined if they share a middle node.

    An edge weighs the number of middle nodes shared or, if those have weights, their aggregate.

    Args:
        limit: The most pairs to make. They are counted before any is made.
        aggregate: How the weights of a pair's middle nodes merge. Default: their sum.
        direct: Edges to add, among the same nodes. Without weights, each counts 1.
        timed: Whether the links have times. A middle node that is skipped for all time may still
            join its members within a burst, so a graph without edges is then no error.

    Raises:
        InputError: There would be no edge, or more pairs than `limit`.
    """
    max_shared = max_shared or DEFAULT_MAX_SHARED
    sizes, joining = links.sizes, links.joining(max_shared)
    _refuse_too_many_pairs(sizes[joining], limit, direct.edge_count if direct else 0)
    skipped = np.flatnonzero(sizes > max_shared)
    largest = skipped[np.argsort(-sizes[skipped], kind="stable")[:_SKIPPED_TO_NAME]].tolist()
    named = zip(links.middles.captions(largest), sizes[largest].tolist(), strict=True)
    largest_skipped = tuple(Skipped(*caption, size) for caption, size in named)
    edges = None if direct is None else Edges(direct.source, direct.target, direct.weight)
    sharing = Sharing(links, max_shared, joining, len(skipped), largest_skipped, edges, aggregate)
    in_bursts = " A search for bursts counts only the members within each window." * timed
    notes = (_skipped_note(sharing) + in_bursts,) if len(skipped) else ()
    graph = one_mode(node_count, nodes, sharing)
    if direct is not None:
        graph = _with_edges_of(graph, direct)
    if not graph.edge_count and not (timed and len(skipped)):
        why = notes[0] if notes else "Each that --via leads to has only one member."
        raise InputError(f"The graph is empty: no middle node joins two of its nodes. {why}")
    return replace(graph, notes=graph.notes + notes)


def without_middles(graph: Graph, middles: Sequence[int]) -> Graph:
    """The graph as it would be if these middle nodes joined nobody."""
    assert graph.sharing is not None
    sharing = replace(
        graph.sharing,
        joining=np.setdiff1d(graph.sharing.joining, middles, assume_unique=True),
        excluded=(*graph.sharing.excluded, *middles),
    )
    return _with_edges_of(one_mode(graph.node_count, graph.nodes, sharing), graph)


def _with_edges_of(joined: Graph, graph: Graph) -> Graph:
    """Return `graph` with its edges replaced by those of `joined`. Its notes and counts stay."""
    source, target, weight = joined.source, joined.target, joined.weight
    return replace(graph, source=source, target=target, weight=weight, sharing=joined.sharing)


def _refuse_too_many_pairs(sizes: NDArray[np.int64], limit: int, direct: int) -> None:
    made = pairs_up_to(sizes) + direct
    if made[-1] <= limit:
        return
    fitting = int(made.searchsorted(limit, side="right")) - 1
    cure = "Narrow the graph"
    if fitting >= 2 and made[fitting] > direct:
        cure = f"Give --max-shared {fitting}, which makes {made[fitting]:,}"
    raise InputError(
        f"Joining the nodes that share a middle node would make {made[-1]:,} pairs, and "
        f"the limit is {limit:,}. {cure}, or raise --max-relationships."
    )


def _skipped_note(sharing: Sharing) -> str:
    largest = ", ".join(
        f"{label} {name!r} ({members:,} members)".lstrip()
        for label, name, members in sharing.largest_skipped
    )
    what = "1 middle node" if sharing.skipped == 1 else f"{sharing.skipped:,} middle nodes"
    which = ", the largest being" if sharing.skipped > len(sharing.largest_skipped) else ":"
    return (
        f"Skipped {what} with more than {sharing.max_shared:,} members{which} {largest}. "
        "To take in more, raise --max-shared."
    )
