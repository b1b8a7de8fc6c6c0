"""Gives a table's nodes their indices, by the rules of a table in memory.

The executors send the distinct names at each end. The driver tidies and sorts them, and sends back
a directory, in which the executors look up their rows.
"""

from collections.abc import Iterator
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..database.pull.positions import Positions, distinct
from ..errors import DcksError
from ..model.edges import Edges, Indices, Weights
from ..solver.runtime.compiled import Longs
from ..sources.arrow import from_numpy, values
from ..sources.rules.flaws import Flaw
from ..sources.tables.coding import Coded, Coder
from ..sources.tables.plan import Plan
from ..sources.tables.reading import EdgeTable, Reading
from ..sources.tables.rows import lack_a_node
from ..sources.tables.weights import WeightColumn, WeightFlaws
from .cluster import Broadcast
from .limits import NodeLimit
from .shuffling import Batch

_BATCH_ROWS = 4_000_000
_HASHED_AT_ONCE = 1 << 18


class Names(NamedTuple):
    """What the driver needs to know of some rows."""

    at_ends: list[pa.Array]
    rows: int
    blank: Flaw
    notes: tuple[str, ...]

    def plus(self, later: "Names", limit: NodeLimit) -> "Names":
        at_ends = list(map(_union, self.at_ends, later.at_ends))
        limit.enforce(max(map(len, at_ends)))
        notes = self.notes or later.notes  # each part of a table would repeat them
        return Names(at_ends, self.rows + later.rows, self.blank.plus(later.blank), notes)


class NamedBatch(NamedTuple):
    names: Names
    # For each end, the place of each row's node among the names there.
    places: list[Indices]
    weights: Weights | None
    flaws: WeightFlaws


class NameDirectory:
    """Finds the index of each name at one end. Text goes by a hash that tells all names apart."""

    def __init__(self, names: pa.Array, indices: Indices) -> None:
        self._indices, self._is_text = indices, not pa.types.is_integer(names.type)
        for self._salt in count():
            if len(distinct(keys := self._keys(names))) == len(names):
                break
        self._positions = Positions(keys)

    def indices_of(self, names: pa.Array) -> Indices:
        keys = self._keys(names)
        order, places = keys.argsort(), np.empty(len(keys), np.int32)  # sorted, they are quicker
        places[order] = self._positions.of(keys[order])
        if (places < 0).any():
            raise DcksError("The table changed while Spark read it. Search a copy that does not.")
        return self._indices[places]

    def _keys(self, names: pa.Array) -> Longs:
        if not self._is_text:
            return values(names.cast(pa.int64()), np.int64)
        from pandas.util import hash_array

        raw, keys = (
            names.cast(pa.large_string()).cast(pa.large_binary()),
            np.empty(len(names), "u8"),
        )
        for first in range(0, len(raw), _HASHED_AT_ONCE):
            some = raw[first : first + _HASHED_AT_ONCE].to_numpy(zero_copy_only=False)
            keys[first : first + len(some)] = hash_array(
                some, hash_key=f"{self._salt:016}", categorize=False
            )
        return keys.view(np.int64)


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
        names = Names([end.names for end in ends], rows, Flaw.of(blank, locate), notes)
        yield NamedBatch(names, list(map(Coded.renumbered, ends)), amounts, flaws)
        first += rows


def numbered(directories: Broadcast, batches: Iterator[NamedBatch]) -> Iterator[Batch]:
    for names, places, weights, flaws in batches:
        source, target = (
            directory.indices_of(at_end)[rows]
            for directory, at_end, rows in zip(
                directories.value, names.at_ends, places, strict=True
            )
        )
        yield Batch(Edges(source, target, weights), 0 if weights is None else len(weights), flaws)


def _union(one: pa.Array, other: pa.Array) -> pa.Array:
    if not (len(one) and len(other)):
        return one if len(one) else other
    if pa.types.is_integer(one.type) and pa.types.is_integer(other.type):
        return from_numpy(
            distinct(np.concatenate([*map(partial(values, dtype="i8"), (one, other))]))
        )
    return pc.unique(pa.chunked_array([each.cast(pa.large_string()) for each in (one, other)]))
