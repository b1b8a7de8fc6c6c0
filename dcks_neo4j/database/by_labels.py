"""Pulls the projection that labels and relationship types describe."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..graph import Graph
from ..options import Projection
from . import size
from .edges import Chunk, assemble, in_columns
from .ids import Ids, NumericIds
from .nodes import DatabaseNodes, key_expression, nodes_by_id, nodes_by_key
from .runner import Runner
from .statements import Cypher, quote, statement

# The server's time for one step, relative to passing over one entry of a scan.
_COST_OF_COLLECTING = 3
_COST_OF_EXPANDING = 12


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
    return assemble(nodes, (Chunk.read(ids, *chunk) for chunk in columns), limit)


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
        parts = size.parts_for(selected.nodes, size.SERVER_VALUES)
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
        "weight": _weight_expression(projection.weight),
    }
    if not isinstance(ids, NumericIds):
        return in_columns(runner.run(statement("pull/relationships_by_row", **names)))
    shape, parts = _cheaper_shape(everything, selected, size.rows_per_part(bool(projection.weight)))
    text = statement(f"pull/relationships_by_{shape}", **names)
    return runner.run(text, {"parts": parts, "slice": size.SLICE})


def _cheaper_shape(everything: _Counts, selected: _Counts, room: int) -> tuple[str, int]:
    """Each part of a scan passes over all relationships, and each of an expansion over nodes."""
    scan_parts = size.parts_for(everything.leaving, room)
    # A hub falls whole into one part of an expansion, so leave room for it.
    expansion_parts = size.parts_for(2 * selected.leaving, room)
    scan = everything.leaving * (scan_parts + _COST_OF_COLLECTING)
    expansion = (
        selected.nodes * (expansion_parts + _COST_OF_EXPANDING)
        + selected.leaving * _COST_OF_EXPANDING
    )
    return ("scan", scan_parts) if scan <= expansion else ("expansion", expansion_parts)


def _weight_expression(weight: str | None) -> Cypher:
    if weight is None:
        return Cypher("null")
    missing = statement("pull/weight_is_missing", weight=weight)
    return statement("pull/weight", value=Cypher(f"r.{quote(weight)}"), missing=missing)
