"""Pulls the projection that a user's own query describes."""

import re
from collections.abc import Iterator

import numpy as np

from ...errors import InputError, suggestion
from ...model.graph import Graph
from ...options import Projection
from ..runner import Runner
from ..schema import Schema
from ..statements import statement
from . import size
from .edges import Chunk, assemble
from .ids import Ids, Numbers
from .keys import nodes_among
from .nodes import DatabaseNodes, nodes_by_value
from .positions import distinct
from .query_rows import QueryEdges, fetch_rows
from .user_query import UserQuery


def pull_by_query(runner: Runner, projection: Projection, schema: Schema, ids: Ids) -> Graph:
    limit = size.Limit.of(projection)
    rows = fetch_rows(runner, UserQuery.prepare(runner, projection), ids, limit)
    if not any(len(chunk.sources) for chunk in rows.chunks):
        raise InputError(
            f"The projection is empty: the query returned no rows.{_misspelt(projection, schema)}"
        )
    nodes = _nodes(runner, projection, schema, rows)
    if not len(nodes.numbers):
        raise InputError(
            "The projection is empty: every row of the query has one of dcks's own nodes, such as "
            "a group node, and those are never projected. Return pairs of your own nodes."
        )
    return assemble(nodes, _emptying(rows.chunks), limit)


def _nodes(
    runner: Runner, projection: Projection, schema: Schema, rows: QueryEdges
) -> DatabaseNodes:
    own = np.empty(0, np.int64)
    if rows.are_nodes:
        [(found,)] = runner.run(statement("pull/own_nodes", identity=rows.ids.function))
        own = rows.ids.encode(found)
    ends = [_ends(chunk, own) for chunk in rows.chunks]
    numbers = distinct(np.concatenate(ends))
    del ends
    if not rows.are_nodes:
        return nodes_by_value(projection, schema.database, rows.ids, numbers)
    return nodes_among(runner, projection, schema, rows.ids, numbers)


def _ends(chunk: Chunk, own: Numbers) -> Numbers:
    """The nodes of a chunk's rows. A row with one of dcks's `own` nodes brings in neither end."""
    ends = np.stack([chunk.sources, chunk.targets])
    return distinct(ends[:, ~np.isin(ends, own).any(axis=0)].ravel())


def _emptying(chunks: list[Chunk]) -> Iterator[Chunk]:
    while chunks:
        yield chunks.pop()


def _misspelt(projection: Projection, schema: Schema) -> str:
    known = schema.labels + schema.types
    for name in re.findall(r"[(\[]\s*\w*\s*:\s*(\w+)", projection.query or ""):
        if name not in known:
            return f" The database has no label or type {name!r}.{suggestion(name, known)}"
    return " Check it and its parameters."
