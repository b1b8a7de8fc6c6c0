"""What the solver returns."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from .edges import Edges
from .graph import Graph
from .presentable import Presentable
from .question import Question
from .timeline import Moment

if TYPE_CHECKING:
    import igraph

ObjectiveName = Literal["weight", "discounted", "local"]


@dataclass(frozen=True)
class Burst:
    """What a group did within its window. Nodes go by their indices in the whole graph."""

    # The edges among the members, merged from the window's events alone.
    edges: Edges
    # With `via`, the middle nodes that join members within the window, as `Sharing.within` gives.
    shared: dict[int, list[int]]
    # Each member's number of neighbours, and the number of all edges, within the window.
    degrees: NDArray[np.int64]
    all_edges: int
    # The group's surprise is the lesser of these.
    degree_surprise: float
    timing_surprise: float


@dataclass(frozen=True)
class Subgraph(Presentable):
    """A connected group of nodes, and how close it is to the best possible.

    Attributes
    ----------
    nodes : list
        The members, as the graph names them. An `igraph.Graph` gives vertex indices.
    edge_count : int
        The number of pairs of members that are joined.
    weight : float
        The total weight of those edges; `edge_count` in an unweighted graph.
    objective : {"weight", "discounted", "local"}
        What was maximised: the weight itself, the weight with hubs discounted, or a weight that
        favours the nodes near those given as `around`. `objective_value` is its value.
    upper_bound : float
        It is proved that no connected group of this size has a higher `objective_value`.
        `bound_covers` says exactly which groups that is about.
    optimal : bool
        True only when it is proved that no such group is better.
    rank : int
        The group's place among the groups, from 1.
    method : str
        The method that was asked for.
    scores : dict
        The objective value that each algorithm that ran reached, by its name.
    guarantee : float or None
        The approximation ratio of Chen, Hu and Wang for this run. Take any k nodes, connected or
        not, from the components that have at least k nodes: they are at most this many times
        denser than this group. None if the paper gives no ratio for the run.
    surprise : float
        How far the group is beyond chance: minus log10 of the number of sets of its size that are
        as remarkable in a random graph with the same degrees. At 3, at most one such graph in a
        thousand has a group like it. At 0 or less, chance could explain it. A burst's surprise is
        the lesser of that and the surprise of its timing.
    start, end : datetime, number or None
        A burst's window, both ends included. Its figures count only what happened within it. For
        any other group, the times of its first and last edge. They are in UTC, or are step numbers
        if the data has those. None if the graph, or the group, has no times.
    """

    nodes: list[Any]
    edge_count: int
    weight: float
    upper_bound: float
    optimal: bool
    rank: int
    method: str
    scores: dict[str, float]
    guarantee: float | None
    # The package reads these through `graph_of` and `indices_of`.
    _graph: Graph = field(repr=False, compare=False)
    _indices: list[int] = field(repr=False, compare=False)
    objective: ObjectiveName = "weight"
    surprise: float = 0.0
    _rank_score: float | None = field(default=None, repr=False)
    _complete: bool = field(default=True, repr=False, compare=False)
    _objective_value: float | None = field(default=None, repr=False)
    # How many nodes a local objective covers.
    _neighborhood: int | None = field(default=None, repr=False, compare=False)
    _search: Question | None = field(default=None, repr=False, compare=False)
    start: Moment | None = None
    end: Moment | None = None
    _burst: Burst | None = field(default=None, repr=False, compare=False)
    _quick_bound: bool = field(default=False, repr=False, compare=False)

    @property
    def objective_value(self) -> float:
        """What was maximised. `upper_bound`, `gap`, `optimal` and `verdict` are about this."""
        return self.weight if self._objective_value is None else self._objective_value

    @property
    def rank_score(self) -> float:
        """The figure that ordered the groups, highest first.

        With free sizes it is the evidence for the group, allowing for its size and for how sharp
        its boundary is. With one size, or with `around`, it is `objective_value`.
        """
        return float(self.objective_value if self._rank_score is None else self._rank_score)

    @property
    def expected_edges(self) -> float:
        """The edges among these members if all edges were rewired at random, degrees kept."""
        all_edges = self._burst.all_edges if self._burst else self._graph.whole_edge_count
        return expected_edges(degrees_of(self), all_edges)

    @property
    def inside_share(self) -> float:
        """Of the members' edge ends, the share that stays in the group."""
        ends = int(degrees_of(self).sum())
        return 2 * self.edge_count / ends if ends else 0.0

    @property
    def density(self) -> float:
        """The average weighted degree inside the group."""
        return 2 * self.weight / len(self.nodes)

    @property
    def gap(self) -> float:
        """The share of `upper_bound` that `objective_value` falls short by."""
        return 0.0 if self.optimal else 1 - self.objective_value / self.upper_bound

    @property
    def bound_covers(self) -> str:
        """What `upper_bound` is about, in a sentence."""
        groups = f"connected groups of {len(self.nodes):,}"
        if self.objective == "local":
            nearest = f"{self._neighborhood:,} nodes" if self._neighborhood else "nodes"
            return (
                f"The bound is on the local weight of {groups} that hold the given nodes, "
                f"within the {nearest} nearest to them."
            )
        search = self._search
        if self._burst is not None:
            groups += " anywhere in the graph within this group's window, and in no other window"
        elif search is not None and search.include and self.rank == 1:
            groups += " that hold the included nodes"
        elif search is not None and search.overlap:
            groups += " anywhere in the graph, whatever other groups their nodes are in"
        elif self.rank > 1:
            groups += " among the nodes that the groups above leave"
        weight = "edges" if self._graph.weight is None else "weight"
        measure = "discounted weight" if self.objective == "discounted" else weight
        loose = self._quick_bound and not self.optimal
        caveat = " It is a quick bound, so it may be far too high." * loose
        return f"The bound is on the {measure} of {groups}.{caveat}"

    @property
    def verdict(self) -> str:
        """The gap in words. It is rounded up, so the sentence is always true."""
        if self.optimal:
            return "optimal"
        digits = 1 if self.gap >= 0.001 else 2
        percent = max(math.ceil(self.gap * 10 ** (digits + 2) - 1e-9), 1) / 10**digits
        return f"within {percent:.{digits}f}% of the best possible"

    def to_igraph(self) -> "igraph.Graph":
        """Copy the members, and the edges among them, into igraph.

        Returns
        -------
        igraph.Graph
            Vertex i is `nodes[i]`, which is also its attribute "name"; the vertices of an igraph
            graph keep their own names, if they have any. A weighted graph gives the edge
            attribute "weight", in your own units whatever the objective.
        """
        source, target, weight = edges_of(self)
        inner = replace(self._graph, source=source, target=target, weight=weight)
        return inner.part_to_igraph(np.array(self._indices, np.int32))


