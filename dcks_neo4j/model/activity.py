"""When the members of groups dealt with each other."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from .edges import Indices
from .graph import Graph
from .timeline import Events, Times


def times_within(graph: Graph, groups: Sequence[Sequence[int]]) -> list[Times]:
    """For each group, the ascending times of the events behind its edges.

    With `via`, those are the members' uses of the middle nodes that join two or more of them. This
    takes one pass over the graph's events, however many groups there are.
    """
    assert graph.timeline is not None
    grouped = np.zeros(graph.node_count, np.bool_)
    for group in groups:
        grouped[group] = True
    direct, uses = graph.timeline.direct, graph.timeline.uses
    direct = direct.where(grouped[direct.source] & grouped[direct.target])
    uses = uses.where(grouped[uses.source])
    if graph.sharing is not None:
        uses = uses.where(np.isin(uses.target, graph.sharing.joining))
    return [
        np.sort(np.r_[own.time[np.isin(own.target, group)], used.time[_are_shared(used)]])
        for group, own, used in zip(
            groups, _of_each(direct, groups), _of_each(uses, groups), strict=True
        )
    ]


def _of_each(events: Events, groups: Sequence[Sequence[int]]) -> Iterator[Events]:
    """For each group, the events whose source is a member."""
    events = events.where(events.source.argsort())
    for group in groups:
        yield events.where(_places_of(np.asarray(group, np.int32), events.source))


def _places_of(wanted: Indices, ascending: Indices) -> NDArray[np.intp]:
    first = ascending.searchsorted(wanted)
    counts = ascending.searchsorted(wanted, side="right") - first
    return np.arange(counts.sum()) + np.repeat(first - (counts.cumsum() - counts), counts)


def _are_shared(uses: Events) -> NDArray[np.bool_]:
    links = np.unique(uses.target.astype(np.int64) << 32 | uses.source)
    middles, members = np.unique(links >> 32, return_counts=True)
    return np.isin(uses.target, middles[members > 1])
