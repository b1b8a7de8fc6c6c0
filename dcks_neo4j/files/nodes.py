"""Numbering the nodes by the order of their names, so that the order of rows cannot matter."""

import logging
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..arrays import characters, chunks, in_parallel, offsets, values
from ..graph import Indices

log = logging.getLogger(__name__)

# Spaces of all kinds, and the byte-order mark that joining two files leaves in the middle.
PADDING = " \t\n\xa0\u2009\u202f\u3000\ufeff"


@dataclass(frozen=True)
class NamedNodes:
    """Names in ascending order: as numbers if they all are plain integers, or else as text."""

    names: pa.Array

    def __len__(self) -> int:
        return len(self.names)

    def identities(self, indices: Sequence[int]) -> list[Any]:
        return [str(self.names[index].as_py()) for index in indices]

    def index_of(self, identity: Any) -> int | None:
        if not isinstance(identity, str | Integral):
            return None
        name = str(identity)
        key: Any = name
        if pa.types.is_integer(self.names.type):
            if not name.isascii() or not name.isdigit() or len(name) > 19:
                return None
            key = int(name)
        index = bisect_left(self.names, key, key=lambda scalar: scalar.as_py())
        return index if index < len(self) and self.identities([index]) == [name] else None


def number_nodes(*columns: pa.ChunkedArray) -> tuple[NamedNodes, Indices]:
    """The nodes named in the columns, and the index of each cell's, column after column.

    Raises `pyarrow.ArrowInvalid` if a name is not UTF-8.
    """
    cells = chunks(*columns)
    if all(map(_are_plain_integers, cells)):
        return _number_integers(cells)
    # Hashing the cells is most of the work, so each column gets a thread.
    encoded = in_parallel(lambda column: chunks(column.dictionary_encode()), columns)
    spellings = pa.chunked_array([column[0].dictionary for column in encoded])
    spellings.validate(full=True)
    nodes, numbers = _number_names(chunks(pc.utf8_trim(spellings, PADDING)))
    tables = np.split(numbers, np.cumsum([len(each) for each in spellings.chunks[:-1]], dtype=int))
    return nodes, _look_up(
        [
            (table, values(chunk.indices, np.int32))
            for table, column in zip(tables, encoded, strict=True)
            for chunk in column
        ]
    )


def _number_names(cells: list[pa.Array]) -> tuple[NamedNodes, Indices]:
    if all(map(_are_plain_integers, cells)):
        return _number_integers(cells)
    encoded = chunks(pa.chunked_array(cells).dictionary_encode())
    names = encoded[0].dictionary
    _warn_of_lookalikes(names)
    order = pc.sort_indices(names)
    numbers = _inverse(values(order, np.int64))
    parts = [(numbers, values(chunk.indices, np.int32)) for chunk in encoded]
    return NamedNodes(names.take(order)), _look_up(parts)


def _warn_of_lookalikes(names: pa.Array) -> None:
    """Names stay as they are typed, but two spellings of one name are rarely meant."""
    if characters(names).max(initial=0) < 128:
        return
    plain = pc.utf8_normalize(names, "NFKD").dictionary_encode()
    if len(plain.dictionary) < len(names):
        groups = values(plain.indices, np.int32)
        one, other = np.flatnonzero(groups == np.bincount(groups).argmax())[:2]
        log.warning(
            "Some names look alike but are spelled differently, such as %a and %a. They are "
            "separate nodes.",
            *(names[one].as_py(), names[other].as_py()),
        )


def _are_plain_integers(cells: pa.Array) -> bool:
    """Whether each cell is the only spelling of its number: `007`, `+7` and `7.0` are not."""
    text, bounds = characters(cells), offsets(cells)
    if not len(text) or text.min() < ord("0") or text.max() > ord("9"):
        return False
    lengths = np.diff(bounds)
    if lengths.min() == 0 or lengths.max() > 18:
        return False
    return not ((text.take(bounds[:-1] - bounds[0]) == ord("0")) & (lengths > 1)).any()


def _number_integers(cells: list[pa.Array]) -> tuple[NamedNodes, Indices]:
    arrays = in_parallel(lambda chunk: chunk.cast(pa.int64()), cells)
    parts = [values(array, np.int64) for array in arrays]
    low, high = min(part.min() for part in parts), max(part.max() for part in parts)
    if high - low < 4 * sum(map(len, parts)):
        # The numbers lie close together, so a table can stand in for hashing.
        if low > high - low:
            parts = [part - low for part in parts]
        else:
            low = 0
        present = np.zeros(high - low + 1, dtype=np.bool_)
        for part in parts:
            present[part] = True
        names, numbers = np.flatnonzero(present) + low, present.cumsum(dtype=np.int32) - 1
    else:
        encoded = pa.chunked_array(arrays).dictionary_encode()
        distinct = values(encoded.chunk(0).dictionary, np.int64)
        order = distinct.argsort()
        names, numbers = distinct[order], _inverse(order)
        parts = [values(chunk.indices, np.int32) for chunk in encoded.chunks]
    array = pa.Array.from_buffers(pa.int64(), len(names), [None, pa.py_buffer(names)])
    return NamedNodes(array), _look_up([(numbers, part) for part in parts])


def _inverse(order: NDArray[np.int64]) -> Indices:
    places = np.empty(len(order), dtype=np.int32)
    places[order] = np.arange(len(order), dtype=np.int32)
    return places


def _look_up(parts: list[tuple[Indices, NDArray[Any]]]) -> Indices:
    """`table[keys]` for each table and its keys, end to end."""
    bounds = np.cumsum([0, *(len(keys) for _, keys in parts)])
    indices = np.empty(bounds[-1], dtype=np.int32)

    def fill(at: int) -> None:
        table, keys = parts[at]
        # "clip" spares numpy a buffer; every key is in range.
        table.take(keys, out=indices[bounds[at] : bounds[at + 1]], mode="clip")

    in_parallel(fill, range(len(parts)))
    return indices
