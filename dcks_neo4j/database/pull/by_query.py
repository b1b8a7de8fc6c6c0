"""Pulls the projection that a user's own query describes."""

import re
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...errors import InputError, suggestion
from ...graph import Graph
from ...options import Projection
from ..runner import Runner
from ..statements import statement
from . import size
from .edges import Chunk, assemble, in_columns
from .ids import Ids, NumericIds, OpaqueIds
from .keys import nodes_among
from .nodes import DatabaseNodes, distinct, nodes_by_value, plain_type
from .schema import Schema
from .user_query import UserQuery

# What the driver takes for one record. It decides only how the rows travel, never which.
_SECONDS_PER_RECORD = 20e-6


@dataclass
class _Rows:
    """A query's edges, and how their ends were numbered."""

    chunks: list[Chunk]
    ids: Ids
    are_nodes: bool = True


@dataclass(frozen=True)
class _Unfit:
    """Why a query's rows could not be sent as lists."""

    too_many: bool
    all_packed: bool


def pull_by_query(runner: Runner, projection: Projection, schema: Schema, ids: Ids) -> Graph:
    limit = size.Limit.of(projection)
    rows = _read(runner, UserQuery.prepare(runner, projection), ids, limit)
    nodes = _nodes(runner, projection, schema, rows) if rows.chunks else None
    if nodes is None or not len(nodes.numbers):
        raise InputError(
            f"The projection is empty: the query returned no rows.{_misspelt(projection, schema)}"
        )
    return assemble(nodes, _emptying(rows.chunks), limit)


def _read(runner: Runner, query: UserQuery, ids: Ids, limit: size.Limit) -> _Rows:
    """Take the fastest way that fits: one pass, several passes, or one edge a record."""
    room = min(size.rows_per_part(1, query.weighted), limit.relationships)
    if not isinstance(ids, NumericIds):
        _count(runner, query, limit)
        return _by_row(runner, query, ids, limit)
    outcome = _in_parts(runner, query, ids, 1, room)
    if isinstance(outcome, _Unfit) and outcome.too_many:
        started = time.perf_counter()
        count = _count(runner, query, limit)
        parts = size.parts_for(count + count // 8, room)
        passes_seconds = parts * (time.perf_counter() - started)
        if outcome.all_packed and passes_seconds < count * _SECONDS_PER_RECORD:
            outcome = _in_parts(runner, query, ids, parts, room)
    return outcome if isinstance(outcome, _Rows) else _by_row(runner, query, ids, limit)


def _count(runner: Runner, query: UserQuery, limit: size.Limit) -> int:
    [(count,)] = query.run(runner, "pull/query_count", {"dcksLimit": limit.relationships + 1})
    limit.enforce(count, "at least")
    return count


def _in_parts(runner: Runner, query: UserQuery, ids: Ids, parts: int, room: int) -> _Rows | _Unfit:
    parameters = {"dcksParts": parts, "dcksRoom": room, "dcksSlice": size.SLICE}
    chunks, unfit = [], None
    for count, all_packed, pairs, weights in query.run(runner, "pull/query_in_parts", parameters):
        if count > room or not all_packed:
            unfit = _Unfit(count > room, all_packed)
        elif unfit is None:
            packed = ids.encode(pairs)
            chunks.append(Chunk.read(packed >> 32, packed & 0xFFFFFFFF, weights))
    return unfit or _Rows(chunks, ids)


def _by_row(runner: Runner, query: UserQuery, ids: Ids, limit: size.Limit) -> _Rows:
    rows, seen, count = _Rows([], ids), set[str](), 0
    stream = query.run(runner, "pull/query_by_row", {}, identity=ids.function)
    for sources, targets, weights, kinds in in_columns(stream):
        seen.update(kinds)
        if seen not in ({"nodes"}, {"values"}):
            other = plain_type(min(seen - {"nodes", "values"}, default="nodes as well as values"))
            raise InputError(
                f"The query returns {other} as source and target. Both must be nodes in every "
                "row, or both text or numbers that name them. Filter the other rows out."
            )
        if seen == {"values"} and rows.are_nodes:
            rows = _Rows([], OpaqueIds(), are_nodes=False)
        rows.chunks.append(Chunk.read(rows.ids.encode(sources), rows.ids.encode(targets), weights))
        count += len(sources)
        limit.enforce(count, "at least")
    return rows


def _nodes(runner: Runner, projection: Projection, schema: Schema, rows: _Rows) -> DatabaseNodes:
    ends = [distinct(np.concatenate([chunk.sources, chunk.targets])) for chunk in rows.chunks]
    numbers = distinct(np.concatenate(ends))
    del ends
    if not rows.are_nodes:
        return nodes_by_value(projection, schema.database, rows.ids, numbers)
    [(own,)] = runner.run(statement("pull/own_nodes", identity=rows.ids.function))
    numbers = numbers[~np.isin(numbers, rows.ids.encode(own))]
    return nodes_among(runner, projection, schema, rows.ids, numbers)


def _emptying(chunks: list[Chunk]) -> Iterator[Chunk]:
    while chunks:
        yield chunks.pop()


def _misspelt(projection: Projection, schema: Schema) -> str:
    known = schema.labels + schema.types
    for name in re.findall(r"[(\[]\s*\w*\s*:\s*(\w+)", projection.query or ""):
        if name not in known:
            return f" The database has no label or type {name!r}.{suggestion(name, known)}"
    return " Check it and its parameters."
