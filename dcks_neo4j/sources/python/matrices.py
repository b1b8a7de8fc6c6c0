"""Reading a matrix: SciPy's, an array, or a data frame of names by names, such as a crosstab."""

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError
from ...model.graph import Graph
from ...model.nodes import Nodes, NumberedNodes
from ..rules.symmetry import each_edge_once, is_symmetric
from ..tables import headings
from ..tables.building import merge
from ..tables.reading import Reading
from .columns import WIDEST_EDGE
from .objects import OwnNodes, is_from


@dataclass(frozen=True)
class Matrix:
    # A SciPy matrix, or an array of two dimensions.
    cells: Any
    # The names of the rows and of the columns, if they have any.
    names: tuple[list[Any], list[Any]] | None = None
    sides: tuple[str, str] = ("row", "column")


def as_matrix(value: Any, reading: Reading) -> Matrix | None:
    """The matrix that `value` is, or None if it has a row for each edge."""
    if _is_sparse(value):
        return Matrix(value)
    if is_from(value, "igraph", "Matrix"):
        return Matrix(np.array(value.data))
    if reading.options.source is not None:
        return None
    if is_from(value, "pandas", "DataFrame"):
        return _from_pandas(value, reading)
    if is_from(value, "polars", "DataFrame"):
        is_square = value.height == value.width and all(kind.is_numeric() for kind in value.dtypes)
        return _under_headings(value.cast(float).to_numpy(), value.columns) if is_square else None
    if isinstance(value, list | tuple):
        rows = list | tuple | np.ndarray
        if not value or not all(isinstance(row, rows) and len(row) == len(value) for row in value):
            return None
        # A short list of tuples is a list of edges, whatever its numbers are.
        if len(value) <= WIDEST_EDGE and isinstance(value[0], tuple):
            return None
    elif not isinstance(value, np.ndarray):
        return None
    cells = _as_numbers(value)
    return Matrix(cells) if cells is not None and _is_matrix(cells, reading) else None


def convert(matrix: Matrix, reading: Reading) -> Graph:
    """Make an edge of each nonzero entry. In a symmetric matrix, (i, j) and (j, i) count once."""
    reading.refuse_columns("A matrix")
    reading.refuse_time("A matrix")
    if reading.options.fold_case:
        raise InputError("A matrix has its nodes already. Leave out fold_case.")
    if reading.projection.weight not in (None, "weight", "value"):
        raise InputError("A matrix's weights are its values. Pass --weight 'value', or no weight.")
    source, target, values = _entries(matrix.cells)
    nodes, rows, columns = _nodes(matrix, reading)
    if reading.projection.weight is None and len(values) and np.ptp(values) != 0:
        reading.note("The matrix's values were ignored. To use them, pass --weight 'value'.")
    weights = values if reading.needs_weights else None
    entries = each_edge_once(rows[source], columns[target], weights)
    count = len(nodes) if isinstance(nodes, OwnNodes) else len(rows)
    return merge(count, nodes, *entries, reading)


def _is_matrix(cells: np.ndarray, reading: Reading) -> bool:
    size, breadth = cells.shape
    if size != breadth:
        return _holds_no_ids(cells)
    if size > WIDEST_EDGE or not _are_whole(cells[:, :2]):
        return True
    if size < 3:
        return False
    if _is_plainly_square(cells):
        return True
    # Rows of edges would each have two different nodes, and then no 0.
    may_be_edges = (cells[:, 0] != cells[:, 1]).all() and cells[:, 2:].all()
    if may_be_edges and (size < WIDEST_EDGE or reading.projection.time is not None):
        reading.note(
            f"The {size} by {size} numbers were read as a row for each edge. If they are a matrix, "
            "pass them through scipy.sparse.csr_array."
        )
        return False
    reading.note(
        f"The {size} by {size} numbers were read as a matrix. If each row is an edge, pass a list "
        "of tuples."
    )
    return True


def _is_plainly_square(cells: np.ndarray) -> bool:
    """Whether a square array is hollow, with nothing on its diagonal, or symmetric.

    Three edges can be one or the other by chance, so that size must be both.
    """
    signs = not np.nan_to_num(cells.diagonal()).any(), is_symmetric(*_entries(cells))
    return all(signs) if len(cells) < WIDEST_EDGE else any(signs)


def _holds_no_ids(cells: np.ndarray) -> bool:
    """Whether a wide array has flags, fractions or mostly zeros where an edge's ends would be."""
    if min(cells.shape) < WIDEST_EDGE:
        return False
    ends = np.nan_to_num(cells[:, :2])
    is_empty = all(2 * np.count_nonzero(np.nan_to_num(part)) < part.size for part in (ends, cells))
    return is_empty or cells.max() <= 1 or not any(map(_are_whole, cells.T))


def _are_whole(cells: np.ndarray) -> bool:
    return cells.dtype.kind != "f" or bool((cells == np.rint(cells)).all())


