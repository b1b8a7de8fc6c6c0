"""Chooses the two columns that hold the nodes, an edge's "ends", when the caller does not say.

One pair is proposed: by headings such as `source,target`, as the outer columns of triples, or else
because it comes first. It is taken only if neither column has a fault, and none of `_OBJECTIONS`
applies. A "rival" is another pair that could hold nodes.
"""

from itertools import combinations

from . import headings
from .cells import NEW_IN_EVERY_ROW, Column
from .likeness import Pair, are_alike, are_paired, has_few, is_tied, look_alike, share_names

MOST_COLUMNS = 40
_TYPE = r"^[A-Z]+(_[A-Z]+)+$"


def choose_ends(columns: list[Column], taken: list[Column]) -> tuple[Pair, list[str], Pair | None]:
    """Return the proposed pair, what speaks against it, and the likeliest rival.

    `taken` holds the columns that the caller chose for the weight and the time.
    """
    known = headings.known_ends([column.heading for column in columns])
    headed = [(columns[one], columns[other]) for one, other in known]
    start = len(columns) > 2 and starts_with_row_index(columns)
    free = [column for column in columns[start:MOST_COLUMNS] if column not in taken]
    ends = headed[0] if headed else _unheaded_ends(free if len(free) > 1 else columns)
    is_absurd = ends[1].kind == "relationship" or (headed and ends[0].kind == "date")
    if (len(columns) == 2 and not is_absurd) or headings.is_neo4j_end(ends[0].heading):
        return ends, [], None
    rivals = [pair for pair in combinations(free, 2) if {*pair} != {*ends} and _holds_nodes(pair)]
    rivals.sort(key=_promise, reverse=True)
    objections = ["several pairs have headings that fit"] * (len(headed) > 1) + _faults(ends)
    objections += [reason for reason, applies in _OBJECTIONS.items() if applies(ends, rivals)]
    return ends, objections, next(filter(_is_worth_suggesting, rivals), None)


def _unheaded_ends(free: list[Column]) -> Pair:
    return free[0], free[2 if len(free) > 2 and is_triple(*free) else 1]


def is_triple(first: Column, middle: Column, last: Column, *rest: Column) -> bool:
    """Whether the columns are a node, a relationship and a node, as in `ana,PAID,ben`."""
    outer = first, last
    if _faults(outer) or (not share_names(*outer) and any(are_alike(last, c) for c in rest)):
        return False
    if middle.fault == "holds relationships":
        return True
    if not middle.fault and any(share_names(middle, each) for each in (*outer, *rest)):
        return False
    if first.has_small_numbers:
        # These may as well be ids and amounts, as in `7,Aldi,12`.
        return look_alike(*outer) and middle.is_type_beside(last) and middle.kind != "integer"
    if share_names(*outer):
        return bool(middle.fault) or len(middle.values) < len(first.values | last.values)
    is_apart = has_few(middle, *outer) and not look_alike(first, middle)
    return is_apart and (look_alike(*outer) or middle.mostly(_TYPE))


def starts_with_row_index(columns: list[Column]) -> bool:
    """Whether the first column is the unnamed column of row numbers that pandas and R write."""
    index = columns[0]
    is_unnamed = index.heading in ("", "Unnamed: 0") and all(each.heading for each in columns[1:])
    return is_unnamed and index.kind == "integer"


def _faults(pair: Pair) -> list[str]:
    """What shows that one of the two columns holds no nodes."""
    one, other = pair
    # Ids may look like amounts or times, and a child has only one parent. That does not count
    # against columns that are headed as a pair, or that hold the same names.
    could_be_ids = one.kind == other.kind and (one.kind != "amount" or one.mean_length >= 6)
    if are_paired(*pair) or (could_be_ids and share_names(*pair)):
        return [f"{end} {end.fault}" for end in pair if end.has_sure_fault]
    # In a sample of a large graph, no name need come again.
    excused = NEW_IN_EVERY_ROW if one.is_new and other.is_new and look_alike(*pair) else None
    return [f"{end} {end.fault}" for end in pair if end.fault not in (None, excused)]


