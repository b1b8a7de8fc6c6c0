"""Stores an answer as a label, and takes it away again. Every check comes before any change."""

from collections.abc import Iterable, Sequence

from ...errors import InputError, NoSubgraphError
from ...model.graph import Graph
from ...model.question import Question
from ...model.subgraph import Subgraph, graph_of, indices_of
from ...model.write_summary import WriteSummary
from ...options import Projection, Write
from .. import members
from ..members import StaleProjectionError
from ..portions import change_each
from ..pull.nodes import DatabaseNodes
from ..runner import Runner
from ..statements import statement
from . import ownership
from .earlier import EarlierWrites
from .group_plan import GroupPlan
from .marks import Marks, carried, warn_of_strangers
from .numbering import StoredGroup, group_changes, lasting_numbers
from .record import Answer, result_properties
from .starting_points import with_stored_groups
from .stored import StoredResult, group_labels

__all__ = [
    "StaleProjectionError",
    "check",
    "clear",
    "database_nodes",
    "with_stored_groups",
    "write",
]


def check(runner: Runner, write: Write) -> None:
    """Raise at once if a label or the property is not ours, so that no search is wasted."""
    ownership.check(runner, write)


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
        InputError: A label or the property is not ours, or overlapping groups get no nodes.
        NoSubgraphError: The search was not `complete`, and the label would lose a group.
        StaleProjectionError: The members changed after the pull.
    """
    answer = _answer(subgraphs, search, graph)
    # Bursts share members as a matter of course, and the result node tells them apart by time.
    write.check_overlap(bool(search and search.overlap) if answer.bursts else answer.overlap)
    results = (ownership.check if write.dry_run else ownership.acquire)(runner, write)
    lock_with = None if write.dry_run else answer.ranks
    earlier = EarlierWrites.read(runner, write.label, results, lock_with=lock_with)
    if subgraphs:
        members.verify(runner, subgraphs)
    if write.property is not None:
        unmarked = answer.ranks.keys() - earlier.marks.values.get(write.property, {})
        _refuse_foreign_values(runner, write.label, write.property, unmarked)
    _warn_of_strangers(runner, write.label, earlier)
    if not complete:
        _refuse_to_retire(write.label, answer, earlier.groups)
    # The result node is locked while groups are matched, so no two writers assign the same number.
    # Once a label has lasting numbers, plain writes keep them up to date for the next stable one.
    numbered = write.stable or write.groups or earlier.has_lasting_numbers
    numbers = earlier.numbers_for(answer) if numbered else []
    plan = GroupPlan.for_answer(earlier.group_nodes, answer, numbers if write.groups else [])
    summary = _summary(runner, answer, write, earlier, numbers, plan)
    if not write.dry_run:
        values = answer.ranks
        if write.stable:
            values = {member: numbers[rank - 1] for member, rank in values.items()}
        _relabel(runner, write.label, write.property, earlier.marks, values)
        plan.carry_out(runner, write, group_labels(results))
        _delete(runner, results[1:])
        # The nodes that are kept keep their label ours, even if this write stores no groups.
        group_label = write.groups or (min(group_labels(results)) if plan.kept else None)
        properties = result_properties(
            answer, write, numbers if numbered else None, group_label, results
        )
        parameters = {"label": write.label, "properties": properties}
        list(runner.run(statement("write/store_result"), parameters, write=True))
        if answer.has_dates:
            list(runner.run(statement("write/store_dates"), {"label": write.label}, write=True))
    return summary


def clear(runner: Runner, label: str) -> int:
    """Remove what writes of `label` left, and return how many nodes lost the label.

    Raises:
        InputError: The label is not ours, or someone's data is on its group nodes or attached to
            its result node.
    """
    write = Write(label=label)
    if not ownership.check(runner, write):
        return 0
    results = ownership.acquire(runner, write)
    earlier = EarlierWrites.read(runner, label, results, lock_with=())
    _refuse_to_detach(runner, label)
    plan = GroupPlan.for_clearing(label, earlier.group_nodes)
    _warn_of_strangers(runner, label, earlier)
    _relabel(runner, label, None, earlier.marks, {})
    plan.carry_out(runner, write, group_labels(results))
    _delete(runner, results)
    return len(earlier.marks.labelled)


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
    memberships = [(member, rank) for rank, group in enumerate(groups, start=1) for member in group]
    sets = list(map(frozenset, groups))
    projection = _with_search_limits(nodes.projection, graph)
    return Answer(graph, projection, search, subgraphs, sets, memberships)


def _with_search_limits(projection: Projection, graph: Graph) -> Projection:
    """Add the limits that a search function applied. Of two on one thing, the stricter counts."""
    limits = dict(graph.search_limits)
    limits["exclude"] = tuple(dict.fromkeys((*projection.exclude, *limits.get("exclude", ()))))
    for name, stricter in (("max_degree", min), ("min_weight", max)):
        if name in limits and (own := getattr(projection, name)) is not None:
            limits[name] = stricter(limits[name], own)
    return projection.model_copy(update=limits)


def _warn_of_strangers(runner: Runner, label: str, earlier: EarlierWrites) -> None:
    warn_of_strangers(runner, label, len(earlier.marks.labelled))
    for name in group_labels(earlier.results):
        warn_of_strangers(runner, name, sum(name in node.labels for node in earlier.group_nodes))


def _refuse_to_retire(label: str, answer: Answer, stored: list[StoredGroup]) -> None:
    """A search that was cut short cannot tell a group that is gone from one that it never met."""
    held = [group for group in stored if group.members]
    highest = max((group.number for group in held), default=0)
    continued = set(lasting_numbers(answer.groups, held, highest, windows=answer.windows))
    missing = sum(group.number not in continued for group in held)
    if answer.groups and not missing:
        return
    what = f"{missing:,} of the groups that :{label} holds" if answer.groups else "any group"
    raise NoSubgraphError(
        f"The time limit cut the search short before it found {what}. Nothing was written. Raise "
        "--time-limit, or leave it out."
    )


def _summary(
    runner: Runner,
    answer: Answer,
    write: Write,
    earlier: EarlierWrites,
    numbers: list[int],
    plan: GroupPlan,
) -> WriteSummary:
    labelled, old_labels = earlier.marks.labelled, group_labels(earlier.results)
    joined, left = answer.ranks.keys() - labelled, labelled - answer.ranks.keys()
    # A member that keeps the label may still move to another group.
    by_group = write.stable or write.groups is not None
    named = list({*answer.ranks, *labelled} if by_group else joined | left)
    names = dict(zip(named, members.names_of(runner, named, answer.projection.key), strict=True))
    return WriteSummary(
        write.label,
        write.property,
        len(answer.ranks),
        sorted(names[member] for member in joined),
        sorted(names[member] for member in left),
        write.dry_run,
        write.stable,
        group_changes(answer.groups, numbers, earlier.groups, names) if by_group else [],
        group_label=write.groups,
        kept_groups=plan.kept_numbers,
        notes=[*plan.notes(write, old_labels), *_on_several_bursts(answer, write)],
    )


def _on_several_bursts(answer: Answer, write: Write) -> list[str]:
    if write.groups is not None or len(answer.ranks) == len(answer.memberships):
        return []
    holds = f", and {write.property!r} holds only the best of them" if write.property else ""
    return [
        f"Some nodes are in several bursts{holds}. To store each burst as a node with its window "
        "and its members, give --write-groups a label."
    ]


def _refuse_to_detach(runner: Runner, label: str) -> None:
    if types := [row[0] for row in runner.run(statement("write/attached"), {"label": label})]:
        raise InputError(
            f"Nothing was cleared, because the DcksResult node of :{label} has relationships of "
            f"your own, of type {', '.join(types)}. Move or delete them, and clear again."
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
    change_each(
        runner, statement("write/remove_label", label=label), marks.labelled - values.keys()
    )
    change_each(runner, statement("write/add_label", label=label), values.keys() - marks.labelled)
    by_property: dict[str, dict[str, int | None]] = {
        name: dict.fromkeys(carriers) for name, carriers in marks.values.items()
    }
    if written_property is not None:
        by_property.setdefault(written_property, {}).update(values)
    for name, by_node in by_property.items():
        before = marks.values.get(name, {})
        entries = ([node, value] for node, value in by_node.items() if value != before.get(node))
        change_each(runner, statement("write/set_ranks", property=name), entries)


def _delete(runner: Runner, results: list[StoredResult]) -> None:
    change_each(runner, statement("write/delete_results"), [one.element_id for one in results])
