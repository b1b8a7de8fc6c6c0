"""Gathering a column of weights, and refusing or replacing those that are no numbers."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from ...model.edges import Weights
from ...options import Projection
from ..arrow import characters, chunks, values
from ..rules import amounts
from ..rules.amounts import Locate, Mask
from ..rules.flaws import Flaw
from .coding import Coder
from .reading import Reading

_SAMPLE_CELLS = 1000
_CURE = "Give the decimal mark: --decimal '.' or --decimal ','."


class WeightFlaws(NamedTuple):
    unreadable: Flaw = Flaw()
    out_of_range: Flaw = Flaw()

    @classmethod
    def of(cls, weights: Weights, readable: Mask, locate: Locate) -> "WeightFlaws":
        in_range = np.isfinite(weights) & (weights >= 0)
        return cls(Flaw.of(~readable, locate), Flaw.of(~in_range, locate))

    def plus(self, later: "WeightFlaws") -> "WeightFlaws":
        return WeightFlaws(*map(Flaw.plus, self, later))

    def judged(self, count: int, projection: Projection) -> list[str]:
        """Refuse these flaws among so many weights, or return the note on what stood in."""

        def some(flaw: Flaw) -> str:
            return f"{flaw.rows:,} of the {count:,} weights {'is' if flaw.rows == 1 else 'are'}"

        unreadable, out_of_range = self
        if unreadable.rows == count > 0:
            raise InputError(
                f"No edge has a number for --weight {projection.weight!r} ({count:,} missing "
                f"or unreadable). {unreadable.first} is the first. Choose another weight, or none."
            )
        problem, example = (
            f"{some(unreadable)} missing or unreadable",
            f"{unreadable.first} has one.",
        )
        if unreadable.rows and projection.default_weight is None:
            raise InputError(f"{problem}. {example} Correct it, or pass --default-weight.")
        if out_of_range.rows:
            raise InputError(
                f"{some(out_of_range)} negative, NaN or infinite. {out_of_range.first} has one. "
                "Weights must be finite and at least 0: correct them, or leave those edges out."
            )
        if not unreadable.rows:
            return []
        return [
            f"{problem}, and --default-weight {projection.default_weight:g} stood in. {example}"
        ]


class WeightColumn:
    """Parses a column of weights, a batch at a time.

    Plain numbers are parsed at once. Other text, such as `$1,250`, waits for `finish`, because the
    whole column decides which decimal mark is in use. A sample of the plain numbers is kept with
    that text as evidence.
    """

    def __init__(self, reading: Reading, locate: Locate, *, prefers_point: bool = True) -> None:
        self._reading, self._locate, self._prefers_point = reading, locate, prefers_point
        self._parts: list[Weights] = []
        self._count = 0
        self._texts = Coder()
        # The first row and the length of each run of cells that went to `_texts`.
        self._runs: list[tuple[int, int]] = []
        self._sampled_marks: set[str] = set()

    def add(self, column: pa.ChunkedArray) -> None:
        for cells in chunks(column):
            if cells.null_count:
                # Arrow spells a number so that it reads back the same.
                cells = cells.cast(pa.string()).fill_null("")
            numbers, mark = self._read_bare(cells)
            if numbers is None:
                self._keep_text(cells)
            elif mark and mark not in self._sampled_marks:
                self._sampled_marks.add(mark)
                self._keep_text(cells[:_SAMPLE_CELLS])
            self._parts.append(np.zeros(len(cells)) if numbers is None else numbers)
            self._count += len(cells)

    def finish(self, kept: Mask | None = None) -> Weights:
        """The weights of the rows in `kept`, by default all. The others may hold anything."""
        weights, flaws = self.with_flaws(kept)
        for note in flaws.judged(len(weights), self._reading.projection):
            self._reading.note(note)
        return weights

    def with_flaws(self, kept: Mask | None) -> tuple[Weights, WeightFlaws]:
        """The same for a part of a table, whose flaws are judged with those of the other parts."""
        weights = np.concatenate(self._parts)
        self._parts.clear()
        readable, locate = np.ones(len(weights), np.bool_), self._locate
        if self._runs:
            self._read_texts(weights, readable)
        if kept is not None and not kept.all():
            weights, readable = weights[kept], readable[kept]
            locate = lambda row: self._locate(int(np.flatnonzero(kept)[row]))  # noqa: E731
        if not readable.all():
            weights[~readable] = self._reading.projection.default_weight or 0
        return weights, WeightFlaws.of(weights, readable, locate)

    def _keep_text(self, cells: pa.Array) -> None:
        self._texts.add(pa.chunked_array([cells]))
        self._runs.append((self._count, len(cells)))

    def _read_bare(self, cells: pa.Array) -> tuple[Weights | None, str]:
        """Parse plain numbers quickly, and return them with their decimal mark, or "" for none.

        Returns None for the numbers if a cell is not plain, or the first cells leave the mark in
        doubt.
        """
        if not (pa.types.is_string(cells.type) or pa.types.is_large_string(cells.type)):
            return values(cells.cast(pa.float64(), safe=False), np.float64), ""
        mark = "".join(each for each in ".," if (characters(cells) == ord(each)).any())
        decimal = self._reading.options.decimal
        if len(mark) == 2 or (mark and decimal not in (None, mark)):
            return None, ""
        if mark and not decimal:
            sample, other = cells[:_SAMPLE_CELLS], ".,".replace(mark, "")
            if not (amounts.are_numbers(sample, mark) & ~amounts.are_numbers(sample, other)).any():
                return None, ""
        try:
            pointed = pc.replace_substring(cells, ",", ".") if mark == "," else cells
            return values(pointed.cast(pa.float64()), np.float64), mark
        except pa.ArrowInvalid:
            return None, ""

    def _read_texts(self, weights: Weights, readable: Mask) -> None:
        texts = self._texts.finish()
        rows = np.concatenate([np.arange(first, first + count) for first, count in self._runs])
        codes = texts.renumbered()
        found = amounts.parse(
            texts.names.cast(pa.large_string()),
            lambda cell: self._locate(int(rows[np.argmax(codes == cell)])),
            cure=_CURE,
            decimal=self._reading.options.decimal,
            prefers_point=self._prefers_point,
            has_default=self._reading.projection.default_weight is not None,
        )
        weights[rows], readable[rows] = found.values[codes], found.readable[codes]
