"""The summary that a write returns: which nodes and groups changed."""

from dataclasses import dataclass, field
from typing import Literal

Status = Literal["new", "changed", "unchanged", "gone"]


@dataclass(frozen=True)
class GroupChange:
    """What a stable write did to one group. `WriteSummary.groups` holds these.

    A stable write matches the groups of a new answer with those that the label already holds, so
    that a group keeps its number from one run to the next.

    Attributes
    ----------
    number : int
        The group's lasting number. The written property, if there is one, holds it.
    rank : int or None
        The group's place in this answer, from 1. None if the group is gone.
    status : {"new", "changed", "unchanged", "gone"}
        "new" if it continues no stored group, and "gone" for a stored group that no group of this
        answer continues. Otherwise, whether its members changed.
    joined : list of str
        The names of its new members, including those that came from another group.
    left : list of str
        The names of its former members, except those that were deleted from the database.
    """

    number: int
    rank: int | None
    status: Status
    joined: list[str]
    left: list[str]


@dataclass(frozen=True)
class WriteSummary:
    """What `write_back` changed in the database or, on a dry run, would change.

    Attributes
    ----------
    label : str
        The label that the members get.
    property : str or None
        The property that holds each member's group: its rank or, after a stable write, its lasting
        number. None if no property was asked for.
    members : int
        How many nodes the groups have in all.
    joined : list of str
        The names of the nodes that gained the label, sorted.
    left : list of str
        The names of the nodes that lost the label, sorted.
    dry_run : bool
        Whether this is only a preview, and the database was left as it was.
    stable : bool
        Whether the groups were given lasting numbers, which they keep from one write to the next.
    groups : list of GroupChange
        For a stable write, the groups of the answer in rank order, then those that are gone.
        Otherwise empty.
    """

    label: str
    property: str | None
    members: int
    joined: list[str]
    left: list[str]
    dry_run: bool = False
    stable: bool = False
    groups: list[GroupChange] = field(default_factory=list)

    def numbers(self, status: Status) -> list[int]:
        """List the lasting numbers of the groups that have a given status.

        Parameters
        ----------
        status : {"new", "changed", "unchanged", "gone"}
            The status to look for, as in `GroupChange.status`.

        Returns
        -------
        list of int
            The numbers in ascending order. Empty unless the write was stable.
        """
        return sorted(group.number for group in self.groups if group.status == status)
