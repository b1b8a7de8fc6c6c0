"""Reads the marks that earlier writes left on nodes: the label, and the property's values."""

import logging
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ...errors import InputError
from ..portions import read_each
from ..runner import Runner
from ..statements import statement
from .numbering import StoredGroup
from .ownership import label_count
from .stored import StoredResult

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Marks:
    """The marks of earlier writes that are still on the nodes. Nodes are given by element id."""

    labelled: set[str] = field(default_factory=set)
    # For each property that dcks wrote, its value on each node that got it from a write.
    values: dict[str, dict[str, int]] = field(default_factory=dict)


def recorded_members(
    runner: Runner, label: str, results: Sequence[StoredResult]
) -> dict[str, int | None]:
    """Map each member of earlier writes to the property value it was given, or None if unknown."""
    if not any(result.copied or result.ranks is None for result in results):
        return {
            member: result.value_at(rank)
            for result in results
            for member, rank in (result.ranks or {}).items()
        }
    # After a restore or an import the recorded ids mean nothing, so go by the label.
    counts = [len(result.ranks) for result in results if result.ranks is not None]
    if counts and (count := label_count(runner, label)) > sum(counts):
        raise InputError(
            f"The label {label!r} is on {count:,} nodes, but dcks wrote it on {sum(counts):,}, and "
            "cannot tell which because the data has been copied since. Remove the label from the "
            "nodes that dcks did not label."
        )
    return {row[0]: None for row in runner.run(statement("write/labelled", label=(label,)))}


def read_marks(
    runner: Runner, label: str, results: Sequence[StoredResult], recorded: Mapping[str, int | None]
) -> Marks:
    marks = Marks()
    for name in {result.property for result in results}:
        for element_id, labelled, value in carried(runner, label, name, recorded):
            if labelled:
                marks.labelled.add(element_id)
            # A node that lacks the label may be a new one that reuses a deleted member's id. Its
            # value counts as ours only if it is the one that was written.
            if name and value is not None and (labelled or value == recorded[element_id]):
                marks.values.setdefault(name, {})[element_id] = value
    return marks


def carried(
    runner: Runner, label: str, written_property: str | None, element_ids: Iterable[str]
) -> list[Sequence]:
    """Return (element id, has the label, value of the property) for each node that still exists."""
    text = statement("write/marks")
    return read_each(runner, text, element_ids, label=label, property=written_property)


def stored_groups(results: Sequence[StoredResult], marks: Marks) -> list[StoredGroup]:
    """The groups of the last write in rank order, with the members that are left of each."""
    if not results:
        return []
    # If the label has several result nodes, use the first: a write deletes the others.
    result = results[0]
    sizes = Counter(rank for _, rank in result.memberships)
    members: dict[int, set[str]] = {rank: set() for rank in sorted(sizes)}
    for member, rank in _memberships_now(result, marks):
        members[rank].add(member)
    return [
        StoredGroup(result.number_at(rank), frozenset(found), sizes[rank], result.windows.get(rank))
        for rank, found in members.items()
    ]


def _memberships_now(result: StoredResult, marks: Marks) -> list[tuple[str, int]]:
    if not result.copied:
        return [(member, rank) for member, rank in result.memberships if member in marks.labelled]
    rank_of = {result.value_at(rank): rank for _, rank in result.memberships}
    if len(rank_of) == 1:
        return [(member, rank) for rank in rank_of.values() for member in marks.labelled]
    values = marks.values.get(result.property or "", {})
    return [(member, rank_of[value]) for member, value in values.items() if value in rank_of]


def warn_of_strangers(runner: Runner, label: str, ours: int) -> None:
    """Warn if more nodes have the label than the `ours` that got it from a write."""
    if (count := label_count(runner, label) - ours) > 0:
        log.warning(
            "The label %r is also on %d node(s) that dcks did not label. They keep it.",
            label,
            count,
        )