def _from_pandas(table: Any, reading: Reading) -> Matrix | None:
    index, columns = table.index, table.columns
    has_names = not is_from(index, "pandas", "RangeIndex")
    is_square = len(index) == len(columns) > 1
    if is_square and has_names and set(map(str, index)) == set(map(str, columns)):
        # A file's headings are text, though pandas reads the same names as numbers in the index.
        spelled = {str(name): name for name in index}
        names = index.tolist(), [spelled[str(name)] for name in columns]
        cells = _as_numbers(table)
        return None if cells is None else Matrix(cells, names)
    if table.empty or headings.known_ends(list(map(str, columns))):
        return None
    # A pivot table names both of its axes.
    is_pivot = any(index.names) and any(columns.names) and len(columns) > 2
    may_be_one = is_square or is_pivot or (has_names and len(columns) >= WIDEST_EDGE)
    if not may_be_one or (cells := _as_numbers(table)) is None:
        return None
    if has_names and (is_pivot or _holds_no_ids(cells)):
        return _crosstab(cells, table, reading)
    if not is_square or has_names:
        return None
    if columns.equals(index):
        return Matrix(cells) if _is_matrix(cells, reading) else None
    return _under_headings(cells, columns.tolist())


def _under_headings(cells: np.ndarray, names: list[Any]) -> Matrix | None:
    """The matrix of a square table that names only its columns."""
    is_matrix = len(cells) >= WIDEST_EDGE and (_is_plainly_square(cells) or _holds_no_ids(cells))
    is_matrix = is_matrix and not headings.known_ends(list(map(str, names)))
    return Matrix(cells, (names, names)) if is_matrix else None


def _crosstab(cells: np.ndarray, table: Any, reading: Reading) -> Matrix:
    rows, columns = table.index.tolist(), table.columns.tolist()
    if rows[-1] == columns[-1] and str(rows[-1]).casefold() in ("all", "total"):
        reading.note(f"The row and the column {rows[-1]!r} hold totals, and were skipped.")
        cells, rows, columns = cells[:-1, :-1], rows[:-1], columns[:-1]
    reading.note("The table was read as a matrix, which joins its rows to its columns.")
    one, other = str(table.index.name or "row"), str(table.columns.name or "column")
    return Matrix(cells, (rows, columns), (one, other) if one != other else ("row", "column"))


def _nodes(matrix: Matrix, reading: Reading) -> tuple[Nodes, np.ndarray, np.ndarray]:
    """The nodes, and the index among them of each row and of each column."""
    height, breadth = matrix.cells.shape
    is_two_sided = reading.options.bipartite or (matrix.names is None and height != breadth)
    if matrix.names is None and not is_two_sided:
        numbers = np.arange(height, dtype=np.int32)
        return NumberedNodes(height), numbers, numbers
    rows, columns = matrix.names or (list(range(height)), list(range(breadth)))
    if is_two_sided:
        rows, columns = (
            [f"{side}:{name}" for name in names]
            for side, names in zip(matrix.sides, (rows, columns), strict=True)
        )
    nodes = OwnNodes([*rows, *columns])
    if len(nodes) < height + breadth and headings.suggest_id_spaces(*matrix.sides):
        reading.note(
            "A row and a column that have the same name became one node. To keep {!r} and {!r} "
            "apart, pass --bipartite.".format(*matrix.sides)
        )
    return nodes, nodes.indices(rows), nodes.indices(columns)


def _as_numbers(value: Any) -> np.ndarray | None:
    """The cells as an array of two dimensions, or None if they are not all real numbers."""
    if is_from(value, "pandas", "DataFrame"):
        if all(kind.kind in "biuf" for kind in value.dtypes):
            return np.asarray(value.to_numpy(np.float64, na_value=np.nan))
        value = value.to_numpy(object, na_value=np.nan)
    try:
        cells = np.ma.filled(value, 0) if isinstance(value, np.ndarray) else np.array(value)
        if cells.dtype == object and cells.ndim == 2 and len(cells) == len(cells.T):
            cells = np.array(cells.tolist())
        if cells.dtype.kind == "U" and cells.ndim == 2 and len(cells) == len(cells.T) > WIDEST_EDGE:
            cells = cells.astype(np.float64)
    except ValueError:
        return None
    return np.asarray(cells) if cells.ndim == 2 and cells.dtype.kind in "biuf" else None


def _is_sparse(value: Any) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def _entries(matrix: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    if len(matrix.shape) != 2:
        raise InputError(f"An adjacency matrix has two dimensions, not the shape {matrix.shape}.")
    if _is_sparse(matrix):
        entries = matrix.tocsr(copy=True)
        entries.sum_duplicates()
        entries.eliminate_zeros()
        entries = entries.tocoo()
        source, target, values = entries.row, entries.col, entries.data
    else:
        dense = np.asarray(matrix)
        source, target = dense.nonzero()
        values = dense[source, target]
    if values.dtype.kind not in "biuf":
        raise InputError(f"A matrix's entries must be real numbers, not {values.dtype}.")
    # pandas leaves NaN where a pivot table has no entry.
    kept = ~np.isnan(values) | _is_sparse(matrix)
    return source[kept], target[kept], values[kept].astype(np.float64)