def graph_of(subgraph: Subgraph) -> Graph:
    """The graph that the group was found in."""
    return subgraph._graph


def indices_of(subgraph: Subgraph) -> list[int]:
    """The index in that graph of each of `subgraph.nodes`."""
    return subgraph._indices


def burst_of(subgraph: Subgraph) -> Burst | None:
    """What the group did within its window, if it was found as a burst."""
    return subgraph._burst


def edges_of(subgraph: Subgraph) -> Edges:
    """The edges among the members. For a burst, only those of its window."""
    if subgraph._burst is not None:
        return subgraph._burst.edges
    graph = subgraph._graph
    inner = graph.edges_within(subgraph._indices)
    weight = None if graph.weight is None else graph.weight[inner]
    return Edges(graph.source[inner], graph.target[inner], weight)


def degrees_of(subgraph: Subgraph) -> NDArray[np.int64]:
    """Each member's number of neighbours. For a burst, only those of its window."""
    burst = subgraph._burst
    return burst.degrees if burst else subgraph._graph.degrees[subgraph._indices]


def search_of(subgraph: Subgraph) -> Question | None:
    """What was asked for."""
    return subgraph._search


def is_complete(subgraphs: Iterable[Subgraph]) -> bool:
    """Whether the searches that found these groups ran to their end."""
    return all(subgraph._complete for subgraph in subgraphs)


def count_ungrouped(graph: Graph, subgraphs: Iterable[Subgraph]) -> int:
    """How many of the nodes that were searched are in none of these groups."""
    members = set[int]().union(*map(indices_of, subgraphs))
    return graph.whole_node_count - len(graph.left_out) - len(members)


class Groups(list[Subgraph], Presentable):
    """A list of `Subgraph` that also converts to a table, and draws itself in a notebook."""

    @property
    def complete(self) -> bool:
        """False if the time limit cut the search short, so that groups or sizes may be missing."""
        return is_complete(self)

    @property
    def ungrouped(self) -> int:
        """How many nodes are in none of these groups. Those that you left out do not count."""
        return count_ungrouped(graph_of(self[0]), self) if self else 0

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """A notebook stores this text beside the picture, so thousands of groups would bloat it."""
        printer.text(repr(self[:10]) + f" and {len(self) - 10:,} more" * (len(self) > 10))


class NoGroups(Groups):
    """An empty answer, which still knows where it is from: writing it empties a label."""

    def __init__(self, graph: Graph, search: Question, complete: bool) -> None:
        self.graph, self.search, self._complete = graph, search, complete

    @property
    def complete(self) -> bool:
        return self._complete and super().complete

    @property
    def ungrouped(self) -> int:
        return count_ungrouped(self.graph, self)


def expected_edges(degrees: NDArray[np.int64], edge_count: int) -> float:
    """Among nodes of these degrees, if all edge ends pair off at random. Repeated pairs count."""
    ends = degrees.astype(float)
    return float(ends.sum() ** 2 - (ends**2).sum()) / (4 * edge_count) if edge_count else 0.0
