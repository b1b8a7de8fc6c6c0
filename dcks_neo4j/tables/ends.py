"""Which two columns hold the nodes, when the caller does not say.

The headings make a guess, and without them the first two columns are one. The values must then
bear it out: two ends draw on the same names, and a relation's type or a bank's code has few.
"""

from collections.abc import Iterator
from itertools import combinations

from . import headings
from .cells import Column

Pair = tuple[Column, Column]

# Rivals are sought among this many columns.
_MOST_COLUMNS = 40
_RELATION_TYPE = r"^[A-Z]+(_[A-Z]+)*$"


class DoubtError(Exception):
    """The values do not bear out the guess. `rival` is the pair that they favour, if any."""

    def __init__(self, reason: str, rival: Pair | None = None) -> None:
        super().__init__(reason)
        self.rival = rival


def choose_ends(columns: list[Column], weight: int | None) -> Pair:
    """`weight` is the position of the column that the caller chose for the weights."""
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
    """Whether the columns are like `ana,PAID,ben`."""
    if not (first.may_hold_nodes and last.may_hold_nodes) or headings.labels_rows(first.label):
        return False
    if middle.kind == "relationship" or headings.is_relation(middle.heading):
        return True
    if middle.may_hold_nodes and any(_is_among(middle, each) for each in (first, last, *rest)):
        return False
    if _draw_on_same_names(first, last) and first.kind != "integer":
        return not middle.may_hold_nodes or len(middle.values) < _variety(first, last)
    if middle.kind != "word" or 2 * len(middle.values) > len(last.values):
        return False
    if len(middle.values) == 1 and len(middle.filled) > 2:
        return first.kind == last.kind or middle.mostly(_RELATION_TYPE)
    if middle.mostly(_RELATION_TYPE):
        return middle.mostly("_") or _draw_on_same_names(first, last)
    if first.kind == last.kind == "integer":
        return _draw_on_same_names(first, last) and _has_few(middle, first, last)
    return first.kind == last.kind != "word" and _has_few(middle, first, last)


def starts_with_row_index(columns: list[Column]) -> bool:
    """pandas and R write their row numbers first, under no heading."""
    index = columns[0]
    is_unnamed = index.heading in ("", "Unnamed: 0") and all(each.heading for each in columns[1:])
    return is_unnamed and index.kind == "integer"


def _without_leading_weight(columns: list[Column], weight: int | None) -> list[Column]:
    """Whole numbers without a heading stay: that position is more likely a miscount."""
    rest = [c for c in columns if c.position != weight or (c.may_hold_nodes and not c.heading)]
    is_leading = rest[:2] != columns[:2]
    return rest if is_leading and len(rest) > 1 and _draw_on_same_names(*rest[:2]) else columns


def _question_first_two(one: Column, other: Column, free: list[Column]) -> None:
    """The first two columns are only a habit, so it takes little to cast doubt on them."""
    later = [column for column in free if column.position > one.position]
    if other.heading and headings.labels_rows(one.heading):
        raise DoubtError(f"{one} seems to label the rows", next(_rivals(later), None))
    if len(free) > 3 and len(one.filled) > 4 and _variety(one, other) <= 2:
        raise DoubtError("the first two have hardly any values", next(_rivals(later), None))
    for rival in _rivals(free):
        if _beats(rival, one, other):
            raise DoubtError(f"{_both(rival)} have more names in common than the first two", rival)
    shared = _overlap(one, other)
    if headings.are_counterparts(one.heading, other.heading) or (shared and one.kind == other.kind):
        return
    for column, partner in ((one, other), (other, one)):
        is_misfit = not column.may_hold_nodes and column.kind not in ("empty", partner.kind)
        if column in free and (is_misfit or headings.is_relation(column.heading)):
            raise DoubtError(f"{column} does not seem to hold names")
    for last in later[1:2]:
        is_like = last.kind == one.kind != "integer" and len(last.values) < len(last.filled)
        if last.may_hold_nodes and is_like and _has_few(other, last):
            raise DoubtError(f"{other} has as few values as a type has", (one, last))


