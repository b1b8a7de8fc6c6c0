"""Columns that have types, as in Parquet or a data frame."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from .cells import Column
from .plan import Field, Plan

_FIRST_ROWS, _SPREAD_ROWS = 200, 1800


def sampled_rows(count: int) -> np.ndarray:
    """Return the positions of the rows to sample: the first ones, and others spread evenly."""
    spread = np.linspace(0, count, _SPREAD_ROWS, endpoint=False).astype(np.int64)
    return np.union1d(np.arange(min(count, _FIRST_ROWS)), spread[spread < count])


def sample_column(position: int, heading: str, column: pa.ChunkedArray) -> Column:
    try:
        cells = _as_text(as_weights(column, heading), heading)
    except InputError:
        return Column(position, heading, [])
    return Column(position, heading, cells.take(sampled_rows(len(cells))).to_pylist())


def typed_cells(columns: list[pa.ChunkedArray], plan: Plan) -> list[pa.ChunkedArray]:
    """Convert the column of each of the plan's fields into a batch for `EdgeTable`."""

    def converted(field: Field, column: pa.ChunkedArray) -> pa.ChunkedArray:
        if field is plan.time and not field.pattern:
            return column
        return (as_weights if field is plan.weight else as_names)(column, field.label)

    return plan.cells_of(list(map(converted, plan.fields, columns)))


def as_names(column: pa.ChunkedArray, label: str) -> pa.ChunkedArray:
    """Convert a column of nodes to integers if all cells are whole numbers, or else to text."""
    column = _decoded(column)
    if pa.types.is_floating(column.type):
        column = _without_nan(column)
        if pc.any(pc.greater(pc.abs(column), 2.0**53)).as_py():
            raise InputError(
                f"The ids in {label!r} are floating-point numbers too large to be exact, so "
                "different ids may have become one. Store them as integers or as text."
            )
    if pa.types.is_floating(column.type) or pa.types.is_integer(column.type):
        try:
            column = column.cast(pa.int64())
        except pa.ArrowInvalid:
            return _as_text(column, label)
        if not column.null_count:
            return column
    return _as_text(column, label)


def as_weights(column: pa.ChunkedArray, label: str) -> pa.ChunkedArray:
    """Convert a column of weights to numbers or to text. NaN becomes missing, as in pandas."""
    column = _decoded(column)
    if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
        return _without_nan(column)
    return column if pa.types.is_integer(column.type) else _as_text(column, label)


def _decoded(column: pa.ChunkedArray) -> pa.ChunkedArray:
    if not pa.types.is_dictionary(column.type):
        return column
    # Cast polars' string views first, because Arrow's `take` does not support them.
    is_view = pa.types.is_string_view(column.type.value_type)
    kind = pa.large_string() if is_view else column.type.value_type
    return pa.chunked_array([c.dictionary.cast(kind).take(c.indices) for c in column.chunks], kind)


def _without_nan(column: pa.ChunkedArray) -> pa.ChunkedArray:
    column = column.cast(pa.float64())
    return pc.if_else(pc.is_nan(column), None, column)


def _as_text(column: pa.ChunkedArray, label: str) -> pa.ChunkedArray:
    try:
        return column.cast(pa.large_string()).fill_null("")
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        raise InputError(
            f"{label!r} holds values of the type {column.type}, which are neither text nor "
            "numbers. Convert them, or choose another column."
        ) from None
