"""The graph every source produces and the solver consumes: edge arrays plus node identities."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from .census import Census
from .edges import Indices, Weights
from .excerpt import Excerpt
from .merging import merge_weights, places_of, starts_of_runs
from .nodes import AliasedNodes, Nodes, NumberedNodes, RemoteNodes
from .sharing import Sharing
from .timeline import Timeline

if TYPE_CHECKING:
    import igraph

MERGERS = {"sum": np.add, "max": np.maximum, "min": np.minimum}
_COUNTED_AT_ONCE = 1 << 22


@dataclass(frozen=True)
class Graph:
    """An undirected graph in memory, as `project` and `read_graph` return it.

    Pass it to a search, or convert it with `to_igraph`. Only that method and the attributes below
    are public.

    Attributes
    ----------
    node_count, edge_count : int
        The number of nodes, and of pairs of nodes that are joined.
    self_loops_dropped : int
        How many edges from a node to itself were left out.
    parallel_edges_merged : int
        How many edges were merged into another between the same two nodes.
    notes : tuple of str
        Whatever was guessed, replaced or dropped while reading, in sentences.
    columns : dict
        For a table of edges, the columns that became the "source", the "target" and the "weight".
    """

    node_count: int
    # The edges are sorted, and each source is less than its target.
    source: Indices = field(repr=False)
    target: Indices = field(repr=False)
    weight: Weights | None = field(repr=False)
    nodes: Nodes = field(repr=False)
    self_loops_dropped: int = 0
    parallel_edges_merged: int = 0
    notes: tuple[str, ...] = ()
    columns: dict[str, str] = field(default_factory=dict)
    # The nodes that `exclude` or `max_degree` removed. They keep their indices, but have no edges
    # and are in no answer.
    left_out: Indices = field(default_factory=lambda: np.empty(0, np.int32), repr=False)
    # The members of the groups that a write stored, best first. They win ties in a search.
    stored_groups: tuple[Indices, ...] = field(default=(), repr=False)
    # The middle nodes behind the edges, if the graph was built with `via`.
    sharing: Sharing | None = field(default=None, repr=False)
    # When the edges happened, if the graph was read with `time`.
    timeline: Timeline | None = field(default=None, repr=False)
    # The `exclude`, `max_degree` and `min_weight` that a search function applied, which a write
    # records beside the projection's own.
    search_limits: dict[str, Any] = field(default_factory=dict, repr=False)
    # What is known of the whole graph, if this is only the part around some nodes.
    excerpt: Excerpt | None = field(default=None, repr=False)
    # The same, if this has all the nodes, and only some of the edges that a cluster holds.
    census: Census | None = field(default=None, repr=False)

    @cached_property
    def degrees(self) -> NDArray[np.int64]:
        """Each node's number of neighbours. For a part of a graph, those in the whole."""
        if whole := self.excerpt or self.census:
            return whole.degrees
        degrees = np.zeros(self.node_count, np.int32)
        for ends in (self.source, self.target):
            for first in range(0, len(ends), _COUNTED_AT_ONCE):  # so that Ctrl-C gets a turn
                np.add.at(degrees, ends[first : first + _COUNTED_AT_ONCE], np.int32(1))
        return degrees.astype(np.int64)

    @property
    def edge_count(self) -> int:
        return len(self.source)

    @property
    def whole_node_count(self) -> int:
        """`node_count` or, for an excerpt, an estimate of the whole graph's."""
        return self.node_count if self.excerpt is None else self.excerpt.node_count

    @property
    def whole_edge_count(self) -> int:
        """`edge_count` or, for a part of a graph, that of the whole. An excerpt estimates it."""
        return (self.excerpt or self.census or self).edge_count

    def whole_sum(self, values: NDArray[Any]) -> int:
        """Add up a count that each node has. For an excerpt, estimate the whole graph's sum."""
        return int(values.sum()) if self.excerpt is None else round(self.excerpt.total(values))

    def among_opened(self) -> "Graph":
        """An excerpt with only the edges that an answer may have. Any other graph as it is."""
        if self.excerpt is None:
            return self
        kept = self.excerpt.opened[self.source] & self.excerpt.opened[self.target]
        weight = None if self.weight is None else self.weight[kept]
        return replace(self, source=self.source[kept], target=self.target[kept], weight=weight)

    @classmethod
    def from_edges(
        cls,
        node_count: int,
        source: NDArray[np.integer],
        target: NDArray[np.integer],
        weight: Weights | None = None,
        *,
        aggregate: str | None = None,
        nodes: Nodes | None = None,
    ) -> "Graph":
        """Drop self-loops and merge the edges of each pair, whatever their order or direction.

        Weights merge by `aggregate`, their sum by default. "count" needs no weights.
        """
        nodes = NumberedNodes(node_count) if nodes is None else nodes
        if aggregate == "count":
            weight = None
        if weight is not None:
            _check_weights(source, target, weight, nodes)
        pairs = np.minimum(source, target).astype(np.int64)
        pairs <<= 32
        pairs |= np.maximum(source, target)
        proper = source != target
        if not proper.all():
            pairs = pairs[proper]
            weight = None if weight is None else weight[proper]
        proper_count = len(pairs)
        if weight is None:
            pairs.sort()
            starts = starts_of_runs(pairs)
            pairs = pairs[starts]
            if aggregate == "count":
                weight = np.diff(np.flatnonzero(starts), append=proper_count).astype(np.float64)
        else:
            pairs, weight = merge_weights(pairs, weight, MERGERS[aggregate or "sum"])
        return cls(
            node_count,
            (pairs >> 32).astype(np.int32),
            pairs.astype(np.int32),
            weight,
            nodes,
            self_loops_dropped=len(source) - proper_count,
            parallel_edges_merged=proper_count - len(pairs),
        )

    def to_igraph(self) -> "igraph.Graph":
        """Copy the graph into igraph.

        Returns
        -------
        igraph.Graph
            Undirected and simple. The vertex attribute "name" holds what the nodes go by: their
            keys or element ids in a database, and their names in a file. A weighted graph has the
            edge attribute "weight". Nodes that `exclude` or `max_degree` left out are not in it.
        """
        kept = np.setdiff1d(np.arange(self.node_count, dtype=np.int32), self.left_out)
        return self.part_to_igraph(kept)

    def part_to_igraph(self, indices: Indices) -> "igraph.Graph":
        """Return the graph that `induced` gives, as an igraph graph with the nodes' names."""
        import igraph

        part, nodes = self.induced(indices), self.nodes
        names = nodes.aliases if isinstance(nodes, AliasedNodes) else nodes.identities
        return igraph.Graph(
            part.node_count,
            zip(part.source.tolist(), part.target.tolist(), strict=True),
            vertex_attrs={"name": names(indices.tolist())},
            edge_attrs={} if part.weight is None else {"weight": part.weight.tolist()},
        )

    def edges_within(self, indices: Sequence[int] | Indices) -> NDArray[np.intp]:
        """Positions of the edges that have both ends among `indices`."""
        members = np.unique(np.asarray(indices, dtype=np.int32))
        leaving = places_of(members, self.source)
        return leaving[np.isin(self.target[leaving], members)]

    def edges_between(self, one: Indices, other: Indices) -> NDArray[np.intp]:
        """The position of the edge that joins each pair of nodes, or -1 if none does."""
        edges = np.append(self.source.astype(np.int64) << 32 | self.target, 1 << 62)
        pairs = np.minimum(one, other).astype(np.int64) << 32 | np.maximum(one, other)
        places = edges.searchsorted(pairs)
        return np.where(edges[places] == pairs, places, -1)

    def weight_of(self, edges: NDArray[np.intp]) -> float:
        """The total weight of the edges at these positions; their number in an unweighted graph."""
        return len(edges) if self.weight is None else math.fsum(self.weight[edges])

    def induced(self, indices: Indices, edges: NDArray[np.int64] | slice = slice(None)) -> "Graph":
        """Return the graph on the nodes `indices`, which must ascend, renumbered from 0.

        To avoid a pass over all edges, pass as `edges` the positions of any subset of the edges
        that includes all those among these nodes.
        """
        renamed = np.full(self.node_count, -1, np.int32)
        renamed[indices] = np.arange(len(indices))
        source, target = renamed[self.source[edges]], renamed[self.target[edges]]
        kept = np.flatnonzero((source >= 0) & (target >= 0))
        weight = None if self.weight is None else self.weight[edges][kept]
        return Graph(len(indices), source[kept], target[kept], weight, NumberedNodes(len(indices)))

    def find(self, identities: Sequence[Any], verb: str) -> list[int]:
        """Return the index of each node that the user named.

        If one is unknown or left out, raise an error that starts "Cannot <verb> 'x'".
        """
        self.expect(identities)
        found = []
        for identity in identities:
            index = self.nodes.index_of(identity)
            if index is None:
                raise self.no_such_node(identity, verb)
            if index in self.left_out:
                raise InputError(
                    f"Cannot {verb} {identity!r}: --exclude or --max-degree leaves it out."
                )
            found.append(index)
        return found

    def expect(self, identities: Sequence[Any]) -> None:
        """Look these names up in the database together, so `index_of` needs no query for each."""
        if isinstance(self.nodes, RemoteNodes):
            self.nodes.expect(identities)

    def names(self, indices: Sequence[int]) -> list[Any]:
        """What to call these nodes in a message."""
        if isinstance(self.nodes, RemoteNodes):
            return self.nodes.names(indices)
        return self.nodes.identities(indices)

    def no_such_node(self, identity: Any, verb: str) -> InputError:
        advice = (
            "Give a node's key, or its name in a file, and check that the projection takes it in."
        )
        if isinstance(self.nodes, RemoteNodes):
            advice = self.nodes.advice()
        return InputError(f"Cannot {verb} {identity!r}: the graph has no such node. {advice}")


def _check_weights(
    source: NDArray[np.integer], target: NDArray[np.integer], weight: Weights, nodes: Nodes
) -> None:
    bad = np.flatnonzero(~(np.isfinite(weight) & (weight >= 0)))
    if len(bad):
        one, other = nodes.identities([int(source[bad[0]]), int(target[bad[0]])])
        raise InputError(
            f"{len(bad):,} of the weights are negative, NaN or infinite, such as "
            f"{weight[bad[0]]} between {one!r} and {other!r}. Weights must be finite and at "
            "least 0: correct them, or leave those edges out."
        )
    with np.errstate(over="ignore"):
        check_total_weight(weight.sum())


def check_total_weight(total: float) -> None:
    if total > 1e290:
        raise InputError("The weights add up to more than 1e290. Scale them down.")
