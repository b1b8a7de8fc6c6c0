"""Spells UUIDs and other binary ids as text."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .arrow import characters, from_numpy, offsets, undecodable

_DIGITS = np.frombuffer(bytes(range(256)).hex().encode(), np.uint16)
_UUID_BYTES = 16


def is_binary(kind: pa.DataType) -> bool:
    kind = kind.value_type if pa.types.is_dictionary(kind) else kind
    return "binary" in str(getattr(kind, "storage_type", kind)).partition("<")[0]


def is_opaque(column: pa.ChunkedArray) -> bool:
    """Whether a column is binary, and its bytes are not text, as Hive and Impala store it."""
    if not is_binary(column.type):
        return False
    texts = [_as_bytes(cells).drop_null().view(pa.large_string()) for cells in column.chunks]
    has_controls = any((characters(cells) < ord("\t")).any() for cells in texts)
    is_uuid = str(column.type) == "extension<arrow.uuid>"
    return is_uuid or has_controls or any(undecodable(cells).any() for cells in texts)


def spelled_out(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """Write each value in hexadecimal. If the type is 16 bytes wide, add the dashes of a UUID."""
    kind = getattr(column.type, "storage_type", column.type)
    texts = pa.chunked_array([_in_hex(_as_bytes(c)) for c in column.chunks], pa.large_string())
    if kind == pa.binary(_UUID_BYTES):
        for place in (20, 16, 12, 8):
            texts = pc.binary_replace_slice(texts, place, place, "-")
    return texts


def _as_bytes(cells: pa.Array) -> pa.Array:
    if pa.types.is_dictionary(cells.type):
        return _as_bytes(cells.dictionary).take(cells.indices)
    return getattr(cells, "storage", cells).cast(pa.large_binary())


def _in_hex(cells: pa.Array) -> pa.Array:
    if not len(cells):
        return cells.cast(pa.large_string())
    texts = cells.view(pa.large_string())
    bounds = from_numpy(2 * (offsets(texts) - offsets(texts)[0])).buffers()[1]
    valid = cells.is_valid().buffers()[1]
    digits = pa.py_buffer(_DIGITS[characters(texts)])
    return pa.Array.from_buffers(pa.large_string(), len(cells), [valid, bounds, digits])
