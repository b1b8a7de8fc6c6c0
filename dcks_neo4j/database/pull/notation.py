"""How a database stores its times, and the Cypher that tests whether one is in a window."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ...model.timeline import DAY, SECOND, Period, Times
from ...options import Projection
from ...sources.arrow import matches
from ...sources.rules.amounts import Mask
from ...sources.rules.times import EPOCH_UNITS, Stamps, from_epoch, times_of_digits
from ..statements import Cypher, literal
from .times import DATE, LOCAL, NUMBER, TEXT, ZONED, RawTimes

_WITNESSES = 500
_ISO_DATE = "[0-9]{4}-[0-9]{2}-[0-9]{2}.*"
# The step of a number such as 20240301, by its digits.
_GRAINS = {8: DAY, 10: 3600 * SECOND, 12: 60 * SECOND, 14: SECOND}
# The calendar ends with the year 9999. No time is near a limit beyond this, so it is left out.
_FAR_FUTURE = 2_932_895 * DAY

# The two limits of a window as Cypher. None leaves that end open.
Ends = tuple[str | None, str | None]


class Interval(NamedTuple):
    """The times from `since` to `until`, which is included only if the window is `closed`."""

    since: float | None
    until: float | None
    closed: bool = False

    @classmethod
    def of(cls, period: Period) -> "Interval":
        return cls(period.since, period.until)

    def holds(self, times: Times) -> Mask:
        held = Period(False, self.since, self.until).holds(times)
        return held | (times == self.until) if self.closed else held

    def spelled(self, grain: float, spell: Callable[[int], str]) -> Ends:
        """The first multiple of `grain` in the window, and the first after it, each by `spell`."""

        def rounded_up(microseconds: int) -> str:
            return spell(-(-microseconds // int(grain)) * int(grain))

        since, until = self.since, self.until
        return (
            None if since is None else rounded_up(math.ceil(min(since, _FAR_FUTURE))),
            None
            if until is None or until > _FAR_FUTURE
            else rounded_up(math.ceil(until) + self.closed),
        )


@dataclass(frozen=True)
class Notation:
    """What a pull has learnt about the values of the time property."""

    projection: Projection
    calendar: bool
    # A few values that settle how the others are read, such as the order of day and month.
    witnesses: RawTimes = field(repr=False)
    # The times that the witnesses stand for.
    times: Times = field(repr=False)

    @classmethod
    def of(cls, projection: Projection, raw: RawTimes, stamps: Stamps) -> "Notation":
        chosen, are_times = np.zeros(len(raw), np.bool_), ~np.isnan(stamps.times)
        for kind in (ZONED, LOCAL, DATE, NUMBER, TEXT):
            if len(rows := np.flatnonzero((raw.kinds == kind) & are_times)):
                times = stamps.times[rows]
                chosen[rows[:: len(rows) // _WITNESSES + 1]] = True
                chosen[rows[[times.argmin(), times.argmax()]]] = True
                if kind == TEXT and stamps.calendar:
                    # A day after the 12th cannot be taken for a month.
                    days = (times // DAY).astype(np.int64).astype("M8[D]")
                    chosen[rows[(days - days.astype("M8[M]")).argmax()]] = True
        return cls(projection, stamps.calendar, raw.where(chosen), stamps.times[chosen])

    def read(self, raw: RawTimes) -> Times:
        """Read more values as the pull read its own."""
        together = RawTimes.joined([self.witnesses, raw])
        return together.stamps(self.projection, lambda _: "A relationship").times[len(self.times) :]

    @property
    def untestable_kinds(self) -> list[int]:
        """The kinds in use that `tests` has no test for."""
        return [kind for kind in self._kinds if not self._test(kind, "time", Interval(0, None))]

    def tests(self, value: str, window: Interval) -> list[str]:
        """For each kind that Cypher can compare, whether `value` is in the window.

        A test is null for a value of another kind.
        """
        return [test for kind in self._kinds if (test := self._test(kind, value, window))]

    def sieve(self, window: Interval) -> Cypher:
        """A condition that is false only if `time` is surely outside the window.

        The client reads and judges whatever passes, so an odd value is never lost unseen.
        """
        if window.since is None and window.until is None:
            return Cypher("true")
        tests = []
        for kind in self._kinds:
            # The last nanosecond of a window is in doubt for a time with a zone, so allow more.
            test = self._test(kind, "time", window._replace(closed=window.closed or kind == ZONED))
            if test and kind == NUMBER and self.calendar:
                # A number of another size may be in another unit, or stand for no time.
                usual, _ = self._usual_number
                test += f" OR NOT {literal(abs(usual) / 10)} < time < {literal(abs(usual) * 10)}"
            elif kind == TEXT and self._has_iso_text:
                test = _rough_test_of_iso_text(window)
            tests += [test] if test else []
        return Cypher(f"coalesce({', '.join(tests)}, true)" if tests else "true")

    @property
    def _kinds(self) -> list[int]:
        return np.unique(self.witnesses.kinds).tolist()

    @property
    def _has_pattern(self) -> bool:
        return "%" in (self.projection.time_format or "")

    @property
    def _has_iso_text(self) -> bool:
        return not self._has_pattern and bool(matches(self.witnesses.texts, f"^{_ISO_DATE}").any())

    @property
    def _usual_number(self) -> tuple[float, float]:
        """The median of the numbers, and the time that it stands for."""
        are_numbers, values = self.witnesses.kinds == NUMBER, self.witnesses.values
        # A 0 is the same time in every unit, so it cannot show which is in use.
        telling = are_numbers & (values != 0)
        rows = np.flatnonzero(telling if telling.any() else are_numbers)
        row = rows[values[rows].argsort()[len(rows) // 2]]
        return float(values[row]), float(self.times[row])

    def _test(self, kind: int, value: str, window: Interval) -> str | None:
        if kind == ZONED:
            # Cypher orders one instant in two zones by the zones. So compare with the nanosecond
            # before each limit, which no time in whole microseconds equals.
            ends = window.spelled(1, lambda end: f"datetime('{_iso(end - 1, 'us')}999Z')")
            return _between(value, ends, "<", "<=")
        if kind == LOCAL:
            return _between(
                value, window.spelled(1, lambda end: f"localdatetime('{_iso(end, 'auto')}')")
            )
        if kind == DATE:
            return _between(value, window.spelled(DAY, lambda end: f"date('{_iso(end, 'D')}')"))
        return self._test_of_numbers(value, window) if kind == NUMBER else None

    def _test_of_numbers(self, value: str, window: Interval) -> str | None:
        since, until = window.since, window.until
        before = "<=" if window.closed else "<"
        if not self.calendar:
            return _between(value, (_number(since), _number(until)), "<=", before)
        usual, time = self._usual_number
        for unit, scale in EPOCH_UNITS.items():
            if from_epoch(np.array([usual]), unit)[0] == time:
                ends = _in_unit(since, scale, -1), _in_unit(until, scale, window.closed)
                return _between(value, ends, "<=", before)
        if self._has_pattern or times_of_digits(np.array([usual]), usual)[0] != time:
            return None
        width = len(f"{usual:.0f}")
        ends = window.spelled(
            _GRAINS[width], lambda end: re.sub(r"\D", "", _iso(end, "s"))[:width].lstrip("0")
        )
        return _between(value, ends)


def _rough_test_of_iso_text(window: Interval) -> str:
    """Compare only the date that the text starts with, and allow a day for its zone."""
    low, _ = window.spelled(DAY, lambda end: f"'{_iso(end - 2 * int(DAY), 'D')}'")
    _, high = window.spelled(DAY, lambda end: f"'{_iso(end + int(DAY), 'D')}'")
    return f"CASE WHEN time =~ '{_ISO_DATE}' THEN {_between('time', (low, high))} END"


def _between(value: str, ends: Ends, after: str = "<=", before: str = "<") -> str:
    low, high = ends
    if low is None and high is None:
        return f"{value} IS NOT NULL"
    return " ".join([*([low, after] if low else []), value, *([before, high] if high else [])])


def _iso(microseconds: int, unit: Literal["D", "s", "us", "auto"]) -> str:
    return str(np.datetime_as_string(np.datetime64(microseconds, "us"), unit))


def _in_unit(time: float | None, scale: float, outwards: int) -> str | None:
    """A limit as an epoch number. If rounding could lose a time, it moves `outwards`."""
    if time is None:
        return None
    is_exact = scale > 1 and not time % scale
    return _number((time if is_exact else time + outwards) / scale)


def _number(number: float | None) -> str | None:
    if number is None:
        return None
    return literal(int(number) if number == int(number) and abs(number) < 2**63 else number)
