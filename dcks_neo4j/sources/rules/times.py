"""Reads a column of times. The column as a whole decides how its values are spelled."""

from typing import NamedTuple

import numpy as np

from ...model.timeline import SECOND, Times

# Microseconds in each unit of an epoch time. A date from 1973 to 5138 is 1e8 to 1e11 seconds, so
# the size of a number tells its unit.
EPOCH_UNITS = {"seconds": SECOND, "milliseconds": 1e3, "microseconds": 1.0, "nanoseconds": 1e-3}
_LEAST_EPOCH = 1e8 * SECOND


class Stamps(NamedTuple):
    """A column of times, with NaN where a row has none, and what was assumed in reading it."""

    times: Times
    calendar: bool
    notes: tuple[str, ...] = ()


def epoch_unit(usual: float) -> str | None:
    """The unit in which numbers of about this size count from 1970. None if they are steps."""
    fitting = (
        unit for unit, scale in EPOCH_UNITS.items() if 1 <= usual * scale / _LEAST_EPOCH < 1e3
    )
    return next(fitting, None)


def from_epoch(numbers: Times, unit: str) -> Times:
    return np.rint(numbers * EPOCH_UNITS[unit])
