"""What the solver returns."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal

from .graph import Graph

Objective = Literal["weight", "discounted", "local"]


@dataclass(frozen=True)
class Subgraph:
    """A connected group of nodes, and how close it is to the best possible.

    Attributes:
        nodes: Vertex indices for an `igraph.Graph`; node identities for a projection or a file.
        edge_count: The number of pairs of members that are joined.
        weight: Their total weight; `edge_count` when unweighted.
        upper_bound: No connected subgraph of this size has a higher `objective_value`.
        optimal: True only when proved.
        rank: The group's place among disjoint groups, from 1.
        method: The method that was asked for.
        scores: The objective value that each algorithm that ran reached, by name.
        guarantee: The paper's ratio for this run: no subgraph of this size, connected or not, in
            a component with room for it is more than this many times denser. None if the paper
            states none.
        objective: What was maximised: the "weight" itself, the weight "discounted" for hubs, or
            the weight that is "local" to the nodes given as `around`.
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
    objective: Objective = "weight"
    _objective_value: float | None = field(default=None, repr=False)

    @property
    def objective_value(self) -> float:
        """What was maximised. `upper_bound`, `gap`, `optimal` and `verdict` are about this."""
        return self.weight if self._objective_value is None else self._objective_value

    @property
    def expected_edges(self) -> float:
        """The edges among these members if all edges were rewired at random, degrees kept."""
        degrees = self._graph.degrees[self._indices].astype(float)
        ends = 2 * self._graph.edge_count
        return float(degrees.sum() ** 2 - degrees @ degrees) / (2 * ends) if ends else 0.0

    @property
    def inside_share(self) -> float:
        """Of the members' edge ends, the share that stays in the group."""
        ends = int(self._graph.degrees[self._indices].sum())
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
    def verdict(self) -> str:
        """The gap in words. It is rounded up, so the sentence is always true."""
        if self.optimal:
            return "optimal"
        digits = 1 if self.gap >= 0.001 else 2
        percent = max(math.ceil(self.gap * 10 ** (digits + 2) - 1e-9), 1) / 10**digits
        return f"within {percent:.{digits}f}% of the best possible"


def graph_of(subgraph: Subgraph) -> Graph:
    """The graph that the group was found in."""
    return subgraph._graph


def indices_of(subgraph: Subgraph) -> list[int]:
    """The index in that graph of each of `subgraph.nodes`."""
    return subgraph._indices
