"""The columns of a data frame, an Arrow table, an array or a list of edges."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from itertools import zip_longest
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa

from ...errors import InputError
from ..binary_ids import is_opaque, spelled_out
from ..tables import headings
from .objects import is_from

# A column is an Arrow array, or a plain list if no one Arrow type fits its cells.
Cells: TypeAlias = pa.ChunkedArray | list[Any]

# An edge usually has at most two nodes, a weight and a time.
WIDEST_EDGE = 4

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
    # Whether the first two columns are known to hold the nodes.
    starts_with_ends: bool = False

    def with_column(self, heading: str, column: Cells) -> "Frame":
        def cells(position: int, rows: Any) -> Cells:
            if position < len(self.headings):
                return self.cells(position, rows)
            return _at(column, rows)

        return replace(self, headings=[*self.headings, heading], cells=cells)


def as_frame(table: Any, asked: Sequence[str] = ()) -> Frame:
    """`asked` holds the column names that the caller gave, one of which may name an index."""
    if is_from(table, "pandas", "Series") and table.index.nlevels > 1:
        table = table.to_frame(table.name or "weight")
    if is_from(table, "pandas", "DataFrame"):
        return _from_pandas(table, asked)
    if is_from(table, "polars", "LazyFrame"):
        table = table.collect()
    if is_from(table, "polars", "DataFrame"):
        return Frame(table.columns, len(table), lambda at, rows: _from_polars(table[rows, at]))
    if isinstance(table, np.ndarray):
        return _from_array(table)
    if isinstance(table, pa.Array):
        return _from_rows(table.to_pylist())
    if hasattr(table, "__arrow_c_stream__") and not is_from(table, "pandas", "Series"):
        return _from_arrow(table)
    if type(table).__module__ == "networkx.classes.reportviews" and "Edge" in type(table).__name__:
        return _from_edge_view(table)
    if isinstance(table, str | os.PathLike):
        raise InputError(f"graph must be {_KINDS}. To search a file, pass read_graph({table!r}).")
    if isinstance(table, bytes | Mapping) or not isinstance(table, Iterable):
        raise InputError(f"graph must be {_KINDS}, not {type(table).__name__}.")
    return _from_rows(list(table))


def as_column(values: Any) -> Cells:
    """The cells of a series, an array or any other sequence."""
    if is_from(values, "pandas", "Series") or is_from(values, "pandas", "Index"):
        return _from_series(values)
    if is_from(values, "polars", "Series"):
        return _from_polars(values)
    if isinstance(values, pa.Array | pa.ChunkedArray):
        return pa.chunked_array(values)
    if isinstance(values, np.ndarray) and values.ndim == 1:
        return _from_numpy(values)
    return as_arrow(list(values))


def as_arrow(cells: Sequence[Any]) -> Cells:
    """Convert the cells to Arrow if they are all numbers or all text, or else return a list.

    Arrow would alter other values: it turns `True` or an enum's member into 1, and bytes into text.
    """
    kinds = set(map(type, cells)) - {type(None)}
    are_numbers = all(k in (int, float) or issubclass(k, np.integer | np.floating) for k in kinds)
    if (are_numbers and np.timedelta64 not in kinds) or kinds <= {str, np.str_}:
        try:
            return pa.chunked_array(
                [pa.array(cells, from_pandas=True)] if kinds else [pa.nulls(len(cells))]
            )
        except (pa.ArrowException, OverflowError, UnicodeError):
            pass
    doubtful = {kind for kind in kinds if not issubclass(kind, str | int | tuple)} - {
        date,
        datetime,
    }
    return [None if type(cell) in doubtful and is_missing(cell) else cell for cell in cells]


def as_text(cells: Cells) -> pa.ChunkedArray:
    """Convert a list of cells, or a column of binary ids, to an Arrow column of text.

    Any other Arrow column is returned as it is.
    """
    if not isinstance(cells, list):
        return spelled_out(cells) if is_opaque(cells) else cells
    texts = [
        None if cell is None else str(int(cell) if cell is True or cell is False else cell)
        for cell in cells
    ]
    try:
        return pa.chunked_array([pa.array(texts, pa.large_string())])
    except UnicodeError:
        # The name of a file, for example, may hold bytes that are no text.
        return as_text([text and text.encode(errors="backslashreplace").decode() for text in texts])


def time_for_each(times: Any, edge_count: int) -> Cells:
    """The cells of a `time` argument that holds the times themselves."""
    cells = as_column(times) if isinstance(times, Iterable) else [times]
    if len(cells) != edge_count:
        raise InputError(
            f"There are {edge_count:,} edges but {len(cells):,} times. Pass one time for each "
            "edge, or the name of the attribute or column that holds them."
        )
    return cells


def as_times(cells: Cells) -> pa.ChunkedArray:
    """Convert a column of times to Arrow. Python's dates become ISO text, which keeps each zone."""

    def plain(cell: Any) -> Any:
        if isinstance(cell, timedelta):
            return cell.total_seconds()
        # A period of pandas, such as a month, counts by its start.
        return getattr(cell, "start_time", cell)

    return as_text(as_arrow(list(map(plain, cells)))) if isinstance(cells, list) else cells


