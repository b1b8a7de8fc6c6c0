"""From batches of rows to a graph."""

from dataclasses import replace

import numpy as np

from ...model.edges import Edges, Indices, Weights
from ...model.graph import Graph
from ...model.nodes import Nodes
from ...model.timeline import NO_EVENTS, Events, Times
from ..rules.doubling import notes_on_doubling
from ..rules.periods import KeptTimes, timing_of, with_timeline
from ..rules.symmetry import each_edge_once
from ..rules.times import Stamps
from .nodes import number_nodes
from .plan import Plan
from .reading import EdgeTable, Reading
from .rows import gather
from .via import join_by_values

_CURE = "pass --aggregate max"


def build(table: EdgeTable, plan: Plan, reading: Reading) -> Graph:
    rows = gather(table, plan, reading)
    table = replace(table, locate=rows.locate)
    numbering = number_nodes(rows.ends, table, plan, reading)
    graph, direct, uses = None, NO_EVENTS, NO_EVENTS
    if len(plan.ends) == 2:
        among = slice(None) if rows.have_target is None else rows.have_target
        weights = None if rows.weights is None else rows.weights[among]
        times = rows.timing.times[among] if rows.timing else None
        edges = Edges(numbering.ends[0][among], numbering.ends[1], weights)
        edges = Edges(*each_edge_once(*edges)) if table.is_matrix else edges
        graph = _merged(numbering.count, numbering.nodes, edges, times, reading)
        direct = NO_EVENTS if times is None else Events(edges.source, edges.target, times, weights)
    if graph is None or plan.via:
        graph, uses = join_by_values(numbering, rows, plan, graph, table, reading)
    return _timed(replace(graph, columns=plan.labels), rows.timing, direct, uses, reading)


def merge(
    node_count: int,
    nodes: Nodes,
    source: Indices,
    target: Indices,
    weights: Weights | None,
    reading: Reading,
    *,
    cure: str = _CURE,
    times: Stamps | None = None,
) -> Graph:
    """The simple graph of those edges that the period holds. It keeps all the nodes."""
    if times is None:
        return _merged(node_count, nodes, Edges(source, target, weights), None, reading, cure)
    timing, kept = timing_of(times, reading.projection, np.ones(len(source), np.bool_), noun="edge")
    events = Events(source, target, times.times, weights).where(kept)
    edges = Edges(events.source, events.target, events.weight)
    graph = _merged(node_count, nodes, edges, events.time, reading, cure)
    return _timed(graph, timing, events, NO_EVENTS, reading)


def _merged(
    count: int, nodes: Nodes, edges: Edges, times: Times | None, reading: Reading, cure: str = _CURE
) -> Graph:
    """The simple graph of these edges, with a note if merging them doubled every weight."""
    aggregate = reading.projection.aggregate
    graph = Graph.from_edges(count, *edges, aggregate=aggregate, nodes=nodes)
    for note in notes_on_doubling(graph, *edges, aggregate, times, cure=cure):
        reading.note(note)
    return graph


def _timed(
    graph: Graph, timing: KeptTimes | None, direct: Events, uses: Events, reading: Reading
) -> Graph:
    if timing is None:
        return graph
    for note in timing.notes:
        reading.note(note)
    period, untimed = timing.period, timing.untimed
    return with_timeline(graph, reading.projection, period, untimed, direct, uses, noun=timing.noun)
