"""Turns dates that are written as text into times, a whole array at once."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ...errors import InputError
from ...model.timeline import DAY, SECOND, Times
from ..arrow import from_numpy, from_texts, mask, matches, offsets, values

# For each way to order a date such as 01/02/03, the places of its year, month and day.
ORDERS = {"day-first": (2, 1, 0), "month-first": (2, 0, 1), "year-first": (0, 1, 2)}

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number
    for number, name in enumerate(_MONTHS.split(), 1)
    for length in range(3, 10)
}
# Hours east of UTC. The American names are those that mail uses. IST is left out: it has three.
_ZONE_HOURS = {
    **dict.fromkeys(("z", "ut", "utc", "gmt", "wet"), 0),
    **{"edt": -4, "est": -5, "cdt": -5, "cst": -6, "mdt": -6, "mst": -7, "pdt": -7, "pst": -8},
    **{"west": 1, "bst": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "msk": 3, "sgt": 8},
    **{"hkt": 8, "jst": 9, "kst": 9, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13},
}

_WEEKDAY = r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*"
_HALF = r"(?P<half>[ap])\.?m\.?"
_ZONE = r"(?P<zone>(?:gmt|utc)?[-+]\d\d?(?::?\d\d)?|[a-z]{1,4}|\[?[a-z]+/[\w/+-]+\]?|\[utc\])"
_GAP = r"(?:st|nd|rd|th)?[-/.,\s\x{5e74}\x{6708}]+"
_ANY_DATE = (
    rf"\[?(?:{_WEEKDAY}[.,\s]+)?(?P<a>\d{{1,4}}|[a-z]{{3,9}}){_GAP}(?P<b>\d\d?|[a-z]{{3,9}}){_GAP}"
    r"(?P<c>\d{1,4})[.\x{65e5}]?(?:(?:[t_:,\s-]+|,? at )(?P<hour>\d\d?)(?:[:.](?P<minute>\d\d?)"
    rf"(?:[:.](?P<second>\d\d?)(?:[.,:](?P<fraction>\d{{1,9}}))?)?)?\s*(?:{_HALF})?)?\s*{_ZONE}?"
    r"(?:\s*\(.*\)|\[.*\]|\s[a-z]{3,4}|\])?"
)
_DAY_AND_CLOCK = r"^[\d./-]+ [\d:]+( [AP]M)?$"
# Spellings that are rewritten to fit `_ANY_DATE`.
_REWRITES = {
    # Wed Oct 10 20:19:24 +0000 2018
    r"^(.*[a-z]\s+\d\d?) (\d\d?:\d\d.*) (\d{4})$": r"\1 \3 \2",
    # 20240301T130500Z
    r"^(\d{4})(\d\d)(\d\d)[t _-](\d\d):?(\d\d):?(\d\d)": r"\1-\2-\3 \4:\5:\6",
    # 03MAR2024
    r"^(\d\d?)([a-z]{3})(\d\d)": r"\1 \2 \3",
    # 2024-03 and March 2024
    r"^(\d{4})[-/](\d\d?)$": r"\1-\2-1",
    r"^([a-z]+|\d\d?)[-/ ](\d{4})$": r"\2-\1-1",
}
_DIRECTIVES = {
    **{"Y": r"(?P<a>\d{4})", "y": r"(?P<a>\d\d)", "m": r"(?P<b>\d\d?)", "d": r"(?P<c>\d\d?)"},
    **dict.fromkeys("bB", r"(?P<b>[a-z]+)"),
    **dict.fromkeys("HI", r"(?P<hour>\d\d?)"),
    **{"M": r"(?P<minute>\d\d?)", "S": r"(?P<second>\d\d?)", "f": r"(?P<fraction>\d{1,9})"},
    **{"p": _HALF, "z": _ZONE, "Z": _ZONE, "a": "[a-z]+", "A": "[a-z]+", "%": "%"},
}


class Dates(NamedTuple):
    """The times that some cells stand for in each of `ORDERS`, with NaN where they are no date."""

    by_order: dict[str, Times]
    # Which cells name no zone, and which depend on the order.
    zoneless: NDArray[np.bool_]
    unordered: NDArray[np.bool_]


def read_dates(cells: pa.Array, pattern: str | None = None) -> Dates:
    """Read cells in any common spelling, or else in that of a strptime pattern."""
    if pattern or not matches(cells, _DAY_AND_CLOCK).all():
        return _read_whole(cells, pattern)
    # Days repeat, and clocks are mostly written as in ISO. So each half has a quick way.
    halves = pc.split_pattern(cells, " ", max_splits=1)
    day, clock = (pc.list_flatten(pc.list_slice(halves, at, at + 1)) for at in (0, 1))
    coded = day.dictionary_encode()
    days, of_day = _read_whole(coded.dictionary, None), values(coded.indices, np.int32)
    since_midnight = _times_of_day(clock)
    by_order = {order: each[of_day] + since_midnight for order, each in days.by_order.items()}
    return Dates(by_order, days.zoneless[of_day], days.unordered[of_day])


def _times_of_day(clocks: pa.Array) -> Times:
    coded = clocks.dictionary_encode()
    dated = pc.binary_replace_slice(coded.dictionary, 0, 0, "1970-01-01 ")
    try:
        dated[:64].cast(pa.timestamp("us"))  # A cast that fails is slow, so try a few first.
        times = values(dated.cast(pa.timestamp("us")), np.int64).astype(np.float64)
    except pa.ArrowInvalid:
        times = _read_whole(dated, None).by_order["year-first"]
    return times[values(coded.indices, np.int32)]


def _read_whole(cells: pa.Array, pattern: str | None) -> Dates:
    texts = pc.replace_substring_regex(cells, r"[\xa0\x{202f}]", " ")
    for spelling, usual in _REWRITES.items():
        if not pattern and matches(texts, f"(?i){spelling}").any():
            texts = pc.replace_substring_regex(texts, f"(?i){spelling}", usual)
    found = pc.extract_regex(texts, f"(?i)^{regex_of(pattern) if pattern else _ANY_DATE}$")
    parts = {f.name: filled(each) for f, each in zip(found.type, found.flatten(), strict=True)}
    blank = pc.utf8_slice_codeunits(texts, 0, 0)
    a, b, c, zone = (parts.get(name, blank) for name in ("a", "b", "c", "zone"))
    fields = np.array([_numbers(a, 1970), _numbers(b, 1), _numbers(c, 1)])
    is_short = np.array([(_lengths(each) > 0) & (_lengths(each) <= 2) for each in (a, b, c)])
    years = np.where(is_short, fields + np.where(fields < 69, 2000, 1900), fields)
    clock = np.where(mask(found.is_valid()), _clock(parts, blank), np.nan)
    # A year in full or a month's name settles the order, whichever the other cells have.
    a_is_word, b_is_word = matches(a, r"^\D"), matches(b, r"^\D")
    settled = {"month-first": a_is_word & (not pattern)}
    settled["year-first"] = (~is_short[0] & ~a_is_word) | bool(pattern)
    settled["day-first"] = b_is_word & ~settled["year-first"]
    local = {
        order: days_of(years[year], fields[month], fields[day]) * DAY + clock
        for order, (year, month, day) in ORDERS.items()
    }
    is_settled = np.any(list(settled.values()), axis=0)
    sure = np.select(list(settled.values()), [local[order] for order in settled])
    by_order = {o: _in_utc(np.where(is_settled, sure, each), zone) for o, each in local.items()}
    return Dates(by_order, _lengths(zone) == 0, ~is_settled)


def regex_of(pattern: str) -> str:
    """Translate a strptime pattern. Arrow's own strptime lacks %f, and accepts 31 February."""
    pieces = re.findall(r"%-?.?|\s+|.", pattern.replace("%F", "%Y-%m-%d").replace("%T", "%H:%M:%S"))
    regex = ""
    for before, piece in zip(["", *pieces], pieces, strict=False):
        if not piece.startswith("%"):
            regex += r"\s+" if piece.isspace() else rf"\x{{{ord(piece):x}}}"
        elif len(piece) > 1 and (part := _DIRECTIVES.get(piece[-1])):
            # With nothing between two numbers, only their widths tell them apart.
            regex += part.replace(r"\d\d?)", r"\d\d)") if before.startswith("%") else part
        else:
            known = " ".join(f"%{letter}" for letter in _DIRECTIVES)
            raise InputError(f"--time-format {pattern!r} has {piece!r}, which is none of {known}.")
    groups = re.findall(r"\(\?P<(\w+)>", regex)
    if not groups or len(set(groups)) < len(groups):
        raise InputError(
            f"--time-format {pattern!r} must name each part of a time once, as '%d.%m.%Y %H:%M' "
            "does. %m is the month, and %M the minute."
        )
    return regex


