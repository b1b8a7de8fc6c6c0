"""Reading an igraph.Graph, which is left as it was."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import igraph
import numpy as np

from ..errors import InputError, suggestion
from ..graph import Graph, NumberedNodes, Weights

WeightsArgument = str | Sequence[float] | np.ndarray | None


@dataclass(frozen=True)
class _Vertices(NumberedNodes):
    """Known by index. As in igraph, a vertex may also be asked for by its name."""

    graph: igraph.Graph

    def index_of(self, identity: Any) -> int | None:
        if isinstance(identity, str):
            try:
                return int(self.graph.vs.find(identity).index)
            except ValueError:
                return None
        return super().index_of(identity.index if isinstance(identity, igraph.Vertex) else identity)


def as_graph(graph: igraph.Graph | Graph, weights: WeightsArgument) -> Graph:
    if isinstance(graph, Graph):
        if weights is not None:
            raise InputError(
                "weights is for an igraph.Graph. A projection or a file gets its weights when it "
                "is read: pass weight= to Projection or read_graph."
            )
        return graph
    if not isinstance(graph, igraph.Graph):
        raise InputError(
            "graph must be an igraph.Graph, or come from project or read_graph, not "
            f"{type(graph).__name__}. igraph.Graph.from_networkx converts a networkx graph."
        )
    weight = None if weights is None else _read_weights(graph, weights)
    ends = _edge_ends(graph)
    vertices = _Vertices(graph.vcount(), graph)
    return Graph.from_edges(graph.vcount(), ends[0::2], ends[1::2], weight, nodes=vertices)


def _edge_ends(graph: igraph.Graph) -> np.ndarray:
    return np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int32, 2 * graph.ecount())


def _read_weights(graph: igraph.Graph, weights: Any) -> Weights:
    if isinstance(weights, str):
        known = graph.edge_attributes()
        if weights not in known:
            raise InputError(
                f"The edges have no attribute {weights!r}.{suggestion(weights, known)} "
                "Name one that they have, or pass one number for each edge."
            )
        weights = graph.es[weights]
    try:
        values = np.array(weights, np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"Every weight must be a number: {error}.") from None
    if values.shape != (graph.ecount(),):
        raise InputError(
            f"There are {graph.ecount():,} edges but {values.size:,} weights. "
            "Pass a flat sequence with one number for each edge."
        )
    return values
