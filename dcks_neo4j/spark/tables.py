"""From the batches of a table, wherever they were read, to a graph that the cluster holds."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from operator import attrgetter

import numpy as np
import pyarrow as pa

from ..database.pull.size import is_overruled
from ..errors import InputError
from ..model.graph import Graph
from ..model.nodes import Nodes
from ..sources.tables.coding import Coded
from ..sources.tables.nodes import number_nodes
from ..sources.tables.plan import Plan
from ..sources.tables.reading import EdgeTable, Reading
from ..sources.tables.rows import note_blanks
from .cluster import Cluster, Rdd, transformed
from .holding import HeldGraph, hold
from .limits import NodeLimit
from .named_rows import RowCounts
from .naming import NameDirectory, distinct_names, numbered

OwnNames = Callable[[pa.Array], Nodes]


def hold_table(
    cluster: Cluster, batches: Rdd, plan: Plan, reading: Reading, own_names: OwnNames | None
) -> HeldGraph:
    batches = cluster.keep(batches, on_disk=True)
    graph, directories = _nodes(cluster, batches, plan, reading, own_names)
    edges = transformed(batches, partial(numbered, cluster.share(directories)))
    del directories
    held = hold(cluster, graph, edges, reading.projection, InputError("There are no edges."))
    batches.unpersist()
    return replace(held, graph=replace(held.graph, notes=reading.notes + held.graph.notes))


def _nodes(
    cluster: Cluster, batches: Rdd, plan: Plan, reading: Reading, own_names: OwnNames | None
) -> tuple[Graph, list[NameDirectory]]:
    counts = cluster.reduce("reading the table", batches, attrgetter("counts"), RowCounts.plus)
    if counts is None:
        raise InputError("There are no edges.")
    if is_overruled(reading.projection):
        reading.check_rows(counts.rows)
    for note in counts.notes:
        reading.note(note)
    note_blanks(counts.blank, counts.rows, reading)
    limit = NodeLimit.of(cluster)
    names = distinct_names(cluster, batches, counts.rows, limit)
    plan.settle_doubt(list(map(len, names)), counts.rows)
    ends = [Coded(each, np.arange(len(each), dtype=np.int32)) for each in names]
    numbering = number_nodes(ends, EdgeTable((), lambda _: "A row", own_names), plan, reading)
    limit.enforce(numbering.count)
    none = np.empty(0, np.int32)
    graph = Graph(numbering.count, none, none, None, numbering.nodes, columns=plan.labels)
    return graph, list(map(NameDirectory, names, numbering.ends))
