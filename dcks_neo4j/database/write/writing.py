"""Stores an answer as a label, and takes it away again. Every check comes before any change."""

from collections.abc import Iterable, Sequence

from ...errors import InputError, NoSubgraphError
from ...model.graph import Graph
from ...model.question import Question
from ...model.subgraph import Subgraph, graph_of, indices_of
from ...model.write_summary import WriteSummary
from ...options import Write
from .. import members
from ..members import StaleProjectionError
from ..pull.nodes import DatabaseNodes
from ..runner import Runner
from ..statements import statement
from . import ownership
from .marks import Marks, carried, read_marks, recorded_members, stored_groups, warn_of_strangers
from .numbering import StoredGroup, group_changes, lasting_numbers
from .record import Answer, result_properties
from .starting_points import with_stored_groups
from .stored import StoredResult

__all__ = [
    "StaleProjectionError",
    "check",
    "clear",
    "database_nodes",
    "with_stored_groups",
    "write",
]


def check(runner: Runner, write: Write) -> None:
    """Raise at once if the label or property is not ours, so that no search is wasted."""
    ownership.check(runner, write.label, write.property)


def write(
    runner: Runner,
    subgraphs: Sequence[Subgraph],
    write: Write,
    search: Question | None = None,
    graph: Graph | None = None,
    *,
    complete: bool = True,
) -> WriteSummary:
    """Move the label from its old members to those of `subgraphs`. A dry run only reads.

    `subgraphs` may be empty if `graph`, the graph that was searched, is given. The label is then
    taken off all its members.

    Raises:
        InputError: The label or the property is not ours.
        NoSubgraphError: The search was not `complete`, and the label would lose a group.
        StaleProjectionError: The members changed after the pull.
    """
    answer = _answer(subgraphs, search, graph)
    gain_access = ownership.check if write.dry_run else ownership.acquire
    results = gain_access(runner, write.label, write.property)
    recorded = recorded_members(runner, write.label, results)
    if not write.dry_run:
        ownership.lock_nodes(runner, {*answer.ranks, *recorded})
    if subgraphs:
        members.verify(runner, subgraphs)
    marks = read_marks(runner, write.label, results, recorded)
    if write.property is not None:
        unmarked = answer.ranks.keys() - marks.values.get(write.property, {})
        _refuse_foreign_values(runner, write.label, write.property, unmarked)
    warn_of_strangers(runner, write.label, marks)
    # The result node is locked while groups are matched, so no two writers assign the same number.
    stored = stored_groups(results, marks)
    if not complete:
        _refuse_to_retire(write.label, answer, stored)
    numbers = _numbers(answer, write, results, stored)
    summary = _summary(runner, answer, write, marks, stored, numbers)
    if not write.dry_run:
        values = answer.ranks
        if write.stable and numbers:
            values = {member: numbers[rank - 1] for member, rank in values.items()}
        _relabel(runner, write.label, write.property, marks, values)
        _delete(runner, results[1:])
        properties = result_properties(answer, write, numbers, results)
        _change(runner, statement("write/store_result"), label=write.label, properties=properties)
    return summary


def clear(runner: Runner, label: str) -> int:
    """Remove what writes of `label` left, and return how many nodes lost the label."""
    Write(label=label)
    if not ownership.check(runner, label, None):
        return 0
    results = ownership.acquire(runner, label, None)
    recorded = recorded_members(runner, label, results)
    ownership.lock_nodes(runner, recorded)
    marks = read_marks(runner, label, results, recorded)
    warn_of_strangers(runner, label, marks)
    _relabel(runner, label, None, marks, {})
    _delete(runner, results)
    return len(marks.labelled)


def database_nodes(graph: Graph) -> DatabaseNodes:
    if not isinstance(graph.nodes, DatabaseNodes):
        raise InputError("The graph is not from a database. Search what project() returns.")
    return graph.nodes