def is_missing(cell: Any) -> bool:
    if isinstance(cell, Real | np.datetime64) and not isinstance(cell, Integral):
        return bool(cell != cell)
    return cell is None or type(cell).__name__ in ("NAType", "NaTType")


def _at(column: Cells, rows: Any) -> Cells:
    if isinstance(rows, slice):
        return column
    if isinstance(column, list):
        return [column[row] for row in rows]
    # Arrow's `take` does not support every type.
    return pa.chunked_array([c for row in rows for c in column[row : row + 1].chunks], column.type)


def _from_pandas(table: Any, asked: Sequence[str]) -> Frame:
    # After a `groupby` the edge's ends are in the index, so make them columns again.
    if table.index.nlevels > 1 or (table.index.name is not None and table.shape[1] < 2):
        table = table.reset_index(allow_duplicates=True)
    names, index = list(map(str, table.columns)), table.index
    frame = Frame(names, len(table), lambda at, rows: _from_series(table.iloc[rows, at]))
    if index.name is None or (name := str(index.name)) in names:
        return frame
    # `set_index` may have moved an end, or the time, out of the columns.
    is_end = any(len(names) in pair for pair in headings.known_ends([*names, name]))
    is_needed = is_end or name in asked or (index.dtype.kind != "M" and not index.is_unique)
    return frame.with_column(name, _from_series(index)) if is_needed else frame


def _from_series(series: Any) -> Cells:
    if series.dtype != object:
        with suppress(pa.ArrowException, TypeError):
            column = pa.chunked_array(pa.array(series, from_pandas=True))
            # Arrow would return a period or an interval as bare numbers.
            if "extension<pandas." not in str(column.type):
                return column
    return as_arrow(series.tolist())


def _from_polars(series: Any) -> Cells:
    if not re.search(r"^Object$|Int128", str(series.dtype)):
        return pa.chunked_array(series.to_arrow())
    # Arrow has no integers of 128 bits.
    if series.dtype.is_integer():
        narrow = series.cast(int, strict=False)
        if narrow.null_count() == series.null_count():
            return _from_polars(narrow)
    return as_arrow(series.to_list())


def _from_numpy(cells: np.ndarray) -> Cells:
    if cells.dtype.kind in "iuf":
        # Arrow takes neither another byte order, nor floats of half or extended precision.
        kind = np.float64 if cells.dtype.kind == "f" else cells.dtype.newbyteorder("=")
        return pa.chunked_array([cells.astype(kind, copy=False)])
    if cells.dtype.kind in "Mm":
        is_known = cells.dtype == "M8[D]" or np.datetime_data(cells.dtype)[0] in ("ms", "us", "ns")
        known = cells if is_known else cells.astype(f"{cells.dtype.kind}8[us]")
        return pa.chunked_array([pa.array(known)])
    return as_arrow(cells.tolist())


def _from_arrow(stream: Any) -> Frame:
    try:
        table = stream if isinstance(stream, pa.Table) else pa.table(stream)
    except (pa.ArrowException, TypeError, ValueError):
        raise InputError(f"graph must be {_KINDS}, not one column.") from None
    return Frame(table.column_names, len(table), lambda at, rows: _at(table.column(at), rows))


