"""Reading an igraph.Graph, which is left as it was."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import igraph
import numpy as np

from ...errors import InputError, suggestion
from ...model.edges import Weights
from ...model.graph import Graph
from ...model.nodes import NumberedNodes
from .weights import one_for_each


@dataclass(frozen=True)
class _Vertices(NumberedNodes):
    """An igraph graph's vertices. Answers give their indices, but a name also finds one."""

    graph: igraph.Graph

    def aliases(self, indices: Sequence[int]) -> list[Any]:
        named = self.graph.is_named()
        return list(self.graph.vs[list(indices)]["name"]) if named else self.identities(indices)

    def index_of(self, identity: Any) -> int | None:
        if isinstance(identity, str):
            try:
                return int(self.graph.vs.find(identity).index)
            except ValueError:
                return None
        return super().index_of(identity.index if isinstance(identity, igraph.Vertex) else identity)


def convert(graph: igraph.Graph, weights: Any) -> Graph:
    weight = None if weights is None else _read_weights(graph, weights)
    vertices = _Vertices(graph.vcount(), graph)
    return Graph.from_edges(graph.vcount(), *_edge_ends(graph), weight, nodes=vertices)


def _edge_ends(graph: igraph.Graph) -> tuple[np.ndarray, np.ndarray]:
    """Return the lower and the higher end of each edge.

    This avoids `get_edgelist`, which is slower, takes 130 bytes an edge, and blocks Ctrl-C.
    """
    incident, degree = array("q"), array("q")
    for edges in map(graph.incident, range(graph.vcount()), repeat("all")):
        incident.fromlist(edges)
        degree.append(len(edges))
    owner = np.repeat(np.arange(graph.vcount(), dtype=np.int32), degree)
    edge = np.frombuffer(incident, np.int64)
    low, high = (
        np.full(graph.ecount(), graph.vcount(), np.int32),
        np.zeros(graph.ecount(), np.int32),
    )
    np.minimum.at(low, edge, owner)
    np.maximum.at(high, edge, owner)
    return low, high


def _read_weights(graph: igraph.Graph, weights: Any) -> Weights:
    if isinstance(weights, str):
        known = graph.edge_attributes()
        if weights not in known:
            raise InputError(
                f"The edges have no attribute {weights!r}.{suggestion(weights, known)} "
                "Name one that they have, or pass one number for each edge."
            )
        weights = graph.es[weights]
    return one_for_each(weights, graph.ecount())
