"""What users would otherwise do: cut a Leiden community to size, or peel the graph."""

import heapq
import random

import igraph
import numpy as np

from dcks_neo4j.solver.reduction import Instance, whole_graph, with_room_for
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
    instance = _instance(graph, k)
    network = instance.survey.network
    source, target, weight = network.edges()
    community = np.array(run_leiden(network.to_igraph(), weight.tolist()).membership)
    inside = community[source] == community[target]
    size = np.bincount(community)
    promise = np.bincount(community[source[inside]], weight[inside], len(size)) / size.clip(min=k)
    tried = np.argsort(-promise, kind="stable")[:COMMUNITIES_TRIED]
    best = max(_fit(network, community == each, k) for each in tried)
    return float(best * instance.scale.unit)


def peeling(graph, k):
    """Delete the weakest node until k are left, and grow the largest piece back to k."""
    instance = _instance(graph, k)
    network = instance.survey.network
    strength, start = network.strengths().tolist(), network.start.tolist()
    neighbor = network.neighbor.tolist()
    weight = network.weight.tolist() if network.weighted else [1] * len(neighbor)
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
    return float(_fit(network, np.array(alive), k) * instance.scale.unit)


def to_igraph(graph):
    edges = zip(graph.source.tolist(), graph.target.tolist(), strict=True)
    return igraph.Graph(graph.node_count, edges)


def _instance(graph, k):
    return Instance.of(graph, with_room_for(whole_graph(graph), k))


def _fit(network, wanted, k):
    part = Part.whole(network).keep(wanted)
    component = part.network.components()
    part = part.keep(component == np.bincount(component).argmax())
    while len(part.nodes) > k:
        part = strip(part, k, only_removable=False)
    return network.weight_of(expand(network, part.nodes, k))
