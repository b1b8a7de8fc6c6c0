"""Converts the graphs and tables that a Python caller holds. `as_graph` is the entry point.

igraph graphs, networkx graphs and matrices become a `Graph` directly. Data frames and lists of
edges become columns, which `sources.tables` reads as it does a file's. The caller's object is never
changed, and no library is imported just to recognise its types.
"""

from collections.abc import Iterable, Sequence
from typing import Any, Protocol, TypeAlias

import igraph
import numpy as np

from ...errors import InputError
from ...model.graph import Graph
from ...options.spelling import log_notes
from . import igraph_graphs
from .objects import OwnNodes, is_from


class _HasShape(Protocol):
    @property
    def shape(self) -> Any: ...


# Tables and matrices have a shape. A networkx graph and a list of edges can be iterated.
GraphLike: TypeAlias = Graph | igraph.Graph | _HasShape | Iterable[Any]
WeightsArgument = str | int | Sequence[float] | np.ndarray | None

__all__ = ["GraphLike", "WeightsArgument", "as_graph", "as_nodes", "is_on_spark"]


def is_on_spark(graph: Any) -> bool:
    return is_from(graph, "pyspark.sql", "DataFrame")


def as_graph(graph: Any, weights: WeightsArgument, time: Any = None) -> Graph:
    """`weights` and `time` each name an attribute or a column, or hold a value for each edge."""
    weights = None if weights is False else weights
    if is_on_spark(graph):
        raise InputError(
            "Neither bursts nor a profile can be sought on Spark. If the edges fit in memory, pass "
            "the DataFrame's toArrow()."
        )
    if isinstance(graph, Graph):
        for keyword, given, option in (("weights", weights, "weight"), ("time", time, "time")):
            if given is not None:
                raise InputError(
                    f"A projection or a file gets its {option}s when it is read. Leave out "
                    f"{keyword}, and pass {option}= to Projection or read_graph."
                )
        return graph
    if isinstance(graph, igraph.Graph) and time is None:
        return igraph_graphs.convert(graph, "weight" if weights is True else weights)
    # This module loads Arrow, which is slow and which the cases above do not need.
    from . import reader

    converted = reader.convert(graph, weights, time)
    log_notes(converted.notes)
    return converted


def as_nodes(graph: Graph, given: Any) -> Any:
    """Wrap the value of `include` or `around` in a list if it is itself a node.

    A node may be a tuple such as `(0, 1)`, which would otherwise be taken for two nodes.
    """
    is_one = isinstance(graph.nodes, OwnNodes) and graph.nodes.index_of(given) is not None
    return [given] if is_one else given
