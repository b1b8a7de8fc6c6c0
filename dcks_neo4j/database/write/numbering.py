"""Gives groups lasting numbers, by matching each new group with the stored one it continues."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from ...model.write_summary import GroupChange, Status

# A group continues a stored one only if they share at least a third of the smaller one's members. A
# smaller overlap is not enough, because two unrelated rings often share a hub.
_ONE_IN = 3


@dataclass(frozen=True)
class StoredGroup:
    number: int
    # The element ids of the members that still exist and carry the label.
    members: frozenset[str]
    # How many members it was written with.
    size: int


def lasting_numbers(
    groups: Sequence[frozenset[str]],
    stored: Sequence[StoredGroup],
    highest: int,
    dormant: Sequence[StoredGroup] = (),
) -> list[int]:
    """Each group's number: that of the stored group it continues, or the next after `highest`.

    The largest overlaps are settled first, so after a split or a merger the number stays with most
    of the members. A group that continues none may be one of the `dormant` ones come back.
    """
    kept: dict[int, int] = {}
    taken = set()
    matches = sorted(_overlaps(groups, stored)) + sorted(_overlaps(groups, dormant))
    for *_, number, place in matches:
        if place not in kept and number not in taken:
            kept[place] = number
            taken.add(number)
    unused = count(highest + 1)
    return [kept[place] if place in kept else next(unused) for place in range(len(groups))]


def group_changes(
    groups: Sequence[frozenset[str]],
    numbers: Sequence[int],
    stored: Sequence[StoredGroup],
    names: Mapping[str, str],
) -> list[GroupChange]:
    def named(element_ids: frozenset[str]) -> list[str]:
        return sorted(names[element_id] for element_id in element_ids)

    unmatched = {group.number: group for group in stored}
    changes = []
    for rank, (members, number) in enumerate(zip(groups, numbers, strict=True), start=1):
        before = unmatched.pop(number, None)
        former = before.members if before else frozenset()
        joined, left = named(members - former), named(former - members)
        changes.append(GroupChange(number, rank, _status(members, before), joined, left))
    return changes + [
        GroupChange(number, None, "gone", [], named(group.members))
        for number, group in sorted(unmatched.items())
    ]


def _status(members: frozenset[str], before: StoredGroup | None) -> Status:
    if before is None:
        return "new"
    return "unchanged" if members == before.members and len(members) == before.size else "changed"


def _overlaps(
    groups: Sequence[frozenset[str]], stored: Sequence[StoredGroup]
) -> Iterator[tuple[int, int, int, int]]:
    """Yield a tuple for each new group and stored group that overlap enough to match.

    It is (-shared members, sum of the two sizes, stored number, position in `groups`), so the best
    match sorts first.
    """
    homes = defaultdict(list)
    for group in stored:
        for member in group.members:
            homes[member].append(group)
    for place, members in enumerate(groups):
        met = Counter(before for member in members for before in homes.get(member, ()))
        for before, shared in met.items():
            if _ONE_IN * shared >= min(len(members), before.size):
                yield -shared, len(members) + before.size, before.number, place
