"""Cuts a span of time into bins of a round width, and puts round moments along it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..model.timeline import DAY, SECOND, Timeline, Times

_SAMPLED = 500
_SIXTIETHS = (1, 2, 5, 10, 15, 30)
_THOUSANDTHS = (1, 2, 5, 10, 20, 50, 100, 200, 500)
# Each of numpy's units of time, its usual length, and the round numbers of it.
_UNITS = (
    ("us", 1, _THOUSANDTHS),
    ("ms", SECOND / 1000, _THOUSANDTHS),
    ("s", SECOND, _SIXTIETHS),
    ("m", 60 * SECOND, _SIXTIETHS),
    ("h", 3600 * SECOND, (1, 2, 3, 6, 12)),
    ("D", DAY, (1, 2, 7, 14)),
    ("M", 30 * DAY, (1, 2, 3, 6)),
    ("Y", 365 * DAY, (*_THOUSANDTHS, 1000, 2000, 5000)),
)
_ROUND_LENGTHS = [(count * size, count, unit) for unit, size, counts in _UNITS for count in counts]


@dataclass(frozen=True)
class TimeAxis:
    calendar: bool
    start: float
    width: float
    bins: int

    @classmethod
    def over(
        cls, first: float, last: float, most_bins: int, *, calendar: bool, grain: float
    ) -> "TimeAxis":
        """The axis that holds both these times, in bins no narrower than `grain`."""
        least = max((last - first) / most_bins, grain) or 1
        width = _round_length(least)[0] if calendar else _round_number(least)
        start = min(first // width * width, first)
        return cls(calendar, start, width, int((last - start) / width + 1e-9) + 1)

    @property
    def end(self) -> float:
        return self.start + self.bins * self.width

    def share(self, time: float) -> float:
        """How far along the axis a time lies, from 0 to 1."""
        return (time - self.start) / (self.bins * self.width)

    def count_before(self, ascending: Times) -> NDArray[np.intp]:
        """How many of these times come before each bin, and before the end of the last."""
        return ascending.searchsorted(self.start + self.width * np.arange(self.bins + 1))

    def counts(self, ascending: Times) -> NDArray[np.intp]:
        return np.diff(self.count_before(ascending))

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Up to about `most` round times, each with its label."""
        least = max((self.end - self.start) / most, self.width)
        if not self.calendar:
            gap = _round_number(least)
            steps = range(math.ceil(self.start / gap), math.ceil(self.end / gap))
            return [(step * gap, f"{step * gap:.15g}") for step in steps]
        _, count, unit = _round_length(least)
        ends = np.array([self.start, self.end]).astype("M8[us]")
        first, last = ends.astype(f"M8[{unit}]").astype(np.int64).tolist()
        moments = np.arange(first - first % count, last + 1, count).astype(f"M8[{unit}]")
        times = moments.astype("M8[us]").astype(np.int64).tolist()
        texts = np.datetime_as_string(moments.astype("M8[m]") if unit == "h" else moments).tolist()
        return [
            (time, text.split("T")[-1 if time % DAY else 0])
            for time, text in zip(times, texts, strict=True)
            if self.start <= time < self.end
        ]


def grain_of(timeline: Timeline) -> float:
    """The day, second or step that a sample of the times are whole numbers of. 0 if none is."""
    times = timeline.direct.time, timeline.uses.time
    some = np.concatenate([part[:: len(part) // _SAMPLED + 1] for part in times])
    grains = (DAY, SECOND, 1) if timeline.period.calendar else (1,)
    return next((grain for grain in grains if not (some % grain).any()), 0)


def whole_unit(timeline: Timeline) -> float:
    """A day or a step if each time stands for a whole one, and 0 if the times are instants."""
    grain = grain_of(timeline)
    return grain if grain == DAY or not timeline.period.calendar else 0


def _round_length(least: float) -> tuple[float, int, str]:
    return next((length for length in _ROUND_LENGTHS if length[0] >= least), _ROUND_LENGTHS[-1])


def _round_number(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)
