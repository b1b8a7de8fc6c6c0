"""Counts the rows that have some flaw, in a form that the parts of a table can add up."""

from typing import NamedTuple

import numpy as np

from .amounts import Locate, Mask


class Flaw(NamedTuple):
    rows: int = 0
    # Where the first of them is, as the start of a sentence.
    first: str = ""

    @classmethod
    def of(cls, flawed: Mask, locate: Locate) -> "Flaw":
        rows = int(np.count_nonzero(flawed))
        return cls(rows, locate(int(flawed.argmax())) if rows else "")

    def plus(self, later: "Flaw") -> "Flaw":
        return Flaw(self.rows + later.rows, self.first or later.first)
