"""From the numbers that a pull gives nodes to their indices in a graph."""

import numpy as np
from numpy.typing import NDArray

from .ids import Numbers


class Positions:
    """Finds the index of each node number, or -1 for a node outside the projection."""

    def __init__(self, numbers: Numbers) -> None:
        self._table = None
        # Virtual nodes, which a procedure in a query can make, have negative ids.
        if numbers.min(initial=0) >= 0 and numbers.max(initial=0) < 8 * len(numbers) + 1024:
            # `of` clips every other number to the first or the last entry, which are spare.
            self._table = np.full(numbers.max(initial=0) + 3, -1, dtype=np.int32)
            self._table[numbers + 1] = np.arange(len(numbers), dtype=np.int32)
        else:
            self._order = numbers.argsort().astype(np.int32)
            self._sorted = numbers[self._order]

    def of(self, numbers: Numbers) -> NDArray[np.int32]:
        if self._table is not None:
            return self._table.take(numbers + 1, mode="clip")
        places = self._sorted.searchsorted(numbers).clip(max=len(self._sorted) - 1)
        return np.where(self._sorted[places] == numbers, self._order[places], np.int32(-1))


def distinct(numbers: Numbers) -> Numbers:
    """The different numbers, ascending. Several times faster than `np.unique` here."""
    numbers = np.sort(numbers)
    return numbers[np.diff(numbers, prepend=numbers[:1] - 1) != 0]