def days_of(year: Times, month: Times, day: Times) -> Times:
    """The days since 1970, with NaN for a date that does not exist."""
    exists = (year >= 1) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(exists, (year - 1970) * 12 + month - 1, 0).astype(np.int64)
    first, following = ((months + n).astype("M8[M]").astype("M8[D]").view(np.int64) for n in (0, 1))
    return np.where(exists & (day <= following - first), first + day - 1, np.nan)


def clock_of(hour: Times, minute: Times, second: Times) -> Times:
    """The microseconds since midnight, with NaN for a time of day that does not exist."""
    seconds = hour * 3600 + minute * 60 + second
    exists = (seconds <= 86_400) & (minute < 60) & (second < 61)
    return np.where(exists, np.rint(seconds * SECOND), np.nan)


def filled(cells: pa.Array) -> pa.Array:
    """The cells with "" for null. Unlike `fill_null`, this never imports pandas."""
    return pc.coalesce(cells, from_texts([""]).cast(cells.type)[0])


def _clock(parts: dict[str, pa.Array], blank: pa.Array) -> Times:
    hour, minute, second, fraction = (
        _numbers(parts.get(name, blank), 0) for name in ("hour", "minute", "second", "fraction")
    )
    half = parts.get("half", blank)
    hour = np.where(
        (_lengths(half) > 0) & (hour <= 12), hour % 12 + 12 * matches(half, "[pP]"), hour
    )
    return clock_of(
        hour, minute, second + fraction / 10.0 ** _lengths(parts.get("fraction", blank))
    )


