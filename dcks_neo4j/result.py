"""What the solver returns."""

import math
from dataclasses import dataclass, field
from typing import Any

from .graph import Graph


@dataclass(frozen=True)
class Subgraph:
    """A connected group of nodes, and how close it is to the best possible.

    Attributes:
        nodes: Vertex indices for an `igraph.Graph`; node identities for a projection or a file.
        edge_count: The number of pairs of members that are joined.
        weight: Their total weight; `edge_count` when unweighted.
        upper_bound: No connected subgraph of this size weighs more.
        optimal: True only when proved.
        rank: The group's place among disjoint groups, from 1.
        method: The method that was asked for.
        scores: The weight each algorithm that ran reached, by name.
        guarantee: The paper's ratio for this run: no subgraph of this size, connected or not, in
            a component with room for it is more than this many times denser. None if the paper
            states none.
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
    # For reports and write-back. `_indices[i]` is the index of `nodes[i]` in `_graph`.
    _graph: Graph = field(repr=False, compare=False)
    _indices: list[int] = field(repr=False, compare=False)

    @property
    def density(self) -> float:
        """The average weighted degree inside the group."""
        return 2 * self.weight / len(self.nodes)

    @property
    def gap(self) -> float:
        """The share of `upper_bound` that `weight` falls short by."""
        return 0.0 if self.optimal else 1 - self.weight / self.upper_bound

    @property
    def verdict(self) -> str:
        """The gap in words. It is rounded up, so the sentence is always true."""
        if self.optimal:
            return "optimal"
        digits = 1 if self.gap >= 0.001 else 2
        percent = max(math.ceil(self.gap * 10 ** (digits + 2) - 1e-9), 1) / 10**digits
        return f"within {percent:.{digits}f}% of the best possible"
