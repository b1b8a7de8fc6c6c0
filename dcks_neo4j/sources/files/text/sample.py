"""The first rows of a file, split into cells: the evidence for every guess about its layout."""

import csv
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from ....options.file import WHITESPACE
from ...tables.cells import Column

SAMPLE_ROWS = 200
_SPREAD_ROWS = 1800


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


def split(line: str, delimiter: str) -> list[str]:
    return next((row.cells for row in sample_rows(line.encode(), delimiter)), [])


def sample_rows(data: bytes, delimiter: str) -> list[Row]:
    """The first rows that are not blank."""
    rows: list[Row] = []
    # A quote that never closes ends the sample, and the full parse reports it.
    with suppress(csv.Error):
        rows.extend(islice(all_rows(data, delimiter), SAMPLE_ROWS))
    return rows


def spread_rows(data: bytes, delimiter: str, start: int, width: int) -> list[list[str]]:
    """Sample rows of `width` cells evenly from the text after `start`.

    The first rows alone would mislead, as in a sorted file they are all alike.
    """
    step = (len(data) - start) // _SPREAD_ROWS + 1
    starts = {data.rfind(b"\n", 0, at) + 1 for at in range(start, len(data), step)}
    lines = (data[at : data.find(b"\n", at) + 1] for at in sorted(starts) if at >= start)
    rows = (split(line.decode(errors="replace"), delimiter) for line in lines)
    return [cells for cells in rows if len(cells) == width]


def as_columns(rows: list[list[str]], names: list[str], width: int) -> list[Column]:
    def at(cells: list[str], position: int) -> str:
        return cells[position] if position < len(cells) else ""

    return [Column(n, at(names, n), [at(cells, n) for cells in rows]) for n in range(width)]


def usual_width(rows: list[Row]) -> int:
    """Return the commonest number of cells. Later rows win a tie, as early ones may be titles."""
    widths = Counter(len(row.cells) for row in reversed(rows) if row.filled > 1)
    return widths.most_common(1)[0][0] if widths else 1


def all_rows(data: bytes, delimiter: str) -> Iterator[Row]:
    """The rows that are not blank. Raises `csv.Error` if a cell is too long."""
    start = end = 0

    def lines() -> Iterator[str]:
        nonlocal end
        while end < len(data):
            begin, end = end, data.find(b"\n", end) + 1 or len(data)
            line = data[begin:end].decode(errors="replace")
            yield line.replace("\t", " ").strip(" \n") if delimiter == WHITESPACE else line

    for cells in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True):
        if any(cells := [cell.strip() for cell in cells]):
            yield Row(cells, start, end)
        start = end
