"""Pulls the projection that labels and relationship types describe."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError
from ...graph import Graph
from ...options import Projection
from ..runner import Runner
from ..statements import Cypher, quote, statement
from . import size
from .edges import Chunk, assemble, in_columns
from .ids import Ids, NumericIds
from .nodes import DatabaseNodes, key_expression, nodes_by_id, nodes_by_key

# The server's time for one relationship, relative to trying one id.
_COST_OF_SCANNING = 2
_COST_OF_EXPANDING = 6


@dataclass(frozen=True)
class _Counts:
    """What the count store knows of one label, or of all nodes."""

    nodes: int
    leaving: int
    arriving: int


def pull_by_labels(runner: Runner, projection: Projection, database: str, ids: Ids) -> Graph:
    everything = _count(runner, (), projection)
    each = [_count(runner, (label,), projection) for label in set(projection.labels)]
    each = each or [everything]
    # A node may have several of the labels, so these are upper bounds.
    selected = _Counts(
        min(everything.nodes, sum(counts.nodes for counts in each)),
        min(everything.leaving, sum(counts.leaving for counts in each)),
        min(everything.arriving, sum(counts.arriving for counts in each)),
    )
    limit = size.Limit.of(projection)
    _refuse_if_too_large(runner, projection, limit, everything, selected, each)
    nodes = _pull_nodes(runner, projection, database, ids, selected)
    if not len(nodes.numbers):
        raise InputError(f"The projection is empty: it has no nodes in the database {database!r}.")
    columns = _pull_relationships(runner, projection, ids, everything, selected)
    chunks = (Chunk.read(ids.encode(a), ids.encode(b), weights) for a, b, weights in columns)
    return assemble(nodes, chunks, limit)


def _count(runner: Runner, label: tuple[str, ...], projection: Projection) -> _Counts:
    [row] = runner.run(statement("pull/counts", label=label, types=projection.types))
    return _Counts(*row)


def _refuse_if_too_large(
    runner: Runner,
    projection: Projection,
    limit: size.Limit,
    everything: _Counts,
    selected: _Counts,
    each: list[_Counts],
) -> None:
    limit.enforce_nodes(max(counts.nodes for counts in each))
    most = min(selected.leaving, selected.arriving)
    if most <= limit.relationships:
        return
    fewest = max(c.leaving for c in each) + max(c.arriving for c in each) - everything.leaving
    if fewest <= limit.relationships:
        text = statement(
            "pull/count_relationships", labels=projection.labels, types=projection.types
        )
        [(fewest,)] = runner.run(text, {"limit": limit.relationships + 1})
    if fewest > limit.relationships:
        limit.enforce(most, "about" if fewest == most else f"between {fewest:,} and")


def _pull_nodes(
    runner: Runner, projection: Projection, database: str, ids: Ids, selected: _Counts
) -> DatabaseNodes:
    names: dict[str, Any] = {"labels": projection.labels, "key": key_expression(projection)}
    if isinstance(ids, NumericIds):
        parts = size.parts_for(selected.nodes, size.rows_per_part(2))
        chunks = runner.run(statement("pull/nodes", **names), {"parts": parts, "slice": size.SLICE})
    else:
        chunks = in_columns(runner.run(statement("pull/nodes_by_row", **names)))
    if projection.key:
        return nodes_by_key(projection, database, ids, chunks)
    numbers = np.concatenate([ids.encode([]), *(ids.encode(chunk) for chunk, _ in chunks)])
    return nodes_by_id(projection, database, ids, numbers)


def _pull_relationships(
    runner: Runner, projection: Projection, ids: Ids, everything: _Counts, selected: _Counts
) -> Iterator[Sequence[Any]]:
    names: dict[str, Any] = {
        "labels": projection.labels,
        "types": projection.types,
        **_weight_expressions(projection.weight),
    }
    if not isinstance(ids, NumericIds):
        return in_columns(runner.run(statement("pull/relationships_by_row", **names)))
    # A hub falls whole into one part of an expansion, so leave room for it.
    parts = size.parts_for(2 * selected.leaving, size.rows_per_part(2, bool(projection.weight)))
    blocks = _blocks_to_scan(runner, projection, _affordable_blocks(everything, selected, parts))
    if blocks is None:
        text = statement("pull/relationships_by_expansion", **names)
        return runner.run(text, {"parts": parts, "slice": size.SLICE})
    text = statement("pull/relationships_by_scan", **names)
    return runner.run(text, {"blocks": blocks, "slice": size.SLICE})


def _affordable_blocks(everything: _Counts, selected: _Counts, parts: int) -> int:
    """How many blocks of ids a scan can try before an expansion would have been cheaper."""
    expansion = (selected.nodes + selected.leaving) * _COST_OF_EXPANDING + selected.nodes * parts
    ids = expansion - everything.leaving * _COST_OF_SCANNING
    return ids // size.SLICE if ids >= everything.leaving else 0


def _blocks_to_scan(runner: Runner, projection: Projection, affordable: int) -> list[int] | None:
    if not affordable:
        return None
    text = statement("pull/blocks", types=projection.types)
    [(blocks,)] = runner.run(text, {"slice": size.SLICE, "limit": affordable + 1})
    return blocks if len(blocks) <= affordable else None


def _weight_expressions(name: str | None) -> dict[str, Cypher]:
    """How to fetch the property, once, and what to send for its value."""
    if name is None:
        return {"value": Cypher("null"), "weight": Cypher("null")}
    missing = statement("pull/weight_is_missing", weight=name)
    return {
        "value": Cypher(f"r.{quote(name)}"),
        "weight": statement("pull/weight", value="value", missing=missing),
    }
