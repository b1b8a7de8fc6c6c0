"""Guesses which two columns hold the nodes, an edge's "ends", when the caller does not say.

The first guess is a pair of headings such as `source,target`, or else the first two columns. It is
then checked against the values: the two ends usually hold the same names, while a column of
relation types or bank codes has only a few. Any other pair of columns that could be the ends is a
"rival". If a rival fits better, `DoubtError` is raised so that the user can choose.
"""

from collections.abc import Iterator
from itertools import combinations

from . import headings
from .cells import Column
from .likeness import (
    Pair,
    are_members,
    are_paired,
    could_be_ends,
    has_few,
    look_alike,
    overlap,
    share_names,
    variety,
)

# Rivals are sought among this many columns.
_MOST_COLUMNS = 40
_RELATION_TYPE = r"^[A-Z]+(_[A-Z]+)*$"


class DoubtError(Exception):
    """The values contradict the guess. `rival` is the pair of columns that fits better, if any."""

    def __init__(self, reason: str, rival: Pair | None = None) -> None:
        super().__init__(reason)
        self.rival = rival


def choose_ends(columns: list[Column], weight: int | None) -> Pair:
    """Return the two columns that hold the nodes, or raise `DoubtError`.

    `weight` is the position of the column that the caller chose for the weights.
    """
    named = headings.known_ends([column.heading for column in columns])
    if len(named) > 1:
        raise DoubtError("several pairs have headings that fit")
    if not named and len(columns) > 2 and starts_with_row_index(columns):
        columns = columns[1:]
    if not named:
        columns = _without_leading_weight(columns, weight)
    one, other = (columns[at] for at in (named[0] if named else (0, 1)))
    if one.kind == "date" and (named or len(columns) > 2):
        raise DoubtError(f"{one} holds dates", next(_rivals(columns[1:]), None))
    if len(columns) == 2 and other.kind != "relationship":
        return one, other
    free = [column for column in columns[:_MOST_COLUMNS] if column.position != weight]
    if not named:
        if columns[2:] and columns[2].position != weight and is_triple(*columns[:3], *free[3:]):
            return one, columns[2]
        _question_first_two(one, other, free)
    _question_coarseness(one, other, free)
    return one, other


def is_triple(first: Column, middle: Column, last: Column, *rest: Column) -> bool:
    """Whether the columns are a node, a relation type and a node, as in `ana,PAID,ben`."""
    if not (first.may_hold_nodes and last.may_hold_nodes) or headings.labels_rows(first.label):
        return False
    are_ends = could_be_ends(first, last)
    if not share_names(first, last) and any(could_be_ends(last, each) for each in rest):
        return False
    if middle.kind == "relationship" or headings.is_relation(middle.heading):
        return True
    if middle.may_hold_nodes and any(_is_among(middle, each) for each in (first, last, *rest)):
        return False
    if share_names(first, last) and not first.has_small_numbers:
        return not middle.may_hold_nodes or len(middle.values) < variety(first, last)
    # The only evidence left that the middle column is a type is that it has few values.
    if middle.kind == first.kind == "integer" or 2 * len(middle.values) > len(last.values):
        return False
    if len(middle.values) == 1 and len(middle.filled) > 2:
        return first.kind == last.kind or middle.mostly(_RELATION_TYPE)
    if middle.mostly(_RELATION_TYPE) and middle.mostly("_"):
        return True
    return are_ends and has_few(middle, first, last) and not look_alike(first, middle)


def starts_with_row_index(columns: list[Column]) -> bool:
    """Whether the first column is the unnamed column of row numbers that pandas and R write."""
    index = columns[0]
    is_unnamed = index.heading in ("", "Unnamed: 0") and all(each.heading for each in columns[1:])
    return is_unnamed and index.kind == "integer"


def _without_leading_weight(columns: list[Column], weight: int | None) -> list[Column]:
    """Drop the weight column if it is one of the first two, and the next two share names.

    A column without a heading that could hold nodes is kept: the user has more likely miscounted
    the weight's position.
    """
    rest = [c for c in columns if c.position != weight or (c.may_hold_nodes and not c.heading)]
    is_leading = rest[:2] != columns[:2]
    return rest if is_leading and len(rest) > 1 and share_names(rest[0], rest[1]) else columns


