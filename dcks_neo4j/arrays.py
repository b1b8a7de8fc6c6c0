"""Looking into Arrow's string arrays without copying them."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

Item = TypeVar("Item")
Result = TypeVar("Result")


def in_parallel(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Arrow and numpy release the interpreter's lock, so threads use every core."""
    with ThreadPoolExecutor(pa.cpu_count()) as pool:
        return list(pool.map(function, items))


def values(array: pa.Array, dtype: Any) -> NDArray[Any]:
    """An array without nulls as numpy's. Unlike `to_numpy`, this never imports pandas."""
    if not len(array):
        return np.empty(0, dtype=dtype)
    return np.frombuffer(array.buffers()[1], dtype=dtype)[array.offset :][: len(array)]


def offsets(cells: pa.Array) -> NDArray[np.int32]:
    return np.frombuffer(cells.buffers()[1], dtype=np.int32)[cells.offset :][: len(cells) + 1]


def characters(cells: pa.Array) -> NDArray[np.uint8]:
    """The bytes of all the cells, end to end."""
    bounds = offsets(cells)
    return np.frombuffer(cells.buffers()[2] or b"", dtype=np.uint8)[bounds[0] : bounds[-1]]


def chunks(*columns: pa.ChunkedArray) -> list[pa.Array]:
    return [chunk for column in columns for chunk in column.chunks if len(chunk)]


def has_empty(column: pa.ChunkedArray) -> bool:
    return any((bounds[1:] == bounds[:-1]).any() for bounds in map(offsets, chunks(column)))


def mask(flags: pa.Array) -> NDArray[np.bool_]:
    return values(flags.cast(pa.uint8()), np.uint8).astype(np.bool_)
