"""What users would otherwise do: cut a Leiden community to size, or peel the graph."""

import heapq
import random

import igraph
import numpy as np

from dcks_neo4j.solver.driver.reduction import ReducedGraph
from dcks_neo4j.solver.objectives.objective import Objective
from dcks_neo4j.solver.structures.csr import Part
from dcks_neo4j.solver.structures.group import expand
from dcks_neo4j.solver.structures.stripping import strip

COMMUNITIES_TRIED = 10


def run_leiden(graph, weights=None):
    """The baseline of every speed target: modularity, two iterations."""
    random.seed(0)
    return graph.community_leiden("modularity", weights=weights, n_iterations=2)


def leiden_cut(graph, k):
    """The best of the most promising communities, each peeled or grown to k connected nodes."""
    reduced = _reduced(graph, k)
    csr = reduced.analysis.csr
    source, target, weight = csr.edges()
    community = np.array(run_leiden(csr.to_igraph(), weight.tolist()).membership)
    inside = community[source] == community[target]
    size = np.bincount(community)
    promise = np.bincount(community[source[inside]], weight[inside], len(size)) / size.clip(min=k)
    tried = np.argsort(-promise, kind="stable")[:COMMUNITIES_TRIED]
    best = max(_fit(csr, community == each, k) for each in tried)
    return float(best * reduced.scale.unit)


def peeling(graph, k):
    """Delete the weakest node until k are left, and grow the largest piece back to k."""
    reduced = _reduced(graph, k)
    csr = reduced.analysis.csr
    strength, start = csr.strengths().tolist(), csr.indptr.tolist()
    neighbor = csr.indices.tolist()
    weight = csr.weight.tolist() if csr.weighted else [1] * len(neighbor)
    alive, left = [True] * len(strength), len(strength)
    queue = sorted((value, node) for node, value in enumerate(strength))
    while left > k:
        node = heapq.heappop(queue)[1]
        if alive[node]:
            alive[node], left = False, left - 1
            for entry in range(start[node], start[node + 1]):
                if alive[other := neighbor[entry]]:
                    strength[other] -= weight[entry]
                    heapq.heappush(queue, (strength[other], other))
    return float(_fit(csr, np.array(alive), k) * reduced.scale.unit)


def to_igraph(graph):
    edges = zip(graph.source.tolist(), graph.target.tolist(), strict=True)
    return igraph.Graph(graph.node_count, edges)


def _reduced(graph, k):
    return ReducedGraph.for_size(Objective.plain(graph), k)


def _fit(csr, wanted, k):
    """The weight of the largest connected piece of `wanted`, once it is cut down or grown to k."""
    part = Part.whole(csr).keep(wanted)
    component = part.csr.components()
    part = part.keep(component == np.bincount(component).argmax())
    while len(part.nodes) > k:
        part = strip(part, k, only_removable=False)
    return csr.weight_of(expand(csr, part.nodes, k))
