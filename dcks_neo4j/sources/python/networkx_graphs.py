"""Reading a networkx graph of any class."""

from itertools import chain
from typing import Any

from ...errors import InputError, suggestion
from ...model.edges import Weights
from ...model.graph import Graph
from ...options import FileOptions, Projection
from ..tables.building import merge
from ..tables.reading import Reading
from ..tables.typed import as_weights
from ..tables.weights import WeightColumn
from .columns import as_arrow, as_text, is_missing
from .objects import OwnNodes
from .weights import one_for_each


def convert(graph: Any, weights: Any) -> Graph:
    nodes = OwnNodes(graph)
    ends = nodes.indices(chain.from_iterable(graph.edges()))
    source, target = ends[0::2], ends[1::2]
    name = weights if isinstance(weights, str) else None
    reading = Reading(FileOptions(), Projection(weight=name))
    if name is not None:
        weights = _attribute(graph, name, reading)
    values = None if weights is None else one_for_each(weights, len(source))
    cure = "pass graph.to_undirected()" if graph.is_directed() else "pass networkx.Graph(graph)"
    return reading.finish(merge(len(nodes), nodes, source, target, values, reading, cure=cure))


def _attribute(graph: Any, name: str, reading: Reading) -> Weights | list[float]:
    edges = list(graph.edges(data=name))
    missing = [edge for edge in edges if is_missing(edge[2])]
    if not edges:
        return []
    if len(missing) == len(edges):
        known = {str(key) for *_, data in graph.edges(data=True) for key in data}
        raise InputError(
            f"The edges have no attribute {name!r}.{suggestion(name, known)} "
            "Name one that they have, or pass one number for each edge."
        )
    if missing:
        raise InputError(
            f"{name!r} is missing on {len(missing):,} of the {len(edges):,} edges, such as "
            f"{missing[0][:2]!r}. To give those a weight of 1, pass "
            f"weights=[w for *_, w in graph.edges(data={name!r}, default=1)]."
        )
    cells = [edge[2] for edge in edges]
    column = WeightColumn(reading, lambda edge: f"The edge {edges[edge][:2]!r}")
    column.add(as_weights(as_text(as_arrow(cells)), name))
    return column.finish()
