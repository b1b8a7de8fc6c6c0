"""What every report says of a group, beyond what the solver returns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise, zip_longest
from typing import Any

import numpy as np

from ..model.description import Shared
from ..model.edges import Edges
from ..model.findings import Findings
from ..model.plausibility import why_implausible
from ..model.subgraph import Subgraph, burst_of, graph_of
from ..model.write_summary import GroupChange
from .memberships import Memberships, Numbers
from .repeats import Repeats, repeats_of


# Not frozen, since that makes each of an answer's many members several times slower to build.
@dataclass(slots=True)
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
    # Its number of neighbours in the whole graph or, for a burst, within the window.
    graph_degree: int
    # Whether the group falls apart without it.
    cut_node: bool


@dataclass(frozen=True)
class GroupFacts:
    subgraph: Subgraph
    # By degree inside the group, then by weight, highest first.
    members: list[Member]
    # The edges among the members, with each end as a position in `members`.
    edges: Edges
    shared: list[Shared]
    browser_query: str | None
    # None unless a stable write gave the group a lasting number.
    change: GroupChange | None
    # Whether the search chose the size. The bound is then about another question than the user's.
    free_size: bool
    repeats: Repeats

    @property
    def is_burst(self) -> bool:
        return burst_of(self.subgraph) is not None

    @property
    def is_judged(self) -> bool:
        """Whether to speak of chance. In an implausible graph, that would mislead."""
        graph = graph_of(self.subgraph)
        return self.free_size and not why_implausible(graph, bursts=self.is_burst)

    @property
    def timed(self) -> bool:
        return graph_of(self.subgraph).timeline is not None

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


def groups(findings: Findings, most: int | None = None) -> list[GroupFacts]:
    """Return the facts of every group, or of the first `most`."""
    told, subgraphs = findings.description, findings.subgraphs[:most]
    changes = findings.written.groups if findings.written else []
    free_size, repeats = findings.size_range is not None, repeats_of(findings.subgraphs)
    return [
        GroupFacts(subgraph, members, edges, shared or [], query, change, free_size, next(repeats))
        for subgraph, (members, edges), shared, query, change in zip_longest(
            subgraphs,
            _insides(findings, subgraphs),
            told.shared[:most],
            told.browser_queries[:most],
            [change for change in changes if change.status != "gone"][:most],
        )
    ]


def has_every_group(findings: Findings) -> bool:
    """Whether all groups were asked for, so that it means something to be in none of them."""
    return findings.search is not None and findings.search.every_group


def count_in_several(findings: Findings) -> int:
    """How many nodes are in more than one group."""
    return int((Memberships(findings.graph, findings.subgraphs).counts > 1).sum())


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


def _level(subgraph: Subgraph) -> float:
    """Return the density in the objective's weights, which makes it comparable with the bound."""
    return 2 * subgraph.objective_value / len(subgraph.nodes)


def _insides(findings: Findings, subgraphs: list[Subgraph]) -> Iterator[tuple[list[Member], Edges]]:
    """Yield each group's members and edges, as `GroupFacts` holds them."""
    if not subgraphs:
        return
    held = Memberships(findings.graph, subgraphs)
    one, other, weight = held.inner_edges()
    ends, count = np.concatenate([one, other]), len(held.node)
    degrees = np.bincount(ends, minlength=count)
    weights = degrees if weight is None else np.bincount(ends, np.tile(weight, 2), count)
    names, labels = findings.names, findings.description.labels
    indices = held.node.tolist()
    nodes = list(chain.from_iterable(subgraph.nodes for subgraph in subgraphs))
    members = list(
        map(
            Member,
            indices,
            nodes,
            map(str, map(names.get, indices, nodes)),
            (labels.get(index) or None for index in indices),
            degrees.tolist(),
            weights.astype(float).tolist(),
            held.degrees().tolist(),
            _are_cut_nodes(count, one, other),
        )
    )
    order = np.lexsort((held.node, -weights, -degrees, held.group))
    position = (order.argsort() - held.starts[held.group]).astype(np.int32)
    edge_starts = held.group[one].searchsorted(np.arange(len(held.starts)))
    for (first, end), span in zip(pairwise(held.starts), pairwise(edge_starts), strict=True):
        own = slice(*span)
        yield (
            [members[at] for at in order[first:end].tolist()],
            Edges(
                position[one[own]], position[other[own]], None if weight is None else weight[own]
            ),
        )


def _are_cut_nodes(count: int, one: Numbers, other: Numbers) -> list[bool]:
    import igraph

    is_cut = np.zeros(count, bool)
    side_by_side = igraph.Graph(count, zip(one.data, other.data, strict=True))
    is_cut[side_by_side.articulation_points()] = True
    return is_cut.tolist()
