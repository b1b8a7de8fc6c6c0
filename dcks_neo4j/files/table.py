"""Parsing a table's cells, as text, with pyarrow."""

import csv
import io
import re
from collections import deque
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.csv

from ..arrays import has_empty
from ..errors import InputError
from . import rows as raw
from .content import SAMPLE_BYTES, line_at, quote_line
from .reading import WHITESPACE

_BLOCK_BYTES = 1 << 22


@dataclass(frozen=True)
class Shape:
    delimiter: str
    width: int
    # The columns to read: an edge's two ends, then its weight if it has one.
    wanted: tuple[int, ...]
    # Rows may stop short of `width`, but not of this.
    least_width: int


@dataclass(frozen=True)
class Table:
    """The wanted columns of the rows of `data` from the byte `start` on."""

    columns: list[pa.ChunkedArray]
    data: bytes
    start: int
    delimiter: str
    # The text before it was mended. Its lines have the same numbers.
    original: bytes

    def quote(self, row: int) -> str:
        starts = raw.find_rows(self.data[self.start :], self.delimiter).starts
        offset = self.start + int(starts[min(row, len(starts) - 1)])
        return _quote_original(self.original, line_at(self.data, offset))


def parse(original: bytes, start: int, shape: Shape) -> Table:
    """Read the rows from the byte `start` on. Only an irregular table costs a second pass."""
    data = original
    columns = None if _is_padded(data, start, shape) else _parse_regular(data, start, shape)
    if columns is None or any(map(has_empty, columns[:2])):
        data = _mended(data, start, shape)
        columns = _parse_regular(data, start, shape)
    if columns is None or _cells_span_lines(data, start, len(columns[0])):
        _check_quotes(data, start, shape.delimiter)
    if columns is None:
        raise InputError(
            f"The rows from line {line_at(data, start):,} on do not all have {shape.width} "
            "columns. Look for a quote inside a cell: it must be doubled, and the cell quoted."
        )
    return Table(columns, data, start, shape.delimiter, original)


def _quote_original(original: bytes, line: int) -> str:
    line_feeds = np.flatnonzero(np.frombuffer(original, dtype=np.uint8) == ord("\n"))
    return quote_line(original, int(line_feeds[line - 2]) + 1 if line > 1 else 0)


def _is_padded(data: bytes, start: int, shape: Shape) -> bool:
    """Whether there is padding that pyarrow would accept, and misread."""
    if shape.delimiter == WHITESPACE:
        return data.find(b"\t", start) >= 0
    # Padded integers would be read right, but slowly.
    sample = data[start : start + SAMPLE_BYTES]
    if re.search(re.escape(shape.delimiter.encode()) + rb" \d", sample):
        return True
    return data.find(b'"', start) >= 0 and data.find(b' "', start) >= 0


def _parse_regular(data: bytes, start: int, shape: Shape) -> list[pa.ChunkedArray] | None:
    if not re.compile(rb"[^\n]").search(data, start):
        return [pa.chunked_array([], pa.string()) for _ in shape.wanted]
    wanted = [str(column) for column in shape.wanted]
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(data)[start:],
            pyarrow.csv.ReadOptions(
                column_names=[str(column) for column in range(shape.width)],
                block_size=_BLOCK_BYTES,
            ),
            pyarrow.csv.ParseOptions(
                delimiter=shape.delimiter, newlines_in_values=data.find(b'"', start) >= 0
            ),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(wanted, pa.string()),
                include_columns=wanted,
                check_utf8=False,
            ),
        )
    except pa.ArrowInvalid:
        return None
    return list(table.columns)


def _mended(data: bytes, start: int, shape: Shape) -> bytes:
    body = raw.without_padding(data[start:], shape.delimiter)
    rows = raw.find_rows(body, shape.delimiter)
    blank = raw.blank_rows(body, rows)
    misfits = np.union1d(
        raw.surplus_cells(rows, shape.width), np.flatnonzero(rows.widths < shape.least_width)
    )
    misfits = misfits[~blank[misfits]]
    if len(misfits):
        trimmed = data[:start] + body
        _check_quotes(trimmed, start, shape.delimiter)
        line = _quote_original(data, line_at(trimmed, start + rows.starts[misfits[0]]))
        width = int(rows.widths[misfits[0]])
        separator = "a space" if shape.delimiter == WHITESPACE else repr(shape.delimiter)
        hint = f" A cell with {separator} in it needs double quotes." * (width > shape.width)
        raise InputError(
            f"{line} has {width} column{'s' * (width != 1)}, and the table has {shape.width} "
            f"(rows that do not fit: {len(misfits):,}). Correct or remove it.{hint}"
        )
    return data[:start] + raw.evened(body, rows, blank, shape.delimiter, shape.width)


def _cells_span_lines(data: bytes, start: int, row_count: int) -> bool:
    if data.find(b'"', start) < 0:
        return False
    line_feeds = np.frombuffer(data, dtype=np.uint8, offset=start) == ord("\n")
    lines = np.count_nonzero(line_feeds[1:] > line_feeds[:-1]) + (not line_feeds[-1])
    last_line = data[data.rfind(b"\n", 0, len(data) - 1) + 1 :]
    return bool(lines != row_count or last_line.count(b'"') % 2)


def _check_quotes(data: bytes, start: int, delimiter: str) -> None:
    """Refuse a quote that does not close: it would swallow the rows after it."""
    if data.find(b'"', start) < 0:
        return
    lines = io.StringIO(data[start:].decode("latin-1"), newline="\n")
    reader = csv.reader(lines, delimiter=delimiter, strict=True)
    row_count = iter(range(len(data) + 1))
    try:
        deque(zip(reader, row_count, strict=False), maxlen=0)
    except csv.Error:
        # The reader stops where the damage shows, so replay the rows before it to find its start.
        lines.seek(0)
        deque(zip(range(next(row_count)), csv.reader(lines, delimiter=delimiter), strict=False), 0)
        raise InputError(
            f"{quote_line(data, start + lines.tell())} opens a quote that does not close at the "
            "end of a cell. Close it, and double any quote inside the cell."
        ) from None
