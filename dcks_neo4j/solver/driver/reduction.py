"""Cuts a graph down to the part worth searching, and turns an answer there into a `Subgraph`."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...errors import NoSubgraphError
from ...model.subgraph import Subgraph
from ..objectives.objective import Objective
from ..runtime.bugs import report_false_bound
from ..runtime.clock import Clock
from ..runtime.compiled import Flags, Ints
from ..search.analysis import Analysis
from ..search.budget import Budget
from ..search.state import SearchState
from ..structures.csr import NO_NODES, CsrGraph, Part
from ..structures.inner_edges import inner_edges
from ..structures.weights import Scale

# Weights that were rounded up may overstate an answer by this share, and it still counts as
# optimal. A floating-point sum of a hundred weights is no more exact.
ROUNDING = 1e-14


@dataclass(frozen=True)
class ReducedGraph:
    """The nodes that can be in an answer, with whole-number weights among them."""

    objective: Objective
    nodes: Ints  # the objective's index of each node of the analysed graph
    analysis: Analysis
    scale: Scale

    @classmethod
    def of(cls, objective: Objective, part: Part) -> "ReducedGraph":
        """Weights become whole numbers only here, so a huge one left out costs no precision."""
        csr, scale = objective.in_whole_numbers(part)
        return cls(objective, part.nodes, Analysis(csr), scale)

    @classmethod
    def for_size(cls, objective: Objective, k: int) -> "ReducedGraph":
        """The components of at least k nodes. It is an error if there are none."""
        return cls.of(objective, with_room_for(objective.whole, k, objective.weighted.left_out))

    @property
    def total(self) -> float:
        """The weight of all its edges, in the objective's units: the bound that is always true."""
        return self._in_units(self.analysis.total_weight)

    def local(self, nodes: Sequence[int] | Ints) -> Ints:
        """The analysed graph's numbers for the objective's nodes, leaving out any it lacks."""
        return Part(self.analysis.csr, self.nodes).local(np.asarray(nodes, np.int32))

    def remainder(self, taken: Sequence[int] | Ints, k: int) -> "ReducedGraph | None":
        """The components of at least k nodes that are left without `taken`, if any."""
        wanted = self.analysis.csr.has_room_for(k, without=self.local(taken))
        if wanted.all() or not wanted.any():
            return self if wanted.all() else None
        nodes = self.nodes[wanted]
        if self.scale.exact:
            return ReducedGraph(self.objective, nodes, self.analysis.restricted(wanted), self.scale)
        whole = self.objective.whole
        return ReducedGraph.of(self.objective, whole.keep(whole.csr.mask(nodes)))

    def search_for(
        self, k: int, pinned: Ints, budget: Budget, clock: Clock, left: int
    ) -> SearchState:
        """Begin a search, with its part of the time that `left` searches must still share."""
        clock.allot(left)
        budget = budget.suited_to(self.analysis.csr.edge_count, k)
        return SearchState(self.analysis, k, pinned, clock.workers, budget)

    def bound_on(self, state: SearchState, value: float) -> tuple[float, bool]:
        """The search's bound in the user's units, and whether it proves the answer optimal.

        `value` is the answer's weight in those units.
        """
        bound = self._in_units(state.bound)
        if bound < value * (1 - ROUNDING):
            report_false_bound(bound, value)
            return max(self.total, value), False
        if state.proved and (self.scale.exact or bound <= value * (1 + ROUNDING)):
            return value, True
        # A decimal's float may be a rounding error above the decimal itself.
        return max(bound, value), False

    def _in_units(self, whole: int) -> float:
        counted = self.objective.weighted.weight is None and self.objective.factors is None
        return whole if counted else self.scale.at_least(whole)

    def describe(self, state: SearchState, method: str) -> Subgraph:
        """The search's answer as a `Subgraph`, with the user's nodes and weights."""
        graph, scale, nodes = self.objective.weighted, self.scale, np.sort(self.nodes[state.nodes])
        members, edges = nodes.tolist(), inner_edges(graph, nodes)
        weight = self.objective.weight_of(edges)
        bound, optimal = self.bound_on(state, weight)
        scores = {
            name: weight if score == state.weight else type(weight)(score * scale.unit)
            for name, score in state.scores.items()
        }
        return Subgraph(
            nodes=graph.nodes.identities(members),
            edge_count=len(edges),
            weight=weight,
            upper_bound=bound,
            optimal=optimal,
            rank=1,
            method=method,
            scores=scores,
            guarantee=None if state.bound_failed else state.guarantee,
            _graph=graph,
            _indices=members,
        )


def with_room_for(whole: Part, k: int, left_out: Ints = NO_NODES) -> Part:
    """The components that have at least k nodes without `left_out`. It is an error if none has."""
    return whole.keep(room_for(whole.csr, k, left_out))


def room_for(csr: CsrGraph, k: int, left_out: Ints) -> Flags:
    """The same, as a flag for each node."""
    wanted = csr.has_room_for(k, without=left_out)
    if not wanted.any():
        largest = np.bincount(csr.components()).max()
        raise NoSubgraphError(
            f"No connected group of {k:,} nodes exists: the largest component has {largest:,}. "
            f"Choose a k of at most {largest:,}, or take in more of the graph."
        )
    return wanted