def _answer(subgraphs: Sequence[Subgraph], search: Question | None, graph: Graph | None) -> Answer:
    if subgraphs or graph is None:
        members.nodes_of(subgraphs)
        graph = graph_of(subgraphs[0])
    nodes = database_nodes(graph)
    groups = [nodes.element_ids(indices_of(subgraph)) for subgraph in subgraphs]
    ranks = {member: rank for rank, group in enumerate(groups, start=1) for member in group}
    if len(ranks) < sum(map(len, groups)):
        raise InputError("The subgraphs share nodes. Write groups that overlap to separate labels.")
    return Answer(graph, nodes.projection, search, subgraphs, list(map(frozenset, groups)), ranks)


def _refuse_to_retire(label: str, answer: Answer, stored: list[StoredGroup]) -> None:
    """A search that was cut short cannot tell a group that is gone from one that it never met."""
    held = [group for group in stored if group.members]
    highest = max((group.number for group in held), default=0)
    continued = set(lasting_numbers(answer.groups, held, highest))
    missing = sum(group.number not in continued for group in held)
    if answer.groups and not missing:
        return
    what = f"{missing:,} of the groups that :{label} holds" if answer.groups else "any group"
    raise NoSubgraphError(
        f"The time limit cut the search short before it found {what}. Nothing was written. Raise "
        "--time-limit, or leave it out."
    )


def _numbers(
    answer: Answer, write: Write, results: list[StoredResult], stored: list[StoredGroup]
) -> list[int] | None:
    """Return each group's lasting number, or None if the label has never had a stable write.

    After a stable write, plain writes also keep the numbers up to date, for the next stable one.
    """
    if not write.stable and all(result.numbers is None for result in results):
        return None
    highest = max((result.highest_number for result in results), default=0)
    return lasting_numbers(answer.groups, stored, highest)


def _summary(
    runner: Runner,
    answer: Answer,
    write: Write,
    marks: Marks,
    stored: list[StoredGroup],
    numbers: list[int] | None,
) -> WriteSummary:
    joined, left = answer.ranks.keys() - marks.labelled, marks.labelled - answer.ranks.keys()
    # In a stable write, a member that keeps the label may still move to another group.
    named = list({*answer.ranks, *marks.labelled} if write.stable else joined | left)
    names = dict(zip(named, members.names_of(runner, named, answer.projection.key), strict=True))
    return WriteSummary(
        write.label,
        write.property,
        len(answer.ranks),
        sorted(names[member] for member in joined),
        sorted(names[member] for member in left),
        write.dry_run,
        write.stable,
        group_changes(answer.groups, numbers or [], stored, names) if write.stable else [],
    )


def _refuse_foreign_values(
    runner: Runner, label: str, written_property: str, element_ids: Iterable[str]
) -> None:
    for element_id, _, value in carried(runner, label, written_property, element_ids):
        if value is not None:
            raise InputError(ownership.foreign_property(runner, written_property, element_id))


def _relabel(
    runner: Runner, label: str, written_property: str | None, marks: Marks, values: dict[str, int]
) -> None:
    if left := marks.labelled - values.keys():
        _change(runner, statement("write/remove_label", label=label), ids=list(left))
    if joined := values.keys() - marks.labelled:
        _change(runner, statement("write/add_label", label=label), ids=list(joined))
    by_property: dict[str, dict[str, int | None]] = {
        name: dict.fromkeys(carriers) for name, carriers in marks.values.items()
    }
    if written_property is not None:
        by_property.setdefault(written_property, {}).update(values)
    for name, by_node in by_property.items():
        entries = [list(entry) for entry in by_node.items()]
        _change(runner, statement("write/set_ranks", property=name), ranks=entries)


def _delete(runner: Runner, results: list[StoredResult]) -> None:
    if element_ids := [result.element_id for result in results]:
        _change(runner, statement("write/delete_results"), ids=element_ids)


def _change(runner: Runner, text: str, **parameters: object) -> None:
    list(runner.run(text, parameters, write=True))
