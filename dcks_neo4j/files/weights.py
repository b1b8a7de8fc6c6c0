"""From cells to weights, with a decimal point or a decimal comma."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..arrays import characters, chunks, in_parallel, values
from ..errors import InputError
from ..graph import Weights
from .nodes import PADDING
from .reading import Reading

# Says where the weight of this number is, as the start of a sentence.
Locate = Callable[[int], str]
Mask = NDArray[np.bool_]

_OTHER_MARK = {".": ",", ",": "."}
_SPACERS = " '\u2019\xa0\u2009\u202f"


@dataclass(frozen=True)
class Numbers:
    values: Weights
    readable: Mask


def read_weights(
    column: pa.ChunkedArray, locate: Locate, reading: Reading, *, semicolons: bool = False
) -> Weights:
    """`semicolons` says that the file's maker may well write 1.234 for a thousand and more."""
    plain = _read_plain(column, reading.decimal, semicolons)
    if plain is not None:
        return checked(Numbers(plain, np.ones(len(plain), dtype=np.bool_)), locate, reading)
    encoded = column.dictionary_encode()
    rows = np.concatenate([values(chunk.indices, np.int32) for chunk in encoded.chunks])
    cells = encoded.chunk(0).dictionary

    def locate_cell(cell: int) -> str:
        return locate(int(np.argmax(rows == cell)))

    numbers = _read_any(cells, locate_cell, reading.decimal, semicolons)
    return checked(Numbers(numbers.values[rows], numbers.readable[rows]), locate, reading)


def checked(numbers: Numbers, locate: Locate, reading: Reading) -> Weights:
    """Refuse or replace the unreadable weights, and refuse those that no graph can have."""
    weights, total = numbers.values, len(numbers.values)
    unreadable = np.flatnonzero(~numbers.readable)
    if len(unreadable) == total:
        raise InputError(
            f"No edge has a number for --weight {reading.weight} ({total:,} missing or "
            f"unreadable). {locate(0)} is the first. Choose another weight, or none."
        )
    if len(unreadable):
        if reading.default_weight is None:
            raise InputError(
                f"{len(unreadable):,} of the {total:,} weights "
                f"{'is' if len(unreadable) == 1 else 'are'} missing or unreadable. "
                f"{locate(int(unreadable[0]))} has one. Correct the file, or pass --default-weight."
            )
        weights[unreadable] = reading.default_weight
    bad = np.flatnonzero(~(np.isfinite(weights) & (weights >= 0)))
    if len(bad):
        raise InputError(
            f"{len(bad):,} of the {total:,} weights {'is' if len(bad) == 1 else 'are'} negative, "
            f"NaN or infinite. {locate(int(bad[0]))} has one. Weights must be finite and at least "
            "0: correct them, or leave those edges out."
        )
    return weights


def _read_plain(column: pa.ChunkedArray, decimal: str | None, semicolons: bool) -> Weights | None:
    """The fast way, for a column of bare numbers whose first cells leave no doubt."""
    parts = chunks(column)
    marks = {mark for mark in ".," if any((characters(part) == ord(mark)).any() for part in parts)}
    if len(marks) == 2 or (decimal and marks - {decimal}):
        return None
    if marks and not decimal and (semicolons or marks == {","}):
        (mark,) = marks
        sample = parts[0][:1000]
        if not (_matches(sample, mark) & ~_matches(sample, _OTHER_MARK[mark])).any():
            return None

    def convert(cells: pa.Array) -> Weights:
        if "," in marks:
            cells = pc.replace_substring(cells, ",", ".")
        return values(cells.cast(pa.float64()), np.float64)

    try:
        return np.concatenate(in_parallel(convert, parts))
    except pa.ArrowInvalid:
        return None


def _read_any(cells: pa.Array, locate: Locate, decimal: str | None, semicolons: bool) -> Numbers:
    # Bytes that are not UTF-8 make no number. Setting them aside lets the rest be trimmed.
    foreign = rf"^(?:[[:ascii:]]|[{PADDING}{_SPACERS}])*$"
    cells = pc.utf8_trim(pc.if_else(pc.match_substring_regex(cells, foreign), cells, "?"), PADDING)
    if decimal:
        return _read_with(cells, decimal)
    point, comma = _read_with(cells, "."), _read_with(cells, ",")
    only_point, only_comma = point.readable & ~comma.readable, comma.readable & ~point.readable
    doubtful = point.readable & comma.readable & (point.values != comma.values)
    doubtful &= np.isfinite(point.values)
    if only_point.any() != only_comma.any():
        return point if only_point.any() else comma
    if not semicolons and not only_comma.any():
        doubtful &= _mask(pc.match_substring(cells, ","))
    if doubtful.any():
        cell = int(doubtful.argmax())
        raise InputError(
            f"{locate(cell)} has the weight {cells[cell].as_py()!r}, which could be "
            f"{point.values[cell]:g} or {comma.values[cell]:g}. Give the decimal mark: "
            "--decimal . or --decimal ,"
        )
    return Numbers(np.where(only_comma, comma.values, point.values), point.readable | only_comma)


def _read_with(cells: pa.Array, mark: str) -> Numbers:
    readable = _matches(cells, mark)
    numbers = np.zeros(len(cells))
    bare = pc.replace_substring_regex(
        cells.filter(readable), f"[{_OTHER_MARK[mark]}{_SPACERS}]", ""
    )
    numbers[readable] = values(pc.replace_substring(bare, ",", ".").cast(pa.float64()), np.float64)
    return Numbers(numbers, readable)


def _matches(cells: pa.Array, mark: str) -> Mask:
    """Which cells are numbers if `mark` is the decimal mark."""
    grouped = rf"[1-9]\d{{0,2}}(?:[{_OTHER_MARK[mark]}{_SPACERS}]\d{{3}})+"
    digits = rf"(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+"
    pattern = rf"(?i)^[-+]?(?:(?:{digits})(?:e[-+]?\d+)?|nan|inf|infinity)$"
    return _mask(pc.match_substring_regex(cells, pattern))


def _mask(flags: pa.Array) -> Mask:
    return values(flags.cast(pa.uint8()), np.uint8).astype(np.bool_)