def _numbers(cells: pa.Array, default: int) -> Times:
    """The cells as numbers: a month's name gives its number, and an empty cell `default`."""
    with suppress(pa.ArrowInvalid):
        if _lengths(cells).all() and cells[:1].cast(pa.int32()):
            return values(cells.cast(pa.int32()), np.int32).astype(np.float64)
    coded = cells.dictionary_encode()
    numbers = [
        float(text) if text.isdigit() else _MONTH_NUMBERS.get(text, np.nan) if text else default
        for text in pc.ascii_lower(coded.dictionary).to_pylist()
    ]
    return np.array(numbers, np.float64)[values(coded.indices, np.int32)]


def _in_utc(local: Times, zones: pa.Array) -> Times:
    coded = zones.dictionary_encode()
    codes = values(coded.indices, np.int32)
    for code, zone in enumerate(coded.dictionary.to_pylist()):
        rows = (codes == code) & ~np.isnan(local)
        local[rows] = _shifted(local[rows], zone.strip("[]"))
    return local


def _shifted(local: Times, zone: str) -> Times:
    if offset := re.fullmatch(r"[a-zA-Z]*([-+])(\d\d??):?(\d\d)?", zone):
        return local - int(f"{offset[1]}1") * (int(offset[2]) * 60 + int(offset[3] or 0)) * 60e6
    if "/" not in zone:
        return local - _ZONE_HOURS.get(zone.lower() or "z", np.nan) * 3600 * SECOND
    try:
        stamps = from_numpy(local.astype(np.int64)).cast(pa.timestamp("us"))
        placed = pc.assume_timezone(stamps, zone, ambiguous="earliest", nonexistent="latest")
    except pa.ArrowInvalid:
        return local * np.nan
    return values(placed, np.int64).astype(np.float64)


def _lengths(cells: pa.Array) -> NDArray[np.integer]:
    return np.diff(offsets(cells))
