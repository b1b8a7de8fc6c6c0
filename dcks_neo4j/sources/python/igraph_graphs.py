"""Reading an igraph.Graph, which is left as it was."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import igraph
import numpy as np

from ...model.graph import Graph
from ...model.nodes import NumberedNodes
from .network import Network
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
    """The quick way, for a graph without times whose weights are plain numbers."""
    network = as_network(graph)
    if isinstance(weights, str):
        weights = network.attribute(weights, "number")
    weight = None if weights is None else one_for_each(weights, graph.ecount())
    ends = network.source, network.target
    return Graph.from_edges(graph.vcount(), *ends, weight, nodes=network.nodes)


def as_network(graph: igraph.Graph) -> Network:
    return Network(
        graph.vcount(),
        _Vertices(graph.vcount(), graph),
        *_edge_ends(graph),
        graph.edge_attributes,
        graph.es.get_attribute_values,
        "pass graph.as_undirected(combine_edges='max').simplify(combine_edges='max')",
    )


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
