"""A graph that a cluster holds, and the rules of a projection that apply once it is merged."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import InputError
from ..model.census import Census
from ..model.edges import weigh_at_least
from ..model.graph import Graph, check_total_weight
from ..options import Projection
from ..solver.runtime.compiled import Flags, Ints
from ..sources.rules.doubling import notes_by_parity
from ..sources.rules.leaving_out import NEEDS_WEIGHTS, leave_out, note_on_light, require_edges_left
from .blocks import HeldBlock, HeldBlocks
from .cluster import Cluster, Rdd
from .shuffling import count_edges, shuffle


@dataclass(frozen=True)
class HeldGraph:
    """`graph` has the nodes, the notes and a census, but no edges. Those are in `blocks`."""

    graph: Graph
    blocks: HeldBlocks

    @classmethod
    def counted(cls, graph: Graph, blocks: HeldBlocks) -> "HeldGraph":
        [degrees] = blocks.per_node("building the rows", _degrees)
        census = Census(degrees.astype(np.int64), int(degrees.sum(dtype=np.int64)) // 2)
        return cls(replace(graph, census=census), blocks)


def hold(
    cluster: Cluster, graph: Graph, batches: Rdd, projection: Projection, if_empty: InputError
) -> HeldGraph:
    """Merge an RDD of `Batch` into rows for the nodes of `graph`, and apply the projection."""
    aggregate, batches = projection.aggregate, cluster.keep(batches, on_disk=True)
    is_weighted = projection.weight is not None or aggregate == "count"
    if projection.min_weight is not None and not is_weighted:
        raise InputError(NEEDS_WEIGHTS)
    graph = leave_out(graph, Projection(exclude=projection.exclude))
    counts = count_edges(cluster, batches, graph.node_count, aggregate)
    if counts is None or not counts.rows:
        raise if_empty
    notes = counts.flaws.judged(counts.weighed, projection)
    check_total_weight(counts.total_weight)
    blocks = shuffle(cluster, batches, counts, graph.node_count, aggregate, is_weighted)
    graph = HeldGraph.counted(graph, blocks).graph
    batches.unpersist()
    graph = replace(
        graph,
        weight=np.empty(0) if is_weighted else None,
        self_loops_dropped=counts.self_loops,
        parallel_edges_merged=counts.rows - counts.self_loops - graph.whole_edge_count,
    )
    notes += notes_by_parity(graph, aggregate, aggregate != "count", lambda: counts.parity)
    held = HeldGraph(replace(graph, notes=(*notes, *graph.notes)), blocks)
    return _narrowed(held, projection) if graph.whole_edge_count else held


def _narrowed(held: HeldGraph, projection: Projection) -> HeldGraph:
    """Take out the edges of the excluded nodes, the light edges and the hubs, in that order."""
    if len(held.graph.left_out):
        held = _filtered(held, held.graph, None)
    if (least := projection.min_weight) is not None:
        heaviest = max(held.blocks.each("weighing the edges", heaviest_edge))
        before, held = held.graph.whole_edge_count, _filtered(held, held.graph, least)
        if dropped := before - held.graph.whole_edge_count:
            notes = (*held.graph.notes, note_on_light(dropped, heaviest, least))
            held = replace(held, graph=replace(held.graph, notes=notes))
    without_hubs = leave_out(held.graph, Projection(max_degree=projection.max_degree))
    if without_hubs is not held.graph:
        held = _filtered(held, without_hubs, None)
    require_edges_left(held.graph, projection)
    return held


def _filtered(held: HeldGraph, graph: Graph, least: float | None) -> HeldGraph:
    stays = np.ones(graph.node_count, np.bool_)
    stays[graph.left_out] = False
    filtered = HeldGraph.counted(graph, held.blocks.changed(_filter, (stays, least)))
    held.blocks.free()
    return filtered


def _filter(block: HeldBlock, state: tuple[Flags, float | None]) -> HeldBlock:
    stays, least = state
    kept = stays[block.indices] & block.of_rows(stays)
    if least is not None and block.weight is not None:
        kept &= weigh_at_least(block.weight, least)
    return block.where(kept)


def _degrees(block: HeldBlock, _: Any) -> tuple[Ints]:
    return (block.degrees.astype(np.int32),)


def heaviest_edge(block: HeldBlock, _: Any) -> float:
    return 1.0 if block.weight is None else float(block.weight.max(initial=0))