def _from_array(array: np.ndarray) -> Frame:
    array = np.asarray(array)
    if names := array.dtype.names:
        return Frame(list(names), len(array), lambda at, rows: _from_numpy(array[names[at]][rows]))
    if array.ndim == 1:
        return _from_rows(array.tolist())
    if array.ndim != 2 or array.shape[1] > max(array.shape[0], 3):
        raise InputError(
            f"An array of edges has one row for each edge, and this has the shape {array.shape}. "
            "If it has a column for each, pass its transpose."
        )
    return Frame([""] * array.shape[1], len(array), lambda at, rows: _from_numpy(array[rows, at]))


def _from_edge_view(view: Any) -> Frame:
    """Read `G.edges` or `G.edges(...)` of networkx, without a multigraph's keys."""
    if isinstance(view, Mapping):
        rows = [(*edge[:2], data) for edge, data in view.items()]
    elif getattr(view, "keys", False):
        rows = [(*edge[:2], *edge[3:]) for edge in view]
    else:
        rows = list(view)
    return replace(_from_rows(rows), starts_with_ends=True)


def _from_rows(rows: list[Any]) -> Frame:
    # A dictionary, a named tuple or a record from Neo4j's driver names its cells.
    if rows and all(hasattr(row, "keys") for row in rows):
        keys = list(dict.fromkeys(key for row in rows for key in row.keys()))  # noqa: SIM118
        return _from_lists({key: [row.get(key) for row in rows] for key in keys}.items(), len(rows))
    for number, row in enumerate(rows):
        if isinstance(row, str | bytes) or not hasattr(row, "__len__") or len(row) < 2:
            raise InputError(f"An edge is a pair of nodes, and edge {number} is {row!r:.60}.")
    _refuse_other_forms(rows)
    cells = [list(column) for column in zip_longest(*rows)] or [[], []]
    fields = getattr(rows[0], "_fields", ()) if rows else ()
    columns = list(zip_longest(fields, cells, fillvalue=""))
    # networkx puts an edge's attributes last, in a dictionary.
    if len(cells) < 3 or not all(isinstance(cell, Mapping | None) for cell in cells[-1]):
        return _from_lists(columns, len(rows))
    *leading, attributes = cells
    named = {"source": leading[0], "target": leading[2 if _has_type_between(leading) else 1]}
    for key in dict.fromkeys(key for each in attributes for key in each or ()):
        named.setdefault(key, [each.get(key) if each else None for each in attributes])
    return replace(_from_lists(named.items(), len(rows)), starts_with_ends=True)


def _refuse_other_forms(rows: list[Any]) -> None:
    """Refuse lists that are no edges, though their first two values would pass for one."""
    lengths = set(map(len, rows))
    if len(lengths) > 3:
        raise InputError(
            f"The edges have from {min(lengths)} to {max(lengths)} values. If they are lists of "
            "neighbours, pass [(u, v) for u, row in enumerate(lists) for v in row]."
        )
    is_wide = len(rows) in (2, 3) and min(lengths) > WIDEST_EDGE and not isinstance(rows[0], tuple)
    if is_wide and len(set(map(type, rows[0]))) == 1:
        raise InputError(
            f"There are {len(rows)} edges of {max(lengths):,} values each. If they are the sources "
            "and the targets, pass zip(sources, targets)."
        )


def _has_type_between(columns: list[list[Any]]) -> bool:
    """Whether these are like `ana, PAID, ben`, and not two nodes and a multigraph's key."""
    if len(columns) != 3 or not all(isinstance(cell, str) for cell in columns[1]):
        return False
    first, middle, last = (set(map(repr, column)) for column in columns)
    return first.isdisjoint(middle) and not first.isdisjoint(last)


def _from_lists(named: Iterable[tuple[Any, Any]], length: int) -> Frame:
    columns = list(named)

    def cells(position: int, rows: Any) -> Cells:
        return as_arrow(_at(columns[position][1], rows))

    return Frame([str(heading) for heading, _ in columns], length, cells)
