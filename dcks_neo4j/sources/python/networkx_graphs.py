"""Reading a networkx graph of any class."""

from itertools import chain
from typing import Any

from .network import Network
from .objects import OwnNodes


def as_network(graph: Any) -> Network:
    nodes = OwnNodes(graph)
    ends = nodes.indices(chain.from_iterable(graph.edges()))
    return Network(
        len(nodes),
        nodes,
        ends[0::2],
        ends[1::2],
        lambda: (str(key) for *_, data in graph.edges(data=True) for key in data),
        lambda name: [value for *_, value in graph.edges(data=name)],
        "pass graph.to_undirected()" if graph.is_directed() else "pass networkx.Graph(graph)",
    )
