"""Parses the sizes of a profile, which is a search that is repeated at each of several sizes.

People write them as `10..200`, `10..200:5` or `10,25,50`.
"""

import re
from typing import Any

from ..errors import InputError

USUAL_COUNT = 20
MAX_COUNT = 1000
# A profile has one group of each size, so these options of a search do not apply.
NOT_FOR_A_PROFILE = ("top", "overlap", "min_surprise", "bursts", "window")

_PART = re.compile(r"([0-9]{1,10})(?:\.\.([0-9]{1,10})(?::([0-9]{1,10}))?)?")
_ROUND_STEPS = sorted({base * 10**power for base in (1, 2, 3, 5, 25) for power in range(10)})


def parse_sizes(given: Any) -> list[int]:
    """The sizes in ascending order. `given` is text, or a list of sizes and ranges."""
    parts = given if isinstance(given, list | tuple) else str(given).split(",")
    sizes = sorted({size for part in parts for size in _expand(str(part).strip())})
    if not sizes:
        raise InputError("A profile needs at least one size.")
    if len(sizes) > MAX_COUNT:
        raise InputError(f"A profile takes at most {MAX_COUNT:,} sizes. Use a larger step.")
    return sizes


def _expand(part: str) -> list[int]:
    match = _PART.fullmatch(part)
    if not match or any(number and int(number) == 0 for number in match.groups()):
        raise InputError(
            f"Cannot read the sizes {part!r}. Give positive integers as a range (10..200), "
            "a range with a step (10..200:5) or a list (10,25,50)."
        )
    first, last = int(match[1]), int(match[2] or match[1])
    if last < first:
        raise InputError(f"The range {part!r} runs backwards. Write {last}..{first}.")
    if match[3]:
        return list(range(first, last + 1, int(match[3]))[: MAX_COUNT + 1])
    step = min(_ROUND_STEPS, key=lambda step: abs((last - first) / step + 1 - USUAL_COUNT))
    return [first, *range(first - first % step + step, last, step), last]
