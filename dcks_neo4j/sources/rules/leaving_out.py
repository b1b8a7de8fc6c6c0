"""Takes out of a graph the nodes that the user names, hubs, and edges that are too light."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...model.edges import weigh_at_least
from ...model.graph import Graph
from ...model.nodes import Nodes, RemoteNodes
from ...model.sharing import MiddleNodes
from ...model.timeline import Timeline
from ...options import Projection
from .middle_nodes import without_middles

_HUBS_TO_NAME = 3


def leave_out(graph: Graph, projection: Projection) -> Graph:
    """Apply the projection's `exclude`, `min_weight` and `max_degree`, in that order.

    The nodes that go lose their edges but keep their indices, which are listed in `left_out`.
    `exclude` may also name middle nodes, which then join nobody. Degrees are counted once.

    Raises:
        InputError: A node to exclude is not in the graph, or no edge is left.
    """
    exclude, max_degree, least = projection.exclude, projection.max_degree, projection.min_weight
    if not len(exclude) and max_degree is None and least is None:
        return graph
    had_edges = graph.edge_count > 0
    if len(exclude):
        graph = _without_named(graph, exclude)
    if least is not None:
        graph = _without_light_edges(graph, least)
    if max_degree is not None:
        graph = _without_hubs(graph, max_degree)
    if graph.timeline is not None:
        graph = replace(graph, timeline=_events_left(graph, graph.timeline, least))
    if had_edges and not graph.edge_count:
        cure = "Exclude fewer nodes" if max_degree is None else "Raise --max-degree"
        raise InputError(f"No edge is left. {graph.notes[-1]} {cure}.")
    return graph


def _without_named(graph: Graph, exclude: Sequence[Any]) -> Graph:
    nodes, unknown = _found(graph.nodes, exclude)
    middles: set[int] = set()
    if graph.sharing is not None:
        middles, unknown = _found(graph.sharing.links.middles, unknown)
    if unknown:
        raise graph.no_such_node(unknown[0], "exclude")
    if middles:
        graph = without_middles(graph, sorted(middles))
    counts = [(len(nodes), "node"), (len(middles), "middle node")]
    what = " and ".join(_counted(count, noun) for count, noun in counts if count)
    return _without(graph, sorted(nodes), f"Left out {what}, as asked.")


def _found(nodes: Nodes | MiddleNodes, identities: Sequence[Any]) -> tuple[set[int], list[Any]]:
    """The indices of those that are among `nodes`, and the identities of the others."""
    if isinstance(nodes, RemoteNodes):
        nodes.expect(identities)
    found = [(identity, nodes.index_of(identity)) for identity in identities]
    indices = {index for _, index in found if index is not None}
    return indices, [identity for identity, index in found if index is None]


def _without_light_edges(graph: Graph, least: float) -> Graph:
    if graph.weight is None:
        raise InputError(
            "--min-weight needs weights, and the graph has none. Name them with --weight, or weigh "
            "each pair by its number of edges with --aggregate count."
        )
    kept = weigh_at_least(graph.weight, least)
    if kept.all():
        return graph
    if not kept.any():
        raise InputError(
            f"No edge is left: the heaviest weighs {graph.weight.max():g}. Lower --min-weight."
        )
    note = f"Dropped {_counted(int((~kept).sum()), 'edge')} with a weight under {least:g}."
    return _with_edges(graph, kept, note)


def _without_hubs(graph: Graph, max_degree: int) -> Graph:
    hubs = np.flatnonzero(graph.degrees > max_degree)
    if not len(hubs):
        return graph
    largest = hubs[np.argsort(-graph.degrees[hubs], kind="stable")[:_HUBS_TO_NAME]].tolist()
    named = ", ".join(
        f"{name!r} ({graph.degrees[index]:,})"
        for index, name in zip(largest, graph.names(largest), strict=True)
    )
    which = ", the largest being" if len(hubs) > len(largest) else ":"
    what = f"{_counted(len(hubs), 'node')} with more than {_counted(max_degree, 'neighbour')}"
    return _without(graph, hubs.tolist(), f"Left out {what}{which} {named}.")


def _without(graph: Graph, indices: list[int], note: str) -> Graph:
    gone = np.zeros(graph.node_count, np.bool_)
    gone[indices] = gone[graph.left_out] = True
    kept = ~(gone[graph.source] | gone[graph.target])
    return replace(_with_edges(graph, kept, note), left_out=np.flatnonzero(gone).astype(np.int32))


def _with_edges(graph: Graph, kept: NDArray[np.bool_], note: str) -> Graph:
    return replace(
        graph,
        source=graph.source[kept],
        target=graph.target[kept],
        weight=None if graph.weight is None else graph.weight[kept],
        notes=(*graph.notes, note),
    )


def _events_left(graph: Graph, timeline: Timeline, least: float | None) -> Timeline:
    direct, uses = timeline.direct, timeline.uses
    direct = direct.where(graph.edges_between(direct.source, direct.target) >= 0)
    if graph.sharing is not None:
        gone = np.isin(uses.source, graph.left_out) | np.isin(uses.target, graph.sharing.excluded)
        uses = uses.where(~gone)
    least = timeline.min_weight if least is None else max(least, timeline.min_weight or 0)
    return replace(timeline, direct=direct, uses=uses, min_weight=least)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
