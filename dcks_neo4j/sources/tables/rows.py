"""Reads a table's rows into memory, and keeps those that make the graph.

A row is left out if it lacks a node, or if its time is outside the period.
"""

from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...model.edges import Weights
from ..arrow import in_parallel, read_ahead
from ..rules.amounts import Locate, Mask
from ..rules.flaws import Flaw
from ..rules.periods import KeptTimes, timing_of
from ..rules.times import TimeColumn
from .coding import Coded, Coder
from .nodes import blank_rows
from .plan import Plan
from .reading import EdgeTable, Reading
from .recipients import split_lists
from .weights import WeightColumn


@dataclass(frozen=True)
class Gathered:
    """The rows that make the graph. `locate` counts only these."""

    ends: list[Coded]
    via: list[Coded]
    weights: Weights | None
    timing: KeptTimes | None
    locate: Locate
    # With `via`, a row may lack a target. The second of `ends` then holds only these rows.
    have_target: Mask | None = None

    def repeated(self, at: int, end: Coded, rows: NDArray[np.intp]) -> "Gathered":
        """Replace an end by a longer column, whose cells come from these rows."""
        ends = [end if n == at else replace(c, keys=c.keys[rows]) for n, c in enumerate(self.ends)]
        weights = None if self.weights is None else self.weights[rows]
        timing = self.timing and replace(self.timing, times=self.timing.times[rows])
        return Gathered(ends, [], weights, timing, lambda row: self.locate(int(rows[row])))


def gather(table: EdgeTable, plan: Plan, reading: Reading) -> Gathered:
    """Read all the batches, with the nodes and the `via` values as codes."""
    projection, end_count = reading.projection, len(plan.ends)
    coders = [Coder() for _ in (*plan.ends, *plan.via)]
    weights = WeightColumn(reading, table.locate, prefers_point=table.prefers_point)
    times = plan.time and TimeColumn(plan.time.label, projection.time_format, table.locate)
    weighing = [weights] if plan.weight else []
    _fill([*coders, *weighing, *([times] if times else [])], table, reading)
    columns = in_parallel(Coder.finish, coders)
    plan.settle_doubt([len(end.names) for end in columns[:2]], len(columns[0].keys))
    kept = _with_nodes(columns[: 1 if plan.via else 2], table, reading)
    timing = None
    if times:
        timing, kept = timing_of(times.finish(), projection, kept)
    locate = table.locate
    if not kept.all():
        columns = in_parallel(lambda column: column.where(kept), columns)
        locate = lambda row: table.locate(int(np.flatnonzero(kept)[row]))  # noqa: E731
    amounts = weights.finish(kept) if plan.weight else None
    rows = Gathered(columns[:end_count], columns[end_count:], amounts, timing, locate)
    for at in () if plan.via or table.is_matrix else (0, 1):
        if split := split_lists(rows.ends[at], reading):
            rows = rows.repeated(at, *split)
    if plan.via and end_count == 2 and (blank := blank_rows(columns[1], table)).any():
        return replace(rows, ends=[columns[0], columns[1].where(~blank)], have_target=~blank)
    return rows


def _fill(
    columns: list[Coder | WeightColumn | TimeColumn], table: EdgeTable, reading: Reading
) -> None:
    count = 0
    with closing(read_ahead(table.batches)) as batches:
        for batch in batches:
            count += len(batch[0])
            reading.check_rows(count)
            # Hashing the cells is most of the work, so each column gets a thread.
            in_parallel(lambda job: job[0].add(job[1]), zip(columns, batch, strict=False))
    if not count:
        raise InputError("There are no edges.")


def _with_nodes(ends: list[Coded], table: EdgeTable, reading: Reading) -> Mask:
    """Which rows have a node in each of these columns. A note counts the others."""
    blank = lack_a_node(ends, table)
    note_blanks(Flaw.of(blank, table.locate), len(blank), reading)
    return ~blank


def lack_a_node(ends: list[Coded], table: EdgeTable) -> Mask:
    blank = blank_rows(ends[0], table)
    for end in ends[1:]:
        blank |= blank_rows(end, table)
    return blank


def note_blanks(blank: Flaw, rows: int, reading: Reading) -> None:
    if blank.rows == rows:
        raise InputError(
            f"{blank.first} has no node at one end, and so it is with every row. Name the columns "
            "that hold the nodes with --source and --target."
        )
    if blank.rows:
        reading.note(
            f"{blank.first} has no node at one end, and was skipped (such rows: {blank.rows:,} of "
            f"{rows:,})."
        )
