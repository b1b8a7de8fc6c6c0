"""Hands the groups that a label holds to a search, which starts from them."""

from dataclasses import replace

import numpy as np

from ...model.graph import Graph
from ...options import Write
from ..pull.nodes import DatabaseNodes
from ..runner import Runner
from .earlier import EarlierWrites
from .ownership import check


def with_stored_groups(runner: Runner, graph: Graph, label: str) -> Graph:
    """Return `graph` with `stored_groups` set to the groups of the last write of `label`.

    Members that are no longer in the graph are dropped.
    """
    earlier = EarlierWrites.read(runner, label, check(runner, Write(label=label)))
    marks, groups = earlier.marks, earlier.groups
    if marks.labelled and not any(group.members for group in groups):
        note = (
            f"The groups of the label {label!r} cannot be told apart, because the data has been "
            "copied and no property holds their numbers. They get new numbers."
        )
        return replace(graph, notes=(*graph.notes, note))
    assert isinstance(graph.nodes, DatabaseNodes)
    members = list(marks.labelled)
    indices, left_out = graph.nodes.indices_of_elements(members), set(graph.left_out.tolist())
    index_of = {
        member: index
        for member, index in zip(members, indices, strict=True)
        if index is not None and index not in left_out
    }
    found = (sorted(index_of[one] for one in group.members if one in index_of) for group in groups)
    return replace(graph, stored_groups=tuple(np.array(one, np.int32) for one in found if one))
