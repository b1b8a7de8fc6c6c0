"""What a write tells its caller."""

from dataclasses import dataclass, field
from typing import Literal

Status = Literal["new", "changed", "unchanged", "gone"]


@dataclass(frozen=True)
class GroupChange:
    """What a stable write did to one group.

    Attributes:
        number: The group's lasting number, which the write property holds.
        rank: Its place in this answer, from 1. None if it is gone.
        joined: Its new members by name, also those that came from another group.
        left: Its former members, unless they have been deleted.
    """

    number: int
    rank: int | None
    status: Status
    joined: list[str]
    left: list[str]


@dataclass(frozen=True)
class WriteSummary:
    """What a write changed, or on a dry run would change. Nodes are given by name.

    Attributes:
        members: How many nodes the answer has.
        joined: The nodes that gained the label.
        left: The nodes that lost it.
        groups: For a stable write, the groups of the answer in rank order, then those that are
            gone. Otherwise empty.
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
        """The numbers of the groups that are "new", "changed", "unchanged" or "gone"."""
        return sorted(group.number for group in self.groups if group.status == status)
