"""When the members of groups dealt with each other."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from .graph import Graph
from .merging import places_of
from .timeline import Events, Times


def times_within(
    graph: Graph, groups: Sequence[Sequence[int]], middles: Sequence[list[int] | None] = ()
) -> list[Times]:
    """For each group, the ascending times of the events behind its edges.

    With `via`, those are the members' uses of the middle nodes that join two or more of them, or of
    the group's own entry in `middles`. This takes one pass over the graph's events, however many
    groups there are.
    """
    assert graph.timeline is not None
    grouped = np.zeros(graph.node_count, np.bool_)
    for group in groups:
        grouped[group] = True
    direct, uses = graph.timeline.direct, graph.timeline.uses
    direct = direct.where(grouped[direct.source] & grouped[direct.target])
    uses = uses.where(grouped[uses.source])
    joins = np.zeros(uses.target.max(initial=-1) + 1, np.bool_)
    if graph.sharing is not None:
        joins[graph.sharing.joining[graph.sharing.joining < len(joins)]] = True

    def times(group: Sequence[int], own: Events, used: Events, chosen: list[int] | None) -> Times:
        inner = own.time[np.isin(own.target, group)]
        if len(used.time):
            shared = _shared(used.where(joins[used.target])) if chosen is None else chosen
            inner = np.r_[inner, used.time[np.isin(used.target, shared)]]
        return np.sort(inner)

    each = _of_each(direct, groups), _of_each(uses, groups), middles or [None] * len(groups)
    return list(map(times, groups, *each))


def _of_each(events: Events, groups: Sequence[Sequence[int]]) -> Iterator[Events]:
    """For each group, the events whose source is a member."""
    events = events.where(events.source.argsort())
    for group in groups:
        yield events.where(places_of(np.asarray(group, np.int32), events.source))


def _shared(uses: Events) -> NDArray[np.int64]:
    """The middle nodes that two or more members used."""
    links = np.unique(uses.target.astype(np.int64) << 32 | uses.source)
    middles, members = np.unique(links >> 32, return_counts=True)
    return middles[members > 1]
