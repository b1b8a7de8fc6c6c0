"""Starts for a search from tight groups all over the graph, which its dense end would hide."""

import numpy as np

from ...model.graph import Graph
from ..groups.candidates import Candidates
from ..groups.evidence import Evidence
from ..groups.shaping import Shaper
from ..groups.terrain import Terrain
from ..runtime.compiled import Ints
from ..search.state import SearchState
from ..structures.csr import positions
from .reduction import ReducedGraph

_WHOLE_GRAPH_EDGES = 500_000
_MOST_EDGE_ENDS = 2_000_000  # of the nodes that are looked at in a larger graph
_WIDER = 0.8  # so that the next few ranks can use the same candidates
_CANDIDATES = 60
_CANDIDATES_A_GROUP = 12
_SIZES = (5, 200)
_MOST_STARTS = 6
_PROMISING = 0.7  # of the answer in hand


class BeyondCore:
    """Finds its candidates when a search first needs them, and keeps them for the next."""

    def __init__(self, graph: Graph, top: int, seed: int) -> None:
        self._graph, self._top, self._seed = graph, min(top, graph.node_count), seed
        self._groups: list[Ints] = []
        self._down_to = np.inf  # the weight per node down to which the graph has been covered

    def starts(self, reduced: ReducedGraph, state: SearchState) -> list[Ints]:
        """The candidates that might beat the answer in hand, the most promising last."""
        if state.weight * reduced.scale.unit / state.k < self._down_to:
            self._find(reduced, state)
        promising = []
        for group in map(reduced.local, self._groups):
            if (
                len(group) > 1
                and (weight := _weight_at_k(state, group)) > _PROMISING * state.weight
            ):
                promising.append((weight, group))
        promising.sort(key=lambda entry: entry[0])
        return [group for _, group in promising[-_MOST_STARTS:]]

    def _find(self, reduced: ReducedGraph, state: SearchState) -> None:
        graph, nodes = self._graph, reduced.nodes
        self._down_to = 0.0
        if self._top == 1 or state.csr.edge_count > _WHOLE_GRAPH_EDGES:
            # A heavier group has a part in which every node has at least its weight per node.
            least = _WIDER * state.weight / state.k
            self._down_to = float(least * reduced.scale.unit)
            nodes = nodes[_most_cohesive(state, positions(state.analysis.peeling.core(least)))]
        if len(nodes) == 0:
            return
        # The objective is about edges, even if they came of shared values.
        terrain = Terrain(Evidence(graph, by_links=False), nodes, graph.induced(nodes))
        candidates = Candidates(terrain, _SIZES[1], self._seed, state.workers)
        sizes = min(_SIZES[0], state.k), _SIZES[1]
        shaper = Shaper(graph, terrain.discounted, sizes, nodes)
        count = _CANDIDATES + _CANDIDATES_A_GROUP * self._top
        self._groups += [nodes[group] for group in candidates.shaped(shaper, count)]


def _most_cohesive(state: SearchState, nodes: Ints) -> Ints:
    degrees = state.csr.degrees()[nodes]
    if degrees.sum() <= _MOST_EDGE_ENDS:
        return nodes
    order = np.argsort(-state.analysis.cohesion_of(nodes, state.workers), kind="stable")
    return np.sort(nodes[order[degrees[order].cumsum() <= _MOST_EDGE_ENDS]])


def _weight_at_k(state: SearchState, group: Ints) -> float:
    """About what k nodes of the group weigh: its best k are somewhat better than its average."""
    return state.csr.weight_of(group) * min(state.k / len(group), 1.0) ** 1.7
