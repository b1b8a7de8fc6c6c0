"""The options of a write."""

from typing import Annotated

from pydantic import Field

from .base import Name, Options, Spelled


class Write(Options):
    """Where the answer is stored."""

    label: Annotated[Name, Spelled("--write-label", "writeLabel")] = Field(
        description="The label that members get."
    )
    property: Annotated[Name | None, Spelled("--write-property", "writeProperty")] = Field(
        default=None, description="A property for the rank of each member's group."
    )
    stable: Annotated[bool, Spelled("--stable", "stable")] = Field(
        default=False,
        description="Keep the label's members unless others are better, and give each group a "
        "lasting number in place of its rank.",
    )
    dry_run: Annotated[bool, Spelled("--dry-run", "dryRun")] = Field(
        default=False, description="Show who would join and leave, and change nothing."
    )