def _beats(rival: Pair, one: Column, other: Column) -> bool:
    """Whether a pair that draws on the same names is a likelier one than the first two columns."""
    shared, variety = _overlap(one, other), _variety(*rival)
    if _overlap(*rival) <= shared or all(headings.is_category(each.heading) for each in rival):
        return False
    if rival[0].kind == "integer":
        # Ids and weights meet by chance, so there must be something odd about the first two.
        if rival[0] is one:
            is_odd = rival[1].position == other.position + 1 and _has_few(other, *rival)
        else:
            is_odd = one.counts_rows or _has_few(one, *rival) or one.is_unique
        if shared or rival[0] is one:
            return is_odd and variety >= 10 and other.kind == "integer"
        return is_odd or (one.kind == other.kind == "integer" and variety >= 10)
    if shared:
        # A few first names are also surnames.
        return rival[0] is one and shared < 0.2
    is_apart = rival[0] not in (one, other)
    if is_apart and len(one.filled) < 6:
        return variety > _variety(one, other)
    return one.is_unique or variety >= max(min(len(one.values), len(other.values)), 3)


def _question_coarseness(one: Column, other: Column, free: list[Column]) -> None:
    """Two banks' codes are as alike as two accounts' are, but there are fewer of them."""
    rest = [each for each in free if each not in (one, other) and each.may_hold_nodes]
    is_category = headings.is_category(one.heading) and headings.is_category(other.heading)
    for rival in combinations(rest, 2):
        if _variety(*rival) <= _variety(one, other) * (1 if is_category else 1.4):
            continue
        are_paired = headings.are_counterparts(rival[0].heading, rival[1].heading)
        are_alike = _draw_on_same_names(*rival)
        if are_alike and _are_members(rival, (one, other)):
            wins = True
        elif headings.is_bare_role(one.heading):
            are_roles = headings.is_bare_role(rival[0].heading) and rival[0].kind != "integer"
            wins = are_paired and are_alike and (are_roles or not _overlap(one, other))
        elif rival[0].kind == "integer" and not (are_paired or is_category):
            wins = False
        else:
            wins = are_alike or (are_paired and is_category)
        if wins:
            reason = f"{_both((one, other))} have fewer different values than {_both(rival)}"
            raise DoubtError(reason, rival)


def _are_members(fine: Pair, coarse: Pair) -> bool:
    """Whether each name of `fine` always comes with the same one of `coarse`, at either end."""
    seen = {
        pair
        for member, group in zip(fine, coarse, strict=True)
        for pair in zip(member.cells, group.cells, strict=True)
        if pair[0] in member.values
    }
    return len(fine[0].values & fine[1].values) > 2 and len(seen) <= _variety(*fine)


def _rivals(columns: list[Column]) -> Iterator[Pair]:
    candidates = [column for column in columns[:_MOST_COLUMNS] if column.may_hold_nodes]
    return (pair for pair in combinations(candidates, 2) if _draw_on_same_names(*pair))


def _draw_on_same_names(one: Column, other: Column) -> bool:
    shared = len(one.values & other.values)
    if not shared or one.cells == other.cells:
        return False
    if "integer" not in (one.kind, other.kind):
        return shared >= 3 or _overlap(one, other) >= 0.05
    # Any two columns of small numbers have a few in common.
    are_paired = headings.are_counterparts(one.heading, other.heading)
    return are_paired or (shared >= 3 and _overlap(one, other) >= 0.3)


def _is_among(column: Column, other: Column) -> bool:
    return 4 * len(column.values & other.values) > len(column.values)


def _overlap(one: Column, other: Column) -> float:
    return len(one.values & other.values) / max(len(one.values), len(other.values), 1)


def _variety(one: Column, other: Column) -> int:
    return len(one.values | other.values)


def _has_few(column: Column, *others: Column) -> bool:
    return all(3 * len(column.values) <= len(other.values) for other in others)


def _both(pair: Pair) -> str:
    one, other = pair
    if one.heading and other.heading and one.heading != other.heading:
        return f"{one.heading!r} and {other.heading!r}"
    return f"columns {one.position + 1} and {other.position + 1}"
