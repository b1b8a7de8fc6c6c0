"""Delimited text without its comments, and the table in it, read a block at a time."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ....options.file import WHITESPACE
from ...arrow import mask
from ...tables.reading import Reading
from ..content import LONGEST_LINE, Block, Content
from .comments import strip_comments
from .parsing import Cells, OpenQuoteError, RowFormat, parse
from .sample import Row


class Text:
    """A file's delimited text, with its comment lines blanked.

    `head` is the first block, and `opening` holds the comments above the first row.
    """

    def __init__(
        self,
        content: Content,
        delimiter: str,
        reading: Reading,
        *,
        comments: bool | None,
        preamble: int = 0,
    ) -> None:
        """`preamble` is the number of lines to skip at the top, such as Excel's `sep=;` line."""
        self.content, self.delimiter, self.reading = content, delimiter, reading
        self._comments, self.preamble = comments, preamble
        self.head, self.opening = self.stripped(next(content.blocks()))

    def stripped(self, block: Block) -> tuple[Block, list[str]]:
        if self.preamble and not block.lines_before:
            block = Block(b"\n" * self.preamble + block.data.split(b"\n", self.preamble)[-1])
        return strip_comments(block, self.delimiter, self._comments, self.reading)

    def blocks(self) -> Iterator[Block]:
        return (self.stripped(block)[0] for block in self.content.blocks())


@dataclass(frozen=True)
class Table:
    """The rows of a `Text` below any titles and header, which can be parsed in batches."""

    text: Text
    # Where the first row starts in `text.head`.
    start: int
    row_format: RowFormat
    # Later copies of this header are skipped. Concatenating files leaves such copies.
    header: Row | None = None
    # Whether to skip the rows whose first wanted cell is empty, such as APOC's rows of nodes.
    is_sparse: bool = False

    def batches(self) -> Iterator[list[pa.ChunkedArray]]:
        for cells in self._parsed():
            if self.is_sparse:
                kept = _is_filled(cells.columns[0])
                yield [column.filter(kept) for column in cells.columns]
            else:
                yield cells.columns

    def locate(self, row: int) -> str:
        """Return "Line 7 ('its text')" for a row.

        Only messages need this, so it reads the file again.
        """
        for cells in self._parsed():
            rows = np.arange(len(cells.columns[0]))
            if self.is_sparse:
                rows = rows[mask(_is_filled(cells.columns[0]).combine_chunks())]
            if row < len(rows):
                return cells.quote(int(rows[row]))
            row -= len(rows)
        return "A row"

    def _parsed(self) -> Iterator[Cells]:
        """Parse each block. If one ends inside a quoted cell, carry that row over to the next."""
        carried, unclosed = Block(b""), None
        for block in self.text.content.blocks():
            if unclosed:
                block = Block(carried.data + block.data, carried.lines_before)
            try:
                cells, unclosed = self._parse(block), None
            except OpenQuoteError as error:
                cut = block.offset_of(error.line)
                if len(block.data) - cut > LONGEST_LINE:
                    raise
                cells = self._parse(Block(block.data[:cut], block.lines_before))
                carried, unclosed = Block(block.data[cut:], error.line - 1), error
            yield cells
        if unclosed:
            raise unclosed

    def _parse(self, block: Block) -> Cells:
        block, start = self.text.stripped(block)[0], 0 if block.lines_before else self.start
        if self.header and all(occurs(cell, block.data, start) for cell in self.header.cells):
            block = self._without_header(block, start, self.header)
        return parse(block, start, self.row_format)

    def _without_header(self, block: Block, start: int, header: Row) -> Block:
        delimiter = self.text.delimiter
        gap = r"[ \t]" if delimiter == WHITESPACE else re.escape(delimiter)
        cells = gap.join(f' *"?{re.escape(cell)}"? *' for cell in header.cells)
        pattern = f"\n(?:\ufeff)?{cells}$".encode()
        body, count = re.subn(pattern, b"\n", b"\n" + block.data[start:], flags=re.M)
        if not count:
            return block
        self.text.reading.note("The header comes again among the edges, and was skipped there.")
        return Block(block.data[:start] + body[1:], block.lines_before)


def occurs(text: str, data: bytes, start: int = 0) -> bool:
    # Looking for one byte is many times faster than for a word, and often settles it.
    word = text.encode()
    return all(data.find(byte, start) >= 0 for byte in set(word)) and data.find(word, start) >= 0


def _is_filled(column: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.binary_length(column).cast(pa.bool_())
