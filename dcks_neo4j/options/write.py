"""The options of a write."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ..errors import InputError
from .base import Name, Namer, Options, Spelled


class Write(Options):
    """Where the answer is stored."""

    label: Annotated[Name, Spelled("--write-label", "writeLabel")] = Field(
        description="The label that members get."
    )
    property: Annotated[Name | None, Spelled("--write-property", "writeProperty")] = Field(
        default=None, description="A property for the rank of each member's group."
    )
    groups: Annotated[Name | None, Spelled("--write-groups", "writeGroups")] = Field(
        default=None,
        description="Also store each group as a node with this label, and link its members to it.",
    )
    stable: Annotated[bool, Spelled("--stable", "stable")] = Field(
        default=False,
        description="Keep the label's members unless others are better, and give each group a "
        "lasting number in place of its rank.",
    )
    dry_run: Annotated[bool, Spelled("--dry-run", "dryRun")] = Field(
        default=False, description="Show who would join and leave, and change nothing."
    )

    def check_overlap(self, overlap: bool) -> None:
        """Refuse groups that may share nodes, unless they are stored as nodes."""
        if overlap and self.groups is None:
            raise InputError(
                "Groups that overlap may share nodes, and a label and a property cannot say which "
                "groups a node is in. Give --write-groups a label, to store each group as a node "
                "that its members are linked to."
            )

    def _conflicts(self, name: Namer) -> Iterator[str]:
        if self.groups == self.label:
            yield (
                f"{name('groups')} labels the groups and {name('label')} their members, so they "
                f"cannot both be {self.label!r}. Choose another, such as {self.label + 'Group'!r}."
            )
