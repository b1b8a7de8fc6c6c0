"""Working out what separates a file's columns."""

import re
from itertools import dropwhile, islice

from ....errors import InputError
from ....options.file import WHITESPACE
from ...tables.cells import is_number
from ...tables.headings import known_ends
from ..content import Block
from .sample import SAMPLE_ROWS, Row, sample_rows, usual_width

_CANDIDATES = "\t;|,"
_UNMARKED_LINE = re.compile(rb"^[ \t]*[^#%\s].*", re.M)
_ANY_LINE = re.compile(rb"^[ \t]*\S.*", re.M)
_QUOTED = re.compile(rb'(?<![^\s,;|])"(?:[^"]|"")*+"')
_EXCEL_HINT = re.compile(rb'\A"?sep=([ -~\t])"?[,;\t]*(?=\n)')


def hinted(data: bytes) -> str | None:
    """Return the delimiter that a first line such as Excel's `sep=;` declares, if there is one."""
    hint = _EXCEL_HINT.match(data)
    return hint[1].decode() if hint else None


def detect(data: bytes) -> str:
    """Guess the delimiter from the first rows, or raise an error if several fit.

    A candidate must split at least half of the rows. One that reveals a header such as
    `source;target` wins, and after that a tab. If none fits, the delimiter is whitespace.
    """
    lines = list(islice(_UNMARKED_LINE.finditer(data), SAMPLE_ROWS))
    lines = lines or list(islice(_ANY_LINE.finditer(data), SAMPLE_ROWS))
    # Mask the punctuation inside quoted cells, which cannot be the delimiter.
    text = _QUOTED.sub(lambda cell: re.sub(rb"\W", b"_", cell[0]), b"\n".join(m[0] for m in lines))
    tables = {each: sample_rows(text, each) for each in _CANDIDATES + WHITESPACE}
    splits = {each: sum(len(row.cells) > 1 for row in tables[each]) for each in _CANDIDATES}
    viable = [
        each for each in _CANDIDATES if splits[each] and 2 * splits[each] >= len(tables[each])
    ]
    for each in viable:
        if any(known_ends(row.cells) for row in tables[each][:5]):
            return each
    if _has_spaced_header(tables[WHITESPACE]):
        return WHITESPACE
    if "," in viable and _commas_are_in_weights(tables[WHITESPACE]):
        viable.remove(",")
    if "\t" in viable:
        return WHITESPACE if _tabs_only_align(tables["\t"]) else "\t"
    if len(viable) > 1:
        most = max(splits[each] for each in viable)
        # Keep the candidates that split the most rows. Allow one row fewer, which may be a title.
        viable = [each for each in viable if splits[each] >= most - 1]
    if len(viable) <= 1:
        return viable[0] if viable else WHITESPACE
    clean = [each for each in viable if _leaves_clean_names(tables[each], each, viable)]
    if len(clean) == 1:
        return clean[0]
    raise InputError(
        f"{Block(data).quote(lines[-1].start())} could be split at "
        f"{' or '.join(map(repr, viable))}. Say which with --delimiter."
    )


def _has_spaced_header(rows: list[Row]) -> bool:
    first = rows[0].cells if rows else []
    fits = all(len(row.cells) == len(first) for row in rows[:20])
    return fits and bool(known_ends(first)) and not set(_CANDIDATES).intersection("".join(first))


def _commas_are_in_weights(rows: list[Row]) -> bool:
    """Whether every comma is inside a number after the second column, as in `a b 0,5`."""
    places = [
        (column, cell) for row in rows[-20:] for column, cell in enumerate(row.cells) if "," in cell
    ]
    return bool(places) and all(column > 1 and is_number(cell) for column, cell in places)


def _tabs_only_align(rows: list[Row]) -> bool:
    """Whether tabs only line the columns up, so that spaces separate cells too.

    The signs are a row that has spaces in place of tabs, two numbers in one cell, or runs of tabs
    that leave empty cells.
    """
    table = list(dropwhile(lambda row: len(row.cells) == 1, rows))
    body, width = table[1:] or table, usual_width(table)
    return (
        any(len(row.cells) == 1 and len(row.cells[0].split()) == width for row in table)
        or all(re.fullmatch(r"\d+ +\d+", row.cell(0)) for row in body)
        or all(re.fullmatch(r"\d+ +[\d.]+", row.cell(1)) for row in body)
        or 2 * sum(not (row.cell(0) and row.cell(1)) and row.filled > 1 for row in body) > len(body)
    )


def _leaves_clean_names(rows: list[Row], delimiter: str, rivals: list[str]) -> bool:
    """Whether splitting at `delimiter` leaves none of the `rivals` in the first two columns.

    A comma before a space, as in `Smith, Ann`, does not count.
    """
    names = " ".join(cell for row in rows[1:] or rows for cell in row.cells[:2]).replace(", ", " ")
    return not any(rival in names for rival in rivals if rival != delimiter)
