"""Finding and mending rows in the bytes themselves, for tables too irregular for pyarrow.

Every change keeps the line feeds, so a line's number stays what it was in the file.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ....options.file import WHITESPACE

_LINE_FEED, _QUOTE, _SPACE, _TAB = b'\n" \t'
Positions = NDArray[np.intp]


@dataclass(frozen=True)
class RowSpans:
    """The byte positions of the rows and of their delimiters. Empty lines are not rows."""

    starts: Positions
    ends: Positions
    delimiters: Positions
    # For each row, the index in `delimiters` of its first one, and its number of cells.
    first_delimiter: Positions
    widths: Positions


def find_rows(data: bytes, delimiter: str) -> RowSpans:
    text = np.frombuffer(data, dtype=np.uint8)
    quotes = _quotes(text, delimiter)
    ends = np.append(_outside(quotes, text == _LINE_FEED), len(text))
    starts = np.append(0, ends[:-1] + 1)
    filled = ends > starts
    starts, ends = starts[filled], ends[filled]
    delimiters = _outside(quotes, text == ord(delimiter))
    before = np.searchsorted(delimiters, np.append(starts, len(text)))
    return RowSpans(starts, ends, delimiters, before[:-1], np.diff(before) + 1)


def without_padding(data: bytes, delimiter: str) -> bytes:
    """Remove the spaces and tabs around cells. Between whitespace-separated cells, keep one."""
    text = np.frombuffer(b"\n" + data + b"\n", dtype=np.uint8).copy()
    blank = text == _SPACE
    if delimiter != "\t":
        blank |= text == _TAB
    changes = np.flatnonzero(blank[1:] != blank[:-1]) + 1
    firsts, afters = changes[0::2], changes[1::2]
    bare = np.searchsorted(_quotes(text, delimiter), firsts) % 2 == 0
    firsts, afters = firsts[bare], afters[bare]
    borders = [_LINE_FEED, ord(delimiter)]
    at_border = np.isin(text[firsts - 1], borders) | np.isin(text[afters], borders)
    if delimiter == WHITESPACE:
        text[firsts] = _SPACE
        firsts = firsts + ~at_border
    else:
        firsts, afters = firsts[at_border], afters[at_border]
    return _cut(text, firsts, afters)[1:-1].tobytes()


def surplus_cells(rows: RowSpans, width: int) -> Positions:
    """The rows that have text beyond their first `width` cells."""
    wide = np.flatnonzero(rows.widths > width)
    surplus_bytes = rows.ends[wide] - rows.delimiters[rows.first_delimiter[wide] + width - 1]
    return wide[surplus_bytes > rows.widths[wide] - width]


def blank_rows(data: bytes, rows: RowSpans) -> NDArray[np.bool_]:
    """Return a mask of the rows whose cells are all empty, such as `,,` or `"",""`."""
    quotes = np.flatnonzero(np.frombuffer(data, dtype=np.uint8) == _QUOTE)
    # Three quotes together include an escaped quote, so their cell is not empty.
    texts = quotes[:-2][quotes[2:] == quotes[:-2] + 2]
    bounds = np.append(rows.starts, len(data))
    quote_counts, text_counts = (np.diff(np.searchsorted(each, bounds)) for each in (quotes, texts))
    return (rows.ends - rows.starts == rows.widths - 1 + quote_counts) & (text_counts == 0)


def evened(
    data: bytes, rows: RowSpans, blank: NDArray[np.bool_], delimiter: str, width: int
) -> bytes:
    """Empty the blank rows, and give every other exactly `width` cells."""
    text = np.frombuffer(data, dtype=np.uint8)
    change = np.where(blank, rows.starts - rows.ends, width - rows.widths)
    short, long = change > 0, change < 0
    added = np.repeat(rows.ends[short], change[short])
    text = np.insert(text, added, ord(delimiter)) if len(added) else text
    ends = rows.ends[long] + np.searchsorted(added, rows.ends[long])
    return _cut(text, ends + change[long], ends).tobytes()


def _quotes(text: NDArray[np.uint8], delimiter: str) -> Positions:
    """Return the positions of the quotes that open and close cells, unlike that in `5" disk`."""
    quotes = np.flatnonzero(text == _QUOTE)
    borders = [_LINE_FEED, _QUOTE, _SPACE, _TAB, ord(delimiter)]
    could_open = np.isin(text[quotes - 1], borders) | (quotes == 0)
    if could_open[0::2].all():
        return quotes
    # Some quote stands in the middle of a cell. That is rare, so assume that no cell spans lines,
    # and ignore all the quotes on each line that has such a stray one.
    lines = np.searchsorted(np.flatnonzero(text == _LINE_FEED), quotes)
    place = np.arange(len(quotes)) - np.searchsorted(lines, lines)
    return quotes[~np.isin(lines, lines[(place % 2 == 0) & ~could_open])]


def _outside(quotes: Positions, found: NDArray[np.bool_]) -> Positions:
    positions = np.flatnonzero(found)
    return positions[np.searchsorted(quotes, positions) % 2 == 0] if len(quotes) else positions


def _cut(text: NDArray[np.uint8], starts: Positions, ends: Positions) -> NDArray[np.uint8]:
    lengths = ends - starts
    if not lengths.any():
        return text
    keep = np.ones(len(text), dtype=np.bool_)
    keep[np.arange(lengths.sum()) + np.repeat(ends - lengths.cumsum(), lengths)] = False
    return text[keep]
