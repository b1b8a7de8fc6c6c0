"""Every subset of a small graph with its exact weight, for checking a bound on each of them."""

import igraph
import numpy as np


def all_subsets(csr):
    """A row of flags for each subset, and the weights."""
    count = csr.node_count
    members = (np.arange(1 << count)[:, None] >> np.arange(count) & 1).astype(bool)
    source, target, weight = csr.edges()
    return members, (members[:, source] & members[:, target]) @ weight


def paley(prime):
    """As evenly spread as a random graph, with known eigenvalues."""
    squares = {x * x % prime for x in range(1, prime)}
    return igraph.Graph([(u, v) for u in range(prime) for v in range(u) if u - v in squares])
