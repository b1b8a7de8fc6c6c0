"""The first rows of a file, split into cells: the evidence for every guess about its layout."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from .content import SAMPLE_BYTES
from .reading import WHITESPACE

SAMPLE_ROWS = 200

_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?:\d\d")
_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,']*([eE][-+]?\d+)?")


@dataclass(frozen=True)
class Row:
    cells: list[str]
    # Where the row starts and where the next one does, in bytes.
    start: int
    end: int

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_date(cell: str) -> bool:
    return _DATE.match(cell) is not None


def split(line: str, delimiter: str) -> list[str]:
    return next(_cells([line], delimiter), [])


def sample_rows(data: bytes, delimiter: str, start: int = 0) -> list[Row]:
    """The first rows from `start` on that are not blank."""
    return list(islice(_rows(data, delimiter, start), SAMPLE_ROWS))


def usual_width(rows: list[Row]) -> int:
    """The commonest number of cells. A tie goes to the later rows: titles come first."""
    widths = Counter(len(row.cells) for row in reversed(rows) if row.filled > 1)
    return widths.most_common(1)[0][0] if widths else 1


def _rows(data: bytes, delimiter: str, start: int) -> Iterator[Row]:
    end = start

    def lines() -> Iterator[str]:
        nonlocal end
        while end < len(data):
            begin, end = end, data.find(b"\n", end) + 1 or len(data)
            yield data[begin : min(end, begin + SAMPLE_BYTES)].decode(errors="replace")

    for cells in _cells(lines(), delimiter):
        if any(cells):
            yield Row(cells, start, end)
        start = end


def _cells(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    if delimiter == WHITESPACE:
        lines = (line.replace("\t", " ").strip(" \n") for line in lines)
    try:
        for cells in csv.reader(lines, delimiter=delimiter, skipinitialspace=True):
            yield [cell.strip() for cell in cells]
    except csv.Error:
        # A quote that never closes. The sample ends here, and the full parse reports it.
        return
