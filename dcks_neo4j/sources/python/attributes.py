"""Reads the weights and the times of an igraph or networkx graph, by the rules of a table's."""

from typing import Any

from ...errors import InputError
from ...model.edges import Weights
from ...model.graph import Graph
from ..rules.times import read_times
from ..tables.building import merge
from ..tables.reading import Reading
from ..tables.typed import as_weights
from ..tables.weights import WeightColumn
from .columns import as_arrow, as_text, as_times, is_missing, time_for_each
from .network import Network
from .weights import one_for_each


def convert(network: Network, reading: Reading, weights: Any = None, times: Any = None) -> Graph:
    """`weights` and `times` hold a value for each edge, in place of an attribute's values."""
    reading.refuse_columns("An igraph or networkx graph")
    if reading.options.bipartite or reading.options.fold_case:
        raise InputError(
            "An igraph or networkx graph has its nodes already. Leave out bipartite and fold_case."
        )
    projection, count = reading.projection, len(network.source)
    if weights is not None:
        weights = one_for_each(weights, count)
    elif projection.weight is not None and reading.needs_weights:
        weights = _weights(network, projection.weight, reading)
    stamps = None
    if (name := projection.time) is not None:
        cells = time_for_each(network.attribute(name, "time") if times is None else times, count)
        stamps = read_times(as_times(cells), name, projection.time_format, network.locate)
    ends, cure = (network.source, network.target), network.cure_for_doubling
    return merge(
        network.node_count, network.nodes, *ends, weights, reading, cure=cure, times=stamps
    )


def _weights(network: Network, name: str, reading: Reading) -> Weights:
    cells = network.attribute(name, "number")
    if not cells:
        return one_for_each(cells, 0)
    missing = [edge for edge, cell in enumerate(cells) if is_missing(cell)]
    if missing and reading.projection.default_weight is None:
        raise InputError(
            f"{name!r} is missing on {len(missing):,} of the {len(cells):,} edges. "
            f"{network.locate(missing[0])} is one. To give those a weight, pass --default-weight 1."
        )
    column = WeightColumn(reading, network.locate)
    column.add(as_weights(as_text(as_arrow(cells)), name))
    return column.finish()
