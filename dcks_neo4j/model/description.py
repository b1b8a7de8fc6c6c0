"""The details that a report shows beside a group's figures: names, labels and shared nodes."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .sharing import Caption, Sharing
from .subgraph import Subgraph, burst_of, graph_of, indices_of


class Shared(NamedTuple):
    """A middle node, and the graph's indices of the group's members that share it."""

    label: str
    name: str
    members: list[int]


@dataclass(frozen=True)
class Description:
    # Both are keyed by the member's index in the graph. Names are unique. A node that has no label,
    # as in a file, is missing from `labels`.
    names: dict[int, str] = field(default_factory=dict)
    labels: dict[int, str] = field(default_factory=dict)
    # For each group, Cypher that opens it in Neo4j Browser. Empty for a file.
    browser_queries: list[str] = field(default_factory=list)
    # For each group, the middle nodes that hold it together, the most shared first.
    shared: list[list[Shared]] = field(default_factory=list)


def describe_in_memory(subgraphs: Sequence[Subgraph]) -> Description:
    """Describe groups of a graph that has no database behind it."""
    names = {
        index: str(node)
        for subgraph in subgraphs
        for index, node in zip(indices_of(subgraph), subgraph.nodes, strict=True)
    }
    return Description(names, shared=shared_by(subgraphs))


def middles_within(sharing: Sharing, subgraphs: Sequence[Subgraph]) -> list[dict[int, list[int]]]:
    """For each group, map each middle node that joins two or more members to those members.

    This takes one pass over the graph's links, however many groups there are.
    """
    everyone = [index for subgraph in subgraphs for index in indices_of(subgraph)]
    middles_by_member = defaultdict(list)
    for middle, members in sharing.within(everyone).items():
        for member in members:
            middles_by_member[member].append(middle)
    groups = []
    for subgraph in subgraphs:
        if burst := burst_of(subgraph):
            groups.append(burst.shared)
            continue
        found = defaultdict(list)
        for member in sorted(indices_of(subgraph)):
            for middle in middles_by_member[member]:
                found[middle].append(member)
        groups.append({middle: members for middle, members in found.items() if len(members) > 1})
    return groups


def shared_by(
    subgraphs: Sequence[Subgraph], captions: Callable[[list[int]], list[Caption]] | None = None
) -> list[list[Shared]]:
    """For each group, list the middle nodes that its members share, the most shared first.

    `captions` looks up the labels and names of middle nodes, in place of the graph's own lookup.
    """
    sharing = graph_of(subgraphs[0]).sharing if subgraphs else None
    if sharing is None:
        return [[] for _ in subgraphs]
    groups = middles_within(sharing, subgraphs)
    middles = sorted({middle for group in groups for middle in group})
    named = dict(zip(middles, (captions or sharing.links.middles.captions)(middles), strict=True))
    return [
        sorted(
            (Shared(*named[middle], members) for middle, members in group.items()),
            key=lambda shared: (-len(shared.members), shared),
        )
        for group in groups
    ]
