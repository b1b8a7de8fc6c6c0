"""Stores a column as its distinct values and an integer code for each row, to save memory."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ...model.edges import Indices
from ..arrow import characters, chunks, from_numpy, offsets, values, where

# Text is encoded once this many bytes are waiting, or eight times the size of the names so far if
# that is more.
_WAITING_BYTES = 1 << 27
_LOOKED_UP_AT_ONCE = 1 << 16


@dataclass(frozen=True)
class Coded:
    """An encoded column: its distinct values in `names`, and a key into them for each row.

    For example, the cells b, a, b may have the names [b, a] and the keys [0, 1, 0].
    """

    names: pa.Array
    keys: Indices
    # Maps a key to its index in `names`. None if the keys are those indices already.
    table: Indices | None = None

    def by_row(self, each: NDArray[Any]) -> NDArray[Any]:
        """Given an array with a value for each name, return the value for each row."""
        return self._by_key(each)[self.keys]

    def rows_of(self, chosen: NDArray[np.bool_]) -> NDArray[np.intp]:
        return np.flatnonzero(self.by_row(chosen))

    def where(self, kept: NDArray[np.bool_]) -> "Coded":
        """These rows only, without the names that none of them has."""
        keys = self.keys[kept] if self.table is None else self.table[self.keys[kept]]
        present = np.zeros(len(self.names), np.bool_)
        present[keys] = True
        # A blank cell among integers made the whole column text.
        names = as_integers_if_plain(where(self.names, present))
        return Coded(names, keys, present.cumsum(dtype=np.int32) - 1)

    def renumbered(self, numbers: Indices | None = None) -> Indices:
        """Return `numbers[i]` for each row whose name is `names[i]`, or by default `i` itself.

        This overwrites `keys` to save memory, so call it only once.
        """
        table = self.table if numbers is None else self._by_key(numbers)
        if table is not None:
            for first in range(0, len(self.keys), _LOOKED_UP_AT_ONCE):
                part = self.keys[first : first + _LOOKED_UP_AT_ONCE]
                # "clip" spares numpy a check; every key is in range.
                part[:] = table.take(part, mode="clip")
        return self.keys

    def _by_key(self, each: NDArray[Any]) -> NDArray[Any]:
        return each if self.table is None else each[self.table]


class Coder:
    """Builds a `Coded` from a column's batches.

    While all cells are integers they are stored as numbers, which is quicker than hashing them.
    """

    def __init__(self) -> None:
        self._parts: list[NDArray[Any]] = []
        # None while every cell has been an integer.
        self._names: pa.Array | None = None
        self._waiting: list[pa.Array] = []

    def add(self, column: pa.ChunkedArray) -> None:
        for cells in chunks(column):
            is_integer = pa.types.is_integer(cells.type)
            if self._names is None and (is_integer or are_plain_integers(cells)):
                self._parts.append(_narrowest(cells))
                continue
            if self._names is None:
                so_far = self.finish()
                self._names, self._parts = (
                    so_far.names.cast(pa.large_string()),
                    [so_far.renumbered()],
                )
            self._waiting.append(cells.cast(pa.large_string()))
        if self._names is not None:
            waiting = sum(cells.nbytes for cells in self._waiting)
            if waiting > max(_WAITING_BYTES, 8 * self._names.nbytes):
                self._encode_waiting()

    def finish(self) -> Coded:
        if self._names is None:
            return _coded_integers(self._parts)
        self._encode_waiting()
        return Coded(self._names, _joined(self._parts))

    def _encode_waiting(self) -> None:
        if not self._waiting:
            return
        assert self._names is not None
        # The names so far go first, and so keep their codes.
        encoded = pa.chunked_array([self._names, *self._waiting]).dictionary_encode()
        self._parts += [
            values(each.indices, np.int32) for each in chunks(encoded[len(self._names) :])
        ]
        self._names, self._waiting = encoded.chunks[-1].dictionary, []


def are_plain_integers(cells: pa.Array) -> bool:
    """Whether every cell is an unsigned integer in its usual spelling, unlike `007` or `7.0`."""
    text, bounds = characters(cells), offsets(cells)
    if not len(text) or text.min() < ord("0") or text.max() > ord("9"):
        return False
    lengths = np.diff(bounds)
    if lengths.min() == 0 or lengths.max() > 18:
        return False
    return not ((text.take(bounds[:-1] - bounds[0]) == ord("0")) & (lengths > 1)).any()


def as_integers_if_plain(names: pa.Array) -> pa.Array:
    is_text = not pa.types.is_integer(names.type)
    return names.cast(pa.int64()) if is_text and are_plain_integers(names) else names


def in_order(*columns: pa.Array) -> tuple[pa.Array, list[Indices]]:
    """Return the columns' distinct names in ascending order, and each cell's index among them."""
    if all(pa.types.is_integer(column.type) for column in columns):
        coded = _coded_integers([values(column, np.int64) for column in columns if len(column)])
    else:
        texts = [column.cast(pa.large_string()) for column in columns]
        coded = _sorted(pa.chunked_array(texts))
    return coded.names, np.split(
        coded.renumbered(), np.cumsum([len(each) for each in columns[:-1]], dtype=int)
    )


def _narrowest(cells: pa.Array) -> NDArray[Any]:
    numbers = values(cells.cast(pa.int64()), np.int64)
    return numbers.astype(np.int32 if 0 <= numbers.min() <= numbers.max() < 2**31 else np.int64)


def _coded_integers(parts: list[NDArray[Any]]) -> Coded:
    """Encode the integers in `parts`, with the names ascending. Empties `parts` to free memory."""
    if not parts:
        return Coded(from_numpy(np.empty(0, np.int64)), np.empty(0, np.int32))
    low, high = int(min(part.min() for part in parts)), int(max(part.max() for part in parts))
    if high - low >= min(4 * sum(map(len, parts)), 2**31 - 1):
        wide = [from_numpy(parts.pop(0).astype(np.int64)) for _ in range(len(parts))]
        return _sorted(pa.chunked_array(wide))
    # The numbers lie close together, so a table can stand in for hashing.
    low = 0 if 0 <= low <= high - low and high < 2**31 else low
    present = np.zeros(high - low + 1, dtype=np.bool_)
    for at, part in enumerate(parts):
        parts[at] = (part.astype(np.int64) - low).astype(np.int32) if low else part
        present[parts[at]] = True
    table = present.cumsum(dtype=np.int32) - 1
    return Coded(from_numpy(np.flatnonzero(present) + low), _joined(parts), table)


def _sorted(cells: pa.ChunkedArray) -> Coded:
    encoded = chunks(cells.dictionary_encode())
    if not encoded:
        return Coded(cells.combine_chunks(), np.empty(0, np.int32))
    names = encoded[-1].dictionary
    order = pc.sort_indices(names)
    places = np.empty(len(order), dtype=np.int32)
    places[values(order, np.int64)] = np.arange(len(order), dtype=np.int32)
    codes = _joined([values(chunk.indices, np.int32) for chunk in encoded])
    return Coded(names.take(order), codes, places)


def _joined(parts: list[NDArray[Any]]) -> Indices:
    """Concatenate `parts`, and empty the list to free their memory."""
    whole = np.concatenate(parts, dtype=np.int32, casting="unsafe")
    parts.clear()
    return whole
