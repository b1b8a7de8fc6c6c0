"""Joining the nodes that have the same value in a column. Each value is a middle node."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa

from ...errors import InputError
from ...model.edges import Indices, Weights
from ...model.graph import Graph
from ...model.sharing import Caption, Links
from ...model.timeline import NO_EVENTS, Events
from ..arrow import offsets, where
from ..rules.amounts import Mask
from ..rules.leaving_out import without_excluded
from ..rules.middle_nodes import collapse
from .cells import NULLS
from .coding import Coded, in_order
from .naming import are_placeholders, folded, note_lists, note_lookalikes, note_rounded
from .nodes import NamedNodes, Numbering, trimmed
from .plan import Plan
from .reading import EdgeTable, Reading
from .rows import Gathered


@dataclass(frozen=True)
class _Values:
    """The middle nodes of a table: the distinct values of its `via` columns.

    They are numbered one column after another, and `firsts` holds each column's first number.
    """

    labels: list[str]
    columns: list[NamedNodes]
    firsts: list[int]

    def captions(self, indices: Sequence[int]) -> list[Caption]:
        places = [(bisect_right(self.firsts, index) - 1, index) for index in indices]
        return [
            Caption(self.labels[at], self.columns[at].identities([index - self.firsts[at]])[0])
            for at, index in places
        ]

    def index_of(self, identity: Any) -> int | None:
        """Find a middle node by its value, or by `column:value` if that is ambiguous."""
        found = {}
        for label, column, first in zip(self.labels, self.columns, self.firsts, strict=True):
            if (index := column.index_of(str(identity).removeprefix(f"{label}:"))) is not None:
                found[f"{label}:{identity}"] = first + index
        if len(found) > 1:
            choices = " or ".join(map(repr, found))
            raise InputError(f"Several columns have the value {identity!r}. Write {choices}.")
        return next(iter(found.values()), None)


def join_by_values(
    numbering: Numbering,
    gathered: Gathered,
    plan: Plan,
    direct: Graph | None,
    rows: EdgeTable,
    reading: Reading,
) -> tuple[Graph, Events]:
    """Join the nodes of the source column that have the same value in a `via` column.

    `direct` holds the edges from source to target, if the table has a target column. If the rows
    have times, each use of a value is returned too.
    """
    weights, timing = gathered.weights, gathered.timing
    values = _Values([field.label for field in plan.via], [], [])
    members, middles, by_row, times, count = [], [], [], [], 0
    for field, column in zip(plan.via, gathered.via, strict=True):
        names, value = _values_by_row(column, field.label, rows, reading)
        filled = np.flatnonzero(value >= 0)
        members.append(numbering.ends[0][filled])
        middles.append(value[filled] + count)
        if timing:
            times.append(timing.times[filled])
        if weights is not None:
            by_row.append(value)
        values.columns.append(NamedNodes(names, is_folded=reading.options.fold_case))
        values.firsts.append(count)
        count += len(names)
    member, middle = np.concatenate(members), np.concatenate(middles)
    exclude = reading.projection.exclude
    links = without_excluded(Links.of(member, middle, values), numbering.nodes, exclude)
    if weights is not None:
        columns = zip(
            np.split(links.sizes > 0, values.firsts[1:]), by_row, values.labels, strict=True
        )
        each = [_weight_of_each(*column, weights, rows) for column in columns]
        links = replace(links, weight=np.concatenate(each))
    graph = collapse(
        numbering.count,
        numbering.nodes,
        links,
        max_shared=reading.projection.max_shared,
        limit=reading.projection.max_relationships,
        aggregate=reading.projection.aggregate,
        direct=direct,
        timed=timing is not None,
    )
    _note_placeholders_that_join(graph, values, reading)
    return graph, Events(member, middle, np.concatenate(times)) if timing else NO_EVENTS


def _values_by_row(
    column: Coded, label: str, rows: EdgeTable, reading: Reading
) -> tuple[pa.Array, Indices]:
    """The column's values in order, and the index of each row's: -1 where it has none."""
    names = folded(trimmed(column, rows.locate), reading)
    present = np.ones(len(names), np.bool_)
    if not pa.types.is_integer(names.type):
        nulls = are_placeholders(names, NULLS)
        if nulls.any():
            reading.note(
                f"In {label!r}, {where(names, nulls)[0].as_py()!r} was taken for a missing value, "
                f"and joins nobody (such rows: {len(column.rows_of(nulls)):,})."
            )
        present = ~nulls & (np.diff(offsets(names)) > 0)
    ordered, (places,) = in_order(where(names, present))
    note_lookalikes(ordered, reading)
    note_rounded(ordered, reading)
    note_lists(ordered, reading)
    table = np.full(len(names), -1, np.int32)
    table[present] = places
    return ordered, column.renumbered(table)


def _weight_of_each(
    in_use: Mask, value: Indices, label: str, weights: Weights, rows: EdgeTable
) -> Weights:
    """The weight of each value of a column. The rows of those that are `in_use` must agree."""
    # Rows without a value have the index -1, so they land in a spare entry at the end.
    each = np.zeros(len(in_use) + 1)
    each[value[::-1]] = weights[::-1]
    differing = np.flatnonzero((each[value] != weights) & np.append(in_use, False)[value])
    if len(differing):
        raise InputError(
            f"{rows.locate(int(differing[0]))} gives its {label!r} another weight than other rows "
            "do. With --via, --weight belongs to the shared value, as an amount does to a "
            "transaction. Leave it out to count the values that two nodes share."
        )
    return each[:-1]


def _note_placeholders_that_join(graph: Graph, values: _Values, reading: Reading) -> None:
    assert graph.sharing is not None
    excluded = set(map(str, reading.projection.exclude))
    for label, column, first in zip(values.labels, values.columns, values.firsts, strict=True):
        if pa.types.is_integer(column.names.type):
            continue
        suspects = np.flatnonzero(are_placeholders(column.names))
        joining = suspects[np.isin(suspects + first, graph.sharing.joining)]
        for name in column.identities(joining.tolist()):
            if excluded.isdisjoint([name, full_name := f"{label}:{name}"]):
                reading.note(
                    f"In {label!r}, {name!r} joins the nodes that have it. If it stands for a "
                    f"missing value, pass --exclude {full_name!r}."
                )
