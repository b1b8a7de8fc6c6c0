"""From batches of rows to a graph."""

from contextlib import closing
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...model.edges import Indices, Weights
from ...model.graph import Graph
from ...model.nodes import Nodes
from ..arrow import in_parallel, read_ahead
from ..rules.doubling import notes_on_doubling
from .coding import Coded, Coder
from .nodes import number_nodes
from .plan import Plan
from .reading import EdgeTable, Reading
from .via import join_by_values
from .weights import WeightColumn


def build(rows: EdgeTable, plan: Plan, reading: Reading) -> Graph:
    columns, weights = gather(rows, plan, reading)
    numbering = number_nodes(columns[: len(plan.ends)], rows, plan, reading)
    graph = None
    if len(plan.ends) == 2:
        source, target = numbering.ends
        if rows.is_matrix:
            source, target, weights = each_edge_once(source, target, weights)
        graph = merge(numbering.count, numbering.nodes, source, target, weights, reading)
    if graph is None or plan.via:
        via = dict(zip(plan.via, columns[len(plan.ends) :], strict=True))
        graph = join_by_values(numbering, via, weights, graph, rows, reading)
    return replace(graph, columns=plan.labels)


def gather(rows: EdgeTable, plan: Plan, reading: Reading) -> tuple[list[Coded], Weights | None]:
    """Read all the batches. Return the node and `via` columns as codes, and the weights."""
    coders = [Coder() for _ in (*plan.ends, *plan.via)]
    weights = WeightColumn(reading, rows.locate, prefers_point=rows.prefers_point)
    takers = [*(coder.add for coder in coders), weights.add]
    count = 0
    with closing(read_ahead(rows.batches)) as batches:
        for batch in batches:
            count += len(batch[0])
            reading.check_rows(count)
            # Hashing the cells is most of the work, so each column gets a thread.
            in_parallel(lambda job: job[0](job[1]), zip(takers, batch, strict=False))
    if not count:
        raise InputError("There are no edges.")
    return in_parallel(Coder.finish, coders), weights.finish() if plan.weight else None


def merge(
    node_count: int,
    nodes: Nodes,
    source: Indices,
    target: Indices,
    weights: Weights | None,
    reading: Reading,
    *,
    cure: str = "pass --aggregate max",
) -> Graph:
    """The simple graph of these edges, with a note if merging them doubled every weight."""
    aggregate = reading.projection.aggregate
    graph = Graph.from_edges(node_count, source, target, weights, aggregate=aggregate, nodes=nodes)
    for note in notes_on_doubling(graph, source, target, weights, aggregate, cure=cure):
        reading.note(note)
    return graph


def each_edge_once(
    rows: Indices, columns: Indices, values: Weights | None
) -> tuple[Indices, Indices, Weights | None]:
    """Drop the entries below the diagonal if the matrix is symmetric, since they are repeats."""
    keys = rows.astype(np.int64) << 32 | columns
    mirrored = columns.astype(np.int64) << 32 | rows
    order, mirrored_order = keys.argsort(), mirrored.argsort()
    if not np.array_equal(keys[order], mirrored[mirrored_order]):
        return rows, columns, values
    if values is not None and not np.array_equal(values[order], values[mirrored_order]):
        return rows, columns, values
    upper = rows <= columns
    return rows[upper], columns[upper], None if values is None else values[upper]
