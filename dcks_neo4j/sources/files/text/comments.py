"""Telling comment lines from edges whose first name starts with # or %."""

import re
from collections.abc import Iterator
from itertools import islice

from ....errors import InputError
from ....options.file import WHITESPACE
from ...tables.cells import is_number
from ...tables.headings import known_ends, sound_like_columns
from ...tables.reading import Reading
from ..content import Block
from .sample import Row, sample_rows, split, usual_width

_MARKS = b"#%"
_MARKED_LINE = rb"[ \t]*[#%].*"
# Matches a line that is surely a comment, such as `# text`, `##` or `%---`. No node's name is a
# lone # or %, or starts like that.
_PLAIN_COMMENT = rb"[ \t]*[#%](?:[ \t#%!=*-].*)?$"


def strip_comments(
    block: Block, delimiter: str, comments: bool | None, reading: Reading
) -> tuple[Block, list[str]]:
    """Replace the comment lines by empty ones, so that line numbers do not change.

    Also returns the comments at the top of the block, without their # or %. `comments` is the
    user's choice, or None to guess.
    """
    if comments is False or not any(mark in block.data for mark in _MARKS):
        return block, []
    lines = list(_matching_lines(block.data, _MARKED_LINE if comments else _PLAIN_COMMENT))
    data, opening = _blank(block.data, lines)
    if comments is None and delimiter != WHITESPACE:
        # Below the top of the file, `# 1,b` is skipped as a comment but could be an edge, so add a
        # note.
        among = lines if block.lines_before else lines[len(opening) :]
        for start in islice((a for a, b in among if ord(delimiter) in block.data[a:b]), 1):
            reading.note(
                f"{block.quote(start)} was skipped as a comment. If such lines are edges, pass "
                "--no-comments.",
                about="comments",
            )
    if comments is None and any(mark in data for mark in _MARKS):
        data, more = _blank(data, _tight_comments(Block(data, block.lines_before), delimiter))
        opening += more
    return Block(data, block.lines_before), opening


def sounds_like_header(cells: list[str]) -> bool:
    return bool(known_ends(cells)) or (len(cells) > 1 and sound_like_columns(*cells[:2]))


def _matching_lines(data: bytes, pattern: bytes) -> Iterator[tuple[int, int]]:
    """The spans of the lines that match, unless they continue a quoted cell."""
    last_mark = max(map(data.rfind, _MARKS))
    limit = data.find(b"\n", last_mark) + 1 or len(data)
    quotes = checked = 0
    if first := re.compile(pattern, re.M).match(data):
        checked = first.end()
        yield first.span()
    for match in re.compile(rb"\n(" + pattern + rb")", re.M).finditer(data, checked, limit):
        start, end = match.span(1)
        # A quote inside a word, as in 5"disk, opens nothing.
        between = data[checked:start]
        quotes += between.count(b'"') - _inner_quotes(between)
        checked = start
        if quotes % 2 == 0:
            checked = end
            yield start, end


def _inner_quotes(text: bytes) -> int:
    return len(re.findall(rb'"(?<=\w")(?=\w)', text)) if b'"' in text else 0


def _blank(data: bytes, spans: list[tuple[int, int]]) -> tuple[bytes, list[str]]:
    if not spans:
        return data, []
    first_text = re.compile(rb"\S")
    view, kept, opening, position = memoryview(data), [], [], 0
    at_top = True
    for start, end in spans:
        at_top = at_top and not first_text.search(data, position, start)
        if at_top:
            opening.append(data[start:end].decode(errors="replace").lstrip("#% \t"))
        kept.append(view[position:start])
        position = end
    return b"".join([*kept, view[position:]]), opening


def _tight_comments(block: Block, delimiter: str) -> list[tuple[int, int]]:
    """Return the spans of the comments that have no space after the mark, as in `#a remark`.

    There are none if names in this file start with a mark, as in `#python,#java`. A line that could
    be either a comment or an edge is an error.
    """
    data = block.data
    rows = sample_rows(data, delimiter)
    unmarked = [row for row in rows if not row.cell(0).startswith(("#", "%"))]
    if _marks_start_names(data, delimiter, rows, unmarked):
        return []
    width = usual_width(unmarked)
    numbered = all(is_number(row.cell(0)) for row in unmarked[1:] or unmarked)
    header = next((row.start for row in unmarked[:1] if known_ends(row.cells)), 0)
    top = rows[0].start if rows and not block.lines_before else None
    spans = []
    for start, end in _matching_lines(data, _MARKED_LINE):
        cells = split(data[start:end].decode(errors="replace").lstrip("#% \t"), delimiter)
        could_be_edge = (
            start >= header
            and 2 <= len(cells) <= width
            and not known_ends(cells)
            and not (start == top and sounds_like_header(cells))
            and (is_number(cells[0]) or not numbered)
        )
        if could_be_edge:
            raise InputError(
                f"{block.quote(start)} could be a comment or an edge. Pass --comments to "
                "skip lines that start with # or %, or --no-comments to read them."
            )
        spans.append((start, end))
    return spans


def _marks_start_names(data: bytes, delimiter: str, rows: list[Row], unmarked: list[Row]) -> bool:
    """Whether # or % starts node names in this file, as with hashtags.

    The signs are that at least half of the rows start with a mark, or that a later cell does.
    """
    width = usual_width(rows)
    marked = [row for row in rows if row not in unmarked and len(row.cells) == width]
    numbered = bool(unmarked) and all(is_number(row.cell(0)) for row in unmarked)
    if 2 * len(marked) >= len(rows) and not numbered:
        return True
    marks = {row.cell(0)[0] for row in marked} or {"#"}
    gap = "[ \t]" if delimiter == WHITESPACE else re.escape(delimiter)
    return not numbered and bool(re.search(f'{gap} ?"?[{"".join(marks)}]\\w'.encode(), data))
