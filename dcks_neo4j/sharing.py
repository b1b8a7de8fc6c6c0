"""Joins the nodes that share a middle node: the one-mode projection of a two-sided graph."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .graph import Graph, Indices, Nodes, Weights
from .merging import starts_of_runs
from .options.projection import DEFAULT_MAX_SHARED

_SKIPPED_TO_NAME = 3


class Caption(NamedTuple):
    """What a report calls a node. In a file, a middle node's label is its column."""

    label: str
    name: str


class Skipped(NamedTuple):
    """A middle node that has too many members to join them."""

    label: str
    name: str
    members: int


class MiddleNodes(Protocol):
    """Translates between the indices of middle nodes and what the user calls them."""

    def captions(self, indices: Sequence[int]) -> list[Caption]: ...

    def index_of(self, identity: Any) -> int | None: ...


@dataclass(frozen=True)
class Links:
    """A two-sided graph in CSR form: each middle node's members, ascending and distinct."""

    indptr: NDArray[np.int64] = field(repr=False)
    members: Indices = field(repr=False)
    middles: MiddleNodes = field(repr=False)
    # One for each middle node. Without them, each counts 1.
    weight: Weights | None = field(default=None, repr=False)

    @classmethod
    def of(
        cls,
        member: NDArray[np.integer],
        middle: NDArray[np.integer],
        middles: MiddleNodes,
        weight: Weights | None = None,
    ) -> "Links":
        """Take a member's index and a middle node's for each link, in any order, repeats too."""
        packed = middle.astype(np.int64)
        packed <<= 32
        packed |= member.astype(np.int32, copy=False)
        packed.sort()
        packed = packed[starts_of_runs(packed)]
        sizes = np.bincount(packed >> 32, minlength=0 if weight is None else len(weight))
        return cls(np.concatenate([[0], sizes.cumsum()]), packed.astype(np.int32), middles, weight)

    @property
    def sizes(self) -> NDArray[np.int64]:
        return np.diff(self.indptr)

    def joining(self, max_shared: int) -> NDArray[np.intp]:
        """The middle nodes that make edges."""
        sizes = self.sizes
        return np.flatnonzero((sizes >= 2) & (sizes <= max_shared))


@dataclass(frozen=True)
class Sharing:
    """How a graph's edges came from middle nodes."""

    links: Links = field(repr=False)
    max_shared: int
    # The middle nodes that made edges.
    joining: NDArray[np.intp] = field(repr=False)
    # How many had more than `max_shared` members, and the largest few of those.
    skipped: int
    largest_skipped: tuple[Skipped, ...]
    direct: Graph | None = field(default=None, repr=False)
    aggregate: str | None = None
    # The middle nodes that the user left out.
    excluded: tuple[int, ...] = ()

    def within(self, indices: Sequence[int]) -> dict[int, list[int]]:
        """Each middle node that joins some of these nodes, and which. The most shared is first."""
        links = self.links
        places = np.flatnonzero(np.isin(links.members, np.asarray(indices, np.int32)))
        middles = links.indptr.searchsorted(places, side="right") - 1
        kept = np.isin(middles, self.joining)
        found: dict[int, list[int]] = {}
        members = links.members[places[kept]]
        for middle, member in zip(middles[kept].tolist(), members.tolist(), strict=True):
            found.setdefault(middle, []).append(member)
        shared = [entry for entry in found.items() if len(entry[1]) >= 2]
        return dict(sorted(shared, key=lambda entry: (-len(entry[1]), entry[1])))


def collapse(
    node_count: int,
    nodes: Nodes,
    links: Links,
    *,
    max_shared: int | None = None,
    limit: int = 50_000_000,
    aggregate: str | None = None,
    direct: Graph | None = None,
) -> Graph:
    """Join each pair of members, weighted by the middle nodes they share.

    Args:
        limit: The most pairs to make. They are counted before any is made.
        aggregate: How the weights of a pair's middle nodes merge. Default: their sum.
        direct: Edges to add, among the same nodes. Without weights, each counts 1.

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
    sharing = Sharing(links, max_shared, joining, len(skipped), largest_skipped, direct, aggregate)
    notes = (_skipped_note(sharing),) if len(skipped) else ()
    graph = _joined(node_count, nodes, sharing)
    if not graph.edge_count:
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
    edges = _joined(graph.node_count, graph.nodes, sharing)
    return replace(
        graph, source=edges.source, target=edges.target, weight=edges.weight, sharing=sharing
    )


def _joined(node_count: int, nodes: Nodes, sharing: Sharing) -> Graph:
    links, direct, aggregate = sharing.links, sharing.direct, sharing.aggregate
    if links.weight is None or aggregate == "count":
        links, aggregate = replace(links, weight=None), "sum"
    source, target, weight = _pairs(links, sharing.joining)
    merging = "count" if weight is None else aggregate
    graph = Graph.from_edges(node_count, source, target, weight, aggregate=merging, nodes=nodes)
    if direct is None:
        return replace(graph, parallel_edges_merged=0, sharing=sharing)
    assert graph.weight is not None
    direct_weight = np.ones(direct.edge_count) if direct.weight is None else direct.weight
    both = Graph.from_edges(
        node_count,
        np.concatenate([graph.source, direct.source]),
        np.concatenate([graph.target, direct.target]),
        np.concatenate([graph.weight, direct_weight]),
        aggregate=aggregate,
        nodes=nodes,
    )
    return replace(
        direct, source=both.source, target=both.target, weight=both.weight, sharing=sharing
    )


def _pairs(links: Links, middles: NDArray[np.intp]) -> tuple[Indices, Indices, Weights | None]:
    """Every pair of members of each middle node. Those of one size make one matrix of members."""
    sizes = links.sizes[middles]
    total = int((sizes * (sizes - 1) // 2).sum())
    source, target = np.empty(total, np.int32), np.empty(total, np.int32)
    weight = None if links.weight is None else np.empty(total)
    done = 0
    for size in np.flatnonzero(np.bincount(sizes)).tolist():
        rows = middles[sizes == size]
        matrix = links.members[links.indptr[rows, None] + np.arange(size)]
        first, second = np.triu_indices(size, 1)
        block = slice(done, done + len(rows) * len(first))
        source[block], target[block] = matrix[:, first].ravel(), matrix[:, second].ravel()
        if weight is not None and links.weight is not None:
            weight[block] = links.weight[rows].repeat(len(first))
        done = block.stop
    return source, target, weight


def _refuse_too_many_pairs(sizes: NDArray[np.int64], limit: int, direct: int) -> None:
    counts = np.bincount(sizes, minlength=2)
    size = np.arange(len(counts))
    pairs_up_to = (counts * (size * (size - 1) // 2)).cumsum() + direct
    if pairs_up_to[-1] <= limit:
        return
    fitting = int(pairs_up_to.searchsorted(limit, side="right")) - 1
    cure = "Narrow the graph"
    if fitting >= 2 and pairs_up_to[fitting] > direct:
        cure = f"Give --max-shared {fitting}, which makes {pairs_up_to[fitting]:,}"
    raise InputError(
        f"Joining the nodes that share a middle node would make {pairs_up_to[-1]:,} pairs, and "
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
