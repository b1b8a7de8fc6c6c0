"""Whole-number weights, so that every sum and comparison in a proof is exact."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Floats, Longs
from .ranges import FLOAT_BITS, TOTAL_BITS

_ROUNDING = 2.0**-51  # how far a float may be from the decimal it stands for, relatively
_MOST_DECIMALS = 9
_SLICE = 20_000  # weights checked at a time: a wrong guess fails early, and Ctrl-C gets a turn


class Scale(NamedTuple):
    """What whole numbers stand for: a weight is `unit` times its number, or less if not `exact`."""

    unit: Fraction = Fraction(1)
    exact: bool = True

    def at_least(self, whole: int) -> float:
        """A float that is not under the weight that `whole` stands for."""
        numerator, denominator = int(whole) * self.unit.numerator, self.unit.denominator
        nearest = numerator / denominator
        above, below = nearest.as_integer_ratio()
        reaches = above * denominator >= numerator * below
        return nearest if reaches else math.nextafter(nearest, math.inf)


def to_whole_numbers(weight: Floats) -> tuple[Longs, Scale]:
    """Scale the weights to whole numbers: exactly if they are short decimals, else rounding up."""
    total = float(weight.sum())
    if total == 0:
        return np.zeros(len(weight), np.int64), Scale()
    decimals = _count_decimals(weight, total)
    if decimals is not None:
        whole, unit = np.rint(weight * 10**decimals), Fraction(1, 10**decimals)
    else:
        # One bit is kept spare for the rounding error of the total, and for rounding weights up.
        shift = TOTAL_BITS - 1 - math.frexp(total)[1]
        whole, unit = (
            np.maximum(np.ceil(np.ldexp(weight, shift)), weight > 0),
            Fraction(2) ** -shift,
        )
    return coarsest(whole.astype(np.int64), Scale(unit, exact=decimals is not None))


def coarsest(numbers: Longs, scale: Scale) -> tuple[Longs, Scale]:
    """The same weights in the largest unit, in which a bound soonest rounds down to the answer."""
    if np.gcd.reduce(numbers[:1000]) == 1 or (divisor := int(np.gcd.reduce(numbers))) <= 1:
        return numbers, scale
    return numbers // divisor, scale._replace(unit=scale.unit * divisor)


def _count_decimals(weight: Floats, total: float) -> int | None:
    """The fewest decimal places that hold every weight, or None if too many are needed."""
    for decimals in range(_MOST_DECIMALS + 1):
        if total * 10**decimals >= 2**FLOAT_BITS:
            break
        slices = (weight[at : at + _SLICE] for at in range(0, len(weight), _SLICE))
        if all(_are_whole(each * 10**decimals) for each in slices):
            return decimals
    return None


def _are_whole(values: Floats) -> bool:
    return bool((np.abs(values - np.rint(values)) <= values * _ROUNDING).all())
