"""From batches of rows to a graph."""

from contextlib import closing
from dataclasses import replace

import numpy as np

from ..arrays import in_parallel, read_ahead
from ..errors import InputError
from ..graph import Graph, Indices, Nodes, Weights
from .coding import Coded, Coder
from .nodes import number_nodes
from .plan import Plan
from .reading import Reading, Rows
from .via import join_by_values
from .weights import WeightColumn

_HASHED_AT_ONCE = 1 << 20


def build(rows: Rows, plan: Plan, reading: Reading) -> Graph:
    columns, weights = gather(rows, plan, reading)
    numbering = number_nodes(columns[: len(plan.ends)], rows, plan, reading)
    graph = None
    if len(plan.ends) == 2:
        source, target = numbering.ends
        if rows.is_matrix and all_come_twice(source, target, weights):
            upper = source <= target
            source, target = source[upper], target[upper]
            weights = None if weights is None else weights[upper]
        graph = merge(numbering.count, numbering.nodes, source, target, weights, reading)
    if graph is None or plan.via:
        via = dict(zip(plan.via, columns[len(plan.ends) :], strict=True))
        graph = join_by_values(numbering, via, weights, graph, rows, reading)
    return replace(graph, columns=plan.labels)


def gather(rows: Rows, plan: Plan, reading: Reading) -> tuple[list[Coded], Weights | None]:
    """The ends and the `via` columns, and the weights."""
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
    adds_up = graph.weight is not None and aggregate not in ("max", "min")
    could_be_doubled = adds_up and graph.parallel_edges_merged >= graph.edge_count > 1
    if could_be_doubled and all_come_twice(source, target, weights):
        is_once = weights is not None and graph.parallel_edges_merged == graph.edge_count
        cure = cure if is_once else "keep one copy of each edge"
        reading.note(
            "Every pair came twice, as when both directions are listed, so each weight is "
            f"doubled. To count a pair once, {cure}."
        )
    return graph


def all_come_twice(source: Indices, target: Indices, weights: Weights | None) -> bool:
    """Whether the edges pair off, weights and all: then their hashes cancel out."""
    total = np.uint64(0)
    for first in range(0, len(source), _HASHED_AT_ONCE):
        part = slice(first, first + _HASHED_AT_ONCE)
        low, high = np.minimum(source[part], target[part]), np.maximum(source[part], target[part])
        hashes = _scrambled(low.astype(np.uint64) << np.uint64(32) | high.astype(np.uint64))
        if weights is not None:
            hashes = _scrambled(hashes ^ weights[part].view(np.uint64))
        total ^= np.bitwise_xor.reduce(hashes[low != high])
    return not total


def _scrambled(bits: np.ndarray) -> np.ndarray:
    """The finaliser of SplitMix64."""
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return bits ^ bits >> np.uint64(31)
