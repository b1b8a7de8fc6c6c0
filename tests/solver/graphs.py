"""Graphs with known answers, and brute force for small ones."""

import random
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

import igraph
import numpy as np

from dcks_neo4j.solver.driver.reduction import ReducedGraph
from dcks_neo4j.solver.objectives.objective import Objective, whole_graph
from dcks_neo4j.solver.runtime.compiled import load_kernels
from dcks_neo4j.solver.runtime.threads import Workers
from dcks_neo4j.solver.search.budget import Budget
from dcks_neo4j.solver.search.state import SearchState
from dcks_neo4j.solver.structures.building import from_edges
from dcks_neo4j.sources.python import as_graph

WEIGHTS = {
    "none": None,
    "integers with zeros": lambda rng: rng.choice([0, 0, 1, 2, 7]),
    "decimals": lambda rng: rng.choice([0.1, 0.2, 0.3, 1.25]),
    "floats": lambda rng: rng.random(),
    "tiny": lambda rng: 1e-9 * (1 + rng.random()),
    "huge and close": lambda rng: 1e12 + rng.random(),
    "1e-9 to 1e12": lambda rng: 10 ** rng.uniform(-9, 12),
}


def random_graph(seed, weights="none", nodes=(4, 13)):
    """Sparse or dense, often in pieces, sometimes bipartite. Weights are in "w"."""
    rng = random.Random(seed)
    n, p = rng.randint(*nodes), rng.choice([0.15, 0.25, 0.4, 0.7])
    shape = rng.choice(["any", "any", "bipartite", "clusters"])

    def chance(u, v):
        if shape == "bipartite":
            return 1.3 * p * ((u + v) % 2)
        return (0.8 if u // 4 == v // 4 else 0.06) if shape == "clusters" else p

    graph = igraph.Graph(n, [e for e in combinations(range(n), 2) if rng.random() < chance(*e)])
    if WEIGHTS[weights]:
        graph.es["w"] = [WEIGHTS[weights](rng) for _ in graph.es]
    return graph


def connected_graph(seed, weights="none", nodes=(6, 13)):
    return random_graph(seed, weights, nodes).connected_components().giant()


def lumpy_graph(seed):
    """Cliques hung on each other by weak nodes, so that removable nodes are often cut nodes."""
    rng = random.Random(seed)
    graph = igraph.Graph.Full(rng.randint(6, 9))
    for _ in range(rng.randint(1, 5)):
        anchor, bridge = rng.randrange(graph.vcount()), graph.vcount()
        graph += igraph.Graph(1) + igraph.Graph.Full(rng.randint(5, 10))
        graph.add_edges([(anchor, bridge), (bridge, bridge + 1)])
    return graph


def chain(*cliques, gap=1):
    """Cliques of these sizes in a row, with `gap` weak nodes between each and the next."""
    graph = igraph.Graph.Full(cliques[0])
    for size in cliques[1:]:
        last = graph.vcount() - 1
        graph += igraph.Graph(gap) + igraph.Graph.Full(size)
        graph.add_edges([(node, node + 1) for node in range(last, last + gap + 1)])
    return graph


def weights_of(graph):
    return "w" if "w" in graph.edge_attributes() else None


def exact_weight(graph, nodes):
    inside = graph.induced_subgraph(list(map(int, nodes)))
    return _exact_sum(inside.es["w"]) if weights_of(graph) and inside.ecount() else inside.ecount()


def _exact_sum(values):
    """Whole numbers are added as they are, which is many times quicker."""
    return Fraction(sum(value if type(value) is int else Fraction(value) for value in values))


def density(graph, nodes=None):
    nodes = range(graph.vcount()) if nodes is None else nodes
    return Fraction(2 * exact_weight(graph, nodes)) / len(nodes)


def is_group(graph, nodes, k):
    return len(set(nodes)) == len(nodes) == k and graph.induced_subgraph(
        list(map(int, nodes))
    ).is_connected("weak")


@lru_cache(maxsize=256)
def _subsets(count, size):
    return np.array(list(combinations(range(count), size)), int)


def brute_force(graph, k, include=(), without=(), connected=True):
    """The optimum, or None. Floats shortlist the subsets; fractions decide among them."""
    n = graph.vcount()
    free = np.array([v for v in range(n) if v not in include and v not in without], int)
    if len(free) < k - len(include):
        return None
    chosen = free[_subsets(len(free), k - len(include))]
    member = np.zeros((len(chosen), n), bool)
    member[:, list(include)] = member[np.arange(len(chosen))[:, None], chosen] = True
    source, target = np.array(graph.get_edgelist(), int).reshape(-1, 2).T
    if connected:
        linked = np.eye(n, dtype=np.float32)
        linked[source, target] = linked[target, source] = 1
        reached = np.eye(n, dtype=bool)[member.argmax(axis=1)]
        for _ in range(k - 1):
            reached = (reached @ linked > 0) & member
        member = member[reached.sum(axis=1) == k]
    if len(member) == 0:
        return None
    inside = member[:, source] & member[:, target]
    if not weights_of(graph):
        return int(inside.sum(axis=1).max())
    weights = np.array(graph.es["w"], object)
    rough = inside @ weights.astype(float)
    shortlist = inside[rough >= rough.max() * (1 - 1e-14)]
    return max(map(_exact_sum, {tuple(sorted(weights[edges])) for edges in shortlist}))


def reduced_of(graph):
    load_kernels()
    arrays = as_graph(graph, weights_of(graph))
    return ReducedGraph.of(Objective.plain(arrays), whole_graph(arrays))


def csr_of(graph):
    return reduced_of(graph).analysis.csr


def whole_number_csr(node_count, weights):
    """From whole numbers by pair, which may be too large for a float to hold."""
    load_kernels()
    source, target = np.array(sorted(weights), np.int32).T.copy()
    return from_edges(node_count, source, target, np.array([weights[e] for e in sorted(weights)]))


def state_on(reduced, k, pinned=()):
    return SearchState(reduced.analysis, k, np.array(pinned, np.int32), Workers(1), Budget())
