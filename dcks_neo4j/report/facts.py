"""What every report says of a group, beyond what the solver returns."""

import math
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np

from ..model.description import Shared
from ..model.edges import Indices, Weights
from ..model.findings import Findings
from ..model.graph import Graph
from ..model.subgraph import Subgraph, graph_of, indices_of
from ..model.write_summary import GroupChange


@dataclass(frozen=True)
class Member:
    # `index` is the member's index in the graph, `node` is its entry in `Subgraph.nodes`, and
    # `name` is the readable name that reports show.
    index: int
    node: Any
    name: str
    label: str | None
    # The number and the total weight of its edges to other members.
    degree: int
    weight: float
    # Its number of neighbours in the whole graph.
    graph_degree: int
    # Whether the group falls apart without it.
    cut_node: bool


@dataclass(frozen=True)
class GroupFacts:
    subgraph: Subgraph
    # By degree inside the group, then by weight, highest first.
    members: list[Member]
    shared: list[Shared]
    browser_query: str | None
    # None unless a stable write gave the group a lasting number.
    change: GroupChange | None
    # Whether the search chose the size. The bound is then about another question than the user's.
    free_size: bool

    @property
    def weighted(self) -> bool:
        return graph_of(self.subgraph).weight is not None

    def shared_with_members(self) -> list[tuple[Shared, list[Member]]]:
        """Each shared node and who shares it, in the order of `members`."""
        place = {member.index: at for at, member in enumerate(self.members)}
        return [
            (shared, [self.members[at] for at in sorted(place[one] for one in shared.members)])
            for shared in self.shared
        ]

    def shared_by_member(self) -> dict[int, list[Shared]]:
        """What each member shares, by its index."""
        found: dict[int, list[Shared]] = {member.index: [] for member in self.members}
        for shared in self.shared:
            for index in shared.members:
                found[index].append(shared)
        return found


@dataclass(frozen=True)
class Size:
    """One row of a profile."""

    subgraph: Subgraph
    # The fraction by which `level`, the density, falls at the next size. 0 if it does not fall.
    drop: float
    # Whether `level` rose or held up to this size, and drops after it.
    peak: bool

    @property
    def k(self) -> int:
        return len(self.subgraph.nodes)

    @property
    def level(self) -> float:
        return _level(self.subgraph)

    @property
    def density_bound(self) -> float:
        return 2 * self.subgraph.upper_bound / self.k


def groups(findings: Findings) -> list[GroupFacts]:
    told = findings.description
    changes = findings.written.groups if findings.written else []
    return [
        GroupFacts(
            subgraph,
            _members(findings, subgraph),
            shared or [],
            query,
            change,
            findings.size_range is not None,
        )
        for subgraph, shared, query, change in zip_longest(
            findings.subgraphs,
            told.shared,
            told.browser_queries,
            [change for change in changes if change.status != "gone"],
        )
    ]


def sizes(findings: Findings) -> list[Size]:
    rows: list[Size] = []
    for subgraph, following in zip_longest(findings.subgraphs, findings.subgraphs[1:]):
        drop = 1 - _level(following) / _level(subgraph) if following and _level(subgraph) else 0.0
        # Equal densities may differ in their last digits.
        drop = drop if drop > 1e-12 else 0.0
        rows.append(Size(subgraph, drop, peak=drop > 0 and not (rows and rows[-1].drop)))
    return rows


def shows_labels(findings: Findings) -> bool:
    """Whether to show members' labels. They add nothing if all are the one label asked for."""
    labels = set(findings.description.labels.values())
    asked = set(findings.asked_labels)
    return len(labels) > 1 or (bool(labels) and labels != asked)


def pair_count(subgraph: Subgraph) -> int:
    return math.comb(len(subgraph.nodes), 2)


def edge_share(subgraph: Subgraph) -> float:
    """The share of the pairs of members that are joined."""
    pairs = pair_count(subgraph)
    return subgraph.edge_count / pairs if pairs else 1.0


def edges_among(graph: Graph, indices: list[int]) -> tuple[Indices, Indices, Weights]:
    """The edges among these nodes and their weights, with each end as a position in `indices`."""
    edges = graph.edges_within(indices)
    order = np.argsort(indices).astype(np.int32)
    ascending = np.asarray(indices)[order]
    source = order[np.searchsorted(ascending, graph.source[edges])]
    target = order[np.searchsorted(ascending, graph.target[edges])]
    return source, target, np.ones(len(edges)) if graph.weight is None else graph.weight[edges]


def _level(subgraph: Subgraph) -> float:
    """Return the density in the objective's weights, which makes it comparable with the bound."""
    return 2 * subgraph.objective_value / len(subgraph.nodes)


def _members(findings: Findings, subgraph: Subgraph) -> list[Member]:
    import igraph

    graph, indices, k = graph_of(subgraph), indices_of(subgraph), len(subgraph.nodes)
    source, target, weight = edges_among(graph, indices)
    ends = np.concatenate([source, target])
    degrees = np.bincount(ends, minlength=k).tolist()
    weights = np.bincount(ends, np.tile(weight, 2), minlength=k).tolist()
    inside = igraph.Graph(k, zip(source.tolist(), target.tolist(), strict=True))
    cut_nodes = set(inside.articulation_points())
    found = [
        Member(
            index=int(index),
            node=node,
            name=str(findings.names.get(index, node)),
            label=findings.description.labels.get(index) or None,
            degree=degrees[at],
            weight=float(weights[at]),
            graph_degree=int(graph.degrees[index]),
            cut_node=at in cut_nodes,
        )
        for at, (index, node) in enumerate(zip(indices, subgraph.nodes, strict=True))
    ]
    return sorted(found, key=lambda member: (-member.degree, -member.weight, member.index))
