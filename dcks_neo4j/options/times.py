"""Reads the options that are a moment or a length of time. The models keep them as text."""

import math
import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from numbers import Real
from typing import Annotated, Any

from pydantic import BeforeValidator
from pydantic_core import PydanticCustomError

_SECONDS = {
    ("ms", "millisecond"): 0.001,
    ("s", "sec", "second"): 1,
    ("m", "min", "minute"): 60,
    ("h", "hr", "hour"): 3_600,
    ("d", "day"): 86_400,
    ("w", "week"): 7 * 86_400,
    ("y", "year"): 365 * 86_400,
}
_UNITS = {name: seconds for names, seconds in _SECONDS.items() for name in names}
_PART = r"(\d+(?:\.\d+)?)\s*([a-z]+)\s*"


def read_length(text: str) -> timedelta | float | None:
    """A length such as "30d" or "1h 30min", or a bare number. None if it is neither."""
    if not re.fullmatch(f"(?:{_PART})+", text):
        return _number(text)
    with suppress(KeyError, OverflowError):
        parts = re.findall(_PART, text)
        units = [_UNITS.get(unit) or _UNITS[unit.removesuffix("s")] for _, unit in parts]
        amounts = (float(count) * unit for (count, _), unit in zip(parts, units, strict=True))
        return timedelta(seconds=sum(amounts))
    return None


def read_limit(text: str) -> timedelta | datetime | float | None:
    """An end of a period: an age, a bare number or an ISO date and time. None if it is none."""
    if (length := read_length(text.removesuffix(" ago"))) is not None:
        return length
    with suppress(ValueError):
        return datetime.fromisoformat(text + "-01" * bool(re.fullmatch(r"\d{4}-\d\d", text)))
    return None


def _number(text: str) -> float | None:
    with suppress(ValueError):
        return number if math.isfinite(number := float(text)) else None
    return None


def _as_text(value: Any) -> Any:
    """Accept the time types of Python, numpy, pandas and the Neo4j driver too."""
    if hasattr(value, "to_native"):
        value = value.to_native()
    elif hasattr(value, "months") and not value.months:  # Neo4j's duration
        value = timedelta(value.days, value.seconds, value.nanoseconds / 1000)
    elif (kind := getattr(getattr(value, "dtype", None), "kind", "")) in ("M", "m"):
        value = value.astype(f"{kind}8[us]").item()
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}".rstrip("0").rstrip(".") + "s"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Real) and not isinstance(value, bool):
        return str(value)
    return value.strip() if isinstance(value, str) else value


def _as_limit(value: Any) -> str | None:
    text = _as_text(value)
    if text is None or (isinstance(text, str) and read_limit(text) is not None):
        return text
    raise PydanticCustomError(
        "limit",
        "should be a date or time such as 2024-03-01 or 2024-03-01T08:30+01:00, an age such as "
        "30d or 12h, or a step number",
    )


def _as_length(value: Any) -> str | None:
    text = _as_text(value)
    length = read_length(text) if isinstance(text, str) else None
    if text is None or (length and (isinstance(length, timedelta) or length > 0)):
        return text
    raise PydanticCustomError(
        "length", "should be a length of time such as 1d, 6h or 15min, or a number of steps"
    )


Limit = Annotated[str | None, BeforeValidator(_as_limit)]
Length = Annotated[str | None, BeforeValidator(_as_length)]
