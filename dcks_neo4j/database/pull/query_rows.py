"""Fetches the rows of a user's query, in the fastest way that the server has room for."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from ..runner import Runner
from . import batching, size
from .edges import Chunk, in_columns
from .ids import Ids, NumericIds, OpaqueIds
from .nodes import plain_type
from .user_query import UserQuery

# The driver's time to receive one record. It affects only which way of fetching is chosen, never
# the rows.
_SECONDS_PER_RECORD = 20e-6


@dataclass
class QueryEdges:
    """A query's edges, and how their ends were numbered."""

    chunks: list[Chunk]
    ids: Ids
    are_nodes: bool = True


@dataclass(frozen=True)
class _Unfit:
    """Why a query's rows could not be sent in parts."""

    too_many: bool
    all_packed: bool


def fetch_rows(runner: Runner, query: UserQuery, ids: Ids, limit: size.Limit) -> QueryEdges:
    if not batching.is_possible(runner, query.options):
        return _without_batches(runner, query, ids, limit)
    parameters = {"dcksCut": batching.cut(), "dcksLimit": limit.relationships + 1}
    names = {"batching": batching.opening(), "identity": ids.function}
    return _numbered(query.run(runner, "pull/query_in_batches", parameters, **names), ids, limit)


def _without_batches(runner: Runner, query: UserQuery, ids: Ids, limit: size.Limit) -> QueryEdges:
    """Fetch the rows from a server that cannot batch.

    Try one pass first. If the rows do not fit, use several passes or one edge a record, whichever
    should be quicker.
    """
    room = min(size.rows_per_part(1, query.value_columns), limit.relationships)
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
    return outcome if isinstance(outcome, QueryEdges) else _by_row(runner, query, ids, limit)


def _count(runner: Runner, query: UserQuery, limit: size.Limit) -> int:
    [(count,)] = query.run(runner, "pull/query_count", {"dcksLimit": limit.relationships + 1})
    limit.enforce(count, "at least")
    return count


def _in_parts(
    runner: Runner, query: UserQuery, ids: Ids, parts: int, room: int
) -> QueryEdges | _Unfit:
    parameters = {"dcksParts": parts, "dcksRoom": room, "dcksSlice": size.SLICE}
    chunks, unfit = [], None
    for count, all_packed, pairs, *others in query.run(runner, "pull/query_in_parts", parameters):
        if count > room or not all_packed:
            unfit = _Unfit(count > room, all_packed)
        elif unfit is None:
            packed = ids.encode(pairs)
            chunks.append(Chunk.read(packed >> 32, packed & 0xFFFFFFFF, *others))
    return unfit or QueryEdges(chunks, ids)


def _by_row(runner: Runner, query: UserQuery, ids: Ids, limit: size.Limit) -> QueryEdges:
    stream = query.run(runner, "pull/query_by_row", {}, identity=ids.function)
    return _numbered(in_columns(stream), ids, limit)


def _numbered(batches: Iterable[Sequence[Any]], ids: Ids, limit: size.Limit) -> QueryEdges:
    """Number the ends of each batch, and check that they are all nodes or all plain values.

    A batch holds its sources, its targets, its weights, its times and the kinds of its ends.
    """
    rows, seen, count = QueryEdges([], ids), set[str](), 0
    for sources, targets, weights, times, kinds in batches:
        seen.update(kinds)
        if seen not in ({"nodes"}, {"values"}):
            other = plain_type(min(seen - {"nodes", "values"}, default="nodes as well as values"))
            raise InputError(
                f"The query returns {other} as source and target. Both must be nodes in every "
                "row, or both text or numbers that name them. Filter the other rows out."
            )
        if seen == {"values"} and rows.are_nodes:
            rows = QueryEdges([], OpaqueIds(), are_nodes=False)
        ends = rows.ids.encode(sources), rows.ids.encode(targets)
        rows.chunks.append(Chunk.read(*ends, weights, times))
        count += len(sources)
        limit.enforce(count, "at least")
    return rows
