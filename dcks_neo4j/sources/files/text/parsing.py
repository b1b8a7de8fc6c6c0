"""Parsing a block of a table into cells of text, with pyarrow."""

import csv
import io
import re
from collections import deque
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.csv

from ....errors import InputError
from ....options.file import WHITESPACE
from ...arrow import has_empty
from ..content import LONGEST_LINE, SAMPLE_BYTES, Block
from . import rows as raw

OTHER_FORMS = (
    "If the file is an adjacency list, with a node and all its neighbours on each line, end its "
    "name in .adjlist; if it is Cytoscape's SIF, in .sif."
)


class OpenQuoteError(InputError):
    """A quote on this line does not close, at least not in this block."""

    def __init__(self, block: Block, offset: int) -> None:
        super().__init__(
            f"{block.quote(offset)} opens a quote that does not close at the end of a cell. "
            "Close it, and double any quote inside the cell."
        )
        self.line = block.line_at(offset)


@dataclass(frozen=True)
class RowFormat:
    delimiter: str
    width: int
    # The positions of the columns to read. In a regular table the first is never empty.
    wanted: tuple[int, ...]
    # A row may have fewer than `width` cells, but not fewer than this.
    least_width: int


@dataclass(frozen=True)
class Cells:
    """The wanted columns of one block, with what is needed to quote a row in a message.

    `mended` is the block after any repairs, and its rows begin at the byte `start`.
    """

    columns: list[pa.ChunkedArray]
    mended: Block
    start: int
    delimiter: str
    # The block before repairs. Its line numbers are the same as those of `mended`.
    original: Block

    def quote(self, row: int) -> str:
        starts = raw.find_rows(self.mended.data[self.start :], self.delimiter).starts
        line = self.mended.line_at(self.start + int(starts[min(row, len(starts) - 1)]))
        return self.original.quote(self.original.offset_of(line))


def parse(original: Block, start: int, row_format: RowFormat) -> Cells:
    """Parse the block's rows from the byte `start` on.

    If they are padded or uneven, they are repaired and parsed again.
    """
    block = original
    is_padded = _is_padded(block.data, start, row_format)
    columns = None if is_padded else _parse_regular(block.data, start, row_format)
    if columns is None or any(
        map(has_empty, columns[: 2 if row_format.delimiter == WHITESPACE else 1])
    ):
        block = _mended(block, start, row_format)
        columns = _parse_regular(block.data, start, row_format)
    if columns is None or _cells_span_lines(block.data, start, len(columns[0])):
        _check_quotes(block, start, row_format.delimiter)
    if columns is None:
        raise InputError(
            f"The rows from line {block.line_at(start):,} on do not all have {row_format.width} "
            "columns. Look for a quote inside a cell: it must be doubled, and the cell quoted."
        )
    return Cells(columns, block, start, row_format.delimiter, original)


def _is_padded(data: bytes, start: int, row_format: RowFormat) -> bool:
    """Whether cells have spaces or tabs around them that pyarrow would misread with no error."""
    if row_format.delimiter == WHITESPACE:
        return data.find(b"\t", start) >= 0
    # Padded integers would be read right, but slowly.
    sample = data[start : start + SAMPLE_BYTES]
    if re.search(re.escape(row_format.delimiter.encode()) + rb" \d", sample):
        return True
    return data.find(b'"', start) >= 0 and data.find(b' "', start) >= 0


def _parse_regular(data: bytes, start: int, row_format: RowFormat) -> list[pa.ChunkedArray] | None:
    if not re.compile(rb"[^\n]").search(data, start):
        return [pa.chunked_array([], pa.string()) for _ in row_format.wanted]
    wanted = [str(column) for column in row_format.wanted]
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(data)[start:],
            pyarrow.csv.ReadOptions(
                column_names=[str(column) for column in range(row_format.width)],
                block_size=LONGEST_LINE,
            ),
            pyarrow.csv.ParseOptions(
                delimiter=row_format.delimiter, newlines_in_values=data.find(b'"', start) >= 0
            ),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(wanted, pa.string()),
                include_columns=list(dict.fromkeys(wanted)),
                check_utf8=False,
            ),
        )
    except pa.ArrowInvalid:
        return None
    return [table[name] for name in wanted]


def _mended(block: Block, start: int, row_format: RowFormat) -> Block:
    data = block.data
    body = raw.without_padding(data[start:], row_format.delimiter)
    rows = raw.find_rows(body, row_format.delimiter)
    blank = raw.blank_rows(body, rows)
    misfits = np.union1d(
        raw.surplus_cells(rows, row_format.width),
        np.flatnonzero(rows.widths < row_format.least_width),
    )
    misfits = misfits[~blank[misfits]]
    if len(misfits):
        trimmed = Block(data[:start] + body, block.lines_before)
        _check_quotes(trimmed, start, row_format.delimiter)
        line = block.quote(block.offset_of(trimmed.line_at(start + rows.starts[misfits[0]])))
        raise InputError(_misfit(line, rows.widths, misfits, row_format))
    evened = raw.evened(body, rows, blank, row_format.delimiter, row_format.width)
    return Block(data[:start] + evened, block.lines_before)


def _misfit(line: str, widths: raw.Positions, misfits: raw.Positions, row_format: RowFormat) -> str:
    width = int(widths[misfits[0]])
    message = f"{line} has {width} column{'s' * (width != 1)}, and the table has {row_format.width}"
    if len(misfits) > 1:
        message += f" (rows that do not fit: at least {len(misfits):,})"
    message += ". Correct or remove it."
    if width > row_format.width:
        separator = "a space" if row_format.delimiter == WHITESPACE else repr(row_format.delimiter)
        message += f" A cell with {separator} in it needs double quotes."
    if len(misfits) > max(1, len(widths) // 10):
        message += f" {OTHER_FORMS}"
    return message


def _cells_span_lines(data: bytes, start: int, row_count: int) -> bool:
    if data.find(b'"', start) < 0:
        return False
    line_feeds = np.frombuffer(data, dtype=np.uint8, offset=start) == ord("\n")
    lines = np.count_nonzero(line_feeds[1:] > line_feeds[:-1]) + (not line_feeds[-1])
    last_line = data[data.rfind(b"\n", 0, len(data) - 1) + 1 :]
    return bool(lines != row_count or last_line.count(b'"') % 2)


def _check_quotes(block: Block, start: int, delimiter: str) -> None:
    """Refuse a quote that does not close: it would swallow the rows after it."""
    data = block.data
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
        raise OpenQuoteError(block, start + lines.tell()) from None
