"""Reads a `DcksResult` node of any known format."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from ..runner import Runner
from ..statements import statement
from .moments import Span, span_of
from .property_names import NodeProperties, is_objective, list_of, of_type

FORMAT_VERSIONS = (1, 2, 3, 4)

# The names that format 2 added, before new names had to start with "dcks". This never grows.
BORROWED_NAMES = {
    **dict.fromkeys(("via", "exclude", "around"), list_of(str)),
    **dict.fromkeys(("maxShared", "maxDegree", "minK", "maxK"), of_type(int)),
    **dict.fromkeys(("discountHubs", "stable"), lambda value: value is True),
    **dict.fromkeys(("groupNumberByRank", "kByRank"), list_of(int)),
    **{
        name + suffix: test(float)
        for name in ("objectiveValue", "expectedEdges", "insideShare")
        for suffix, test in (("", of_type), ("ByRank", list_of))
    },
    "objective": is_objective,
}


@dataclass(frozen=True)
class StoredResult:
    """A `DcksResult` node."""

    element_id: str
    version: int
    property: str | None
    # The rank of each member's best group, by element id. None if someone removed the lists.
    ranks: dict[str, int] | None
    # Each member with the rank of its group, once for every group that it is in.
    memberships: list[tuple[str, int]]
    # Whether the data was copied since the write, as by a restore or an import. The result node
    # then has a new element id, and the members' recorded ids are no longer valid.
    copied: bool
    # The groups' lasting numbers in rank order. None if no write has needed them.
    numbers: list[int] | None
    # Whether the property holds those numbers, and not the ranks.
    stable: bool
    # No group of this label has had a higher number or rank.
    highest_number: int
    # The label of its group nodes. None if it has none, not even of gone groups.
    group_label: str | None
    # If the groups are bursts, the window of each by its rank.
    windows: dict[int, Span | None]
    properties: NodeProperties

    def number_at(self, rank: int) -> int:
        """Return the lasting number of the group at `rank`.

        Before any stable write, it is `rank`.
        """
        return self.numbers[rank - 1] if self.numbers and rank <= len(self.numbers) else rank

    def value_at(self, rank: int) -> int:
        """Return the property value that was written on the members of the group at `rank`."""
        return self.number_at(rank) if self.stable else rank


def stored_results(runner: Runner, label: str) -> list[StoredResult]:
    rows = list(runner.run(statement("write/results"), {"label": label}))
    return [_parse(label, element_id, properties) for element_id, properties in rows]


def group_labels(results: Iterable[StoredResult]) -> set[str]:
    return {result.group_label for result in results if result.group_label}


def _parse(label: str, element_id: str, properties: dict[str, Any]) -> StoredResult:
    version = properties.get("formatVersion")
    if version not in FORMAT_VERSIONS:
        raise InputError(
            f"The stored result for the label {label!r} has formatVersion {version!r}, and this "
            f"dcks knows only up to {FORMAT_VERSIONS[-1]}. Upgrade dcks, or choose another label."
        )
    sorted_out = NodeProperties.sort(properties, BORROWED_NAMES, used_before=version > 1)
    ours = sorted_out.ours
    members, ranks = ours("members"), ours("ranks")
    numbers = ours("groupNumberByRank") if version > 1 else None
    memberships = list(zip(members or (), ranks or (), strict=False))
    spans = map(span_of, ours("dcksStartByRank") or (), ours("dcksEndByRank") or ())
    return StoredResult(
        element_id,
        version,
        ours("writeProperty"),
        None if members is None or ranks is None else dict(reversed(memberships)),
        memberships,
        copied=ours("ownElementId") != element_id,
        numbers=numbers,
        stable=version > 1 and bool(ours("stable")),
        highest_number=max([ours("highestGroupNumber") or 0, *(numbers or ()), *(ranks or ())]),
        group_label=ours("dcksGroupLabel") if version > 2 else None,
        windows=dict(enumerate(spans, start=1)) if version > 3 and ours("dcksBursts") else {},
        properties=sorted_out,
    )
