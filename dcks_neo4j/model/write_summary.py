"""The summary that a write returns: which nodes and groups changed."""

from dataclasses import dataclass, field
from typing import Literal

Status = Literal["new", "changed", "unchanged", "gone"]


@dataclass(frozen=True)
class GroupChange:
    """What a write did to one group. `WriteSummary.groups` holds these.

    A write that is stable, or that stores group nodes, matches the groups of a new answer with
    those that the label already holds, so that a group keeps its number from one run to the next.

    Attributes
    ----------
    number : int
        The group's lasting number. Its node holds it, and after a stable write the property.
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
        number. A member of several groups gets that of the best. None if no property was asked for.
    members : int
        How many nodes the groups have in all.
    joined : list of str
        The names of the nodes that gained the label, sorted.
    left : list of str
        The names of the nodes that lost the label, sorted.
    dry_run : bool
        Whether this is only a preview, and the database was left as it was.
    stable : bool
        Whether the property holds the groups' lasting numbers, and not their ranks.
    groups : list of GroupChange
        For a write that is stable or stores group nodes, the groups of the answer in rank order,
        then those that are gone. Otherwise empty.
    group_label : str or None
        The label of the group nodes. None if none were asked for.
    kept_groups : list of int
        The numbers of the gone groups, of this write or an earlier one, whose nodes are kept
        because they carry data of your own.
    notes : list of str
        What else became of the group nodes, in sentences.
    """

    label: str
    property: str | None
    members: int
    joined: list[str]
    left: list[str]
    dry_run: bool = False
    stable: bool = False
    groups: list[GroupChange] = field(default_factory=list)
    group_label: str | None = None
    kept_groups: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def numbers(self, status: Status) -> list[int]:
        """List the lasting numbers of the groups that have a given status.

        Parameters
        ----------
        status : {"new", "changed", "unchanged", "gone"}
            The status to look for, as in `GroupChange.status`.

        Returns
        -------
        list of int
            The numbers in ascending order. Empty if `groups` is.
        """
        return sorted(group.number for group in self.groups if group.status == status)
