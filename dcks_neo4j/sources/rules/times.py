"""Reads a column of times. The column as a whole decides how its values are spelled."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError, suggestion
from ...model.timeline import DAY, SECOND, Period, Times, moment_in_words
from ..arrow import PADDING, characters, from_numpy, from_texts, matches, undecodable, values, where
from .amounts import Locate, Mask
from .dates import ORDERS, clock_of, days_of, filled, read_dates, regex_of

# Microseconds in each unit of an epoch time. A date from 1973 to 5138 is 1e8 to 1e11 seconds, so
# the size of a number tells its unit.
EPOCH_UNITS = {"seconds": SECOND, "milliseconds": 1e3, "microseconds": 1.0, "nanoseconds": 1e-3}
_LEAST_EPOCH = 1e8 * SECOND
# Python's dates run from the year 1 to 9999.
_FIRST_TIME, _LAST_TIME = -719_162 * DAY, 2_932_897 * DAY - SECOND
_ARROW_UNITS = dict(zip(("s", "ms", "us", "ns"), EPOCH_UNITS, strict=True))
_NUMBER_FORMATS = (*EPOCH_UNITS, "steps", "excel")
# A spreadsheet counts days, and this is its 1 January 1970. The range runs from 1995 to 2036.
_EXCEL_EPOCH, _EXCEL_DAYS = 25_569, range(35_000, 50_000)
_NO_TIME = (
    r"(?i)^(|na|#?n/a|<na>|nan|nat|nil|none|\(?null\)?|\\n|--?|\?|unknown|undefined|missing"
    r"|0000-00-00.*)$"
)
_NUMBER = r"^[-+]?(\d+([.,]\d*)?|\.\d+)([eE][-+]?\d+)?$"
_ROWS_AT_ONCE = 1 << 18


class Stamps(NamedTuple):
    """A column of times, with NaN where a row has none, and what was assumed in reading it."""

    times: Times
    calendar: bool
    notes: tuple[str, ...] = ()


class _Cell(NamedTuple):
    row: int
    text: str


def epoch_unit(usual: float) -> str | None:
    """The unit in which numbers of about this size count from 1970. None if they are steps."""
    fitting = (
        unit for unit, scale in EPOCH_UNITS.items() if 1 <= usual * scale / _LEAST_EPOCH < 1e3
    )
    return next(fitting, None)


def from_epoch(numbers: Times, unit: str) -> Times:
    return np.rint(numbers * EPOCH_UNITS[unit])


def read_times(
    values: pa.Array | pa.ChunkedArray, name: str, time_format: str | None, locate: Locate
) -> Stamps:
    """Read all the times of the column or property `name`, in one call.

    A column without any time gives only NaN. `locate` names a row in an error.

    Raises:
        InputError: A value is no time, or day and month cannot be told apart.
    """
    column = TimeColumn(name, time_format, locate)
    column.add(values)
    return column.finish()


def check_time_format(time_format: str | None) -> None:
    words = [*ORDERS, *_NUMBER_FORMATS]
    if time_format and "%" in time_format:
        regex_of(time_format)
    elif time_format and time_format not in words:
        raise InputError(
            f"--time-format {time_format!r} is not known.{suggestion(time_format, words)} It is "
            f"one of {', '.join(words)}, or a pattern such as '%d.%m.%Y %H:%M'."
        )


def times_of_digits(numbers: Times, usual: float) -> Times:
    """Read numbers such as 20240301 or 20240301130500, as wide as `usual`. Others give NaN."""
    width = len(f"{usual:.0f}")
    full = numbers * 10.0 ** (14 - width)
    fits = (full >= 1900e10) & (full < 2100e10) & (numbers == np.floor(numbers))
    digits = np.where(fits & (width in (8, 10, 12, 14)), full, 0.0)
    month, day, hour, minute, second = (digits // 10.0**shift % 100 for shift in (8, 6, 4, 2, 0))
    return days_of(digits // 1e10, month, day) * DAY + clock_of(hour, minute, second)


class TimeColumn:
    """Reads a column of times a batch at a time, and keeps none of its text.

    What the whole column must decide stays open until `finish`: numbers are kept without a unit,
    and dates such as 01/02/2024 are kept in each order that has fitted every row so far.
    """

    def __init__(self, name: str, time_format: str | None, locate: Locate) -> None:
        check_time_format(time_format)
        self._name, self._format, self._locate = name, time_format, locate
        self._pattern = time_format if "%" in (time_format or "") else None
        orders = [time_format] if time_format in ORDERS else ORDERS
        self._parts: dict[str, list[Times]] = {order: [] for order in orders}
        self._are_numbers: list[Mask] = []
        self._count = 0
        # The first cell that did not fit each order, and the first whose value depends on it.
        self._misfits: dict[str, _Cell] = {}
        self._unordered: _Cell | None = None
        self._has_dates = self._lacks_zone = False
        self._notes: list[str] = []

    def add(self, column: pa.Array | pa.ChunkedArray) -> None:
        for chunk in getattr(column, "chunks", [column]):
            for first in range(0, len(chunk), _ROWS_AT_ONCE):
                if self._parts:
                    self._add(chunk[first : first + _ROWS_AT_ONCE])

    def finish(self) -> Stamps:
        times = self._in_one_order()
        are_numbers = np.concatenate([np.empty(0, np.bool_), *self._are_numbers])
        are_numbers &= ~np.isnan(times)
        calendar = self._format != "steps"
        if are_numbers.any():
            calendar = self._convert_numbers(times, are_numbers)
        wild = (times < _FIRST_TIME) | (times > _LAST_TIME) if calendar else np.isinf(times)
        if wild.any():
            raise InputError(
                f"{self._locate(int(wild.argmax()))} has a time in {self._name!r} that is outside "
                "the years 1 to 9999. Correct it, or give the right unit with --time-format."
            )
        if self._lacks_zone:
            self._notes.append(f"Times in {self._name!r} that name no zone were taken as UTC.")
        return Stamps(times, calendar, tuple(self._notes))

    def _add(self, cells: pa.Array) -> None:
        kind = cells.type
        if pa.types.is_dictionary(kind):
            is_view = pa.types.is_string_view(kind.value_type)
            names = cells.dictionary.cast(pa.large_string()) if is_view else cells.dictionary
            self._add(names.take(cells.indices))
        elif pa.types.is_timestamp(kind) or pa.types.is_date(kind):
            self._keep_stamps(cells if pa.types.is_timestamp(kind) else cells.cast("timestamp[ms]"))
        elif pa.types.is_duration(kind):
            seconds = from_epoch(_floats(cells.cast(pa.int64())), _ARROW_UNITS[kind.unit]) / SECOND
            self._keep(seconds, are_numbers=True)
        elif not self._pattern and (pa.types.is_integer(kind) or pa.types.is_floating(kind)):
            self._keep(_floats(cells), are_numbers=True)
        else:
            self._add_text(self._as_text(cells))

    def _add_text(self, cells: pa.Array) -> None:
        if self._pattern or not self._add_plain(cells):
            cells = pc.utf8_trim(cells, PADDING + "\"'")
            cells = pc.if_else(pc.match_substring_regex(cells, _NO_TIME), pa.nulls(1)[0], cells)
            if self._pattern or not self._add_plain(_as_iso(cells)):
                self._add_spelled(filled(cells))

    def _as_text(self, cells: pa.Array) -> pa.Array:
        try:
            cells = cells.cast(pa.large_string())
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            raise InputError(
                f"{self._name!r} holds values of the type {cells.type}, which are no times. "
                "Convert them, or give --time another name."
            ) from None
        if characters(cells).max(initial=0) < 128 or not undecodable(cells).any():
            return cells
        texts = cells.cast(pa.large_binary()).to_pylist()
        return from_texts((text or b"").decode(errors="replace") for text in texts)

    def _add_plain(self, cells: pa.Array) -> bool:
        """Take the cells if all are numbers, or all are ISO times. Arrow reads those quickly."""
        stamps = [pa.timestamp(unit, zone) for unit in ("us", "ns") for zone in (None, "UTC")]
        for kind in (pa.float64(), *([] if self._format in _NUMBER_FORMATS else stamps)):
            with suppress(pa.ArrowInvalid):
                # A cast that fails is slow, so try it on a few cells first.
                cells[:64].cast(kind)
                self._add(cells.cast(kind))
                return True
        return False

    def _add_spelled(self, cells: pa.Array) -> None:
        coded = cells.dictionary_encode()
        texts, codes = coded.dictionary, values(coded.indices, np.int32)
        dates = read_dates(texts, self._pattern)
        are_numbers = matches(texts, _NUMBER) & (not self._pattern)
        numbers = _floats(pc.replace_substring(where(texts, are_numbers), ",", "."))
        are_dates = ~are_numbers & matches(texts, ".")

        def first(chosen: Mask) -> _Cell:
            row = int(chosen[codes].argmax())
            return _Cell(self._count + row, cells[row].as_py())

        for order in list(self._parts):
            times = dates.by_order[order]
            times[are_numbers] = numbers
            misfits = are_dates & (np.isnan(times) | (self._format in _NUMBER_FORMATS))
            if misfits.any():
                self._misfits[order] = first(misfits)
                del self._parts[order]
            else:
                self._parts[order].append(times[codes])
        if not self._unordered and (are_dates & dates.unordered).any():
            differ = dates.by_order["day-first"] != dates.by_order["month-first"]
            telling = are_dates & dates.unordered & differ
            self._unordered = first(telling if telling.any() else are_dates & dates.unordered)
        self._has_dates |= bool(are_dates.any())
        self._lacks_zone |= bool((are_dates & dates.zoneless).any())
        self._are_numbers.append(are_numbers[codes])
        self._count += len(cells)

    def _keep_stamps(self, stamps: pa.Array) -> None:
        if stamps.null_count < len(stamps):
            if self._format == "steps":
                raise InputError(f"{self._name!r} holds dates, so leave out --time-format 'steps'.")
            self._has_dates = True
            self._lacks_zone |= stamps.type.tz is None
        times = from_epoch(_floats(stamps.cast(pa.int64())), _ARROW_UNITS[stamps.type.unit])
        self._keep(times, are_numbers=False)

    def _keep(self, times: Times, *, are_numbers: bool) -> None:
        for parts in self._parts.values():
            parts.append(times)
        self._are_numbers.append(np.broadcast_to(are_numbers, len(times)))
        self._count += len(times)

    def _in_one_order(self) -> Times:
        if not self._parts:
            raise self._unreadable()
        orders = list(self._parts) if self._unordered else list(self._parts)[:1]
        readings = {order: np.concatenate([np.empty(0), *self._parts[order]]) for order in orders}
        self._parts.clear()
        if "year-first" in readings and len(readings) > 1:
            # A short year rarely comes first, so that order counts only if it brings the dates
            # closer together.
            spans = {order: np.nanmax(each) - np.nanmin(each) for order, each in readings.items()}
            if spans.pop("year-first") >= min(spans.values()):
                del readings["year-first"]
        (order, times), *others = readings.items()
        if cell := self._unordered:
            if any(not np.array_equal(times, other, equal_nan=True) for _, other in others):
                meanings = (f"{_in_words(each[cell.row])}" for each in readings.values())
                raise InputError(
                    f"The dates in {self._name!r} do not show the order of day and month. "
                    f"{self._has(cell)}, which could be {' or '.join(meanings)}. Pass "
                    f"{' or '.join(f'--time-format {order!r}' for order in readings)}."
                )
            if not self._format:
                self._notes.append(
                    f"The dates in {self._name!r} were read {order.replace('-', ' ')}, so "
                    f"{cell.text!r} is {_in_words(times[cell.row])}."
                )
        return times

    def _unreadable(self) -> InputError:
        # The order that fitted longest is the likeliest, so the row that broke it is to blame.
        cell = max(self._misfits.values())
        fits = [
            o for o, each in read_dates(from_texts([cell.text])).by_order.items() if each < np.inf
        ]
        if self._format:
            problem = f"does not fit --time-format {self._format!r}. Correct the one or the other."
        elif fits:
            problem = (
                f"can only be read {fits[0].replace('-', ' ')}. {self._has(self._misfits[fits[0]])}"
                ", which cannot. Write all the dates alike."
            )
        else:
            problem = (
                "is neither a date nor a number. Correct it, leave it blank, or give its spelling, "
                "as in --time-format '%d.%m.%Y %H:%M'."
            )
        return InputError(f"{self._has(cell)} in {self._name!r}, which {problem}")

    def _convert_numbers(self, times: Times, rows: Mask) -> bool:
        """Turn the numbers in these rows into times, in place. Return whether they are dates."""
        numbers = times if rows.all() else times[rows]

        def has(misfits: Mask) -> str:
            at = int(misfits.argmax())
            cell = _Cell(int(np.flatnonzero(rows)[at]), f"{numbers[at]:.16g}")
            return f"{self._has(cell)} in {self._name!r}"

        if self._format in EPOCH_UNITS:
            converted: Times | None = from_epoch(numbers, self._format)
        elif self._format == "excel":
            converted, self._lacks_zone = np.round((numbers - _EXCEL_EPOCH) * DAY, -3), True
        else:
            converted = None if self._format == "steps" else self._guess_dates(numbers, has)
        if converted is not None:
            times[rows] = converted
        elif self._has_dates or self._format in ORDERS:
            raise InputError(
                f"{has(np.ones(1, np.bool_))}, which is a bare number and no date. Correct it, or "
                "say what it counts, as in --time-format 'seconds' or --time-format '%d%m%Y'."
            )
        elif not self._format:
            note = f"The times in {self._name!r} were read as step numbers, not dates."
            if _EXCEL_DAYS.start <= numbers.min() and numbers.max() < _EXCEL_DAYS.stop:
                note += " If they are a spreadsheet's dates, pass --time-format 'excel'."
            self._notes.append(note)
        return converted is not None

    def _guess_dates(self, numbers: Times, has: Callable[[Mask], str]) -> Times | None:
        """The dates that the numbers stand for, or None if they are steps."""
        # Among dates, a 0 is what a program wrote where it had none.
        are_given = numbers != 0
        sample = np.sort(numbers[are_given][:: int(are_given.sum()) // 10_000 + 1])
        if not len(sample):
            return None
        usual = sample[len(sample) // 2]
        if np.isfinite(times_of_digits(sample, usual)).mean() > 0.9:
            times, reading = times_of_digits(numbers, usual), "dates such as 20240301"
            misfits, self._lacks_zone = np.isnan(times), True
        elif unit := epoch_unit(usual):
            times, reading = from_epoch(numbers, unit), f"{unit} since 1970 in UTC"
            misfits = (numbers > 300 * usual) | ((numbers < usual / 300) & (numbers > 0))
        else:
            return None
        if (misfits & are_given).any():
            unit = epoch_unit(usual) or "steps"
            raise InputError(
                f"{has(misfits & are_given)}, where the other numbers are {reading}. Correct it, "
                f"or say what all of them count, as in --time-format {unit!r}."
            )
        times[~are_given] = np.nan
        zeros = "" if are_given.all() else " A 0 was taken for no time."
        self._notes.append(f"The numbers in {self._name!r} were read as {reading}.{zeros}")
        return times

    def _has(self, cell: _Cell) -> str:
        return f"{self._locate(cell.row)} has {cell.text[:60]!r}"


def _floats(cells: pa.Array) -> Times:
    nan = from_numpy(np.array([np.nan]))[0]
    return values(pc.coalesce(cells.cast(pa.float64(), safe=False), nan), np.float64)


def _as_iso(cells: pa.Array) -> pa.Array:
    """Respell the zones of Neo4j (`+01:00[Europe/Paris]`) and BigQuery (` UTC`) for Arrow."""
    if (characters(cells) == ord("[")).any():
        has_both = pc.match_substring_regex(cells, r"([-+]\d\d:\d\d|Z)\[")
        parts = pc.split_pattern(cells, "[")
        cells = pc.if_else(has_both, pc.list_element(parts, from_numpy(np.zeros(1, int))[0]), cells)
    return pc.replace_substring(cells, " UTC", "Z")


def _in_words(time: float) -> str:
    return moment_in_words(Period(True).moment(time)).removesuffix(" UTC")
