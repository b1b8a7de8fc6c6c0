"""The one-mode projection: the graph in which two nodes are joined if they share a middle node."""

from dataclasses import replace

import numpy as np

from .graph import Graph
from .nodes import Nodes
from .sharing import Sharing


def one_mode(node_count: int, nodes: Nodes, sharing: Sharing) -> Graph:
    links, direct, aggregate = sharing.links, sharing.direct, sharing.aggregate
    if links.weight is None or aggregate == "count":
        links, aggregate = replace(links, weight=None), "sum"
    source, target, weight = links.pairs(sharing.joining)
    merging = "count" if weight is None else aggregate
    graph = Graph.from_edges(node_count, source, target, weight, aggregate=merging, nodes=nodes)
    if direct is None:
        return replace(graph, parallel_edges_merged=0, sharing=sharing)
    assert graph.weight is not None
    direct_weight = np.ones(len(direct.source)) if direct.weight is None else direct.weight
    both = Graph.from_edges(
        node_count,
        np.concatenate([graph.source, direct.source]),
        np.concatenate([graph.target, direct.target]),
        np.concatenate([graph.weight, direct_weight]),
        aggregate=aggregate,
        nodes=nodes,
    )
    return replace(both, sharing=sharing)
