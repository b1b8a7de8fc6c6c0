"""Findings made by hand, so that the reports are tested apart from the solver."""

import numpy as np
import pyarrow as pa

from dcks_neo4j.files.nodes import number_nodes
from dcks_neo4j.findings import Findings
from dcks_neo4j.graph import Graph
from dcks_neo4j.result import Subgraph

# Two triangles that share cy.
BOW_TIE = [
    *[("al", "bo", 1.5), ("al", "cy", 2), ("bo", "cy", 3)],
    *[("cy", "di", 4), ("cy", "ed", 5), ("di", "ed", 6)],
]


def graph_of(edges, weighted=True):
    source, target, weight = zip(*edges, strict=True)
    nodes, indices = number_nodes(pa.chunked_array([source, target]))
    weights = np.array(weight, dtype=float) if weighted else None
    return Graph.from_edges(len(nodes), *np.split(indices, 2), weights, nodes=nodes)


def group_of(graph, names=None, *, rank=1, slack=0.0):
    """The group of these names, or of all nodes, with a bound that is `slack` above its weight."""
    indices = list(map(graph.nodes.index_of, names)) if names else list(range(graph.node_count))
    edges = graph.edges_within(indices)
    weight = len(edges) if graph.weight is None else float(graph.weight[edges].sum())
    return Subgraph(
        nodes=graph.nodes.identities(indices),
        edge_count=len(edges),
        weight=weight,
        upper_bound=weight + slack,
        optimal=not slack,
        rank=rank,
        method="auto",
        scores={"alg1": weight / 2, "alg3": weight},
        guarantee=7.5,
        _graph=graph,
        _indices=indices,
    )


def findings_of(*groups, **more):
    names = {
        index: node
        for group in groups
        for index, node in zip(group._indices, group.nodes, strict=True)
    }
    return Findings(groups[0]._graph, list(groups), names, {"total": 0.25}, **more)


def bow_tie(slack=0.0, **more):
    return findings_of(group_of(graph_of(BOW_TIE), slack=slack), **more)


def star_of(names, **more):
    return findings_of(group_of(graph_of([("hub", name, 1) for name in names])), **more)


def profile():
    """Densities 2, 3, 2.8 and 2.67 at k = 3 to 6: a clique of four with a tail."""
    pairs = ["ab", "ac", "ad", "bc", "bd", "cd", "de", "ef"]
    graph = graph_of([(*pair, 1) for pair in pairs], weighted=False)
    return findings_of(*(group_of(graph, "abcdef"[:k], slack=k == 6) for k in range(3, 7)))
