"""How much two columns look like the two ends of an edge."""

from . import headings
from .cells import Column

Pair = tuple[Column, Column]


def has_few(column: Column, *others: Column) -> bool:
    """Whether `column` has at most a third as many distinct values as each of `others`."""
    return all(3 * len(column.values) <= len(other.values) for other in others)


def are_paired(one: Column, other: Column) -> bool:
    return headings.are_counterparts(one.heading, other.heading)


def are_alike(one: Column, other: Column) -> bool:
    return share_names(one, other) or look_alike(one, other)


def share_names(one: Column, other: Column) -> bool:
    """Whether they have more values in common than chance explains."""
    shared = len(one.values & other.values)
    overlap = shared / max(len(one.values), len(other.values), 1)
    if not shared or one.cells == other.cells:
        return False
    if not (one.has_small_numbers or other.has_small_numbers):
        return shared >= 3 or overlap >= 0.05
    are_apart = headings.suggest_id_spaces(one.heading, other.heading)
    return are_paired(one, other) or (shared >= 3 and overlap >= 0.3 and not are_apart)


def look_alike(one: Column, other: Column) -> bool:
    """Whether they have values of one form or range, and about as many distinct ones.

    This finds the ends in a sample of a large graph, where few names appear in both columns.
    """
    is_lopsided = has_few(one, other) or has_few(other, one)
    if is_lopsided or one.kind != other.kind or one.form != other.form:
        return False
    if one.kind == "integer":
        (low, high), (start, end) = sorted((min(c.numbers), max(c.numbers)) for c in (one, other))
        return min(high, end) - start >= 0.6 * (max(high, end) - low)
    shorter, longer = sorted((one.mean_length, other.mean_length))
    return longer - shorter <= max(0.6, longer / 4)


def is_tied(pair: Pair) -> bool:
    """Whether each value of one column always comes with the same value in the other."""
    # The first rows are quicker to check, and mostly settle it.
    for count in (200, None):
        rows = {row for row in zip(pair[0].cells[:count], pair[1].cells, strict=False) if all(row)}
        if len(rows) > 1.01 * max(len({row[at] for row in rows}) for at in (0, 1)):
            return False
    return True
