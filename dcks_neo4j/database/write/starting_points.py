"""Hands the groups that a label holds to a search, which starts from them."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...model.edges import Indices
from ...model.graph import Graph
from ..pull.nodes import DatabaseNodes
from ..runner import Runner
from .marks import read_marks, recorded_members, stored_groups
from .ownership import check


def with_stored_groups(runner: Runner, graph: Graph, label: str) -> Graph:
    """Return `graph` with `stored_groups` set to the groups of the last write of `label`.

    Members that are no longer in the graph are dropped.
    """
    results = check(runner, label, None)
    marks = read_marks(runner, label, results, recorded_members(runner, label, results))
    groups = stored_groups(results, marks)
    if marks.labelled and not any(group.members for group in groups):
        note = (
            f"The groups of the label {label!r} cannot be told apart, because the data has been "
            "copied and no property holds their numbers. They get new numbers."
        )
        return replace(graph, notes=(*graph.notes, note))
    assert isinstance(graph.nodes, DatabaseNodes)
    members = list(marks.labelled)
    index_of = dict(zip(members, graph.nodes.indices_of_elements(members), strict=True))
    found = (_searchable(graph, map(index_of.get, group.members)) for group in groups)
    return replace(graph, stored_groups=tuple(indices for indices in found if len(indices)))


def _searchable(graph: Graph, indices: Iterable[int | None]) -> Indices:
    """Sort the indices, and drop those that are None or that the graph leaves out."""
    present = np.array([index for index in indices if index is not None], np.int32)
    return np.setdiff1d(present, graph.left_out)
