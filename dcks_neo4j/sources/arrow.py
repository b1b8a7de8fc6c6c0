"""Helpers for Arrow arrays, most of which avoid a copy, and for working on them in threads."""

from collections.abc import Callable, Generator, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Item = TypeVar("Item")
Result = TypeVar("Result")

# The characters to trim from a cell: spaces of all kinds, and the byte-order mark that is left in
# the middle when two files are concatenated.
PADDING = " \t\n\xa0\u2009\u202f\u3000\ufeff"


def in_parallel(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Map `function` over `items` in threads.

    Arrow and numpy release the interpreter's lock, so this uses every processor.
    """
    with ThreadPoolExecutor(pa.cpu_count()) as pool:
        return list(pool.map(function, items))


def read_ahead(items: Iterable[Item]) -> Generator[Item, None, None]:
    """Yield the items, while a thread produces the next one. No item may be None."""
    source = iter(items)
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(lambda: next(source, None))
        while (item := coming.result()) is not None:
            coming = pool.submit(lambda: next(source, None))
            yield item


def values(array: pa.Array, dtype: Any) -> NDArray[Any]:
    """View an Arrow array that has no nulls as a numpy array.

    Unlike `to_numpy`, this never imports pandas.
    """
    if not len(array):
        return np.empty(0, dtype=dtype)
    return np.frombuffer(array.buffers()[1], dtype=dtype)[array.offset :][: len(array)]


def from_numpy(numbers: NDArray[Any]) -> pa.Array:
    """Wrap a numpy array for Arrow.

    Unlike `pa.array`, this and `from_texts` never import pandas.
    """
    buffers = [None, pa.py_buffer(np.ascontiguousarray(numbers))]
    return pa.Array.from_buffers(pa.from_numpy_dtype(numbers.dtype), len(numbers), buffers)


def from_texts(texts: Iterable[str]) -> pa.Array:
    encoded = [text.encode(errors="replace") for text in texts]
    bounds = np.cumsum([0, *map(len, encoded)], dtype=np.int64)
    buffers = [None, pa.py_buffer(bounds), pa.py_buffer(b"".join(encoded))]
    return pa.Array.from_buffers(pa.large_string(), len(encoded), buffers)


def offsets(cells: pa.Array) -> NDArray[Any]:
    dtype = np.int64 if pa.types.is_large_string(cells.type) else np.int32
    return np.frombuffer(cells.buffers()[1], dtype=dtype)[cells.offset :][: len(cells) + 1]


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


def matches(cells: pa.Array, pattern: str) -> NDArray[np.bool_]:
    return mask(pc.match_substring_regex(cells, pattern))


def where(cells: pa.Array, chosen: NDArray[np.bool_]) -> pa.Array:
    return cells.take(from_numpy(np.flatnonzero(chosen)))


def undecodable(cells: pa.Array) -> NDArray[np.bool_]:
    """Which cells are not UTF-8."""
    try:
        cells.validate(full=True)
    except pa.ArrowInvalid:
        texts = cells.cast(pa.large_binary()).to_pylist()
        return np.array([text.decode(errors="ignore").encode() != text for text in texts])
    return np.zeros(len(cells), np.bool_)
