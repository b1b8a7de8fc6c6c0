"""How groups touch one another: by the members that they share, and by the edges between them."""

from dataclasses import dataclass

import numpy as np

from ..model.edges import Weights
from ..model.graph import Graph
from .memberships import Memberships, Numbers

# A node in more groups than this makes no contacts. It would join every pair, and so say nothing.
MOST_GROUPS_OF_A_NODE = 50


@dataclass(frozen=True)
class Contacts:
    """Pairs of groups that touch: those that share most members first, then by edges."""

    one: Numbers
    other: Numbers
    shared: Numbers
    # The edges from a member of only the one to a member of only the other, and their weight.
    edges: Numbers
    weight: Weights | None
    # For each group, how many others it touches, whether or not those contacts are listed.
    touched: Numbers
    # How many nodes are in more than `MOST_GROUPS_OF_A_NODE` groups.
    ignored_nodes: int


def strongest_contacts(memberships: Memberships, most_each: int) -> Contacts:
    """List each contact that is among the `most_each` strongest of either of its groups."""
    count = memberships.group_count
    sharing = Graph.from_edges(count, *_sharing_pairs(memberships), aggregate="count")
    one, other, positions = _joined_pairs(memberships)
    joining = Graph.from_edges(count, one, other, aggregate="count")
    pairs = Graph.from_edges(
        count, np.r_[sharing.source, joining.source], np.r_[sharing.target, joining.target]
    )
    shared, edges = (_spread(part, pairs).astype(np.int64) for part in (sharing, joining))
    order = np.argsort(-(shared << 32 | edges), kind="stable")
    kept = order[_first_of_each(pairs, order, most_each)]
    weight = memberships.graph.weight
    if weight is not None:
        weight = _spread(Graph.from_edges(count, one, other, weight[positions]), pairs)[kept]
    return Contacts(
        pairs.source[kept].astype(np.int64),
        pairs.target[kept].astype(np.int64),
        shared[kept],
        edges[kept],
        weight,
        pairs.degrees,
        int((memberships.counts > MOST_GROUPS_OF_A_NODE).sum()),
    )


def _sharing_pairs(memberships: Memberships) -> tuple[Numbers, Numbers]:
    """Return a pair of groups for each member that they share."""
    counts = memberships.counts[memberships.node]
    shared = np.flatnonzero((counts > 1) & (counts <= MOST_GROUPS_OF_A_NODE))
    at, partner = memberships.of(memberships.node[shared])
    one, other = memberships.group[shared[at]], memberships.group[partner]
    return one[one < other], other[one < other]


def _joined_pairs(memberships: Memberships) -> tuple[Numbers, Numbers, Numbers]:
    """Return a pair of groups for each edge between them, and that edge's position.

    Bursts have none, since the graph's edges are of all times.
    """
    counts, parts = memberships.counts, []
    kept = (counts > 0) & (counts <= MOST_GROUPS_OF_A_NODE) & (not memberships.has_bursts)
    for edges, source, target in memberships.edges_among(kept):
        at, one = _groups_without(memberships, source, target)
        again, other = _groups_without(memberships, target[at], source[at])
        parts.append((one[again], other, edges[at[again]]))
    one, other, edges = map(np.concatenate, zip(*parts, strict=True))
    return one, other, edges


def _groups_without(
    memberships: Memberships, nodes: Numbers, absent: Numbers
) -> tuple[Numbers, Numbers]:
    """Return each group of `nodes[at]` that `absent[at]` is not in, after `at`."""
    at, held = memberships.of(nodes)
    groups = memberships.group[held]
    outside = memberships.find(absent[at], groups) < 0
    return at[outside], groups[outside]


def _spread(part: Graph, whole: Graph) -> Weights:
    """Give each edge of `whole` its weight in `part`, or 0."""
    keys = [graph.source.astype(np.int64) << 32 | graph.target for graph in (whole, part)]
    weights = np.zeros(whole.edge_count)
    weights[keys[0].searchsorted(keys[1])] = part.weight
    return weights


def _first_of_each(pairs: Graph, order: Numbers, most: int) -> Numbers:
    """Return the places in `order` of the edges that are among the first `most` of either end."""
    ends = np.r_[pairs.source[order], pairs.target[order]].astype(np.int64)
    keys = np.sort(ends << 32 | np.tile(np.arange(len(order)), 2))
    starts = pairs.degrees.cumsum() - pairs.degrees
    early = np.arange(len(keys)) - np.repeat(starts, pairs.degrees) < most
    return np.unique(keys[early] & 0xFFFFFFFF)
