"""Random graphs with hubs, and groups hidden in them."""

from itertools import combinations

import numpy as np

from dcks_neo4j.model.graph import Graph


def hub_edges(seed, nodes=1500, edges=6000):
    """The lowest-numbered nodes are busy and interlinked."""
    return (nodes * np.random.default_rng(seed).random((edges, 2)) ** 3).astype(int)


def ring_edges(seed, members, share=1.0):
    pairs = np.array(list(combinations(members, 2)))
    return pairs[np.random.default_rng(seed).random(len(pairs)) < share]


def block_edges(seed, left, right, share):
    pairs = np.array([(u, v) for u in left for v in right])
    return pairs[np.random.default_rng(seed).random(len(pairs)) < share]


def graph_with(*edges, weights=None):
    """`weights` has one number for each array of edges."""
    ends = np.vstack(edges)
    weight = None if weights is None else np.repeat(np.array(weights, float), list(map(len, edges)))
    return Graph.from_edges(int(ends.max()) + 1, *ends.T, weight)
