"""Reads the group nodes of a label, and tells what dcks put there from what people added.

The rule is that whatever a write did not put there is someone's own, and is never deleted.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ...errors import InputError
from ..portions import change_each
from ..runner import Runner
from ..schema import GROUP_LABEL
from ..statements import statement
from .marks import Marks
from .moments import Span, span_of
from .numbering import StoredGroup
from .ownership import group_node_ids, lock_nodes
from .record import GROUP_FIGURES
from .stored import StoredResult, group_labels

LINK, FORMER_LINK = "IN_GROUP", "WAS_IN_GROUP"
_LEFT_AT = "dcksLeftAt"
# Any name that is added later must start with "dcks", since people may be using all others.
_OWN_PROPERTIES = {*GROUP_FIGURES, "dcksLabel", "number", "rank", "gone", "firstSeen", "lastSeen"}


class Link(NamedTuple):
    """A relationship that a write made from a member to its group node."""

    element_id: str
    # Whether someone has put a property on it.
    annotated: bool


@dataclass(frozen=True)
class GroupNode:
    element_id: str
    # None if someone removed or spoilt it.
    number: int | None
    size: int
    gone: bool
    labels: list[str]
    # Only a burst has one.
    window: Span | None = None
    # The links of its members and of its former members, by their element ids.
    links: dict[str, Link] = field(default_factory=dict)
    former_links: dict[str, Link] = field(default_factory=dict)
    # What people added to the node or its links, in phrases such as "the property 'status'".
    additions: set[str] = field(default_factory=set)


def lock_group_nodes(runner: Runner, label: str, results: Sequence[StoredResult]) -> None:
    """Lock the nodes and their links, so that nobody adds to one that is about to be deleted."""
    if group_labels(results):
        element_ids = group_node_ids(runner, label)
        lock_nodes(runner, element_ids)
        change_each(runner, statement("groups/lock_links"), element_ids)


def read_group_nodes(
    runner: Runner, label: str, results: Sequence[StoredResult], marks: Marks
) -> list[GroupNode]:
    if not (own_labels := group_labels(results)):
        return []
    recorded = _recorded_members(results)
    nodes = []
    for element_id, figures, labels, properties, relationships in runner.run(
        statement("groups/read"), {"label": label}
    ):
        number, size = _integer(figures["number"]), _integer(figures["size"]) or 0
        # A write takes the rank from a gone group. Someone who only sets `gone` does not.
        gone = figures["gone"] is True and figures["rank"] is None
        window = span_of(figures["dcksStart"], figures["dcksEnd"]) if figures["dcksBurst"] else None
        node = GroupNode(element_id, number, size, gone, labels, window)
        node.additions.update(
            (f"the label {name!r}" for name in set(labels) - {GROUP_LABEL, *own_labels}),
            (f"the property {name!r}" for name in set(properties) - _OWN_PROPERTIES),
        )
        members = marks.labelled if recorded is None else recorded.get(number, ())
        _sort_relationships(node, relationships, () if gone else members)
        if recorded is None and len(node.links) > size:
            raise InputError(
                f"Group {number} of the label {label!r} has {len(node.links):,} {LINK} links, but "
                f"dcks wrote {size:,}, and cannot tell which because the data has been copied "
                "since. Delete the links that dcks did not write, or give them another type."
            )
        nodes.append(node)
    return nodes


def as_linked(
    stored: Sequence[StoredGroup], nodes: Sequence[GroupNode], marks: Marks
) -> list[StoredGroup]:
    """The stored groups, with the members that their links give. One without a node stays as is."""
    linked = {node.number: node.links.keys() for node in nodes if node.links}
    return [
        replace(group, members=frozenset(marks.labelled & linked[group.number]))
        if group.number in linked
        else group
        for group in stored
    ]


def dormant_groups(stored: Sequence[StoredGroup], nodes: Sequence[GroupNode]) -> list[StoredGroup]:
    """The groups that the last write did not have, but whose nodes are still there."""
    current = {group.number for group in stored}
    return [
        StoredGroup(
            node.number, frozenset({*node.links, *node.former_links}), node.size, node.window
        )
        for node in nodes
        if node.number is not None and node.number not in current
    ]


def _recorded_members(results: Sequence[StoredResult]) -> Mapping[int | None, set[str]] | None:
    """The members that were written, by group number, or None if their ids are of no use."""
    if any(result.copied or result.ranks is None for result in results):
        return None
    members: dict[int | None, set[str]] = {}
    for result in results:
        for member, rank in result.memberships:
            members.setdefault(result.number_at(rank), set()).add(member)
    return members


def _sort_relationships(
    node: GroupNode, relationships: list[Sequence[Any]], members: Collection[str]
) -> None:
    """File each relationship under the node's links, its former links or its additions.

    A link has no mark of its own, since a property on each would take much of a write's memory. It
    is ours if it comes from a member that was written. Of two such, the barer is ours.
    """
    for element_id, kind, start, properties in sorted(relationships, key=lambda row: len(row[3])):
        if kind == LINK and start in members:
            links = node.links
        elif kind == FORMER_LINK and start is not None and _LEFT_AT in properties:
            links = node.former_links
        else:
            links = None
        if links is None or start in links:
            node.additions.add(f"a relationship of type {kind!r}")
            continue
        added = [name for name in properties if name != _LEFT_AT]
        links[start] = Link(element_id, bool(added))
        node.additions.update(f"the property {name!r} on a link" for name in added)


def _integer(value: Any) -> int | None:
    return value if type(value) is int else None
