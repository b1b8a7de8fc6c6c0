"""The integer range that proofs rely on. Kernels do not notice an overflow, so it is checked here.

Weights are whole numbers, none negative, and a graph's total T is under 2^60. Bounds work in
units that are `fine` times smaller, with T * fine under 2^61. Every quantity in a proof is then
one of these, and fits a signed 64-bit integer:

- A weight, degree, gain or load, or a sum of them that counts each edge once: under 2^61.
  The forward weights of a peeling count each edge exactly once, and so do the loads.
- A sum or difference of at most three of those, such as a sum of degrees: under 2^63.
- A weight times a count. That has no such limit, so it is either worked out in Python's integers
  or checked first, as in `exact.coloring`.

A float holds 53 bits, so two different weights may become the same float. Floats may put nodes
in order or choose where to look. They never decide that a node is ruled out, that a bound is met
or that a loop is done. The exceptions add a margin for rounding (`bounds.spectral`) or stay
within `FLOAT_BITS` (decimal weights, the minimum cuts of Algorithm 2, and `bounds.semidefinite`).
"""

import numpy as np

from ..runtime.compiled import Longs

TOTAL_BITS = 60
FINE_TOTAL_BITS = 61
FLOAT_BITS = 53


def checked_sum(values: Longs, bits: int, what: str) -> int:
    """The exact sum of values that must not be negative, and must add up to under 2^bits."""
    rough = float(values.sum(dtype=np.float64))  # a sum of integers would wrap around unseen
    if values.min(initial=0) < 0 or rough > 1.5 * 2**bits or (total := int(values.sum())) >> bits:
        raise OverflowError(
            f"The {what} left the range that proofs rely on: none negative, and under 2^{bits} in "
            "all. This is a bug in dcks-neo4j. Please report it."
        )
    return total


def check_fineness(total: int, fine: int) -> None:
    """An even `fine` lets every edge be split in exact halves."""
    if fine < 2 or fine % 2 or (total * fine) >> FINE_TOTAL_BITS:
        raise OverflowError(
            f"A total weight of {total} cannot be split {fine} times finer within the range that "
            "proofs rely on. This is a bug in dcks-neo4j. Please report it."
        )
