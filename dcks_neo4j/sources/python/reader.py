"""Recognises the kind of a caller's object, and hands it to the reader of that kind."""

from dataclasses import replace
from numbers import Integral
from typing import Any

import igraph

from ...errors import InputError
from ...model.graph import Graph
from ...options import FileOptions, Projection
from ..tables.reading import Reading
from . import attributes, frames, igraph_graphs, matrices, networkx_graphs
from .columns import as_frame
from .network import Network
from .objects import is_from

_ONLY_FOR_FILES = ("header", "delimiter", "encoding", "comments", "sheet", "key")
# The flags that a search function has keywords for, though it spells them in its own way.
_KEYWORDS = {
    "--weight 'value'": "weights=True",
    "--weight is": "weights is",
    "--weight ": "weights=",
    "--time is": "time is",
    "--time ": "time=",
}


def read_object(value: Any, options: FileOptions, projection: Projection) -> Graph:
    """Read what was passed to `read_graph` in place of a path."""
    given = dict(options) | dict(projection)
    if flag := next((flag for flag in _ONLY_FOR_FILES if given.get(flag) is not None), None):
        raise InputError(f"{flag} is for a file, and has no meaning for a table or a graph.")
    reading = Reading(options, projection)
    if network := _as_network(value):
        graph = attributes.convert(network, reading)
    elif matrix := matrices.as_matrix(value, reading):
        graph = matrices.convert(matrix, reading)
    else:
        asked = [given[name] for name in ("source", "target", "weight", "time") if given[name]]
        graph = frames.read(as_frame(value, [*asked, *projection.via]), reading)
    return reading.finish(graph)


def convert(value: Any, weights: Any, time: Any) -> Graph:
    """Read what was passed straight to a search function.

    Such a function has few keywords, so messages about the others point to `read_graph`.
    """
    network = _as_network(value)
    subject = "this graph" if network else "a table"
    try:
        graph = _convert(value, network, weights, time)
    except InputError as error:
        raise InputError(_reworded(str(error), subject)) from None
    return replace(graph, notes=tuple(_reworded(note, subject) for note in graph.notes))


def _convert(value: Any, network: Network | None, weights: Any, time: Any) -> Graph:
    weight_name = "weight" if weights is True else weights if isinstance(weights, str) else None
    time_name = time if isinstance(time, str | None) else "time"
    reading = Reading(FileOptions(), Projection(weight=weight_name, time=time_name))
    if network:
        values = None if weight_name else weights, None if isinstance(time, str) else time
        return reading.finish(attributes.convert(network, reading, *values))
    matrix = matrices.as_matrix(value, reading)
    if matrix is None:
        asked = [str(each) for each in (weights, time) if isinstance(each, str | Integral)]
        return frames.convert(as_frame(value, asked), weights, time, reading)
    if weights is not None and weight_name is None:
        raise InputError("A matrix's weights are its values. Pass weights=True, or leave it out.")
    return reading.finish(matrices.convert(matrix, reading))


def _as_network(value: Any) -> Network | None:
    if isinstance(value, igraph.Graph):
        return igraph_graphs.as_network(value)
    return networkx_graphs.as_network(value) if is_from(value, "networkx", "Graph") else None


def _reworded(message: str, subject: str) -> str:
    return for_a_search(message, f"read_graph takes {subject}, and such keywords.")


def for_a_search(message: str, cure: str) -> str:
    """Spell flags as a search function's keywords. Add `cure` if it has none for some."""
    for flag, keyword in _KEYWORDS.items():
        message = message.replace(flag, keyword)
    return message + f" {cure}" * (" --" in message)
