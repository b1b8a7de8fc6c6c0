"""From text to numbers, by the same rules for a file, a table and a database.

An amount may have thousands separators and a currency sign. Whether the point or the comma is the
decimal mark is decided by all the amounts together: `1,234` beside `2.5` is over a thousand.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ...errors import InputError
from ...model.edges import Weights
from ..arrow import PADDING, from_texts, matches, undecodable, values, where

Mask = NDArray[np.bool_]
# Takes an amount's position, and says where it came from to start a message: "Line 7".
Locate = Callable[[int], str]

_OTHER_MARK = {".": ",", ",": "."}
_SPACERS = " '\u2019\xa0\u2009\u202f"
_CODES = "USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|NZD|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|ZAR|SGD|HKD|BTC|ETH"
_CURRENCY = rf"(?:[A-Z]{{0,2}}\p{{Sc}}|{_CODES}|kr\.?|z\x{{142}}|K\x{{10d}})"
_GAP = f"[{PADDING}]*"
_PRICE = rf"^([-+]?){_CURRENCY}{_GAP}(.*)$|^(.*\d){_GAP}{_CURRENCY}$"
# An amount that starts with a dollar, pound, yen or rupee sign is taken to use a decimal point.
_POINT_CURRENCY = "^[-+]?(US)?[$\xa3\xa5\u20b9]"


@dataclass(frozen=True)
class Amounts:
    """Parsed amounts. `values` is 0 where not `readable`, and may be negative, NaN or infinite."""

    values: Weights
    readable: Mask


def parse(
    texts: Sequence[str] | pa.Array,
    locate: Locate,
    *,
    cure: str,
    decimal: str | None = None,
    prefers_point: bool = True,
) -> Amounts:
    """Read all the text amounts of one column or property, in one call.

    Args:
        texts: The amounts. Each distinct one is enough.
        cure: The sentence that ends the error when the decimal mark cannot be told.
        decimal: The decimal mark, if it is known.
        prefers_point: Whether `1.234` is a little over one when no other amount shows the mark.

    Raises:
        InputError: The decimal mark cannot be told, or the amounts are in several currencies.
    """
    given = _trimmed(texts if isinstance(texts, pa.Array) else from_texts(texts))
    cells, priced = _without_currency(given, locate)
    if decimal:
        return _read_with(cells, decimal)
    point, comma = _read_with(cells, "."), _read_with(cells, ",")
    only_point, only_comma = point.readable & ~comma.readable, comma.readable & ~point.readable
    if only_point.any() != only_comma.any():
        return point if only_point.any() else comma
    doubtful = point.readable & comma.readable & (point.values != comma.values)
    doubtful &= np.isfinite(point.values)
    if not only_comma.any():
        if matches(given, _POINT_CURRENCY).any():
            return point
        if prefers_point:
            doubtful &= priced | matches(cells, ",")
    if doubtful.any():
        cell = int(doubtful.argmax())
        raise InputError(
            f"{locate(cell)} has the weight {given[cell].as_py()!r}, which could be "
            f"{point.values[cell]:g} or {comma.values[cell]:g}. {cure}"
        )
    return Amounts(np.where(only_comma, comma.values, point.values), point.readable | only_comma)


def are_numbers(cells: pa.Array, mark: str) -> Mask:
    """Which cells are bare numbers if `mark` is the decimal mark."""
    gap = f"[{_OTHER_MARK[mark]}{_SPACERS}]"
    # Digits are grouped in thousands (1,234,567), or in the Indian way (12,34,567).
    grouped = rf"[1-9]\d{{0,2}}(?:{gap}\d{{3}})+|[1-9]\d?(?:{gap}\d\d)+{gap}\d{{3}}"
    digits = rf"(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+"
    return matches(cells, rf"(?i)^[-+]?(?:(?:{digits})(?:e[-+]?\d+)?|nan|inf|infinity)$")


def _trimmed(cells: pa.Array) -> pa.Array:
    if undecodable(cells).any():
        texts = cells.cast(pa.large_binary()).to_pylist()
        cells = from_texts(text.decode(errors="replace") for text in texts)
    return pc.utf8_trim(cells, PADDING)


def _without_currency(cells: pa.Array, locate: Locate) -> tuple[pa.Array, Mask]:
    """The bare numbers, and which of them had a currency sign."""
    # Accountants put a negative amount in brackets.
    cells = pc.replace_substring_regex(cells, r"^\((.*\d.*)\)$|^\x{2212}(.*)", r"-\1\2")
    priced = matches(cells, _PRICE)
    if not priced.any():
        return cells, priced
    bare = pc.replace_substring_regex(cells, _PRICE, r"\1\2\3")
    priced &= are_numbers(bare, ".") | are_numbers(bare, ",")
    places = np.flatnonzero(priced)
    signs = pc.extract_regex(where(cells, priced), f"(?P<sign>{_CURRENCY})").field(0)
    if len(distinct := signs.unique()) > 1:
        other = int(places[pc.index(signs, distinct[1]).as_py()])
        raise InputError(
            f"{locate(other)} has the weight {cells[other].as_py()!r}, and others are in "
            f"{distinct[0].as_py()}. Amounts in several currencies cannot be added: convert them "
            "to one."
        )
    return bare, priced


def _read_with(cells: pa.Array, mark: str) -> Amounts:
    readable = are_numbers(cells, mark)
    numbers = np.zeros(len(cells))
    bare = pc.replace_substring_regex(
        where(cells, readable), f"[{_OTHER_MARK[mark]}{_SPACERS}]", ""
    )
    numbers[readable] = values(pc.replace_substring(bare, ",", ".").cast(pa.float64()), np.float64)
    return Amounts(numbers, readable)
