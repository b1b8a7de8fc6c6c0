"""The columns of a data frame, an Arrow table, an array or a list of edges."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa

from ...errors import InputError
from .objects import is_from

# A column is an Arrow array, or a plain list if no one Arrow type fits its cells.
Cells: TypeAlias = pa.ChunkedArray | list[Any]

_KINDS = (
    "an igraph or networkx graph, a list or array of edges, a sparse matrix, a pandas, polars or "
    "Arrow table, or what project or read_graph returns"
)


@dataclass(frozen=True)
class Frame:
    # A column without a heading has "".
    headings: list[str]
    length: int
    # `cells(position, rows)` returns a column's cells at those rows, or all for `slice(None)`.
    cells: Callable[[int, Any], Cells]


def as_frame(table: Any) -> Frame:
    if is_from(table, "pandas", "Series") and table.index.nlevels > 1:
        table = table.to_frame(table.name or "weight")
    if is_from(table, "pandas", "DataFrame"):
        return _from_pandas(table)
    if is_from(table, "polars", "LazyFrame"):
        table = table.collect()
    if is_from(table, "polars", "DataFrame"):
        return Frame(table.columns, len(table), lambda at, rows: _from_polars(table[rows, at]))
    if isinstance(table, np.ndarray):
        return _from_array(table)
    if hasattr(table, "__arrow_c_stream__") and not is_from(table, "pandas", "Series"):
        return _from_arrow(table)
    if isinstance(table, str | os.PathLike):
        raise InputError(f"graph must be {_KINDS}. To search a file, pass read_graph({table!r}).")
    if isinstance(table, bytes | Mapping) or not isinstance(table, Iterable):
        raise InputError(f"graph must be {_KINDS}, not {type(table).__name__}.")
    return _from_rows(list(table))


def as_arrow(cells: Sequence[Any]) -> Cells:
    """Convert the cells to Arrow if they are all numbers or all text, or else return a list.

    Arrow would alter other values: it turns `True` into 1, and bytes into text.
    """
    kinds = set(map(type, cells)) - {type(None)}
    are_numbers = all(issubclass(kind, Real) and kind is not bool for kind in kinds)
    if are_numbers or all(issubclass(kind, str) for kind in kinds):
        try:
            return pa.chunked_array(
                [pa.array(cells, from_pandas=True)] if kinds else [pa.nulls(len(cells))]
            )
        except (pa.ArrowException, OverflowError, UnicodeError):
            pass
    return [None if is_missing(cell) else cell for cell in cells]


def as_text(cells: Cells) -> pa.ChunkedArray:
    """Convert a list of cells to an Arrow column of text. An Arrow column is returned as it is."""
    if not isinstance(cells, list):
        return cells
    texts = (
        None if cell is None else str(int(cell) if cell is True or cell is False else cell)
        for cell in cells
    )
    return pa.chunked_array([pa.array(texts, pa.large_string())])


def is_missing(cell: Any) -> bool:
    if isinstance(cell, Real) and not isinstance(cell, Integral):
        return bool(cell != cell)
    return cell is None or type(cell).__name__ in ("NAType", "NaTType")


def _from_pandas(table: Any) -> Frame:
    # After a `groupby` the edge's ends are in the index, so make them columns again.
    if table.index.nlevels > 1 or (table.index.name is not None and table.shape[1] < 2):
        table = table.reset_index(allow_duplicates=True)

    def cells(position: int, rows: Any) -> Cells:
        series = table.iloc[rows, position]
        if series.dtype != object:
            try:
                return pa.chunked_array(pa.array(series, from_pandas=True))
            except (pa.ArrowException, TypeError):
                pass
        return as_arrow(series.tolist())

    return Frame(list(map(str, table.columns)), len(table), cells)


def _from_polars(series: Any) -> Cells:
    is_object = str(series.dtype) == "Object"
    return as_arrow(series.to_list()) if is_object else pa.chunked_array(series.to_arrow())


def _from_arrow(stream: Any) -> Frame:
    try:
        table = stream if isinstance(stream, pa.Table) else pa.table(stream)
    except (pa.ArrowException, TypeError, ValueError):
        raise InputError(f"graph must be {_KINDS}, not one column.") from None

    def cells(position: int, rows: Any) -> Cells:
        column = table.column(position)
        if isinstance(rows, slice):
            return column
        return pa.chunked_array(
            [c for row in rows for c in column[row : row + 1].chunks], column.type
        )

    return Frame(table.column_names, len(table), cells)


def _from_array(array: np.ndarray) -> Frame:
    def converted(cells: np.ndarray) -> Cells:
        is_plain = cells.dtype.kind in "iuf" and cells.dtype.isnative
        return pa.chunked_array([cells]) if is_plain else as_arrow(cells.tolist())

    array = np.asarray(array)
    if names := array.dtype.names:
        return Frame(list(names), len(array), lambda at, rows: converted(array[names[at]][rows]))
    if array.ndim == 1:
        return _from_rows(array.tolist())
    if array.ndim != 2 or array.shape[1] > max(array.shape[0], 3):
        raise InputError(
            f"An array of edges has one row for each edge, and this has the shape {array.shape}. "
            "If it has a column for each, pass its transpose."
        )
    return Frame([""] * array.shape[1], len(array), lambda at, rows: converted(array[rows, at]))


def _from_rows(rows: list[Any]) -> Frame:
    # A dictionary, a named tuple or a record from Neo4j's driver names its cells.
    if rows and all(hasattr(row, "keys") for row in rows):
        keys = list(dict.fromkeys(key for row in rows for key in row.keys()))  # noqa: SIM118
        return _from_lists({key: [row.get(key) for row in rows] for key in keys}.items(), len(rows))
    for number, row in enumerate(rows):
        if isinstance(row, str | bytes) or not hasattr(row, "__len__") or len(row) < 2:
            raise InputError(f"An edge is a pair of nodes, and edge {number} is {row!r:.60}.")
    cells = [list(column) for column in zip_longest(*rows)] or [[], []]
    headings = getattr(rows[0], "_fields", ()) if rows else ()
    columns = list(zip_longest(headings, cells, fillvalue=""))
    # networkx puts an edge's attributes last, in a dictionary.
    if len(cells) > 2 and all(isinstance(cell, Mapping | None) for cell in cells[-1]):
        keys = list(dict.fromkeys(key for cell in cells[-1] for key in cell or ()))
        columns = [("source", cells[0]), ("target", cells[1])]
        for key in (key for key in keys if key not in ("source", "target")):
            columns.append((key, [cell.get(key) if cell else None for cell in cells[-1]]))
    return _from_lists(columns, len(rows))


def _from_lists(named: Iterable[tuple[Any, Any]], length: int) -> Frame:
    columns = list(named)

    def cells(position: int, rows: Any) -> Cells:
        column = columns[position][1]
        return as_arrow(column if isinstance(rows, slice) else [column[row] for row in rows])

    return Frame([str(heading) for heading, _ in columns], length, cells)
