"""Joins a folder's CSV parts into one text, with one header and the columns of its partitions."""

import csv
import io
import re
from bisect import bisect_left
from collections import deque
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from ...errors import InputError
from ...model.graph import Graph
from ..tables.cells import is_number
from ..tables.reading import Reading
from . import columnar, unsupported
from .content import Content
from .converted import Converted, ReadText
from .folders import FolderPart
from .storage import count_lines
from .text import delimiters
from .text.comments import sounds_like_header
from .text.sample import split


def read(parts: list[FolderPart], read_text: ReadText, reading: Reading) -> Graph:
    joined = JoinedParts(parts, reading)
    return Converted(joined.chunks(), joined.origin, joined.settled).read(read_text, reading)


class JoinedParts:
    def __init__(self, parts: list[FolderPart], reading: Reading) -> None:
        self._reading, self._delimiter = reading, reading.options.delimiter or ""
        lines = {part: self._first_line(part) for part in parts}
        self._delimiter = self._delimiter or ","
        firsts = {part: split(line, self._delimiter) for part, line in lines.items() if line}
        if not firsts:
            raise InputError("The folder's files have no edges.")
        self.parts, (first, *others) = list(firsts), firsts.values()
        is_shared = all(cells == first for cells in others)
        if not is_shared:
            _refuse_different_tables(firsts)
        header = reading.options.header
        if header is None:
            header = sounds_like_header(first) or bool(others and not any(map(is_number, first)))
        self.has_header = header and is_shared
        keys = dict.fromkeys(key for part in parts for key in part.partition if key not in first)
        # A lone part may start with a header of unknown words, to which no value must be added.
        self.keys = list(keys) if self.has_header or others else []
        self.settled = {"header": True} if self.has_header and self.keys else {}
        # The number of lines in the text before each part's first row.
        self._lines_before: list[int] = []

    def chunks(self) -> Iterator[bytes]:
        lines = 0
        for part in self.parts:
            self._lines_before.append(lines)
            for chunk in self.text_of(part):
                lines += count_lines(chunk)
                yield chunk

    def origin(self, line: int) -> str:
        at = max(bisect_left(self._lines_before, line) - 1, 0)
        return f"Line {line - self._lines_before[at]:,} of {self.parts[at].name}"

    def _first_line(self, part: FolderPart) -> str:
        """The part's first line. The first part that has several lines also sets the delimiter."""
        with part.opened(self._reading) as storage:
            if columnar.recognise(storage):
                raise InputError("The folder holds text too. Name one file, or remove the others.")
            unsupported.refuse_binary(storage.start)
            head = Content(storage, self._reading.options.encoding).head
            if head.strip().count(b"\n") and not self._delimiter:
                unsupported.refuse_text(head)
                self._delimiter = delimiters.detect(head)
        line, end, _ = head.partition(b"\n")
        return (line + end).decode(errors="replace")

    def text_of(self, part: FolderPart) -> Iterator[bytes]:
        cells = self._as_cells(part.partition.get(key, "") for key in self.keys)
        in_quotes = False
        with part.opened(self._reading) as storage:
            for block in Content(storage, self._reading.options.encoding).blocks():
                data = self._with_doubled_quotes(block.data)
                if data and not data.endswith(b"\n"):
                    data += b"\n"
                if self.has_header and not block.lines_before:
                    header, _, data = data.partition(b"\n")
                    # A blank line stands in for a later header, so that lines keep their numbers.
                    is_first = part == self.parts[0]
                    yield header + self._as_cells(self.keys) + b"\n" if is_first else b"\n"
                if cells:
                    data, in_quotes = _with_cells(data, cells, in_quotes)
                yield data

    def _with_doubled_quotes(self, data: bytes) -> bytes:
        """Spark puts a backslash before a quote within a cell, where other programs double it."""
        if b'\\"' not in data or _is_usual_csv(data, self._delimiter):
            return data
        self._reading.note("A backslash before a quote was read as Spark's escape of that quote.")
        return re.sub(rb'(\\\\)|\\"', lambda found: found[1] or b'""', data)

    def _as_cells(self, values: Iterable[str]) -> bytes:
        """The text that adds these cells to a line."""
        text = io.StringIO()
        csv.writer(text, delimiter=self._delimiter, lineterminator="").writerow(["", *values])
        return text.getvalue().encode() if self.keys else b""


def _refuse_different_tables(firsts: dict[FolderPart, list[str]]) -> None:
    """Parts that start differently are one table only if they are numbered, and have no header."""
    (first_part, first), *others = firsts.items()
    for part, cells in others:
        is_like = _unnumbered(part) == _unnumbered(first_part) and len(cells) == len(first)
        is_reordered = len(cells) > 2 and set(cells) == set(first)
        is_header = (is_reordered or sounds_like_header(cells)) and not any(map(is_number, cells))
        if cells != first and (not is_like or is_header):
            raise InputError(
                f"{first_part.name} starts with {', '.join(first)[:60]!r}, and {part.name} with "
                f"{', '.join(cells)[:60]!r}, so they do not seem to be parts of one table. Name "
                "one file, or give them all the same header."
            )


def _unnumbered(part: FolderPart) -> str:
    return re.sub(r"[0-9a-f-]*\d[0-9a-f-]*", "", Path(part.name).name)


def _is_usual_csv(data: bytes, delimiter: str) -> bool:
    lines = io.StringIO(data.decode(errors="replace"))
    try:
        deque(csv.reader(lines, delimiter=delimiter, strict=True), maxlen=0)
    except csv.Error:
        return False
    return True


def _with_cells(data: bytes, cells: bytes, in_quotes: bool) -> tuple[bytes, bool]:
    """Add `cells` to the end of each row. A quoted cell may span lines, and blocks too."""
    if not in_quotes and b'"' not in data and b"\n\n" not in b"\n" + data:
        return data.replace(b"\n", cells + b"\n"), False
    lines = data.split(b"\n")[:-1]
    are_open = np.cumsum([in_quotes, *(line.count(b'"') for line in lines)]) % 2
    rows = (
        line + (b"\n" if is_open or not line else cells + b"\n")
        for line, is_open in zip(lines, are_open[1:], strict=True)
    )
    return b"".join(rows), bool(are_open[-1])
