"""Reading a Matrix Market file as a graph: each stored entry is an edge."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import InputError
from ..graph import Graph
from .comments import strip_comments
from .content import quote_line
from .edge_list import to_graph
from .reading import WHITESPACE, Reading
from .table import Shape, Table, parse

_BANNER = re.compile(rb"\s*%+ ?MatrixMarket(.*)", re.I)
_SIZE = re.compile(rb"\s*(\d{1,18})[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*(?:\n|\Z)")
_WEIGHT_NAMES = ("3", "weight", "value")
_MOST_NODES = 100_000_000


def recognise(head: bytes, path: str) -> bool:
    return bool(_BANNER.match(head) or re.search(r"\.mtx(\.\w+)?$", path, re.I))


def read(data: bytes, reading: Reading) -> Graph:
    banner = _BANNER.match(data)
    kind = banner[1].lower().split() if banner else []
    if b"array" in kind or (b"complex" in kind and reading.needs_weights):
        raise InputError(
            "Line 1 declares a dense or complex matrix. Save it in coordinate format, with real "
            "values or none."
        )
    data, _ = strip_comments(data, WHITESPACE, comments=True)
    size = _SIZE.match(data)
    if not size:
        raise InputError(
            f"{quote_line(data, len(data) - len(data.lstrip()))} should give the matrix's rows, "
            "columns and entries. Add that line, as Matrix Market requires."
        )
    rows, columns, entries = map(int, size.groups())
    if max(rows, columns) > _MOST_NODES:
        raise InputError(f"The matrix has more than {_MOST_NODES:,} rows or columns.")
    width = len(re.compile(rb"\s*(.*)").findall(data[size.end() : size.end() + 4096])[0].split())
    width = max(width, 3 if {b"real", b"integer"}.intersection(kind) else 2)
    table = parse(data, size.end(), Shape(WHITESPACE, width, _wanted(width, reading), 2))
    if len(table.columns[0]) != entries:
        raise InputError(
            f"{quote_line(data, size.start(1))} promises {entries:,} entries, and the file has "
            f"{len(table.columns[0]):,}. If it was cut short, fetch it again."
        )
    _check_range(table, 0, rows)
    _check_range(table, 1, columns)
    if rows != columns:
        return to_graph(table, reading, sides=("row", "column"))
    every_node = pa.chunked_array([np.arange(1, rows + 1)]).cast(pa.string())
    return to_graph(table, reading, every_node=every_node)


def _wanted(width: int, reading: Reading) -> tuple[int, ...]:
    if reading.source is not None:
        raise InputError("A Matrix Market file has no use for --source and --target.")
    if reading.weight is None:
        return 0, 1
    if width < 3:
        raise InputError("The matrix is a pattern, with no values. Leave out --weight.")
    if str(reading.weight).casefold() not in _WEIGHT_NAMES:
        raise InputError(f"A matrix's values are --weight 3, not {reading.weight!r}.")
    return 0, 1, 2


def _check_range(table: Table, column: int, limit: int) -> None:
    cells = table.columns[column]
    wrong = pc.or_(pc.invert(pc.ascii_is_decimal(cells)), pc.starts_with(cells, "0"))
    wrong = pc.or_(wrong, pc.greater(pc.binary_length(cells), 18))
    if not pc.any(wrong).as_py():
        wrong = pc.greater(cells.cast(pa.int64()), limit)
    if (row := pc.index(wrong, True).as_py()) >= 0:
        raise InputError(
            f"{table.quote(row)} is outside the matrix, whose {('rows', 'columns')[column]} run "
            f"from 1 to {limit:,}. Correct it, or the line that gives the size."
        )
