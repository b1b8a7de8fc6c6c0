"""From text to numbers, by the same rules for a file, a table and a database.

An amount may have thousands separators and a currency sign. Whether the point or the comma is the
decimal mark is decided by all the amounts together: `1,234` beside `2.5` is over a thousand. But
one stray `3,5` does not turn `1.250` into 1250.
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
_PLAIN_NEGATIVE = r"(?i)^-(?:[\d.]+(?:e[-+]?\d+)?|inf|infinity)$"
# One amount with a decimal comma can vouch for at most so many like `1.250`.
_MOST_VOUCHED_FOR = 10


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
    has_default: bool = False,
) -> Amounts:
    """Read all the text amounts of one column or property, in one call.

    Args:
        texts: The amounts. Each distinct one is enough.
        cure: The sentence that ends the error when the decimal mark cannot be told.
        decimal: The decimal mark, if it is known.
        prefers_point: Whether `1.234` is a little over one when no other amount shows the mark.
        has_default: Whether a default stands in for what is unreadable. An amount in doubt is then
            unreadable, and no error.

    Raises:
        InputError: The decimal mark cannot be told, or the amounts are in several currencies.
    """
    given = _trimmed(texts if isinstance(texts, pa.Array) else from_texts(texts))
    cells, priced, foreign = _without_currency(given, locate, has_default)
    if decimal:
        read = _read_with(cells, decimal)
    else:
        vote = _Vote(given, cells, priced, prefers_point)
        if not has_default:
            vote.refuse_doubt(locate, cure)
        read = vote.amounts()
    if not has_default:
        return read
    # Only a minus sign is sure to mean a negative amount: (3) may be a footnote.
    readable = read.readable & ~foreign & ~((read.values < 0) & ~matches(given, _PLAIN_NEGATIVE))
    return Amounts(np.where(readable, read.values, 0), readable)


class _Vote:
    """Lets the amounts that have only one reading decide the decimal mark of those with two."""

    def __init__(self, given: pa.Array, cells: pa.Array, priced: Mask, prefers_point: bool) -> None:
        self._given = given
        self._point, self._comma = point, comma = _read_with(cells, "."), _read_with(cells, ",")
        self._for_point = point.readable & ~comma.readable
        self._for_comma = comma.readable & ~point.readable
        self._doubtful = point.readable & comma.readable & (point.values != comma.values)
        self._doubtful &= np.isfinite(point.values)
        # Those like 1.250, which any program would read as a little over one.
        self._plain = self._doubtful & ~priced & ~matches(cells, ",") & prefers_point
        points, commas, plains = (
            len(where(cells, some).unique())
            for some in (self._for_point, self._for_comma, self._plain)
        )
        # An amount such as 1.250,50 shows what the point is for, so it is no mere slip.
        is_shown = commas > 1 or (self._for_comma & matches(cells, r"\.")).any()
        is_enough = not plains or (is_shown and commas * _MOST_VOUCHED_FOR >= plains)
        self._winner = None
        if commas > points and is_enough:
            self._winner = comma
        elif points > commas or (not commas and matches(given, _POINT_CURRENCY).any()):
            self._winner = point

    def refuse_doubt(self, locate: Locate, cure: str) -> None:
        is_split = self._for_comma.any() and (self._winner is None or self._for_point.any())
        if self._winner is not None and not is_split:
            return
        doubtful = self._doubtful if is_split else self._doubtful & ~self._plain
        if not doubtful.any():
            return
        cell, other = int(doubtful.argmax()), int(self._for_comma.argmax())
        beside = f", since another is {self._given[other].as_py()!r}" if is_split else ""
        raise InputError(
            f"{locate(cell)} has the weight {self._given[cell].as_py()!r}, which could be "
            f"{self._point.values[cell]:g} or {self._comma.values[cell]:g}{beside}. {cure}"
        )

    def amounts(self) -> Amounts:
        """If any amount has two readings, those that go against the others are unreadable."""
        point, comma = self._point, self._comma
        if not self._doubtful.any():
            either = np.where(self._for_comma, comma.values, point.values)
            return Amounts(either, point.readable | comma.readable)
        if self._winner is not None:
            return self._winner
        readable = point.readable & (self._plain | ~self._doubtful)
        return Amounts(np.where(readable, point.values, 0), readable)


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


def _without_currency(
    cells: pa.Array, locate: Locate, has_default: bool
) -> tuple[pa.Array, Mask, Mask]:
    """The bare numbers, which of them had a currency sign, and which had a minority's sign."""
    # Accountants put a negative amount in brackets.
    cells = pc.replace_substring_regex(cells, r"^\((.*\d.*)\)$|^\x{2212}(.*)", r"-\1\2")
    priced, foreign = matches(cells, _PRICE), np.zeros(len(cells), np.bool_)
    if not priced.any():
        return cells, priced, foreign
    bare = pc.replace_substring_regex(cells, _PRICE, r"\1\2\3")
    priced &= are_numbers(bare, ".") | are_numbers(bare, ",")
    signs = pc.extract_regex(where(cells, priced), f"(?P<sign>{_CURRENCY})").field(0)
    coded = signs.dictionary_encode()
    codes = values(coded.indices, np.int32)
    if codes.any() and not has_default:
        other = int(np.flatnonzero(priced)[np.argmax(codes == 1)])
        raise InputError(
            f"{locate(other)} has the weight {cells[other].as_py()!r}, and others are in "
            f"{coded.dictionary[0].as_py()}. Amounts in several currencies cannot be added: "
            "convert them to one."
        )
    foreign[priced] = 2 * np.bincount(codes)[codes] <= len(codes)
    return bare, priced, foreign


def _read_with(cells: pa.Array, mark: str) -> Amounts:
    readable = are_numbers(cells, mark)
    numbers = np.zeros(len(cells))
    bare = pc.replace_substring_regex(
        where(cells, readable), f"[{_OTHER_MARK[mark]}{_SPACERS}]", ""
    )
    numbers[readable] = values(pc.replace_substring(bare, ",", ".").cast(pa.float64()), np.float64)
    return Amounts(numbers, readable)