def _question_first_two(one: Column, other: Column, free: list[Column]) -> None:
    """Raise `DoubtError` if the first two columns do not look like the ends.

    They were chosen only by convention, so weak evidence against them is enough.
    """
    later = [column for column in free if column.position > one.position]
    if other.heading and headings.labels_rows(one.heading):
        raise DoubtError(f"{one} seems to label the rows", next(_rivals(later), None))
    if len(free) > 3 and len(one.filled) > 4 and variety(one, other) <= 2:
        raise DoubtError("the first two have hardly any values", next(_rivals(later), None))
    for rival in _rivals(free):
        if rival != (one, other) and _beats(rival, one, other):
            raise DoubtError(f"{_both(rival)} are more alike than the first two", rival)
    if are_paired(one, other) or (overlap(one, other) and one.kind == other.kind):
        return
    for column, partner in ((one, other), (other, one)):
        is_misfit = not column.may_hold_nodes and column.kind not in ("empty", partner.kind)
        if column in free and (is_misfit or headings.is_relation(column.heading)):
            raise DoubtError(f"{column} does not seem to hold names")


def _beats(rival: Pair, one: Column, other: Column) -> bool:
    """Whether `rival` is more likely to be the ends than the first two, `one` and `other`."""
    shared = overlap(one, other)
    if all(headings.is_category(each.heading) for each in rival) or are_paired(one, other):
        return False
    if rival[0].has_small_numbers and variety(*rival) < 8 and not are_paired(*rival):
        # Columns with a few small numbers are usually counts or ratings. They win only if a column
        # of types stands before or between them, as in `PAID,1,2` or `1,PAID,2`.
        column = other if rival[0] is one else one
        is_type = column.kind != "integer" and 2 * len(column.values) <= len(rival[1].values)
        return is_type and (rival[1].position == other.position + 1 or len(one.values) == 1)
    if shared and one.kind == other.kind == "integer":
        # Integer ids and weights share values by chance, so a rival wins only if there is also
        # something odd about the first two columns.
        if rival[0] is one:
            is_odd = rival[1].position == other.position + 1 and has_few(other, *rival)
        else:
            is_odd = one.counts_rows or has_few(one, *rival) or are_paired(*rival)
            is_odd |= shared < 0.1 and overlap(*rival) > 0.5
        return is_odd and variety(*rival) >= 10 and overlap(*rival) > shared
    if shared:
        # A small overlap may be chance, as when a few first names are also surnames.
        return rival[0] is one and shared < min(0.2, overlap(*rival))
    if look_alike(one, other):
        # The first two look alike and so may be the ends. A rival must share names to win.
        is_weight = rival[0] is one and one.has_small_numbers
        is_varied = are_paired(*rival) or variety(*rival) >= max(len(one.values) / 2, 6)
        return share_names(*rival) and is_varied and not is_weight
    fewest = min(len(one.values), len(other.values))
    if share_names(*rival) and rival[0].kind != "integer":
        return variety(*rival) > min(fewest, 5)
    return are_paired(*rival) or min(len(each.values) for each in rival) >= max(0.6 * fewest, 4)


def _question_coarseness(one: Column, other: Column, free: list[Column]) -> None:
    """Raise `DoubtError` if the chosen columns seem to hold categories of the real nodes.

    For example, `from_bank,to_bank` look as much like ends as `from_account,to_account` do, but
    they have fewer different values.
    """
    is_category = headings.is_category(one.heading) and headings.is_category(other.heading)
    for rival in _rivals([each for each in free if each not in (one, other)]):
        if variety(*rival) <= variety(one, other) * (1 if is_category else 1.4):
            continue
        if is_category or are_members(rival, (one, other)):
            wins = True
        elif headings.is_bare_role(one.heading):
            are_roles = headings.is_bare_role(rival[0].heading) and rival[0].kind != "integer"
            is_better = are_roles or not overlap(one, other)
            wins = is_better and are_paired(*rival) and share_names(*rival)
        elif share_names(*rival) and (are_paired(*rival) or not rival[0].has_small_numbers):
            wins = True
        else:
            wins = 4 * variety(one, other) <= variety(*rival) and not rival[0].has_small_numbers
        if wins:
            reason = f"{_both((one, other))} have fewer different values than {_both(rival)}"
            raise DoubtError(reason, rival)


def _rivals(columns: list[Column]) -> Iterator[Pair]:
    """The pairs that could be the ends, first those that share names."""
    pairs = [pair for pair in combinations(columns[:_MOST_COLUMNS], 2) if could_be_ends(*pair)]
    return iter(sorted(pairs, key=lambda pair: (not share_names(*pair), -variety(*pair))))


def _is_among(column: Column, other: Column) -> bool:
    is_chance = column.has_small_numbers and not look_alike(column, other)
    return not is_chance and 4 * len(column.values & other.values) > len(column.values)


def _both(pair: Pair) -> str:
    one, other = pair
    if one.heading and other.heading and one.heading != other.heading:
        return f"{one.heading!r} and {other.heading!r}"
    return f"columns {one.position + 1} and {other.position + 1}"
