"""The nodes nearest to some given ones, by personalised PageRank, without indexing the graph.

The neighbourhood grows in rounds. Each round is one pass over the edge arrays, which on a large
graph costs a small part of what building its rows would.
"""

from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ..runtime.compiled import Flags, Floats, Ints, Longs, kernel
from ..runtime.threads import Workers
from ..structures.csr import positions
from .discount import damped

_RESTART = 0.35
_STEPS = 10
_LEAST_WEIGHT = 0.01  # so that an edge of weight 0 still leads somewhere
_ROUNDS = 4
_LEAST_NODES = 1000
_NODES_A_MEMBER = 5
_EDGE_ENDS_A_NODE = 50


class Neighborhood(NamedTuple):
    nodes: Ints  # ascending
    graph: Graph  # on those nodes
    closeness: Floats  # PageRank over weighted degree, where the nearest nodes have 1


def neighborhood_of(
    graph: Graph, given: Ints, start: Ints, most: int, workers: Workers
) -> Neighborhood:
    """With room for groups of `most` nodes. `start` is connected, and holds the `given` nodes."""
    wanted = max(_LEAST_NODES, _NODES_A_MEMBER * most)
    known = np.zeros(graph.node_count, np.bool_)
    known[start], rounds = True, 0
    while True:
        workers.check_stop()
        nodes = positions(known)
        edges = np.empty(int(graph.degrees[nodes].sum()), np.int64)
        edges = edges[: _edges_touching(graph.source, graph.target, known, edges)]
        seen, closeness = _pagerank(graph, edges, known, given)
        rim = np.flatnonzero(~known[seen])
        if len(rim) == 0 or (rounds >= _ROUNDS and len(nodes) >= wanted // 3):
            break
        nearest = seen[rim[np.argsort(-closeness[rim], kind="stable")[: wanted // _ROUNDS]]]
        affordable = graph.degrees[nearest].cumsum() <= _EDGE_ENDS_A_NODE * wanted // _ROUNDS
        known[nearest[: max(int(affordable.sum()), 1)]] = True
        rounds += 1
    closeness = closeness[np.searchsorted(seen, nodes)]
    nearest_other = closeness[~np.isin(nodes, given)].max(initial=0) or 1.0
    closeness = np.minimum(closeness / nearest_other, 1.0)
    closeness[np.searchsorted(nodes, given)] = 1.0
    return Neighborhood(nodes, graph.induced(nodes, edges), closeness)


def _pagerank(graph: Graph, edges: Longs, known: Flags, given: Ints) -> tuple[Ints, Floats]:
    """The ends of `edges`, and the closeness of each. Only known nodes have all their edges."""
    touched = known.copy()
    touched[graph.source[edges]] = touched[graph.target[edges]] = True
    seen = positions(touched)
    near = graph.induced(seen, edges)
    tails, heads = np.r_[near.source, near.target], np.r_[near.target, near.source]
    weight = np.tile(np.maximum(damped(near), _LEAST_WEIGHT), 2)
    unseen_edges = graph.degrees[seen] - near.degrees
    strength = np.maximum(np.bincount(tails, weight, len(seen)) + unseen_edges, _LEAST_WEIGHT)
    flow = (1 - _RESTART) * weight / strength[tails]
    rank = restart = np.isin(seen, given) / len(given)
    for _ in range(_STEPS):
        rank = _RESTART * restart + np.bincount(heads, flow * rank[tails], len(seen))
    return seen, rank / strength


@kernel
def _edges_touching(source: Ints, target: Ints, known: Flags, edges: Longs) -> int:
    count = 0
    for edge in range(len(source)):
        if known[source[edge]] | known[target[edge]]:
            edges[count] = edge
            count += 1
    return count
