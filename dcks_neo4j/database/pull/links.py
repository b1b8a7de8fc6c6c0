"""Reads the links between a projection's nodes and their middle nodes."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...errors import InputError
from ..labels import LabelFilter
from ..runner import Runner
from ..schema import Schema, Scope
from ..statements import Cypher, quote, statement
from . import batching, size
from .dating import Dating
from .edges import Chunk
from .ids import Ids, Numbers, NumericIds
from .nodes import DatabaseNodes
from .per_node import for_nodes
from .positions import Positions, distinct
from .relationships import Columns, Selection, pull_relationships

# The server's time to follow a relationship from a node, relative to meeting it in a scan.
_COST_OF_EXPANDING = 3
_MOST_SCANS = 10


@dataclass
class PulledLinks:
    """Chunks whose sources are members, and whose targets are middle nodes."""

    chunks: list[Chunk] = field(default_factory=list)
    # How many relationships of the types had both ends among the members, or their like.
    between_members: int = 0
    notes: tuple[str, ...] = ()

    def drop(self, middles: Numbers) -> None:
        if len(middles):
            self.chunks = [chunk.where(~np.isin(chunk.targets, middles)) for chunk in self.chunks]

    @property
    def count(self) -> int:
        return sum(map(len, self.chunks))

    def require_some(self) -> None:
        if self.count:
            return
        if self.between_members:
            raise InputError(
                "The projection is empty: the relationships that --via names have both ends among "
                "its nodes, and a middle node must be outside them. Leave the middle node's label "
                "out of --label, or give these relationships as --type."
            )
        raise InputError(
            "The projection is empty: none of its nodes has a relationship that --via names."
        )


def pull_links(
    runner: Runner,
    schema: Schema,
    ids: Ids,
    selection: Selection,
    nodes: DatabaseNodes,
    dating: Dating | None,
) -> PulledLinks:
    """The relationships, in either direction, that have exactly one end among `nodes`."""
    positions, links, count = Positions(nodes.numbers), PulledLinks(), 0
    limit = size.Limit.of(nodes.projection).of_memory
    columns = Columns(time=time_of_link(nodes.scope), sieve=dating.sieve) if dating else Columns()
    for chunk in _relationships(runner, ids, selection, columns):
        leaves, arrives = positions.of(chunk.sources) >= 0, positions.of(chunk.targets) >= 0
        links.between_members += int((leaves & arrives).sum())
        member = np.where(leaves, chunk.sources, chunk.targets)
        middle = np.where(leaves, chunk.targets, chunk.sources)
        links.chunks.append(Chunk(member, middle, None, chunk.raw_times).where(leaves != arrives))
        count += len(links.chunks[-1])
        limit.enforce(count, "at least")
    [(own,)] = runner.run(statement("pull/own_nodes", identity=ids.function))
    links.drop(ids.encode(own))
    if links.count and _may_join_its_own_kind(runner, selection):
        _drop_would_be_members(runner, schema, nodes.scope, ids, links)
    return links


def time_of_link(scope: Scope) -> Cypher:
    name = quote(scope.projection.time or "")
    middles = f"CASE WHEN a{scope.labels.pattern} THEN b.{name} ELSE a.{name} END"
    return Cypher(f"coalesce(r.{name}, {middles})")


def _relationships(
    runner: Runner, ids: Ids, selection: Selection, columns: Columns
) -> Iterator[Chunk]:
    """Yield the relationships of the `via` types that may touch a member.

    If a large share of them do, as is usual for phones or devices, scanning each whole type is
    quicker than following them from the members.
    """
    at_members = selection.at_most.leaving + selection.at_most.arriving
    if not (
        0 < len(selection.types) <= _MOST_SCANS
        and at_members * _COST_OF_EXPANDING >= selection.everything.leaving
        and isinstance(ids, NumericIds)
        and batching.is_possible(runner)
    ):
        yield from pull_relationships(runner, ids, selection, columns, either_end=True)
        return
    for name in selection.types:
        text = statement(
            "pull/links", batching=batching.opening(), type=name, **columns.placeholders
        )
        for sources, targets, times in runner.run(text, {"dcksCut": batching.cut()}):
            yield Chunk.read(ids.encode(sources), ids.encode(targets), (), times)


def _may_join_its_own_kind(runner: Runner, selection: Selection) -> bool:
    """Whether some type both leaves and reaches nodes that have the members' labels, as of now."""
    if not 0 < len(selection.types) <= _MOST_SCANS:
        return True
    for name in selection.types:
        counts = [Selection.counts(runner, (label,), (name,)) for label in selection.labels]
        if not counts or (any(c.leaving for c in counts) and any(c.arriving for c in counts)):
            return True
    return False


def _drop_would_be_members(
    runner: Runner, schema: Schema, scope: Scope, ids: Ids, links: PulledLinks
) -> None:
    """An account is no middle node, though `Account&!Closed` omits it or it is newer than the pull.

    The exception is a label like Entity, which the middle nodes have too, as in `Entity&!Phone`.
    """
    middles = distinct(np.concatenate([chunk.targets for chunk in links.chunks]))

    def having(labels: LabelFilter) -> Numbers:
        rows = for_nodes(runner, "pull/labelled_among", ids, middles, labels=labels.pattern)
        return ids.encode([one for (some,) in rows for one in some])

    kind = scope.labels.kind
    alike = having(kind)
    if len(alike) == len(middles) and not scope.labels.exact:
        text = statement("pull/is_general_label", labels=kind.pattern)
        [(is_general,)] = runner.run(text, {"written": schema.written_labels})
        if is_general:
            links.drop(having(scope.labels))
            return
    links.drop(alike)
    links.between_members += len(alike)
    if len(alike) and scope.labels.cover and not scope.labels.exact:
        names = " or ".join(map(repr, scope.labels.cover))
        links.notes = (
            f"Nodes with the label {names} that --label leaves out were not taken for middle "
            f"nodes (such nodes: {len(alike):,}).",
        )
