"""Decides whether the first row is a header or an edge, by the first of `_RULES` that applies."""

import re
from collections.abc import Callable

from ....errors import InputError
from ...tables import headings, vocabulary
from ...tables.cells import is_date, is_missing, is_number, pattern
from ...tables.reading import Reading
from ..content import Block
from .layout import Layout


class _Signs:
    """What speaks for a header, and what for an edge."""

    def __init__(self, layout: Layout, is_node: Callable[[str], bool]) -> None:
        first, ends = layout.first, layout.ends
        body = [row for row in layout.body if row.cells != first.cells]
        top = [first.cell(at) for at in range(layout.width)]
        below = [[r.cell(at) for r in body if _is_given(r.cell(at))] for at in range(layout.width)]
        rest = [at for at in range(layout.width) if at not in ends]
        one, other = names = [top[end] for end in ends]
        self.has_body, self.digits = bool(body), bool(re.search(r"\d", one + other))
        self.numbers = sum(map(is_number, names))
        # pandas calls unnamed columns 0, 1, 2.
        counts_columns = first.cells == list(map(str, range(layout.width)))
        self.counts_columns = counts_columns and not all(map(is_number, below[0]))
        # How many of the two ends are nodes in later rows. That may take a pass over the file.
        self.recurring = sum(map(is_node, names)) if self.numbers < 2 or self.counts_columns else 0
        self.known = bool(headings.known_ends(first.cells))
        self.sounds_like_header = headings.sound_like_columns(one, other)
        self.column_words = self.sounds_like_header and len(one) > 2
        are_letters = (one + other).casefold() in ("uv", "ij", "xy", "so", "ht")
        self.may_head = self.has_body and (are_letters or self.column_words)
        self.coded = all(_is_coded(top[end], below[end]) for end in ends)
        # Cells that are unlike those below them, at the ends and in the other columns.
        self.odd_ends = sum(_stands_out(top[end], below[end]) for end in ends)
        self.odd_rest = [top[at] for at in rest if _stands_out(top[at], below[at])]
        self.is_odd = self.odd_ends == 2 or bool(self.odd_rest)
        self.names_weight = bool(vocabulary.WEIGHTS & {*headings.words(" ".join(self.odd_rest))})
        self.has_data = any(is_number(c := top[n]) or is_date(c) or c in below[n] for n in rest)
        # As `verb` does in `who,verb,whom`, above `ana,PAID,ben`.
        word, types = top[sum(ends) // 2], below[sum(ends) // 2]
        are_types = headings.is_relation(word) or 2 * len(set(types)) <= len(types)
        self.heads_types = max(ends) - min(ends) == 2 and are_types


_HEADER, _EDGE, _ASK = True, False, None
_RULES: dict[str, tuple[bool | None, Callable[[_Signs], object]]] = {
    "0,1 above names": (_ASK, lambda s: s.counts_columns and not s.recurring),
    "two numbers": (_EDGE, lambda s: s.numbers == 2),
    "a weight's name above numbers": (_HEADER, lambda s: s.names_weight),
    "known headings": (_HEADER, lambda s: s.known and s.recurring <= bool(s.odd_rest)),
    "known headings that are nodes too": (_ASK, lambda s: s.known and not s.has_data),
    "data, and nothing odd": (_EDGE, lambda s: s.has_data and (s.recurring or not s.is_odd)),
    "node1,node2 above node3,node4": (_ASK, lambda s: s.coded and s.may_head and not s.recurring),
    "codes like those below": (_EDGE, lambda s: s.coded),
    "a heading or a node": (_ASK, lambda s: s.recurring == 1 and (s.odd_rest or s.column_words)),
    "a node of later rows": (_EDGE, lambda s: s.recurring),
    "words above data": (_HEADER, lambda s: s.is_odd or s.heads_types or s.sounds_like_header),
    "one word above data": (_HEADER, lambda s: s.odd_ends and not s.digits),
    "a number beside a name": (_EDGE, lambda s: s.numbers and not s.odd_ends),
    "the only row": (_EDGE, lambda s: not s.has_body and not s.digits),
}


def has_header(
    head: Block, layout: Layout, is_node: Callable[[str], bool], reading: Reading
) -> bool:
    """Whether the first row is a header. Raises `InputError` if that cannot be told.

    `is_node(name)` says whether a later row has `name` at either end.
    """
    if layout.header is not None:
        return layout.header
    signs, line = _Signs(layout, is_node), head.quote(layout.first.start)
    verdict = next((verdict for verdict, applies in _RULES.values() if applies(signs)), _ASK)
    if verdict is _ASK:
        raise InputError(
            f"{line} could be a header or an edge. Say which with --header or --no-header."
        )
    is_short = layout.width <= 3 or headings.are_counterparts(*layout.first.cells[:2])
    if verdict and not (signs.known or (signs.column_words and is_short)):
        one, other = map(layout.first.cell, layout.ends)
        reading.note(
            f"{line} was read as a header, with the nodes under {one!r} and {other!r}. If that is "
            "wrong, use --no-header, or --source and --target."
        )
    elif not verdict and signs.column_words:
        reading.note(f"{line} was read as an edge. If it is a header, pass --header.")
    return bool(verdict)


def _is_given(cell: str) -> bool:
    return not is_missing(cell) and cell.casefold() != "inf"


def _stands_out(cell: str, below: list[str]) -> bool:
    """Whether the cell is a word above numbers, dates, codes or addresses."""
    if not below or not _is_given(cell) or is_number(cell):
        return False
    if all(map(is_number, below)):
        return cell[0].isalpha() or not re.search(r"\d", cell)
    return any(
        not re.search(sign, cell) and all(re.search(sign, each) for each in below)
        for sign in (r"\d", "@", '^["({[]')
    )


def _is_coded(cell: str, below: list[str]) -> bool:
    """Whether the cell is a code like those below it: `AC-17` above `AC-20`, or `a` above `b`."""
    first, *rest = ("letter" if len(c) == 1 and c.isalpha() else pattern(c) for c in (cell, *below))
    return first is not None and 2 * rest.count(first) >= len(rest)
