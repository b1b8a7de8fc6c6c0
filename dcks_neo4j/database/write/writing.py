"""Stores an answer as a label, and takes it away again. Every check comes before any change."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ...errors import InputError
from ...findings import WriteSummary
from ...options import Search, Write
from ...result import Subgraph, indices_of
from .. import members
from ..members import StaleProjectionError
from ..runner import Runner
from ..statements import statement
from . import ownership
from .ownership import StoredResult
from .record import result_properties

__all__ = ["StaleProjectionError", "check", "clear", "write"]

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Marks:
    """What earlier writes put on nodes and is still there, by element id."""

    labelled: set[str] = field(default_factory=set)
    ranked: dict[str, set[str]] = field(default_factory=dict)


def check(runner: Runner, write: Write) -> None:
    """Refuse now, before the pull and the search, what `write` would refuse after them."""
    ownership.check(runner, write.label, write.property)


def write(
    runner: Runner, subgraphs: Sequence[Subgraph], write: Write, search: Search | None = None
) -> WriteSummary:
    """Move the label from its old members to those of `subgraphs`. A dry run only reads.

    Raises:
        InputError: The label or the property is not ours.
        StaleProjectionError: The members changed after the pull.
    """
    nodes = members.nodes_of(subgraphs)
    ranks = _ranks(subgraphs)
    gain_access = ownership.check if write.dry_run else ownership.acquire
    results = gain_access(runner, write.label, write.property)
    recorded = _recorded_members(runner, write.label, results)
    if not write.dry_run:
        ownership.lock_nodes(runner, {*ranks, *recorded})
    members.verify(runner, subgraphs)
    marks = _marks(runner, write.label, results, recorded)
    if write.property is not None:
        unranked = ranks.keys() - marks.ranked.get(write.property, set())
        _refuse_foreign_values(runner, write.label, write.property, unranked)
    _warn_of_strangers(runner, write.label, marks)
    joined, left = ranks.keys() - marks.labelled, marks.labelled - ranks.keys()
    summary = WriteSummary(
        write.label,
        write.property,
        len(ranks),
        sorted(members.names_of(runner, list(joined), nodes.projection.key)),
        sorted(members.names_of(runner, list(left), nodes.projection.key)),
        write.dry_run,
    )
    if not write.dry_run:
        _relabel(runner, write.label, write.property, marks, ranks)
        _delete(runner, results[1:])
        properties = result_properties(subgraphs, ranks, nodes.projection, search, write)
        _change(runner, statement("write/store_result"), label=write.label, properties=properties)
    return summary


def clear(runner: Runner, label: str) -> int:
    """Remove what writes of `label` left, and return how many nodes lost the label."""
    Write(label=label)
    if not ownership.check(runner, label, None):
        return 0
    results = ownership.acquire(runner, label, None)
    recorded = _recorded_members(runner, label, results)
    ownership.lock_nodes(runner, recorded)
    marks = _marks(runner, label, results, recorded)
    _warn_of_strangers(runner, label, marks)
    _relabel(runner, label, None, marks, {})
    _delete(runner, results)
    return len(marks.labelled)


def _ranks(subgraphs: Sequence[Subgraph]) -> dict[str, int]:
    """A group's rank is its place in the list."""
    nodes = members.nodes_of(subgraphs)
    ranks = {
        element_id: rank
        for rank, subgraph in enumerate(subgraphs, start=1)
        for element_id in nodes.element_ids(indices_of(subgraph))
    }
    if len(ranks) < sum(len(indices_of(subgraph)) for subgraph in subgraphs):
        raise InputError("The subgraphs share nodes. Write groups that overlap to separate labels.")
    return ranks


def _recorded_members(
    runner: Runner, label: str, results: list[StoredResult]
) -> dict[str, int | None]:
    """The members of earlier writes, each with its rank if that is known."""
    if not any(result.copied or result.ranks is None for result in results):
        return {member: rank for result in results for member, rank in (result.ranks or {}).items()}
    # After a restore or an import the recorded ids mean nothing, so go by the label.
    written = sum(len(result.ranks or ()) for result in results)
    if written and (count := ownership.label_count(runner, label)) > written:
        raise InputError(
            f"The label {label!r} is on {count:,} nodes, but dcks wrote it on {written:,}, and "
            "cannot tell which because the data has been copied since. Remove the label from the "
            "nodes that dcks did not label."
        )
    return {row[0]: None for row in runner.run(statement("write/labelled", label=(label,)))}


def _marks(
    runner: Runner, label: str, results: list[StoredResult], recorded: Mapping[str, int | None]
) -> _Marks:
    marks = _Marks()
    for written_property in {result.property for result in results}:
        for element_id, labelled, rank in _carried(runner, label, written_property, recorded):
            if labelled:
                marks.labelled.add(element_id)
            # Without the label this may be a new node with a reused id and a value of its own.
            if written_property and rank is not None and (labelled or rank == recorded[element_id]):
                marks.ranked.setdefault(written_property, set()).add(element_id)
    return marks


def _carried(
    runner: Runner, label: str, written_property: str | None, element_ids: Iterable[str]
) -> list[Sequence]:
    parameters = {"ids": list(element_ids), "label": label, "property": written_property}
    return list(runner.run(statement("write/marks"), parameters))


def _refuse_foreign_values(
    runner: Runner, label: str, written_property: str, element_ids: Iterable[str]
) -> None:
    for element_id, _, rank in _carried(runner, label, written_property, element_ids):
        if rank is not None:
            raise InputError(ownership.foreign_property(runner, written_property, element_id))


def _warn_of_strangers(runner: Runner, label: str, marks: _Marks) -> None:
    if (count := ownership.label_count(runner, label) - len(marks.labelled)) > 0:
        log.warning(
            "The label %r is also on %d node(s) that dcks did not label. They keep it.",
            label,
            count,
        )


def _relabel(
    runner: Runner, label: str, written_property: str | None, marks: _Marks, ranks: dict[str, int]
) -> None:
    if left := marks.labelled - ranks.keys():
        _change(runner, statement("write/remove_label", label=label), ids=list(left))
    if joined := ranks.keys() - marks.labelled:
        _change(runner, statement("write/add_label", label=label), ids=list(joined))
    values: dict[str, dict[str, int | None]] = {
        name: dict.fromkeys(carriers) for name, carriers in marks.ranked.items()
    }
    if written_property is not None:
        values.setdefault(written_property, {}).update(ranks)
    for name, by_node in values.items():
        entries = [list(entry) for entry in by_node.items()]
        _change(runner, statement("write/set_ranks", property=name), ranks=entries)


def _delete(runner: Runner, results: list[StoredResult]) -> None:
    if element_ids := [result.element_id for result in results]:
        _change(runner, statement("write/delete_results"), ids=element_ids)


def _change(runner: Runner, text: str, **parameters: object) -> None:
    list(runner.run(text, parameters, write=True))
