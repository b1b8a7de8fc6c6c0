"""Decides whether the first row is a header or an edge.

There are three kinds of evidence: the row's words (`source,target`), cells that differ in kind from
those below (`amount` above numbers), and names that come again as nodes. If these do not settle it,
an error asks the user to say.
"""

import re
from collections.abc import Callable

from ....errors import InputError
from ...tables import headings, vocabulary
from ...tables.cells import is_date, is_missing, is_number, pattern
from ...tables.reading import Reading
from ..content import Block
from .layout import Layout


def has_header(
    head: Block, layout: Layout, is_node: Callable[[str], bool], reading: Reading
) -> bool:
    """Whether the first row is a header. Raises `InputError` if that cannot be told.

    `is_node(name)` says whether a later row has `name` at either end.
    """
    if layout.header is not None:
        return layout.header
    one, other = map(layout.first.cell, layout.ends)
    line = head.quote(layout.first.start)
    if is_number(one) and is_number(other):
        verdict = _judge_numbers(layout, is_node)
    else:
        verdict = _judge_words(layout, is_node(one) + is_node(other))
    if verdict is None:
        raise InputError(
            f"{line} could be a header or an edge. Say which with --header or --no-header."
        )
    if verdict and not _is_plainly_header(layout):
        reading.note(
            f"{line} was read as a header, with the nodes under {one!r} and {other!r}. If that is "
            "wrong, use --no-header, or --source and --target."
        )
    elif not verdict and _has_column_words(one, other):
        reading.note(f"{line} was read as an edge. If it is a header, pass --header.")
    return verdict


def _judge_numbers(layout: Layout, is_node: Callable[[str], bool]) -> bool | None:
    # pandas calls unnamed columns 0, 1, 2.
    counts_columns = layout.first.cells == [str(at) for at in range(layout.width)]
    if counts_columns and layout.body and not (is_node("0") or is_node("1")):
        return False if all(is_number(row.cell(0)) for row in layout.body) else None
    return False


def _judge_words(layout: Layout, recurring: int) -> bool | None:
    """Judge a first row whose ends are not both numbers: True for a header, None if in doubt.

    False means an edge. `recurring` is how many of the row's two ends are nodes in later rows.
    """
    first = layout.first
    one, other = map(first.cell, layout.ends)
    rest = [at for at in range(layout.width) if at not in layout.ends]
    odd_ends = sum(_stands_out(layout, at) for at in layout.ends)
    odd_rest = [first.cell(at) for at in rest if _stands_out(layout, at)]
    has_data = any(_is_data(layout, at) for at in rest)
    has_body = any(row.cells != first.cells for row in layout.body)
    if any(vocabulary.WEIGHTS.intersection(headings.words(cell)) for cell in odd_rest):
        return True
    if headings.known_ends(first.cells):
        if not recurring or (odd_rest and recurring == 1):
            return True
        return False if has_data else None
    if not recurring and not has_data and not _coded(layout) and _heads_relations(layout):
        return True
    if has_data and (recurring or (odd_ends < 2 and not odd_rest)):
        return False
    if _coded(layout):
        # `node1,node2` above `node3,node4` could be either.
        lettered = (one + other).casefold() in ("uv", "ij", "xy", "so", "ht")
        might_head = has_body and (lettered or _has_column_words(one, other))
        return None if might_head and (odd_rest or not recurring) else False
    sounds_like_header = headings.sound_like_columns(one, other)
    if recurring:
        # A name that recurs suggests an edge. But if only one does, it may be a heading that is
        # also some node's name.
        return None if recurring == 1 and (odd_rest or _has_column_words(one, other)) else False
    if odd_ends == 2 or odd_rest or sounds_like_header:
        return True
    if re.search(r"\d", one + other):
        return None if odd_ends or not (is_number(one) or is_number(other)) else False
    return True if odd_ends else None if has_body else False


def _has_column_words(one: str, other: str) -> bool:
    return len(one) > 2 and headings.sound_like_columns(one, other)


def _is_plainly_header(layout: Layout) -> bool:
    """Whether the header is so obvious that the user needs no note about it."""
    cells = layout.first.cells
    if pairs := headings.known_ends(cells):
        # Past the first two columns, `from` and `to` may head years or places, not nodes.
        vague = headings.words(cells[pairs[0][0]]) in (["from"], ["start"])
        return not vague or min(layout.ends) < 2
    return (layout.width <= 3 or headings.are_counterparts(*cells[:2])) and _has_column_words(
        *map(layout.first.cell, layout.ends)
    )


def _column(layout: Layout, column: int) -> list[str]:
    repeated = layout.first.cells
    cells = [row.cell(column) for row in layout.body if row.cells != repeated]
    return [cell for cell in cells if not _is_blank(cell)]


def _is_data(layout: Layout, column: int) -> bool:
    cell = layout.first.cell(column)
    return is_number(cell) or is_date(cell) or cell in _column(layout, column)


def _stands_out(layout: Layout, column: int) -> bool:
    """Whether the first row has a word where the rest have numbers, dates, codes or addresses."""
    cell, below = layout.first.cell(column), _column(layout, column)
    if not below or _is_blank(cell) or is_number(cell):
        return False
    if all(map(is_number, below)):
        return cell[0].isalpha() or not re.search(r"\d", cell)
    return any(
        not re.search(sign, cell) and all(re.search(sign, each) for each in below)
        for sign in (r"\d", "@", '^["({[]')
    )


def _coded(layout: Layout) -> bool:
    """Whether both ends of the first row are codes like those below them.

    Examples are `AC-17` above `AC-20`, and `a` above `b`.
    """
    for column in layout.ends:
        first = _pattern(layout.first.cell(column))
        below = [_pattern(cell) for cell in _column(layout, column)]
        if first is None or 2 * below.count(first) < len(below):
            return False
    return True


def _pattern(cell: str) -> str | None:
    return "letter" if len(cell) == 1 and cell.isalpha() else pattern(cell)


def _is_blank(cell: str) -> bool:
    return is_missing(cell) or cell.casefold() == "inf"


def _heads_relations(layout: Layout) -> bool:
    """Whether the cell between the first row's ends looks like a heading for relation types.

    An example is `verb` in `who,verb,whom`, above `ana,PAID,ben`. The cell must not occur below,
    and either it is a word such as "type" or its column has few different values.
    """
    middle = min(layout.ends) + 1
    if middle + 1 != max(layout.ends) or _is_data(layout, middle):
        return False
    below = _column(layout, middle)
    return headings.is_relation(layout.first.cell(middle)) or 2 * len(set(below)) <= len(below)
