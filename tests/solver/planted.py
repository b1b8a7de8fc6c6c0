"""Random graphs with hubs, and groups hidden in them."""

from itertools import combinations

import numpy as np

from dcks_neo4j.model.graph import Graph


def hub_edges(seed, nodes=1500, edges=6000):
    """The lowest-numbered nodes are busy and interlinked."""
    return (nodes * np.random.default_rng(seed).random((edges, 2)) ** 3).astype(int)


def even_edges(seed, nodes=1000, edges=2000):
    """Every node is as likely to be an end as any other."""
    return np.random.default_rng(seed).integers(0, nodes, (edges, 2))


def sparse_ring_edges(seed, members, edges_a_node=1.7):
    """A random tree on the members, and further pairs of them up to so many edges."""
    rng = np.random.default_rng(seed)
    tree = [(members[rng.integers(at)], members[at]) for at in range(1, len(members))]
    others = sorted(set(combinations(members, 2)) - set(tree))
    extra = rng.choice(others, round(edges_a_node * len(members)) - len(tree), replace=False)
    return np.vstack([tree, extra])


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


def table_with(*holders, people=1000):
    """A column for each set of people, in which they share a value. All other values are unique."""
    rows = np.arange(people)
    return {
        f"column{at}": np.where(np.isin(rows, each), people + at, rows)
        for at, each in enumerate(holders)
    }
