"""Reads all that earlier writes of a label left in the database."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..runner import Runner
from .group_nodes import GroupNode, as_linked, dormant_groups, lock_group_nodes, read_group_nodes
from .marks import Marks, read_marks, recorded_members, stored_groups
from .numbering import StoredGroup, lasting_numbers
from .ownership import lock_nodes
from .record import Answer
from .stored import StoredResult


@dataclass(frozen=True)
class EarlierWrites:
    results: list[StoredResult]
    marks: Marks
    group_nodes: list[GroupNode]
    # The groups of the last write, in rank order.
    groups: list[StoredGroup]

    @classmethod
    def read(
        cls,
        runner: Runner,
        label: str,
        results: list[StoredResult],
        *,
        lock_with: Iterable[str] | None = None,
    ) -> "EarlierWrites":
        """`lock_with` names further nodes. If it is given, they and all that is read are locked."""
        recorded = recorded_members(runner, label, results)
        if lock_with is not None:
            lock_nodes(runner, {*lock_with, *recorded})
            lock_group_nodes(runner, label, results)
        marks = read_marks(runner, label, results, recorded)
        nodes = read_group_nodes(runner, label, results, marks)
        return cls(results, marks, nodes, as_linked(stored_groups(results, marks), nodes, marks))

    @property
    def has_lasting_numbers(self) -> bool:
        return any(result.numbers is not None for result in self.results)

    def numbers_for(self, answer: Answer) -> list[int]:
        """Return the lasting number of each group of a new answer."""
        used = [result.highest_number for result in self.results]
        used += [node.number or 0 for node in self.group_nodes]
        dormant = dormant_groups(self.groups, self.group_nodes)
        highest = max(used, default=0)
        return lasting_numbers(answer.groups, self.groups, highest, dormant, windows=answer.windows)
