"""Hands the groups that a label holds to a search, which starts from them."""

from dataclasses import replace

import numpy as np

from ...graph import Graph, Indices
from ..pull.nodes import DatabaseNodes
from ..runner import Runner
from .marks import read_marks, recorded_members, stored_groups
from .ownership import check


def with_stored_groups(runner: Runner, graph: Graph, label: str) -> Graph:
    """`graph`, with what is left in it of each group that the last write of `label` stored."""
    results = check(runner, label, None)
    marks = read_marks(runner, label, results, recorded_members(runner, label, results))
    groups = stored_groups(results, marks)
    if marks.labelled and not any(group.members for group in groups):
        note = (
            f"The groups of the label {label!r} cannot be told apart, because the data has been "
            "copied and no property holds their numbers. They get new numbers."
        )
        return replace(graph, notes=(*graph.notes, note))
    index_of = _indices(graph, marks.labelled)
    found: list[Indices] = [
        np.array(sorted(index_of[one] for one in group.members if one in index_of), np.int32)
        for group in groups
    ]
    return replace(graph, stored_groups=tuple(indices for indices in found if len(indices)))


def _indices(graph: Graph, element_ids: set[str]) -> dict[str, int]:
    """The index of each of these nodes that the graph has and does not leave out."""
    nodes = graph.nodes
    assert isinstance(nodes, DatabaseNodes)
    numbers = map(nodes.ids.number_of, element_ids) if nodes.ids else ()
    wanted = np.isin(nodes.numbers, [number for number in numbers if number is not None])
    wanted[graph.left_out] = False
    indices = np.flatnonzero(wanted).tolist()
    return dict(zip(nodes.element_ids(indices), indices, strict=True))
