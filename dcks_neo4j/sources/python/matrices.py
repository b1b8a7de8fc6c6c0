"""Reading an adjacency matrix: SciPy's, a square array, or a data frame of names by names."""

import sys
from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...model.graph import Graph
from ...model.nodes import Nodes, NumberedNodes
from ..tables.building import each_edge_once
from .objects import OwnNodes, is_from

# A square array with fewer rows than this is as likely to be a short list of edges.
_LEAST_DENSE_SIZE = 4


def is_matrix(value: Any) -> bool:
    if _is_sparse(value):
        return True
    if is_from(value, "pandas", "DataFrame"):
        if value.shape[0] != value.shape[1] or not value.index.equals(value.columns):
            return False
        if not is_from(value.index, "pandas", "RangeIndex") and len(value) > 1:
            return True
        value = value.to_numpy()
    if not isinstance(value, np.ndarray) or value.ndim != 2 or value.dtype.kind not in "biuf":
        return False
    if value.shape[0] != value.shape[1] or len(value) < 3:
        return False
    is_hollow, is_symmetric = not value.diagonal().any(), bool((value == value.T).all())
    if len(value) < _LEAST_DENSE_SIZE:
        return is_hollow and is_symmetric
    return isinstance(value, np.matrix) or is_hollow or is_symmetric


def convert(matrix: Any, weights: Any) -> Graph:
    """Make an edge of each nonzero entry. In a symmetric matrix, (i, j) and (j, i) count once."""
    if weights is not None and not (weights is True or str(weights) in ("weight", "value")):
        raise InputError("A matrix's weights are its values. Pass weights=True, or leave it out.")
    source, target, values = _entries(matrix)
    height, breadth = matrix.shape
    nodes: Nodes = NumberedNodes(height)
    if is_from(matrix, "pandas", "DataFrame"):
        nodes = own = OwnNodes(matrix.index)
        source, target = own.indices(matrix.index)[[source, target]]
    elif height != breadth:
        names = [*(f"row:{at}" for at in range(height)), *(f"column:{n}" for n in range(breadth))]
        nodes = own = OwnNodes(names)
        source, target = own.indices(names)[[source, target + height]]
    entries = each_edge_once(source, target, None if weights is None else values)
    count = height if height == breadth else height + breadth
    graph = Graph.from_edges(count, *entries, nodes=nodes)
    if weights is None and len(values) and np.ptp(values) != 0:
        return replace(
            graph, notes=("The matrix's values were ignored. To use them, pass weights=True.",)
        )
    return graph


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
