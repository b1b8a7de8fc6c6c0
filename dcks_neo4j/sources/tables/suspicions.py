"""Notes on columns that are not read, but whose sample suggests that they should be."""

import re
from collections.abc import Iterator
from itertools import combinations

from ...options import Projection
from . import headings, vocabulary
from .cells import Column
from .likeness import Pair, are_paired

_COUNTS = vocabulary.WEIGHTS | {"n", "freq", "frequency", "cnt"}
# Words for what an id may be unique within.
_ID_SPACES = {"bank", "database", "dataset", "kind", "label", "system", "table", "type"}


def on_zero_counts(unread: list[Column], projection: Projection) -> Iterator[str]:
    """R's `table` and pandas' `stack` list every pair, with a 0 for those that never met."""
    for column in unread:
        zeros = sum(bool(re.fullmatch(r"0([.,]0*)?", cell)) for cell in column.cells)
        is_count = column.counts(_COUNTS) or (len(unread) == 1 and 2 * zeros > len(column.cells))
        if is_count and 4 * zeros > len(column.cells) and projection.min_weight is None:
            choice = repr(column.heading) if column.heading else column.position + 1
            least = "--min-weight 1" if column.kind == "integer" else "a small --min-weight"
            yield (
                f"Many rows have a 0 in {column}, and they are edges too. If a 0 means that there "
                f"is no edge, pass --weight {choice} and {least}."
            )
            return


def on_id_spaces(ends: Pair, unread: list[Column]) -> Iterator[str]:
    """An id may be unique only within a bank or a data set, which two other columns name."""
    spaces = [each for each in unread if _ID_SPACES.intersection(headings.words(each.heading))]
    for one, other in (pair for pair in combinations(spaces, 2) if are_paired(*pair)):
        seen: dict[str, str] = {}
        for name, space in zip(ends[0].cells + ends[1].cells, one.cells + other.cells, strict=True):
            if name and space and seen.setdefault(name, space) != space:
                are_sides = one.values.isdisjoint(other.values)
                cure = "pass --bipartite" if are_sides else "put that value in front of each id"
                yield (
                    f"The id {name!r} comes with both {seen[name]!r} and {space!r} in {one} and "
                    f"{other}, yet it became one node. If those are different things, {cure}."
                )
                return


def on_clock(time: Column, unread: list[Column]) -> Iterator[str]:
    """The day and the time of day may have a column each."""
    if time.kind == "date" and not time.mostly(":"):
        for clock in (each for each in unread if each.mostly(r"^\d\d?:\d\d(:\d\d\S*)?( ?[AP]M)?$")):
            yield (
                f"Only the days in {time} were read, not the times of day in {clock}. To use both, "
                "join them in one column."
            )
