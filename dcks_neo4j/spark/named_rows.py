"""Reads a part of a table on an executor, with the nodes still by their names."""

from collections.abc import Iterator
from typing import NamedTuple

import pyarrow as pa

from ..model.edges import Indices, Weights
from ..sources.rules.flaws import Flaw
from ..sources.tables.coding import Coded, Coder
from ..sources.tables.plan import Plan
from ..sources.tables.reading import EdgeTable, Reading
from ..sources.tables.rows import lack_a_node
from ..sources.tables.weights import WeightColumn, WeightFlaws

_BATCH_ROWS = 4_000_000


class RowCounts(NamedTuple):
    rows: int
    blank: Flaw
    notes: tuple[str, ...]

    def plus(self, later: "RowCounts") -> "RowCounts":
        notes = self.notes or later.notes  # each part of a table would repeat them
        return RowCounts(self.rows + later.rows, self.blank.plus(later.blank), notes)


class NamedBatch(NamedTuple):
    counts: RowCounts
    # For each end: its distinct names, and the place of each row's node among them.
    names: list[pa.Array]
    places: list[Indices]
    weights: Weights | None
    flaws: WeightFlaws


def named_batches(table: EdgeTable, plan: Plan, reading: Reading) -> Iterator[NamedBatch]:
    """Read a part of a table, some millions of rows at a time."""
    batches, first, known = iter(table.batches), 0, set(reading.notes)
    while True:

        def locate(row: int, first: int = first) -> str:
            return table.locate(first + row)

        weights = WeightColumn(reading, locate, prefers_point=table.prefers_point)
        coders, rows = (Coder(), Coder()), 0
        while rows < _BATCH_ROWS and (batch := next(batches, None)) is not None:
            rows += len(batch[0])
            for column, cells in zip((*coders, weights), batch, strict=False):
                column.add(cells)  # type: ignore[attr-defined]
        if not rows:
            return
        ends = [coder.finish() for coder in coders]
        if (blank := lack_a_node(ends, table)).any():
            ends = [end.where(~blank) for end in ends]
        amounts, flaws = weights.with_flaws(~blank) if plan.weight else (None, WeightFlaws())
        notes = tuple(note for note in reading.notes if note not in known)
        counts, names = RowCounts(rows, Flaw.of(blank, locate), notes), [end.names for end in ends]
        yield NamedBatch(counts, names, list(map(Coded.renumbered, ends)), amounts, flaws)
        first += rows
