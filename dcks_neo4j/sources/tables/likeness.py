"""How much two columns look like the two ends of an edge."""

from . import headings
from .cells import Column

Pair = tuple[Column, Column]


def overlap(one: Column, other: Column) -> float:
    """The number of shared values, as a fraction of those in the column that has more."""
    return len(one.values & other.values) / max(len(one.values), len(other.values), 1)


def variety(one: Column, other: Column) -> int:
    """The number of distinct values in the two columns together."""
    return len(one.values | other.values)


def has_few(column: Column, *others: Column) -> bool:
    """Whether `column` has at most a third as many distinct values as each of `others`."""
    return all(3 * len(column.values) <= len(other.values) for other in others)


def are_paired(one: Column, other: Column) -> bool:
    return headings.are_counterparts(one.heading, other.heading)


def share_names(one: Column, other: Column) -> bool:
    """Whether they have more values in common than chance explains."""
    shared = len(one.values & other.values)
    if not shared or one.cells == other.cells:
        return False
    if not (one.has_small_numbers or other.has_small_numbers):
        return shared >= 3 or overlap(one, other) >= 0.05
    return are_paired(one, other) or (shared >= 3 and overlap(one, other) >= 0.3)


def look_alike(one: Column, other: Column) -> bool:
    """Whether two columns have values of the same form, and similar numbers of distinct ones.

    This finds the ends in a sample of a large graph, where few names appear in both columns.
    """
    if one.cells == other.cells or one.kind != other.kind or one.form != other.form:
        return False
    if has_few(one, other) or has_few(other, one) or one.has_timestamps:
        return False
    shorter, longer = sorted((one.mean_length, other.mean_length))
    return longer - shorter <= max(0.6, longer / 4)


def could_be_ends(one: Column, other: Column) -> bool:
    may_hold_nodes = one.may_hold_nodes and other.may_hold_nodes
    return may_hold_nodes and (share_names(one, other) or look_alike(one, other))


def are_members(fine: Pair, coarse: Pair) -> bool:
    """Whether `coarse` holds categories of the nodes in `fine`, as banks are of accounts.

    That is so if each name in `fine` always comes with the same value in `coarse`, at either end.
    """
    seen = {
        pair
        for member, group in zip(fine, coarse, strict=True)
        for pair in zip(member.cells, group.cells, strict=True)
        if pair[0] in member.values
    }
    return len(fine[0].values & fine[1].values) > 2 and len(seen) <= variety(*fine)
