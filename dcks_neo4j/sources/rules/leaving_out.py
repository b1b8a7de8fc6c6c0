"""Takes out of a graph the nodes that the user names, hubs, and edges that are too light."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...model.edges import weigh_at_least
from ...model.graph import Graph
from ...model.nodes import Nodes, RemoteNodes
from ...model.sharing import Caption, Links, MiddleNodes
from ...model.timeline import Timeline
from ...options import Projection
from .middle_nodes import without_middles

NEEDS_WEIGHTS = (
    "--min-weight needs weights, and the graph has none. Name them with --weight, or weigh each "
    "pair by its number of edges with --aggregate count."
)
_HUBS_TO_NAME = 3


class _Named(NamedTuple):
    """What the entries of `exclude` stand for, and sentences on those that were in doubt."""

    nodes: set[int]
    middles: set[int]
    unknown: list[Any]
    guesses: list[str]


@runtime_checkable
class _Captioned(Protocol):
    """Nodes that have labels, as those of a database do."""

    def captions(self, indices: Sequence[int]) -> list[Caption]: ...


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
        graph = _without_named(graph, projection)
    if least is not None:
        graph = _without_light_edges(graph, least)
    if max_degree is not None:
        graph = _without_hubs(graph, max_degree)
    if graph.timeline is not None:
        graph = replace(graph, timeline=_events_left(graph, graph.timeline, least))
    if had_edges:
        require_edges_left(graph, projection)
    return graph


def require_edges_left(graph: Graph, projection: Projection) -> None:
    if not (graph.census or graph).edge_count:
        cure = "Exclude fewer nodes" if projection.max_degree is None else "Raise --max-degree"
        raise InputError(f"No edge is left. {graph.notes[-1]} {cure}.")


def without_excluded(links: Links, nodes: Nodes, exclude: Sequence[Any]) -> Links:
    """Take their members from the middle nodes that `exclude` names, before any pair is made.

    They then need no weight, and count towards no limit. `leave_out` must still follow.
    """
    if not (middles := _named(nodes, links.middles, exclude).middles):
        return links
    kept = ~np.isin(np.arange(len(links.sizes)), sorted(middles))
    indptr = np.r_[0, (links.sizes * kept).cumsum()]
    return replace(links, indptr=indptr, members=links.members[kept.repeat(links.sizes)])


def _without_named(graph: Graph, projection: Projection) -> Graph:
    middles = graph.sharing.links.middles if graph.sharing else None
    named = _named(graph.nodes, middles, projection.exclude)
    if named.unknown and not _may_lack_idle_nodes(graph, projection):
        raise graph.no_such_node(named.unknown[0], "exclude")
    if named.middles:
        graph = without_middles(graph, sorted(named.middles))
    counts = [(len(named.nodes), "node"), (len(named.middles), "middle node")]
    what = " and ".join(_counted(count, noun) for count, noun in counts if count)
    sentences = [f"Left out {what}, as asked."] if what else []
    if named.unknown:
        absent = ", ".join(map(repr, named.unknown))
        sentences.append(f"--exclude names {absent}, but the period has no such node.")
    return _without(graph, sorted(named.nodes), " ".join(sentences + named.guesses))


def _may_lack_idle_nodes(graph: Graph, projection: Projection) -> bool:
    """Whether the graph has only the nodes that act in its period.

    A job over the last 30 days must not fail when a node that it excludes has been idle.
    """
    if graph.timeline is None or not graph.timeline.period.is_limited:
        return False
    is_by_labels = isinstance(graph.nodes, RemoteNodes) and projection.query is None
    return graph.sharing is not None or not is_by_labels


def _named(nodes: Nodes, middles: MiddleNodes | None, identities: Sequence[Any]) -> _Named:
    for some in (nodes, middles):
        if isinstance(some, RemoteNodes):
            some.expect(identities)
    named = _Named(set(), set(), [], [])
    for identity in identities:
        node = nodes.index_of(identity)
        if node is not None:
            named.nodes.add(node)
            named.guesses.extend(_namesakes(identity, nodes, node, middles) if middles else ())
        elif middles is not None and (middle := middles.index_of(identity)) is not None:
            named.middles.add(middle)
        else:
            named.unknown.append(identity)
    return named


def _namesakes(identity: Any, nodes: Nodes, node: int, middles: MiddleNodes) -> Iterator[str]:
    """Refuse a name that fits both a node and a middle node.

    A table's nodes have no label to put in front, so there it means the node, with a note.
    """
    try:
        if (middle := middles.index_of(identity)) is None:
            return
        caption = middles.captions([middle])[0]
        # A node's very key goes before some other property of a middle node.
        if str(nodes.identities([node])[0]) == str(identity) != str(caption.name):
            return
        others = f"For the middle node, give {_in_full(caption)!r}."
    except InputError as several:
        others = str(several)
    if not isinstance(nodes, _Captioned):
        yield f"{identity!r} was taken for the node of that name. {others}"
        return
    raise InputError(
        f"Cannot exclude {identity!r}: it fits both a node and a middle node. For the node, give "
        f"{_in_full(nodes.captions([node])[0])!r}. {others}"
    )


def _in_full(caption: Caption) -> str:
    return f"{caption.label}:{caption.name}".removeprefix(":")


def _without_light_edges(graph: Graph, least: float) -> Graph:
    if graph.weight is None:
        raise InputError(NEEDS_WEIGHTS)
    kept = weigh_at_least(graph.weight, least)
    if kept.all():
        return graph
    return _with_edges(graph, kept, note_on_light(int((~kept).sum()), graph.weight.max(), least))


def note_on_light(dropped: int, heaviest: float, least: float) -> str:
    """The note on the edges that `min_weight` dropped. It is an error if that was all of them."""
    if not weigh_at_least(np.array([heaviest]), least)[0]:
        raise InputError(f"No edge is left: the heaviest weighs {heaviest:g}. Lower --min-weight.")
    return f"Dropped {_counted(dropped, 'edge')} with a weight under {least:g}."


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