def _holds_nodes(pair: Pair) -> bool:
    one, other = pair
    are_copies = 2 * sum(map(str.__eq__, one.cells, other.cells)) > len(one.cells)
    if _faults(pair) or are_copies or "amount" in (one.kind, other.kind):
        return False
    return share_names(*pair) or not is_tied(pair)


def _promise(pair: Pair, most: float = float("inf")) -> float:
    """How likely a pair is to be the ends: its number of names, doubled for each good sign."""
    is_named = all(headings.names_things(each.heading) for each in pair)
    signs = share_names(*pair) + 2 * look_alike(*pair) + 2 * are_paired(*pair) + is_named
    doubts = sum(2 * each.is_category + each.has_small_numbers / 4 for each in pair)
    return float(min(most, *(len(each.values) for each in pair)) * 2 ** (signs - doubts))


def _is_worth_suggesting(pair: Pair) -> bool:
    """Small numbers are as often counts or ages as ids, unless something more shows it."""
    are_plain = all(headings.names_things(c.heading) or not c.has_small_numbers for c in pair)
    return look_alike(*pair) or (are_plain and _promise(pair) > 4)


def _are_a_span(ends: Pair, rivals: list[Pair]) -> bool:
    """`start,end` and a later `from,to` may head steps or years."""
    start, end = ends
    is_vague = start.heading.casefold() in (("start", "from") if start.position else ("start",))
    rising = sum(map(float.__le__, start.numbers, end.numbers)) > 0.9 * len(start.cells)
    has_rival = any({*rival}.isdisjoint(ends) for rival in rivals)
    return is_vague and rising and (has_rival or (start.is_new and not share_names(*ends)))


def _are_outshone(ends: Pair, rivals: list[Pair]) -> bool:
    """As the banks are in `bank,bank,account,account`, or the gender in `user,gender,shop`."""
    bar = max(2 * _promise(ends), 8)  # A handful of names shows nothing.

    def outshines(rival: Pair) -> bool:
        if rival[1].has_small_numbers and not are_paired(*rival):
            return False  # Counts and ratings are alike by chance.
        is_apart = {*rival}.isdisjoint(ends) and not ends[0].is_category
        if is_apart and share_names(*rival) and all(map(is_tied, zip(rival, ends, strict=True))):
            # The ends are the same things by other names, or else classes of them.
            ours, theirs = (len(one.values | other.values) for one, other in (ends, rival))
            return theirs > 1.4 * ours
        # Two columns that are not alike win only against one with few values.
        return (_promise(rival) if are_alike(*rival) else _promise(rival, most=20)) > bar

    return any(map(outshines, rivals))


def _one_describes_the_other(ends: Pair, rivals: list[Pair]) -> bool:
    """As in `film_id,title,actor`."""
    has_repeats = all(len(end.filled) >= len(end.values) + 3 for end in ends)
    are_apart = not (are_paired(*ends) or share_names(*ends))
    return bool(rivals) and has_repeats and are_apart and is_tied(ends)


def _one_stands_aside(ends: Pair, rivals: list[Pair]) -> bool:
    """As the step does in `20,C7,M3`, or the type in `PAID,1,2`."""

    def stands_aside(end: Column, rival: Pair) -> bool:
        is_beside = look_alike(*rival) and not {*rival}.isdisjoint(ends)
        if end.kind != "integer":
            return is_beside and end.is_type_beside(rival[1])
        is_clock = end.numbers == sorted(end.numbers)
        if is_beside and len(rival[1].values) >= 8:
            return has_few(end, *rival) or (is_clock and (end.is_new or not share_names(*ends)))
        are_names = "integer" not in (rival[0].kind, rival[1].kind)
        return is_clock and end.has_small_numbers and (end.is_new or are_names)

    unnamed = [end for end in ends if not headings.names_things(end.heading)]
    aside = (stands_aside(end, rival) for end in unnamed for rival in rivals if end not in rival)
    return not (are_paired(*ends) or look_alike(*ends)) and any(aside)


_OBJECTIONS = {
    "the columns headed as ends hold a span of numbers": _are_a_span,
    "one of the first two seems to describe the other": _one_describes_the_other,
    "one of the first two seems to hold steps or types": _one_stands_aside,
    "another pair looks more like nodes": _are_outshone,
}
