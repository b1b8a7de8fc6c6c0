"""Pulls the projection that a user's own query describes."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from ...errors import InputError, suggestion
from ...model.graph import Graph
from ...options import Projection
from ..runner import Runner
from ..schema import Schema
from ..statements import statement
from . import size
from .dating import Dating, has_period
from .edges import assemble, emptying
from .ids import Ids
from .keys import nodes_among
from .nodes import DatabaseNodes, called, nodes_by_value
from .positions import distinct
from .query_rows import QueryEdges, fetch_rows
from .user_query import UserQuery


def pull_by_query(runner: Runner, projection: Projection, schema: Schema, ids: Ids) -> Graph:
    limit, query = size.Limit.of(projection), UserQuery.prepare(runner, projection)
    dating = Dating.prepare(projection, partial(query.run, runner)) if projection.time else None
    query = replace(query, sieve=dating.sieve) if dating else query
    rows = fetch_rows(runner, query, ids, limit.of_memory if has_period(projection) else limit)
    had_rows = any(map(len, rows.chunks))
    if rows.are_nodes:
        _drop_own_nodes(runner, rows)
    namer = partial(called, runner, rows.ids, None) if rows.are_nodes else rows.ids.decode
    dated = dating.read(namer, rows.chunks) if dating else None
    if not had_rows:
        raise InputError(
            f"The projection is empty: the query returned no rows.{_misspelt(projection, schema)}"
        )
    nodes = _nodes(runner, projection, schema, rows)
    nodes.way_back.read = lambda work: work(runner)
    graph, events = assemble(nodes, emptying(rows.chunks), limit)
    return dated.attach(graph, events) if dated else graph


def _drop_own_nodes(runner: Runner, rows: QueryEdges) -> None:
    """A row with one of dcks's own nodes brings in neither end."""
    [(found,)] = runner.run(statement("pull/own_nodes", identity=rows.ids.function))
    own = rows.ids.encode(found)
    for at, chunk in enumerate(rows.chunks if len(own) else ()):
        rows.chunks[at] = chunk.where(~(np.isin(chunk.sources, own) | np.isin(chunk.targets, own)))


def _nodes(
    runner: Runner, projection: Projection, schema: Schema, rows: QueryEdges
) -> DatabaseNodes:
    ends = [distinct(np.r_[chunk.sources, chunk.targets]) for chunk in rows.chunks]
    numbers = distinct(np.concatenate(ends))
    del ends
    if not len(numbers):
        raise InputError(
            "The projection is empty: every row of the query has one of dcks's own nodes, such as "
            "a group node, and those are never projected. Return pairs of your own nodes."
        )
    if not rows.are_nodes:
        return nodes_by_value(projection, schema.database, rows.ids, numbers)
    return nodes_among(runner, projection, schema, rows.ids, numbers)


def _misspelt(projection: Projection, schema: Schema) -> str:
    known = schema.labels + schema.types
    for name in re.findall(r"[(\[]\s*\w*\s*:\s*(\w+)", projection.query or ""):
        if name not in known:
            return f" The database has no label or type {name!r}.{suggestion(name, known)}"
    return " Check it and its parameters."
