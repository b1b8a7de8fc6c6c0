"""Reads a file's text a block at a time, converted to UTF-8 with line feeds as line ends.

Text stays in bytes, and is checked to be valid UTF-8 only where it is used. So text in another
encoding does no harm in a comment or in an unused column.
"""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ...errors import InputError
from ..tables.nodes import NOT_UTF8
from .storage import Storage, count_lines

# How much of a file's start decides its format.
SAMPLE_BYTES = 1 << 16
LONGEST_LINE = 1 << 22

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_ENCODING = re.compile(rb"""\A\s*<\?xml[^>]*encoding=["']([\w.-]+)""")


@dataclass(frozen=True)
class Block:
    """A stretch of a file's text, and the number of lines that come before it."""

    data: bytes
    lines_before: int = 0

    def line_at(self, offset: int) -> int:
        return self.lines_before + self.data.count(b"\n", 0, offset) + 1

    def offset_of(self, line: int) -> int:
        skipped = line - self.lines_before - 1
        line_feeds = np.flatnonzero(np.frombuffer(self.data, dtype=np.uint8) == ord("\n"))
        return int(line_feeds[skipped - 1]) + 1 if skipped else 0

    def quote(self, offset: int) -> str:
        """Return "Line 7 ('its text')" for the line that holds `offset`."""
        start = self.data.rfind(b"\n", 0, offset) + 1
        text = self.data[start : start + 400].partition(b"\n")[0].decode(errors="replace")
        return f"Line {self.line_at(offset):,} ({text if len(text) <= 60 else text[:57] + '...'!r})"

    def require_utf8(self, start: int = 0, end: int | None = None) -> None:
        try:
            self.data[start:end].decode()
        except UnicodeDecodeError as error:
            raise InputError(f"{self.quote(start + error.start)} {NOT_UTF8}") from None


class Content:
    """A file's text, which can be read any number of times.

    `head` is its first few megabytes, and may end in the middle of a line.
    """

    def __init__(self, storage: Storage, encoding: str | None) -> None:
        self._storage, self._encoding = storage, encoding
        self.head = next(self.pieces(), Block(b"")).data

    def pieces(self) -> Iterator[Block]:
        """Yield the text in pieces that may end in the middle of a line."""
        lines = 0
        for data in _with_line_feeds(self._in_utf8()):
            piece = Block(data, lines)
            if (nul := data.find(b"\0")) >= 0:
                raise InputError(
                    f"Line {piece.line_at(nul):,} has a NUL byte, so this is not plain text. If it "
                    "is an archive, unpack it; if it is UTF-16, pass --encoding 'utf-16-le' or "
                    "'utf-16-be'."
                )
            yield piece
            lines += count_lines(data)

    def blocks(self) -> Iterator[Block]:
        """Yield the text in blocks of whole lines."""
        pieces = self.pieces()
        block = next(pieces, Block(b""))
        for piece in pieces:
            end = piece.data.find(b"\n") + 1
            # Complete this block's last line with the start of the next piece.
            data = block.data + (piece.data[:end] if end else piece.data)
            if len(data) - data.rfind(b"\n", 0, len(data) - 1) > LONGEST_LINE:
                raise InputError(
                    f"Line {piece.lines_before + 1:,} is longer than {LONGEST_LINE >> 20} MB, so "
                    "this is not a table with one edge a line."
                )
            block = Block(data, block.lines_before)
            if end:
                yield block
                block = Block(piece.data[end:], piece.lines_before + 1)
        yield block

    def _in_utf8(self) -> Iterator[bytes]:
        chunks = self._storage.chunks()
        first = next(chunks, b"")
        encoding = _marked_encoding(first) or self._encoding or _apparent_encoding(first)
        if encoding != "utf-8":
            chunks = _recoded(chain([first], chunks), encoding)
            first = next(chunks)
        yield first.removeprefix(codecs.BOM_UTF8)
        yield from chunks


def _with_line_feeds(chunks: Iterator[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in chunks:
        data = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        if b"\r" in data:
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        # Old Windows programs end a file with Ctrl-Z.
        if data := data.removesuffix(b"\x1a"):
            yield data


def _marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)


def _apparent_encoding(data: bytes) -> str:
    head = data[:4096]
    if declared := _XML_ENCODING.match(head):
        name = declared[1].decode().lower()
        # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
        return "utf-8" if name.startswith("utf") else name
    # In UTF-16, each ASCII character has a NUL byte: at odd offsets if it is little-endian, and at
    # even ones if it is big-endian.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) // 20, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _recoded(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    try:
        decoder = codecs.getincrementaldecoder(encoding)()
    except LookupError:
        raise InputError(f"Unknown encoding {encoding!r}. Pass --encoding.") from None
    lines = 0
    for chunk in chain(chunks, [b""]):
        state = decoder.getstate()
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError as error:
            decoder.setstate(state)
            decoder.errors = "replace"
            lines += decoder.decode(chunk[: getattr(error, "start", 0)]).count("\n")
            raise InputError(
                f"Line {lines + 1:,} is not valid {encoding} ({getattr(error, 'reason', error)}). "
                "Pass the right --encoding, or save the file as UTF-8."
            ) from None
        lines += text.count("\n")
        yield text.encode()
