"""Counts each edge of a symmetric matrix once, though the matrix holds it twice."""

import numpy as np

from ...model.edges import Indices, Weights

# How far two values may differ, as a share of their size, and still count as equal. This allows
# for single precision, and for numbers that were printed to six digits.
_ROUNDING = 2e-5
# Rounding may also leave a trace where the other half has zero. This is its share of the largest.
_TRACE = 1e-12


def each_edge_once(
    rows: Indices, columns: Indices, values: Weights | None
) -> tuple[Indices, Indices, Weights | None]:
    """Drop the entries below the diagonal if the matrix is symmetric up to rounding."""
    if not is_symmetric(rows, columns, values):
        return rows, columns, values
    upper = rows <= columns
    return rows[upper], columns[upper], None if values is None else values[upper]


def is_symmetric(rows: Indices, columns: Indices, values: Weights | None) -> bool:
    if _is_mirrored(rows, columns, values):
        return True
    if values is None:
        return False
    sizes = np.where(rows == columns, 0, np.abs(values))
    solid = sizes >= _TRACE * sizes.max(initial=0)
    has_traces = solid.any() and not (solid | (rows == columns)).all()
    return bool(has_traces) and _is_mirrored(rows[solid], columns[solid], values[solid])


def _is_mirrored(rows: Indices, columns: Indices, values: Weights | None) -> bool:
    keys = rows.astype(np.int64) << 32 | columns
    mirrored = columns.astype(np.int64) << 32 | rows
    order, mirrored_order = keys.argsort(), mirrored.argsort()
    if not np.array_equal(keys[order], mirrored[mirrored_order]):
        return False
    if values is None:
        return True
    # Whole numbers are counts, which no rounding has touched.
    tolerance = 0 if (values == np.rint(values)).all() else _ROUNDING
    return np.allclose(values[order], values[mirrored_order], rtol=tolerance, atol=0)
