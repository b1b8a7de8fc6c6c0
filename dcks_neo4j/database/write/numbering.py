"""Gives groups lasting numbers, by matching each new group with the stored one it continues."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, zip_longest

from ...model.write_summary import GroupChange, Status
from .moments import Span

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
    # Only a burst has one.
    window: Span | None = None


def lasting_numbers(
    groups: Sequence[frozenset[str]],
    stored: Sequence[StoredGroup],
    highest: int,
    dormant: Sequence[StoredGroup] = (),
    *,
    windows: Sequence[Span | None] = (),
) -> list[int]:
    """Each group's number: that of the stored group it continues, or the next after `highest`.

    The largest overlaps are settled first, so after a split or a merger the number stays with most
    of the members. A group that continues none may be one of the `dormant` ones come back.
    If the groups are bursts, with these `windows`, they must overlap in time too.
    """
    kept: dict[int, int] = {}
    taken = set()
    matches = [one for old in (stored, dormant) for one in sorted(_overlaps(groups, windows, old))]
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
    groups: Sequence[frozenset[str]], windows: Sequence[Span | None], stored: Sequence[StoredGroup]
) -> Iterator[tuple[float, int, int, int]]:
    """Yield a tuple for each new group and stored group that overlap enough to match.

    It is (-overlap, sum of the two sizes, stored number, position in `groups`), so the best match
    sorts first. The overlap is the number of shared members, times the share of time in common.
    """
    homes = defaultdict(list)
    for group in stored:
        for member in group.members:
            homes[member].append(group)
    for place, (members, window) in enumerate(zip_longest(groups, windows)):
        met = Counter(before for member in members for before in homes.get(member, ()))
        for before, shared in met.items():
            together = _time_in_common(window, before.window)
            if together is not None and _ONE_IN * shared >= min(len(members), before.size):
                yield -shared * together, len(members) + before.size, before.number, place


def _time_in_common(one: Span | None, other: Span | None) -> float | None:
    """The share of the two windows' time that is in both, or None if they do not meet."""
    if one is None or other is None or one == other:
        return 1.0
    starts, ends = zip(one, other, strict=True)
    common = min(ends) - max(starts)
    return None if common < 0 else common / (max(ends) - min(starts))
